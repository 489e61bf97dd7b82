//! Breadth-first search of a graph that is built as it is walked. Each edge reads one letter, so the
//! first goal that is met is met by a shortest word.

use std::hash::Hash;

use rustc_hash::FxHashSet;

use crate::{Limit, LimitExceeded, Limits};

/// A start, and then each edge with the node that it leads to.
pub(super) struct Path<N, E> {
    pub(super) start: N,
    pub(super) edges: Vec<(E, N)>,
}

impl<N: Copy> Path<N, usize> {
    pub(super) fn word(&self) -> Vec<usize> {
        self.edges.iter().map(|edge| edge.0).collect()
    }

    /// How many of the nodes, with the start, pass a test.
    pub(super) fn count(&self, test: impl Fn(N) -> bool) -> usize {
        usize::from(test(self.start)) + self.edges.iter().filter(|edge| test(edge.1)).count()
    }
}

/// A shortest path from one of `starts` to a goal. `edges` adds those that leave a node to a list.
pub(super) fn shortest_path<N: Copy + Eq + Hash, E: Copy>(
    starts: &[N],
    edges: impl Fn(N, &mut Vec<(E, N)>),
    is_goal: impl Fn(N) -> bool,
    limits: &Limits,
) -> Result<Option<Path<N, E>>, LimitExceeded> {
    let mut seen: FxHashSet<N> = starts.iter().copied().collect();
    let mut nodes: Vec<(N, Option<(usize, E)>)> = starts.iter().map(|&node| (node, None)).collect();
    let (mut at, mut leaving) = (0, Vec::new());
    while let Some(&(node, _)) = nodes.get(at) {
        if is_goal(node) {
            let mut edges = Vec::new();
            while let (node, Some((before, edge))) = nodes[at] {
                edges.push((edge, node));
                at = before;
            }
            edges.reverse();
            return Ok(Some(Path { start: nodes[at].0, edges }));
        }
        edges(node, &mut leaving);
        nodes.extend(leaving.drain(..).filter(|it| seen.insert(it.1)).map(|it| (it.1, Some((at, it.0)))));
        limits.check(Limit::WitnessWork, nodes.len())?;
        at += 1;
    }
    Ok(None)
}
