//! The constructions of a course in formal languages. They are behind the feature `theory`, which no
//! generated parser needs.

mod expression;
mod fa;
mod working;

pub use expression::{Expression, Node, NodeId};
pub use fa::{Edge, Fa, LetterId, Run};
mod sample;
mod working;

pub use sample::{RandomSentences, Sentences, Speller, covering_sentences};
pub use working::{Step, Working};
