//! Longest match in linear time.
//!
//! This is Reps's memoisation: a pair of state and position from which no token was completed is never
//! followed again. Pairs are kept for every state, since scanning goes on after errors, but only at every
//! [`STRIDE`]th position. A scan that joins a failed one thus stops within that many bytes.

use std::iter::FusedIterator;
use std::ops::Range;

use rustc_hash::FxHashSet;

use super::Automaton;
use crate::automata::StateId;
use crate::grammar::{Input, TokenId};

/// The distance between positions at which failures are remembered.
const STRIDE: usize = 16;

const BYTE_ORDER_MARK: &[u8] = "\u{FEFF}".as_bytes();

/// A token, a skip or a lexical error.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Lexeme {
    /// The token or skip; `None` where nothing matches.
    pub token: Option<TokenId>,
    /// Its bytes. An error covers one character of text, or else one byte.
    pub span: Range<usize>,
}

/// The [`Lexeme`]s of an input, from [`Lexer::scan`](super::Lexer::scan).
#[derive(Debug, Clone)]
pub struct Scan<'a> {
    automaton: &'a Automaton,
    input: &'a [u8],
    kind: Input,
    position: usize,
    failed: FxHashSet<(StateId, usize)>,
    /// No position in `failed` is greater.
    horizon: usize,
    /// The pairs that the current scan has passed since it last accepted.
    trail: Vec<(StateId, usize)>,
}

impl<'a> Scan<'a> {
    pub(super) fn new(automaton: &'a Automaton, input: &'a [u8], kind: Input) -> Self {
        Self {
            automaton,
            input,
            kind,
            position: 0,
            failed: FxHashSet::default(),
            horizon: 0,
            trail: Vec::new(),
        }
    }

    /// The token at the current position, and its end.
    fn longest_match(&mut self) -> Option<(TokenId, usize)> {
        let (automaton, input) = (self.automaton, self.input);
        let (mut state, mut at, mut longest) = (automaton.start(), self.position, None);
        if at >= self.horizon && !self.failed.is_empty() {
            self.failed = FxHashSet::default();
        }
        while at < input.len() {
            let Some(next) = automaton.next(state, input[at]) else { break };
            (state, at) = (next, at + 1);
            if let Some(token) = automaton.accept(state) {
                longest = Some((token, at));
                self.trail.clear();
            } else if at % STRIDE == 0 {
                if at <= self.horizon && self.failed.contains(&(state, at)) {
                    break;
                }
                self.trail.push((state, at));
            }
        }
        if let Some(&(_, last)) = self.trail.last() {
            self.horizon = self.horizon.max(last);
            self.failed.extend(self.trail.drain(..));
        }
        longest
    }
}

impl Iterator for Scan<'_> {
    type Item = Lexeme;

    fn next(&mut self) -> Option<Lexeme> {
        let start = self.position;
        if start == self.input.len() {
            return None;
        }
        let (token, end) = match self.longest_match() {
            Some((token, end)) => (Some(token), end),
            None if self.kind == Input::Bytes => (None, start + 1),
            None if start == 0 && self.input.starts_with(BYTE_ORDER_MARK) => {
                self.position = BYTE_ORDER_MARK.len();
                return self.next();
            }
            None => (None, start + character_length(&self.input[start..])),
        };
        self.position = end;
        Some(Lexeme { token, span: start..end })
    }
}

impl FusedIterator for Scan<'_> {}

/// The length of the UTF-8 sequence that `bytes` begins with, or else 1.
fn character_length(bytes: &[u8]) -> usize {
    let length = bytes[0].leading_ones() as usize;
    if length > 1 && bytes.get(..length).is_some_and(|head| str::from_utf8(head).is_ok()) {
        length
    } else {
        1
    }
}
