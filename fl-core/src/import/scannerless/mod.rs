//! What ABNF and EBNF share: rules over characters, and the way from them to a grammar.

mod classes;
mod lower;

pub(super) use classes::{bracketed, partition};
pub(super) use lower::grammar;

use regex_syntax::hir::{Class, Hir, HirKind};

use crate::Span;
use crate::grammar::{Name, TokenId};

/// Ranges of code points, ascending, with both ends included.
pub(super) type Set = Vec<(u32, u32)>;

/// A rule, or more alternatives for one.
#[derive(Clone)]
pub(super) struct Definition {
    pub(super) name: Name,
    pub(super) is_incremental: bool,
    pub(super) alternatives: Vec<Vec<Node>>,
}

impl Definition {
    /// All its elements, outer ones first.
    pub(super) fn nodes(&self) -> Vec<&Node> {
        self.alternatives.iter().flatten().flat_map(Node::nodes).collect()
    }

    /// The rules that it mentions.
    pub(super) fn uses(&self) -> Vec<Name> {
        let name = |node: &Node| match &node.form {
            Form::Rule(name) => Some(Name::new(name, node.span)),
            _ => None,
        };
        self.nodes().into_iter().filter_map(name).collect()
    }
}

/// An element and its place.
#[derive(Clone)]
pub(super) struct Node {
    pub(super) form: Form,
    pub(super) span: Span,
}

#[derive(Clone)]
pub(super) enum Form {
    Rule(String),
    /// One character from each set.
    Characters(Vec<Set>),
    /// A string, of which it is not yet known whether it is a word or characters.
    Text(String),
    /// A token of exactly this text.
    Word(String),
    /// A token that is declared.
    Token(TokenId),
    /// With no alternatives, it matches nothing.
    Group(Vec<Vec<Node>>),
    Repeat {
        min: usize,
        max: Option<usize>,
        item: Box<Node>,
    },
    /// What the first matches and the second does not.
    Except(Box<[Node; 2]>),
}

impl Node {
    /// It and all that is in it, outer ones first.
    pub(super) fn nodes(&self) -> Vec<&Node> {
        let (mut all, mut pending) = (Vec::new(), vec![self]);
        while let Some(node) = pending.pop() {
            all.push(node);
            match &node.form {
                Form::Group(alternatives) => pending.extend(alternatives.iter().flatten().rev()),
                Form::Repeat { item, .. } => pending.push(item),
                Form::Except(sides) => pending.extend(sides.iter().rev()),
                _ => {}
            }
        }
        all
    }

    /// The elements directly in it.
    pub(super) fn children_mut(&mut self) -> Vec<&mut Node> {
        match &mut self.form {
            Form::Group(alternatives) => alternatives.iter_mut().flatten().collect(),
            Form::Repeat { item, .. } => vec![item],
            Form::Except(sides) => sides.iter_mut().collect(),
            _ => Vec::new(),
        }
    }

    /// It, from `min` to `max` times.
    pub(super) fn repeated(self, min: usize, max: Option<usize>) -> Node {
        Node { span: self.span, form: Form::Repeat { min, max, item: Box::new(self) } }
    }
}

/// A set for each character of `text`.
pub(super) fn characters(text: &str) -> Vec<Set> {
    text.chars().map(|c| vec![(c.into(), c.into())]).collect()
}

/// The one character of a set that has no more.
pub(super) fn only_character(set: &Set) -> Option<char> {
    if let [(low, high)] = set[..] { char::from_u32(low).filter(|_| low == high) } else { None }
}

/// The characters from `low` to `high`, which leaves out surrogates.
pub(super) fn scalars(low: u32, high: u32) -> Set {
    let mut set = vec![(low, high.min(0xD7FF)), (low.max(0xE000), high.min(char::MAX.into()))];
    set.retain(|(low, high)| low <= high);
    set
}

/// The same characters in as few ranges as can be.
pub(super) fn merged(mut set: Set) -> Set {
    set.sort_unstable();
    set.dedup_by(|next, first| (next.0 <= first.1 + 1).then(|| first.1 = first.1.max(next.1)).is_some());
    set
}

/// All other characters.
pub(super) fn complement(set: &Set) -> Set {
    let starts = [0].into_iter().chain(set.iter().map(|range| range.1 + 1));
    let ends = set.iter().map(|range| range.0).chain([u32::MAX]);
    starts.zip(ends).filter(|gap| gap.0 < gap.1).flat_map(|gap| scalars(gap.0, gap.1 - 1)).collect()
}

/// The characters of a pattern that matches just one. A byte counts as the character of its number.
pub(super) fn set_of(hir: &Hir) -> Option<Set> {
    match hir.kind() {
        HirKind::Class(Class::Unicode(class)) => {
            Some(class.iter().flat_map(|it| scalars(it.start().into(), it.end().into())).collect())
        }
        HirKind::Class(Class::Bytes(class)) => {
            Some(class.iter().map(|it| (it.start().into(), it.end().into())).collect())
        }
        HirKind::Literal(bytes) => {
            let mut sets = characters(str::from_utf8(&bytes.0).ok()?);
            sets.pop().filter(|_| sets.is_empty())
        }
        _ => None,
    }
}
