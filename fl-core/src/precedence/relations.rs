//! The precedence relations of a grammar, as products of Boolean matrices.
//!
//! `EQ` relates neighbours in a right side, and `F` and `L` relate a left side to the first and the
//! last symbol of a right side. After Wirth and Weber, `X < Y` if `X` stands before something that
//! begins with `Y`, which is `EQ·F⁺`; and `X > Y` if something that ends with `X` stands before `Y`
//! or before something that begins with it, which is `(L⁺)ᵀ·EQ·(I+F⁺)`.
//!
//! Floyd's relations are the same idea between terminals, looking past one nonterminal.

use std::borrow::Cow;

use super::functions::purdom;
use super::{Matrix, Signs};
use crate::bit_matrix::{BitMatrix, bits, unite};
use crate::bnf::{Bnf, NonterminalId, Symbol, TerminalId};
use crate::{Limit, LimitExceeded, Limits};

/// Numbers the symbols of a grammar: the nonterminals, then the terminals.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Numbering {
    nonterminals: usize,
    size: usize,
}

impl Numbering {
    fn new(bnf: &Bnf, limits: &Limits) -> Result<Self, LimitExceeded> {
        let nonterminals = bnf.nonterminals().len();
        let size = nonterminals + bnf.terminals().len();
        limits.check(Limit::MatrixSize, size)?;
        Ok(Self { nonterminals, size })
    }

    #[inline(always)]
    pub(super) fn index(self, symbol: Symbol) -> usize {
        match symbol {
            Symbol::Nonterminal(id) => id.index(),
            Symbol::Terminal(id) => self.nonterminals + id.index(),
        }
    }

    pub(super) fn symbol(self, index: usize) -> Symbol {
        match index.checked_sub(self.nonterminals) {
            Some(terminal) => TerminalId::new(terminal).into(),
            None => NonterminalId::new(index).into(),
        }
    }

    fn relation(self, pairs: impl Iterator<Item = (Symbol, Symbol)>) -> BitMatrix {
        let mut matrix = BitMatrix::new(self.size, self.size);
        pairs.for_each(|(left, right)| matrix.set(self.index(left), self.index(right)));
        matrix
    }

    /// Relates each left side to the symbol that `pick` takes from its right side.
    pub(super) fn corners(self, bnf: &Bnf, pick: impl Fn(&[Symbol]) -> Option<Symbol>) -> BitMatrix {
        self.relation(bnf.productions().iter().filter_map(|p| Some((p.lhs.into(), pick(&p.rhs)?))))
    }
}

/// One end of a right side.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum End {
    First,
    Last,
}

impl End {
    fn inwards(self, rhs: &[Symbol], distance: usize) -> Option<Symbol> {
        match self {
            End::First => rhs.get(distance).copied(),
            End::Last => rhs.iter().rev().nth(distance).copied(),
        }
    }

    pub(super) fn symbol(self, rhs: &[Symbol]) -> Option<Symbol> {
        self.inwards(rhs, 0)
    }

    /// The terminal at this end, or behind one nonterminal.
    pub(super) fn terminal(self, rhs: &[Symbol]) -> Option<Symbol> {
        (0..2).filter_map(|distance| self.inwards(rhs, distance)).find(|&symbol| is_terminal(symbol))
    }
}

pub(super) fn is_terminal(symbol: Symbol) -> bool {
    matches!(symbol, Symbol::Terminal(_))
}

/// Every two symbols that stand side by side in a right side.
pub(super) fn neighbours(bnf: &Bnf) -> impl Iterator<Item = (Symbol, Symbol)> + '_ {
    bnf.productions().iter().flat_map(|p| p.rhs.windows(2).map(|pair| (pair[0], pair[1])))
}

/// The precedence relations between the symbols of a grammar.
#[derive(Debug, Clone)]
pub struct Relations {
    pub(super) numbering: Numbering,
    pub(super) matrix: Matrix,
    /// `F⁺`, or Floyd's LEADING.
    pub(super) first: BitMatrix,
    /// `L⁺`, or Floyd's TRAILING.
    pub(super) last: BitMatrix,
    pub(super) floyd: bool,
    start: NonterminalId,
}

impl Relations {
    /// The Wirth–Weber relations, of simple and weak precedence. An ε-rule adds nothing to them.
    pub fn new(bnf: &Bnf, limits: &Limits) -> Result<Self, LimitExceeded> {
        let numbering = Numbering::new(bnf, limits)?;
        let [first, last] = [End::First, End::Last].map(|end| {
            let corners = numbering.corners(bnf, |rhs| end.symbol(rhs));
            corners.product(&purdom(&corners))
        });
        let equal = numbering.relation(neighbours(bnf));
        let less = equal.product(&first);
        let greater = last.transpose().product(&equal.union(&less));
        let matrix = Matrix { less, equal, greater };
        Ok(Self { numbering, matrix, first, last, floyd: false, start: bnf.start() })
    }

    /// Floyd's relations, of operator precedence. They hold between terminals only.
    pub fn floyd(bnf: &Bnf, limits: &Limits) -> Result<Self, LimitExceeded> {
        let numbering = Numbering::new(bnf, limits)?;
        let [first, last] = [End::First, End::Last].map(|end| {
            let below = numbering.corners(bnf, |rhs| end.symbol(rhs)).warshall().reflexive();
            below.product(&numbering.corners(bnf, |rhs| end.terminal(rhs)))
        });
        let equal = numbering.relation(bnf.productions().iter().flat_map(|p| {
            let terminals = p.rhs.iter().enumerate().filter(|&(_, &symbol)| is_terminal(symbol));
            terminals.filter_map(|(at, &left)| Some((left, End::First.terminal(&p.rhs[at + 1..])?)))
        }));
        let less = numbering.relation(neighbours(bnf).filter(|pair| is_terminal(pair.0))).product(&first);
        let before_terminal = numbering.relation(neighbours(bnf).filter(|pair| is_terminal(pair.1)));
        let greater = last.transpose().product(&before_terminal);
        let matrix = Matrix { less, equal, greater };
        Ok(Self { numbering, matrix, first, last, floyd: true, start: bnf.start() })
    }

    /// The symbols that the relations are between: any nonterminals, then the terminals.
    pub fn symbols(&self) -> impl ExactSizeIterator<Item = Symbol> + Clone + use<> {
        let numbering = self.numbering;
        let from = if self.floyd { numbering.nonterminals } else { 0 };
        (from..numbering.size).map(move |index| numbering.symbol(index))
    }

    /// The relations by the positions of their [`symbols`](Self::symbols).
    pub fn matrix(&self) -> Cow<'_, Matrix> {
        if self.floyd {
            Cow::Owned(self.matrix.without_first(self.numbering.nonterminals))
        } else {
            Cow::Borrowed(&self.matrix)
        }
    }

    /// The relations from `left` to `right`.
    pub fn get(&self, left: Symbol, right: Symbol) -> Signs {
        self.matrix.get(self.numbering.index(left), self.numbering.index(right))
    }

    /// The end marker's row: `$ < right` if the start symbol can begin with `right`.
    pub fn marker_row(&self, right: Symbol) -> Signs {
        Signs::LESS.only_if(self.begins_with(self.start, right))
    }

    /// The end marker's column: `left > $` if the start symbol can end with `left`.
    pub fn marker_column(&self, left: Symbol) -> Signs {
        Signs::GREATER.only_if(self.ends_with(self.start, left))
    }

    /// Whether `symbol` is in FIRST⁺ of `nonterminal`; for Floyd's relations, in its LEADING.
    pub fn begins_with(&self, nonterminal: NonterminalId, symbol: Symbol) -> bool {
        self.first.get(nonterminal.index(), self.numbering.index(symbol))
    }

    /// Whether `symbol` is in LAST⁺ of `nonterminal`; for Floyd's relations, in its TRAILING.
    pub fn ends_with(&self, nonterminal: NonterminalId, symbol: Symbol) -> bool {
        self.last.get(nonterminal.index(), self.numbering.index(symbol))
    }

    /// The pairs in some relation, row by row.
    pub fn related(&self) -> impl Iterator<Item = (Symbol, Symbol)> + '_ {
        self.pairs(|less, equal, greater| less | equal | greater)
    }

    /// The pairs in more than one relation, row by row.
    pub fn conflicts(&self) -> impl Iterator<Item = (Symbol, Symbol)> + '_ {
        self.pairs(|less, equal, greater| less & equal | (less | equal) & greater)
    }

    /// The terminals to which `left` has one of `signs`, found a word of the matrix at a time.
    pub(crate) fn terminals_after(
        &self,
        left: Symbol,
        signs: Signs,
    ) -> impl Iterator<Item = TerminalId> + '_ {
        let (row, Matrix { less, equal, greater }) = (self.numbering.index(left), &self.matrix);
        let mut words = vec![0; less.row(row).len()];
        for (sign, part) in [(Signs::LESS, less), (Signs::EQUAL, equal), (Signs::GREATER, greater)] {
            if signs.contains(sign) {
                unite(&mut words, part.row(row));
            }
        }
        let used = words.into_iter().enumerate().filter(|it| it.1 != 0);
        let columns = used.flat_map(|(at, word)| bits(word).map(move |bit| at * 64 + bit));
        columns.filter_map(|column| self.numbering.symbol(column).terminal())
    }

    pub(super) fn pairs(
        &self,
        pick: fn(u64, u64, u64) -> u64,
    ) -> impl Iterator<Item = (Symbol, Symbol)> + '_ {
        self.matrix
            .pairs(pick)
            .map(|(left, right)| (self.numbering.symbol(left), self.numbering.symbol(right)))
    }
}
