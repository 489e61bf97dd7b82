//! A shortest input that reaches a conflict, and how each of two arms reads it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::network::{NEVER, Network, Node, NodeId, add_lengths};
use super::shape::{DecisionId, SiteId};
use super::word::{Clash, Positions, WordTest};
use crate::grammar::TokenId;

/// A shortest sentence can be exponentially long. Its expansion stops after this many steps.
const MOST_STEPS: usize = 20_000;

/// One step of a left-to-right reading.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Event {
    Enter(usize),
    Leave,
    Token(TokenId),
    /// Tokens left out of a very long sentence.
    Gap,
    /// The place of the conflict.
    Here,
    /// An arm is taken.
    Take(DecisionId, usize),
}

/// The shortest ways into the nodes of each procedure.
pub(super) struct Paths<'a> {
    network: &'a Network,
    /// For each node, the fewest tokens since the start of its procedure, and the node before it.
    before: Vec<(u64, Option<NodeId>)>,
}

impl<'a> Paths<'a> {
    pub(super) fn new(network: &'a Network) -> Self {
        let mut before = vec![(NEVER, None); network.nodes.len()];
        let entries =
            network.procedures.iter().map(|it| it.entry).filter(|entry| network.live[entry.index()]);
        let mut queue: BinaryHeap<_> = entries.map(|entry| Reverse((0, entry, None))).collect();
        while let Some(Reverse((length, node, from))) = queue.pop() {
            if before[node.index()].0 != NEVER {
                continue;
            }
            before[node.index()] = (length, from);
            let mut go = |next, tokens| queue.push(Reverse((add_lengths(length, tokens), next, Some(node))));
            match *network.node(node) {
                Node::Token(_, next) => go(next, 1),
                Node::Call(site) => {
                    go(network.site(site).next, network.shortest[network.target(site).index()])
                }
                Node::Split(_, ref arms) => arms.iter().flatten().for_each(|&arm| go(arm, 0)),
                Node::Return(_) => {}
            }
        }
        Self { network, before }
    }

    pub(super) fn lead_in(&self, node: NodeId) -> u64 {
        self.before[node.index()].0
    }

    /// The reading of a shortest input up to the decision, through the given calls.
    pub(super) fn prefix(&self, calls: &[SiteId], decision: DecisionId) -> Vec<Event> {
        let mut events = Vec::new();
        for &site in calls {
            self.lead_up_to(self.network.site(site).node, &mut events);
            events.push(Event::Enter(self.network.site(site).callee));
        }
        self.lead_up_to(self.network.splits[decision.index()], &mut events);
        events.push(Event::Here);
        events
    }

    fn lead_up_to(&self, node: NodeId, events: &mut Vec<Event>) {
        let earlier = |node: &NodeId| self.before[node.index()].1;
        let path: Vec<NodeId> = std::iter::successors(earlier(&node), earlier).collect();
        for node in path.into_iter().rev() {
            match *self.network.node(node) {
                Node::Token(token, _) => events.push(Event::Token(token)),
                Node::Call(site) => self.shortest_sentence(self.network.target(site), events),
                _ => {}
            }
        }
    }

    /// Appends the tokens of a shortest way from a node to the end of its procedure.
    fn shortest_sentence(&self, start: NodeId, events: &mut Vec<Event>) {
        let network = self.network;
        let mut pending = vec![start];
        for _ in 0..MOST_STEPS {
            let Some(node) = pending.pop() else { return };
            match *network.node(node) {
                _ if network.nullable(node) => {}
                Node::Token(token, next) => {
                    events.push(Event::Token(token));
                    pending.push(next);
                }
                Node::Call(site) => pending.extend([network.site(site).next, network.target(site)]),
                Node::Split(_, ref arms) => {
                    pending.extend(arms.iter().flatten().min_by_key(|arm| network.shortest[arm.index()]));
                }
                Node::Return(_) => {}
            }
        }
        events.push(Event::Gap);
    }
}

/// How the arm that starts at `node` reads the word of a clash, or `None` if it does not.
///
/// The test's table tells which moves can still succeed, so nothing is tried twice.
pub(super) fn reading(
    network: &Network,
    test: &WordTest<'_>,
    clash: &Clash,
    word: &[TokenId],
    mut node: NodeId,
) -> Option<Vec<Event>> {
    let mut goal = test.at_root();
    let mut stack: Vec<(NodeId, Positions)> = Vec::new();
    for &site in &clash.calls {
        stack.push((network.site(site).next, goal));
        goal = test.inside(goal, site);
    }
    let (mut events, mut at) = (Vec::new(), 0);
    while at < word.len() {
        if events.len() > MOST_STEPS {
            events.push(Event::Gap);
            break;
        }
        match *network.node(node) {
            Node::Token(token, next) => {
                (token == word[at]).then_some(())?;
                events.push(Event::Token(token));
                (node, at) = (next, at + 1);
            }
            Node::Call(site) => {
                events.push(Event::Enter(network.site(site).callee));
                stack.push((network.site(site).next, goal));
                (node, goal) = (network.target(site), test.inside(goal, site));
            }
            Node::Split(decision, _) => {
                let (arm, next) = network.arms(decision).find(|&(_, arm)| test.reach(arm, at) & goal != 0)?;
                events.push(Event::Take(decision, arm));
                node = next;
            }
            Node::Return(_) => {
                events.push(Event::Leave);
                (node, goal) = stack.pop()?;
            }
        }
    }
    Some(events)
}
