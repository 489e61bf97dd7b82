//! `fl show ll-table`.

use std::collections::BTreeMap;

use fl_core::Limits;
use fl_core::bnf::{Bnf, LlRow, LlTable, LookaheadSet, ProductionId, Symbol};
use serde_json::{Value, json};

use super::lookahead::{LookaheadArgs, string_json, strings_json, strings_text};
use super::rounds::{Rounds, SetKind};
use crate::context::Context;
use crate::failure::{Failure, Status};
use crate::input::Operand;
use crate::output::words::count;
use crate::output::{Answer, Document, Object, Table, Text, Tone, grammar_json};

/// The LL(k) table: the strong one, or the canonical one where that has fewer rules in conflict
#[derive(Debug, clap::Args)]
pub(crate) struct LlTableView {
    #[command(flatten)]
    args: LookaheadArgs,
    /// Always print the strong table, with one row for each rule
    #[arg(long, conflicts_with = "canonical")]
    strong: bool,
    /// Always print the canonical table, with one row for each rule and context
    #[arg(long)]
    canonical: bool,
}

impl LlTableView {
    /// The view with no options.
    pub(super) fn new(operand: Operand) -> Self {
        Self { args: LookaheadArgs::new(operand), strong: false, canonical: false }
    }

    pub(super) fn run(&self, cx: &mut Context) -> Result<Answer, Failure> {
        let (bnf, limits) = self.args.read(cx)?;
        let (k, mut canonical) = (self.args.k, self.canonical);
        let mut table =
            if canonical { bnf.canonical_ll_table(k, &limits) } else { bnf.strong_ll_table(k, &limits) }?;
        // With one token of lookahead, context settles no conflict.
        if !canonical && !self.strong && k > 1 && table.has_conflicts() {
            let better = |other: &LlTable| rules_in_conflict(other) < rules_in_conflict(&table);
            if let Some(other) = bnf.canonical_ll_table(k, &limits).ok().filter(better) {
                (table, canonical) = (other, true);
            }
        }
        let working = cx.steps.then(|| Working::new(&bnf, k, canonical, &limits)).transpose()?;
        let shown = Shown { bnf: &bnf, table: &table, canonical, working };
        Ok(cx.answer(Status::Yes, || shown.json(), || shown.document()))
    }
}

fn rules_in_conflict(table: &LlTable) -> usize {
    let rules = table.conflicts().map(|(row, _)| table.rows[row].nonterminal);
    rules.collect::<std::collections::BTreeSet<_>>().len()
}

/// What the cells are made from.
struct Working<'a> {
    first: Rounds<'a>,
    /// A canonical table does not use FOLLOW.
    follow: Option<Rounds<'a>>,
    /// FIRST_k of the right side of each production.
    starts: Vec<LookaheadSet>,
}

impl<'a> Working<'a> {
    fn new(bnf: &'a Bnf, k: usize, canonical: bool, limits: &Limits) -> Result<Self, Failure> {
        let first = bnf.first_sets(k, limits)?;
        Ok(Self {
            first: Rounds::new(bnf, SetKind::First, k, limits)?,
            follow: (!canonical).then(|| Rounds::new(bnf, SetKind::Follow, k, limits)).transpose()?,
            starts: bnf.productions().iter().map(|it| first.of_string(&it.rhs)).collect::<Result<_, _>>()?,
        })
    }
}

struct Shown<'a> {
    bnf: &'a Bnf,
    table: &'a LlTable,
    canonical: bool,
    working: Option<Working<'a>>,
}

impl Shown<'_> {
    fn kind(&self) -> &'static str {
        if self.canonical { "canonical" } else { "strong" }
    }

    fn json(&self) -> Object {
        let rows = self.table.rows.iter().map(|row| {
            let cells = row.cells.iter().map(|(lookahead, productions)| {
                let rules: Value = productions.iter().map(|id| id.index()).collect();
                json!({ "lookahead": string_json(self.bnf, lookahead), "rules": rules })
            });
            let callees = row.callees.iter().map(|(id, rows)| json!({ "rule": id.index(), "rows": rows }));
            json!({
                "nonterminal": self.bnf.name(row.nonterminal),
                "follow": strings_json(self.bnf, &row.follow),
                "cells": cells.collect::<Value>(),
                "callees": callees.collect::<Value>(),
            })
        });
        let object = grammar_json(self.bnf)
            .with("k", self.table.k)
            .with("kind", self.kind())
            .with("conflicts", self.table.conflicts().count())
            .with_list("rows", rows);
        let Some(Working { first, follow, starts }) = &self.working else { return object };
        let starts: Value = starts.iter().map(|set| strings_json(self.bnf, set)).collect();
        let follow = follow.as_ref().map(Rounds::json);
        object.with("steps", json!({ "first": first.json(), "follow": follow, "starts": starts }))
    }

    /// The fixed points, and then the cells that each production goes into.
    fn working(&self) -> Document {
        let Some(Working { first, follow, starts }) = &self.working else { return Document::new() };
        let k = self.table.k;
        let mut table = Table::new(["Row", "Right side", "Begins with", "Followed by", "Goes under"]);
        for (index, row) in self.table.rows.iter().enumerate() {
            for &id in self.bnf.productions_of(row.nonterminal) {
                let cells = row.cells.iter().filter(|(_, productions)| productions.contains(&id));
                let needs_follow = starts[id.index()].iter().any(|string| string.len() < k);
                table.row([
                    self.row_name(index),
                    self.expansion(row, id),
                    strings_text(self.bnf, &starts[id.index()], 0),
                    if needs_follow {
                        strings_text(self.bnf, &row.follow, k)
                    } else {
                        "(not needed)".to_owned()
                    },
                    strings_text(self.bnf, cells.map(|(lookahead, _)| lookahead), k),
                ]);
            }
        }
        let rounds = follow.iter().fold(first.add_to(Document::new()), |document, it| it.add_to(document));
        let heading =
            format!("Cells: how a right side begins, filled up to {} by what follows", count(k, "token"));
        rounds.heading(heading).table(table)
    }

    fn document(&self) -> Document {
        let k = self.table.k;
        let mut contexts = Table::new(["Row", "Followed by"]);
        let mut entries = Table::new(["Row", "Expands to", "On lookahead"]);
        for (index, row) in self.table.rows.iter().enumerate() {
            contexts.row([self.row_name(index), strings_text(self.bnf, &row.follow, k)]);
            self.add_entries(&mut entries, index, row);
        }
        let verdict = match self.table.conflicts().count() {
            0 => Text::new(format!("The {} LL({k}) table has no conflict.", self.kind()), Tone::Good),
            conflicts => {
                let conflicts = count(conflicts, "conflict");
                Text::new(format!("The {} LL({k}) table has {conflicts}.", self.kind()), Tone::Bad)
            }
        };
        let document = if self.canonical { self.working().table(contexts) } else { self.working() };
        document.table(entries).paragraph(verdict)
    }

    /// One line for each production, and one more for the lookaheads that it shares with another.
    fn add_entries(&self, entries: &mut Table, index: usize, row: &LlRow) {
        let mut lines: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (lookahead, productions) in &row.cells {
            for &production in productions {
                lines.entry((production, productions.len() > 1)).or_default().push(lookahead);
            }
        }
        let mut name = self.row_name(index);
        for ((production, in_conflict), lookaheads) in lines {
            let lookaheads = strings_text(self.bnf, lookaheads, self.table.k);
            let lookaheads = if in_conflict {
                Text::new(format!("conflict: {lookaheads}"), Tone::Bad)
            } else {
                lookaheads.into()
            };
            entries.row([
                std::mem::take(&mut name).into(),
                self.expansion(row, production).into(),
                lookaheads,
            ]);
        }
    }

    /// `A`, or in a canonical table `A#3` for row 3.
    fn row_name(&self, index: usize) -> String {
        let name = self.bnf.name(self.table.rows[index].nonterminal);
        if self.canonical { format!("{name}#{index}") } else { name.to_owned() }
    }

    /// A right side, with rows in place of its nonterminals.
    fn expansion(&self, row: &LlRow, production: ProductionId) -> String {
        let rhs = &self.bnf.production(production).rhs;
        let Some(callees) = row.callees.get(&production).filter(|rows| !rows.is_empty()) else {
            return self.bnf.string_text(rhs);
        };
        let mut callees = callees.iter();
        let symbols = rhs.iter().filter_map(|&symbol| match symbol {
            Symbol::Terminal(_) => Some(self.bnf.symbol_text(symbol).into_owned()),
            Symbol::Nonterminal(_) => callees.next().map(|&callee| self.row_name(callee)),
        });
        symbols.collect::<Vec<_>>().join(" ")
    }
}
