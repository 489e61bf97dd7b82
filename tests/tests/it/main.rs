//! Cross-crate tests, in one binary.

mod lexer_plan;
mod ll_definition;
mod planner;
