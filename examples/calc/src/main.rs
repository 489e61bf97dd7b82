//! Evaluates each argument, or with none each line of standard input.

use std::io::{self, BufRead};
use std::process::ExitCode;

/// The derive needs no build script. The operators and their actions are in the grammar.
#[derive(fl_derive::Parser)]
#[parser(file = "src/calc.fl")]
struct Calc;

fn main() -> ExitCode {
    let arguments: Vec<String> =
        std::env::args_os().skip(1).map(|it| it.to_string_lossy().into_owned()).collect();
    let lines: Box<dyn Iterator<Item = String>> = if arguments.is_empty() {
        Box::new(
            io::stdin()
                .lock()
                .split(b'\n')
                .map_while(Result::ok)
                .map(|it| String::from_utf8_lossy(&it).into()),
        )
    } else {
        Box::new(arguments.into_iter())
    };
    let mut status = ExitCode::SUCCESS;
    for line in lines.filter(|line| !line.trim().is_empty()) {
        match Calc::parse_expr(&line) {
            Ok(value) => println!("{value}"),
            Err(error) => {
                eprintln!("{error}");
                status = ExitCode::FAILURE;
            }
        }
    }
    status
}
