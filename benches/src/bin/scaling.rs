//! The time and memory of a parse at two sizes of input, of which one is ten times the other.
//!
//! Each measurement is one run in a fresh process, in thread CPU time, and includes the drop. The memory is
//! how far the process's peak rose above what it held with the input loaded.
use std::hint::black_box;
use std::process::ExitCode;

use cpu_time::ThreadTime;
use fl_benches::process::{in_child, peak_megabytes, reset_peak};
use fl_benches::report::median;
use fl_benches::{expr, inputs, json};

const ROUNDS: usize = 5;
const SCALES: [usize; 2] = [1, 10];

/// A name, an input, and a parser that says whether it accepts.
type Case = (&'static str, &'static str, fn(&str) -> bool);

const CASES: [Case; 6] = [
    ("JSON to a tree", "catalog.json", |text| black_box(json::fl::parse(text)).is_ok()),
    ("JSON, lossless", "catalog.json", |text| json::fl_lossless::run(text, &mut |_| ()).is_ok()),
    ("Expressions, by operators", "expressions", |text| evaluates("fl", text)),
    ("Expressions, by shift-reduce", "expressions", |text| evaluates("fl-shift-reduce", text)),
    ("Lua to a tree", "lua", |text| black_box(lua_parser::parse(text.as_bytes())).is_ok()),
    ("Lua, lossless", "lua", |text| black_box(lua_parser::parse_lossless(text.as_bytes())).errors.is_empty()),
];

/// What follows the input: nothing, or a token that is wrong there in every language.
const ENDINGS: [(&str, &str); 2] = [("", ""), (", with an error at the end", " ]")];

const LUA: &str = r#"function M.count(words, ...) -- by length
  local seen = { total = 0, [1] = "one", 2.5e3 }
  for i, word in ipairs(words) do
    if #word > 3 and not seen[word] then seen.total = seen.total + i * 2 else log:add(word .. "\n") end
  end
  return seen, select('#', ...)
end
"#;

fn evaluates(peer: &str, text: &str) -> bool {
    expr::PEERS.iter().any(|(name, evaluate)| *name == peer && black_box(evaluate(text)).is_some())
}

fn input(name: &str, scale: usize) -> Result<String, String> {
    match inputs::list(None)?.iter().find(|input| input.name == name) {
        Some(input) => input.load(scale),
        None => Ok(LUA.repeat(scale * inputs::BYTES / LUA.len())),
    }
}

/// Prints milliseconds and megabytes.
fn once(case: usize, ending: usize, scale: usize) -> Result<(), String> {
    let ((name, source, accepts), (_, ending)) = (CASES[case], ENDINGS[ending]);
    let text = input(source, scale)? + ending;
    reset_peak();
    let (before, start) = (peak_megabytes(), ThreadTime::now());
    if accepts(&text) != ending.is_empty() {
        return Err(format!("{name}: the wrong verdict"));
    }
    let milliseconds = start.elapsed().as_secs_f64() * 1e3;
    println!("{milliseconds} {}", peak_megabytes().zip(before).map_or(f64::NAN, |(after, before)| after - before));
    Ok(())
}

fn bench() -> Result<(), String> {
    println!("| Work | ms at 2 and 20 MB (growth) | Added MB at 2 and 20 MB |\n| --- | --- | --- |");
    for (case, (name, ..)) in CASES.iter().enumerate() {
        for (ending, (remark, _)) in ENDINGS.iter().enumerate() {
            let mut results = SCALES.map(|_| (Vec::new(), Vec::new()));
            for _ in 0..ROUNDS {
                for (scale, result) in SCALES.into_iter().zip(&mut results) {
                    result.extend([in_child(&[case, ending, scale].map(|it| it.to_string()))?]);
                }
            }
            let [small, large] = results.map(|(times, sizes)| (median(&times), median(&sizes)));
            let growth = large.0 / small.0;
            println!("| {name}{remark} | {:.1}, {:.0} ({growth:.1}) | {:.1}, {:.1} |", small.0, large.0, small.1, large.1);
        }
    }
    Ok(())
}

fn main() -> ExitCode {
    let arguments: Result<Vec<usize>, _> = std::env::args().skip(1).map(|it| it.parse()).collect();
    let result = match arguments.as_deref() {
        Ok([]) => bench(),
        Ok(&[case, ending, scale]) if case < CASES.len() && ending < ENDINGS.len() => once(case, ending, scale),
        _ => Err("usage: scaling [CASE ENDING SCALE], as numbers".into()),
    };
    result.inspect_err(|message| eprintln!("{message}")).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
