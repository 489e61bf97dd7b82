//! The structs and enums of a tree, and their `span` methods.

use super::ALLOW;
use super::impls::Impls;
use super::model::{Case, Kind, Node, Tree};
use crate::emit::writer::{Writer, put};

const SPAN: &str = "::core::ops::Range<usize>";
const SPAN_DOC: &str = "The bytes of the input that it covers.";

pub(super) fn types(w: &mut Writer, tree: &Tree, impls: &Impls<'_>) {
    for (index, node) in tree.nodes.iter().enumerate() {
        w.line("");
        w.doc(&node.doc);
        if node.kind == Kind::Choice {
            w.line("#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]");
        } else if !impls.covers(index) {
            w.line("#[derive(Debug, Clone, PartialEq, Eq)]");
        }
        put!(w, "#[{ALLOW}]");
        if node.kind == Kind::Struct {
            put!(w, "pub struct {} {{", node.ty("'input"));
            fields(w, tree, node, &node.cases[0], "pub ");
        } else {
            put!(w, "pub enum {} {{", node.ty("'input"));
            node.cases.iter().for_each(|case| variant(w, tree, node, case));
        }
        w.line("}");
        if node.kind != Kind::Choice {
            span_method(w, node);
        }
    }
}

fn variant(w: &mut Writer, tree: &Tree, node: &Node, case: &Case) {
    w.doc(&case.doc);
    if case.is_wrapper {
        put!(w, "{}({}),", case.name, tree.spell(&case.fields[0].shape));
    } else if case.fields.is_empty() && !node.has_span(case) {
        put!(w, "{},", case.name);
    } else {
        put!(w, "{} {{", case.name);
        fields(w, tree, node, case, "");
        w.line("},");
    }
}

fn fields(w: &mut Writer, tree: &Tree, node: &Node, case: &Case, visibility: &str) {
    for field in &case.fields {
        w.doc(&field.doc);
        w.verbatim(&format!("{visibility}{}: {},", field.name, tree.spell(&field.shape)));
    }
    if node.has_span(case) {
        put!(w, "/// {SPAN_DOC}\n{visibility}span: {SPAN},");
    }
}

fn span_method(w: &mut Writer, node: &Node) {
    put!(w, "\n#[{ALLOW}]\nimpl {} {{\n/// {SPAN_DOC}\npub fn span(&self) -> {SPAN} {{", node.ty("'_"));
    if node.kind == Kind::Struct {
        w.line("self.span.start..self.span.end");
    } else {
        put!(w, "match {} {{", node.subject("self"));
        for Case { name, is_wrapper, .. } in &node.cases {
            match is_wrapper {
                true => put!(w, "Self::{name}(node) => node.span(),"),
                false => put!(w, "Self::{name} {{ span, .. }} => span.start..span.end,"),
            }
        }
        w.line("}");
    }
    w.line("}\n}");
}
