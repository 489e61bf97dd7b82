//! Tests of derived lexers and parsers, in one binary.

mod agreement;
mod deep;
mod fields;
mod lexer;
mod lexer_logos;
mod parse;
mod trees;
