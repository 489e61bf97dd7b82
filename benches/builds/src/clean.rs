//! Clean debug builds of a program that parses JSON to a tree, by each tool as its manual sets it up.
use std::fs;
use std::path::Path;
use std::process::Command;

use crate::usage::Usage;
use crate::{Options, Result, root};

struct Crate {
    name: &'static str,
    /// The end of its manifest, with `ROOT` for the checkout.
    dependencies: &'static str,
    /// The body of `main` in its build script.
    script: Option<&'static str>,
    /// Its files besides `main.rs`, and where they are in `benches`. `src/parser.rs` has `parse`.
    files: &'static [(&'static str, &'static str)],
}

const BY_MACRO: &str = "fl-runtime.path = 'ROOT/fl-runtime'\nfl-derive.path = 'ROOT/fl-derive'";

const CRATES: [Crate; 5] = [
    Crate {
        name: "fl-build-script",
        dependencies: "fl-runtime.path = 'ROOT/fl-runtime'\n[build-dependencies]\nfl-gen.path = 'ROOT/fl-gen'",
        script: Some(r#"fl_gen::build("src/json.fl");"#),
        files: &[("src/json.fl", "grammars/json.fl"), ("src/parser.rs", "builds/sources/fl_script.rs")],
    },
    Crate {
        name: "fl-derive-parser",
        dependencies: BY_MACRO,
        script: None,
        files: &[("src/json.fl", "grammars/json.fl"), ("src/parser.rs", "builds/sources/fl_parser.rs")],
    },
    Crate {
        name: "fl-derived-types",
        dependencies: BY_MACRO,
        script: None,
        files: &[("src/types.rs", "src/json/fl_derived.rs"), ("src/parser.rs", "builds/sources/fl_types.rs")],
    },
    Crate {
        name: "lalrpop",
        dependencies: "lalrpop-util = { version = '0.23.2', features = ['lexer', 'unicode'] }\n\
            [build-dependencies]\nlalrpop = '0.23.2'",
        script: Some("lalrpop::process_src().unwrap();"),
        files: &[("src/json.lalrpop", "builds/sources/json.lalrpop"), ("src/parser.rs", "builds/sources/lalrpop.rs")],
    },
    Crate {
        name: "pest",
        dependencies: "pest = '2.9.7'\npest_derive = '2.9.7'",
        script: None,
        files: &[("grammars/json.pest", "grammars/json.pest"), ("src/parser.rs", "src/json/pest.rs")],
    },
];

/// fl is found by path, and Cargo would compile it incrementally, which it never does for a crate that it fetched.
const PROFILE: &str = "[workspace]\n[profile.dev.package.'*']\nincremental = false";

impl Crate {
    /// Writes the crate and fetches its dependencies.
    fn make(&self, directory: &Path) -> Result {
        let write = |file: &str, text: String| {
            let path = directory.join(file);
            path.parent().map_or(Ok(()), fs::create_dir_all).and_then(|()| fs::write(path, text))
        };
        let dependencies = self.dependencies.replace("ROOT", &root().to_string_lossy());
        write("Cargo.toml", format!("[package]\nname = 'json'\nedition = '2024'\n{PROFILE}\n[dependencies]\n{dependencies}\n"))?;
        if let Some(body) = self.script {
            write("build.rs", format!("fn main() {{ {body} }}\n"))?;
        }
        for (file, source) in [("src/main.rs", "builds/sources/main.rs")].iter().chain(self.files) {
            write(file, fs::read_to_string(root().join("benches").join(source))?)?;
        }
        Usage::of(cargo(directory).arg("fetch")).map(drop)
    }
}

fn cargo(directory: &Path) -> Command {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(directory).env("CARGO_TARGET_DIR", directory.join("target")).env("RUSTC_WRAPPER", "").arg("--quiet");
    cargo
}

/// Builds from nothing, and sees that the program works.
fn build(directory: &Path) -> Result<Usage> {
    let usage = Usage::of(cargo(directory).args(["build", "--frozen"]))?;
    Usage::of(&mut Command::new(directory.join("target/debug/json")))?;
    fs::remove_dir_all(directory.join("target"))?;
    Ok(usage)
}

pub fn bench(options: &Options<'_>) -> Result {
    let temporary = tempfile::tempdir()?;
    let crates: Vec<&Crate> = CRATES.iter().filter(|it| options.wants(it.name)).collect();
    crates.iter().try_for_each(|it| it.make(&temporary.path().join(it.name)))?;
    let usages = Usage::medians(options.rounds, &crates, |it| build(&temporary.path().join(it.name)))?;

    let peers = ["lalrpop", "pest"].map(|peer| crates.iter().position(|it| it.name == peer).map(|index| usages[index]));
    println!("| Crate | Elapsed s | CPU s | Of LALRPOP's: elapsed, CPU | Of pest's: elapsed, CPU |\n|{}", " --- |".repeat(5));
    for (it, Usage { elapsed, cpu, .. }) in crates.iter().zip(usages) {
        let share = |peer: Usage| format!("{:.2}, {:.2}", elapsed / peer.elapsed, cpu / peer.cpu);
        let [lalrpop, pest] = peers.map(|peer| peer.map(share).unwrap_or_default());
        println!("| {} | {elapsed:.1} | {cpu:.1} | {lalrpop} | {pest} |", it.name);
    }
    Ok(())
}
