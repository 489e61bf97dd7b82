//! The branches of a tree, collected as a parser enters and leaves its rules.
//!
//! A branch takes its place in preorder when it is entered. Two things are not known by then: that an
//! operator will make it a left operand, and that it will be empty. A pass at the end mends each, if
//! there was any.

use alloc::vec::Vec;

/// The rule of an error node.
pub(super) const ERROR: u32 = u32::MAX;

/// A node that is no leaf.
#[derive(Debug, Clone, Copy)]
pub(super) struct Branch {
    pub(super) rule: u32,
    /// Its first leaf and the one after its last.
    pub(super) from: u32,
    pub(super) to: u32,
    /// The number of branches in its subtree, itself included.
    pub(super) size: u32,
}

/// A branch that was entered and not yet left.
#[derive(Debug, Clone, Copy, Default)]
pub struct Open {
    index: u32,
    from: u32,
}

#[derive(Debug)]
pub(super) struct Branches {
    list: Vec<Branch>,
    /// The index of each left operand. It stands after its descendants, and not yet before them.
    operands: Vec<u32>,
    has_empty: bool,
}

impl Branches {
    pub(super) fn new(leaves: usize) -> Self {
        Self { list: Vec::with_capacity(leaves), operands: Vec::new(), has_empty: false }
    }

    /// Begins a branch before the token that is the leaf `from`.
    #[inline(always)]
    pub(super) fn enter(&mut self, from: u32) -> Open {
        let index = self.list.len() as u32;
        self.list.push(Branch { rule: 0, from: 0, to: 0, size: 0 });
        Open { index, from }
    }

    /// Ends the innermost branch. `to` is the leaf after the last token that was read.
    #[inline(always)]
    pub(super) fn leave(&mut self, open: Open, rule: u32, to: u32) {
        self.list[open.index as usize] = self.so_far(open, rule, to);
    }

    /// Makes what the innermost branch has read its own first child.
    #[inline]
    pub(super) fn wrap(&mut self, open: Open, rule: u32, to: u32) {
        let operand = self.so_far(open, rule, to);
        self.operands.push(self.list.len() as u32);
        self.list.push(operand);
    }

    #[inline(always)]
    fn so_far(&mut self, Open { index, from }: Open, rule: u32, to: u32) -> Branch {
        if to < from {
            self.has_empty = true;
        }
        Branch { rule, from, to, size: self.list.len() as u32 - index }
    }

    /// The branches in preorder. The root covers all of the `leaves`.
    pub(super) fn finish(mut self, leaves: usize) -> Vec<Branch> {
        self.place_operands();
        if let [root, rest @ ..] = &mut self.list[..] {
            (root.from, root.to) = (0, leaves as u32);
            if self.has_empty {
                place_empty(rest);
            }
        }
        self.list
    }

    /// Moves each left operand to just after the branch that it was split from, and what lay between
    /// one place on. Going backwards, that moves every branch at most once.
    fn place_operands(&mut self) {
        // The operands that were lifted out, each with the index that it is to follow.
        let mut lifted: Vec<(usize, Branch)> = Vec::new();
        while let Some(last) = self.operands.pop() {
            let mut at = last as usize;
            lifted.push((at - self.list[at].size as usize, self.list[at]));
            while !lifted.is_empty() {
                at -= 1;
                while let Some((_, operand)) = lifted.pop_if(|operand| operand.0 == at) {
                    self.list[at + lifted.len() + 1] = operand;
                }
                let branch = self.list[at];
                if self.operands.pop_if(|operand| *operand as usize == at).is_some() {
                    lifted.push((at - branch.size as usize, branch));
                } else {
                    self.list[at + lifted.len()] = branch;
                }
            }
        }
    }
}

/// Puts each empty branch after the token before it, unless an ancestor begins later. That can only be
/// the last branch before it that is not empty.
fn place_empty(branches: &mut [Branch]) {
    let mut least = 0;
    for branch in branches {
        if branch.from < branch.to {
            least = branch.from;
        } else {
            branch.to = branch.to.max(least);
            branch.from = branch.to;
        }
    }
}
