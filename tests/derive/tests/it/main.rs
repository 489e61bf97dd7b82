//! Tests of derived lexers and parsers, in one binary.

mod fields;
mod lexer;
mod lexer_logos;
