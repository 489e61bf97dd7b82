//! The parsers that `build.rs` compiles from random grammars, and how their values are compared.
//!
//! An outline is a parse tree without its literals: `R0(42 R1())`. The actions of a random grammar
//! build it from their values, and [`outline`] reads it off the interpreter's tree.

use fl_core::grammar::{Grammar, Method};
use fl_core::tree::{Node, NodeKind};

/// The compiled parser of [`random::grammar(seed, actions)`](crate::random::grammar).
pub struct Compiled {
    /// The seed of its grammar.
    pub seed: u64,
    /// Whether it gives outlines. If not, it gives empty strings.
    pub actions: bool,
    /// Its entry point.
    pub parse: fn(&str) -> Result<String, fl_runtime::Error>,
}

include!(concat!(env!("OUT_DIR"), "/random.rs"));
include!(concat!(env!("OUT_DIR"), "/shift_reduce.rs"));

/// The outline of a node of the interpreter's tree.
pub fn outline(grammar: &Grammar, node: Node<'_>, input: &str) -> String {
    match node.kind() {
        NodeKind::Rule(rule) => {
            let children: String = node.children().map(|child| outline(grammar, child, input)).collect();
            format!("{}({children})", grammar.rule(rule).name.text)
        }
        _ => (&input[node.span()]).outline(),
    }
}

/// A value that an action can be given.
pub trait Outline {
    /// Its part of the outline.
    fn outline(&self) -> String;
}

impl Outline for &str {
    fn outline(&self) -> String {
        if crate::random::is_literal(self) { String::new() } else { format!("{self} ") }
    }
}

impl Outline for String {
    fn outline(&self) -> String {
        self.clone()
    }
}

impl<T: Outline> Outline for Option<T> {
    fn outline(&self) -> String {
        self.iter().map(T::outline).collect()
    }
}

impl<T: Outline> Outline for Vec<T> {
    fn outline(&self) -> String {
        self.iter().map(T::outline).collect()
    }
}

macro_rules! tuples {
    ($(($($index:tt $name:ident)*))*) => {$(
        impl<$($name: Outline),*> Outline for ($($name,)*) {
            fn outline(&self) -> String {
                String::new() $(+ &self.$index.outline())*
            }
        }
    )*};
}

tuples! { () (0 A 1 B) (0 A 1 B 2 C) }
