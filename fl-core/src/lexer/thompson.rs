//! Thompson's construction, from patterns to one NFA over bytes.
//!
//! A pattern is compiled back to front, each part given the state that follows it, which saves most ε-moves.
//! A Unicode class becomes a trie of its UTF-8 sequences with equal subtrees shared, so it is deterministic
//! and small. Recursion is as deep as the pattern, which `Limit::Nesting` has bounded.

use regex_syntax::hir::{Class, Hir, HirKind, Repetition};
use regex_syntax::utf8::{Utf8Sequence, Utf8Sequences};
use rustc_hash::FxHashMap;

use crate::automata::{Nfa, StateId};
use crate::grammar::TokenId;

/// An NFA over bytes with no tokens yet.
pub(super) fn empty() -> Nfa<TokenId> {
    Nfa::new(256)
}

/// Why a token was not added.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum TooLarge {
    Alone,
    Together,
}

/// Adds a token, unless the NFA would then have more than `limit` states.
pub(super) fn add_token(
    nfa: &mut Nfa<TokenId>,
    token: TokenId,
    hir: &Hir,
    limit: usize,
) -> Result<(), TooLarge> {
    let mut thompson = Thompson { nfa, tries: FxHashMap::default(), limit };
    let size = thompson.count(hir).saturating_add(1);
    if size > limit {
        return Err(TooLarge::Alone);
    }
    if size + thompson.nfa.state_count() > limit {
        return Err(TooLarge::Together);
    }
    let end = thompson.nfa.add_state(Some(token));
    let start = thompson.compile(hir, end);
    nfa.add_start(start);
    Ok(())
}

/// Compiles one pattern.
struct Thompson<'a> {
    nfa: &'a mut Nfa<TokenId>,
    /// The tries of the pattern's classes, by address, so that a repetition builds each once.
    tries: FxHashMap<*const Class, Trie>,
    limit: usize,
}

impl Thompson<'_> {
    /// The states that `compile` would add, or any number over the limit. Repetitions are not unrolled.
    fn count(&mut self, hir: &Hir) -> usize {
        match hir.kind() {
            HirKind::Empty | HirKind::Look(_) => 0,
            HirKind::Literal(literal) => literal.0.len(),
            HirKind::Class(class) => self.tries.entry(class).or_insert_with(|| Trie::new(class)).nodes.len(),
            HirKind::Capture(capture) => self.count(&capture.sub),
            HirKind::Concat(parts) => self.count_all(parts, 0),
            HirKind::Alternation(parts) => self.count_all(parts, 1),
            HirKind::Repetition(Repetition { min, max, sub, .. }) => {
                let (copies, forks) = max.map_or((*min.max(&1), 1), |max| (max, max - min));
                self.count(sub).max(1).saturating_mul(copies as usize).saturating_add(forks as usize)
            }
        }
    }

    fn count_all(&mut self, parts: &[Hir], own: usize) -> usize {
        parts
            .iter()
            .fold(own, |sum, part| if sum > self.limit { sum } else { self.count(part).saturating_add(sum) })
    }

    /// A state from which `hir` leads to `next`. No move is added out of `next`.
    fn compile(&mut self, hir: &Hir, next: StateId) -> StateId {
        match hir.kind() {
            // Assertions were refused when the pattern was parsed.
            HirKind::Empty | HirKind::Look(_) => next,
            HirKind::Literal(literal) => literal.0.iter().rfold(next, |next, &byte| {
                let state = self.nfa.add_state(None);
                self.nfa.add_edge(state, byte.into()..=byte.into(), next);
                state
            }),
            HirKind::Class(class) => {
                self.tries.entry(class).or_insert_with(|| Trie::new(class)).copy_into(self.nfa, next)
            }
            HirKind::Capture(capture) => self.compile(&capture.sub, next),
            HirKind::Concat(parts) => parts.iter().rfold(next, |next, part| self.compile(part, next)),
            HirKind::Alternation(parts) => {
                let fork = self.nfa.add_state(None);
                for part in parts {
                    let start = self.compile(part, next);
                    self.nfa.add_epsilon(fork, start);
                }
                fork
            }
            HirKind::Repetition(repetition) => self.repeat(repetition, next),
        }
    }

    fn repeat(&mut self, repetition: &Repetition, next: StateId) -> StateId {
        let Repetition { min, max, ref sub, .. } = *repetition;
        let (mut start, mut required) = (next, min);
        if let Some(max) = max {
            for _ in min..max {
                let (fork, body) = (self.nfa.add_state(None), self.compile(sub, start));
                self.nfa.add_epsilon(fork, body);
                self.nfa.add_epsilon(fork, next);
                start = fork;
            }
        } else {
            let fork = self.nfa.add_state(None);
            let body = self.compile(sub, fork);
            self.nfa.add_epsilon(fork, body);
            self.nfa.add_epsilon(fork, next);
            (start, required) = if min == 0 { (fork, 0) } else { (body, min - 1) };
        }
        (0..required).fold(start, |next, _| self.compile(sub, next))
    }
}

/// The moves of a trie's node: a range of bytes, and the node it leads to unless the character ends.
type Node = Vec<(u8, u8, Option<usize>)>;

/// The encodings of a class. Children come before their parents, so the root is last.
struct Trie {
    nodes: Vec<Node>,
}

impl Trie {
    fn new(class: &Class) -> Self {
        let mut trie = Self { nodes: Vec::new() };
        let root = match class {
            Class::Bytes(class) => class.iter().map(|range| (range.start(), range.end(), None)).collect(),
            Class::Unicode(class) => {
                let encode = class.iter().flat_map(|range| Utf8Sequences::new(range.start(), range.end()));
                trie.node(&encode.collect::<Vec<_>>(), 0, &mut FxHashMap::default())
            }
        };
        trie.nodes.push(root);
        trie
    }

    /// The node for ascending `sequences` that agree on their first `depth` ranges.
    fn node(&mut self, sequences: &[Utf8Sequence], depth: usize, known: &mut FxHashMap<Node, usize>) -> Node {
        let mut node = Node::new();
        for group in sequences.chunk_by(|a, b| a.as_slice()[depth] == b.as_slice()[depth]) {
            let ranges = group[0].as_slice();
            let child = (depth + 1 < ranges.len()).then(|| {
                let child = self.node(group, depth + 1, known);
                *known.entry(child).or_insert_with_key(|child| {
                    self.nodes.push(child.clone());
                    self.nodes.len() - 1
                })
            });
            node.push((ranges[depth].start, ranges[depth].end, child));
        }
        node
    }

    fn copy_into(&self, nfa: &mut Nfa<TokenId>, next: StateId) -> StateId {
        let base = nfa.state_count();
        for node in &self.nodes {
            let state = nfa.add_state(None);
            for &(first, last, child) in node {
                let to = child.map_or(next, |child| StateId::new(base + child));
                nfa.add_edge(state, first.into()..=last.into(), to);
            }
        }
        StateId::new(nfa.state_count() - 1)
    }
}
