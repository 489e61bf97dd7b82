//! Runs the program on standard input: `cargo run -p typed-example < examples/typed/primes.txt`.

mod interpreter;
mod syntax;

use std::error::Error;
use std::process::ExitCode;
use std::{io, thread};

use fl_runtime::Parse as _;

use crate::syntax::ast::Program;

fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}

fn run() -> Result<(), Box<dyn Error>> {
    let text = io::read_to_string(io::stdin())?;
    let program = Program::parse(&text)?;
    let outcome = thread::scope(|scope| {
        let builder = thread::Builder::new().stack_size(interpreter::STACK);
        let thread = builder.spawn_scoped(scope, || interpreter::run(&program))?;
        io::Result::Ok(thread.join().expect("the interpreter does not panic"))
    })?;
    outcome.map_err(|fault| {
        let before = &text[..fault.span.start];
        let line = before.matches('\n').count() + 1;
        let column = before.chars().rev().take_while(|&c| c != '\n').count() + 1;
        format!("{line}:{column}: {}", fault.message).into()
    })
}
