//! Longest match in linear time.
//!
//! This is Reps's memoisation: a pair of state and position from which no token was completed is never
//! followed again. Pairs are kept for every state, since scanning goes on after errors, but only at every
//! [`STRIDE`]th position. A scan that joins a failed one thus stops within that many bytes.

use std::iter::FusedIterator;
use std::ops::Range;

use fl_runtime::__private::Fault;
use fl_runtime::__private::{Context, Piece, Role, Rules, nested};
use rustc_hash::FxHashSet;

use super::Automaton;
use crate::automata::StateId;
use crate::grammar::{Extension, Grammar, Input, TokenId};

/// The distance between positions at which failures are remembered.
const STRIDE: usize = 16;

const BYTE_ORDER_MARK: &[u8] = "\u{FEFF}".as_bytes();

/// A token, a skip or a lexical error.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Lexeme {
    /// The token or skip; `None` for an error.
    pub token: Option<TokenId>,
    /// Its bytes. Where nothing matches, that is one character of text, or else one byte.
    pub span: Range<usize>,
    /// What is wrong, if there is no token. After [`Fault::Callback`] nothing more is known, so the scan ends.
    pub fault: Option<Fault>,
}

/// What a scan needs to know besides the automata.
#[derive(Debug, Clone)]
pub(super) struct Layers {
    input: Input,
    extensions: Vec<Option<Extension>>,
    roles: Vec<Role>,
    indentation: Option<[u16; 3]>,
}

impl Layers {
    pub(super) fn new(grammar: &Grammar) -> Self {
        let (roles, indentation) = super::rules(grammar);
        let extensions = grammar.tokens.iter().map(|token| token.extension.clone()).collect();
        Self { input: grammar.input, extensions, roles, indentation }
    }

    /// Longest match alone.
    pub(super) fn plain(grammar: &Grammar) -> Self {
        let roles = vec![Role { skip: false, pop: false, push: None, bracket: 0 }; grammar.tokens.len()];
        Self { input: grammar.input, extensions: Vec::new(), roles, indentation: None }
    }

    /// The kind of the end of the input.
    fn end(&self) -> u16 {
        self.roles.len() as u16
    }

    /// The token, skip, fault or end at `start`.
    fn piece(&self, matcher: &mut Matcher<'_>, input: &[u8], start: usize) -> Piece {
        let failed = |fault: Fault, end| (fault.kind(self.end()), start, end);
        match matcher.longest_match(input, start) {
            Some((token, end)) => {
                let end = match self.extensions.get(token.index()) {
                    Some(Some(Extension::Nested(closer))) => nested(input, start..end, closer.as_bytes()),
                    Some(Some(Extension::Callback(_))) => Err((Fault::Callback, end)),
                    _ => Ok(end),
                };
                end.map_or_else(|(fault, end)| failed(fault, end), |end| (token.index() as u16, start, end))
            }
            None if start == input.len() => (self.end(), start, start),
            None if self.input == Input::Bytes => failed(Fault::NoMatch, start + 1),
            None if start == 0 && input.starts_with(BYTE_ORDER_MARK) => {
                self.piece(matcher, input, BYTE_ORDER_MARK.len())
            }
            None => failed(Fault::NoMatch, start + character_length(&input[start..])),
        }
    }
}

/// The [`Lexeme`]s of an input, from `Lexer::scan`.
#[derive(Debug, Clone)]
pub struct Scan<'a> {
    input: &'a [u8],
    layers: &'a Layers,
    /// One for each mode.
    matchers: Vec<Matcher<'a>>,
    context: Context,
    /// Whether a callback would have had to run.
    is_stuck: bool,
}

impl<'a> Scan<'a> {
    pub(super) fn new(
        modes: impl Iterator<Item = &'a Automaton>,
        layers: &'a Layers,
        input: &'a [u8],
    ) -> Self {
        let matcher =
            |automaton| Matcher { automaton, failed: FxHashSet::default(), horizon: 0, trail: Vec::new() };
        Self {
            input,
            layers,
            matchers: modes.map(matcher).collect(),
            context: Context::default(),
            is_stuck: false,
        }
    }
}

impl Iterator for Scan<'_> {
    type Item = Lexeme;

    fn next(&mut self) -> Option<Lexeme> {
        let Self { input, layers, matchers, context, is_stuck: false } = self else { return None };
        let rules = Rules { roles: &layers.roles, indentation: layers.indentation };
        let (kind, start, end) =
            context.next(&rules, input, true, |mode, at| layers.piece(&mut matchers[mode], input, at));
        let token = (kind < layers.end()).then(|| TokenId::new(kind.into()));
        let (is_end, fault) = (kind == layers.end(), Fault::of_kind(kind, layers.end()));
        self.is_stuck = fault == Some(Fault::Callback);
        (!is_end).then_some(Lexeme { token, span: start..end, fault })
    }
}

impl FusedIterator for Scan<'_> {}

/// An automaton, and the scans of it that have failed.
#[derive(Debug, Clone)]
struct Matcher<'a> {
    automaton: &'a Automaton,
    failed: FxHashSet<(StateId, usize)>,
    /// No position in `failed` is greater.
    horizon: usize,
    /// The pairs that the current scan has passed since it last accepted.
    trail: Vec<(StateId, usize)>,
}

impl Matcher<'_> {
    /// The token at `start`, and its end.
    fn longest_match(&mut self, input: &[u8], start: usize) -> Option<(TokenId, usize)> {
        let automaton = self.automaton;
        let (mut state, mut at, mut longest) = (automaton.start(), start, None);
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

/// The length of the UTF-8 sequence that `bytes` begins with, or else 1.
fn character_length(bytes: &[u8]) -> usize {
    let length = bytes[0].leading_ones() as usize;
    if length > 1 && bytes.get(..length).is_some_and(|head| str::from_utf8(head).is_ok()) {
        length
    } else {
        1
    }
}
