//! Crates outside the checkout, built by Cargo as a user's would be.

use fl_tests::scratch::{Ran, Scratch};

const JSON: &str = include_str!("../../grammars/json.fl");
const CONTEXT: &str = include_str!("../../grammars/context.fl");

const STRICT_BUILD: &str = r#"//! Generates.
fn main() {
    for name in ["json", "context", "sum", "tree"] {
        fl_gen::build(format!("src/{name}.fl"));
    }
}
"#;

const TREE: &str = r#"skip " ";
token Name = r"[a-z]+";
pub List = "[" Item* % "," "]" ("!" | "?")?;
Item = List | "-" Item | Name ("=" Name Size)? | "`";
Size -> u8 = digits:r"[0-9]+" =>? { digits.parse() };
"#;

const SUM: &str = r#"skip " ";
pub Sum -> u32 = a:Term b:("+" Sum)? => { a + b.unwrap_or(0) };
Term -> u32 = "(" Sum ")" | digits:r"[0-9]+" =>? { digits.parse() } | ("x" "y" | "x" "z")+ => { 0 };
"#;

const STRICT_LIBRARY: &str = r#"//! Parsers under strict lints.
#![no_std]
#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, clippy::pedantic)]
extern crate alloc;

#[allow(missing_docs)]
#[derive(Debug, PartialEq)]
pub enum Value<'a> {
    Null, Bool(bool), Num(&'a str), Str(&'a str),
    Array(alloc::vec::Vec<Self>), Object(alloc::vec::Vec<(&'a str, Self)>),
}

/// Public.
pub mod json { include!(concat!(env!("OUT_DIR"), "/json.rs")); }
/// Public.
pub mod sum { include!(concat!(env!("OUT_DIR"), "/sum.rs")); }
/// Public.
pub mod tree { include!(concat!(env!("OUT_DIR"), "/tree.rs")); }
mod unused_tree { include!(concat!(env!("OUT_DIR"), "/tree.rs")); }

/// Public.
#[derive(fl_derive::Parser)]
#[parser(file = "src/tree.fl")]
pub struct List;

mod context { include!(concat!(env!("OUT_DIR"), "/context.rs")); }

/// Public.
#[derive(fl_derive::Parser)]
#[parser(file = "src/json.fl")]
pub struct Json;

#[derive(fl_derive::Parser)]
#[parser(file = "src/context.fl")]
struct Context;

/// Uses the private parsers.
#[must_use]
pub fn both(input: &str) -> [Option<bool>; 2] {
    [context::parse_start(input).ok(), Context::parse_start(input).ok()]
}
"#;

const COUNTING_PROGRAM: &str = r#"
use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use strict2024::{Json, Value, both, json, sum};

struct Counting(AtomicUsize);
#[global_allocator]
static HEAP: Counting = Counting(AtomicUsize::new(0));
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        self.0.fetch_add(1, Relaxed);
        unsafe { System.alloc(layout) }
    }
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}

fn main() {
    let before = HEAP.0.load(Relaxed);
    assert_eq!(sum::parse_sum("1 + (20 + x y x z + 300)"), Ok(321));
    assert_eq!(both("q x y"), [Some(false); 2]);
    assert_eq!(json::parse_value("[]"), Ok(Value::Array(Vec::new())));
    assert_eq!(Json::parse_value("\"text\""), Ok(Value::Str("text")));
    print!("{} allocations", HEAP.0.load(Relaxed) - before);
}
"#;

#[test]
fn generated_code_is_silent_needs_no_std_and_allocates_only_for_values() {
    let scratch = Scratch::new(env!("CARGO_TARGET_TMPDIR"));
    for edition in ["2021", "2024"] {
        let name = &format!("strict{edition}");
        scratch.add_crate(name, edition);
        scratch.write(name, "build.rs", STRICT_BUILD);
        for (file, text) in [
            ("lib.rs", STRICT_LIBRARY),
            ("json.fl", JSON),
            ("context.fl", CONTEXT),
            ("sum.fl", SUM),
            ("tree.fl", TREE),
        ] {
            scratch.write(name, &format!("src/{file}"), text);
        }
    }
    scratch.write("strict2024", "src/bin/counting.rs", COUNTING_PROGRAM);
    scratch.cargo("build").passed();
    assert_eq!(Ran::of(&mut scratch.program("strict2024", "counting")).passed(), "0 allocations");
    // A minimal toolchain has no Clippy. `.ci/run` installs it.
    if scratch.cargo("clippy --version").success {
        scratch.cargo("clippy --lib").passed();
    }
}

/// The packages that Cargo compiles for a user of `package`, each with its features.
fn compiled_for(package: &str) -> String {
    let scratch = Scratch::new(env!("CARGO_TARGET_TMPDIR"));
    let path = fl_tests::markdown::root().join(package);
    let manifest =
        format!("[package]\nname = 'user'\nedition = '2024'\n[dependencies]\n{package}.path = {path:?}");
    scratch.write("user", "Cargo.toml", &manifest);
    scratch.write("user", "src/lib.rs", "");
    let tree = scratch.cargo("tree --quiet --edges=normal,build --prefix=none --format={p}|{f}").passed();
    let entry = |line: &str| {
        let (package, features) = line.trim_end_matches(" (*)").split_once('|')?;
        let name = package.split(' ').next()?;
        Some(if name.starts_with("fl-") { format!("{name}[{features}]") } else { name.to_owned() })
    };
    let entries: std::collections::BTreeSet<_> = tree.lines().skip(1).filter_map(entry).collect();
    Vec::from_iter(entries).join(" ")
}

#[test]
fn a_user_compiles_no_theory_no_imports_and_nothing_of_the_command() {
    assert_eq!(compiled_for("fl-runtime"), "fl-runtime[]");
    assert_eq!(
        compiled_for("fl-gen"),
        "annotate-snippets anstyle fl-core[] fl-gen[] fl-runtime[] regex-syntax rustc-hash unicode-width"
    );
    assert_eq!(
        compiled_for("fl-derive"),
        "annotate-snippets anstyle fl-core[classes] fl-derive[] fl-gen[typed] fl-runtime[] \
         proc-macro2 quote regex-syntax rustc-hash syn unicode-ident unicode-width"
    );
}

/// Edits the grammar of a program that prints `parse_s("a")`, and watches what Cargo does.
fn edit_and_rebuild(name: &str, build_script: Option<&str>, main: &str, place_of_action: &str) {
    let scratch = Scratch::new(env!("CARGO_TARGET_TMPDIR"));
    scratch.add_crate(name, "2024");
    scratch.write(name, "src/main.rs", main);
    build_script.inspect(|script| scratch.write(name, "build.rs", script));
    let run_with = |grammar: &str| {
        scratch.write(name, "src/g.fl", grammar);
        scratch.cargo("run")
    };

    assert!(scratch.cargo("run").failed().contains("cannot read `src/g.fl`"));
    assert!(run_with("S -> u8 = \"a\" => { 1 };").passed().starts_with("Ok(1)"));
    scratch.write(name, "README.md", "News.");
    let output = scratch.cargo("run").passed();
    assert!(!output.contains("Compiling"), "{output}");

    let output = run_with("S -> u8 = \"a\" => { 2 };\nSpare = \"b\";").passed();
    assert!(output.starts_with("Ok(2)") && output.contains("`Spare` is never used"), "{output}");

    let output = run_with("pub S -> u8 = Tex;\nText -> u8 = 'a';").failed();
    assert!(output.contains("src/g.fl:1:15") && output.contains("did you mean `Text`?"), "{output}");
    assert!(output.contains("double quotes") && !output.contains("panicked"), "{output}");

    let output = run_with("S -> u8 =\n  | \"b\" => { 0 }\n  | \"a\" => { \"three\" };").failed();
    assert!(output.contains("mismatched types") && output.contains(place_of_action), "{output}");
    assert!(run_with("S -> u8 = \"a\" => { 3 };").passed().starts_with("Ok(3)"));
}

#[test]
fn a_build_script_follows_its_grammar() {
    let main =
        r#"include!(concat!(env!("OUT_DIR"), "/g.rs")); fn main() { println!("{:?}", parse_s("a")); }"#;
    edit_and_rebuild("scripted", Some(r#"fn main() { fl_gen::build("src/g.fl"); }"#), main, "// g.fl:3");
}

#[test]
fn a_derive_follows_its_grammar() {
    let main = r#"#[derive(fl_derive::Parser)] #[parser(file = "src/g.fl")] struct G;
        fn main() { println!("{:?}", G::parse_s("a")); }"#;
    edit_and_rebuild("derived", None, main, "action_at_g_fl_line_3");
}

#[test]
fn a_misused_derive_says_what_to_write() {
    let scratch = Scratch::new(env!("CARGO_TARGET_TMPDIR"));
    scratch.add_crate("misused", "2024");
    let cases = [
        ("#[parser(inline = r\"\n  S = Nothing;\")] struct A;", "misused/src/lib.rs:2:7"),
        ("struct B;", "the parser has no grammar"),
        ("#[parser(path = \"g.fl\")] struct C;", "unknown key"),
        ("#[parser(file = \"a\", inline = \"b\")] struct D;", "a parser has one grammar"),
        ("#[parser(inline = \"S = ;\")] struct E<T>(T);", "no generic parameters"),
        ("#[parser(file = 1)] struct F;", "expected string literal"),
    ];
    let source: String =
        cases.iter().map(|(item, _)| format!("#[derive(fl_derive::Parser)] {item}\n")).collect();
    scratch.write("misused", "src/lib.rs", &source);
    let output = scratch.cargo("build").failed();
    for (_, message) in cases {
        assert!(output.contains(message), "no {message:?} in:\n{output}");
    }
}
