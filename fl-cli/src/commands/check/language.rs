//! What the grammar is: its size, its entry points, and what in it is of no use.

use fl_core::bnf::Bnf;
use fl_core::grammar::Grammar;
use serde_json::json;

use super::Findings;
use crate::output::words::count;

pub(super) fn check(grammar: &Grammar, findings: &mut Findings) {
    let bnf = Bnf::from_grammar(grammar);
    let (rules, tokens) = (grammar.rules.len(), bnf.terminals().len());
    let skips = grammar.tokens.len() - tokens;
    let size = [count(rules, "rule"), count(tokens, "token"), count(skips, "skip")].join(", ");
    findings.fact("Grammar", format!("context-free: {size}"));
    findings.field("kind", "grammar");
    findings.field("size", json!({ "rules": rules, "tokens": tokens, "skips": skips }));

    let entries: Vec<&str> = bnf.entries().iter().map(|&entry| bnf.name(entry)).collect();
    findings.fact("Entry points", entries.join(", "));
    findings.field("entries", entries);

    let empty = bnf.is_empty_language();
    if empty {
        findings.verdict("Language", Some(false), "empty: no derivation ends".to_owned());
    }
    findings.field("empty", empty);

    let useless = bnf.useless().into_iter().filter(|&id| bnf.rule(id).is_some());
    let useless: Vec<&str> = useless.map(|id| bnf.name(id)).collect();
    if !useless.is_empty() {
        findings.fact("Useless rules", useless.join(", "));
    }
    findings.field("useless", useless);
}
