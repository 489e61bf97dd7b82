//! The classes `ll` and `strong-ll`, judged on the grammar as it is written.

use fl_core::Limit;
use fl_core::grammar::Grammar;
use fl_core::plan::{LlVerdict, Strength, least_k};
use serde_json::json;

use super::Findings;
use crate::context::Context;
use crate::output::diagnostic_json;
use crate::output::words::location;

pub(super) fn check(cx: &Context, grammar: &Grammar, findings: &mut Findings) {
    let full = least_k(grammar, Strength::Full);
    let strong = match full {
        // Strong LL(k) lies within LL(k), and LL(1) is strong LL(1).
        LlVerdict::Yes(1) | LlVerdict::No(_) => full.clone(),
        _ => least_k(grammar, Strength::Strong),
    };
    let max_k = grammar.limits.get(Limit::K);
    for (class, question, verdict) in [("ll", "LL(k)", full), ("strong-ll", "Strong LL(k)", strong)] {
        let (member, k, answer, reason) = match verdict {
            LlVerdict::Yes(k) => (Some(true), Some(k), format!("yes, k = {k}"), None),
            LlVerdict::No(reason) => (Some(false), None, format!("no, for k up to {max_k}"), Some(reason)),
            LlVerdict::Unknown(reason) => (None, None, "unknown".to_owned(), Some(reason)),
        };
        let because = reason.as_ref().map_or_else(String::new, |reason| {
            let place = reason.span().map(|span| format!(" ({})", location(&cx.sources, span)));
            let remedy = reason.limit.map(|limit| format!("; raise it with `{} N`", limit.flag()));
            format!(": {}{}{}", reason.message, place.unwrap_or_default(), remedy.unwrap_or_default())
        });
        findings.verdict(question, member, answer + &because);
        let reason = reason.map(|reason| diagnostic_json(&cx.sources, &reason));
        findings.class(class, json!({ "member": member, "k": k, "reason": reason }));
    }
}
