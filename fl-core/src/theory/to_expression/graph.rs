//! A graph whose edges are labelled with expressions, with at most one edge between two states.

use std::collections::{BTreeMap, BTreeSet};

use super::terms::Terms;
use crate::theory::{Fa, NodeId};
use crate::{LimitExceeded, Limits};

/// The states of an automaton by their numbers, then a new start state and a new accepting one.
#[derive(Debug)]
pub(super) struct Graph<'a> {
    pub(super) terms: Terms<'a>,
    /// For each state, its successors and the labels on the way to them.
    pub(super) out: Vec<BTreeMap<usize, NodeId>>,
    /// For each state, its predecessors.
    pub(super) into: Vec<BTreeSet<usize>>,
    pub(super) start: usize,
    pub(super) end: usize,
}

impl<'a> Graph<'a> {
    /// The states, with no edges.
    pub(super) fn without_edges(fa: &Fa, limits: &'a Limits) -> Self {
        let (mut terms, start) = (Terms::new(limits), fa.state_count());
        // Made first and in order, the letters are in that order in every union.
        for letter in fa.alphabet() {
            terms.letter(letter);
        }
        let (out, into) = (vec![BTreeMap::new(); start + 2], vec![BTreeSet::new(); start + 2]);
        Self { terms, out, into, start, end: start + 1 }
    }

    /// The automaton, with ε-moves from the new start state and to the new accepting one.
    pub(super) fn new(fa: &Fa, limits: &'a Limits) -> Result<Self, LimitExceeded> {
        let mut graph = Self::without_edges(fa, limits);
        let (start, end, epsilon) = (graph.start, graph.end, graph.terms.epsilon);
        for ((from, to), label) in graph.moves(fa) {
            graph.add(from, label, to)?;
        }
        for state in fa.starts() {
            graph.add(start, epsilon, state.index())?;
        }
        for state in fa.states().filter(|&state| fa.is_accepting(state)) {
            graph.add(state.index(), epsilon, end)?;
        }
        Ok(graph)
    }

    /// The union of the automaton's moves between each two states.
    pub(super) fn moves(&mut self, fa: &Fa) -> BTreeMap<(usize, usize), NodeId> {
        let mut moves: BTreeMap<_, Vec<NodeId>> = BTreeMap::new();
        for edge in fa.edges() {
            let label = edge.letter.map_or(self.terms.epsilon, |id| self.terms.letter(fa.letter_name(id)));
            moves.entry((edge.from.index(), edge.to.index())).or_default().push(label);
        }
        moves.into_iter().map(|(ends, labels)| (ends, self.terms.union(&labels))).collect()
    }

    /// The label of an edge, which is ∅ if there is none.
    pub(super) fn label(&self, from: usize, to: usize) -> NodeId {
        self.out[from].get(&to).copied().unwrap_or(self.terms.empty)
    }

    /// Adds an alternative to a label.
    pub(super) fn add(&mut self, from: usize, label: NodeId, to: usize) -> Result<(), LimitExceeded> {
        let label = self.terms.union(&[self.label(from, to), label]);
        self.out[from].insert(to, self.terms.checked(label)?);
        self.into[to].insert(from);
        Ok(())
    }

    /// Removes the edges that leave a state, and gives their ends and labels.
    pub(super) fn take_out(&mut self, from: usize) -> BTreeMap<usize, NodeId> {
        let out = std::mem::take(&mut self.out[from]);
        for &to in out.keys() {
            self.into[to].remove(&from);
        }
        out
    }

    /// Removes the edges that enter a state, and gives their beginnings and labels.
    pub(super) fn take_into(&mut self, to: usize) -> BTreeMap<usize, NodeId> {
        let into = std::mem::take(&mut self.into[to]);
        into.into_iter().filter_map(|from| Some((from, self.out[from].remove(&to)?))).collect()
    }

    /// Adds an edge for each way from one of `before` through `middle` to one of `after`.
    pub(super) fn join(
        &mut self,
        before: &BTreeMap<usize, NodeId>,
        middle: NodeId,
        after: &BTreeMap<usize, NodeId>,
    ) -> Result<(), LimitExceeded> {
        for (&from, &first) in before {
            for (&to, &last) in after {
                let label = self.terms.concat(&[first, middle, last]);
                self.add(from, label, to)?;
            }
        }
        Ok(())
    }
}
