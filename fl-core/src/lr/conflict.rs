//! The cells of a table that hold several actions: counted, listed and put into words.

use super::augmented::Closure;
use super::{Example, Item, Lookahead, Method, StateId, Table};
use crate::Diagnostic;
use crate::bit_matrix::ones;
use crate::bnf::{Bnf, ProductionId};

/// A state and a lookahead with more than one action. [`Table::example`] shows how to get there.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conflict {
    /// The method of the table that it is in.
    pub(crate) method: Method,
    /// The state.
    pub state: StateId,
    /// The lookahead.
    pub lookahead: Lookahead,
    /// The items that would shift it; none in a reduce/reduce conflict.
    pub shifts: Vec<Item>,
    /// The productions that would be reduced by: at least one.
    pub reductions: Vec<ProductionId>,
}

/// Conflicts as Bison counts them.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ConflictCounts {
    /// The cells that hold a shift and a reduction.
    pub shift_reduce: usize,
    /// The reductions that are not the first of their cell.
    pub reduce_reduce: usize,
}

impl Table<'_> {
    /// How many conflicts there are of each kind.
    #[cfg(feature = "theory")]
    pub fn conflict_counts(&self) -> ConflictCounts {
        let mut counts = ConflictCounts::default();
        for (state, column) in self.crowded_cells() {
            counts.shift_reduce += usize::from(self.automaton.target(state, column as u32).is_some());
            counts.reduce_reduce += self.reductions(state, column).count() - 1;
        }
        counts
    }

    /// Every conflict, by state and then by lookahead. Those that are nearest to the start come first.
    pub fn conflicts(&self) -> impl Iterator<Item = Conflict> + '_ {
        self.crowded_cells().map(|(state, column)| self.conflict(state, column))
    }

    pub(super) fn crowded_cells(&self) -> impl Iterator<Item = (StateId, usize)> + '_ {
        self.states().flat_map(move |state| {
            let mut taken = vec![0u64; self.grammar.end as usize / 64 + 1];
            let mut crowded = taken.clone();
            let shifts = self.automaton.transitions.get(state.index()).iter();
            for &(symbol, _) in shifts.take_while(|&&(symbol, _)| symbol <= self.grammar.end) {
                taken[symbol as usize / 64] |= 1 << (symbol % 64);
            }
            for row in self.automaton.reductions.range(state.index()) {
                for (index, word) in self.lookaheads.row(row).iter().enumerate() {
                    crowded[index] |= taken[index] & word;
                    taken[index] |= word;
                }
            }
            ones(&crowded).map(|column| (state, column)).collect::<Vec<_>>()
        })
    }

    pub(super) fn conflict(&self, state: StateId, column: usize) -> Conflict {
        let (grammar, mut closure) = (&*self.grammar, Closure::new(&self.grammar));
        if self.automaton.target(state, column as u32).is_some() {
            self.automaton.close(grammar, state, &mut closure);
        }
        let shifts = closure.items.iter().filter(|&&(item, _)| grammar.next[item as usize] == column as u32);
        Conflict {
            method: self.method,
            state,
            lookahead: grammar.lookahead(column),
            shifts: shifts.map(|&(item, _)| grammar.item(item)).collect(),
            reductions: self.reductions(state, column).collect(),
        }
    }
}

impl Conflict {
    /// `shift/reduce` or `reduce/reduce`.
    pub(crate) fn kind(&self) -> &'static str {
        if self.shifts.is_empty() { "reduce/reduce" } else { "shift/reduce" }
    }

    /// Whether `example` allows two of the actions at once, so that the grammar is not LR(1).
    pub fn is_inherent(&self, example: &Example) -> bool {
        example.reductions.len() + usize::from(!self.shifts.is_empty()) > 1
    }

    /// The conflict in one line, as in ``after `E + E`, on `+`: shift, or reduce by `E -> E + E` ``.
    pub fn summary(&self, bnf: &Bnf, example: Option<&Example>) -> String {
        let place = match example {
            Some(example) if example.prefix.is_empty() => "at the start".to_owned(),
            Some(example) => format!("after `{}`", bnf.string_text(&example.prefix)),
            None => format!("in state {}", self.state.index()),
        };
        let shift = if self.lookahead == Lookahead::End { "accept" } else { "shift" };
        let shift = (!self.shifts.is_empty()).then(|| shift.to_owned());
        let reductions = self.reductions.iter().map(|&id| format!("reduce by `{}`", bnf.production_text(id)));
        let actions: Vec<String> = shift.into_iter().chain(reductions).collect();
        format!("{place}, on `{}`: {}", self.lookahead.text(bnf), actions.join(", or "))
    }

    /// The conflict as an error at the author's productions.
    pub fn diagnostic(&self, bnf: &Bnf, example: Option<&Example>) -> Diagnostic {
        let (next, state) = (self.lookahead.text(bnf), self.state.index());
        let message = format!("{} conflict on `{next}` in {} state {state}", self.kind(), self.method);
        let mut error = Diagnostic::error("lr-conflict", message);
        let reductions = self.reductions.iter().map(|&id| Item::Production(id, bnf.production(id).rhs.len()));
        for (action, item) in
            reductions.map(|item| ("reduce", item)).chain(self.shifts.iter().map(|&item| ("shift", item)))
        {
            let text = format!("{action}: {}", item.text(bnf));
            error = match item.production() {
                Some(id) => error.with_label(bnf.production(id).span, text),
                None => error.with_note(text),
            };
        }
        let Some(example) = example else { return error };
        let read = |text: String, count| {
            if count == 0 { format!("• {next}") } else { format!("{text} • {next}") }
        };
        error = error
            .with_note(format!("stack: {}", read(bnf.string_text(&example.prefix), example.prefix.len())))
            .with_note(format!("input: {}", read(bnf.string_text(&example.input), example.input.len())));
        if self.is_inherent(example) {
            return error.with_note("two actions each lead to a sentence, so the grammar is not LR(1)");
        }
        for &id in self.reductions.iter().filter(|id| !example.reductions.contains(id)) {
            let lhs = bnf.name(bnf.production(id).lhs);
            error = error.with_note(match self.method {
                Method::Lr0 => {
                    format!("`{next}` cannot follow `{lhs}` here, but LR(0) reduces without looking")
                }
                Method::Slr1 => format!("`{next}` cannot follow `{lhs}` here, but it is in FOLLOW({lhs})"),
                _ => {
                    format!("`{next}` cannot follow `{lhs}` here, but can on another way into the same state")
                }
            });
        }
        error
    }
}
