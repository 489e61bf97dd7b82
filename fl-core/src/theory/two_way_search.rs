//! Bidirectional breadth-first search in a graph whose nodes are strings.
//!
//! One search follows edges from the sources, the other follows them backwards from the target, a whole
//! level at a time. Until they share a node, every path is longer than their depths together, so the
//! first shared node is on a shortest path. If either runs out of nodes, there is no path. The side that
//! has cost less goes next, so a side that explodes or never ends does not starve the other.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::{Limit, LimitExceeded, Limits};

/// What keeping a node costs beside its symbols, so that the limit on work bounds memory too.
const NODE_COST: usize = 8;

/// The way in which edges are followed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Direction {
    Forward,
    Backward,
}

/// Why a search ends early.
pub(super) enum Stop {
    /// Both sides hold a node, at these indices.
    Met([usize; 2]),
    Limit(LimitExceeded),
}

/// Nodes from a source to the target, each with the label of the edge into it.
pub(super) type Path = Vec<(usize, Rc<[u32]>)>;

struct Visit {
    node: Rc<[u32]>,
    parent: Option<usize>,
    label: usize,
}

#[derive(Default)]
struct Side {
    visits: Vec<Visit>,
    indices: FxHashMap<Rc<[u32]>, usize>,
    /// The visits before this one have been expanded.
    frontier: usize,
    work: usize,
}

/// A search under way.
pub(super) struct Search<'a> {
    sides: [Side; 2],
    side: usize,
    parent: Option<usize>,
    limits: &'a Limits,
}

impl Search<'_> {
    /// Counts work against [`Limit::SearchWork`].
    pub(super) fn spend(&mut self, work: usize) -> Result<(), Stop> {
        self.sides[self.side].work += work;
        self.limits.check(Limit::SearchWork, self.sides[0].work + self.sides[1].work).map_err(Stop::Limit)
    }

    /// Reports a neighbour of the node that is being expanded.
    pub(super) fn reach(&mut self, label: usize, node: &[u32]) -> Result<(), Stop> {
        self.spend(node.len())?;
        let side = &mut self.sides[self.side];
        if side.indices.contains_key(node) {
            return Ok(());
        }
        let (index, kept) = (side.visits.len(), Rc::<[u32]>::from(node));
        side.indices.insert(kept.clone(), index);
        side.visits.push(Visit { node: kept, parent: self.parent, label });
        match self.sides[1 - self.side].indices.get(node) {
            Some(&other) => Err(Stop::Met(if self.side == 0 { [index, other] } else { [other, index] })),
            None => self.spend(NODE_COST),
        }
    }

    fn run(
        &mut self,
        sources: &[(usize, Vec<u32>)],
        target: &[u32],
        mut expand: impl FnMut(&mut Self, Direction, &[u32]) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        self.side = 1;
        self.reach(0, target)?;
        self.side = 0;
        sources.iter().try_for_each(|(label, node)| self.reach(*label, node))?;
        while self.sides.iter().all(|side| side.frontier < side.visits.len()) {
            self.side = usize::from(self.sides[1].work < self.sides[0].work);
            let direction = [Direction::Forward, Direction::Backward][self.side];
            let side = &mut self.sides[self.side];
            let level = side.frontier..side.visits.len();
            side.frontier = level.end;
            for index in level {
                self.parent = Some(index);
                let node = self.sides[self.side].visits[index].node.clone();
                expand(self, direction, &node)?;
            }
        }
        Ok(())
    }

    fn path(&self, [first, second]: [usize; 2]) -> Path {
        let [forward, backward] = self.sides.each_ref().map(|side| &side.visits);
        let back = std::iter::successors(Some(&forward[first]), |visit| Some(&forward[visit.parent?]));
        let mut path: Path = back.map(|visit| (visit.label, visit.node.clone())).collect();
        path.reverse();
        let mut visit = &backward[second];
        while let Some(parent) = visit.parent {
            path.push((visit.label, backward[parent].node.clone()));
            visit = &backward[parent];
        }
        path
    }
}

/// A shortest path from one of the labelled `sources` to `target`, or none if there is provably none.
/// `expand` calls [`Search::reach`] for each neighbour of a node.
pub(super) fn shortest_path<'a>(
    sources: &[(usize, Vec<u32>)],
    target: &[u32],
    limits: &'a Limits,
    expand: impl FnMut(&mut Search<'a>, Direction, &[u32]) -> Result<(), Stop>,
) -> Result<Option<Path>, LimitExceeded> {
    let mut search = Search { sides: Default::default(), side: 0, parent: None, limits };
    match search.run(sources, target, expand) {
        Ok(()) => Ok(None),
        Err(Stop::Met(indices)) => Ok(Some(search.path(indices))),
        Err(Stop::Limit(exceeded)) => Err(exceeded),
    }
}
