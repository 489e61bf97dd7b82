//! From an input to its tree: by direct code where that gets through, and else by the machine, with
//! recovery if the input is wrong.

use alloc::vec::Vec;

use super::Parsed;
use super::branches::{Branch, Branches, ERROR, Open};
use super::cursor::{Cursor, Direct};
use super::leaves::{Leaves, Spaced, Tokens};
use super::recover::{Fault, recover};
use super::tree::{RawKind, Tree};
use crate::error::Place;
use crate::machine::{Address, Listener, Program, State, Stop};
use crate::parsing::{nesting_error, unexpected};
use crate::{Error, ErrorKind, Source};

/// A lossless parser for one entry point.
#[derive(Debug, Clone, Copy)]
pub struct Parser<'a, K> {
    /// The grammar.
    pub program: &'a Program<'a>,
    /// Where the entry point starts.
    pub entry: Address,
    /// The same entry point as code.
    pub direct: Option<Direct>,
    /// The nesting limit.
    pub max_depth: usize,
    /// Names a kind of node.
    pub kind: fn(RawKind) -> K,
}

impl<K> Parser<'_, K> {
    /// Parses `input`. `next` gives each token in turn, `trivia` the end of the skip at an offset, and `name`
    /// what errors call a kind of token.
    pub fn parse<'input, I: Source + ?Sized>(
        &self,
        input: &'input I,
        next: impl FnMut() -> Spaced,
        trivia: impl FnMut(usize) -> Option<usize>,
        name: impl Fn(u16) -> alloc::borrow::Cow<'static, str>,
    ) -> Parsed<'input, K, I> {
        let (bytes, end, kind) = (input.as_ref(), self.program.end, self.kind);
        if u32::try_from(bytes.len()).is_err() {
            let message = "a lossless tree holds less than 4 GiB of input".into();
            let errors = alloc::vec![Error::custom(ErrorKind::TooDeep, bytes, 0..0, message)];
            let branches = alloc::vec![Branch { rule: ERROR, from: 0, to: 1, size: 1 }];
            let tree = Tree { input, leaves: Leaves::unread(bytes.len()), branches, kind };
            return Parsed { tree, errors, steps: 0 };
        }
        let leaves = Leaves::read(bytes, end, next, trivia);
        let mut may_be_right = true;
        if let Some(direct) = self.direct {
            let (cursor, has_matched) = direct(Cursor::new(&leaves, self.max_depth));
            if has_matched && cursor.kind == end {
                let branches = cursor.branches.finish(leaves.list.len());
                return Parsed { tree: Tree { input, leaves, branches, kind }, errors: Vec::new(), steps: 0 };
            }
            may_be_right = cursor.has_given_up();
        }
        let tokens = leaves.tokens();
        let (branches, faults, steps) = self.by_machine(&tokens, may_be_right);
        let branches = branches.finish(leaves.list.len());
        let mut place = Place::START;
        let error = |fault: Fault| {
            let leaf = tokens.leaves[fault.at];
            let span = leaves.span(leaf..leaf + 1);
            let found = leaves.list.get(leaf as usize).map_or(end, |leaf| leaf.kind);
            // Each error is made for its token alone, so that lines are counted only once.
            let (text, all) = (&bytes[span.clone()], 0..span.len());
            let error = match fault.expected {
                Some(kinds) => unexpected(text, end, (found, all), kinds.into_iter().map(&name).collect()),
                None => nesting_error(text, all, self.max_depth),
            };
            let error = if found < end { error.naming_empty_token(&name(found)) } else { error };
            place = place.advanced(bytes, span.start);
            error.moved_to(place)
        };
        let errors = faults.into_iter().map(error).collect();
        Parsed { tree: Tree { input, leaves, branches, kind }, errors, steps }
    }

    /// The branches that the machine finds, the faults, and its steps.
    fn by_machine(&self, tokens: &Tokens, may_be_right: bool) -> (Branches, Vec<Fault>, usize) {
        let Self { program, entry, max_depth, .. } = *self;
        if may_be_right {
            let mut builder = Builder::new(tokens);
            if State::new(entry).run(program, &tokens.kinds, usize::MAX, max_depth, &mut builder)
                == Stop::Accepted
            {
                return (builder.branches, Vec::new(), tokens.kinds.len());
            }
        }
        let mut mender = Mender { builder: Builder::new(tokens), skipped: 0, invented: false };
        let (faults, steps) = recover(program, entry, max_depth, &tokens.kinds, &mut mender);
        (mender.builder.branches, faults, steps)
    }
}

/// Makes branches of what the machine recognises.
struct Builder<'a> {
    branches: Branches,
    open: Vec<Open>,
    /// The leaf of each token that is still to come, and of the end.
    ahead: &'a [u32],
    /// The leaf after the last token.
    after_last: u32,
}

impl<'a> Builder<'a> {
    fn new(tokens: &'a Tokens) -> Self {
        let ahead = &tokens.leaves;
        Self { branches: Branches::new(ahead.len()), open: Vec::new(), ahead, after_last: 0 }
    }

    #[inline]
    fn advance(&mut self) {
        (self.after_last, self.ahead) = (self.ahead[0] + 1, &self.ahead[1..]);
    }
}

impl Listener for Builder<'_> {
    #[inline]
    fn enter(&mut self) {
        self.open.push(self.branches.enter(self.ahead[0]));
    }

    #[inline]
    fn token(&mut self, _: usize) {
        self.advance();
    }

    #[inline]
    fn wrap(&mut self, rule: u32) {
        self.branches.wrap(self.open.last().copied().unwrap_or_default(), rule, self.after_last);
    }

    #[inline]
    fn leave(&mut self, rule: u32) {
        self.branches.leave(self.open.pop().unwrap_or_default(), rule, self.after_last);
    }
}

/// A [`Builder`] that also makes error nodes.
pub(super) struct Mender<'a> {
    builder: Builder<'a>,
    /// How many tokens were left out and have no node yet. They wait until the rules before them end.
    pub(super) skipped: usize,
    /// Whether the next token is not in the input. It becomes an error node with the skipped ones.
    pub(super) invented: bool,
}

impl Mender<'_> {
    fn error_node(&mut self) {
        self.builder.enter();
        (0..core::mem::take(&mut self.skipped)).for_each(|_| self.builder.advance());
        self.builder.leave(ERROR);
    }

    fn place_skipped(&mut self) {
        if self.skipped > 0 {
            self.error_node();
        }
    }
}

impl Listener for Mender<'_> {
    fn enter(&mut self) {
        if !self.invented && !self.builder.open.is_empty() {
            self.place_skipped();
        }
        self.builder.enter();
    }

    fn token(&mut self, index: usize) {
        if core::mem::take(&mut self.invented) {
            return self.error_node();
        }
        self.place_skipped();
        self.builder.token(index);
    }

    fn wrap(&mut self, rule: u32) {
        self.builder.wrap(rule);
    }

    fn leave(&mut self, rule: u32) {
        if self.builder.open.len() == 1 {
            self.place_skipped();
        }
        self.builder.leave(rule);
    }
}
