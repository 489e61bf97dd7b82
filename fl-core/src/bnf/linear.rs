//! Whether a grammar is right- or left-linear.

use super::{Bnf, Production};

/// The end of its right sides at which a grammar of type 3 has its nonterminals.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Side {
    /// As in `A -> B a`.
    Left,
    /// As in `A -> a B`.
    Right,
}

impl Bnf {
    /// Whether no production has a nonterminal anywhere but at this end.
    pub fn is_linear(&self, side: Side) -> bool {
        self.productions().iter().all(|Production { rhs, .. }| {
            let split = if side == Side::Right { rhs.split_last() } else { rhs.split_first() };
            split.is_none_or(|(_, rest)| rest.iter().all(|symbol| symbol.terminal().is_some()))
        })
    }

    /// The side on which it [is linear](Self::is_linear): the right, if it is on both.
    pub fn linear_side(&self) -> Option<Side> {
        [Side::Right, Side::Left].into_iter().find(|&side| self.is_linear(side))
    }
}
