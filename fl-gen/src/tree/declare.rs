//! The structs and enums of a tree, and their `span` methods.

use codegen::{Block, Field, Scope};

use super::ALLOW;
use super::impls::Impls;
use super::model::{Case, Kind, Node, Tree};

const SPAN: &str = "::core::ops::Range<usize>";
const SPAN_DOC: &str = "The bytes of the input that it covers.";

pub(super) fn types(scope: &mut Scope, tree: &Tree, impls: &Impls<'_>) {
    for (index, node) in tree.nodes.iter().enumerate() {
        let derives = match node.kind {
            Kind::Choice => Some("Debug, Clone, Copy, PartialEq, Eq, Hash"),
            _ => (!impls.covers(index)).then_some("Debug, Clone, PartialEq, Eq"),
        };
        let attributes = derives.map(|list| format!("derive({list})")).into_iter().chain([ALLOW.into()]);
        if node.kind == Kind::Struct {
            let item = scope.new_struct(node.ty("'input")).vis("pub").doc(&node.doc);
            attributes.for_each(|attribute| _ = item.r#macro(format!("#[{attribute}]")));
            for mut field in fields(tree, node, &node.cases[0]) {
                field.vis("pub");
                item.push_field(field);
            }
        } else {
            let item = scope.new_enum(node.ty("'input")).vis("pub").doc(&node.doc);
            attributes.for_each(|attribute| _ = item.r#macro(format!("#[{attribute}]")));
            for case in &node.cases {
                let variant = item.new_variant(&case.name).doc(&case.doc);
                if case.is_wrapper {
                    variant.tuple(tree.spell(&case.fields[0].shape));
                } else {
                    fields(tree, node, case).into_iter().for_each(|field| _ = variant.push_named(field));
                }
            }
        }
        if node.kind != Kind::Choice {
            span_method(scope, node);
        }
    }
}

fn fields(tree: &Tree, node: &Node, case: &Case) -> Vec<Field> {
    let documented = |name: &str, ty: &str, doc: &str| {
        let mut field = Field::new(name, ty);
        field.doc(doc);
        field
    };
    let own = case.fields.iter().map(|field| documented(&field.name, &tree.spell(&field.shape), &field.doc));
    own.chain(node.has_span(case).then(|| documented("span", SPAN, SPAN_DOC))).collect()
}

fn span_method(scope: &mut Scope, node: &Node) {
    let item = scope.new_impl(node.ty("'_")).r#macro(format!("#[{ALLOW}]"));
    let method = item.new_fn("span").vis("pub").doc(SPAN_DOC).arg_ref_self().ret(SPAN);
    if node.kind == Kind::Struct {
        method.line("self.span.start..self.span.end");
        return;
    }
    let mut arms = Block::new(format!("match {}", node.subject("self")));
    for Case { name, is_wrapper, .. } in &node.cases {
        arms.line(match is_wrapper {
            true => format!("Self::{name}(node) => node.span(),"),
            false => format!("Self::{name} {{ span, .. }} => span.start..span.end,"),
        });
    }
    method.push_block(arms);
}
