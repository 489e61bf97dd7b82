//! The classes: all of them with a line each, or those that `--class` asks for with their diagnostics.

use fl_core::Limit;
use fl_core::classify::{Class, Classifier, Verdict};
use serde_json::json;

use super::Findings;
use crate::context::Context;
use crate::failure::Status;
use crate::output::diagnostic_json;
use crate::output::words::location;

pub(super) fn check(cx: &Context, classifier: &Classifier<'_>, findings: &mut Findings) {
    let mut above: Option<(Class, Verdict)> = None;
    for (&class, verdict) in Class::PARSING.iter().zip(classifier.verdicts(Class::PARSING)) {
        let mut answer = word(&verdict);
        if let (Class::Ll(_) | Class::StrongLl(_), Verdict::No(reason)) = (class, &verdict) {
            // No k at all mends left recursion.
            if reason.code != "left-recursion" {
                answer += &format!(", for k up to {}", classifier.limits().get(Limit::K));
            }
        }
        if let Some(reason) = verdict.reason() {
            let same = |it: &(Class, Verdict)| it.1.reason().is_some_and(|it| it.message == reason.message);
            if let Some((first, _)) = above.as_ref().filter(|it| same(it)) {
                answer += &format!(": as for {}", first.title());
            } else {
                answer += &format!(": {}", reason.message);
                if reason.code == "lr-conflict" {
                    // A state's number says little without its items.
                    answer.extend(reason.labels.iter().take(2).map(|label| format!("; {}", label.message)));
                }
                answer.extend(reason.span().map(|span| format!(" ({})", location(&cx.sources, span))));
                answer.extend(reason.limit.map(|limit| format!("; raise it with `{} N`", limit.flag())));
                above = Some((class, verdict.clone()));
            }
        }
        findings.verdict(&question(class), verdict.member(), answer);
        record(cx, class, &verdict, findings);
    }
}

/// No if any class is refused, else undecided if any is unknown.
pub(super) fn gate(
    cx: &mut Context,
    classes: &[Class],
    judge: impl Fn(Class) -> Verdict,
    findings: &mut Findings,
) -> Status {
    let mut status = Status::Yes;
    for &class in classes {
        let verdict = judge(class);
        findings.verdict(&question(class), verdict.member(), word(&verdict));
        record(cx, class, &verdict, findings);
        let new = verdict.reason().filter(|reason| !cx.diagnostics.contains(reason)).cloned();
        cx.diagnostics.extend(new);
        status = match verdict {
            Verdict::No(_) => Status::No,
            Verdict::Unknown(_) if status == Status::Yes => Status::Undecided,
            _ => status,
        };
    }
    status
}

/// Adds a verdict to the JSON.
pub(super) fn record(cx: &Context, class: Class, verdict: &Verdict, findings: &mut Findings) {
    let k = if let Verdict::Yes { k } = verdict { *k } else { None };
    let reason = verdict.reason().map(|reason| diagnostic_json(&cx.sources, reason));
    findings.class(&class.to_string(), json!({ "member": verdict.member(), "k": k, "reason": reason }));
}

fn question(class: Class) -> String {
    let mut title = class.title();
    title[..1].make_ascii_uppercase();
    title
}

fn word(verdict: &Verdict) -> String {
    match verdict {
        Verdict::Yes { k: Some(k) } => format!("yes, k = {k}"),
        Verdict::Yes { k: None } => "yes".to_owned(),
        Verdict::No(_) => "no".to_owned(),
        Verdict::Unknown(_) => "unknown".to_owned(),
    }
}
