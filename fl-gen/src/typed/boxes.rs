//! Types that hold themselves with no `Box` between.
//!
//! A field is an edge to each type that it holds in place. A depth-first search finds the back edges,
//! and without those the graph has no cycle, so boxing them is enough.

use fl_core::Diagnostic;
use fl_core::sort::Sort;
use rustc_hash::FxHashMap;
use syn::Type;

use super::node::Node;
use super::shape::{Aliases, DEEPEST, Shape, spell};

/// A field that needs a `Box`, by the indices of its type, its form and itself.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Unboxed {
    pub(super) node: usize,
    pub(super) form: usize,
    pub(super) field: usize,
    /// The type that it leads back to.
    held: usize,
}

pub(super) fn find(nodes: &[Node<'_>], aliases: &Aliases) -> Vec<Unboxed> {
    let numbers: FxHashMap<&str, usize> = nodes.iter().map(|node| node.name.text.as_str()).zip(0..).collect();
    let edges = |node: usize| {
        let mut edges = Vec::new();
        for (form, source) in nodes[node].forms.iter().enumerate() {
            for (field, source) in source.fields.iter().enumerate() {
                let names = held_in_place(source.ty, aliases);
                let held =
                    names.iter().filter_map(|it| if it == "Self" { Some(&node) } else { numbers.get(&**it) });
                edges.extend(held.map(|&held| (held, Unboxed { node, form, field, held })));
            }
        }
        edges
    };
    let mut found = crate::deep::back_edges(nodes.len(), edges);
    found.arrange();
    found.dedup_by_key(|it| (it.node, it.form, it.field));
    found
}

fn held_in_place(ty: &Type, aliases: &Aliases) -> Vec<String> {
    let (mut names, mut work) = (Vec::new(), vec![ty]);
    for _ in 0..DEEPEST * DEEPEST {
        let Some(ty) = work.pop() else { break };
        match aliases.shape(ty) {
            Shape::Spanned(inner) | Shape::Option(inner) => work.push(inner),
            Shape::Tuple(parts) => work.extend(parts),
            // A longer path may lead to another type of the same name.
            Shape::Named(_) if matches!(ty, Type::Path(it) if it.path.segments.len() > 1) => {}
            Shape::Named(name) => names.push(name),
            _ => {}
        }
    }
    names
}

/// One error for each struct or variant that has such fields.
pub(super) fn errors(found: &[Unboxed], nodes: &[Node<'_>], aliases: &Aliases) -> Vec<Diagnostic> {
    let error = |fields: &[Unboxed]| {
        let field = |it: &Unboxed| &nodes[it.node].forms[it.form].fields[it.field];
        let (first, held) = (field(&fields[0]), &nodes[fields[0].held].name.text);
        let boxed = match aliases.shape(first.ty) {
            Shape::Option(inner) => format!("Option<Box<{}>>", spell(inner)),
            _ => format!("Box<{}>", spell(first.ty)),
        };
        let error =
            Diagnostic::error("missing-box", format!("`{held}` holds itself, so this field needs a `Box`"));
        let error = error.with_label(first.span, "").with_help(format!("write `{boxed}`"));
        fields[1..].iter().fold(error, |error, other| {
            error.with_label(field(other).span, format!("so does field `{}`", field(other).name()))
        })
    };
    found.chunk_by(|a, b| (a.node, a.form) == (b.node, b.form)).map(error).collect()
}
