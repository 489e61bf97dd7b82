//! `fl parse --cases`: many inputs, each against what is expected of it.

use std::path::Path;

use fl_core::Diagnostic;
use fl_core::grammar::RuleId;
use fl_core::theory::Working;
use serde_json::{Value, json};

use super::method::{Method, Parser};
use super::{Parse, Report};
use crate::context::Context;
use crate::failure::{Failure, Status};
use crate::input::{Case, Content, Expected, Subject, SubjectArgs, read_cases};
use crate::machines::{Ending, Machine};
use crate::output::words::{count, quoted};
use crate::output::{Answer, Document, Object, Table, Text, Tone};

/// What runs the inputs. It is made once.
enum Runner<'a> {
    Machine(&'a dyn Machine),
    Parser(Parser, RuleId),
    /// The command itself, which is given each input in turn.
    Command(Parse),
}

/// What an input came to.
struct Trial {
    accepted: Option<bool>,
    /// A transducer's output, or a Turing machine's tape.
    output: Option<String>,
    /// Why it is not accepted.
    reason: Option<String>,
}

impl<'a> Runner<'a> {
    fn new(command: &'a Parse, cx: &mut Context) -> Result<Self, Failure> {
        let is_context_free = match command.operand.content(cx)? {
            Content::Machine(machine) if command.method.is_none() && command.entry.is_none() => {
                return Ok(Self::Machine(&**machine));
            }
            Content::Fl(_) => true,
            Content::Textbook(rules) => rules.as_context_free().is_some(),
            _ => false,
        };
        if !is_context_free || command.method == Some(Method::Cyk) {
            return Ok(Self::Command(Parse { cases: None, quiet: true, ..command.clone() }));
        }
        let parser = command.parser(cx)?;
        let entry = command.entry(parser.grammar())?;
        Ok(Self::Parser(parser, entry))
    }

    /// Runs an input. What is wrong with it is in the result, and not among the diagnostics.
    fn run(&mut self, input: &str, cx: &mut Context) -> Result<Trial, Failure> {
        let earlier = std::mem::take(&mut cx.diagnostics);
        let trial = self.run_and_report(input, cx);
        let found = std::mem::replace(&mut cx.diagnostics, earlier);
        if trial.is_err() {
            cx.diagnostics.extend(found);
        }
        trial
    }

    fn run_and_report(&mut self, input: &str, cx: &mut Context) -> Result<Trial, Failure> {
        let mut output = None;
        let status = match self {
            Self::Machine(machine) => {
                let outcome = machine.run(input, &cx.limits, &mut Working::off());
                output = outcome.output.or(outcome.tape);
                match outcome.ending {
                    Ending::Accepted => {}
                    Ending::Rejected(reason, _) => cx.diagnostics.push(Diagnostic::error("syntax", reason)),
                    Ending::Limit(exceeded) => cx.diagnostics.push(exceeded.into()),
                }
                Status::of(&cx.diagnostics)
            }
            Self::Parser(parser, entry) => {
                Report::new(cx, parser, *entry, &mut Subject::of_text(input.as_bytes()), false);
                Status::of(&cx.diagnostics)
            }
            Self::Command(command) => {
                command.input = SubjectArgs::of_text(input);
                match command.run(cx) {
                    Err(limit @ Failure::Limit(_)) => limit.report(&mut cx.diagnostics),
                    answer => answer?.status,
                }
            }
        };
        let reason = cx.diagnostics.errors().next().map(|error| match error.limit {
            Some(limit) => format!("{}; raise `{}`", error.message, limit.flag()),
            None => error.message.clone(),
        });
        Ok(Trial { accepted: status.verdict(), output, reason })
    }
}

impl Trial {
    /// Whether it is as expected, if that is decided.
    fn agrees(&self, expected: &Expected) -> Option<bool> {
        self.accepted.map(|accepted| match expected {
            Expected::Verdict(verdict) => accepted == *verdict,
            Expected::Output(output) => accepted && self.output.as_ref() == Some(output),
            Expected::Anything => true,
        })
    }
}

pub(super) fn run(command: &Parse, path: &Path, cx: &mut Context) -> Result<Answer, Failure> {
    if cx.steps {
        return Err(Failure::usage(
            "`--steps` shows one run, and `--cases` makes many",
            "give one case with `--text`",
        ));
    }
    let mut runner = Runner::new(command, cx)?;
    let mut results = Vec::new();
    for case in read_cases(path, cx)? {
        let trial = runner.run(&case.input, cx)?;
        if matches!(case.expected, Expected::Output(_))
            && trial.accepted == Some(true)
            && trial.output.is_none()
        {
            let error = Diagnostic::error("usage", format!("{} writes no output", command.operand.name()));
            cx.diagnostics.push(error.with_label(case.span, "").with_help("expect `accept` or `reject`"));
            return Err(Failure::Unreadable);
        }
        results.push((trial.agrees(&case.expected), case, trial));
    }
    let tally = |agrees| results.iter().filter(|result| result.0 == agrees).count();
    let [passed, failed, undecided] = [Some(true), Some(false), None].map(tally);
    let (status, tone) = match (failed, undecided) {
        (0, 0) => (Status::Yes, Tone::Good),
        (0, _) => (Status::Undecided, Tone::Unsure),
        _ => (Status::No, Tone::Bad),
    };
    let json = || {
        let object = Object::new().with("passed", passed).with("failed", failed).with("undecided", undecided);
        object.with_list("cases", results.iter().map(|(agrees, case, trial)| case_json(*agrees, case, trial)))
    };
    let document = || {
        let mut table = Table::new(["line", "input", "expected", "got", "result"]);
        results.iter().for_each(|(agrees, case, trial)| table.row(row(*agrees, case, trial)));
        let rest = if undecided == 0 { String::new() } else { format!(", {undecided} undecided") };
        let summary = format!("{}: {passed} passed, {failed} failed{rest}", count(results.len(), "case"));
        if command.quiet { Document::new() } else { Document::new().table(table) }
            .paragraph(Text::new(summary, tone))
    };
    Ok(cx.answer(status, json, document))
}

fn case_json(agrees: Option<bool>, case: &Case, trial: &Trial) -> Value {
    let expected = match &case.expected {
        Expected::Verdict(verdict) => json!(verdict),
        Expected::Output(output) => json!(output),
        Expected::Anything => Value::Null,
    };
    json!({
        "line": case.line,
        "input": case.input,
        "expected": expected,
        "accepted": trial.accepted,
        "output": trial.output,
        "passed": agrees,
        "reason": trial.reason,
    })
}

fn row(agrees: Option<bool>, case: &Case, trial: &Trial) -> [Text; 5] {
    let verdict = |accepted| if accepted { "accept" } else { "reject" }.to_owned();
    let expected = match &case.expected {
        Expected::Verdict(accepted) => verdict(*accepted),
        Expected::Output(output) => shown(output),
        Expected::Anything => String::new(),
    };
    let got = match (&trial.output, trial.accepted) {
        (Some(output), Some(true)) if !matches!(case.expected, Expected::Verdict(_)) => shown(output),
        (_, accepted) => accepted.map_or_else(String::new, verdict),
    };
    let reason = trial.reason.as_ref().map_or_else(String::new, |reason| format!(": {reason}"));
    let result = match agrees {
        Some(true) => Text::new("ok", Tone::Good),
        Some(false) => Text::new(format!("FAILED{reason}"), Tone::Bad),
        None => Text::new(format!("undecided{reason}"), Tone::Unsure),
    };
    [case.line.to_string().into(), shown(&case.input).into(), expected.into(), got.into(), result]
}

/// A word as a cell, in quotes if some of it could not be seen.
fn shown(word: &str) -> String {
    match word {
        "" => "ε".to_owned(),
        _ if word.trim() != word || word.contains(char::is_control) => quoted(word.as_bytes()),
        _ => word.to_owned(),
    }
}
