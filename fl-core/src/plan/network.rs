//! The grammar as a recursive transition network: one small graph for each rule, with loops as loops.
//!
//! Each entry point gets a root procedure, `Entry $`, after those of the rules. Arms that derive no
//! sentence are cut off, so every path from a live node can be completed.
//!
//! Precedence changes the trees of an operator rule and not its sentences, apart from chains of
//! non-associative operators. So here the last operand of an operator takes the whole rest of the
//! expression, as a call that ends its rule, and the analyses need not know of levels.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use super::shape::{Body, DecisionId, Loop, Shape, SiteId, Step, Tail};
use crate::grammar::{Grammar, TokenId};

id! {
    /// A node of the [`Network`].
    pub(super) NodeId
}

/// The length of the shortest sentence where there is none.
pub(super) const NEVER: u64 = u64::MAX;

/// A sum of lengths that stays below [`NEVER`].
pub(super) fn add_lengths(left: u64, right: u64) -> u64 {
    left.saturating_add(right).min(NEVER - 1)
}

#[derive(Debug, Clone)]
pub(super) enum Node {
    Token(TokenId, NodeId),
    Call(SiteId),
    /// The arms by number; `None` for one that derives no sentence.
    Split(DecisionId, Vec<Option<NodeId>>),
    /// The end of this procedure.
    Return(usize),
}

/// A call.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Site {
    pub(super) node: NodeId,
    pub(super) caller: usize,
    pub(super) callee: usize,
    pub(super) next: NodeId,
    /// Where the parser really goes on: after an operand that is the loop of its rule.
    pub(super) resume: NodeId,
}

#[derive(Debug, Clone)]
pub(super) struct Procedure {
    pub(super) entry: NodeId,
    pub(super) sites: Range<usize>,
    pub(super) decisions: Range<usize>,
}

#[derive(Debug, Clone, Default)]
pub(super) struct Network {
    pub(super) nodes: Vec<Node>,
    pub(super) sites: Vec<Site>,
    /// The node of each decision.
    pub(super) splits: Vec<NodeId>,
    /// The splits that are guards, each with one arm.
    pub(super) guards: rustc_hash::FxHashSet<DecisionId>,
    pub(super) procedures: Vec<Procedure>,
    /// The procedures of the entry points.
    pub(super) roots: Range<usize>,
    pub(super) end: TokenId,
    /// For each node, the fewest tokens on a way to the end of its procedure.
    pub(super) shortest: Vec<u64>,
    /// Whether the parse of some sentence passes the node.
    pub(super) live: Vec<bool>,
}

impl Network {
    pub(super) fn new(grammar: &Grammar, shape: &Shape) -> Self {
        let mut network = Self {
            sites: vec![Site::default(); shape.sites.len() + grammar.entries.len()],
            splits: vec![NodeId::default(); shape.forks.len()],
            roots: grammar.rules.len()..grammar.rules.len() + grammar.entries.len(),
            end: grammar.end_of_input(),
            ..Self::default()
        };
        for procedure in &shape.procedures {
            let exit = network.add(Node::Return(network.procedures.len()));
            let rest = procedure.tail.as_ref().map_or(exit, |tail| network.tail(tail, exit));
            let entry = network.body(&procedure.body, rest);
            for site in procedure.sites.clone().filter(|&site| shape.operands[site].is_some()) {
                network.sites[site].next = exit;
            }
            let (sites, decisions) = (procedure.sites.clone(), procedure.decisions.clone());
            network.procedures.push(Procedure { entry, sites, decisions });
        }
        for (site, &rule) in (shape.sites.len()..).zip(&grammar.entries) {
            let exit = network.add(Node::Return(network.procedures.len()));
            let end = network.add(Node::Token(network.end, exit));
            let entry = network.step(&Step::Call(rule, SiteId::new(site)), end);
            network.procedures.push(Procedure { entry, sites: site..site + 1, decisions: 0..0 });
        }
        network.shortest = network.shortest_lengths();
        network.prune();
        network
    }

    pub(super) fn node(&self, node: NodeId) -> &Node {
        &self.nodes[node.index()]
    }

    pub(super) fn site(&self, site: SiteId) -> Site {
        self.sites[site.index()]
    }

    /// The first node of the procedure that a site calls.
    pub(super) fn target(&self, site: SiteId) -> NodeId {
        self.procedures[self.site(site).callee].entry
    }

    /// Whether the procedure can end from here with no more tokens.
    pub(super) fn nullable(&self, node: NodeId) -> bool {
        self.shortest[node.index()] == 0
    }

    /// The arms of a decision that can be taken, with their numbers.
    pub(super) fn arms(&self, decision: DecisionId) -> impl Iterator<Item = (usize, NodeId)> + '_ {
        let arms = match self.node(self.splits[decision.index()]) {
            Node::Split(_, arms) => &arms[..],
            _ => &[],
        };
        arms.iter().enumerate().filter_map(|(arm, node)| Some((arm, (*node)?)))
    }

    /// The calls of a procedure that the parse of some sentence makes.
    pub(super) fn live_sites(&self, procedure: usize) -> impl Iterator<Item = SiteId> + '_ {
        let sites = self.procedures[procedure].sites.clone().map(SiteId::new);
        sites.filter(|&site| self.live[self.site(site).node.index()])
    }

    /// The nodes that come directly after a node, the callee's first included.
    fn successors(&self, node: NodeId) -> Vec<NodeId> {
        match self.node(node) {
            Node::Token(_, next) => vec![*next],
            Node::Call(site) => vec![self.target(*site), self.site(*site).next],
            Node::Split(_, arms) => arms.iter().flatten().copied().collect(),
            Node::Return(_) => Vec::new(),
        }
    }

    fn add(&mut self, node: Node) -> NodeId {
        self.nodes.push(node);
        NodeId::new(self.nodes.len() - 1)
    }

    fn split(&mut self, decision: DecisionId, arms: Vec<Option<NodeId>>) -> NodeId {
        self.splits[decision.index()] = self.add(Node::Split(decision, arms));
        self.splits[decision.index()]
    }

    fn body(&mut self, body: &Body, mut next: NodeId) -> NodeId {
        if let Some((decision, arms)) = &body.choice {
            let arms = arms.iter().map(|arm| Some(self.body(arm, next))).collect();
            next = self.split(*decision, arms);
        }
        let first = body.steps.iter().rev().fold(next, |next, step| self.step(step, next));
        self.guards.extend(body.guard);
        body.guard.map_or(first, |guard| self.split(guard, vec![Some(first)]))
    }

    fn tail(&mut self, tail: &Tail, exit: NodeId) -> NodeId {
        let node = self.split(tail.decision, Vec::new());
        let arms = tail.arms.iter().map(|arm| Some(self.body(&arm.0, node))).chain([Some(exit)]).collect();
        self.nodes[node.index()] = Node::Split(tail.decision, arms);
        node
    }

    fn step(&mut self, step: &Step, next: NodeId) -> NodeId {
        match step {
            Step::Token(token) => self.add(Node::Token(*token, next)),
            Step::Call(rule, site) => {
                let (node, caller) = (self.add(Node::Call(*site)), self.procedures.len());
                self.sites[site.index()] = Site { node, caller, callee: rule.index(), next, resume: next };
                node
            }
            Step::Group(body) => self.body(body, next),
            Step::Repeat(repeat) => self.repeat(repeat, next),
        }
    }

    fn repeat(&mut self, repeat: &Loop, exit: NodeId) -> NodeId {
        let again = repeat.again.map(|decision| (decision, self.split(decision, Vec::new())));
        let item = self.step(&repeat.item, again.map_or(exit, |(_, node)| node));
        let mut next_item = item;
        if let Some((decision, node)) = again {
            if let Some(resume) = repeat.resume {
                next_item = self.split(resume, vec![Some(item), Some(exit)]);
            }
            let more = repeat.separator.as_ref().map_or(next_item, |step| self.step(step, next_item));
            self.nodes[node.index()] = Node::Split(decision, vec![Some(more), Some(exit)]);
        }
        match repeat.enter {
            None => item,
            Some(enter) if [repeat.again, repeat.resume].contains(&Some(enter)) => self.splits[enter.index()],
            Some(enter) => self.split(enter, vec![Some(item), Some(exit)]),
        }
    }

    /// Knuth's generalisation of Dijkstra's algorithm, run backwards from the returns.
    fn shortest_lengths(&self) -> Vec<u64> {
        let mut predecessors = vec![Vec::new(); self.nodes.len()];
        let mut queue = BinaryHeap::new();
        for node in (0..self.nodes.len()).map(NodeId::new) {
            self.successors(node).into_iter().for_each(|next| predecessors[next.index()].push(node));
            if let Node::Return(_) = self.node(node) {
                queue.push(Reverse((0, node)));
            }
        }
        let mut lengths = vec![NEVER; self.nodes.len()];
        while let Some(Reverse((length, node))) = queue.pop() {
            if lengths[node.index()] != NEVER {
                continue;
            }
            lengths[node.index()] = length;
            for &before in &predecessors[node.index()] {
                let length = match *self.node(before) {
                    Node::Token(..) => add_lengths(length, 1),
                    Node::Call(site) => {
                        match (lengths[self.target(site).index()], lengths[self.site(site).next.index()]) {
                            (NEVER, _) | (_, NEVER) => continue,
                            (inside, after) => add_lengths(inside, after),
                        }
                    }
                    _ => length,
                };
                queue.push(Reverse((length, before)));
            }
        }
        lengths
    }

    fn prune(&mut self) {
        let productive = |node: &NodeId| self.shortest[node.index()] != NEVER;
        for node in &mut self.nodes {
            if let Node::Split(_, arms) = node {
                arms.iter_mut().for_each(|arm| *arm = arm.filter(productive));
            }
        }
        let mut live = vec![false; self.nodes.len()];
        let roots = self.roots.clone().map(|root| self.procedures[root].entry);
        let mut pending: Vec<NodeId> = roots.filter(productive).collect();
        while let Some(node) = pending.pop() {
            if !std::mem::replace(&mut live[node.index()], true) {
                pending.extend(self.successors(node));
            }
        }
        self.live = live;
    }

    /// For each site, whether it counts as a level of nesting: the back edges of a depth-first search
    /// of the calls. Every cycle has one, and `Expr -> Term -> "(" Expr ")"` has just one.
    pub(super) fn nesting_sites(&self) -> Vec<bool> {
        let mut nests = vec![false; self.sites.len()];
        let (mut seen, mut open) = (vec![false; self.procedures.len()], vec![false; self.procedures.len()]);
        let mut stack: Vec<_> = self.roots.clone().rev().map(|root| (root, self.live_sites(root))).collect();
        while let Some((procedure, sites)) = stack.last_mut() {
            let Some(site) = sites.next() else {
                open[*procedure] = false;
                stack.pop();
                continue;
            };
            let callee = self.site(site).callee;
            nests[site.index()] = open[callee];
            if !std::mem::replace(&mut seen[callee], true) {
                open[callee] = true;
                stack.push((callee, self.live_sites(callee)));
            }
        }
        nests
    }
}
