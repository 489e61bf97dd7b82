//! The working of a construction, as a part of an answer.

use fl_core::theory::{Step, Working};
use serde_json::{Value, json};

use super::{Answer, Body, Document, Format, Table, terminal};
use crate::context::Context;

impl Answer {
    /// Puts the working before the result, or in the JSON field `steps`.
    pub(crate) fn with_working(self, working: &Working) -> Self {
        self.with_working_as("steps", working)
    }

    /// The same, with another name for the JSON field.
    pub(crate) fn with_working_as(self, field: &'static str, working: &Working) -> Self {
        self.after(field, working, document)
    }

    /// The same for a result that must stay valid input: as plain text, each line of the working begins
    /// with `marker`, which begins a comment in the result's notation.
    pub(crate) fn with_commented_working(self, cx: &Context, working: &Working, marker: &str) -> Self {
        if cx.format != Format::Text {
            return self.with_working(working);
        }
        self.after("steps", working, |working| {
            let mut text = Vec::new();
            terminal::write(&mut text, &document(working), false, None).expect("a vector takes any bytes");
            let comment = |line| format!("{}\n", format!("{marker} {line}").trim_end());
            Document::new().verbatim(String::from_utf8_lossy(&text).lines().map(comment).collect::<String>())
        })
    }

    fn after(
        self,
        field: &'static str,
        working: &Working,
        render: impl FnOnce(&Working) -> Document,
    ) -> Self {
        let body = match self.body {
            body if working.steps().is_empty() => body,
            Body::Json(object) => Body::Json(object.with_list(field, working.steps().iter().map(step_json))),
            Body::Document(result) => {
                let mut document = render(working);
                document.blocks.extend(result.blocks);
                Body::Document(document)
            }
        };
        Self { body, ..self }
    }
}

fn document(working: &Working) -> Document {
    working.steps().iter().fold(Document::new(), |document, step| match step {
        Step::Stage(title) => document.heading(title),
        Step::Note(note) => document.paragraph(note),
        Step::Listing(lines) => document.verbatim(format!("{}\n", lines.trim_end_matches('\n'))),
        Step::Table(rows) if !rows.is_empty() => {
            let mut table = Table::new(&rows[0]);
            rows[1..].iter().for_each(|row| table.row(row));
            document.table(table)
        }
        _ => document,
    })
}

fn step_json(step: &Step) -> Value {
    match step {
        Step::Stage(title) => json!({ "stage": title }),
        Step::Note(note) => json!({ "note": note }),
        Step::Listing(lines) => json!({ "listing": lines }),
        Step::Table(rows) => json!({ "table": rows }),
        _ => Value::Null,
    }
}
