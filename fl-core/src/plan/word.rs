//! The full LL(k) test of one decision on one string of lookahead.
//!
//! For a fixed word, all that matters of a calling context is which suffixes of the word it can begin
//! with: a set of at most k + 1 positions. There are few such sets, so a search over pairs of a
//! procedure and a set decides exactly whether two arms accept the word in one context. If none does,
//! the same sets say how to split the rules so that the strong test sees it too.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::first::First;
use super::network::{Network, Node, NodeId, add_lengths};
use super::shape::{DecisionId, SiteId};
use crate::bit_matrix::bits;
use crate::grammar::TokenId;

/// Positions in a word, one bit each. The position after its last token means that all was read.
pub(super) type Positions = u64;

/// A context in which two arms accept the word.
#[derive(Debug, Clone)]
pub(super) struct Clash {
    /// The calls from a root to the decision's rule.
    pub(super) calls: Vec<SiteId>,
    /// The arms.
    pub(super) arms: Vec<(usize, NodeId)>,
}

pub(super) struct WordTest<'a> {
    network: &'a Network,
    decision: DecisionId,
    procedure: usize,
    length: usize,
    /// For each position and node, where the word can stand when the procedure ends.
    reach: Vec<Positions>,
    /// For each procedure, the positions at which its context can matter to the decision.
    relevant: Vec<Positions>,
}

impl<'a> WordTest<'a> {
    pub(super) fn new(
        network: &'a Network,
        first: &First,
        (procedure, decision): (usize, DecisionId),
        word: &[TokenId],
    ) -> Self {
        let (size, length) = (network.nodes.len(), word.len());
        let (reach, relevant) = (vec![1 << length; size * (length + 1)], Vec::new());
        let mut test = Self { network, decision, procedure, length, reach, relevant };
        for (at, &token) in word.iter().enumerate().rev() {
            for &node in &first.order {
                test.reach[at * size + node.index()] = match *network.node(node) {
                    _ if !first.sets.get(node.index(), token.index()) => {
                        u64::from(network.nullable(node)) << at
                    }
                    Node::Token(_, next) => test.reach(next, at + 1),
                    Node::Call(site) => {
                        test.onward(network.site(site).next, test.reach(network.target(site), at))
                    }
                    Node::Split(_, ref arms) => {
                        arms.iter().flatten().fold(0, |all, &arm| all | test.reach(arm, at))
                    }
                    Node::Return(_) => 1 << at,
                };
            }
        }
        test.relevant = test.relevant_positions();
        test
    }

    pub(super) fn reach(&self, node: NodeId, at: usize) -> Positions {
        self.reach[at * self.network.nodes.len() + node.index()]
    }

    fn onward(&self, node: NodeId, from: Positions) -> Positions {
        bits(from).fold(0, |all, at| all | self.reach(node, at))
    }

    /// What the context of a root accepts: only a word that is already read.
    pub(super) fn at_root(&self) -> Positions {
        1 << self.length
    }

    /// What the callee's context accepts at a site, given what the caller's does.
    pub(super) fn inside(&self, outer: Positions, site: SiteId) -> Positions {
        self.among((self.at_root() << 1) - 1, outer, site)
    }

    /// Like [`inside`](Self::inside), less what cannot matter to the decision.
    pub(super) fn relevant_inside(&self, outer: Positions, site: SiteId) -> Positions {
        self.among(self.relevant[self.network.site(site).callee], outer, site)
    }

    fn among(&self, candidates: Positions, outer: Positions, site: SiteId) -> Positions {
        let next = self.network.site(site).next;
        bits(candidates)
            .filter(|&at| self.reach(next, at) & outer != 0)
            .fold(self.at_root(), |all, at| all | 1 << at)
    }

    fn relevant_positions(&self) -> Vec<Positions> {
        let network = self.network;
        let mut calls = vec![Vec::new(); network.procedures.len()];
        for site in (0..network.procedures.len()).flat_map(|procedure| network.live_sites(procedure)) {
            calls[network.site(site).callee].push(network.site(site));
        }
        let mut relevant = vec![self.at_root(); network.procedures.len()];
        let ends = network.arms(self.decision).fold(0, |all, (_, node)| all | self.reach(node, 0));
        let mut pending = vec![(self.procedure, ends)];
        while let Some((procedure, positions)) = pending.pop() {
            let new = positions & !relevant[procedure];
            if new != 0 {
                relevant[procedure] |= new;
                pending
                    .extend(calls[procedure].iter().map(|site| (site.caller, self.onward(site.next, new))));
            }
        }
        relevant
    }

    /// The clash behind the fewest tokens, by Dijkstra's algorithm. `lead_in` gives the fewest tokens
    /// from the start of a node's procedure to the node.
    pub(super) fn find_clash(&self, lead_in: impl Fn(NodeId) -> u64) -> Option<Clash> {
        let network = self.network;
        let roots = network.roots.clone().map(|root| Reverse((0, (root, self.at_root()), None)));
        let mut queue: BinaryHeap<_> = roots.collect();
        let mut reached: FxHashMap<(usize, Positions), Option<(Positions, SiteId)>> = FxHashMap::default();
        while let Some(Reverse((length, mut place, via))) = queue.pop() {
            if reached.contains_key(&place) {
                continue;
            }
            reached.insert(place, via);
            let (procedure, context) = place;
            if procedure == self.procedure {
                let accepts = |&(_, node): &(usize, NodeId)| self.reach(node, 0) & context != 0;
                let arms: Vec<_> = network.arms(self.decision).filter(accepts).collect();
                if arms.len() > 1 {
                    let mut calls = Vec::new();
                    while let Some((outer, site)) = reached[&place] {
                        calls.push(site);
                        place = (network.site(site).caller, outer);
                    }
                    calls.reverse();
                    return Some(Clash { calls, arms });
                }
            }
            for site in network.live_sites(procedure) {
                let inner = (network.site(site).callee, self.relevant_inside(context, site));
                let length = add_lengths(length, lead_in(network.site(site).node));
                queue.push(Reverse((length, inner, Some((context, site)))));
            }
        }
        None
    }
}
