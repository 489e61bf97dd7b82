//! Generates the parsers of the JSON and Lua examples, and copies their grammars for the interpreter.

use std::path::PathBuf;
use std::{env, fs};

/// Unless a grammar sets these, the generator lowers them to suit its tree, which the interpreter does not.
const LIMITS: &str = "#![max_depth(200)]\n#![max_chain(10000)]\n";

fn main() {
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR"));
    for name in ["json", "lua"] {
        let source = format!("../examples/{name}/src/{name}.fl");
        println!("cargo::rerun-if-changed={source}");
        // The interpreter cannot run callbacks, so both sides do without them.
        let is_kept =
            |line: &&str| !line.starts_with("#[callback(") && !line.starts_with("use crate::lexical");
        let text: String =
            fs::read_to_string(source).unwrap().split_inclusive('\n').filter(is_kept).collect();
        let copy = out.join(format!("{name}.fl"));
        fs::write(&copy, format!("{LIMITS}{text}")).unwrap();
        fl_gen::Builder::new(copy).lossless(true).cargo_directives(false).build();
    }
}
