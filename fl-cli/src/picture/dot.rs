//! State diagrams and trees in Graphviz's language.

use fl_core::theory::Diagram;

use super::{Forest, Role, arrow_label, visible};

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

pub(crate) fn forest_dot(forest: &Forest) -> String {
    let mut text =
        String::from("digraph {\n    ordering=out;\n    node [shape=plaintext];\n    edge [dir=none];\n");
    for (index, node) in forest.nodes.iter().enumerate() {
        let shape = if node.role == Role::Token { ", shape=box" } else { "" };
        let colour = if node.is_marked { ", fontcolor=red" } else { "" };
        text += &format!("    n{index} [label={}{shape}{colour}];\n", quoted(&node.label));
        text.extend(node.parent.map(|parent| format!("    n{parent} -> n{index};\n")));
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
