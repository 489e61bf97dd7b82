//! Closure properties: languages made of other languages.

pub mod automata;
pub mod grammars;
pub(super) mod triples;
