//! Boxes the fields through which a type would hold itself in place.
//!
//! They are the back edges of a depth-first search. Each closes a cycle with the search's own path,
//! which has no box, so none of them could be left out.

use super::model::{Shape, Tree};
use crate::deep::back_edges;

pub(super) fn insert(tree: &mut Tree) {
    let edges = |node: usize| {
        let mut edges = Vec::new();
        for (case, source) in tree.nodes[node].cases.iter().enumerate() {
            for (field, source) in source.fields.iter().enumerate() {
                edges
                    .extend(held_in_place(&source.shape).into_iter().map(|held| (held, (node, case, field))));
            }
        }
        edges
    };
    for (node, case, field) in back_edges(tree.nodes.len(), edges) {
        let field = &mut tree.nodes[node].cases[case].fields[field];
        if !std::mem::replace(&mut field.is_boxed, true) {
            field.shape = boxed(&field.shape);
        }
    }
}

fn held_in_place(shape: &Shape) -> Vec<usize> {
    match shape {
        Shape::Node(index) => vec![*index],
        Shape::Box(_) | Shape::Vec(_) => Vec::new(),
        _ => shape.parts().iter().flat_map(held_in_place).collect(),
    }
}

/// The box goes inside an `Option`, so that `None` allocates nothing.
fn boxed(shape: &Shape) -> Shape {
    match shape {
        Shape::Option(inner) => Shape::Option(boxed(inner).into()),
        _ => Shape::Box(shape.clone().into()),
    }
}

/// An expression that puts `value` in the box that `shape` was given.
pub(super) fn wrap(value: &str, shape: &Shape) -> String {
    match shape {
        Shape::Option(inner) => format!("{value}.map(|__it| {})", wrap("__it", inner)),
        _ => format!("__rt::Box::new({value})"),
    }
}
