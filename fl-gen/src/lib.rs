//! Generates Rust parsers from fl grammars.

mod emit;
