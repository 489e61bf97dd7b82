//! The LR parsing algorithm, on a table whose conflicts are settled by [`Table::action`].
//!
//! Settled conflicts can make it reduce for ever. While the lookahead stays the same, all that
//! follows a goto depends only on its state and nonterminal, until that state is popped. So the
//! parser is in a loop exactly if it makes a goto again before the first one's state is popped.

use rustc_hash::FxHashSet;

use super::automaton::Lists;
use super::{Action, Lookahead, StateId, Table};
use crate::LimitExceeded;
use crate::bnf::{Bnf, NonterminalId, ProductionId};

/// The entries of a [`Table`] that a parser follows, in the order of their symbols.
#[derive(Debug, Clone)]
pub(crate) struct Driver {
    actions: Lists<(Lookahead, Action)>,
    gotos: Lists<(NonterminalId, StateId)>,
}

/// Why the parser cannot take a lookahead.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Halt {
    /// The table has no action.
    Error,
    /// It would reduce by this production without end.
    Loop(ProductionId),
    Limit(LimitExceeded),
}

impl Driver {
    pub(crate) fn new(table: &Table) -> Self {
        let (mut actions, mut gotos) = (Lists::default(), Lists::default());
        for state in table.states() {
            let mut row = table.action_row(state);
            row.dedup_by_key(|entry| entry.0);
            actions.push(row);
            gotos.push(table.goto_row(state));
        }
        Self { actions, gotos }
    }

    /// The lookaheads on which a state has an action.
    pub(crate) fn lookaheads(&self, state: StateId) -> impl Iterator<Item = Lookahead> {
        self.actions.get(state.index()).iter().map(|entry| entry.0)
    }

    /// Reduces until `next` can be shifted, and shifts it. To shift the end is to accept.
    pub(crate) fn advance(
        &self,
        bnf: &Bnf,
        stack: &mut Vec<StateId>,
        next: Lookahead,
        mut on_reduction: impl FnMut(ProductionId) -> Result<(), LimitExceeded>,
    ) -> Result<(), Halt> {
        let (mut open, mut is_open) = (Vec::new(), FxHashSet::default());
        loop {
            let id = match find(&self.actions, stack, next).ok_or(Halt::Error)? {
                Action::Reduce(id) => id,
                Action::Accept => return Ok(()),
                Action::Shift(state) => {
                    stack.push(state);
                    return Ok(());
                }
            };
            let production = bnf.production(id);
            stack.truncate(stack.len() - production.rhs.len());
            while let Some((_, goto)) = open.pop_if(|(height, _)| *height > stack.len()) {
                is_open.remove(&goto);
            }
            let goto = (stack[stack.len() - 1], production.lhs);
            if !is_open.insert(goto) {
                return Err(Halt::Loop(id));
            }
            open.push((stack.len(), goto));
            on_reduction(id).map_err(Halt::Limit)?;
            stack.push(find(&self.gotos, stack, production.lhs).expect("the state has the item"));
        }
    }
}

/// The entry for `symbol` in the row of the topmost state.
fn find<S: Ord + Copy, T: Copy>(rows: &Lists<(S, T)>, stack: &[StateId], symbol: S) -> Option<T> {
    let row = rows.get(stack.last()?.index());
    row.binary_search_by_key(&symbol, |entry| entry.0).ok().map(|at| row[at].1)
}
