//! Boxes the fields through which a type would hold itself in place.
//!
//! They are the back edges of a depth-first search. Each closes a cycle with the search's own path,
//! which has no box, so none of them could be left out. Only a tree that is too large to recurse
//! on gets more.

use fl_core::sort::Sort;

use super::model::{Field, Shape, Tree};
use crate::deep::{Graph, back_edges};

/// The bytes of fields beyond which [`shrink`] makes a struct or variant smaller.
const LARGE: usize = 64;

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

/// Boxes the largest recursive fields of large variants, inner types first. Every frame of a recursion
/// has room for several of its nodes, and a variant makes all the others of its enum as large.
pub(super) fn shrink(tree: &mut Tree, graph: &Graph) {
    let mut sizes = graph.sizes();
    let mut order: Vec<usize> = (0..sizes.len()).collect();
    order.arrange_by_key(|&node| sizes[node]);
    for node in order {
        let size = |field: &Field| field.shape.measured().size(&sizes);
        let recurs =
            |field: &Field| held_in_place(&field.shape).into_iter().any(|held| graph.leads_back(node, held));
        let mut largest = 0;
        for case in &mut tree.nodes[node].cases {
            while case.fields.iter().map(size).sum::<usize>() > LARGE {
                let candidates = case.fields.iter_mut().filter(|field| recurs(field));
                let Some(field) = candidates.max_by_key(|field| size(field)) else { break };
                (field.shape, field.is_boxed) = (boxed(&field.shape), true);
            }
            largest = largest.max(case.fields.iter().map(size).sum());
        }
        // The span and the tag.
        sizes[node] = largest + 24;
    }
}

fn held_in_place(shape: &Shape) -> Vec<usize> {
    match shape {
        Shape::Node(index) => vec![*index],
        Shape::Box(_) | Shape::Vec(_) => Vec::new(),
        _ => shape.parts().iter().map(held_in_place).collect::<Vec<_>>().concat(),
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
