//! Pictures, as SVG and as DOT. Text from the user stays text in both.

mod dot;
mod graph;
mod layers;
pub(crate) mod railroad;
mod svg;
mod tree;

pub(crate) use dot::{dot, forest_dot};
pub(crate) use graph::svg as graph_svg;
pub(crate) use svg::escape;
pub(crate) use tree::{Forest, Role};

/// The text of an arrow: short labels side by side, and longer ones a line each.
fn arrow_label(labels: &[String]) -> String {
    let is_short = labels.iter().all(|label| !label.contains([',', ' ']) || label.chars().count() == 1);
    let line = |labels: &[String]| labels.iter().map(|label| visible(label)).collect::<Vec<_>>().join(", ");
    labels.chunks(if is_short { 6 } else { 1 }).map(line).collect::<Vec<_>>().join("\n")
}

/// `text` with its control characters, which XML forbids, written as escapes.
pub(crate) fn visible(text: &str) -> String {
    let is_hidden = |c: char| c.is_control() || matches!(c, '\u{FFFE}' | '\u{FFFF}');
    text.chars().map(|c| if is_hidden(c) { c.escape_default().to_string() } else { c.to_string() }).collect()
}
