//! States and conflict counts beside Bison's, with and without precedence declarations.

use std::fmt::Write as _;
use std::process::Command;

use fl_core::Limits;
use fl_core::bnf::{Bnf, ProductionId, TerminalId};
use fl_core::lr::{Method, Resolution, Table};
use fl_core_tests::rng::Rng;

use crate::random_grammar;

const ASSOCIATIVITIES: [(&str, Resolution); 3] =
    [("%left", Resolution::Reduce), ("%right", Resolution::Shift), ("%nonassoc", Resolution::Error)];

/// Terminals from the loosest to the tightest, each with its associativity.
type Levels = Vec<(TerminalId, (&'static str, Resolution))>;

fn yacc(bnf: &Bnf, levels: &Levels) -> String {
    let mut text = String::from("%token a b c d\n");
    for &(terminal, (declaration, _)) in levels {
        writeln!(text, "{declaration} {}", bnf.name(terminal)).unwrap();
    }
    text += "%start S\n%%\n";
    for production in bnf.productions() {
        let rhs: Vec<&str> = production.rhs.iter().map(|&symbol| bnf.name(symbol)).collect();
        writeln!(text, "{}: {};", bnf.name(production.lhs), rhs.join(" ")).unwrap();
    }
    text
}

/// A production has the precedence of its last terminal.
fn choose(bnf: &Bnf, levels: &Levels, production: ProductionId, next: TerminalId) -> Option<Resolution> {
    let level = |terminal| levels.iter().position(|level| level.0 == terminal);
    let own = level(bnf.production(production).rhs.iter().rev().find_map(|symbol| symbol.terminal())?)?;
    Some(match own.cmp(&level(next)?) {
        std::cmp::Ordering::Less => Resolution::Shift,
        std::cmp::Ordering::Equal => levels[own].1.1,
        std::cmp::Ordering::Greater => Resolution::Reduce,
    })
}

/// The states, shift/reduce and reduce/reduce conflicts in Bison's report.
fn bison(grammar: &str, kind: &str) -> [usize; 3] {
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(folder.join("lr.y"), grammar).unwrap();
    let mut command = Command::new("bison");
    command
        .args(["-Wnone", "-v", &format!("-Dlr.type={kind}"), "lr.y"])
        .current_dir(folder)
        .env("LC_ALL", "C");
    assert!(command.status().unwrap().success(), "{grammar}");
    let report = std::fs::read_to_string(folder.join("lr.output")).unwrap();
    std::fs::remove_file(folder.join("lr.output")).unwrap();
    let mut counts = [0; 3];
    for line in report.lines().filter(|line| line.starts_with("State ")) {
        let words: Vec<&str> = line.split([' ', ',']).collect();
        let before =
            |kind| words.windows(2).find(|pair| pair[1] == kind).map_or(0, |pair| pair[0].parse().unwrap());
        counts[0] += usize::from(words.len() == 2);
        counts[1] += before("shift/reduce");
        counts[2] += before("reduce/reduce");
    }
    counts
}

#[test]
#[ignore = "needs bison"]
fn counts_agree_with_bison() {
    if Command::new("bison").arg("--version").output().is_err() {
        return eprintln!("skipped: bison is not installed");
    }
    for seed in 0..120 {
        let (bnf, mut rng) = (random_grammar(seed), Rng::new(!seed));
        let declared = bnf.terminals().filter(|_| seed % 2 == 0).map(|it| (it, *rng.pick(&ASSOCIATIVITIES)));
        let levels: Levels = declared.collect();
        let grammar = yacc(&bnf, &levels);
        for (method, kind) in [(Method::Lalr1, "lalr"), (Method::Lr1, "canonical-lr")] {
            let table = Table::new(&bnf, method, &Limits::new()).unwrap();
            let table = table.resolved(|production, next| choose(&bnf, &levels, production, next));
            let counts = table.conflict_counts();
            let ours = [table.state_count(), counts.shift_reduce, counts.reduce_reduce];
            assert_eq!(ours, bison(&grammar, kind), "{method} of\n{grammar}");
        }
    }
}
