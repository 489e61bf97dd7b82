//! A plan as a program for the runtime's machine: each instance's nodes, with its decisions spelt out.

use fl_runtime::__private::machine::{Address, Op, Program};
use rustc_hash::FxHashMap;

use super::contexts::{Contexts, InstanceId};
use super::lookahead::{LookaheadId, Lookaheads, Outcome};
use super::network::{Network, Node, NodeId};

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
        network: &Network,
        contexts: &Contexts,
        lookaheads: &Lookaheads,
        nests: &[bool],
    ) -> Self {
        let tables =
            Self { ops: vec![Op::Fail], end: network.end.index() as u16, lookahead: 1, ..Self::default() };
        let (addresses, pending) = Default::default();
        let mut assembler = Assembler { network, contexts, lookaheads, nests, tables, addresses, pending };
        for (instance, root) in network.roots.clone().enumerate() {
            let entry = assembler.address((InstanceId::new(instance), network.procedures[root].entry, None));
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

/// A node of an instance and, inside a decision, the look at a later token.
type Place = (InstanceId, NodeId, Option<(LookaheadId, u8)>);

struct Assembler<'a> {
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

    fn op(&mut self, (instance, node, look): Place) -> Op {
        let (network, contexts, lookaheads) = (self.network, self.contexts, self.lookaheads);
        match *network.node(node) {
            Node::Token(token, next) => Op::Token(token.index() as u16, self.address((instance, next, None))),
            Node::Return(procedure) if network.roots.contains(&procedure) => Op::Accept,
            Node::Return(rule) => Op::Return(rule as u32),
            Node::Call(site) => {
                let Some(callee) = contexts.callee(network, instance, site) else { return Op::Fail };
                let entry = self.address((callee, network.target(site), None));
                Op::Call(
                    entry,
                    self.address((instance, network.site(site).next, None)),
                    self.nests[site.index()],
                )
            }
            Node::Split(decision, ref arms) => {
                let start = || Some((contexts.lookahead(network, instance, decision)?, 0));
                let Some((state, ahead)) = look.or_else(start) else { return Op::Fail };
                let state = lookaheads.get(state);
                let mut target = |outcome| match outcome {
                    Outcome::Arm(arm) => arms[arm].map_or(FAIL, |arm| self.address((instance, arm, None))),
                    Outcome::Further(next) => self.address((instance, node, Some((next, ahead + 1)))),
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
