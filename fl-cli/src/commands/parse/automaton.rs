//! Running a finite automaton on a word, in all its states at once.

use fl_core::Diagnostic;
use fl_core::theory::{Fa, Run, Step};
use serde_json::json;

use super::Parse;
use crate::context::Context;
use crate::failure::{Failure, Status};
use crate::output::{Answer, Document, Object, Text, Tone};

/// The most rows in the table of `--steps`.
const MOST_ROWS: usize = 2_000;

pub(super) fn run(command: &Parse, cx: &mut Context) -> Result<Answer, Failure> {
    let mut working = cx.working();
    let fa = command.operand.automaton_with(cx, &mut working)?;
    let mut input = command.input.read(cx)?;
    let mut lengths: Vec<_> = fa.alphabet().iter().map(String::len).collect();
    lengths.sort_unstable_by(|a, b| b.cmp(a));
    lengths.dedup();
    let bytes = input.bytes();
    let text = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
    let (mut run, mut at) = (fa.run(), 0);
    let mut rows = vec![vec!["read".to_owned(), "states".to_owned()]];
    let mut show = |letter: &str, run: &Run| {
        if cx.steps && rows.len() <= MOST_ROWS {
            let states = if rows.len() < MOST_ROWS { fa.set_name(run.states()) } else { "...".to_owned() };
            rows.push(vec![letter.to_owned(), states]);
        }
    };
    show("", &run);
    let fault = loop {
        let rest = &text[at..];
        let Some(first) = rest.chars().next() else {
            break match at < bytes.len() {
                true => Some(("the input is not UTF-8".to_owned(), at..at + 1)),
                false => {
                    (!run.is_accepting()).then(|| ("the input ends in no accepting state".to_owned(), at..at))
                }
            };
        };
        let Some(letter) = longest_letter(&fa, &lengths, rest) else {
            if first.is_whitespace() {
                at += first.len_utf8();
                continue;
            }
            break Some((
                format!("{:?} is not in the alphabet", first.to_string()),
                at..at + first.len_utf8(),
            ));
        };
        run.read(letter);
        show(letter, &run);
        at += letter.len();
        if run.states().is_empty() {
            break Some((format!("there is no move on {letter:?}"), at - letter.len()..at));
        }
    };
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

/// The longest letter that `text` begins with. `lengths` are those of the letters, descending.
fn longest_letter<'a>(fa: &Fa, lengths: &[usize], text: &'a str) -> Option<&'a str> {
    lengths.iter().filter_map(|&length| text.get(..length)).find(|letter| fa.find_letter(letter).is_some())
}
