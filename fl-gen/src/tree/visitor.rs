//! The `Visitor` trait, and the `walk_*` functions that its methods call by default.
//!
//! Each variant is walked by a function of its own. Unoptimised, one function for a whole enum would
//! have room for the fields of every variant, at every level of the tree.

use super::ALLOW;
use super::model::{Case, Kind, Node, Shape, Tree};
use super::names::quoted;
use crate::emit::writer::{Writer, put};

const VISITOR: &str = "&mut (impl Visitor<'tree> + ?::core::marker::Sized)";

pub(super) fn declare(w: &mut Writer, tree: &Tree) {
    w.line("");
    w.doc(
        "Visits a syntax tree in the order of the input.\n\n\
        By default a method goes on into its node. One that replaces it calls the node's `walk_*` to do so.",
    );
    put!(w, "#[{ALLOW}]\npub trait Visitor<'tree> {{");
    for node @ Node { name, method, .. } in &tree.nodes {
        put!(w, "/// Visits each `{name}`.");
        put!(
            w,
            "fn visit_{method}(&mut self, node: {}) {{\nwalk_{method}(self, node);\n}}\n",
            reference(node)
        );
    }
    let text = &tree.text;
    for (name, method) in tree.tokens.iter().flatten() {
        w.doc(&format!("Visits the text of each {} token.", quoted(name)));
        put!(w, "fn visit_{method}(&mut self, text: &'tree {text}) {{\nself.visit_token(text);\n}}\n");
    }
    w.doc("Visits the text of each token that the tree holds.");
    put!(w, "fn visit_token(&mut self, text: &'tree {text}) {{\nlet _ = text;\n}}\n}}");
    tree.nodes.iter().for_each(|node| walk_function(w, tree, node));
}

fn reference(node: &Node) -> String {
    format!("&'tree {}", node.ty("'tree"))
}

fn is_visited(shape: &Shape) -> bool {
    shape.leaves().iter().any(|leaf| matches!(leaf, Shape::Node(_) | Shape::Text(_)))
}

fn walk_function(w: &mut Writer, tree: &Tree, node: &Node) {
    put!(w, "\n/// Visits what one `{}` holds.\n#[{ALLOW}]", node.name);
    put!(w, "pub fn walk_{}<'tree>(visitor: {VISITOR}, node: {}) {{", node.method, reference(node));
    let mut arms = String::new();
    for (index, case) in node.cases.iter().enumerate() {
        let path = node.path(case);
        if !case.fields.iter().any(|field| is_visited(&field.shape)) {
            arms += &format!("{path} {{ .. }} => {{}}\n");
        } else if node.kind == Kind::Struct {
            walk_case(w, tree, &path, case);
        } else {
            put!(w, "fn variant{index}<'tree>(visitor: {VISITOR}, node: {}) {{", reference(node));
            walk_case(w, tree, &path, case);
            w.line("}");
            arms += &format!("{path} {{ .. }} => variant{index}(visitor, node),\n");
        }
    }
    if node.kind == Kind::Enum {
        put!(w, "match {} {{\n{arms}}}", node.subject("node"));
    } else if !node.leaves().any(is_visited) {
        w.line("let _ = (visitor, node);");
    }
    w.line("}");
}

fn walk_case(w: &mut Writer, tree: &Tree, path: &str, case: &Case) {
    let fields = || case.fields.iter().filter(|field| is_visited(&field.shape));
    let pattern: String = fields().map(|field| format!("{}: item{}, ", field.name, field.item)).collect();
    put!(w, "let {path} {{ {pattern}.. }} = node else {{ return }};");
    fields().for_each(|field| walk(w, tree, &field.shape, &format!("item{}", field.item)));
}

/// Visits what the variable `value` refers to.
fn walk(w: &mut Writer, tree: &Tree, shape: &Shape, value: &str) {
    let (head, inner) = match shape {
        Shape::Node(index) => return put!(w, "visitor.visit_{}({value});", tree.nodes[*index].method),
        Shape::Text(token) => {
            return put!(
                w,
                "visitor.visit_{}({value});",
                tree.tokens[token.index()].as_ref().map_or("token", |it| &it.1)
            );
        }
        Shape::Box(inner) if matches!(**inner, Shape::Node(_)) => return walk(w, tree, inner, value),
        Shape::Box(inner) => (format!("{{\nlet {value} = &**{value};"), inner),
        Shape::Option(inner) => (format!("if let __rt::Some({value}) = {value} {{"), inner),
        Shape::Vec(inner) => (format!("for {value} in {value} {{"), inner),
        Shape::Tuple(parts) => {
            for (index, part) in parts.iter().enumerate().filter(|it| is_visited(it.1)) {
                put!(w, "let {value}_{index} = &{value}.{index};");
                walk(w, tree, part, &format!("{value}_{index}"));
            }
            return;
        }
        Shape::Bool | Shape::Count | Shape::Other { .. } => return,
    };
    w.line(&head);
    walk(w, tree, inner, value);
    w.line("}");
}
