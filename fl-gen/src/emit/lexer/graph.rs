//! Chooses the part of an automaton that becomes direct code, and splits it by first byte.
//!
//! Direct code need not be complete: wherever it gives up, the table scans the token again. So the
//! graph keeps only the states near the start that ASCII reaches, which bounds the code for any
//! automaton. Where the input is valid UTF-8, a loop that takes every other character as well can
//! take their bytes one by one, with no states for the encoding.

use std::ops::RangeInclusive;

use fl_core::automata::StateId;
use fl_core::grammar::{Grammar, Input, TokenId};
use fl_core::lexer::Automaton;
use fl_core::sort::Sort;

use super::bytes::ByteSet;

/// The most states that become direct code.
const MAX_STATES: usize = 300;
/// How many bytes from the start such a state may be, which bounds how deep the code nests.
const MAX_DEPTH: usize = 40;

/// The byte sequences of the characters beyond ASCII (Unicode, table 3-7).
const UTF8: [&[RangeInclusive<u8>]; 8] = [
    &[0xC2..=0xDF, 0x80..=0xBF],
    &[0xE0..=0xE0, 0xA0..=0xBF, 0x80..=0xBF],
    &[0xE1..=0xEC, 0x80..=0xBF, 0x80..=0xBF],
    &[0xED..=0xED, 0x80..=0x9F, 0x80..=0xBF],
    &[0xEE..=0xEF, 0x80..=0xBF, 0x80..=0xBF],
    &[0xF0..=0xF0, 0x90..=0xBF, 0x80..=0xBF, 0x80..=0xBF],
    &[0xF1..=0xF3, 0x80..=0xBF, 0x80..=0xBF, 0x80..=0xBF],
    &[0xF4..=0xF4, 0x80..=0x8F, 0x80..=0xBF, 0x80..=0xBF],
];

/// A state of the direct code.
#[derive(Debug, Clone, Default)]
pub(super) struct Node {
    pub(super) accept: Option<TokenId>,
    /// The bytes on which it stays where it is.
    pub(super) stay: ByteSet,
    /// The bytes that lead to each other node, as an index in [`Graph::nodes`].
    pub(super) edges: Vec<(ByteSet, usize)>,
    /// The bytes that lead where only the table can follow.
    pub(super) to_table: ByteSet,
}

impl Node {
    /// Whether a token always ends here.
    pub(super) fn is_leaf(&self) -> bool {
        self.edges.is_empty() && self.stay.is_empty() && self.to_table.is_empty()
    }
}

/// First bytes and the tokens that they can start. No two groups have a byte or a token in common.
#[derive(Debug, Default)]
pub(super) struct Group {
    /// The start state with only this group's edges.
    pub(super) root: Node,
    /// In order.
    pub(super) tokens: Vec<TokenId>,
}

impl Group {
    pub(super) fn first_bytes(&self) -> ByteSet {
        self.root.edges.iter().fold(ByteSet::default(), |all, &(bytes, _)| all | bytes)
    }
}

/// What becomes direct code.
#[derive(Debug)]
pub(super) struct Graph {
    pub(super) nodes: Vec<Node>,
    pub(super) groups: Vec<Group>,
    /// Bytes that can be passed over between tokens with no regard to what follows them.
    pub(super) blanks: ByteSet,
    /// The tokens that can also start with a byte that is in no group, in order.
    pub(super) strays: Vec<TokenId>,
}

impl Graph {
    pub(super) fn new(automaton: &Automaton, grammar: &Grammar) -> Self {
        let mut builder = Builder {
            automaton,
            input: grammar.input,
            states: Vec::new(),
            indices: vec![None; automaton.state_count()],
        };
        let start = builder.node(automaton.start(), 0, false);
        let mut nodes = Vec::new();
        while let Some(&(state, depth)) = builder.states.get(nodes.len()) {
            nodes.push(builder.node(state, depth, true));
        }

        let stray_states = start.to_table.iter().filter_map(|byte| automaton.next(automaton.start(), byte));
        let strays = tokens_from(automaton, stray_states.collect());
        let mut graph = Self { nodes, groups: Vec::new(), blanks: ByteSet::default(), strays };
        for (bytes, target) in start.edges {
            let state = builder.states[target].0;
            let tokens = tokens_from(automaton, vec![state]);
            if tokens.iter().all(|&token| grammar.token(token).skip) && is_like_restart(automaton, state) {
                graph.blanks |= bytes;
            } else {
                graph.add_to_groups(bytes, target, tokens);
            }
        }
        graph
    }

    fn add_to_groups(&mut self, bytes: ByteSet, target: usize, tokens: Vec<TokenId>) {
        let mut joined = Group::default();
        for group in
            self.groups.extract_if(.., |group| group.tokens.iter().any(|it| tokens.binary_search(it).is_ok()))
        {
            joined.root.edges.extend(group.root.edges);
            joined.tokens.extend(group.tokens);
        }
        joined.root.edges.push((bytes, target));
        joined.tokens.extend(tokens);
        joined.tokens.arrange();
        joined.tokens.dedup();
        self.groups.push(joined);
    }

    /// The bytes that a group's token goes on over after its first, if it has no more to it.
    pub(super) fn plain_run(&self, group: &Group) -> Option<ByteSet> {
        let [(_, target)] = group.root.edges[..] else { return None };
        let node = &self.nodes[target];
        (node.accept.is_some() && node.edges.is_empty() && node.to_table.is_empty()).then_some(node.stay)
    }

    /// The token of a group that is just one byte long.
    pub(super) fn single_byte_token(&self, group: &Group) -> Option<TokenId> {
        match group.root.edges[..] {
            [(_, target)] if self.nodes[target].is_leaf() => self.nodes[target].accept,
            _ => None,
        }
    }
}

/// Numbers states breadth first, as far as the bounds allow.
struct Builder<'a> {
    automaton: &'a Automaton,
    input: Input,
    /// The state and depth of each node.
    states: Vec<(StateId, usize)>,
    /// The node of each state that has one.
    indices: Vec<Option<usize>>,
}

impl Builder<'_> {
    fn node(&mut self, state: StateId, depth: usize, may_stay: bool) -> Node {
        let automaton = self.automaton;
        let mut node = Node { accept: automaton.accept(state), ..Node::default() };
        let mut targets = Vec::new();
        for (range, target) in automaton.edges(state) {
            let bytes = ByteSet::from(range);
            let is_raw = self.input == Input::Bytes && !is_inside_character(automaton, target);
            let direct = if is_raw { bytes } else { bytes.without(ByteSet::NON_ASCII) };
            node.to_table |= bytes.without(direct);
            if !direct.is_empty() {
                targets.push((target, direct));
            }
        }
        // One byte of the character leads into the loop, which then takes the others.
        if self.input == Input::Text
            && let Some(target) = after_non_ascii(automaton, state)
            && (target == state || after_non_ascii(automaton, target) == Some(target))
        {
            node.to_table = ByteSet::default();
            targets.push((target, ByteSet::NON_ASCII));
        }
        targets.arrange_by_key(|it| it.0);
        for edges in targets.chunk_by(|a, b| a.0 == b.0) {
            let (target, bytes) = (edges[0].0, edges.iter().fold(ByteSet::default(), |all, it| all | it.1));
            if may_stay && target == state {
                node.stay = bytes;
            } else if let Some(index) = self.index(target, depth + 1) {
                node.edges.push((bytes, index));
            } else {
                node.to_table |= bytes;
            }
        }
        node
    }

    fn index(&mut self, state: StateId, depth: usize) -> Option<usize> {
        if self.indices[state.index()].is_none() && self.states.len() < MAX_STATES && depth <= MAX_DEPTH {
            self.indices[state.index()] = Some(self.states.len());
            self.states.push((state, depth));
        }
        self.indices[state.index()]
    }
}

/// Whether only the later bytes of a character can follow in `state`.
fn is_inside_character(automaton: &Automaton, state: StateId) -> bool {
    let continues = |(range, _): &(RangeInclusive<u8>, _)| *range.start() >= 0x80 && *range.end() <= 0xBF;
    automaton.accept(state).is_none() && automaton.edges(state).iter().all(continues)
}

/// The state to which every character beyond ASCII leads from `state`, if there is one.
fn after_non_ascii(automaton: &Automaton, state: StateId) -> Option<StateId> {
    let mut common = None;
    for sequence in UTF8 {
        let mut at = state;
        for range in sequence {
            // The automaton is minimal, so bytes with the same future lead to the same state.
            let next = automaton.next(at, *range.start())?;
            if range.clone().any(|byte| automaton.next(at, byte) != Some(next)) {
                return None;
            }
            at = next;
        }
        if *common.get_or_insert(at) != at {
            return None;
        }
    }
    common
}

/// Whether `state` accepts, and goes on only as the start state would.
fn is_like_restart(automaton: &Automaton, state: StateId) -> bool {
    let as_from_start = |(mut range, target): (RangeInclusive<u8>, StateId)| {
        range.all(|byte| automaton.next(automaton.start(), byte) == Some(target))
    };
    automaton.accept(state).is_some() && automaton.edges(state).into_iter().all(as_from_start)
}

/// The tokens that can be accepted from any of `pending` on, in order.
fn tokens_from(automaton: &Automaton, mut pending: Vec<StateId>) -> Vec<TokenId> {
    let mut seen = vec![false; automaton.state_count()];
    let mut tokens = Vec::new();
    while let Some(state) = pending.pop() {
        if !std::mem::replace(&mut seen[state.index()], true) {
            tokens.extend(automaton.accept(state));
            pending.extend(automaton.edges(state).into_iter().map(|(_, target)| target));
        }
    }
    tokens.arrange();
    tokens.dedup();
    tokens
}
