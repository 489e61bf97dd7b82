//! The shortest way to finish from any state of the machine, which is Röhrich's continuation.
//!
//! Knuth's generalisation of Dijkstra's algorithm finds, for each address, the fewest tokens that end
//! its rule. A decision takes the branch that was settled first, so following those never goes round.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::{Address, Frame, Listener, Op, Program, State};

/// For each address, where the shortest way to the end of its rule goes on.
#[derive(Debug)]
pub(crate) struct Completion(Vec<Option<Address>>);

impl Completion {
    pub(crate) fn new(program: &Program<'_>) -> Self {
        let mut users = alloc::vec![Vec::new(); program.ops.len()];
        let mut queue = BinaryHeap::new();
        for (address, &op) in (0..).zip(program.ops) {
            let mut uses = |next: Address| users[next as usize].push(address);
            match op {
                Op::Fail => {}
                Op::Accept | Op::Return(_) => queue.push(Reverse((0u64, address, address))),
                Op::Token(_, next) | Op::Operator(.., next) => uses(next),
                Op::Call(first, second, ..) | Op::Guard(_, first, second) => {
                    [first, second].into_iter().for_each(uses)
                }
                Op::Switch(_, from, to, otherwise) => {
                    uses(otherwise);
                    program.cases[from as usize..to as usize].iter().for_each(|case| uses(case.1));
                }
            }
        }
        let (mut ways, mut costs) = (alloc::vec![None; users.len()], alloc::vec![None; users.len()]);
        while let Some(Reverse((cost, address, way))) = queue.pop() {
            if ways[address as usize].is_some() {
                continue;
            }
            (ways[address as usize], costs[address as usize]) = (Some(way), Some(cost));
            for &user in &users[address as usize] {
                let cost = match program.ops[user as usize] {
                    Op::Token(..) => Some(cost.saturating_add(1)),
                    Op::Call(entry, resume, ..) => {
                        costs[entry as usize].zip(costs[resume as usize]).map(|(a, b)| a.saturating_add(b))
                    }
                    _ => Some(cost),
                };
                queue.extend(cost.map(|cost| Reverse((cost, user, address))));
            }
        }
        Self(ways)
    }

    /// Takes `state` past one token that is not in the input. False if instead the entry rule ends.
    ///
    /// A rule that has no way to its end, since settled conflicts took them all, ends where it is, and
    /// with the number `u32::MAX`.
    pub(crate) fn step(
        &self,
        program: &Program<'_>,
        state: &mut State<'_>,
        listener: &mut impl Listener,
    ) -> bool {
        loop {
            let address = state.now.address as usize;
            state.now.address = match (program.ops[address], self.0[address]) {
                (Op::Accept, _) => return false,
                (Op::Token(kind, _), _) if kind == program.end => return false,
                (Op::Token(_, next), Some(_)) => {
                    listener.token(state.at);
                    state.now.address = next;
                    return true;
                }
                (Op::Call(entry, resume, nests, least_level), way)
                    if way.is_some() || state.is_outermost() =>
                {
                    state.frames.push(Frame { address: resume, ..state.now });
                    let depth = state.now.depth + u32::from(nests);
                    state.now = Frame { address: entry, depth, least_level, barred: None };
                    listener.enter();
                    entry
                }
                (op @ Op::Return(_), _) | (op, None) => {
                    let Some(frame) = state.pop() else { return false };
                    state.now = frame;
                    listener.leave(if let Op::Return(rule) = op { rule } else { u32::MAX });
                    frame.address
                }
                (_, Some(way)) => way,
            };
        }
    }
}

impl State<'_> {
    fn is_outermost(&self) -> bool {
        self.frames.is_empty() && self.below.is_empty()
    }
}
