//! Checks the syntax of Lua files, and prints every error.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

fn main() -> ExitCode {
    let paths: Vec<_> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    let status = paths.iter().map(|path| check(path)).max();
    ExitCode::from(status.unwrap_or_else(|| {
        eprintln!("usage: lua-parser FILE...");
        2
    }))
}

/// The exit status for one file: 0 if it is Lua, 1 if it is not, and 2 if it cannot be read.
fn check(path: &Path) -> u8 {
    let name = path.display().to_string();
    let source = match std::fs::read(path) {
        Ok(source) => source,
        Err(error) => {
            eprintln!("{name}: {error}");
            return 2;
        }
    };
    let (code, errors) = (lua_parser::code(&source), lua_parser::parse_lossless(&source).errors);
    let mut out = io::BufWriter::new(io::stderr().lock());
    // If nobody reads the errors, the status still tells.
    let _ = errors.iter().try_for_each(|error| writeln!(out, "{}", error.snippet(&name, code)));
    u8::from(!errors.is_empty())
}
