//! Cross-crate tests, in one binary.

mod builder;
mod compiled_lexers;
mod diagnostics;
mod docs;
mod language;
mod lexer_plan;
mod lists;
mod lossless;
mod parsing;
mod reader;
mod shift_reduce;
mod tidy;
mod user_crates;

// `grammars/json.fl` imports `crate::Value`.
use fl_tests::Value;
mod foreign;
mod guards;
mod operators;
