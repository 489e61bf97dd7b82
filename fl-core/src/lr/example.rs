//! A shortest viable prefix that shows a conflict.
//!
//! Any path to the state is a viable prefix, but the lookahead may be impossible after it. So the search
//! goes backwards from the complete items, and owes each of them the lookahead. An item with its dot at
//! the left passes the debt to an item that called it, `A -> α • B β`: paid if `β` can begin with the
//! lookahead, still owed if `β` is nullable. With nothing owed, any path from the start will do. The
//! search is A*, guided by the distance from the start. What it finds is replayed forwards on LR(1) items.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use rustc_hash::{FxHashMap, FxHashSet};

use super::augmented::{Closure, NONE};
use super::{Conflict, Item, StateId, Table};
use crate::bnf::{NonterminalId, ProductionId, Symbol, TerminalId};
use crate::{Limit, LimitExceeded};

/// How a parser comes to a [`Conflict`].
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Example {
    /// The entry that is being parsed.
    pub(crate) entry: NonterminalId,
    /// The symbols on the stack: as few as allow two of the actions at once, or failing that, one.
    pub prefix: Vec<Symbol>,
    /// A shortest input that `prefix` derives. The conflict's lookahead comes next.
    pub input: Vec<TerminalId>,
    /// The conflict's reductions that the lookahead really can follow after `prefix`. A shift always can
    /// be made. LR(0) and SLR(1) have conflicts in which no reduction ever is right.
    pub reductions: Vec<ProductionId>,
}

/// The automaton, backwards.
#[derive(Debug, Clone)]
pub(super) struct Paths {
    /// For each state, those that lead to it, the nearest to the start first.
    predecessors: Vec<Vec<StateId>>,
    distance: Vec<usize>,
}

/// A state, and up to two of its items that are owed the lookahead; `NONE` for a debt that is paid.
type Debts = (StateId, [u32; 2]);

impl Table<'_> {
    /// Finds how to reach a conflict of this table. [`Limit::LookaheadWork`] bounds the search, and
    /// [`Limit::SetSize`] the length of the input.
    pub fn example(&self, conflict: &Conflict) -> Result<Example, LimitExceeded> {
        let (grammar, column) = (&*self.grammar, self.grammar.column(conflict.lookahead) as usize);
        let items: Vec<u32> = conflict.reductions.iter().map(|&id| grammar.last_item(id)).collect();
        // Beside a shift, one reduction is enough.
        let paired = if conflict.shifts.is_empty() { &items[..] } else { &[] };
        let mut pairs =
            paired.iter().enumerate().flat_map(|(i, &b)| paired[..i].iter().map(move |&a| [a, b]));
        let mut path = self.search(conflict.state, column, &mut pairs)?;
        if path.is_none() {
            path = self.search(conflict.state, column, &mut items.iter().map(|&item| [item, NONE]))?;
        }
        let mut path = path.unwrap_or_else(|| vec![conflict.state]);
        while self.paths().distance[path[path.len() - 1].index()] > 0 {
            path.push(self.paths().predecessors[path[path.len() - 1].index()][0]);
        }
        path.reverse();
        let accessing =
            |state: &StateId| grammar.next[self.automaton.kernels.get(state.index())[0].0 as usize - 1];
        let prefix: Vec<Symbol> =
            path[1..].iter().filter_map(|state| grammar.symbol(accessing(state))).collect();

        let valid = self.replay(path[0], &prefix, column)?;
        let reductions =
            conflict.reductions.iter().copied().filter(|&id| valid.contains(&grammar.last_item(id)));
        let (shortest, mut input) = (self.bnf().shortest_sentences(), Vec::new());
        for &symbol in &prefix {
            match symbol {
                Symbol::Terminal(id) => input.push(id),
                Symbol::Nonterminal(id) => {
                    input.extend(shortest.sentence(id, &grammar.limits)?.unwrap_or_default())
                }
            }
            grammar.limits.check(Limit::SetSize, input.len())?;
        }
        Ok(Example {
            entry: self.bnf().entries()[path[0].index()],
            prefix,
            input,
            reductions: reductions.collect(),
        })
    }

    fn paths(&self) -> &Paths {
        self.paths.get_or_init(|| {
            let mut predecessors = vec![Vec::new(); self.state_count()];
            let mut distance = vec![0; self.state_count()];
            let mut queue: VecDeque<_> = self.states().take(self.bnf().entries().len()).collect();
            while let Some(state) = queue.pop_front() {
                for &(_, target) in self.automaton.transitions.get(state.index()) {
                    if predecessors[target.index()].is_empty() {
                        distance[target.index()] = distance[state.index()] + 1;
                        queue.push_back(target);
                    }
                    predecessors[target.index()].push(state);
                }
            }
            Paths { predecessors, distance }
        })
    }

    /// The states from `state` back to one in which one of `owed` is paid in full.
    fn search(
        &self,
        state: StateId,
        column: usize,
        owed: &mut dyn Iterator<Item = [u32; 2]>,
    ) -> Result<Option<Vec<StateId>>, LimitExceeded> {
        let (grammar, paths) = (&*self.grammar, self.paths());
        // Each node has its debts, the node it came from, and the number of symbols walked back.
        let mut nodes: Vec<(Debts, usize, usize)> = Vec::new();
        for items in owed {
            nodes.push(((state, items), 0, 0));
            grammar.limits.check(Limit::LookaheadWork, nodes.len())?;
        }
        let (mut queue, mut queued, mut seen) = (BinaryHeap::new(), 0, FxHashSet::default());
        let (mut closure, mut callers) = (Closure::new(grammar), FxHashMap::default());
        loop {
            grammar.limits.check(Limit::LookaheadWork, nodes.len())?;
            for (node, &((state, _), _, walked)) in nodes.iter().enumerate().skip(queued) {
                queue.push(Reverse((walked + paths.distance[state.index()], node)));
            }
            queued = nodes.len();
            let Some(Reverse((_, node))) = queue.pop() else { return Ok(None) };
            let ((state, items), _, walked) = nodes[node];
            if items == [NONE; 2] {
                return Ok(Some(states_to(&nodes, node)));
            }
            if !seen.insert((state, items)) {
                continue;
            }
            let called =
                (0..2).filter(|&side| items[side] != NONE).find_map(|side| match grammar.item(items[side]) {
                    Item::Production(id, 0) => Some((side, grammar.number(self.bnf().production(id).lhs))),
                    _ => None,
                });
            let Some((side, lhs)) = called else {
                let items = items.map(|item| if item == NONE { NONE } else { item - 1 });
                nodes.extend(
                    paths.predecessors[state.index()].iter().map(|&to| ((to, items), node, walked + 1)),
                );
                continue;
            };
            let debts: &Vec<u32> = callers.entry((state, lhs)).or_insert_with(|| {
                self.automaton.close(grammar, state, &mut closure);
                let callers =
                    closure.items.iter().map(|c| c.0 as usize).filter(|&item| grammar.next[item] == lhs);
                if callers.clone().any(|item| grammar.first.get(item + 1, column)) {
                    return vec![NONE];
                }
                callers.filter(|&item| grammar.nullable[item + 1]).map(|item| item as u32).collect()
            });
            nodes.extend(debts.iter().map(|&debt| ((state, [debt, items[1 - side]]), node, walked)));
        }
    }

    /// The items that are valid for `prefix` with the lookahead in `column`, by the definition of LR(1).
    fn replay(&self, start: StateId, prefix: &[Symbol], column: usize) -> Result<Vec<u32>, LimitExceeded> {
        let (grammar, mut closure) = (&*self.grammar, Closure::new(&self.grammar));
        self.automaton.close(grammar, start, &mut closure);
        let mut sets = closure.lookaheads(grammar, std::iter::empty());
        let mut size = 0;
        for &symbol in prefix {
            let mut kernel = closure.items.clone();
            kernel.retain(|&(item, _)| grammar.next[item as usize] == grammar.number(symbol));
            closure.close(grammar, kernel.iter().map(|&(item, _)| item + 1));
            sets = closure.lookaheads(grammar, kernel.iter().map(|&(_, row)| sets.row(row as usize)));
            size += closure.items.len();
            grammar.limits.check(Limit::LrSize, size)?;
        }
        Ok(closure.items.iter().filter(|&&(_, row)| sets.get(row as usize, column)).map(|c| c.0).collect())
    }
}

/// The states that the search went through, from the conflict's to that of `node`.
fn states_to(nodes: &[(Debts, usize, usize)], mut node: usize) -> Vec<StateId> {
    let mut states = vec![nodes[0].0.0; nodes[node].2 + 1];
    while let ((state, _), parent, walked @ 1..) = nodes[node] {
        states[walked] = state;
        node = parent;
    }
    states
}
