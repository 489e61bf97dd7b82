//! A plan as a program for the runtime's machine: each instance's nodes, with its decisions spelt out.

use fl_runtime::__private::machine::{Address, Op, Program};
use rustc_hash::FxHashMap;

use super::contexts::{Contexts, InstanceId};
use super::lookahead::{LookaheadId, Lookaheads, Outcome};
use super::network::{Network, Node, NodeId};
use super::shape::{DecisionId, Shape};
use crate::grammar::{Fixity, TokenId};
use crate::sort::Sort;

/// The address of the one [`Op::Fail`].
const FAIL: Address = 0;

/// The tables that a [`Program`] borrows.
#[derive(Debug, Clone, Default)]
pub(super) struct Tables {
    ops: Vec<Op>,
    cases: Vec<(u16, Address)>,
    end: u16,
    lookahead: usize,
    /// Where each entry point starts.
    pub(super) entries: Vec<Address>,
}

impl Tables {
    pub(super) fn new(
        shape: &Shape,
        network: &Network,
        contexts: &Contexts,
        lookaheads: &Lookaheads,
        nests: &[bool],
    ) -> Self {
        let tables =
            Self { ops: vec![Op::Fail], end: network.end.index() as u16, lookahead: 1, ..Self::default() };
        let (addresses, pending) = Default::default();
        let mut assembler =
            Assembler { shape, network, contexts, lookaheads, nests, tables, addresses, pending };
        for (instance, root) in network.roots.clone().enumerate() {
            let entry =
                assembler.address((InstanceId::new(instance), network.procedures[root].entry, Stage::Start));
            assembler.tables.entries.push(entry);
        }
        while let Some((place, address)) = assembler.pending.pop() {
            assembler.tables.ops[address as usize] = assembler.op(place);
        }
        assembler.tables
    }

    pub(super) fn program(&self) -> Program<'_> {
        Program { ops: &self.ops, cases: &self.cases, end: self.end, lookahead: self.lookahead }
    }
}

/// A node of an instance, and how far its work has come.
type Place = (InstanceId, NodeId, Stage);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Stage {
    Start,
    /// A decision has come to its guarded arm with this index.
    Guarded(LookaheadId, usize),
    /// The next token is one of that arm's.
    Ask(LookaheadId, usize),
    /// A decision looks this many tokens ahead.
    Look(LookaheadId, u8),
    /// The loop of a left-recursive rule has chosen this arm, if its level allows.
    Operator(usize),
}

struct Assembler<'a> {
    shape: &'a Shape,
    network: &'a Network,
    contexts: &'a Contexts,
    lookaheads: &'a Lookaheads,
    nests: &'a [bool],
    tables: Tables,
    addresses: FxHashMap<Place, Address>,
    pending: Vec<(Place, Address)>,
}

impl Assembler<'_> {
    fn address(&mut self, place: Place) -> Address {
        *self.addresses.entry(place).or_insert_with(|| {
            let address = self.tables.ops.len() as Address;
            self.tables.ops.push(Op::Fail);
            self.pending.push((place, address));
            address
        })
    }

    fn arm(&mut self, instance: InstanceId, arm: Option<NodeId>) -> Address {
        arm.map_or(FAIL, |arm| self.address((instance, arm, Stage::Start)))
    }

    fn op(&mut self, (instance, node, stage): Place) -> Op {
        let (network, contexts) = (self.network, self.contexts);
        match *network.node(node) {
            Node::Token(token, next) => {
                Op::Token(token.index() as u16, self.address((instance, next, Stage::Start)))
            }
            Node::Return(procedure) if network.roots.contains(&procedure) => Op::Accept,
            Node::Return(rule) => Op::Return(rule as u32),
            Node::Call(site) => {
                let Some(callee) = contexts.callee(network, instance, site) else { return Op::Fail };
                let entry = self.address((callee, network.target(site), Stage::Start));
                let resume = self.address((instance, network.site(site).resume, Stage::Start));
                let operand = self.shape.operands.get(site.index()).copied().flatten();
                Op::Call(entry, resume, self.nests[site.index()], operand.map_or(0, |it| it.least_level))
            }
            Node::Split(guard, ref arms) if network.guards.contains(&guard) => {
                Op::Guard(guard.index() as u32, self.arm(instance, arms[0]), FAIL)
            }
            Node::Split(decision, ref arms) => self.decision((instance, node, stage), decision, arms),
        }
    }

    fn decision(
        &mut self,
        (instance, node, stage): Place,
        decision: DecisionId,
        arms: &[Option<NodeId>],
    ) -> Op {
        let (shape, lookaheads) = (self.shape, self.lookaheads);
        let rule = shape.forks[decision.index()].rule.index();
        let tail = shape.procedures[rule].tail.as_ref().filter(|tail| tail.decision == decision);
        let operators = tail.map_or(&[][..], |tail| &tail.arms);
        let at = |this: &mut Self, stage| this.address((instance, node, stage));
        let take = |this: &mut Self, arm: usize| {
            if arm < operators.len() { at(this, Stage::Operator(arm)) } else { this.arm(instance, arms[arm]) }
        };
        let same = |this: &mut Self, stage| this.decision((instance, node, stage), decision, arms);
        match stage {
            Stage::Start => match self.contexts.lookahead(self.network, instance, decision) {
                Some(state) => same(self, Stage::Guarded(state, 0)),
                None => Op::Fail,
            },
            Stage::Guarded(state, index) => match lookaheads.get(state).guarded.get(index) {
                Some((tokens, ..)) => {
                    let (ask, otherwise) =
                        (at(self, Stage::Ask(state, index)), at(self, Stage::Guarded(state, index + 1)));
                    self.switch(0, vec![(tokens, ask)], otherwise)
                }
                None => same(self, Stage::Look(state, 0)),
            },
            Stage::Ask(state, index) => {
                let (_, guard, arm) = lookaheads.get(state).guarded[index];
                Op::Guard(guard.index() as u32, take(self, arm), at(self, Stage::Guarded(state, index + 1)))
            }
            Stage::Look(state, ahead) => {
                let state = lookaheads.get(state);
                let otherwise = state.otherwise.map_or(FAIL, |arm| take(self, arm));
                let branches = state.branches.iter().map(|(tokens, outcome)| match *outcome {
                    Outcome::Arm(arm) => (tokens, take(self, arm)),
                    Outcome::Further(next) => (tokens, at(self, Stage::Look(next, ahead + 1))),
                });
                let branches = branches.collect();
                self.switch(ahead, branches, otherwise)
            }
            Stage::Operator(arm) => {
                let (level, fixity) =
                    operators[arm].1.map_or((0, Fixity::Postfix), |it| (it.level, it.fixity));
                Op::Operator(rule as u32, level, fixity == Fixity::NonAssoc, self.arm(instance, arms[arm]))
            }
        }
    }

    fn switch(&mut self, ahead: u8, branches: Vec<(&Vec<TokenId>, Address)>, otherwise: Address) -> Op {
        let Tables { cases, lookahead, .. } = &mut self.tables;
        let from = cases.len();
        for (tokens, address) in branches {
            cases.extend(tokens.iter().map(|token| (token.index() as u16, address)));
        }
        cases[from..].arrange();
        *lookahead = (*lookahead).max(usize::from(ahead) + 1);
        Op::Switch(ahead, from as u32, cases.len() as u32, otherwise)
    }
}
