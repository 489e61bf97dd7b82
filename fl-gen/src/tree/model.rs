//! The types of a syntax tree, as data.

use fl_core::grammar::TokenId;
use rustc_hash::FxHashMap;

use crate::deep;

pub(super) struct Tree {
    /// The types of rules, and then those of groups.
    pub(super) nodes: Vec<Node>,
    /// The node of each rule that has one.
    pub(super) rules: Vec<Option<usize>>,
    /// What each group gives, by its text. Groups that are written alike share a type.
    pub(super) groups: FxHashMap<String, Group>,
    /// The name and the visitor's method of each named token that a field holds.
    pub(super) tokens: Vec<Option<(String, String)>>,
    /// What a token's text is a reference to.
    pub(super) text: &'static str,
}

/// The value of a group.
#[derive(Clone)]
pub(super) enum Group {
    Nothing,
    /// That of its only symbol that has one.
    Field(Field),
    Node(usize),
}

/// A struct or an enum.
pub(super) struct Node {
    pub(super) name: String,
    /// What follows `visit_` and `walk_`.
    pub(super) method: String,
    pub(super) doc: String,
    pub(super) kind: Kind,
    pub(super) cases: Vec<Case>,
    /// Whether it takes `'input`.
    pub(super) borrows: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Struct,
    Enum,
    /// An enum with no fields and no span, for a group of literals.
    Choice,
}

/// A variant, or all of a struct.
pub(super) struct Case {
    pub(super) name: String,
    pub(super) doc: String,
    /// The index of its alternative. One with no case only puts its rule in parentheses.
    pub(super) alternative: usize,
    pub(super) fields: Vec<Field>,
    /// Whether it is a tuple variant around another node, whose span it shares.
    pub(super) is_wrapper: bool,
    /// Whether a shift-reduce parser may make it without counting a link.
    pub(super) is_uncounted: bool,
}

#[derive(Clone)]
pub(super) struct Field {
    /// An identifier, or `0` in a wrapper.
    pub(super) name: String,
    pub(super) doc: String,
    /// The index of its item in the alternative.
    pub(super) item: usize,
    pub(super) shape: Shape,
    /// The method calls that make it from the item's value.
    pub(super) conversion: String,
    /// Whether the action must also add the `Box` that `shape` has.
    pub(super) is_boxed: bool,
}

/// The type of a field.
#[derive(Clone)]
pub(super) enum Shape {
    Node(usize),
    Text(TokenId),
    Bool,
    Count,
    /// A type of the user's.
    Other {
        text: String,
        /// Whether it names a type of the tree.
        holds_nodes: bool,
    },
    Box(Box<Shape>),
    Option(Box<Shape>),
    Vec(Box<Shape>),
    Tuple(Vec<Shape>),
}

impl Shape {
    /// The types that it wraps.
    pub(super) fn parts(&self) -> &[Shape] {
        match self {
            Shape::Box(inner) | Shape::Option(inner) | Shape::Vec(inner) => std::slice::from_ref(inner),
            Shape::Tuple(parts) => parts,
            _ => &[],
        }
    }

    /// The types in it that wrap nothing.
    pub(super) fn leaves(&self) -> Vec<&Shape> {
        match self.parts() {
            [] => vec![self],
            parts => parts.iter().map(Shape::leaves).collect::<Vec<_>>().concat(),
        }
    }

    /// Whether it is a `Vec` of nodes, which the tree's impls walk with a loop of their own.
    pub(super) fn is_node_list(&self) -> bool {
        matches!(self, Shape::Vec(inner) if matches!(**inner, Shape::Node(_)))
    }

    pub(super) fn measured(&self) -> deep::Shape {
        let wrapped = |wrapper, inner: &Shape| deep::Shape::Wrapped(wrapper, inner.measured().into());
        match self {
            Shape::Node(index) => deep::Shape::Node(*index),
            Shape::Text(_) => deep::Shape::Leaf(16),
            Shape::Bool | Shape::Count => deep::Shape::Leaf(8),
            Shape::Other { text, .. } => deep::Shape::named(text),
            Shape::Box(inner) => wrapped(deep::Wrapper::Box, inner),
            Shape::Option(inner) => wrapped(deep::Wrapper::Option, inner),
            Shape::Vec(inner) => wrapped(deep::Wrapper::Vec, inner),
            Shape::Tuple(parts) => deep::Shape::Tuple(parts.iter().map(Shape::measured).collect()),
        }
    }
}

impl Node {
    /// The types in its fields that wrap nothing.
    pub(super) fn leaves(&self) -> impl Iterator<Item = &Shape> {
        let mut leaves = Vec::new();
        for case in &self.cases {
            for field in &case.fields {
                leaves.extend(field.shape.leaves());
            }
        }
        leaves.into_iter()
    }

    /// Its generic parameters, for the lifetime `lifetime`.
    pub(super) fn generics(&self, lifetime: &str) -> String {
        if self.borrows { format!("<{lifetime}>") } else { String::new() }
    }

    /// Its type, borrowing for `lifetime`.
    pub(super) fn ty(&self, lifetime: &str) -> String {
        format!("{}{}", self.name, self.generics(lifetime))
    }

    /// The path that builds or matches a case.
    pub(super) fn path(&self, case: &Case) -> String {
        if self.kind == Kind::Struct { self.name.clone() } else { format!("{}::{}", self.name, case.name) }
    }

    /// Whether a case has a `span` field.
    pub(super) fn has_span(&self, case: &Case) -> bool {
        self.kind != Kind::Choice && !case.is_wrapper
    }

    /// What to `match` on, given a reference. An enum with no variants must be matched by value.
    pub(super) fn subject(&self, reference: &str) -> String {
        format!("{}{reference}", if self.cases.is_empty() { "*" } else { "" })
    }
}

impl Tree {
    /// A shape as Rust.
    pub(super) fn spell(&self, shape: &Shape) -> String {
        match shape {
            Shape::Node(index) => self.nodes[*index].ty("'input"),
            Shape::Text(_) => format!("&'input {}", self.text),
            Shape::Bool => "bool".into(),
            Shape::Count => "usize".into(),
            Shape::Other { text, .. } => text.clone(),
            Shape::Box(inner) => format!("__rt::Box<{}>", self.spell(inner)),
            Shape::Option(inner) => format!("__rt::Option<{}>", self.spell(inner)),
            Shape::Vec(inner) => format!("__rt::Vec<{}>", self.spell(inner)),
            Shape::Tuple(parts) => {
                format!("({})", parts.iter().map(|part| self.spell(part)).collect::<Vec<_>>().join(", "))
            }
        }
    }

    /// The tree as the estimate of stack use sees it.
    pub(super) fn graph(&self) -> deep::Graph {
        let measured = |field: &Field| match &field.shape {
            Shape::Vec(inner) if field.shape.is_node_list() => {
                deep::Shape::Wrapped(deep::Wrapper::Loop, inner.measured().into())
            }
            shape => shape.measured(),
        };
        let variants = |node: &Node| {
            let variant = |case: &Case| {
                let span = node.has_span(case).then_some(deep::Shape::Leaf(16));
                let fields = case.fields.iter().map(measured).chain(span).collect();
                deep::Variant { fields, is_unit_rule: case.is_uncounted }
            };
            node.cases.iter().map(variant).collect()
        };
        deep::Graph::new(self.nodes.iter().map(variants).collect())
    }
}
