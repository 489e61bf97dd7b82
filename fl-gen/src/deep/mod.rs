//! Which types of a syntax tree hold which, whether they were derived or generated.
//!
//! From that follow the fields that need a `Box`, and the limits that keep the tallest tree within
//! the stack of whatever walks it.

mod stack;

pub(crate) use self::stack::{fits_default_limits, lower_limits};

/// The bytes that a type from outside the grammar is taken to have.
pub(crate) const UNKNOWN_SIZE: usize = 64;

/// The type of a field, as far as its name tells.
pub(crate) enum Shape {
    /// One of the grammar's types.
    Node(usize),
    /// Anything else, with its likely size in bytes.
    Leaf(usize),
    Wrapped(Wrapper, Box<Shape>),
    Tuple(Vec<Shape>),
}

#[derive(Clone, Copy)]
pub(crate) enum Wrapper {
    /// Also `Rc` and `Arc`.
    Box,
    Option,
    #[cfg_attr(not(feature = "typed"), allow(dead_code))]
    Spanned,
    Vec,
    /// A `Vec` that is cloned and compared by the runtime's own loops.
    Loop,
}

impl Shape {
    /// The type called `name`, which is not one of the grammar's.
    pub(crate) fn named(name: &str) -> Shape {
        Shape::Leaf(match name {
            "String" => 24,
            "i128" | "u128" | "Range" => 16,
            _ if name.starts_with('&') => 16,
            _ if name.chars().all(|c| c.is_lowercase() || c.is_ascii_digit()) => 8,
            _ => UNKNOWN_SIZE,
        })
    }

    /// Each of the grammar's types in it.
    pub(crate) fn nodes(&self) -> Vec<usize> {
        match self {
            Shape::Node(index) => vec![*index],
            Shape::Leaf(_) => Vec::new(),
            Shape::Wrapped(_, inner) => inner.nodes(),
            Shape::Tuple(parts) => parts.iter().flat_map(Shape::nodes).collect(),
        }
    }
}

/// A variant, or all of a struct.
pub(crate) struct Variant {
    pub(crate) fields: Vec<Shape>,
    /// Whether its syntax is a lone symbol.
    pub(crate) is_unit_rule: bool,
}

/// Which types hold which.
pub(crate) struct Graph {
    pub(crate) types: Vec<Vec<Variant>>,
    /// Whether a value of the first type can have one of the second somewhere below it.
    holds: Vec<Vec<bool>>,
}

impl Graph {
    pub(crate) fn new(types: Vec<Vec<Variant>>) -> Graph {
        let below = |variants: &Vec<Variant>| -> Vec<usize> {
            variants.iter().flat_map(|it| &it.fields).flat_map(Shape::nodes).collect()
        };
        let edges: Vec<_> = types.iter().map(below).collect();
        let reach = |first: &Vec<usize>| {
            let (mut seen, mut pending) = (vec![false; types.len()], first.clone());
            while let Some(next) = pending.pop() {
                if !std::mem::replace(&mut seen[next], true) {
                    pending.extend(&edges[next]);
                }
            }
            seen
        };
        let holds = edges.iter().map(reach).collect();
        Graph { types, holds }
    }

    pub(crate) fn recursive(&self) -> impl Iterator<Item = usize> {
        (0..self.types.len()).filter(|&index| self.holds[index][index])
    }

    /// Whether a value of type `outer` can have one of type `inner` somewhere below it.
    pub(crate) fn holds(&self, outer: usize, inner: usize) -> bool {
        self.holds[outer][inner]
    }
}

/// The back edges of a depth-first search, without which a graph has no cycle. `edges` gives the
/// target of each edge of a node, and what to return for it.
pub(crate) fn back_edges<E>(nodes: usize, edges: impl Fn(usize) -> Vec<(usize, E)>) -> Vec<E> {
    let (mut seen, mut open, mut found) = (vec![false; nodes], vec![false; nodes], Vec::new());
    for root in 0..nodes {
        let mut path = Vec::new();
        let mut next = Some(root);
        loop {
            if let Some(node) = next.take().filter(|&node| !seen[node]) {
                (seen[node], open[node]) = (true, true);
                path.push((node, edges(node).into_iter()));
            }
            let Some((node, rest)) = path.last_mut() else { break };
            match rest.next() {
                Some((target, edge)) if open[target] => found.push(edge),
                Some((target, _)) => next = Some(target),
                None => {
                    open[*node] = false;
                    path.pop();
                }
            }
        }
    }
    found
}
