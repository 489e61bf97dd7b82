//! The steps from a linear grammar to a regular one, and from one side to the other.
//!
//! A derivation in a linear grammar is a path through its nonterminals. Each step maps paths to paths
//! that spell the same word. A step that has nothing to do shows nothing.

use super::linear::{Linear, Rule};
use crate::bnf::{NonterminalId, Side};
use crate::theory::Working;
use crate::{Limit, LimitExceeded, Limits};

impl Linear {
    /// Only `A -> a B` and `A -> a`, and `S -> ε` with S on no right side.
    pub(super) fn regular(self, limits: &Limits, working: &mut Working) -> Result<Self, LimitExceeded> {
        let grammar = self.split(working).without_unit_rules(limits, working)?;
        Ok(grammar.without_epsilon_rules(working))
    }

    /// At most one letter in a rule.
    pub(super) fn split(mut self, working: &mut Working) -> Self {
        if self.rules.iter().all(|rule| rule.word.len() <= 1) {
            return self;
        }
        let mut made = vec![0_usize; self.symbols.nonterminals().len()];
        for rule in std::mem::take(&mut self.rules) {
            let (chain, last) = rule.word.split_at(rule.word.len().saturating_sub(1));
            let mut lhs = rule.lhs;
            for &letter in chain {
                made[rule.lhs.index()] += 1;
                let stem = self.symbols.name(rule.lhs).trim_end_matches('\'');
                let joint = if stem.ends_with(|c: char| c.is_ascii_digit()) { "_" } else { "" };
                let name = format!("{stem}{joint}{}", made[rule.lhs.index()]);
                let next = self.symbols.fresh_nonterminal(&name);
                self.rules.push(Rule::new(lhs, &[letter], Some(next)));
                lhs = next;
            }
            self.rules.push(Rule::new(lhs, last, rule.next));
        }
        let note = "A rule with several letters becomes a chain of rules with one each.";
        self.shown("Split the long rules", note, working)
    }

    /// No `A -> B`.
    pub(super) fn without_unit_rules(
        mut self,
        limits: &Limits,
        working: &mut Working,
    ) -> Result<Self, LimitExceeded> {
        if self.rules.iter().all(|rule| rule.unit().is_none()) {
            return Ok(self);
        }
        let count = self.symbols.nonterminals().len();
        let mut rules_of = vec![Vec::new(); count];
        // A nonterminal that only unit rules lead to will be unreachable.
        let mut stays = vec![false; count];
        stays[self.start().index()] = true;
        for rule in &self.rules {
            rules_of[rule.lhs.index()].push(rule);
            if let (Some(next), None) = (rule.next, rule.unit()) {
                stays[next.index()] = true;
            }
        }
        let mut rules = Vec::new();
        let mut seen_from = vec![None; count];
        for lhs in self.symbols.nonterminals().filter(|id| stays[id.index()]) {
            seen_from[lhs.index()] = Some(lhs);
            let mut pending: Vec<&Rule> = rules_of[lhs.index()].iter().rev().copied().collect();
            while let Some(rule) = pending.pop() {
                match rule.unit() {
                    None => rules.push(Rule { lhs, ..rule.clone() }),
                    Some(next) if seen_from[next.index()].replace(lhs) != Some(lhs) => {
                        pending.extend(rules_of[next.index()].iter().rev());
                    }
                    Some(_) => {}
                }
            }
            limits.check(Limit::GrammarSize, 3 * rules.len())?;
        }
        self.rules = rules;
        let note = "Where unit rules lead from A to B, A takes the other rules of B.";
        Ok(self.shown("Remove the unit rules", note, working))
    }

    /// No `A -> ε` but for a start symbol that is on no right side. There must be no unit rules.
    fn without_epsilon_rules(mut self, working: &mut Working) -> Self {
        if self.rules.contains(&Rule::new(self.start(), &[], None)) {
            self = self.without_start_on_right(working);
        }
        let start = self.start();
        let goes = |rule: &Rule| rule.is_epsilon() && rule.lhs != start;
        let mut vanishes = vec![false; self.symbols.nonterminals().len()];
        self.rules.iter().filter(|rule| goes(rule)).for_each(|rule| vanishes[rule.lhs.index()] = true);
        if !vanishes.contains(&true) {
            return self;
        }
        for rule in std::mem::take(&mut self.rules).into_iter().filter(|rule| !goes(rule)) {
            let short = rule.next.filter(|next| vanishes[next.index()]);
            let short = short.map(|_| Rule::new(rule.lhs, &rule.word, None));
            self.rules.extend([rule].into_iter().chain(short));
        }
        let note = format!("Where B -> ε goes, each A -> {} gets A -> a beside it.", self.form("a", "B"));
        Self::on_side(&self.to_bnf(), self.side).shown("Remove the ε-rules", &note, working)
    }

    pub(super) fn without_start_on_right(mut self, working: &mut Working) -> Self {
        if !self.has_start_on_right() {
            return self;
        }
        let start = self.start();
        let copy = self.primed(start);
        self.rules.iter_mut().filter(|rule| rule.next == Some(start)).for_each(|rule| rule.next = Some(copy));
        self.copy_rules(start, copy);
        let (start, copy) = (self.symbols.name(start), self.symbols.name(copy));
        let note = format!("{copy} takes the place of {start} on right sides, and has the same rules.");
        self.shown("Remove the start symbol from right sides", &note, working)
    }

    /// Gives `to` every rule of `from`.
    pub(super) fn copy_rules(&mut self, from: NonterminalId, to: NonterminalId) {
        let rules = self.rules.iter().filter(|rule| rule.lhs == from);
        let copies: Vec<Rule> = rules.map(|rule| Rule { lhs: to, ..rule.clone() }).collect();
        self.rules.extend(copies);
    }

    /// No `A -> a`.
    pub(super) fn without_final_rules(mut self, working: &mut Working) -> Self {
        let is_final = |rule: &Rule| rule.next.is_none() && !rule.word.is_empty();
        if !self.rules.iter().any(is_final) {
            return self;
        }
        let end = self.symbols.fresh_nonterminal("F");
        self.rules.iter_mut().filter(|rule| is_final(rule)).for_each(|rule| rule.next = Some(end));
        self.rules.push(Rule::new(end, &[], None));
        let end = self.symbols.name(end);
        let note = format!("Each A -> a becomes A -> {}, and {end} -> ε is added.", self.form("a", end));
        self.shown("Remove the final rules", &note, working)
    }

    /// A regular grammar on `side`, from a regular one: every path is walked from its other end.
    pub(super) fn turned_to(mut self, side: Side, working: &mut Working) -> Self {
        if self.side == side {
            return self;
        }
        let (old, old_form) = (self.start(), self.form("a", "B"));
        let (stays, new) = (self.has_start_on_right(), self.primed(old));
        for Rule { lhs, word, next } in std::mem::take(&mut self.rules) {
            let from = next.unwrap_or(new);
            if lhs != old || stays {
                self.rules.push(Rule::new(from, &word, Some(lhs)));
            }
            if lhs == old {
                self.rules.push(Rule::new(from, &word, None));
            }
        }
        self.symbols.set_start(new);
        self.side = side;
        let (old, new, form) = (self.symbols.name(old), self.symbols.name(new), self.form("a", "A"));
        let note = format!(
            "A -> {old_form} becomes B -> {form}, and A -> a becomes {new} -> {form}. \
             Where A is {old}, the new rule may end without it."
        );
        self.shown("Turn the rules round", &note, working)
    }
}
