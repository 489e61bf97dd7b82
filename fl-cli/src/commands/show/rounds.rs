//! The working of FIRST and FOLLOW, for `--steps`.

use fl_core::Limits;
use fl_core::bnf::{Bnf, Gain, LookaheadSet};
use serde_json::{Value, json};

use super::lookahead::{strings_json, strings_text};
use crate::failure::Failure;
use crate::output::{Document, Table};

/// FIRST or FOLLOW.
#[derive(Debug, Clone, Copy)]
pub(super) enum SetKind {
    First,
    Follow,
}

impl SetKind {
    /// Such as `FIRST_2`.
    pub(super) fn title(self, k: usize) -> String {
        match self {
            SetKind::First => format!("FIRST_{k}"),
            SetKind::Follow => format!("FOLLOW_{k}"),
        }
    }

    /// A set of this kind as text.
    pub(super) fn text(self, bnf: &Bnf, set: &LookaheadSet, k: usize) -> String {
        strings_text(bnf, set, if matches!(self, SetKind::Follow) { k } else { 0 })
    }
}

/// The rounds of one fixed point.
#[derive(Debug)]
pub(super) struct Rounds<'a> {
    bnf: &'a Bnf,
    kind: SetKind,
    k: usize,
    gains: Vec<Gain>,
}

impl<'a> Rounds<'a> {
    pub(super) fn new(bnf: &'a Bnf, kind: SetKind, k: usize, limits: &Limits) -> Result<Self, Failure> {
        let gains = match kind {
            SetKind::First => bnf.first_rounds(k, limits),
            SetKind::Follow => bnf.follow_rounds(k, limits),
        }?;
        Ok(Self { bnf, kind, k, gains })
    }

    pub(super) fn json(&self) -> Value {
        let gain = |gain: &Gain| {
            json!({
                "round": gain.round,
                "nonterminal": self.bnf.name(gain.nonterminal),
                "by": gain.production.map(|id| self.bnf.production_text(id)),
                "gains": strings_json(self.bnf, &gain.strings),
            })
        };
        self.gains.iter().map(gain).collect()
    }

    /// Adds a line for each time that a set grows.
    pub(super) fn add_to(&self, document: Document) -> Document {
        let mut sets = vec![LookaheadSet::new(); self.bnf.nonterminals().len()];
        let mut table = Table::new(["Round", "Rule", "Because of", "Gains", "Now holds"]);
        let mut round = None;
        for gain in &self.gains {
            let set = &mut sets[gain.nonterminal.index()];
            set.extend(gain.strings.iter().cloned());
            let is_new_round = round.replace(gain.round) != Some(gain.round);
            table.row([
                if is_new_round { gain.round.to_string() } else { String::new() },
                self.bnf.name(gain.nonterminal).to_owned(),
                gain.production
                    .map_or_else(|| "the end of the input".to_owned(), |id| self.bnf.production_text(id)),
                self.kind.text(self.bnf, &gain.strings, self.k),
                self.kind.text(self.bnf, set, self.k),
            ]);
        }
        document
            .heading(format!("{}, each round from the sets of the round before", self.kind.title(self.k)))
            .table(table)
            .paragraph(format!("Round {} adds nothing.", round.unwrap_or(0) + 1))
    }
}
