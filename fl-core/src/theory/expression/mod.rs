//! Regular expressions as a textbook has them: union, concatenation and star over letters that are strings.
//!
//! The nodes lie in one vector, each after its children, so nothing recurses at any depth. A node may be
//! the child of several others; it then stands for a copy in each place.

mod book;
mod places;
mod print;
mod regex;
mod thompson;

id! {
    /// A node of an [`Expression`].
    pub NodeId
}

/// An operator and its operands.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Node {
    /// `∅`: no word.
    Empty,
    /// `ε`: the empty word.
    Epsilon,
    /// The word of one letter.
    Letter(String),
    /// The words of any child.
    Union(Vec<NodeId>),
    /// A word of each child in turn.
    Concat(Vec<NodeId>),
    /// Any number of words of the child.
    Star(NodeId),
}

impl Node {
    /// Its operands.
    pub(crate) fn children(&self) -> &[NodeId] {
        match self {
            Node::Empty | Node::Epsilon | Node::Letter(_) => &[],
            Node::Union(children) | Node::Concat(children) => children,
            Node::Star(child) => std::slice::from_ref(child),
        }
    }
}

/// A regular expression. It is displayed in textbook syntax, which reads back.
#[derive(Debug, Clone)]
pub struct Expression {
    nodes: Vec<Node>,
    root: NodeId,
}

impl Default for Expression {
    fn default() -> Self {
        Self { nodes: vec![Node::Empty], root: NodeId::new(0) }
    }
}

impl Expression {
    /// The expression `∅`.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a node and makes it the root.
    ///
    /// # Panics
    /// If a child is not a node of this expression.
    pub fn add(&mut self, node: Node) -> NodeId {
        assert!(node.children().iter().all(|child| child.index() < self.nodes.len()), "a child is unknown");
        self.root = NodeId::new(self.nodes.len());
        self.nodes.push(node);
        self.root
    }

    /// The node that stands for the whole.
    pub fn root(&self) -> NodeId {
        self.root
    }

    /// Makes a node stand for the whole.
    pub(crate) fn set_root(&mut self, root: NodeId) {
        self.root = root;
    }

    /// A node.
    pub fn node(&self, node: NodeId) -> &Node {
        &self.nodes[node.index()]
    }

    /// The letters under the root, sorted.
    pub(crate) fn letters(&self) -> Vec<&str> {
        let (mut is_used, mut letters) = (vec![false; self.nodes.len()], std::collections::BTreeSet::new());
        is_used[self.root.index()] = true;
        for (index, node) in self.nodes.iter().enumerate().rev() {
            match node {
                _ if !is_used[index] => {}
                Node::Letter(letter) => drop(letters.insert(letter.as_str())),
                _ => node.children().iter().for_each(|child| is_used[child.index()] = true),
            }
        }
        letters.into_iter().collect()
    }

    /// The number of nodes under the root when shared ones are written out, at most `usize::MAX`.
    pub fn size(&self) -> usize {
        let mut sizes: Vec<usize> = Vec::with_capacity(self.nodes.len());
        for node in &self.nodes {
            sizes.push(node.children().iter().fold(1, |sum, child| sum.saturating_add(sizes[child.index()])));
        }
        sizes[self.root.index()]
    }
}
