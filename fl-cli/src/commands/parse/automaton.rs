//! Running a finite automaton on a word, in all its states at once.

use fl_core::Diagnostic;
use fl_core::theory::{Run, Step};
use serde_json::json;

use super::Parse;
use crate::context::Context;
use crate::failure::{Failure, Status};
use crate::machines::{MOST_ROWS, NOT_UTF8, letters};
use crate::output::{Answer, Document, Object, Text, Tone};

pub(super) fn run(command: &Parse, cx: &mut Context) -> Result<Answer, Failure> {
    let mut working = cx.working();
    let fa = command.operand.automaton_with(cx, &mut working)?;
    let mut input = command.input.read(cx)?;
    let bytes = input.bytes();
    let text = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
    let mut run = fa.run();
    let mut rows = vec![vec!["read".to_owned(), "states".to_owned()]];
    let mut show = |letter: &str, run: &Run| {
        if cx.steps && rows.len() <= MOST_ROWS {
            let states = if rows.len() < MOST_ROWS { fa.set_name(run.states()) } else { "...".to_owned() };
            rows.push(vec![letter.to_owned(), states]);
        }
    };
    show("", &run);
    let fault = letters(text, fa.alphabet()).find_map(|letter| {
        let (letter, place) = match letter {
            Ok((index, place)) => (&fa.alphabet()[index], place),
            Err(fault) => return Some(fault),
        };
        run.read(letter);
        show(letter, &run);
        run.states().is_empty().then(|| (format!("there is no move on {letter:?}"), place))
    });
    let end = text.len();
    let fault = fault.or_else(|| match end < bytes.len() {
        true => Some((NOT_UTF8.to_owned(), end..end + 1)),
        false => (!run.is_accepting()).then(|| ("the input ends in no accepting state".to_owned(), end..end)),
    });
    working.add(|| Step::Stage("Run".into()));
    working.add(|| Step::Table(rows));
    let (status, verdict) = match &fault {
        None => (Status::Yes, Text::new("accepted", Tone::Good)),
        Some((message, range)) => {
            let place = input.span(cx, range.clone());
            cx.diagnostics.push(Diagnostic::error("syntax", message).with_label(place, ""));
            (Status::No, Text::new("rejected", Tone::Bad))
        }
    };
    let json = || {
        let errors =
            fault.iter().map(|(message, at)| json!({ "message": message, "start": at.start, "end": at.end }));
        Object::new()
            .with("accepted", status.verdict())
            .with("method", "automaton")
            .with_list("errors", errors)
    };
    let document = || if command.quiet { Document::new() } else { Document::new().paragraph(verdict) };
    Ok(cx.answer(status, json, document).with_working(&working))
}
