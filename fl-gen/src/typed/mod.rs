//! Grammars written as Rust types: what the derive macros read and expand to.
//!
//! [`items`] finds the types, and [`node`] and [`lexer`] read their attributes. [`lower`] has the reader
//! of `.fl` files parse and resolve the right sides, and [`fit`] writes their actions. From there on the
//! grammar is like any other.

mod boxes;
mod deep;
mod expand;
#[cfg(feature = "rust-files")]
mod file;
mod fit;
mod items;
mod lexer;
mod lower;
#[cfg(feature = "rust-files")]
mod nesting;
mod node;
mod options;
mod origin;
mod shape;
mod stand_in;
mod wording;

pub use expand::{derive_parse, grammar};
#[cfg(feature = "rust-files")]
pub use file::{read_rust, read_rust_named};
pub use lexer::derive as derive_lexer;
pub use origin::{Origins, warning};
pub use stand_in::parser_functions;
