//! One minimal DFA over bytes.

use std::ops::RangeInclusive;

use crate::automata::{Dfa, StateId};
use crate::grammar::TokenId;

/// A minimal DFA over bytes whose accepting states name tokens.
///
/// It has no dead state, the start never accepts, and states are numbered breadth first from the start.
#[derive(Debug, Clone)]
pub struct Automaton {
    dfa: Dfa<TokenId>,
    classes: [u8; 256],
}

impl Automaton {
    /// Minimises the states and the alphabet of `dfa`, which reads byte `b` as `classes[b]`.
    pub(super) fn minimal(dfa: &Dfa<TokenId>, classes: &[usize]) -> Self {
        let mut dfa = dfa.minimize().into_dfa();
        let merged = dfa.merge_symbols();
        let classes = std::array::from_fn(|byte| merged[classes[byte]] as u8);
        Self { dfa, classes }
    }

    /// The state in which each token begins.
    #[inline(always)]
    pub fn start(&self) -> StateId {
        self.dfa.start()
    }

    /// The number of states.
    pub fn state_count(&self) -> usize {
        self.dfa.state_count()
    }

    /// The number of byte classes.
    pub fn class_count(&self) -> usize {
        self.dfa.symbol_count()
    }

    /// The class of a byte. Two bytes share a class exactly if no state tells them apart.
    #[inline(always)]
    pub fn byte_class(&self, byte: u8) -> usize {
        self.classes[byte as usize] as usize
    }

    /// The state after `byte`, if a token can go on with it.
    #[inline(always)]
    pub fn next(&self, state: StateId, byte: u8) -> Option<StateId> {
        self.dfa.next(state, self.byte_class(byte))
    }

    /// The token that has been matched on reaching `state`.
    #[inline(always)]
    pub fn accept(&self, state: StateId) -> Option<TokenId> {
        self.dfa.label(state)
    }

    /// The moves from `state`, as maximal ranges of bytes, ascending.
    pub fn edges(&self, state: StateId) -> Vec<(RangeInclusive<u8>, StateId)> {
        let mut edges = Vec::new();
        let (mut first, mut target, mut byte) = (0, self.next(state, 0), 1);
        while byte <= 256 {
            if byte == 256 || self.classes[byte] != self.classes[byte - 1] {
                let next = if byte == 256 { None } else { self.next(state, byte as u8) };
                if next != target {
                    edges.extend(target.map(|to| (first as u8..=(byte - 1) as u8, to)));
                    (first, target) = (byte, next);
                }
            }
            byte += 1;
        }
        edges
    }
}
