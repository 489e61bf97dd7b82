//! Parse trees as an outline, a picture and JSON, with no recursion and in space linear in the tree.

use std::fmt::Write;

use fl_core::grammar::Grammar;
use fl_core::tree::{NodeKind, Tree, Visit};
use serde_json::Value;

use super::words::quoted;
use super::{Document, Format};
use crate::picture::{self, Forest, Role};

/// From this depth on, a line gives its depth as a number and is indented no further.
const DEEPEST_INDENT: usize = 40;

/// One line for each node, indented by its depth.
pub(crate) fn outline(tree: &Tree, grammar: &Grammar, input: &[u8]) -> String {
    let (mut text, mut depth) = (String::new(), 0);
    let indent = "  ".repeat(DEEPEST_INDENT);
    for visit in tree.walk() {
        let Visit::Enter(node) = visit else {
            depth -= 1;
            continue;
        };
        text.push_str(&indent[..2 * depth.min(DEEPEST_INDENT)]);
        if depth >= DEEPEST_INDENT {
            let _ = write!(text, "[{depth}] ");
        }
        match node.kind() {
            NodeKind::Rule(rule) => text.push_str(&grammar.rule(rule).name.text),
            NodeKind::Token(token) => {
                if let Some(name) = &grammar.token(token).name {
                    let _ = write!(text, "{name} ");
                }
                text.push_str(&quoted(&input[node.span()]));
            }
            NodeKind::Error => text.push_str(if node.span().is_empty() { "(missing)" } else { "(error)" }),
            _ => text.push_str(&quoted(&input[node.span()])),
        }
        text.push('\n');
        depth += 1;
    }
    text
}

/// The trees side by side, if `format` asks for a picture. No tree gives no output.
pub(crate) fn picture(format: Format, trees: &[&Tree], grammar: &Grammar, input: &[u8]) -> Option<Document> {
    if !format.is_picture() {
        return None;
    }
    let mut forest = Forest::default();
    for visit in trees.iter().flat_map(|tree| tree.walk()) {
        match visit {
            Visit::Enter(node) => match node.kind() {
                NodeKind::Rule(rule) => {
                    forest.open(&grammar.rule(rule).name.text, Role::Rule);
                    if node.children().next().is_none() {
                        forest.leaf("ε", Role::Rule);
                    }
                }
                NodeKind::Token(token) => {
                    let (name, text) = (grammar.token(token).name.as_ref(), quoted(&input[node.span()]));
                    match name {
                        Some(name) => forest.open(&format!("{name} {text}"), Role::Token),
                        None if text.contains(' ') => forest.open(&text, Role::Token),
                        None => forest.open(&String::from_utf8_lossy(&input[node.span()]), Role::Token),
                    }
                }
                NodeKind::Error => {
                    forest.open(if node.span().is_empty() { "(missing)" } else { "(error)" }, Role::Rule);
                    forest.mark();
                }
                _ => {
                    forest.open(&quoted(&input[node.span()]), Role::Token);
                    forest.mark();
                }
            },
            Visit::Leave(_) => forest.close(),
        }
    }
    Some(match format {
        _ if trees.is_empty() => Document::new(),
        Format::Svg => Document::new().verbatim(forest.svg()),
        _ => Document::new().verbatim(picture::forest_dot(&forest)),
    })
}

/// Nested objects: `rule`, `start`, `end` and `children`, or `token`, `start`, `end` and `text`.
pub(crate) fn json(tree: &Tree, grammar: &Grammar, input: &[u8]) -> String {
    let (mut text, mut after_sibling) = (String::new(), false);
    for visit in tree.walk() {
        match visit {
            Visit::Enter(node) => {
                if std::mem::take(&mut after_sibling) {
                    text.push(',');
                }
                let std::ops::Range { start, end } = node.span();
                let _ = match node.kind() {
                    NodeKind::Rule(rule) => {
                        let name = Value::from(grammar.rule(rule).name.text.as_str());
                        write!(text, r#"{{"rule":{name},"start":{start},"end":{end},"children":["#)
                    }
                    NodeKind::Token(token) => {
                        let name = Value::from(grammar.token(token).symbol());
                        let content = Value::from(String::from_utf8_lossy(&input[start..end]));
                        write!(text, r#"{{"token":{name},"start":{start},"end":{end},"text":{content}"#)
                    }
                    NodeKind::Invalid => {
                        let content = Value::from(String::from_utf8_lossy(&input[start..end]));
                        write!(text, r#"{{"token":null,"start":{start},"end":{end},"text":{content}"#)
                    }
                    _ => write!(text, r#"{{"error":true,"start":{start},"end":{end},"children":["#),
                };
            }
            Visit::Leave(node) => {
                text.push_str(if matches!(node.kind(), NodeKind::Token(_) | NodeKind::Invalid) {
                    "}"
                } else {
                    "]}"
                });
                after_sibling = true;
            }
        }
    }
    text
}
