//! The parse tree that the interpreter gives. It is flat, so any depth is safe to walk and drop.

use std::ops::Range;

use fl_runtime::lossless;

use crate::grammar::{RuleId, TokenId};
use crate::{Limit, LimitExceeded, Limits};

/// What a [`Node`] stands for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NodeKind {
    /// A match of a rule.
    Rule(RuleId),
    /// A token.
    Token(TokenId),
    /// After recovery: tokens that were left out, or the place of a missing one.
    Error,
    /// After recovery: text that is no token.
    Invalid,
    /// In a lossless tree: skipped white space.
    Whitespace,
    /// In a lossless tree: any other skipped text.
    Comment,
}

/// A parse tree. Groups and lists make no nodes of their own.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Tree {
    /// In preorder.
    entries: Vec<Entry>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
struct Entry {
    kind: NodeKind,
    span: Range<u32>,
    /// The number of nodes in the subtree, this one included.
    size: u32,
}

/// A node of a [`Tree`].
#[derive(Debug, Clone, Copy)]
pub struct Node<'tree> {
    subtree: &'tree [Entry],
}

/// A step of [`Tree::walk`].
#[derive(Debug, Clone, Copy)]
pub enum Visit<'tree> {
    /// Before the node's children.
    Enter(Node<'tree>),
    /// After the node's children.
    Leave(Node<'tree>),
}

impl Tree {
    /// The node of the entry rule.
    pub fn root(&self) -> Node<'_> {
        Node { subtree: &self.entries }
    }

    /// Enters and leaves every node, tokens too, depth first and from left to right.
    pub fn walk(&self) -> impl Iterator<Item = Visit<'_>> {
        let (mut next, mut open) = (0, Vec::<u32>::new());
        let end = |at: u32| at + self.entries[at as usize].size;
        let node = move |at: u32| Node { subtree: &self.entries[at as usize..end(at) as usize] };
        std::iter::from_fn(move || {
            if let Some(at) = open.pop_if(|at| end(*at) == next) {
                return Some(Visit::Leave(node(at)));
            }
            self.entries.get(next as usize)?;
            open.push(next);
            next += 1;
            Some(Visit::Enter(node(next - 1)))
        })
    }

    /// A lossless tree without its trivia, within [`Limit::TreeSize`].
    pub fn without_trivia(
        tree: &lossless::Tree<'_, NodeKind, [u8]>,
        limits: &Limits,
    ) -> Result<Self, LimitExceeded> {
        let (mut builder, mut marks) = (TreeBuilder::new(limits), Vec::new());
        for visit in tree.root().walk() {
            match visit {
                lossless::Visit::Enter(node) if !node.is_leaf() => marks.push(builder.mark()),
                lossless::Visit::Enter(node) if !node.is_trivia() => builder.leaf(node.kind(), node.span()),
                lossless::Visit::Leave(node) if !node.is_leaf() => {
                    builder.branch(node.kind(), marks.pop().unwrap_or_default());
                }
                _ => {}
            }
        }
        builder.finish()
    }
}

impl<'tree> Node<'tree> {
    /// The rule or token.
    pub fn kind(self) -> NodeKind {
        self.subtree[0].kind
    }

    /// The bytes from its first token to its last. With no tokens, the empty range after the token before.
    pub fn span(self) -> Range<usize> {
        self.subtree[0].span.start as usize..self.subtree[0].span.end as usize
    }

    /// Its children, from left to right.
    pub fn children(self) -> impl Iterator<Item = Node<'tree>> {
        let mut rest = &self.subtree[1..];
        std::iter::from_fn(move || {
            let subtree;
            (subtree, rest) = rest.split_at(rest.first()?.size as usize);
            Some(Node { subtree })
        })
    }
}

/// Builds a [`Tree`] from the bottom up, which suits every parsing method.
///
/// It takes no more nodes than [`Limit::TreeSize`]. Offsets must be within [`Limit::InputSize`]'s ceiling.
#[derive(Debug)]
pub(crate) struct TreeBuilder {
    /// In postorder.
    entries: Vec<Entry>,
    end: u32,
    keeps_nodes: bool,
    /// The nodes so far, or if none are kept those since the last token.
    count: usize,
    most: usize,
}

impl TreeBuilder {
    pub(crate) fn new(limits: &Limits) -> Self {
        Self { entries: Vec::new(), end: 0, keeps_nodes: true, count: 0, most: limits.get(Limit::TreeSize) }
    }

    /// A builder that keeps nothing, and so cannot be finished. The limit is then on the nodes between
    /// two tokens, of which empty rules can make exponentially many.
    pub(crate) fn discarding(limits: &Limits) -> Self {
        Self { keeps_nodes: false, ..Self::new(limits) }
    }

    /// Fails once there are too many nodes.
    pub(crate) fn check(&self) -> Result<(), LimitExceeded> {
        if self.count > self.most {
            Err(LimitExceeded { limit: Limit::TreeSize, value: self.most })
        } else {
            Ok(())
        }
    }

    /// A place from which a later [`close`](Self::close) can gather children, more than once.
    pub(crate) fn mark(&self) -> u32 {
        self.entries.len() as u32
    }

    pub(crate) fn token(&mut self, token: TokenId, span: Range<usize>) {
        self.leaf(NodeKind::Token(token), span);
    }

    fn leaf(&mut self, kind: NodeKind, span: Range<usize>) {
        if !self.keeps_nodes && self.count <= self.most {
            self.count = 0;
        } else if self.admit() {
            self.end = span.end as u32;
            self.entries.push(Entry { kind, span: span.start as u32..self.end, size: 1 });
        }
    }

    /// Makes everything since `mark` the children of a new node.
    pub(crate) fn close(&mut self, rule: RuleId, mark: u32) {
        self.branch(NodeKind::Rule(rule), mark);
    }

    fn branch(&mut self, kind: NodeKind, mark: u32) {
        if !self.admit() {
            return;
        }
        let (mut start, mut child_end) = (self.end, self.mark());
        while child_end > mark {
            let child = &self.entries[child_end as usize - 1];
            if !child.span.is_empty() {
                start = child.span.start;
            }
            child_end -= child.size;
        }
        let size = self.mark() - mark + 1;
        self.entries.push(Entry { kind, span: start..self.end, size });
    }

    /// Counts a node, and says whether it is kept. Room is never reserved beyond the limit.
    fn admit(&mut self) -> bool {
        self.count += 1;
        let (is_kept, length) = (self.keeps_nodes && self.count <= self.most, self.entries.len());
        if is_kept && length == self.entries.capacity() {
            self.entries.reserve_exact(length.max(16).min(self.most - length));
        }
        is_kept
    }

    /// The tree whose root was closed last.
    pub(crate) fn finish(self) -> Result<Tree, LimitExceeded> {
        self.check()?;
        let mut entries = self.entries;
        // A node's preorder position is its subtree's first postorder position plus its depth.
        let (mut targets, mut ancestors) = (vec![0; entries.len()], Vec::<u32>::new());
        for (position, entry) in entries.iter().enumerate().rev() {
            while ancestors.pop_if(|first| *first as usize > position).is_some() {}
            let first = position as u32 + 1 - entry.size;
            targets[position] = first + ancestors.len() as u32;
            ancestors.push(first);
        }
        // Each swap puts one node in its place.
        for position in 0..entries.len() {
            while targets[position] as usize != position {
                let target = targets[position] as usize;
                entries.swap(position, target);
                targets.swap(position, target);
            }
        }
        Ok(Tree { entries })
    }
}
