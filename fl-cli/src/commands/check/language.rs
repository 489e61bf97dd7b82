//! What the grammar is: its size, its Chomsky type, its recursion, and what in it is of no use.

use fl_core::bnf::{Bnf, NonterminalId};
use fl_core::classify::{Class, Classifier};
use fl_core::grammar::Grammar;
use fl_core::phrase::{Chomsky, PhraseGrammar};
use serde_json::{Value, json};

use super::Findings;
use crate::output::words::count;

pub(super) fn fl_size(grammar: &Grammar, bnf: &Bnf, findings: &mut Findings) {
    let (rules, tokens) = (grammar.rules.len(), bnf.terminals().len());
    let skips = grammar.tokens.len() - tokens;
    findings.fact("Grammar", [count(rules, "rule"), count(tokens, "token"), count(skips, "skip")].join(", "));
    findings.field("size", json!({ "rules": rules, "tokens": tokens, "skips": skips }));
    entries(bnf, "Entry points", findings);
}

pub(super) fn textbook_size(grammar: &PhraseGrammar, findings: &mut Findings) {
    let (symbols, rules) = (grammar.symbols(), grammar.productions().len());
    let (nonterminals, terminals) = (symbols.nonterminals().len(), symbols.terminals().len());
    let size = [count(rules, "rule"), count(nonterminals, "nonterminal"), count(terminals, "terminal")];
    findings.fact("Grammar", size.join(", "));
    findings.field("size", json!({ "rules": rules, "nonterminals": nonterminals, "terminals": terminals }));
    entries(symbols, "Start symbol", findings);
}

fn entries(bnf: &Bnf, question: &str, findings: &mut Findings) {
    let entries: Vec<&str> = bnf.entries().iter().map(|&entry| bnf.name(entry)).collect();
    findings.fact(question, entries.join(", "));
    findings.field("entries", entries);
}

pub(super) fn chomsky(chomsky: &Chomsky, findings: &mut Findings) {
    let detail = match (&chomsky.obstacle, chomsky.right_linear, chomsky.left_linear) {
        (Some(obstacle), ..) => &obstacle.reason,
        (None, true, true) => "right-linear and left-linear",
        (None, true, false) => "right-linear",
        (None, false, _) => "left-linear",
    };
    let number = chomsky.kind.number();
    let not_next = if chomsky.obstacle.is_some() { format!("; not {}", number + 1) } else { String::new() };
    findings.fact("Chomsky type", format!("{number}, {}{not_next}: {detail}", chomsky.kind));
    findings.field("chomsky", number);
    findings.field("right_linear", chomsky.right_linear);
    findings.field("left_linear", chomsky.left_linear);
}

/// `bnf` is the grammar as it is written.
pub(super) fn check(bnf: &Bnf, classifier: &Classifier<'_>, findings: &mut Findings) {
    fields(bnf, findings);
    if bnf.is_empty_language() {
        findings.verdict("Language", Some(false), "empty: no derivation ends".to_owned());
    } else if let Some(reason) = classifier.verdict(Class::Finite).reason() {
        findings.fact("Language", format!("infinite: {}", reason.message));
    } else {
        findings.fact("Language", "finite");
    }
    let useless: Vec<&str> = useless(bnf).into_iter().map(|id| bnf.name(id)).collect();
    findings.fact("Useless", if useless.is_empty() { "none".to_owned() } else { useless.join(", ") });
    for (question, field, recursion) in
        [("Cyclic", "cyclic", bnf.cycle()), ("Left-recursive", "left_recursive", bnf.left_recursion())]
    {
        findings.field(field, recursion.is_some());
        findings.fact(question, recursion.map_or("no".to_owned(), |it| format!("yes: {}", it.text(bnf))));
    }
}

pub(super) fn fields(bnf: &Bnf, findings: &mut Findings) {
    findings.field("empty", bnf.is_empty_language());
    findings.field("finite", bnf.is_finite_language());
    findings.field("useless", useless(bnf).into_iter().map(|id| bnf.name(id)).collect::<Value>());
}

/// The useless nonterminals that the author wrote, which leaves out the helpers that stand for EBNF.
fn useless(bnf: &Bnf) -> Vec<NonterminalId> {
    let from_rules = bnf.nonterminals().any(|id| bnf.rule(id).is_some());
    bnf.useless().into_iter().filter(|&id| !from_rules || bnf.rule(id).is_some()).collect()
}
