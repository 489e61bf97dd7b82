//! Sentences of a grammar: shortest first, at random, or enough to use every production.

mod derive;
mod shortest;
mod spell;

pub use derive::{RandomSentences, covering_sentences};
pub use shortest::Sentences;
pub use spell::Speller;
