//! Eight bytes at a time in a `u64`, on any target.
//!
//! Sums are taken of the low seven bits of each byte, so no carry reaches a neighbour and every
//! answer is exact.

use core::ops::{BitAnd, BitOr};

use super::scan::Vector;

const ONES: u64 = 0x0101_0101_0101_0101;
const TOPS: u64 = ONES * 0x80;

/// Eight bytes, the first one lowest. In a mask, the top bit of each is the answer and the rest is noise.
#[derive(Debug, Clone, Copy)]
#[allow(unreachable_pub, reason = "generated code sees only the vector of its target")]
pub struct Swar(u64);

/// The mask of the bytes that are `bound` or more, for a `bound` up to 256.
#[inline(always)]
fn at_least(word: u64, bound: u64) -> u64 {
    if bound <= 0x80 {
        ((word & !TOPS) + ONES * (0x80 - bound)) | word
    } else {
        ((word & !TOPS) + ONES * (0x100 - bound)) & word
    }
}

impl BitAnd for Swar {
    type Output = Self;

    #[inline(always)]
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for Swar {
    type Output = Self;

    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl Vector for Swar {
    const WIDTH: usize = 8;

    #[inline(always)]
    fn load(bytes: &[u8], at: usize) -> Option<Self> {
        Some(Self(u64::from_le_bytes(*bytes.get(at..at.wrapping_add(Self::WIDTH))?.first_chunk()?)))
    }

    #[inline(always)]
    fn is(self, byte: u8) -> Self {
        Self(!at_least(self.0 ^ (ONES * u64::from(byte)), 1))
    }

    #[inline(always)]
    fn within(self, low: u8, high: u8) -> Self {
        Self(at_least(self.0, u64::from(low)) & !at_least(self.0, u64::from(high) + 1))
    }

    #[inline(always)]
    fn fold_case(self) -> Self {
        Self(self.0 | (ONES * 0x20))
    }

    #[inline(always)]
    fn position(self, answer: bool) -> Option<usize> {
        let bits = TOPS & if answer { self.0 } else { !self.0 };
        if bits == 0 { None } else { Some(bits.trailing_zeros() as usize / 8) }
    }
}
