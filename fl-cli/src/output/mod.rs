//! Everything that is written: results to standard output, messages to standard error, and files.

mod automaton;
mod document;
mod file;
mod fit;
mod format;
pub(crate) mod html;
mod json;
mod latex;
mod markdown;
pub(crate) mod progress;
mod stream;
mod table;
mod terminal;
pub(crate) mod tree;
pub(crate) mod words;
mod working;

use std::collections::HashSet;
use std::io::{self, BufWriter, Write};

use anstream::{AutoStream, ColorChoice};
use fl_core::{Diagnostic, Diagnostics, Severity, Sources};

pub(crate) use automaton::automaton_answer;
pub(crate) use document::{Document, Text, Tone};
pub(crate) use file::write_atomically;
pub(crate) use format::Format;
pub(crate) use json::{Object, diagnostic_json, grammar_json, place};
pub(crate) use stream::Stream;
pub(crate) use table::Table;

use crate::context::Context;
use crate::failure::{Failure, Status};

/// The result of a command.
#[derive(Debug)]
pub(crate) struct Answer {
    pub(crate) status: Status,
    pub(crate) body: Body,
}

impl Answer {
    /// Writes the result to a file, and leaves nothing of it to print.
    pub(crate) fn save(self, cx: &Context, path: &std::path::Path) -> Result<Self, Failure> {
        let mut text = Vec::new();
        write_body(&mut text, cx, self.body, false, cx.width).expect("a vector takes any bytes");
        write_atomically(path, &String::from_utf8_lossy(&text))?;
        Ok(cx.answer(self.status, || Object::new().with("file", path.display().to_string()), Document::new))
    }
}

/// What goes to standard output.
#[derive(Debug)]
pub(crate) enum Body {
    Json(Object),
    Document(Document),
}

pub(crate) fn set_color(choice: clap::ColorChoice) {
    match choice {
        clap::ColorChoice::Auto => ColorChoice::Auto,
        clap::ColorChoice::Always => ColorChoice::Always,
        clap::ColorChoice::Never => ColorChoice::Never,
    }
    .write_global();
}

/// Prints the messages and then the result of a command, and gives the exit status.
pub(crate) fn finish(mut cx: Context, result: Result<Answer, Failure>) -> Status {
    let answer = result.unwrap_or_else(|failure| {
        let status = failure.report(&mut cx.diagnostics);
        cx.answer(status, Object::new, Document::new)
    });
    cx.diagnostics = without_repeats(&cx.diagnostics);
    cx.diagnostics.sort();
    print_messages(&cx.sources, &cx.diagnostics);
    if answer.status == Status::Unusable {
        return answer.status;
    }
    match print_body(&cx, answer.body) {
        // A reader that has seen enough, such as `head`, changes nothing about the answer.
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            let mut messages = Diagnostics::new();
            let status = Failure::Write { name: "standard output".to_owned(), error }.report(&mut messages);
            print_messages(&cx.sources, &messages);
            status
        }
        _ => answer.status,
    }
}

/// Several stages may notice one fault. A warning gives way to an error, or to an earlier warning,
/// of the same kind at the same place.
fn without_repeats(diagnostics: &Diagnostics) -> Diagnostics {
    let mut said: HashSet<_> = diagnostics.errors().map(|error| (error.code, error.span())).collect();
    let is_new = |it: &&Diagnostic| {
        it.severity == Severity::Error || it.span().is_none() || said.insert((it.code, it.span()))
    };
    let mut kept = Diagnostics::new();
    kept.extend(diagnostics.iter().filter(is_new).cloned());
    kept
}

fn print_body(cx: &Context, body: Body) -> io::Result<()> {
    // Styles are left out at the source, since stripping them later would also alter generated code.
    let colored = AutoStream::choice(&io::stdout()) != ColorChoice::Never;
    let stdout = io::stdout().lock();
    let mut out =
        BufWriter::new(if colored { AutoStream::auto(stdout) } else { AutoStream::always_ansi(stdout) });
    write_body(&mut out, cx, body, colored, cx.width.or_else(screen_width))
}

/// The width that `COLUMNS` gives, or else that of the terminal if standard output is one.
fn screen_width() -> Option<usize> {
    let given = std::env::var("COLUMNS").ok().and_then(|columns| columns.parse().ok());
    given.or_else(|| console::Term::stdout().size_checked().map(|(_, columns)| columns.into()))
}

fn write_body(
    mut out: impl Write,
    cx: &Context,
    body: Body,
    colored: bool,
    width: Option<usize>,
) -> io::Result<()> {
    match body {
        Body::Json(object) => {
            let diagnostics =
                cx.diagnostics.iter().map(|diagnostic| diagnostic_json(&cx.sources, diagnostic));
            object.with_list("diagnostics", diagnostics).write(&mut out)?;
            writeln!(out)?;
        }
        Body::Document(document) => match cx.format {
            Format::Text | Format::Dot | Format::Svg => terminal::write(&mut out, &document, colored, width)?,
            Format::Markdown => markdown::write(&mut out, &document)?,
            Format::Latex => latex::write(&mut out, &document)?,
        },
    }
    out.flush()
}

fn print_messages(sources: &Sources, diagnostics: &[Diagnostic]) {
    if !diagnostics.is_empty() {
        let text = fl_gen::__private::render(sources, diagnostics, fl_gen::Style::Colored);
        // There is nowhere left to report a failure to write a message.
        let _ = writeln!(anstream::stderr(), "{}", text.trim_end());
    }
}
