//! The parse tree that the interpreter gives. It is flat, so any depth is safe to walk and drop.

use std::ops::Range;

use fl_runtime::lossless;

use crate::grammar::{RuleId, TokenId};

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
    span: Range<usize>,
    /// The number of nodes in the subtree, this one included.
    size: usize,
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
        let (mut next, mut open) = (0, Vec::<(Node<'_>, usize)>::new());
        std::iter::from_fn(move || {
            if let Some((node, _)) = open.pop_if(|(_, end)| *end == next) {
                return Some(Visit::Leave(node));
            }
            let end = next + self.entries.get(next)?.size;
            let node = Node { subtree: &self.entries[next..end] };
            open.push((node, end));
            next += 1;
            Some(Visit::Enter(node))
        })
    }
}

/// Leaves out the trivia.
impl From<&lossless::Tree<'_, NodeKind, [u8]>> for Tree {
    fn from(tree: &lossless::Tree<'_, NodeKind, [u8]>) -> Self {
        let (mut builder, mut marks) = (TreeBuilder::default(), Vec::new());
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
        self.subtree[0].span.clone()
    }

    /// Its children, from left to right.
    pub fn children(self) -> impl Iterator<Item = Node<'tree>> {
        let mut rest = &self.subtree[1..];
        std::iter::from_fn(move || {
            let subtree;
            (subtree, rest) = rest.split_at(rest.first()?.size);
            Some(Node { subtree })
        })
    }
}

/// Builds a [`Tree`] from the bottom up, which suits every parsing method.
#[derive(Debug, Default)]
pub(crate) struct TreeBuilder {
    /// In postorder.
    entries: Vec<Entry>,
    end: usize,
}

impl TreeBuilder {
    /// A place from which a later [`close`](Self::close) can gather children, more than once.
    pub(crate) fn mark(&self) -> usize {
        self.entries.len()
    }

    pub(crate) fn token(&mut self, token: TokenId, span: Range<usize>) {
        self.leaf(NodeKind::Token(token), span);
    }

    fn leaf(&mut self, kind: NodeKind, span: Range<usize>) {
        self.end = span.end;
        self.entries.push(Entry { kind, span, size: 1 });
    }

    /// Makes everything since `mark` the children of a new node.
    pub(crate) fn close(&mut self, rule: RuleId, mark: usize) {
        self.branch(NodeKind::Rule(rule), mark);
    }

    fn branch(&mut self, kind: NodeKind, mark: usize) {
        let (mut start, mut child_end) = (self.end, self.entries.len());
        while child_end > mark {
            let child = &self.entries[child_end - 1];
            if !child.span.is_empty() {
                start = child.span.start;
            }
            child_end -= child.size;
        }
        let size = self.entries.len() - mark + 1;
        self.entries.push(Entry { kind, span: start..self.end, size });
    }

    /// The tree whose root was closed last.
    pub(crate) fn finish(self) -> Tree {
        // A node's preorder position is its subtree's first postorder position plus its depth.
        let mut entries = self.entries.clone();
        let mut ancestors: Vec<usize> = Vec::new();
        for (position, entry) in self.entries.into_iter().enumerate().rev() {
            while ancestors.pop_if(|first| *first > position).is_some() {}
            let first = position + 1 - entry.size;
            entries[first + ancestors.len()] = entry;
            ancestors.push(first);
        }
        Tree { entries }
    }
}
