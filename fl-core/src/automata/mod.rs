//! Finite automata over the alphabet `0..n`, whose accepting states carry labels.
//!
//! [`Nfa::determinize`] is the subset construction and [`Dfa::minimize`] is Hopcroft's algorithm.
//! A lexer labels states with tokens; a plain automaton labels them with `()`.
//!
//! The inner loops index flat slices in `while` loops, because they run unoptimised in users' builds.

mod dfa;
mod hopcroft;
mod nfa;
mod subset;

pub use dfa::{Dfa, ShortestWords};
pub use hopcroft::Minimized;
pub use nfa::Nfa;
pub use subset::{Determinized, SubsetKind};

id! {
    /// A state of an automaton.
    pub StateId
}

/// In a table of states: no state.
const NONE: u32 = u32::MAX;

/// Reads an entry of a table of states.
#[inline(always)]
fn state_of(entry: u32) -> Option<StateId> {
    if entry == NONE { None } else { Some(StateId(entry)) }
}

/// Values grouped by a dense key: those of key `k` are `values[starts[k]..starts[k + 1]]`.
struct Grouped<T> {
    starts: Vec<usize>,
    values: Vec<T>,
}

impl<T: Copy + Default> Grouped<T> {
    /// A counting sort of `pairs`, whose keys are below `keys`.
    fn new(keys: usize, pairs: &[(u32, T)]) -> Self {
        let (mut starts, mut values) = (vec![0; keys + 1], vec![T::default(); pairs.len()]);
        let (ends, slots) = (&mut starts[..], &mut values[..]);
        let mut at = 0;
        while at < pairs.len() {
            ends[pairs[at].0 as usize] += 1;
            at += 1;
        }
        for key in 0..keys {
            ends[key + 1] += ends[key];
        }
        while at > 0 {
            at -= 1;
            let (key, value) = pairs[at];
            ends[key as usize] -= 1;
            slots[ends[key as usize]] = value;
        }
        Self { starts, values }
    }

    fn get(&self, key: u32) -> &[T] {
        &self.values[self.starts[key as usize]..self.starts[key as usize + 1]]
    }
}
