//! Violations and cycles in words, at the author's rules.

use super::{Conflict, Cycle, Reason, Relations, Signs, Stratum, Violation};
use crate::Diagnostic;
use crate::bnf::{Bnf, ProductionId, Symbol};

/// The most rules that one list names.
const MOST_RULES: usize = 8;

impl Violation {
    /// The violation as an error about `bnf`, the grammar that was judged.
    pub fn diagnostic(&self, bnf: &Bnf) -> Diagnostic {
        let (span, text) = (|id| bnf.production(id).span, |id| bnf.production_text(id));
        match *self {
            Violation::Conflict(ref conflict) => conflict.diagnostic(bnf),
            Violation::EmptyRule(id) => {
                Diagnostic::error("empty-rule", format!("`{}` is an ε-rule", text(id)))
                    .with_label(span(id), "this can be empty")
                    .with_note(
                        "a precedence parser finds a handle between two relations, so it is never empty",
                    )
                    .with_help("write each rule that uses it twice: with it and without it")
            }
            Violation::EqualRightSides(first, second) => {
                let message = format!("`{}` and `{}` have the same right side", text(first), text(second));
                Diagnostic::error("equal-right-sides", message)
                    .with_label(span(second), "this right side")
                    .with_label(span(first), "is the same as this one")
                    .with_note("a precedence parser chooses the rule by the handle alone")
                    .with_help("keep one of the rules, and use its left side in place of the other")
            }
            Violation::Cycle(ref chain) => {
                let name = chain.first().map_or("", |&id| bnf.name(bnf.production(id).lhs));
                let error =
                    Diagnostic::error("cycle", format!("`{name}` derives itself: {}", rules(bnf, chain)));
                (chain.iter().take(MOST_RULES))
                    .fold(error, |error, &id| error.with_label(span(id), "on the cycle"))
                    .with_help("merge the nonterminals of the cycle into one")
            }
            Violation::AdjacentNonterminals { production, position } => {
                let [left, right] =
                    [0, 1].map(|next| bnf.name(bnf.production(production).rhs[position + next]));
                let message = format!("`{left}` and `{right}` stand side by side in `{}`", text(production));
                Diagnostic::error("adjacent-nonterminals", message)
                    .with_label(span(production), "an operator grammar has a terminal between nonterminals")
                    .with_help(format!("replace `{right}` here by each of its right sides"))
            }
            Violation::Suffix { long, short, ref reason } => {
                let (whole, part) = (bnf.production(long), bnf.production(short));
                let before = whole.rhs[whole.rhs.len() - part.rhs.len() - 1];
                let (name, lhs) = (bnf.symbol_text(before), bnf.name(part.lhs));
                let message = format!(
                    "`{}` ends with the right side of `{}`, and `{lhs}` can follow `{name}`",
                    text(long),
                    text(short)
                );
                Diagnostic::error("precedence-suffix", message)
                    .with_label(span(long), "this rule")
                    .with_label(span(short), "and this one both fit the top of the stack")
                    .with_note(reason.text(bnf, before, part.lhs.into()))
                    .with_help(format!("if the language allows it, end the longer rule with `{lhs}`"))
            }
        }
    }
}

impl Conflict {
    /// The conflict as an error about `bnf`, the grammar that it was found in.
    pub fn diagnostic(&self, bnf: &Bnf) -> Diagnostic {
        let (left, right) = (bnf.symbol_text(self.left), bnf.symbol_text(self.right));
        let relations: Vec<_> = self.reasons.iter().map(|r| format!("`{left} {} {right}`", r.sign)).collect();
        let message = format!("{} conflict", relations.join(" and "));
        let mut error = Diagnostic::error("precedence-conflict", message);
        for (reason, relation) in self.reasons.iter().zip(&relations) {
            error = error
                .with_label(bnf.production(reason.production).span, format!("gives {relation}"))
                .with_note(reason.text(bnf, self.left, self.right));
        }
        if self.strata.is_empty() {
            return error
                .with_help("give each level of operators its own nonterminal, recursive on one side");
        }
        let mut scratch = bnf.clone();
        let splits = listed(&self.strata, "; ", |stratum| stratum.text(&mut scratch));
        error
            .with_help(format!("stratify: {splits}"))
            .with_help("`fl convert --to stratified` removes every conflict")
    }
}

impl Reason {
    fn text(&self, bnf: &Bnf, left: Symbol, right: Symbol) -> String {
        let rhs = &bnf.production(self.production).rhs[self.position..];
        let (left, right) = (bnf.symbol_text(left), bnf.symbol_text(right));
        let before = bnf.symbol_text(rhs[0]);
        let after = if self.sign == Signs::EQUAL { right.clone() } else { bnf.symbol_text(rhs[1]) };
        let rule = bnf.production_text(self.production);
        let mut text =
            format!("`{left} {} {right}`: `{before}` stands before `{after}` in `{rule}`", self.sign);
        if !self.ends.is_empty() {
            text += &format!("; `{before}` ends with `{left}` by {}", rules(bnf, &self.ends));
        }
        if !self.begins.is_empty() {
            text += &format!("; `{after}` begins with `{right}` by {}", rules(bnf, &self.begins));
        }
        text
    }
}

impl Stratum {
    /// The two rules that replace one. The new nonterminal is added to `scratch`.
    fn text(&self, scratch: &mut Bnf) -> String {
        let mut rule = scratch.production(self.production).clone();
        let part = rule.rhs[self.part.clone()].to_vec();
        let helper = super::stratify::helper_for(scratch, rule.lhs, &part);
        rule.rhs = [&rule.rhs[..self.part.start], &[helper.into()], &rule.rhs[self.part.end..]].concat();
        let [outer, inner] = [(rule.lhs, rule.rhs), (helper, part)]
            .map(|(lhs, rhs)| format!("`{} -> {}`", scratch.name(lhs), scratch.string_text(&rhs)));
        format!("write {outer} with {inner}")
    }
}

impl<S: Copy> Cycle<S> {
    /// The chain of comparisons, as in `f(a) > g(b) = f(c) > g(d) = f(a)`.
    pub fn text<N: std::fmt::Display>(&self, name: impl Fn(S) -> N) -> String {
        let mut text = self.links.first().map_or_else(String::new, |link| format!("f({})", name(link.left)));
        for (index, link) in self.links.iter().enumerate() {
            let sign = if link.sign == Signs::EQUAL { '=' } else { '>' };
            let (function, symbol) = if index % 2 == 0 { ('g', link.right) } else { ('f', link.left) };
            text += &format!(" {sign} {function}({})", name(symbol));
        }
        text
    }
}

impl Cycle {
    /// The cycle as an error about `bnf`, whose `relations` it was found in.
    pub fn diagnostic(&self, bnf: &Bnf, relations: &Relations) -> Diagnostic {
        let message =
            format!("no precedence functions exist: {}", self.text(|symbol| bnf.symbol_text(symbol)));
        let mut error = Diagnostic::error("no-precedence-functions", message);
        for link in self.links.iter().take(MOST_RULES) {
            if let Some(reason) = relations.reason(bnf, link.left, link.sign, link.right) {
                let (left, right) = (bnf.symbol_text(link.left), bnf.symbol_text(link.right));
                error = error
                    .with_label(
                        bnf.production(reason.production).span,
                        format!("gives `{left} {} {right}`", link.sign),
                    )
                    .with_note(reason.text(bnf, link.left, link.right));
            }
        }
        error.with_help("parse from the matrix, with the method `precedence`, which needs no functions")
    }
}

fn rules(bnf: &Bnf, chain: &[ProductionId]) -> String {
    listed(chain, ", ", |&id| format!("`{}`", bnf.production_text(id)))
}

fn listed<T>(items: &[T], separator: &str, text: impl FnMut(&T) -> String) -> String {
    let mut texts: Vec<String> = items.iter().take(MOST_RULES).map(text).collect();
    if items.len() > MOST_RULES {
        texts.push(format!("and {} more", items.len() - MOST_RULES));
    }
    texts.join(separator)
}
