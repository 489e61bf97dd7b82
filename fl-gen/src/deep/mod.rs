//! Which types of a syntax tree hold which, whether they were derived or generated.
//!
//! From that follow the fields that need a `Box`, and the limits that keep the tallest tree within
//! the stack of whatever walks it.

mod stack;

pub(crate) use self::stack::{fits_default_limits, lower_limits};

use fl_core::sort::Sort;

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
            Shape::Tuple(parts) => nodes_of(parts, Shape::nodes),
        }
    }

    /// Those of them that are not behind a pointer.
    fn nodes_in_place(&self) -> Vec<usize> {
        match self {
            Shape::Wrapped(Wrapper::Box | Wrapper::Vec | Wrapper::Loop, _) => Vec::new(),
            Shape::Wrapped(_, inner) => inner.nodes_in_place(),
            Shape::Tuple(parts) => nodes_of(parts, Shape::nodes_in_place),
            Shape::Node(_) | Shape::Leaf(_) => self.nodes(),
        }
    }
}

/// All that `nodes` finds in `shapes`.
fn nodes_of(shapes: &[Shape], nodes: fn(&Shape) -> Vec<usize>) -> Vec<usize> {
    shapes.iter().map(nodes).collect::<Vec<_>>().concat()
}

/// For each type, all that `nodes` finds in its fields.
fn edges(types: &[Vec<Variant>], nodes: fn(&Shape) -> Vec<usize>) -> Vec<Vec<usize>> {
    let mut edges = vec![Vec::new(); types.len()];
    for (index, variants) in types.iter().enumerate() {
        for variant in variants {
            edges[index].extend(nodes_of(&variant.fields, nodes));
        }
    }
    edges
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
    /// The types in the fields of each type.
    edges: Vec<Vec<usize>>,
    /// The sets of types that hold each other, each after all that it holds.
    components: Vec<Vec<usize>>,
    /// The index of each type's component.
    component: Vec<usize>,
}

impl Graph {
    pub(crate) fn new(types: Vec<Vec<Variant>>) -> Graph {
        let edges = edges(&types, Shape::nodes);
        let (components, mut component) = (components(&edges), vec![0; types.len()]);
        for (index, members) in components.iter().enumerate() {
            members.iter().for_each(|&member| component[member] = index);
        }
        Graph { types, edges, components, component }
    }

    /// Whether a value of this type can have another somewhere below it.
    pub(crate) fn is_recursive(&self, index: usize) -> bool {
        self.edges[index].iter().any(|&held| self.leads_back(index, held))
    }

    pub(crate) fn recursive(&self) -> impl Iterator<Item = usize> {
        (0..self.types.len()).filter(|&index| self.is_recursive(index))
    }

    /// Whether `held`, which is in a field of `owner`, holds that in turn.
    pub(crate) fn leads_back(&self, owner: usize, held: usize) -> bool {
        self.component[owner] == self.component[held]
    }

    /// For each type, the union of `own` for it and all types below it, in order. `None` if they all give that.
    pub(crate) fn gather<T: Ord + Clone>(
        &self,
        own: impl Fn(usize) -> Option<Vec<T>>,
    ) -> Vec<Option<Vec<T>>> {
        let mut unions: Vec<Option<Vec<T>>> = Vec::new();
        for members in &self.components {
            let mut union: Option<Vec<T>> = None;
            for &member in members {
                let below =
                    self.edges[member].iter().filter_map(|&held| unions.get(self.component[held])?.clone());
                for more in own(member).into_iter().chain(below) {
                    union.get_or_insert_default().extend(more);
                }
            }
            if let Some(all) = &mut union {
                all.arrange();
                all.dedup();
            }
            unions.push(union);
        }
        self.component.iter().map(|&index| unions[index].clone()).collect()
    }
}

/// The strongly connected components of a graph, each after all that it reaches.
fn components(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    fl_core::components::tarjan(edges.len(), |node| edges[node].iter().copied())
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
