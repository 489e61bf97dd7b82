//! Which nonterminal uses which, and the strongly connected components of that, by Tarjan's algorithm.

use std::collections::VecDeque;
use std::ops::Range;

use super::{Bnf, NonterminalId, Production, ProductionId};
use crate::components::tarjan;

/// A graph with an edge from the left side of a production to some nonterminals of its right side.
pub(crate) struct Dependencies {
    edges: Vec<Vec<(ProductionId, NonterminalId)>>,
    components: Vec<usize>,
}

impl Dependencies {
    /// `positions` says which part of a right side counts.
    pub(crate) fn new(bnf: &Bnf, positions: impl Fn(&Production) -> Range<usize>) -> Self {
        let mut edges = vec![Vec::new(); bnf.nonterminals().len()];
        for (index, production) in bnf.productions().iter().enumerate() {
            let targets = production.rhs[positions(production)].iter().filter_map(|it| it.nonterminal());
            edges[production.lhs.index()].extend(targets.map(|target| (ProductionId::new(index), target)));
        }
        let mut components = vec![0; edges.len()];
        let found = tarjan(edges.len(), |node| edges[node].iter().map(|edge| edge.1.index()));
        for (number, members) in found.iter().enumerate() {
            members.iter().for_each(|&member| components[member] = number);
        }
        Self { edges, components }
    }

    /// The edges that leave a nonterminal.
    pub(crate) fn edges(&self, from: NonterminalId) -> &[(ProductionId, NonterminalId)] {
        &self.edges[from.index()]
    }

    /// The number of a nonterminal's component. No edge leads to a higher one.
    pub(crate) fn component(&self, id: NonterminalId) -> usize {
        self.components[id.index()]
    }

    /// The edges that leave a nonterminal and lie on a cycle.
    pub(crate) fn returning(
        &self,
        from: NonterminalId,
    ) -> impl Iterator<Item = (ProductionId, NonterminalId)> + '_ {
        self.edges(from).iter().copied().filter(move |edge| self.component(edge.1) == self.component(from))
    }

    /// The productions of a shortest cycle that leaves `from` by `edge`, which must be a returning one.
    pub(super) fn cycle(
        &self,
        from: NonterminalId,
        edge: (ProductionId, NonterminalId),
    ) -> Vec<ProductionId> {
        let mut reached_by = vec![None; self.edges.len()];
        let mut queue = VecDeque::from([edge.1]);
        while let Some(node) = queue.pop_front().filter(|&node| node != from) {
            for (production, next) in self.returning(node) {
                if next != edge.1 && reached_by[next.index()].is_none() {
                    reached_by[next.index()] = Some((production, node));
                    queue.push_back(next);
                }
            }
        }
        let back = std::iter::successors(reached_by[from.index()], |step| reached_by[step.1.index()]);
        let mut cycle: Vec<ProductionId> = back.map(|step| step.0).chain([edge.0]).collect();
        cycle.reverse();
        cycle
    }
}
