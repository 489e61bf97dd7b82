//! A state diagram in Graphviz's language.

use fl_core::theory::Diagram;

use super::{arrow_label, visible};

pub(crate) fn dot(diagram: &Diagram) -> String {
    let mut text = String::from("digraph {\n    rankdir=LR;\n    node [shape=circle];\n");
    for (index, state) in diagram.states().iter().enumerate() {
        let shape = if state.is_accepting { ", shape=doublecircle" } else { "" };
        text += &format!("    s{index} [label={}{shape}];\n", quoted(&visible(&state.label)));
        if state.is_start {
            text += &format!(
                "    start{index} [shape=none, label=\"\", width=0];\n    start{index} -> s{index};\n"
            );
        }
    }
    for (from, to, labels) in diagram.arrows() {
        text += &format!("    s{from} -> s{to} [label={}];\n", quoted(&arrow_label(labels)));
    }
    text + "}\n"
}

/// A string that Graphviz shows as it is. It reads entities and backslashes in labels.
fn quoted(text: &str) -> String {
    format!(
        "\"{}\"",
        text.replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;").replace('\n', r"\n")
    )
}
