//! Linearisation: numbers `f` and `g` that compare as the relations say.
//!
//! The block matrix `B = [0, GE; LEᵀ, 0]` is a graph with a node for each `f(X)` and each `g(X)`, and
//! an edge wherever one must be at least the other. After Bell, each gets the number of nodes that
//! it reaches, its row sum in `B*`. Along an edge that number cannot rise, and it stays the same only
//! on a cycle. So the sums fit unless a `<` or a `>` lies on a cycle, and then no numbers can.
//!
//! `B*` is dense, where Warshall's algorithm is cubic, so it is closed by Purdom's: one row for each
//! strongly connected component, in the order in which Tarjan's search finishes them.

use std::collections::VecDeque;

use super::relations::Numbering;
use super::{Matrix, Relations, Signs};
use crate::bit_matrix::{BitMatrix, ones};
use crate::bnf::Symbol;
use crate::components::tarjan;
use crate::sort::Sort;

/// The precedence functions of a grammar. Every value is at least 1, so the end marker can have 0.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Functions {
    numbering: Numbering,
    values: Vec<(u32, u32)>,
}

impl Functions {
    /// The value of a symbol on the left of a relation.
    pub fn f(&self, symbol: Symbol) -> u32 {
        self.values[self.numbering.index(symbol)].0
    }

    /// The value of a symbol on the right of a relation.
    pub fn g(&self, symbol: Symbol) -> u32 {
        self.values[self.numbering.index(symbol)].1
    }
}

/// One relation of a [`Cycle`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Link<S = Symbol> {
    /// The argument of `f`.
    pub left: S,
    /// How `f(left)` must compare with `g(right)`.
    pub sign: Signs,
    /// The argument of `g`.
    pub right: S,
}

/// Relations that would make a number greater than itself.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cycle<S = Symbol> {
    /// They lead in turn from `f(left)` down to `g(right)`, by `>` or `=`, and from `g(right)` down to
    /// `f(left)`, by `<` or `=`. The last ends where the first began, and not all are `=`.
    pub links: Vec<Link<S>>,
}

impl Relations {
    /// The row sums of the closed block matrix, or the cycle that forbids any functions.
    pub fn functions(&self) -> Result<Functions, Cycle> {
        let numbering = self.numbering;
        self.matrix.functions().map(|values| Functions { numbering, values }).map_err(|cycle| {
            let links = cycle.links.into_iter().map(|Link { left, sign, right }| Link {
                left: numbering.symbol(left),
                sign,
                right: numbering.symbol(right),
            });
            Cycle { links: links.collect() }
        })
    }
}

impl Matrix {
    /// `(f, g)` for each symbol, or the cycle that forbids any functions.
    pub fn functions(&self) -> Result<Vec<(u32, u32)>, Cycle<usize>> {
        let (size, block) = (self.size(), self.block());
        let closed = purdom(&block);
        let values: Vec<_> = (0..size).map(|at| (closed.row_sum(at), closed.row_sum(size + at))).collect();
        for left in 0..size {
            let tied = |&right: &usize| values[left].0 == values[right].1;
            if let Some(right) = ones(self.greater.row(left)).find(tied) {
                let mut nodes = path(&block, size + right, left);
                nodes.rotate_right(1);
                return Err(self.cycle(&nodes));
            }
            if let Some(right) = ones(self.less.row(left)).find(tied) {
                return Err(self.cycle(&path(&block, left, size + right)));
            }
        }
        Ok(values)
    }

    /// `B`: the nodes of `f`, then those of `g`.
    pub(super) fn block(&self) -> BitMatrix {
        let size = self.size();
        let mut block = BitMatrix::new(2 * size, 2 * size);
        block.add_block(0, size, &self.greater.union(&self.equal));
        block.add_block(size, 0, &self.less.union(&self.equal).transpose());
        block
    }

    /// The relations along a cycle of `B` that begins at a node of `f`.
    fn cycle(&self, nodes: &[usize]) -> Cycle<usize> {
        let links = nodes.iter().zip(nodes.iter().cycle().skip(1)).map(|(&from, &to)| {
            let (left, right) = (from.min(to), from.max(to) - self.size());
            let strict = if from < to { Signs::GREATER } else { Signs::LESS };
            let sign = if self.get(left, right).contains(strict) { strict } else { Signs::EQUAL };
            Link { left, sign, right }
        });
        Cycle { links: links.collect() }
    }
}

/// The nodes of a shortest path, both ends included. There must be one.
fn path(graph: &BitMatrix, from: usize, to: usize) -> Vec<usize> {
    let mut parents = vec![None; graph.rows()];
    let mut queue = VecDeque::from([from]);
    while let Some(node) = queue.pop_front().filter(|&node| node != to) {
        for next in ones(graph.row(node)) {
            if next != from && parents[next].is_none() {
                parents[next] = Some(node);
                queue.push_back(next);
            }
        }
    }
    let mut nodes: Vec<usize> = std::iter::successors(Some(to), |&node| parents[node]).collect();
    nodes.reverse();
    nodes
}

/// The reflexive and transitive closure.
pub(super) fn purdom(graph: &BitMatrix) -> BitMatrix {
    let mut closed = BitMatrix::new(graph.rows(), graph.rows());
    let mut finished = vec![0; graph.rows()];
    let mut successors = Vec::new();
    for (number, members) in tarjan(graph.rows(), |node| ones(graph.row(node))).iter().enumerate() {
        let root = members[0];
        for &member in members {
            finished[member] = number;
            closed.set(root, member);
            successors.extend(ones(graph.row(member)));
        }
        // A successor that finished late may cover those that finished before it, never the reverse.
        successors.arrange_by_key(|&next| finished[next]);
        while let Some(next) = successors.pop() {
            if !closed.get(root, next) {
                closed.add_row(root, next);
            }
        }
        for &member in &members[1..] {
            closed.add_row(member, root);
        }
    }
    closed
}
