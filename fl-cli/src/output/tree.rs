//! Parse trees as an outline, a picture and JSON, with no recursion and in space linear in the tree.

use std::fmt::Write;
use std::io;
use std::rc::Rc;

use fl_core::grammar::Grammar;
use fl_core::tree::{NodeKind, Tree, Visit};
use serde_json::Value;

use super::stream::Sink;
use super::words::quoted;
use super::{Document, Format, Stream};
use crate::picture::{self, Forest, Role};

/// From this depth on, a line gives its depth as a number and is indented no further.
const DEEPEST_INDENT: usize = 40;

/// A tree with all that printing it needs.
#[derive(Debug)]
pub(crate) struct Printable {
    pub(crate) tree: Tree,
    pub(crate) grammar: Rc<Grammar>,
    pub(crate) input: Rc<Vec<u8>>,
}

impl Printable {
    /// One line for each node, indented by its depth.
    pub(crate) fn outline(self) -> Stream<str> {
        Stream::new(move |take| outline(&self.tree, &self.grammar, &self.input, take))
    }

    /// Nested objects: `rule`, `start`, `end` and `children`, or `token`, `start`, `end` and `text`.
    /// With no tree, null.
    pub(crate) fn json(tree: Option<Self>) -> Stream<str> {
        Stream::new(move |take| match &tree {
            Some(it) => json(&it.tree, &it.grammar, &it.input, take),
            None => take("null"),
        })
    }
}

fn outline(tree: &Tree, grammar: &Grammar, input: &[u8], take: Sink<'_, str>) -> io::Result<()> {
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
        take(&text)?;
        text.clear();
        depth += 1;
    }
    Ok(())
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

fn json(tree: &Tree, grammar: &Grammar, input: &[u8], take: Sink<'_, str>) -> io::Result<()> {
    let rules: Vec<_> =
        grammar.rules.iter().map(|it| format!(r#""rule":{}"#, Value::from(&*it.name.text))).collect();
    let tokens: Vec<_> =
        grammar.tokens.iter().map(|it| format!(r#""token":{}"#, Value::from(it.symbol()))).collect();
    let mut after_sibling = false;
    for visit in tree.walk() {
        let (Visit::Enter(node) | Visit::Leave(node)) = visit;
        let (head, is_leaf) = match node.kind() {
            NodeKind::Rule(rule) => (&*rules[rule.index()], false),
            NodeKind::Token(token) => (&*tokens[token.index()], true),
            NodeKind::Invalid => (r#""token":null"#, true),
            _ => (r#""error":true"#, false),
        };
        if let Visit::Leave(_) = visit {
            take(if is_leaf { "\"}" } else { "]}" })?;
            after_sibling = true;
            continue;
        }
        let comma = if std::mem::take(&mut after_sibling) { "," } else { "" };
        let (span, rest) = (node.span(), if is_leaf { r#""text":""# } else { r#""children":["# });
        take(&format!(r#"{comma}{{{head},"start":{},"end":{},{rest}"#, span.start, span.end))?;
        if is_leaf {
            escape(&input[span], take)?;
        }
    }
    Ok(())
}

/// The inside of a JSON string, in pieces of bounded size.
fn escape(bytes: &[u8], take: Sink<'_, str>) -> io::Result<()> {
    const PIECE: usize = 1 << 16;

    for chunk in bytes.utf8_chunks() {
        let mut rest = chunk.valid();
        while !rest.is_empty() {
            let piece;
            (piece, rest) =
                (PIECE..rest.len()).find_map(|at| rest.split_at_checked(at)).unwrap_or((rest, ""));
            let string = Value::from(piece).to_string();
            take(&string[1..string.len() - 1])?;
        }
        if !chunk.invalid().is_empty() {
            take("\u{FFFD}")?;
        }
    }
    Ok(())
}
