//! Evaluates each argument, such as `2 * (3 + 4)`, by shifting and reducing.
//!
//! The parser keeps its stack on the heap, so brackets may nest to any depth.

use std::process::ExitCode;

mod stratified {
    include!(concat!(env!("OUT_DIR"), "/stratified.rs"));
}

fn main() -> ExitCode {
    let expressions: Vec<_> = std::env::args_os().skip(1).collect();
    if expressions.is_empty() {
        eprintln!("usage: precedence-example EXPRESSION...");
        return ExitCode::from(2);
    }
    let mut status = ExitCode::SUCCESS;
    for expression in expressions {
        match stratified::parse_expr(&expression.to_string_lossy()) {
            Ok(value) => println!("{value}"),
            Err(error) => {
                eprintln!("{error}");
                status = ExitCode::FAILURE;
            }
        }
    }
    status
}
