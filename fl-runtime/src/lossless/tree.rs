//! The tree: an array of leaves, and an array of branches in preorder that each cover a run of them.
//!
//! A leaf is the child of the innermost branch that covers it. Nothing points to anything, so a tree
//! of any depth is walked, printed and dropped in a loop.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::hash::{Hash, Hasher};
use core::iter::FusedIterator;
use core::ops::Range;

use super::branches::{Branch, ERROR};
use super::leaves::{COMMENT, Leaves, WHITESPACE};
use crate::Source;

/// From this depth on, the lines of an outline are indented no further.
const DEEPEST_INDENT: usize = 40;

/// What a node is, before the grammar's enum names it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum RawKind {
    /// The rule with this number.
    Rule(usize),
    /// The token with this number.
    Token(usize),
    /// Skipped white space.
    Whitespace,
    /// Any other skipped text.
    Comment,
    /// Text that is no token.
    Invalid,
    /// Tokens that were left out, or the place of a missing one.
    Error,
}

/// A tree that holds all of its input. It takes 6 bytes a leaf and 16 for any other node.
///
/// `{:?}` prints it as an outline.
pub struct Tree<'input, K, I: Source + ?Sized = str> {
    pub(super) input: &'input I,
    pub(super) leaves: Leaves,
    /// The root is first.
    pub(super) branches: Vec<Branch>,
    pub(super) kind: fn(RawKind) -> K,
}

/// A rule, an error node or a leaf of a [`Tree`].
pub struct Node<'tree, K, I: Source + ?Sized = str> {
    tree: &'tree Tree<'tree, K, I>,
    index: u32,
    is_leaf: bool,
}

/// A step of [`Node::walk`].
#[derive(Debug)]
pub enum Visit<'tree, K, I: Source + ?Sized = str> {
    /// Before the node's children.
    Enter(Node<'tree, K, I>),
    /// After the node's children.
    Leave(Node<'tree, K, I>),
}

/// The children of a [`Node`], from left to right.
#[derive(Debug)]
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct Children<'tree, K, I: Source + ?Sized = str> {
    parent: Node<'tree, K, I>,
    leaves: Range<u32>,
    branches: Range<u32>,
}

impl<K, I: Source + ?Sized> Tree<'_, K, I> {
    /// The node of the entry rule. It covers the whole input.
    pub fn root(&self) -> Node<'_, K, I> {
        Node { tree: self, index: 0, is_leaf: false }
    }

    /// The nodes that cover the byte at `offset`, from the root down to a leaf.
    pub fn path_to(&self, offset: usize) -> impl Iterator<Item = Node<'_, K, I>> {
        let covers = move |node: &Node<'_, K, I>| node.span().contains(&offset);
        core::iter::successors(Some(self.root()).filter(covers), move |node| node.children().find(covers))
    }
}

impl<'tree, K, I: Source + ?Sized> Node<'tree, K, I> {
    /// What it is.
    pub fn kind(self) -> K {
        (self.tree.kind)(self.raw_kind())
    }

    fn raw_kind(self) -> RawKind {
        match self.branch() {
            Some(Branch { rule: ERROR, .. }) => RawKind::Error,
            Some(branch) => RawKind::Rule(branch.rule as usize),
            None => match self.tree.leaves.list[self.index as usize].kind {
                WHITESPACE => RawKind::Whitespace,
                COMMENT => RawKind::Comment,
                kind if kind > self.tree.leaves.end => RawKind::Invalid,
                token => RawKind::Token(token.into()),
            },
        }
    }

    fn branch(self) -> Option<Branch> {
        (!self.is_leaf).then(|| self.tree.branches[self.index as usize])
    }

    fn leaf_range(self) -> Range<u32> {
        self.branch().map_or(self.index..self.index + 1, |branch| branch.from..branch.to)
    }

    /// Whether it is a token, trivia or invalid text.
    pub fn is_leaf(self) -> bool {
        self.is_leaf
    }

    /// Whether it is white space or a comment.
    pub fn is_trivia(self) -> bool {
        matches!(self.raw_kind(), RawKind::Whitespace | RawKind::Comment)
    }

    /// Whether it is an error node. That holds tokens that were left out, or is empty for a missing one.
    pub fn is_error(self) -> bool {
        self.raw_kind() == RawKind::Error
    }

    /// Its bytes in the input. Only the root has trivia before its first token or after its last.
    pub fn span(self) -> Range<usize> {
        self.tree.leaves.span(self.leaf_range())
    }

    /// Its part of the input.
    pub fn text(self) -> &'tree I {
        self.tree.input.part(self.span())
    }

    /// Its children, trivia too, from left to right.
    pub fn children(self) -> Children<'tree, K, I> {
        let (leaves, branches) = match self.branch() {
            Some(branch) => (branch.from..branch.to, self.index + 1..self.index + branch.size),
            None => (0..0, 0..0),
        };
        Children { parent: self, leaves, branches }
    }

    /// Its first child of this kind.
    pub fn child(self, kind: K) -> Option<Self>
    where
        K: PartialEq,
    {
        self.children().find(|child| child.kind() == kind)
    }

    /// The leaves that it covers. Their texts make up its own.
    pub fn leaves(self) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator {
        self.leaf_range().map(move |index| Node { index, is_leaf: true, ..self })
    }

    /// Itself and all that is below it, each node before its children.
    pub fn descendants(self) -> impl Iterator<Item = Self> {
        self.walk().filter_map(|visit| match visit {
            Visit::Enter(node) => Some(node),
            Visit::Leave(_) => None,
        })
    }

    /// Enters and leaves itself and all that is below it, depth first and from left to right.
    pub fn walk(self) -> impl Iterator<Item = Visit<'tree, K, I>> {
        let (mut first, mut open) = (Some(self), Vec::<Children<'tree, K, I>>::new());
        core::iter::from_fn(move || match first.take().or_else(|| open.last_mut()?.next()) {
            Some(node) => {
                open.push(node.children());
                Some(Visit::Enter(node))
            }
            None => open.pop().map(|children| Visit::Leave(children.parent)),
        })
    }
}

impl<'tree, K, I: Source + ?Sized> Iterator for Children<'tree, K, I> {
    type Item = Node<'tree, K, I>;

    fn next(&mut self) -> Option<Self::Item> {
        let (tree, index) = (self.parent.tree, self.branches.start);
        match tree.branches[index as usize..self.branches.end as usize].first() {
            Some(branch) if branch.from == self.leaves.start => {
                (self.leaves.start, self.branches.start) = (branch.to, index + branch.size);
                Some(Node { tree, index, is_leaf: false })
            }
            _ => self.leaves.next().map(|index| Node { tree, index, is_leaf: true }),
        }
    }
}

impl<K, I: Source + ?Sized> FusedIterator for Children<'_, K, I> {}

impl<K, I: Source + ?Sized> Clone for Tree<'_, K, I> {
    fn clone(&self) -> Self {
        Self { leaves: self.leaves.clone(), branches: self.branches.clone(), ..*self }
    }
}

impl<K, I: Source + ?Sized> Clone for Node<'_, K, I> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K, I: Source + ?Sized> Copy for Node<'_, K, I> {}

/// Nodes are equal if they are the same node of the same tree.
impl<K, I: Source + ?Sized> PartialEq for Node<'_, K, I> {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.tree, other.tree) && (self.index, self.is_leaf) == (other.index, other.is_leaf)
    }
}

impl<K, I: Source + ?Sized> Eq for Node<'_, K, I> {}

impl<K, I: Source + ?Sized> Hash for Node<'_, K, I> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.index, self.is_leaf).hash(state);
    }
}

impl<K, I: Source + ?Sized> Clone for Visit<'_, K, I> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K, I: Source + ?Sized> Copy for Visit<'_, K, I> {}

impl<K, I: Source + ?Sized> Clone for Children<'_, K, I> {
    fn clone(&self) -> Self {
        Self { parent: self.parent, leaves: self.leaves.clone(), branches: self.branches.clone() }
    }
}

impl<K: fmt::Debug, I: Source + ?Sized> fmt::Debug for Node<'_, K, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} {:?}", self.kind(), self.span())?;
        if self.is_leaf {
            write!(f, " {:?}", String::from_utf8_lossy(self.text().as_ref()))?;
        }
        Ok(())
    }
}

impl<K: fmt::Debug, I: Source + ?Sized> fmt::Debug for Tree<'_, K, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut depth = 0;
        for visit in self.root().walk() {
            match visit {
                Visit::Enter(node) => {
                    writeln!(f, "{:indent$}{node:?}", "", indent = 2 * depth.min(DEEPEST_INDENT))?;
                    depth += 1;
                }
                Visit::Leave(_) => depth -= 1,
            }
        }
        Ok(())
    }
}
