//! The time and memory that it takes to find a grammar's lookahead, beside parol.
//!
//! Both go from the grammar's text to a lookahead automaton for every decision, with k up to 10; fl also
//! builds its lexer. Each measurement is one run in a fresh process, by the clock on the wall.
use std::process::ExitCode;
use std::time::Instant;

use fl_benches::process::{in_child, peak_megabytes};
use fl_benches::report::median;
use fl_core::plan::Plan;
use fl_core::{Diagnostics, Limit, Limits, Sources, read};

const MAX_K: usize = 10;
const ROUNDS: usize = 5;

struct Case {
    name: &'static str,
    /// The least k, if there is one.
    k: Option<usize>,
    fl: &'static str,
    parol: &'static str,
}

macro_rules! case {
    ($name:literal, $k:expr) => {
        Case {
            name: $name,
            k: $k,
            fl: include_str!(concat!("../../grammars/statements/", $name, ".fl")),
            parol: include_str!(concat!("../../grammars/statements/", $name, ".par")),
        }
    };
}

const CASES: [Case; 4] = [case!("k3", Some(3)), case!("k4", Some(4)), case!("k6", Some(6)), case!("nonll", None)];
/// parol takes over a minute for the others.
const PAROL_CASES: [&str; 2] = ["k3", "k4"];

fn fl(text: &str) -> Result<Option<usize>, String> {
    let (mut sources, mut limits, mut diagnostics) = (Sources::new(), Limits::new(), Diagnostics::new());
    limits.set(Limit::K, MAX_K);
    let file = sources.add("statements.fl".to_owned(), text.to_owned());
    let grammar = read::fl(&mut sources, file, &limits, &mut diagnostics);
    let plan = grammar.and_then(|grammar| Plan::build(grammar, &mut diagnostics));
    // Giving up at a limit on work is no answer.
    match diagnostics.errors().find(|error| error.code != "conflict" || error.limit.is_some()) {
        Some(error) => Err(error.message.clone()),
        None => Ok(plan.and_then(|plan| plan.decisions().iter().map(|decision| decision.k).max())),
    }
}

#[cfg(feature = "parol")]
fn parol(text: &str) -> Result<Option<usize>, String> {
    let mut config = parol::obtain_grammar_config_from_string(text, false).map_err(|e| e.to_string())?;
    let cfg = parol::check_and_transform_grammar(&config.cfg, config.grammar_type).map_err(|e| e.to_string())?;
    config.update_cfg(cfg);
    Ok(parol::calculate_lookahead_dfas(&config, MAX_K).ok().and_then(|dfas| dfas.values().map(|dfa| dfa.k).max()))
}

#[cfg(not(feature = "parol"))]
fn parol(_: &str) -> Result<Option<usize>, String> {
    Err("build with `--features parol`".into())
}

/// Prints milliseconds and megabytes.
fn once(peer: &str, name: &str) -> Result<(), String> {
    let case = CASES.iter().find(|case| case.name == name).ok_or_else(|| format!("no grammar {name}"))?;
    let start = Instant::now();
    let k = if peer == "fl" { fl(case.fl) } else { parol(case.parol) }?;
    let milliseconds = start.elapsed().as_secs_f64() * 1e3;
    if k != case.k {
        return Err(format!("{peer} finds k = {k:?} for {name}"));
    }
    println!("{milliseconds} {}", peak_megabytes().unwrap_or(f64::NAN));
    Ok(())
}

fn bench() -> Result<(), String> {
    let theirs = PAROL_CASES.iter().filter(|_| cfg!(feature = "parol")).map(|&name| ("parol", name));
    let runs: Vec<_> = CASES.iter().map(|case| ("fl", case.name)).chain(theirs).collect();
    let mut results = vec![(Vec::new(), Vec::new()); runs.len()];
    for _ in 0..ROUNDS {
        for (&(peer, name), result) in runs.iter().zip(&mut results) {
            result.extend([in_child(&[peer, name])?]);
        }
    }
    let medians = |run| runs.iter().position(|&it| it == run).map(|i| (median(&results[i].0), median(&results[i].1)));
    println!("| Grammar | fl | parol | fl's ratio | To parol's time for k3 |\n|{}", " --- |".repeat(5));
    for Case { name, .. } in CASES {
        let cell = |peer| medians((peer, name)).map_or_else(String::new, |(ms, mb)| format!("{ms:.1} ms, {mb:.0} MB"));
        let ratio = |theirs| {
            let pair = medians(("parol", theirs)).zip(medians(("fl", name)));
            pair.map_or_else(String::new, |(theirs, ours)| format!("{:.0}", theirs.0 / ours.0))
        };
        println!("| {name} | {} | {} | {} | {} |", cell("fl"), cell("parol"), ratio(name), ratio("k3"));
    }
    Ok(())
}

fn main() -> ExitCode {
    let args: Vec<String> = std::env::args().skip(1).collect();
    let result = match &args[..] {
        [] => bench(),
        [peer, name] if peer == "fl" || peer == "parol" => once(peer, name),
        _ => Err("usage: statements [fl|parol k3|k4|k6|nonll]".into()),
    };
    result.inspect_err(|message| eprintln!("{message}")).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
