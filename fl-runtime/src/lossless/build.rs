//! From an input to its tree: one pass of the machine, and a second with recovery if that one fails.

use alloc::vec::Vec;

use super::Parsed;
use super::leaves::{Leaves, Tokens};
use super::recover::{Fault, recover};
use super::tree::{Branch, ERROR, RawKind, Tree};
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
    /// The nesting limit.
    pub max_depth: usize,
    /// Names a kind of node.
    pub kind: fn(RawKind) -> K,
}

impl<K> Parser<'_, K> {
    /// Parses `input`. `next` gives the kind, start and end of each token in turn, `trivia` the end of
    /// the skip at an offset, and `name` what errors call a kind of token.
    pub fn parse<'input, I: Source + ?Sized>(
        &self,
        input: &'input I,
        next: impl FnMut() -> (u16, usize, usize),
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
        let (leaves, tokens) = Leaves::read(bytes, end, next, trivia);
        let (branches, faults, steps) = build(self.program, self.entry, self.max_depth, &tokens);
        let mut place = Place::START;
        let error = |fault: Fault| {
            let leaf = tokens.leaves[fault.at];
            let span = leaves.span(leaf..leaf + 1);
            let found = leaves.kinds.get(leaf as usize).copied().unwrap_or(end);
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
}

/// The branches in preorder, the faults and the steps of recovery.
fn build(
    program: &Program<'_>,
    entry: Address,
    max_depth: usize,
    tokens: &Tokens,
) -> (Vec<Branch>, Vec<Fault>, usize) {
    let mut builder = Builder::new(tokens.kinds.len());
    if State::new(entry).run(program, &tokens.kinds, usize::MAX, max_depth, &mut builder) == Stop::Accepted {
        return (builder.finish(&tokens.leaves), Vec::new(), 0);
    }
    let mut mender = Mender { builder: Builder::new(tokens.kinds.len()), skipped: 0, invented: false };
    let (faults, steps) = recover(program, entry, max_depth, &tokens.kinds, &mut mender);
    (mender.builder.finish(&tokens.leaves), faults, steps)
}

/// Collects branches in postorder, which lets an operator adopt its left operand. Until the end they
/// count tokens and not leaves.
struct Builder {
    branches: Vec<Branch>,
    /// For each open rule, how many branches and tokens came before it.
    open: Vec<(u32, u32)>,
    tokens: u32,
}

impl Listener for Builder {
    #[inline]
    fn enter(&mut self) {
        self.open.push((self.branches.len() as u32, self.tokens));
    }

    #[inline]
    fn token(&mut self, _: usize) {
        self.tokens += 1;
    }

    #[inline]
    fn wrap(&mut self, rule: u32) {
        let (first, from) = self.open.last().copied().unwrap_or_default();
        self.branches.push(Branch {
            rule,
            from,
            to: self.tokens,
            size: self.branches.len() as u32 - first + 1,
        });
    }

    #[inline]
    fn leave(&mut self, rule: u32) {
        self.wrap(rule);
        self.open.pop();
    }
}

impl Builder {
    fn new(tokens: usize) -> Self {
        Self { branches: Vec::with_capacity(tokens / 2), open: Vec::new(), tokens: 0 }
    }

    /// The branches in preorder and over leaves, given the leaf of each token and of the end.
    fn finish(self, leaves: &[u32]) -> Vec<Branch> {
        let mut preorder = alloc::vec![Branch::default(); self.branches.len()];
        // For each ancestor: the postorder position where its subtree begins, and its first leaf.
        let mut ancestors: Vec<(usize, u32)> = Vec::new();
        for (position, branch) in self.branches.iter().enumerate().rev() {
            while ancestors.pop_if(|ancestor| ancestor.0 > position).is_some() {}
            let after_last = branch.to.checked_sub(1).map_or(0, |last| leaves[last as usize] + 1);
            let (from, to) = match ancestors.last() {
                None => (0, leaves.last().copied().unwrap_or(0)),
                Some(_) if branch.from < branch.to => (leaves[branch.from as usize], after_last),
                // An empty node follows the token before it, unless its parent begins later.
                Some(&(_, least)) => (after_last.max(least), after_last.max(least)),
            };
            let first = position + 1 - branch.size as usize;
            preorder[first + ancestors.len()] = Branch { from, to, ..*branch };
            ancestors.push((first, from));
        }
        preorder
    }
}

/// A [`Builder`] that also makes error nodes.
pub(super) struct Mender {
    builder: Builder,
    /// How many tokens were left out and have no node yet. They wait until the rules before them end.
    pub(super) skipped: usize,
    /// Whether the next token is not in the input. It becomes an error node with the skipped ones.
    pub(super) invented: bool,
}

impl Mender {
    fn error_node(&mut self) {
        self.builder.enter();
        self.builder.tokens += core::mem::take(&mut self.skipped) as u32;
        self.builder.leave(ERROR);
    }

    fn place_skipped(&mut self) {
        if self.skipped > 0 {
            self.error_node();
        }
    }
}

impl Listener for Mender {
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
