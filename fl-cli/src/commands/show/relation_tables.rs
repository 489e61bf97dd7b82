//! What the precedence views share: how they print relations and intermediate matrices.

use fl_core::precedence::{Signs, Step};
use serde_json::{Value, json};

use crate::output::{Document, Table, Text, Tone};

/// What stands where there is no relation, so that every row has all its cells.
const NOTHING: &str = ".";

/// A row and a column for each name. With `values`, each row shows its `f` and each column its `g`.
pub(super) fn relation_table(
    names: &[String],
    values: Option<&[(u32, u32)]>,
    signs: impl Fn(usize, usize) -> Signs,
) -> Table {
    let corner = std::iter::once("").chain(values.map(|_| "f"));
    let mut table = Table::new(corner.chain(names.iter().map(String::as_str)));
    if let Some(values) = values {
        let head = [Text::new("g", Tone::Strong), Text::default()];
        table.row(head.into_iter().chain(values.iter().map(|value| value.1.to_string().into())));
    }
    for (row, name) in names.iter().enumerate() {
        let cells = (0..names.len()).map(|column| match signs(row, column) {
            Signs::NONE => NOTHING.into(),
            signs => Text::new(signs.as_str(), if signs.is_conflict() { Tone::Bad } else { Tone::Plain }),
        });
        let f = values.map(|values| values[row].0.to_string().into());
        table.row(std::iter::once(Text::new(name, Tone::Strong)).chain(f).chain(cells));
    }
    table
}

/// Intermediate matrices, and the names of their symbols.
pub(super) struct Working {
    pub(super) names: Vec<String>,
    pub(super) steps: Vec<Step>,
}

impl Working {
    pub(super) fn append_to(&self, document: Document) -> Document {
        self.steps.iter().fold(document, |document, step| {
            let labels = self.labels(step);
            let mut table = Table::new(std::iter::once("").chain(labels.iter().map(String::as_str)));
            for (row, label) in labels.iter().enumerate() {
                let cells =
                    (0..labels.len()).map(|column| if step.matrix.get(row, column) { "1" } else { NOTHING });
                table.row(std::iter::once(Text::new(label, Tone::Strong)).chain(cells.map(Text::from)));
            }
            document.heading(&step.name).table(table)
        })
    }

    pub(super) fn json(&self) -> impl Iterator<Item = Value> {
        self.steps.iter().map(|step| {
            let all = || 0..step.matrix.rows();
            let rows = all()
                .map(|row| all().map(|column| u8::from(step.matrix.get(row, column))).collect::<Value>());
            json!({ "name": step.name, "labels": self.labels(step), "matrix": rows.collect::<Value>() })
        })
    }

    fn labels(&self, step: &Step) -> Vec<String> {
        if step.matrix.rows() == self.names.len() {
            return self.names.clone();
        }
        let half = |function| self.names.iter().map(move |name| format!("{function}({name})"));
        half('f').chain(half('g')).collect()
    }
}
