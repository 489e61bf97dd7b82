//! `fl show functions`.

use std::path::PathBuf;

use fl_core::precedence::{Cycle, Matrix};
use fl_core::{Diagnostic, Limits};
use serde_json::{Value, json};

use super::precedence::Analysed;
use super::relation_tables::{Working, relation_table};
use crate::context::Context;
use crate::failure::{Failure, Status};
use crate::input::{Operand, read_relations};
use crate::output::{Answer, Document, Object, Table};

/// The precedence functions f and g, or the cycle that forbids them
#[derive(Debug, clap::Args)]
#[command(mut_arg("operand", |arg| arg.required(false).required_unless_present("matrix")))]
pub(crate) struct FunctionsView {
    #[command(flatten)]
    operand: Option<Operand>,
    /// Linearise the table of relations in this file, or `-` for standard input
    #[arg(long, value_name = "FILE", conflicts_with_all = ["operand", "operator"])]
    matrix: Option<PathBuf>,
    /// Linearise Floyd's operator precedence relations, between terminals
    #[arg(long)]
    operator: bool,
}

impl FunctionsView {
    /// The view with no options.
    pub(super) fn new(operand: Operand) -> Self {
        Self { operand: Some(operand), matrix: None, operator: false }
    }

    pub(super) fn run(&self, cx: &mut Context) -> Result<Answer, Failure> {
        match (&self.matrix, &self.operand) {
            (Some(path), _) => {
                let (names, matrix) = read_relations(path, cx)?;
                let result = matrix.functions();
                if let Err(cycle) = &result {
                    let message = format!("no precedence functions exist: {}", cycle.text(|at| &names[at]));
                    cx.diagnostics.push(Diagnostic::error("no-precedence-functions", message));
                }
                let names: Vec<&str> = names.iter().map(String::as_str).collect();
                let labels = names.iter().map(|&name| name.to_owned()).collect();
                Linearised { names, labels, matrix: &matrix, result }.answer(cx, &cx.limits)
            }
            (None, Some(operand)) => {
                let subject = Analysed::read(operand, self.operator, cx)?;
                let Analysed { bnf, relations, limits, .. } = &subject;
                let matrix = relations.matrix();
                let result = matrix.functions();
                if result.is_err() {
                    let cycle = relations.functions().err();
                    cx.diagnostics.extend(cycle.map(|cycle| cycle.diagnostic(bnf, relations)));
                }
                let names = relations.symbols().map(|symbol| bnf.name(symbol)).collect();
                let labels = subject.names(relations.symbols());
                Linearised { names, labels, matrix: &matrix, result }.answer(cx, limits)
            }
            (None, None) => {
                Err(Failure::usage("there is nothing to linearise", "name a grammar or a `--matrix`"))
            }
        }
    }
}

struct Linearised<'a> {
    names: Vec<&'a str>,
    /// The names as a table shows them.
    labels: Vec<String>,
    matrix: &'a Matrix,
    result: Result<Vec<(u32, u32)>, Cycle<usize>>,
}

impl Linearised<'_> {
    fn answer(&self, cx: &Context, limits: &Limits) -> Result<Answer, Failure> {
        let steps = if cx.steps { Some(self.matrix.steps(limits)?) } else { None };
        let working = steps.map(|steps| Working { names: self.labels.clone(), steps });
        let status = if self.result.is_ok() { Status::Yes } else { Status::No };
        Ok(cx.answer(status, || self.json(working.as_ref()), || self.document(working.as_ref())))
    }

    fn json(&self, working: Option<&Working>) -> Object {
        let function = |pick: fn(&(u32, u32)) -> u32| {
            let values = self.result.as_ref().ok();
            values.map(|values| self.names.iter().copied().zip(values.iter().map(pick)).collect::<Value>())
        };
        let mut object =
            Object::new().with("f", function(|value| value.0)).with("g", function(|value| value.1));
        if let Err(cycle) = &self.result {
            let links = cycle.links.iter();
            let links =
                links.map(|link| json!([self.names[link.left], self.names[link.right], link.sign.as_str()]));
            object = object.with_list("cycle", links);
        }
        match working {
            Some(working) => object.with_list("steps", working.json()),
            None => object,
        }
    }

    fn document(&self, working: Option<&Working>) -> Document {
        let values = self.result.as_deref().ok();
        let mut document = Document::new();
        if let Some(working) = working {
            let table = relation_table(&self.labels, values, |left, right| self.matrix.get(left, right));
            document = working.append_to(document).heading("Relations").table(table);
        }
        let Some(values) = values else { return document };
        let mut table = Table::new(["Symbol", "f", "g"]);
        for (label, (f, g)) in self.labels.iter().zip(values) {
            table.row([label, &f.to_string(), &g.to_string()]);
        }
        if working.is_some() {
            document = document.heading("Functions: the row sums of B*");
        }
        document.table(table)
    }
}
