//! Grammars written as Rust types: what the derive macros read and expand to.

mod lexer;
mod origin;

pub use lexer::derive as derive_lexer;
pub use origin::{Origins, warning};
