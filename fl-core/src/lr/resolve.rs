//! Settles shift/reduce conflicts by precedence, as Bison does before it counts them.
//!
//! The reductions of a state are taken in the grammar's order, and a shift that one of them has beaten
//! is gone for the later ones. States that only such shifts led to are then removed.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::automaton::Automaton;
use super::{Lookahead, StateId, Table};
use crate::bit_matrix::{BitMatrix, ones};
use crate::bnf::{ProductionId, TerminalId};

/// How a shift/reduce conflict is settled.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Resolution {
    /// The terminal binds tighter, or associates to the right.
    Shift,
    /// The production binds tighter, or associates to the left.
    Reduce,
    /// They do not associate, and the input is wrong.
    Error,
}

impl Table<'_> {
    /// The table in which `choose` has settled what conflicts it can between reducing by a production
    /// and shifting a terminal, less the states that this makes unreachable.
    #[must_use]
    pub fn resolved(&self, mut choose: impl FnMut(ProductionId, TerminalId) -> Option<Resolution>) -> Self {
        let (old, mut errors) = (&*self.automaton, self.errors.clone());
        let (mut beaten_shifts, mut beaten_reductions) = (BTreeSet::new(), BTreeSet::new());
        for state in self.states() {
            for row in old.reductions.range(state.index()) {
                for &(symbol, _) in old.transitions.get(state.index()) {
                    let Lookahead::Terminal(terminal) = self.grammar.lookahead(symbol as usize) else {
                        break;
                    };
                    let shift = (state, symbol);
                    if !self.lookaheads.get(row, symbol as usize) || beaten_shifts.contains(&shift) {
                        continue;
                    }
                    let Some(resolution) = choose(old.reductions.all[row].0, terminal) else { continue };
                    if resolution != Resolution::Shift {
                        beaten_shifts.insert(shift);
                    }
                    if resolution != Resolution::Reduce {
                        beaten_reductions.insert((row, symbol as usize));
                    }
                    if resolution == Resolution::Error {
                        errors.push((state, terminal.into()));
                    }
                }
            }
        }
        let transitions = |state: StateId| {
            let beaten = &beaten_shifts;
            old.transitions.get(state.index()).iter().filter(move |t| !beaten.contains(&(state, t.0)))
        };

        let mut kept: Vec<StateId> = self.states().take(self.bnf().entries().len()).collect();
        let mut renamed = vec![None; self.state_count()];
        kept.iter().for_each(|&start| renamed[start.index()] = Some(start));
        let (mut new, mut rows) = (Automaton { sets: old.sets.clone(), ..Automaton::default() }, Vec::new());
        while let Some(&state) = kept.get(new.state_count()) {
            new.transitions.push(transitions(state).map(|&(symbol, target)| {
                let keep = || {
                    kept.push(target);
                    StateId::new(kept.len() - 1)
                };
                (symbol, *renamed[target.index()].get_or_insert_with(keep))
            }));
            new.kernels.push(old.kernels.get(state.index()).iter().copied());
            new.reductions.push(old.reductions.get(state.index()).iter().copied());
            rows.extend(old.reductions.range(state.index()));
        }
        let mut lookaheads = BitMatrix::new(rows.len(), self.grammar.end as usize + 1);
        for (new_row, row) in rows.into_iter().enumerate() {
            let columns =
                ones(self.lookaheads.row(row)).filter(|&column| !beaten_reductions.contains(&(row, column)));
            columns.for_each(|column| lookaheads.set(new_row, column));
        }
        let mut errors: Vec<_> =
            errors.into_iter().filter_map(|(state, next)| Some((renamed[state.index()]?, next))).collect();
        errors.sort_unstable();
        let (grammar, automaton) = (self.grammar.clone(), Arc::new(new));
        Self { grammar, automaton, method: self.method, lookaheads, errors, paths: Arc::default() }
    }
}
