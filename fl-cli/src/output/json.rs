//! The object that `--json` prints.
//!
//! Fields are kept as text, or as a stream of it. A `serde_json::Value` is built, written and dropped by
//! recursion, and takes many times the memory of its text, so deep and long values bypass it.

use std::fmt::Write;
use std::io;

use fl_core::bnf::Bnf;
use fl_core::{Diagnostic, Severity, Sources, Span};
use serde_json::{Value, json};

use super::Stream;

/// A JSON object, with its fields in the order added.
#[derive(Debug, Default)]
pub(crate) struct Object {
    fields: Vec<(&'static str, Stream<str>)>,
}

impl Object {
    pub(crate) fn new() -> Self {
        Self::default()
    }

    pub(crate) fn with(self, name: &'static str, value: impl Into<Value>) -> Self {
        self.with_raw(name, value.into().to_string())
    }

    /// Adds an array, holding only one element as a value at a time.
    pub(crate) fn with_list(self, name: &'static str, elements: impl IntoIterator<Item = Value>) -> Self {
        let mut text = String::from("[");
        for (index, element) in elements.into_iter().enumerate() {
            let _ = write!(text, "{}{element}", if index == 0 { "" } else { "," });
        }
        text.push(']');
        self.with_raw(name, text)
    }

    /// Adds a field whose value is already valid JSON.
    pub(crate) fn with_raw(self, name: &'static str, json: String) -> Self {
        self.with_stream(name, Stream::new(move |take| take(json.as_str())))
    }

    /// Adds a field whose value comes in pieces that together are valid JSON.
    pub(crate) fn with_stream(mut self, name: &'static str, json: Stream<str>) -> Self {
        self.fields.push((name, json));
        self
    }

    pub(super) fn write(&self, out: &mut impl io::Write) -> io::Result<()> {
        out.write_all(b"{")?;
        for (index, (name, value)) in self.fields.iter().enumerate() {
            write!(out, "{}{}:", if index == 0 { "" } else { "," }, Value::from(*name))?;
            value.each(|piece| out.write_all(piece.as_bytes()))?;
        }
        out.write_all(b"}")
    }
}

impl std::fmt::Display for Object {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut text = Vec::new();
        self.write(&mut text).map_err(|_| std::fmt::Error)?;
        f.write_str(&String::from_utf8_lossy(&text))
    }
}

/// A span as `file`, `line`, `column`, `start` and `end`.
pub(crate) fn place(sources: &Sources, span: Span) -> Value {
    let std::ops::Range { start, end } = span.range();
    sources.get(span.file()).map_or(Value::Null, |file| {
        let (line, column) = (file.line(start), file.column(start));
        json!({ "file": file.name(), "line": line, "column": column, "start": start, "end": end })
    })
}

pub(crate) fn diagnostic_json(sources: &Sources, diagnostic: &Diagnostic) -> Value {
    let labels = diagnostic.labels.iter();
    let labels = labels.map(|label| json!({ "place": place(sources, label.span), "message": label.message }));
    json!({
        "severity": if diagnostic.severity == Severity::Error { "error" } else { "warning" },
        "code": diagnostic.code,
        "message": diagnostic.message,
        "labels": labels.collect::<Value>(),
        "notes": diagnostic.notes,
        "help": diagnostic.help,
        "limit": diagnostic.limit.map(|limit| limit.name()),
    })
}

/// A grammar as `start`, `terminals` and `rules`.
pub(crate) fn grammar_json(bnf: &Bnf) -> Object {
    let rules = bnf.productions().iter().map(|production| {
        let rhs: Value = production.rhs.iter().map(|&symbol| bnf.name(symbol)).collect();
        json!([bnf.name(production.lhs), rhs])
    });
    Object::new()
        .with("start", bnf.name(bnf.start()))
        .with_list("terminals", bnf.terminals().map(|terminal| bnf.name(terminal).into()))
        .with_list("rules", rules)
}
