//! Tests of derived lexers and parsers, in one binary.

mod lexer;
mod lexer_logos;
