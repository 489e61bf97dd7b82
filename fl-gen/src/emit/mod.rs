//! A plan as Rust source.

mod lexer;
mod writer;
