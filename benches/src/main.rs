//! The benchmark's command line.
//!
//! Every measurement runs in a fresh child process, so no peer inherits another's heap, and rounds
//! interleave the peers, so a slow spell of the machine falls on all of them.
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::time::Duration;

use fl_benches::inputs::{self, Input};
use fl_benches::report::{self, Measurement};
use fl_benches::{check, suite};

const USAGE: &str = "\
usage: fl-benches check [OPTIONS]               show that all peers give the same tokens, trees and values
       fl-benches bench [OPTIONS] [FILTER...]   measure the cases whose /workload/input/peer/ holds a FILTER
       fl-benches once [OPTIONS] CASE           measure one workload/input/peer in this process, for a profiler

options: --data FOLDER   use its .json and .c files in place of generated ones
         --rounds N      measure each case N times (7)
         --scale N       make the generated inputs N times as large (1)
         --also EXE      add the rows that differ in a build with the feature logos-sm or portable";

/// How long one child measures.
const BUDGET: Duration = Duration::from_millis(40);
/// Stops glibc from returning the heap after every drop, which alone can halve the speed of building trees.
const KEEP_HEAP: [(&str, &str); 2] = [("MALLOC_TRIM_THRESHOLD_", "4000000000"), ("MALLOC_MMAP_THRESHOLD_", "33554432")];

struct Options {
    data: Option<PathBuf>,
    rounds: usize,
    scale: usize,
    also: Vec<PathBuf>,
    operands: Vec<String>,
}

fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("{message}");
            ExitCode::FAILURE
        }
    }
}

fn run() -> Result<(), String> {
    let mut args = std::env::args().skip(1);
    let command = args.next().unwrap_or_default();
    let options = parse_options(args).ok_or(USAGE)?;
    let inputs = inputs::list(options.data.as_deref())?;
    match (command.as_str(), &options.operands[..]) {
        ("check", []) => {
            for input in &inputs {
                let verdict = check::input(input.language, &input.load(options.scale)?);
                println!("{}: {}", input.name, verdict.map_err(|e| format!("{}: {e}", input.name))?);
            }
            check::json_edge_cases()?;
        }
        ("bench", _) => print!("{}", report::tables(&bench(&inputs, &options)?)),
        ("once", [name]) => {
            let cases = suite::cases(&inputs);
            let case = cases.iter().find(|case| case.name() == *name).ok_or_else(|| format!("no case {name}"))?;
            println!("{}", case.speed(&case.input.load(options.scale)?, BUDGET)?);
        }
        ("variants", []) => {
            println!("{}", if cfg!(feature = "logos-sm") { "logos sm" } else { "" });
            println!("{}", if cfg!(feature = "portable") { "fl portable" } else { "" });
        }
        _ => return Err(USAGE.into()),
    }
    Ok(())
}

fn parse_options(mut args: impl Iterator<Item = String>) -> Option<Options> {
    let mut options = Options { data: None, rounds: 7, scale: 1, also: Vec::new(), operands: Vec::new() };
    let count = |text: String| text.parse().ok().filter(|&count| count > 0);
    while let Some(arg) = args.next() {
        match arg.as_str() {
            "--data" => options.data = Some(args.next()?.into()),
            "--rounds" => options.rounds = count(args.next()?)?,
            "--scale" => options.scale = count(args.next()?)?,
            "--also" => options.also.push(args.next()?.into()),
            _ if arg.starts_with('-') => return None,
            _ => options.operands.push(arg),
        }
    }
    Some(options)
}

fn bench(inputs: &[Input], options: &Options) -> Result<Vec<Measurement>, String> {
    // Each binary, the start of the names of the peers that it runs, and what is added to those names.
    let mut builds = vec![(std::env::current_exe().map_err(|e| e.to_string())?, String::new(), String::new())];
    for exe in &options.also {
        for (prefix, variant) in output(exe, |c| c.arg("variants"))?.lines().filter_map(|line| line.split_once(' ')) {
            builds.push((exe.clone(), prefix.into(), format!(" ({variant})")));
        }
    }
    let (mut runs, mut measurements) = (Vec::new(), Vec::new());
    for case in suite::cases(inputs) {
        let name = case.name();
        if options.operands.is_empty() || options.operands.iter().any(|filter| format!("/{name}/").contains(filter)) {
            for (exe, _, suffix) in builds.iter().filter(|(_, prefix, _)| case.peer.starts_with(prefix)) {
                let (input, peer) = (case.input.name.clone(), format!("{}{suffix}", case.peer));
                measurements.push(Measurement { workload: case.workload, input, peer, speeds: Vec::new() });
                runs.push((exe, name.clone()));
            }
        }
    }
    if runs.is_empty() {
        return Err("no case matches; a case is named like lex/points.json/fl".into());
    }
    for _ in 0..options.rounds {
        for ((exe, name), measurement) in runs.iter().zip(&mut measurements) {
            let speed = output(exe, |command| {
                command.args(["once", name, "--scale", &options.scale.to_string()]).envs(KEEP_HEAP);
                command.args(options.data.iter().flat_map(|folder| [Path::new("--data"), folder]))
            })?;
            measurement.speeds.push(speed.trim().parse().map_err(|e| format!("{name}: {e}"))?);
        }
    }
    Ok(measurements)
}

/// What `exe` prints when it succeeds.
fn output(exe: &Path, configure: impl FnOnce(&mut Command) -> &mut Command) -> Result<String, String> {
    let output = configure(&mut Command::new(exe)).output().map_err(|e| format!("{}: {e}", exe.display()))?;
    match output.status.success() {
        true => Ok(String::from_utf8_lossy(&output.stdout).into_owned()),
        false => Err(format!("{}: {}", output.status, String::from_utf8_lossy(&output.stderr).trim_end())),
    }
}
