//! The answers of `fl check`, gathered for people and for `--json` side by side.

use fl_core::ambiguity::Witness;
use fl_core::bnf::Bnf;
use fl_core::theory::Working;
use serde_json::{Map, Value};

use crate::context::Context;
use crate::failure::Status;
use crate::output::{Answer, Document, Object, Table, Text, Tone};

/// A summary with one line for each question, and then tables of details.
#[derive(Debug)]
pub(crate) struct Findings {
    title: String,
    summary: Table,
    details: Vec<(&'static str, Table)>,
    fields: Vec<(&'static str, Value)>,
    classes: Map<String, Value>,
    working: Working,
    /// A sentence with two trees, and the grammar that its ids refer to.
    pub(crate) witness: Option<(Bnf, Witness)>,
}

impl Findings {
    pub(crate) fn new(title: String) -> Self {
        let (details, fields, classes, working) = Default::default();
        Self { title, summary: Table::without_header(), details, fields, classes, working, witness: None }
    }

    /// Adds a line to the summary.
    pub(crate) fn fact(&mut self, question: &str, answer: impl Into<Text>) {
        self.summary.row([question.into(), answer.into()]);
    }

    /// Adds a line to the summary, in the tone of a yes, a no or an unknown.
    pub(crate) fn verdict(&mut self, question: &str, verdict: Option<bool>, answer: String) {
        let tone = verdict.map_or(Tone::Unsure, |yes| if yes { Tone::Good } else { Tone::Bad });
        self.fact(question, Text::new(answer, tone));
    }

    /// Adds a table below the summary.
    pub(crate) fn detail(&mut self, heading: &'static str, table: Table) {
        self.details.push((heading, table));
    }

    /// Adds a field to the JSON object, in place of any of that name.
    pub(crate) fn field(&mut self, name: &'static str, value: impl Into<Value>) {
        self.fields.retain(|field| field.0 != name);
        self.fields.push((name, value.into()));
    }

    /// Adds an entry to the JSON object's `classes`.
    pub(crate) fn class(&mut self, name: &str, value: Value) {
        self.classes.insert(name.to_owned(), value);
    }

    /// Sets the working, which is shown above the summary.
    pub(crate) fn working(&mut self, working: Working) {
        self.working = working;
    }

    pub(crate) fn into_answer(self, cx: &Context, status: Status) -> Answer {
        let json = || {
            let fields = self.fields.into_iter().chain([("classes", self.classes.into())]);
            fields.fold(Object::new(), |object, (name, value)| object.with(name, value))
        };
        let document = || {
            let summary = Document::new().heading(self.title).table(self.summary);
            self.details
                .into_iter()
                .fold(summary, |document, (heading, table)| document.heading(heading).table(table))
        };
        cx.answer(status, json, document).with_working(&self.working)
    }
}
