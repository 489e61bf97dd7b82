//! What the direct code of a lossless parser reads its tokens from and builds its branches with.
//!
//! That code is only for correct input. It gives `None` at a mistake, at a guard and where it would need
//! much stack, and the machine then starts afresh on the same leaves.

use super::branches::{Branches, Open};
use super::leaves::{COMMENT, Leaf, Leaves};
use crate::parsing::stack_position;

/// The stack that direct code may use, whatever the nesting limit. The machine needs none.
const MOST_STACK: usize = 64 << 10;
/// A kind that no token has.
const GIVEN_UP: u16 = COMMENT;

/// The direct code of an entry point. It hands the cursor back, with whether its rule has matched.
pub(super) type Direct = for<'a> fn(Cursor<'a>) -> (Cursor<'a>, bool);

/// A place among the leaves, and the branches up to it.
#[derive(Debug)]
pub struct Cursor<'a> {
    /// The kind of the next token.
    pub kind: u16,
    end: u16,
    /// The leaf of the next token, and the one after the last token.
    at: u32,
    after_last: u32,
    leaves: &'a [Leaf],
    pub(super) branches: Branches,
    max_depth: usize,
    stack_base: usize,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(leaves: &'a Leaves, max_depth: usize) -> Self {
        let (end, leaves, stack_base) = (leaves.end, &leaves.list[..], stack_position());
        let branches = Branches::new(leaves.len());
        let mut cursor =
            Self { kind: end, end, at: 0, after_last: 0, leaves, branches, max_depth, stack_base };
        (cursor.kind, cursor.at) = cursor.token_from(0);
        cursor
    }

    /// The kind and leaf of the first token from the leaf `at` on.
    #[inline(always)]
    fn token_from(&self, mut at: u32) -> (u16, u32) {
        loop {
            match self.leaves.get(at as usize) {
                Some(&Leaf { kind: COMMENT.., .. }) => at += 1,
                Some(leaf) => return (leaf.kind, at),
                None => return (self.end, at),
            }
        }
    }

    /// Consumes the next token.
    #[inline]
    pub fn take(&mut self) {
        self.after_last = self.at + 1;
        (self.kind, self.at) = self.token_from(self.after_last);
    }

    /// Consumes the next token if it is of this kind.
    #[inline]
    pub fn expect(&mut self, kind: u16) -> Option<()> {
        (self.kind == kind).then(|| self.take())
    }

    /// The kind of the `n`th token after the next.
    #[inline]
    pub fn peek(&self, n: usize) -> u16 {
        (0..n).fold((self.kind, self.at), |(_, at), _| self.token_from(at + 1)).0
    }

    /// Makes every token fail from here on, though the input may be right.
    pub fn give_up(&mut self) {
        self.kind = GIVEN_UP;
    }

    pub(super) fn has_given_up(&self) -> bool {
        self.kind == GIVEN_UP
    }

    /// Allows one level of nesting more than `depth`, or fails.
    #[inline(never)]
    pub fn descend(&mut self, depth: usize) -> Option<()> {
        if stack_position().abs_diff(self.stack_base) > MOST_STACK {
            self.give_up();
            return None;
        }
        (depth < self.max_depth).then_some(())
    }

    /// Begins the node of a rule.
    #[inline]
    pub fn enter(&mut self) -> Open {
        self.branches.enter(self.at)
    }

    /// Makes what the innermost rule has read a left operand.
    #[inline]
    pub fn wrap(&mut self, node: Open, rule: u32) {
        self.branches.wrap(node, rule, self.after_last);
    }

    /// Ends the node of the innermost rule.
    #[inline]
    pub fn leave(&mut self, node: Open, rule: u32) {
        self.branches.leave(node, rule, self.after_last);
    }
}
