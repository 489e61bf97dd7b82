//! Compiles the grammars that the tests run. Each part writes Rust files to `OUT_DIR`.

use std::path::PathBuf;

#[path = "build/fixtures.rs"]
mod fixtures;
#[path = "build/lexers.rs"]
mod lexers;
#[path = "build/parsers.rs"]
mod parsers;
#[allow(dead_code, unreachable_pub)]
#[path = "src/random.rs"]
mod random;
#[allow(unreachable_pub)]
#[path = "src/random_precedence.rs"]
mod random_precedence;
#[allow(dead_code, unreachable_pub)]
#[path = "src/rng.rs"]
mod rng;
#[path = "build/shift_reduce.rs"]
mod shift_reduce;
#[path = "build/trees.rs"]
mod trees;

fn main() {
    let out = PathBuf::from(std::env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR"));
    fixtures::write(&out);
    lexers::write(&out);
    parsers::write(&out);
    shift_reduce::write(&out);
}
