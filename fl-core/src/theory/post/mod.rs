//! Post's correspondence problem: instances, their notation, their solutions, and the reductions that
//! carry undecidability from Turing machines to grammars.

mod machine;
mod reductions;
mod solve;
mod text;

pub use solve::PostOutcome;
pub use text::PostSyntaxError;

use super::{Alphabet, primed};

/// A top word and a bottom word, as indices of letters. Neither is empty.
type Pair = [Vec<u32>; 2];

/// Pairs of nonempty words. A solution is a nonempty sequence of pairs whose top words spell the same as
/// its bottom words. In a modified instance it must begin with the first pair.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct PostInstance {
    letters: Alphabet,
    pairs: Vec<Pair>,
    is_modified: bool,
}

impl PostInstance {
    /// Whether a solution must begin with the first pair.
    pub fn is_modified(&self) -> bool {
        self.is_modified
    }

    /// Says whether a solution must begin with the first pair.
    pub fn set_modified(&mut self, is_modified: bool) {
        self.is_modified = is_modified;
    }

    /// The top and bottom word of each pair, as they are written.
    pub fn pairs(&self) -> Vec<[String; 2]> {
        self.pairs.iter().map(|pair| pair.each_ref().map(|word| self.word_text(word))).collect()
    }

    /// The letter with this name, which is added if it is new.
    fn letter(&mut self, name: &str) -> u32 {
        self.letters.add(name) as u32
    }

    /// A new letter, named `wanted` with as many primes as make it new.
    fn fresh_letter(&mut self, wanted: &str) -> u32 {
        self.letter(&primed(wanted, |name| self.letters.has(name)))
    }
}
