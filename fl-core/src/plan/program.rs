//! A plan as a program for the runtime's machine: each instance's nodes, with its decisions spelt out.

use fl_runtime::__private::machine::{Address, Op, Program};
use rustc_hash::FxHashMap;

use super::contexts::{Contexts, InstanceId};
use super::lookahead::{LookaheadId, Lookaheads, Outcome};
use super::network::{Network, Node, NodeId};
use super::shape::Shape;
use crate::grammar::Fixity;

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
        let (network, contexts, lookaheads) = (self.network, self.contexts, self.lookaheads);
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
            Node::Split(decision, ref arms) => {
                let rule = self.shape.forks[decision.index()].rule.index();
                let tail = self.shape.procedures[rule].tail.as_ref().filter(|tail| tail.decision == decision);
                let operators = tail.map_or(&[][..], |tail| &tail.arms);
                let (state, ahead) = match (stage, contexts.lookahead(network, instance, decision)) {
                    (Stage::Look(state, ahead), _) => (state, ahead),
                    (Stage::Start, Some(state)) => (state, 0),
                    (Stage::Start, None) => return Op::Fail,
                    (Stage::Operator(arm), _) => {
                        let (level, fixity) =
                            operators[arm].1.map_or((0, Fixity::Postfix), |it| (it.level, it.fixity));
                        let next = self.arm(instance, arms[arm]);
                        return Op::Operator(rule as u32, level, fixity == Fixity::NonAssoc, next);
                    }
                };
                let state = lookaheads.get(state);
                let mut target = |outcome| match outcome {
                    Outcome::Arm(arm) if arm < operators.len() => {
                        self.address((instance, node, Stage::Operator(arm)))
                    }
                    Outcome::Arm(arm) => self.arm(instance, arms[arm]),
                    Outcome::Further(next) => self.address((instance, node, Stage::Look(next, ahead + 1))),
                };
                let otherwise = state.otherwise.map_or(FAIL, |arm| target(Outcome::Arm(arm)));
                let mut cases = Vec::new();
                for (tokens, outcome) in &state.branches {
                    let address = target(*outcome);
                    cases.extend(tokens.iter().map(|token| (token.index() as u16, address)));
                }
                cases.sort_unstable();
                let from = self.tables.cases.len() as u32;
                self.tables.cases.extend(cases);
                self.tables.lookahead = self.tables.lookahead.max(usize::from(ahead) + 1);
                Op::Switch(ahead, from, self.tables.cases.len() as u32, otherwise)
            }
        }
    }
}
