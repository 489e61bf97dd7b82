//! A square table of the three relations, apart from any grammar.

use std::fmt;

use crate::bit_matrix::{BitMatrix, bits, ones};
use crate::{Limit, LimitExceeded, Limits};

/// The relations that hold between two symbols. It prints in the order `<=>`.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Signs(u8);

impl Signs {
    /// The symbols never stand side by side.
    pub const NONE: Self = Self(0);
    /// `<`: a handle begins with the right symbol.
    pub const LESS: Self = Self(1);
    /// `=`: both are in one handle.
    pub const EQUAL: Self = Self(2);
    /// `>`: a handle ends with the left symbol.
    pub const GREATER: Self = Self(4);

    /// Whether every one of `signs` holds.
    pub fn contains(self, signs: Self) -> bool {
        self.0 & signs.0 == signs.0
    }

    /// Whether no relation holds.
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// Whether more than one holds.
    pub fn is_conflict(self) -> bool {
        self.0.count_ones() > 1
    }

    /// Each relation that holds.
    pub(crate) fn iter(self) -> impl Iterator<Item = Self> {
        [Self::LESS, Self::EQUAL, Self::GREATER].into_iter().filter(move |&sign| self.contains(sign))
    }

    /// The signs as text, such as `<=`.
    pub fn as_str(self) -> &'static str {
        ["", "<", "=", "<=", ">", "<>", "=>", "<=>"][usize::from(self.0)]
    }

    pub(super) fn only_if(self, holds: bool) -> Self {
        if holds { self } else { Self::NONE }
    }
}

impl std::ops::BitOr for Signs {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl fmt::Display for Signs {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

/// Precedence relations between symbols that are numbered from 0.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Matrix {
    pub(super) less: BitMatrix,
    pub(super) equal: BitMatrix,
    pub(super) greater: BitMatrix,
}

impl Matrix {
    /// `size` symbols with no relations.
    pub fn new(size: usize, limits: &Limits) -> Result<Self, LimitExceeded> {
        limits.check(Limit::MatrixSize, size)?;
        let empty = || BitMatrix::new(size, size);
        Ok(Self { less: empty(), equal: empty(), greater: empty() })
    }

    /// The number of symbols.
    pub(crate) fn size(&self) -> usize {
        self.equal.rows()
    }

    /// The relations from `left` to `right`, which are both below its size.
    pub fn get(&self, left: usize, right: usize) -> Signs {
        Signs::LESS.only_if(self.less.get(left, right))
            | Signs::EQUAL.only_if(self.equal.get(left, right))
            | Signs::GREATER.only_if(self.greater.get(left, right))
    }

    /// Adds relations from `left` to `right`, which are both below its size.
    pub fn insert(&mut self, left: usize, right: usize, signs: Signs) {
        let parts = [
            (Signs::LESS, &mut self.less),
            (Signs::EQUAL, &mut self.equal),
            (Signs::GREATER, &mut self.greater),
        ];
        for (sign, part) in parts {
            if signs.contains(sign) {
                part.set(left, right);
            }
        }
    }

    /// The relations among the symbols from `count` on, which are numbered from 0 again.
    pub(super) fn without_first(&self, count: usize) -> Self {
        let size = self.size() - count;
        let [less, equal, greater] = [&self.less, &self.equal, &self.greater].map(|whole| {
            let mut part = BitMatrix::new(size, size);
            for row in 0..size {
                let columns = ones(whole.row(count + row)).filter_map(|column| column.checked_sub(count));
                columns.for_each(|column| part.set(row, column));
            }
            part
        });
        Self { less, equal, greater }
    }

    /// The pairs, row by row, that `pick` selects from a word each of `<`, `=` and `>`.
    pub(super) fn pairs(&self, pick: fn(u64, u64, u64) -> u64) -> impl Iterator<Item = (usize, usize)> + '_ {
        (0..self.size()).flat_map(move |left| {
            let (less, equal, greater) = (self.less.row(left), self.equal.row(left), self.greater.row(left));
            (0..less.len()).flat_map(move |at| {
                bits(pick(less[at], equal[at], greater[at])).map(move |bit| (left, at * 64 + bit))
            })
        })
    }
}
