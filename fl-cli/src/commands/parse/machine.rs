//! Running a machine on a word.

use fl_core::Diagnostic;
use fl_core::theory::Working;
use serde_json::json;

use super::Parse;
use crate::context::Context;
use crate::failure::{Failure, Status, flag_limit};
use crate::machines::{Ending, Machine, Outcome, input_text};
use crate::output::{Answer, Document, Object, Table, Text, Tone};

pub(super) fn run(command: &Parse, machine: &dyn Machine, cx: &mut Context) -> Result<Answer, Failure> {
    let mut input = command.input.read_or(cx, machine.own_input())?;
    input.check_letters(cx)?;
    let mut working = cx.working();
    let outcome = outcome(machine, input.bytes(), cx, &mut working);
    let mut errors = Vec::new();
    let (status, verdict) = match &outcome.ending {
        Ending::Accepted => (Status::Yes, Text::new("accepted", Tone::Good)),
        Ending::Rejected(message, range) => {
            let error = Diagnostic::error("syntax", message);
            let place = range.clone().map(|range| input.span(cx, range));
            cx.diagnostics.push(place.into_iter().fold(error, |error, place| error.with_label(place, "")));
            let (start, end) = range.as_ref().map(|it| (it.start, it.end)).unzip();
            errors.push(json!({ "message": message, "start": start, "end": end }));
            (Status::No, Text::new("rejected", Tone::Bad))
        }
        Ending::Limit(exceeded) => {
            cx.diagnostics.push(flag_limit(*exceeded));
            (Status::Undecided, Text::new("undecided", Tone::Unsure))
        }
    };
    let json = || {
        let object = Object::new()
            .with("accepted", status.verdict())
            .with("method", machine.kind())
            .with("steps", outcome.steps)
            .with("tape", outcome.tape.as_deref())
            .with("output", outcome.output.as_deref())
            .with_list("errors", errors);
        outcome.fields.iter().fold(object, |object, (name, value)| object.with(name, value.clone()))
    };
    let document = || if command.quiet { Document::new() } else { document(&outcome, verdict) };
    // `steps` is taken by the number of moves.
    Ok(cx.answer(status, json, document).with_working_as("working", &working))
}

/// What a machine makes of some bytes.
fn outcome(machine: &dyn Machine, input: &[u8], cx: &Context, working: &mut Working) -> Outcome {
    input_text(input).map_or_else(Outcome::new, |text| machine.run(text, &cx.limits, working))
}

fn document(outcome: &Outcome, verdict: Text) -> Document {
    // An output stands alone, so that it can be another machine's input.
    if let Some(output) = &outcome.output {
        return Document::new().verbatim(format!("{output}\n"));
    }
    let steps = outcome.steps.map(|steps| ("Steps".to_owned(), steps.to_string()));
    let tape = outcome.tape.clone().map(|tape| ("Tape".to_owned(), tape));
    let facts: Vec<_> = steps.into_iter().chain(tape).chain(outcome.facts.iter().cloned()).collect();
    let document = Document::new().paragraph(verdict);
    if facts.is_empty() {
        return document;
    }
    let mut table = Table::without_header();
    facts.into_iter().for_each(|(name, value)| table.row([name, value]));
    document.table(table)
}
