//! LL(k) tables as the textbooks print them, for display. The planner never builds these.
//!
//! A row is a nonterminal A with a set L of what may follow it, and holds `A -> α` under each string
//! of `FIRST_k(α) ⊕ L`. The strong table has one row for each A, with `L = FOLLOW_k(A)`. The
//! canonical table has Aho and Ullman's `T(A, L)` for each L that a leftmost derivation can put after
//! A. A reduced grammar is strong LL(k), or LL(k), exactly when no cell of that table holds two
//! productions.

use std::collections::BTreeMap;

use super::first_follow::only_empty_string;
use super::{Bnf, FirstSets, LookaheadSet, NonterminalId, ProductionId, TerminalId};
use crate::{Limit, LimitExceeded, Limits};

/// A strong or canonical LL(k) table.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct LlTable {
    /// The length of a lookahead. After a shorter one, the input ends.
    pub k: usize,
    /// The rows. In a canonical table, those of the grammar's entries come first.
    pub rows: Vec<LlRow>,
}

/// What to do for one nonterminal in one context.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct LlRow {
    /// The nonterminal to expand.
    pub nonterminal: NonterminalId,
    /// What may follow it.
    pub follow: LookaheadSet,
    /// The productions for each lookahead that has any. More than one is a conflict.
    pub cells: BTreeMap<Vec<TerminalId>, Vec<ProductionId>>,
    /// In a canonical table, for each production, the row for each nonterminal of its right side.
    pub callees: BTreeMap<ProductionId, Vec<usize>>,
}

impl LlTable {
    /// The cells with more than one production, as the row's index and the lookahead.
    pub fn conflicts(&self) -> impl Iterator<Item = (usize, &[TerminalId])> {
        self.rows.iter().enumerate().flat_map(|(index, row)| {
            let crowded = row.cells.iter().filter(|(_, productions)| productions.len() > 1);
            crowded.map(move |(lookahead, _)| (index, lookahead.as_slice()))
        })
    }

    /// Whether any cell has more than one production.
    pub fn has_conflicts(&self) -> bool {
        self.conflicts().next().is_some()
    }
}

impl Bnf {
    /// The strong LL(k) table. [`Limit::SetSize`] bounds its entries.
    pub fn strong_ll_table(&self, k: usize, limits: &Limits) -> Result<LlTable, LimitExceeded> {
        let mut builder = Builder::new(self, k, limits)?;
        let follow = self.follow_sets(&builder.first)?;
        for nonterminal in self.nonterminals().filter(|&id| id != self.start() || !self.joins_entries()) {
            builder.add_row(nonterminal, follow.of(nonterminal).clone())?;
        }
        Ok(LlTable { k, rows: builder.rows })
    }

    /// The canonical LL(k) table. [`Limit::SetSize`] bounds its entries.
    pub fn canonical_ll_table(&self, k: usize, limits: &Limits) -> Result<LlTable, LimitExceeded> {
        let mut builder = Builder::new(self, k, limits)?;
        for &entry in self.entries() {
            builder.row_for(entry, only_empty_string())?;
        }
        let mut next = 0;
        while next < builder.rows.len() {
            for &id in self.productions_of(builder.rows[next].nonterminal) {
                let calls =
                    builder.first.local_follows(&self.production(id).rhs, &builder.rows[next].follow)?;
                let rows = calls.into_iter().map(|(callee, follow)| builder.row_for(callee, follow));
                let rows = rows.collect::<Result<_, _>>()?;
                builder.rows[next].callees.insert(id, rows);
            }
            next += 1;
        }
        Ok(LlTable { k, rows: builder.rows })
    }
}

struct Builder<'a> {
    bnf: &'a Bnf,
    limits: &'a Limits,
    first: FirstSets,
    rows: Vec<LlRow>,
    known: BTreeMap<(NonterminalId, LookaheadSet), usize>,
    /// The entries and follow strings of all rows.
    size: usize,
}

impl<'a> Builder<'a> {
    fn new(bnf: &'a Bnf, k: usize, limits: &'a Limits) -> Result<Self, LimitExceeded> {
        let first = bnf.first_sets(k, limits)?;
        Ok(Self { bnf, limits, first, rows: Vec::new(), known: BTreeMap::new(), size: 0 })
    }

    /// The index of `T(nonterminal, follow)`, which is added if it is new.
    fn row_for(&mut self, nonterminal: NonterminalId, follow: LookaheadSet) -> Result<usize, LimitExceeded> {
        let key = (nonterminal, follow);
        if let Some(&index) = self.known.get(&key) {
            return Ok(index);
        }
        let index = self.rows.len();
        self.add_row(nonterminal, key.1.clone())?;
        self.known.insert(key, index);
        Ok(index)
    }

    fn add_row(&mut self, nonterminal: NonterminalId, follow: LookaheadSet) -> Result<(), LimitExceeded> {
        let mut cells: BTreeMap<_, Vec<_>> = BTreeMap::new();
        self.size += follow.len();
        for &id in self.bnf.productions_of(nonterminal) {
            let starts = self.first.of_string(&self.bnf.production(id).rhs)?;
            let lookaheads = self.first.concat(&starts, &follow)?;
            self.size += lookaheads.len();
            self.limits.check(Limit::SetSize, self.size)?;
            for lookahead in lookaheads {
                cells.entry(lookahead).or_default().push(id);
            }
        }
        self.rows.push(LlRow { nonterminal, follow, cells, callees: BTreeMap::new() });
        Ok(())
    }
}
