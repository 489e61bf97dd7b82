//! Generates lossless parsers for the files in `grammars/` and for random grammars.

use std::fmt::Write as _;
use std::fs;
use std::path::PathBuf;

use fl_core::plan::Plan;
use fl_core::{Diagnostics, Limits, Sources};

#[allow(dead_code, unreachable_pub)]
#[path = "../src/random.rs"]
mod random;
#[allow(dead_code, unreachable_pub)]
#[path = "../src/rng.rs"]
mod rng;

/// How many are compiled of each kind: LL(1), strong LL(k) with k > 1, and full LL(k).
const EACH: usize = 8;
/// A grammar with fewer decisions tests too little for its compile time.
const FEWEST_DECISIONS: usize = 5;

/// The plan of `text` with `#![lossless]` added, unless it has conflicts.
fn plan(text: &str) -> Option<(Plan, Sources)> {
    let (mut sources, mut diagnostics) = (Sources::new(), Diagnostics::new());
    let file = sources.add("test.fl", format!("#![lossless]\n{text}"));
    let grammar = fl_core::read::fl(&mut sources, file, &Limits::new(), &mut diagnostics).unwrap();
    Some((Plan::build(grammar, &mut diagnostics)?, sources))
}

fn main() {
    println!("cargo::rerun-if-changed=grammars");
    let out = PathBuf::from(std::env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR"));
    let mut modules = String::new();
    let mut add = |name: &str, text: &str, (plan, sources): (Plan, Sources)| {
        let code = fl_gen::__private::module_source(&plan, &sources, &mut Diagnostics::new()).unwrap();
        writeln!(modules, "mod {name} {{\n{code}\nparser!(parse_r0_lossless, {text:?});\n}}").unwrap();
    };
    for name in ["deep", "guards", "modes", "operators", "trivia"] {
        let text = fs::read_to_string(format!("grammars/{name}.fl")).unwrap();
        add(name, &text, plan(&text).expect(name));
    }
    let (mut counts, mut table) = ([0; 3], String::new());
    for seed in 0..100_000 {
        let text = random::grammar(seed, false) + "skip r\"#[0-9]\";\n";
        let Some(planned) = plan(&text) else { continue };
        let decisions = planned.0.decisions();
        let kind = decisions.iter().map(|it| if it.needs_context { 2 } else { usize::from(it.k > 1) }).max();
        let count = &mut counts[kind.unwrap_or(0)];
        if *count < EACH && decisions.len() >= FEWEST_DECISIONS {
            *count += 1;
            add(&format!("seed{seed}"), &text, planned);
            write!(table, "seed{seed}::PARSER, ").unwrap();
        }
        if counts == [EACH; 3] {
            return fs::write(
                out.join("parsers.rs"),
                format!("{modules}const RANDOM: &[Parser] = &[{table}];"),
            )
            .unwrap();
        }
    }
    panic!("too few random grammars of some kind: {counts:?}");
}
