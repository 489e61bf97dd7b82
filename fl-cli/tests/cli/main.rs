//! The `fl` command as its users run it.

mod abnf;
mod against_bison;
mod antlr;
mod automata;
mod check;
mod combine;
mod conventions;
mod docs;
mod generate;
mod lex;
mod limits;
mod machines;
mod parse;
mod pictures;
mod precedence;
mod regular_grammars;
mod regular_questions;
mod report;
mod rust_files;
mod saved_forms;
mod show;
mod stable;
mod support;
mod terminal;
mod textbook;
mod yacc;
