//! The `Visitor` trait, and the `walk_*` functions that its methods call by default.
//!
//! Each variant is walked by a function of its own. Unoptimised, one function for a whole enum would
//! have room for the fields of every variant, at every level of the tree.

use codegen::{Block, Scope};

use super::ALLOW;
use super::model::{Case, Kind, Node, Shape, Tree};
use super::names::quoted;
use crate::emit::writer::{Writer, put};

const VISITOR: &str = "&mut (impl Visitor<'tree> + ?::core::marker::Sized)";

pub(super) fn declare(scope: &mut Scope, tree: &Tree) {
    let visitor = scope.new_trait("Visitor").vis("pub").generic("'tree").attr(ALLOW).doc(
        "Visits a syntax tree in the order of the input.\n\n\
        By default a method goes on into its node. One that replaces it calls the node's `walk_*` to do so.",
    );
    for node in &tree.nodes {
        let method =
            visitor.new_fn(format!("visit_{}", node.method)).doc(format!("Visits each `{}`.", node.name));
        method.arg_mut_self().arg("node", reference(node)).line(format!("walk_{}(self, node);", node.method));
    }
    let text = format!("&'tree {}", tree.text);
    for (name, method) in tree.tokens.values() {
        let method = visitor.new_fn(format!("visit_{method}"));
        method.doc(format!("Visits the text of each {} token.", quoted(name)));
        method.arg_mut_self().arg("text", &*text).line("self.visit_token(text);");
    }
    let method = visitor.new_fn("visit_token").doc("Visits the text of each token that the tree holds.");
    method.arg_mut_self().arg("text", &*text).line("let _ = text;");
    tree.nodes.iter().for_each(|node| walk_function(scope, tree, node));
}

fn reference(node: &Node) -> String {
    format!("&'tree {}", node.ty("'tree"))
}

fn is_visited(shape: &Shape) -> bool {
    shape.leaves().iter().any(|leaf| matches!(leaf, Shape::Node(_) | Shape::Text(_)))
}

fn walk_function(scope: &mut Scope, tree: &Tree, node: &Node) {
    let function = scope.new_fn(format!("walk_{}", node.method)).vis("pub").attr(ALLOW).generic("'tree");
    function.doc(format!("Visits what one `{}` holds.", node.name));
    function.arg("visitor", VISITOR).arg("node", reference(node));
    let mut w = Writer::default();
    let mut arms = Block::new(format!("match {}", node.subject("node")));
    for (index, case) in node.cases.iter().enumerate() {
        let path = node.path(case);
        if !case.fields.iter().any(|field| is_visited(&field.shape)) {
            arms.line(format!("{path} {{ .. }} => {{}}"));
        } else if node.kind == Kind::Struct {
            walk_case(&mut w, tree, &path, case);
        } else {
            put!(w, "fn variant{index}<'tree>(visitor: {VISITOR}, node: {}) {{", reference(node));
            walk_case(&mut w, tree, &path, case);
            w.line("}");
            arms.line(format!("{path} {{ .. }} => variant{index}(visitor, node),"));
        }
    }
    w.finish().lines().for_each(|line| _ = function.line(line));
    if node.kind == Kind::Enum {
        function.push_block(arms);
    } else if !node.leaves().any(is_visited) {
        function.line("let _ = (visitor, node);");
    }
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
            return put!(w, "visitor.visit_{}({value});", tree.tokens.get(token).map_or("token", |it| &it.1));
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
