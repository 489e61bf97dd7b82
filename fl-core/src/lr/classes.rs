//! Which of the four LR classes a grammar is in, with as little work as will tell.
//!
//! Three share the LR(0) automaton, and each class contains the one before. Merging LR(1) states makes
//! no shift/reduce conflict, so one in the LALR(1) table refutes LR(1), and so does a reduce/reduce
//! conflict whose example allows both reductions. Only otherwise is the canonical table built.

use super::{Conflict, Example, Method, Table};
use crate::bnf::Bnf;
use crate::{LimitExceeded, Limits};

/// Whether a grammar is in a class.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Verdict {
    /// It is.
    Yes,
    /// It is not, for this conflict. The example is missing only if finding it hit a limit. LR(1) may be
    /// refuted by a conflict of the LALR(1) table.
    No(Conflict, Option<Example>),
    /// A limit was hit.
    Unknown(LimitExceeded),
}

impl Verdict {
    /// The bare answer, if there is one.
    pub fn member(&self) -> Option<bool> {
        match self {
            Verdict::Yes => Some(true),
            Verdict::No(..) => Some(false),
            Verdict::Unknown(_) => None,
        }
    }

    fn of(table: &Table) -> Self {
        table.conflicts().next().map_or(Verdict::Yes, |conflict| Self::refuted(table, conflict))
    }

    fn refuted(table: &Table, conflict: Conflict) -> Self {
        let example = table.example(&conflict).ok();
        Verdict::No(conflict, example)
    }
}

/// Answers for each [`Method`], from one LR(0) automaton.
#[derive(Debug, Clone)]
pub struct Classes<'g> {
    lr0: Result<Table<'g>, LimitExceeded>,
}

impl<'g> Classes<'g> {
    /// Builds the LR(0) automaton of a reduced grammar.
    pub fn new(bnf: &'g Bnf, limits: &Limits) -> Self {
        Self { lr0: Table::new(bnf, Method::Lr0, limits) }
    }

    /// Decides one class. Only [`Method::Lr1`] can need another automaton.
    pub fn verdict(&self, method: Method) -> Verdict {
        self.decide(method).unwrap_or_else(Verdict::Unknown)
    }

    fn decide(&self, method: Method) -> Result<Verdict, LimitExceeded> {
        let lr0 = self.lr0.as_ref().map_err(|&exceeded| exceeded)?;
        if lr0.crowded_cells().next().is_none() {
            return Ok(Verdict::Yes);
        }
        let table = lr0.with_method(method.min(Method::Lalr1))?;
        let verdict = Verdict::of(&table);
        let Verdict::No(conflict, example) = &verdict else { return Ok(verdict) };
        if method != Method::Lr1 || example.as_ref().is_some_and(|example| conflict.is_inherent(example)) {
            return Ok(verdict);
        }
        let shift = table
            .crowded_cells()
            .find(|&(state, column)| table.automaton.target(state, column as u32).is_some());
        Ok(match shift {
            Some((state, column)) => Verdict::refuted(&table, table.conflict(state, column)),
            None => Verdict::of(&Table::new(table.bnf(), Method::Lr1, &table.grammar.limits)?),
        })
    }
}
