//! What fl costs a user's build: compiling it, running it, and checking what it wrote.
//!
//! This is a package of its own because it must link the generator unoptimised, as a build script does.
mod clean;
mod generation;
mod shapes;
mod usage;

use std::path::Path;
use std::process::ExitCode;

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

const USAGE: &str = "usage: fl-build-benches clean|lua|grammars [--rounds N] [FILTER...]
       fl-build-benches print SHAPE RULES
       fl-build-benches generate GRAMMAR.fl OUTPUT.rs";

/// The checkout that is measured.
fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).expect("this is benches/builds")
}

/// How often to measure, and what.
struct Options<'a> {
    rounds: usize,
    filters: &'a [&'a str],
}

impl<'a> Options<'a> {
    fn read(arguments: &'a [&'a str], rounds: usize) -> Result<Self> {
        Ok(match arguments {
            ["--rounds", count, filters @ ..] => Self { rounds: count.parse().ok().filter(|&n| n > 0).ok_or(USAGE)?, filters },
            filters => Self { rounds, filters },
        })
    }

    fn wants(&self, name: &str) -> bool {
        self.filters.is_empty() || self.filters.iter().any(|filter| name.contains(filter))
    }
}

fn run(arguments: &[&str]) -> Result {
    match arguments {
        _ if !cfg!(debug_assertions) => Err("run this without `--release`, as Cargo runs a build script".into()),
        ["clean", rest @ ..] => clean::bench(&Options::read(rest, 3)?),
        ["lua", rest @ ..] => generation::lua(&Options::read(rest, 11)?),
        ["grammars", rest @ ..] => generation::grammars(&Options::read(rest, 3)?),
        ["print", shape, rules] => {
            let shape = shapes::ALL.iter().find(|it| it.name == *shape).ok_or("no such shape")?;
            print!("{}", (shape.grammar)(rules.parse()?));
            Ok(())
        }
        ["generate", grammar, output] => generation::generate(grammar, output),
        _ => Err(USAGE.into()),
    }
}

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let result = run(&arguments.iter().map(String::as_str).collect::<Vec<_>>());
    result.inspect_err(|error| eprintln!("{error}")).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
