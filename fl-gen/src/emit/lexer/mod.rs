//! A lexer automaton as direct Rust code.
