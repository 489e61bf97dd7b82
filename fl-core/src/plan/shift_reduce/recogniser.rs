//! The LALR(1) table of a precedence grammar, packed for the runtime, which explains errors by it.
//!
//! Each state's commonest reduction is made on any token that the state does not list. That may put
//! off an error by some reductions, but never past a shift.

use fl_runtime::__private::lr::{self, Row};

use super::code;
use crate::Diagnostic;
use crate::bnf::{Bnf, ProductionId};
use crate::grammar::Grammar;
use crate::lr::{Lookahead, Method, StateId, Table};
use crate::sort::Sort;

#[derive(Debug, Clone, Default)]
pub(super) struct Recogniser {
    /// The first state of each entry point.
    pub(super) entries: Vec<lr::State>,
    rows: Vec<Row>,
    shifts: Vec<(u32, lr::State)>,
    reductions: Vec<(u16, u32, u32)>,
    end: u16,
}

impl Recogniser {
    pub(super) fn new(grammar: &Grammar, bnf: &Bnf) -> Result<Self, Box<Diagnostic>> {
        let table = Table::new(bnf, Method::Lalr1, &grammar.limits).map_err(Diagnostic::from)?;
        if let Some(conflict) = table.conflicts().next() {
            return Err(conflict.diagnostic(bnf, table.example(&conflict).ok().as_ref()).into());
        }
        let end = grammar.tokens.len();
        let code = |symbol| code(bnf, end, symbol) as u32;
        let kind = |next| if let Lookahead::Terminal(id) = next { code(id.into()) } else { end as u32 };
        let entries = bnf.entries().iter().filter_map(|&entry| Some(table.start(entry)?.index() as u32));
        let mut packed = Self { entries: entries.collect(), end: end as u16, ..Self::default() };
        for state in table.states() {
            let mut shifts: Vec<_> =
                table.shift_row(state).map(|(next, to)| (kind(next), to.index() as u32)).collect();
            shifts.extend(table.goto_row(state).map(|(id, next)| (code(id.into()), next.index() as u32)));
            shifts.arrange();
            let reductions = with_default(&table, state).into_iter().map(|(id, next)| {
                let production = bnf.production(id);
                (kind(next) as u16, production.rhs.len() as u32, code(production.lhs.into()))
            });
            let (shifts, reductions) =
                (append(&mut packed.shifts, shifts), append(&mut packed.reductions, reductions));
            packed.rows.push(Row { shifts, reductions });
        }
        Ok(packed)
    }

    pub(super) fn table(&self) -> lr::Table<'_> {
        lr::Table { rows: &self.rows, shifts: &self.shifts, reductions: &self.reductions, end: self.end }
    }
}

/// The reductions of a state, with the commonest only once, at the end.
fn with_default(table: &Table<'_>, state: StateId) -> Vec<(ProductionId, Lookahead)> {
    let mut row: Vec<_> = table.reduction_row(state).collect();
    let Some(commonest) = (0..row.len()).max_by_key(|&at| row[at].1) else { return Vec::new() };
    let (default, _, mut lookaheads) = row.remove(commonest);
    let mut reductions = Vec::new();
    for (production, _, lookaheads) in row {
        reductions.extend(lookaheads.map(|next| (production, next)));
    }
    reductions.extend(lookaheads.next().map(|next| (default, next)));
    reductions
}

/// Adds `more`, and returns where it lies.
fn append<T>(all: &mut Vec<T>, more: impl IntoIterator<Item = T>) -> (u32, u32) {
    let from = all.len() as u32;
    all.extend(more);
    (from, all.len() as u32)
}
