//! The LALR(1) table of a precedence grammar, packed for the runtime, which explains errors by it.
//!
//! Each state's commonest reduction is made on any token that the state does not list. That may put
//! off an error by some reductions, but never past a shift.

use fl_runtime::__private::lr::{self, Row};

use super::code;
use crate::Diagnostic;
use crate::bnf::{Bnf, ProductionId};
use crate::grammar::Grammar;
use crate::lr::{Action, Lookahead, Method, Table};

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
        let entries = bnf.entries().iter().filter_map(|&entry| Some(table.start(entry)?.index() as u32));
        let mut packed = Self { entries: entries.collect(), end: end as u16, ..Self::default() };
        for state in table.states() {
            let (mut shifts, mut reductions) = (Vec::new(), Vec::new());
            for (lookahead, action) in table.action_row(state) {
                let kind = if let Lookahead::Terminal(id) = lookahead { code(id.into()) } else { end as u32 };
                match action {
                    Action::Shift(next) => shifts.push((kind, next.index() as u32)),
                    Action::Reduce(production) => reductions.push((production, kind as u16)),
                    Action::Accept => {}
                }
            }
            shifts.extend(table.goto_row(state).map(|(id, next)| (code(id.into()), next.index() as u32)));
            shifts.sort_unstable();
            let reductions = with_default(reductions).into_iter().map(|(id, kind)| {
                let production = bnf.production(id);
                (kind, production.rhs.len() as u32, code(production.lhs.into()))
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
fn with_default(mut reductions: Vec<(ProductionId, u16)>) -> Vec<(ProductionId, u16)> {
    reductions.sort_unstable();
    if let Some(&[default, ..]) = reductions.chunk_by(|a, b| a.0 == b.0).max_by_key(|run| run.len()) {
        reductions.retain(|it| it.0 != default.0);
        reductions.push(default);
    }
    reductions
}

/// Adds `more`, and returns where it lies.
fn append<T>(all: &mut Vec<T>, more: impl IntoIterator<Item = T>) -> (u32, u32) {
    let from = all.len() as u32;
    all.extend(more);
    (from, all.len() as u32)
}
