//! Grammars written as Rust types: what the derive macros read and expand to.

mod origin;

pub use origin::{Origins, warning};
