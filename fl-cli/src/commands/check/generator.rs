//! Whether the generator accepts the grammar, and which of its decisions take more than one token.

use fl_core::grammar::{Grammar, Method};
use fl_core::plan::{Decision, Plan};
use fl_gen::__private::module_source;
use serde_json::{Value, json};

use super::Findings;
use crate::context::Context;
use crate::failure::Status;
use crate::output::words::{count, location};
use crate::output::{Table, place};

pub(super) fn check(cx: &mut Context, grammar: Grammar, findings: &mut Findings) -> Status {
    let plan =
        cx.plan(grammar).ok().filter(|plan| module_source(plan, &cx.sources, &mut cx.diagnostics).is_some());
    let status = Status::of(&cx.diagnostics);
    let Some(plan) = plan else {
        let errors = count(cx.diagnostics.errors().count(), "error");
        let answer =
            if status == Status::No { format!("refused: {errors}") } else { "stopped at a limit".to_owned() };
        findings.verdict("Generator", status.verdict(), answer);
        findings.field("generator", json!({ "accepted": status.verdict(), "k": null, "decisions": [] }));
        return status;
    };

    let k = plan.decisions().iter().map(|decision| decision.k).max().unwrap_or(1);
    let answer = match plan.grammar().method {
        Method::Precedence => "accepted: shift-reduce, by the precedence matrix".to_owned(),
        Method::Functions => "accepted: shift-reduce, by precedence functions".to_owned(),
        _ => format!("accepted: {}, k = {k}", count(plan.decisions().len(), "decision")),
    };
    findings.verdict("Generator", Some(true), answer);
    let notable = plan.decisions().iter().filter(|it| it.k > 1 || it.needs_context || it.settled);
    let notable: Vec<&Decision> = notable.collect();
    if !notable.is_empty() {
        findings.detail("Decisions that one token does not settle", table(cx, &plan, &notable));
    }
    let decisions = notable.iter().map(|decision| {
        json!({
            "rule": plan.grammar().rule(decision.rule).name.text,
            "k": decision.k,
            "needs_context": decision.needs_context,
            "settled": decision.settled,
            "place": place(&cx.sources, decision.span),
        })
    });
    findings
        .field("generator", json!({ "accepted": true, "k": k, "decisions": decisions.collect::<Value>() }));
    status
}

fn table(cx: &Context, plan: &Plan, decisions: &[&Decision]) -> Table {
    let mut table = Table::new(["Place", "Rule", "k", "Also needs"]);
    for decision in decisions {
        let needs = match (decision.needs_context, decision.settled) {
            (true, true) => "the calling context and an attribute",
            (true, false) => "the calling context",
            (false, true) => "#[greedy] or #[prefer]",
            (false, false) => "",
        };
        let rule = &plan.grammar().rule(decision.rule).name.text;
        table.row([&location(&cx.sources, decision.span), rule, &decision.k.to_string(), needs]);
    }
    table
}
