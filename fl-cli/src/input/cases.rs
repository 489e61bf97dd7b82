//! The file of `fl parse --cases`: inputs, each with what is expected of it.

use std::path::Path;

use fl_core::{Diagnostic, Limit, Span};

use super::operand::text;
use super::origin::Origin;
use super::title::{Notation, first_line};
use crate::context::Context;
use crate::failure::Failure;

const ARROWS: [&str; 3] = ["->", "=>", "→"];

/// What a case should come to.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Expected {
    /// Whether it is accepted.
    Verdict(bool),
    /// It is accepted, with this output or tape.
    Output(String),
    /// Anything: it is only run.
    Anything,
}

/// What a case takes of [`Limit::SetSize`], as a row in the table of results.
const ENTRIES_IN_ROW: usize = 5;

/// An input and what is expected of it.
#[derive(Debug)]
pub(crate) struct Case {
    pub(crate) line: usize,
    pub(crate) span: Span,
    pub(crate) input: String,
    pub(crate) expected: Expected,
}

/// Reads the cases, of which there must be some.
pub(crate) fn read_cases(path: &Path, cx: &mut Context) -> Result<Vec<Case>, Failure> {
    let (name, text) = (Origin::new(path).name(), text(path, cx)?);
    let is_content = |line: &str| case(line).is_some() || line.strip_suffix(':').and_then(verdict).is_some();
    let titled = Notation::CASES.split(&text, |text| is_content(first_line(text)));
    let file = Notation::CASES.add(&name, titled, &mut cx.sources, &mut cx.diagnostics);
    let text = cx.sources.get(file).map_or("", |file| file.text());
    let (mut cases, mut section, mut end) = (Vec::new(), None, 0);
    for (whole, number) in text.split_inclusive('\n').zip(1..) {
        end += whole.len();
        let (line, start) = (whole.trim(), end - whole.trim_start().len());
        let span = Span::new(file, start..start + line.len());
        let is_empty_row = section.is_none() && line.chars().all(|c| matches!(c, ',' | ';'));
        if line.is_empty() || is_empty_row || line.split_whitespace().next() == Some("#") {
            continue;
        }
        if let Some(heading) = line.strip_suffix(':').and_then(verdict) {
            section = Some(heading);
            continue;
        }
        let Some((input, expected)) = section.clone().map(|it| (line, it)).or_else(|| case(line)) else {
            let error = Diagnostic::error("syntax", "the case does not say what is expected");
            let help = "end it with `accept`, `reject`, `-> OUTPUT` or `run`; a comment begins with `# `";
            cx.diagnostics.push(error.with_label(span, "").with_help(help));
            return Err(Failure::Unreadable);
        };
        cases.push(Case { line: number, span, input: word(input), expected });
        if let Err(exceeded) = cx.limits.check(Limit::SetSize, cases.len() * ENTRIES_IN_ROW) {
            return Err(Failure::TooLarge { name, exceeded });
        }
    }
    if cases.is_empty() {
        return Err(Failure::usage(
            format!("{name} has no cases"),
            "write one on each line, as in `aabb accept`",
        ));
    }
    Ok(cases)
}

fn verdict(word: &str) -> Option<Expected> {
    match &*word.to_lowercase() {
        "accept" | "accepted" | "yes" | "true" => Some(Expected::Verdict(true)),
        "reject" | "rejected" | "no" | "false" => Some(Expected::Verdict(false)),
        "run" => Some(Expected::Anything),
        _ => None,
    }
}

/// The [`parts`] of a line, as it is typed or else as a spreadsheet saves it.
fn case(line: &str) -> Option<(&str, Expected)> {
    parts(line).or_else(|| {
        let (input, expected) = line.trim_end_matches([',', ';']).rsplit_once([',', ';'])?;
        Some((input.trim_end(), verdict(expected.trim().trim_matches('"'))?))
    })
}

/// The input of a line as it is written, and what the rest of the line expects.
fn parts(line: &str) -> Option<(&str, Expected)> {
    let before = line.trim_end_matches(|c: char| c.is_ascii_alphabetic());
    let signs = || ARROWS.iter().chain(&[",", ":"]);
    let input = signs().find_map(|sign| before.trim_end().strip_suffix(sign));
    let input = input.or((before.is_empty() || before.ends_with(char::is_whitespace)).then_some(before));
    if let Some((input, expected)) = input.zip(verdict(&line[before.len()..])) {
        return Some((input.trim_end(), expected));
    }
    // An arrow inside a quoted input parts nothing.
    let mut strings = serde_json::Deserializer::from_str(line).into_iter::<String>();
    let skip = strings.next().and_then(Result::ok).map_or(0, |_| strings.byte_offset());
    let (at, arrow) =
        ARROWS.iter().filter_map(|arrow| Some((skip + line[skip..].find(arrow)?, arrow))).min()?;
    Some((line[..at].trim_end(), Expected::Output(word(line[at + arrow.len()..].trim_start()))))
}

/// The text that an input or an output stands for.
fn word(written: &str) -> String {
    match written {
        "ε" | "λ" | "eps" | "epsilon" => String::new(),
        _ => serde_json::from_str(written).unwrap_or_else(|_| written.to_owned()),
    }
}
