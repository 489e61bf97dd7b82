//! The algorithm of Cocke, Younger and Kasami.
//!
//! In Chomsky normal form, `A` derives a part of two or more terminals exactly when it has a rule
//! `A -> B C` and the part splits into one of `B` and one of `C`. The table is kept by starts and again
//! by ends, so that one `and` of two rows tries 64 splits.

use std::ops::Range;

use super::{Step, Working, is_chomsky_normal_form};
use crate::bit_matrix::BitMatrix;
use crate::bnf::{Bnf, Derivation, NonterminalId, ProductionId, Symbol, TerminalId};
use crate::grammar::{RuleId, TokenId};
use crate::tree::Tree;
use crate::{Limit, LimitExceeded, Limits};

/// Which nonterminals derive each part of an input.
#[derive(Debug, Clone)]
pub struct CykTable<'g> {
    bnf: &'g Bnf,
    input: Vec<Option<TerminalId>>,
    /// For a nonterminal and a start, the ends.
    ends: BitMatrix,
    /// For a nonterminal and an end, the starts.
    starts: BitMatrix,
}

impl<'g> CykTable<'g> {
    /// Fills the table, within [`Limit::CykWork`]. `None` in the input is a symbol that the grammar lacks.
    ///
    /// # Panics
    ///
    /// If the grammar is not in [Chomsky normal form](super::chomsky_normal_form).
    pub fn new(bnf: &'g Bnf, input: &[Option<TerminalId>], limits: &Limits) -> Result<Self, LimitExceeded> {
        assert!(is_chomsky_normal_form(bnf), "CYK needs a grammar in Chomsky normal form");
        let (places, nonterminals) = (input.len() + 1, bnf.nonterminals().len());
        let factors =
            [places, places.div_ceil(2), places.div_ceil(64), bnf.productions().len().max(nonterminals)];
        limits.check(Limit::CykWork, factors.into_iter().fold(1, usize::saturating_mul))?;
        let blank = BitMatrix::new(nonterminals * places, places);
        let mut table = Self { bnf, input: input.to_vec(), ends: blank.clone(), starts: blank };
        for length in 0..places {
            for (start, end) in (0..).zip(length..places) {
                for id in bnf.nonterminals() {
                    if table.first_rule(id, start..end).is_some() {
                        table.ends.set(table.row(id, start), end);
                        table.starts.set(table.row(id, end), start);
                    }
                }
            }
        }
        Ok(table)
    }

    fn row(&self, id: NonterminalId, place: usize) -> usize {
        id.index() * (self.input.len() + 1) + place
    }

    /// The first rule by which `id` derives the part, and where that splits it.
    fn first_rule(&self, id: NonterminalId, part: Range<usize>) -> Option<(ProductionId, usize)> {
        let split = |rule| match self.bnf.production(rule).rhs[..] {
            [Symbol::Nonterminal(left), Symbol::Nonterminal(right)] => {
                let ends = self.ends.row(self.row(left, part.start));
                let starts = self.starts.row(self.row(right, part.end));
                let both = |word: usize| ends[word] & starts[word];
                let word = (part.start / 64..=part.end / 64).find(|&word| both(word) != 0)?;
                Some(word * 64 + both(word).trailing_zeros() as usize)
            }
            [only] => (part.len() == 1 && self.input[part.start] == only.terminal()).then_some(part.end),
            _ => part.is_empty().then_some(part.end),
        };
        self.bnf.productions_of(id).iter().find_map(|&rule| Some((rule, split(rule)?)))
    }

    /// The nonterminals that derive a part of the input, in the grammar's order.
    pub(crate) fn cell(&self, part: Range<usize>) -> impl Iterator<Item = NonterminalId> + '_ {
        self.bnf.nonterminals().filter(move |&id| self.ends.get(self.row(id, part.start), part.end))
    }

    /// Whether the input is a sentence.
    pub fn accepts(&self) -> bool {
        self.ends.get(self.row(self.bnf.start(), 0), self.input.len())
    }

    /// A derivation of the input, if it is a sentence.
    pub fn derivation(&self) -> Option<Derivation> {
        let (mut pending, mut rules) = (vec![(self.bnf.start(), 0..self.input.len())], Vec::new());
        while let Some((id, part)) = pending.pop() {
            let (rule, split) = self.first_rule(id, part.clone())?;
            rules.push(rule);
            if let [Symbol::Nonterminal(left), Symbol::Nonterminal(right)] = self.bnf.production(rule).rhs[..]
            {
                pending.extend([(right, split..part.end), (left, part.start..split)]);
            }
        }
        Some(Derivation::new(rules))
    }

    /// The tree of that derivation, with the rules of [`Bnf::to_grammar`]. `leaves` has the token and
    /// the bytes of each symbol of the input.
    pub fn tree(
        &self,
        leaves: &[(TokenId, Range<usize>)],
        limits: &Limits,
    ) -> Result<Option<Tree>, LimitExceeded> {
        let rule = |id: NonterminalId| Some(RuleId::new(id.index()));
        let token = |_, position: usize| leaves[position].clone();
        self.derivation().map(|it| it.project(self.bnf, limits, rule, token)).transpose()
    }

    /// Adds the table to the working: a column for each start, headed by `words`, and a row for each length.
    pub fn show(&self, words: &[String], working: &mut Working) {
        const MOST_COLUMNS: usize = 100;
        let count = self.input.len();
        working.add(|| Step::Stage("CYK table".to_owned()));
        let cell = |part: Range<usize>| {
            if part.end > count {
                return String::new();
            }
            let names: Vec<_> = self.cell(part).map(|id| self.bnf.symbol_text(id)).collect();
            if names.is_empty() { "∅".to_owned() } else { names.join(", ") }
        };
        let row = |length: usize| {
            let cells = (0..count).map(|start| cell(start..start + length));
            std::iter::once(length.to_string()).chain(cells).collect()
        };
        working.add(|| match count {
            0 => Step::Note("The input is empty, so only a rule for ε can derive it.".to_owned()),
            1..=MOST_COLUMNS => {
                let head = [&["Length".to_owned()], words].concat();
                Step::Table(std::iter::once(head).chain((1..=count).map(row)).collect())
            }
            _ => Step::Note(format!("A table of more than {MOST_COLUMNS} columns is not shown.")),
        });
        let (start, verb) = (
            self.bnf.symbol_text(self.bnf.start()),
            if self.accepts() { "derives" } else { "does not derive" },
        );
        working.add(|| Step::Note(format!("{start} {verb} the whole input.")));
    }
}
