//! What ABNF and EBNF share: rules over characters, and the way from them to a grammar.

mod classes;
mod lower;

pub(super) use lower::grammar;

use crate::Span;
use crate::grammar::Name;

/// Ranges of code points, with both ends included.
pub(super) type Set = Vec<(u32, u32)>;

/// A rule, or more alternatives for one.
pub(super) struct Definition {
    pub(super) name: Name,
    pub(super) is_incremental: bool,
    pub(super) alternatives: Vec<Vec<Node>>,
    /// The rules that it mentions.
    pub(super) uses: Vec<Name>,
    /// The sets of characters that it mentions.
    pub(super) sets: Vec<(Set, Span)>,
}

/// An element and its place.
pub(super) struct Node {
    pub(super) form: Form,
    pub(super) span: Span,
}

pub(super) enum Form {
    Rule(String),
    /// One character from each set.
    Characters(Vec<Set>),
    /// A token of exactly this text.
    Word(String),
    Group(Vec<Vec<Node>>),
    Repeat {
        min: usize,
        max: Option<usize>,
        item: Box<Node>,
    },
}

/// The characters from `low` to `high`, which leaves out surrogates.
pub(super) fn scalars(low: u32, high: u32) -> Set {
    let mut set = vec![(low, high.min(0xD7FF)), (low.max(0xE000), high.min(char::MAX.into()))];
    set.retain(|(low, high)| low <= high);
    set
}
