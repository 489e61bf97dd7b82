//! The least lookahead of each decision, for full LL(k).
//!
//! For k = 1, 2, ... the strong test runs on the decision. A conflict that it finds is either real,
//! and k must grow, or comes from mixing up callers, and then the rules are split just enough to rule
//! that one out and the test runs again. Each split removes a word for good, so this ends.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Strength;
use super::contexts::{Contexts, InstanceId};
use super::explore::{Explorer, Obstacle, Search};
use super::first::First;
use super::lookahead::{LookaheadId, Lookaheads};
use super::network::{NEVER, Network, add_lengths};
use super::shape::{DecisionId, Fork};
use super::word::WordTest;
use crate::grammar::TokenId;
use crate::{Limit, LimitExceeded, Limits};

/// A preferred arm waits for more lookahead only while the automaton has at most this many states.
const PATIENT_STATES: usize = 100;

/// How a decision is made.
#[derive(Debug, Clone, Copy)]
pub(super) struct Decided {
    pub(super) k: usize,
    pub(super) needs_context: bool,
    /// Whether an attribute settles a conflict in it.
    pub(super) settled: bool,
}

/// Why it cannot be made.
#[derive(Debug, Clone)]
pub(super) struct Undecided {
    /// The longest lookahead that two arms were found to share.
    pub(super) word: Vec<TokenId>,
    /// The limit that ended the search before the greatest k.
    pub(super) limit: Option<LimitExceeded>,
}

pub(super) struct Decider<'a> {
    network: &'a Network,
    first: &'a First,
    limits: &'a Limits,
    strength: Strength,
    pub(super) contexts: Contexts,
    pub(super) lookaheads: Lookaheads,
    /// The work left for the current decision.
    work: usize,
    /// The work done for all decisions.
    pub(super) spent: usize,
    /// [`distances_to_end`] in `contexts`, once a decision has needed them.
    distances: Option<Vec<u64>>,
}

/// An automaton for each instance of a decision's rule.
struct Solution {
    /// The contexts, if they had to be split.
    split: Option<Contexts>,
    automata: Vec<(InstanceId, LookaheadId)>,
    settled: bool,
}

impl<'a> Decider<'a> {
    pub(super) fn new(
        network: &'a Network,
        first: &'a First,
        limits: &'a Limits,
        strength: Strength,
    ) -> Self {
        let (contexts, lookaheads) = (Contexts::new(network, first), Lookaheads::default());
        Self { network, first, limits, strength, contexts, lookaheads, work: 0, spent: 0, distances: None }
    }

    /// Decides a live decision, letting its `preferred` arms win what lookahead cannot tell apart.
    pub(super) fn decide(
        &mut self,
        at: DecisionId,
        fork: &Fork,
        preferred: &[usize],
    ) -> Result<Decided, Undecided> {
        let place = (fork.rule.index(), at);
        let solution = match self.least_lookahead(place) {
            Err(_) if !preferred.is_empty() => self.settle(place, preferred)?,
            result => result?,
        };
        if let Some(contexts) = solution.split {
            (self.contexts, self.distances) = (contexts, None);
        }
        let mut decided = Decided { k: 1, needs_context: false, settled: solution.settled };
        for &(instance, automaton) in &solution.automata {
            self.contexts.decide(self.network, instance, at, automaton);
            decided.k = decided.k.max(self.lookaheads.get(automaton).depth);
            decided.needs_context |= automaton != solution.automata[0].1;
        }
        Ok(decided)
    }

    fn least_lookahead(&mut self, place: (usize, DecisionId)) -> Result<Solution, Undecided> {
        self.work = self.limits.get(Limit::LookaheadWork);
        let mut shared = Vec::new();
        for k in 1..=self.limits.get(Limit::K) {
            let search = Search { k, preferred: &[], patience: k, max_states: usize::MAX, distances: None };
            match self.solve(place, search) {
                Ok(solution) => return Ok(solution),
                Err(Obstacle::Conflict { word, .. }) => shared = word,
                Err(Obstacle::Exhausted) if shared.last() == Some(&self.network.end) => break,
                Err(Obstacle::Exhausted) => return Err(self.exhausted(shared)),
            }
        }
        Err(Undecided { word: shared, limit: None })
    }

    /// Lets the preferred arms win, as late as a small automaton allows.
    fn settle(&mut self, place: (usize, DecisionId), preferred: &[usize]) -> Result<Solution, Undecided> {
        self.work = self.limits.get(Limit::LookaheadWork);
        let k = self.limits.get(Limit::K);
        let search = Search { k, preferred, patience: 1, max_states: usize::MAX, distances: None };
        let mut best = match self.solve(place, search) {
            Ok(solution) => solution,
            Err(Obstacle::Conflict { word, .. }) => return Err(Undecided { word, limit: None }),
            Err(Obstacle::Exhausted) => return Err(self.exhausted(Vec::new())),
        };
        for patience in 2..=k {
            match self.solve(place, Search { patience, max_states: PATIENT_STATES, ..search }) {
                Ok(solution) => best = solution,
                Err(_) => break,
            }
        }
        Ok(best)
    }

    fn exhausted(&self, word: Vec<TokenId>) -> Undecided {
        Undecided { word, limit: self.limits.check(Limit::LookaheadWork, usize::MAX).err() }
    }

    fn solve(&mut self, place: (usize, DecisionId), search: Search<'_>) -> Result<Solution, Obstacle> {
        let before = self.work;
        let result = self.test_and_split(place, search);
        self.spent += before - self.work;
        result
    }

    /// Runs the strong test, splitting contexts until it passes or finds a real conflict.
    fn test_and_split(
        &mut self,
        place: (usize, DecisionId),
        search: Search<'_>,
    ) -> Result<Solution, Obstacle> {
        let (network, first) = (self.network, self.first);
        let mut split: Option<Contexts> = None;
        loop {
            let contexts = split.as_ref().unwrap_or(&self.contexts);
            // At the greatest k a conflict is shown to the author, so a short one is worth a search.
            let last = search.k == self.limits.get(Limit::K) && search.k > 1 && search.preferred.is_empty();
            let own = (last && split.is_some()).then(|| distances_to_end(network, contexts));
            let distances = last.then(|| match &own {
                Some(own) => &own[..],
                None => &self.distances.get_or_insert_with(|| distances_to_end(network, contexts))[..],
            });
            let search = Search { distances, ..search };
            let mut explorer =
                Explorer::new((network, first, contexts), &mut self.lookaheads, search, &mut self.work);
            let instances = contexts.by_procedure[place.0].iter();
            let automata = instances.map(|&it| Ok((it, explorer.decide(it, place.1)?))).collect();
            let word = match automata {
                Ok(automata) => return Ok(Solution { settled: explorer.settled, split, automata }),
                // With one token, strong and full are the same.
                Err(Obstacle::Conflict { word, certain: false })
                    if word.len() > 1 && self.strength == Strength::Full =>
                {
                    word
                }
                Err(obstacle) => return Err(obstacle),
            };
            let cost = network.nodes.len() + contexts.instances.len() * 16;
            self.work = self.work.checked_sub(cost).ok_or(Obstacle::Exhausted)?;
            let test = WordTest::new(network, first, place, &word);
            if test.find_clash(|_| 0).is_some() {
                return Err(Obstacle::Conflict { word, certain: true });
            }
            split = Some(
                contexts
                    .refine(network, first, test.at_root(), |outer, site| test.relevant_inside(outer, site)),
            );
        }
    }
}

/// For each instance, the fewest tokens between its end and the end of the input.
fn distances_to_end(network: &Network, contexts: &Contexts) -> Vec<u64> {
    let mut distances = vec![NEVER; contexts.instances.len()];
    let mut queue: BinaryHeap<_> =
        (0..network.roots.len()).map(|root| Reverse((0, InstanceId::new(root)))).collect();
    while let Some(Reverse((distance, instance))) = queue.pop() {
        if distances[instance.index()] == NEVER {
            distances[instance.index()] = distance;
            for site in network.live_sites(contexts.instance(instance).procedure) {
                let after = add_lengths(distance, network.shortest[network.site(site).next.index()]);
                queue.extend(contexts.callee(network, instance, site).map(|callee| Reverse((after, callee))));
            }
        }
    }
    distances
}
