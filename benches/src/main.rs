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
       fl-benches precedence [OPTIONS] FL       time `show functions` of the program FL beside Bison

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
        ("precedence", [fl]) => print!("{}", fl_benches::precedence::table(Path::new(fl), options.rounds)?),
        ("once", [name]) => {
            let cases = suite::cases(&inputs);
            let case = cases.iter().find(|case| case.name() == *name).ok_or_else(|| format!("no case {name}"))?;
            println!("{}", case.speed(&case.input.load(options.scale)?, BUDGET)?);
        }
        // For `--also`: the cases that this build's features change, each with a suffix for its row.
        ("variants", []) => {
            for case in suite::cases(&inputs) {
                if cfg!(feature = "logos-sm") && case.peer.starts_with("logos") {
                    println!("{}\t (sm)", case.name());
                } else if cfg!(feature = "portable") && case.peer == "fl" {
                    println!("{}\t (portable)", case.name());
                }
            }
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
    let this = std::env::current_exe().map_err(|e| e.to_string())?;
    let variants = options.also.iter().map(|exe| Ok((exe, output(exe, &["variants"], options)?)));
    let variants = variants.collect::<Result<Vec<_>, String>>()?;
    let (mut runs, mut measurements) = (Vec::new(), Vec::new());
    for case in suite::cases(inputs) {
        let name = case.name();
        if options.operands.is_empty() || options.operands.iter().any(|filter| format!("/{name}/").contains(filter)) {
            let suffix_in = |list| str::lines(list).find_map(|line| line.strip_prefix(&name)?.strip_prefix('\t'));
            let others = variants.iter().filter_map(|(exe, list)| Some((*exe, suffix_in(list)?)));
            for (exe, suffix) in [(&this, "")].into_iter().chain(others) {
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
            let speed = output(exe, &["once", name], options)?;
            measurement.speeds.push(speed.trim().parse().map_err(|e| format!("{name}: {e}"))?);
        }
    }
    Ok(measurements)
}

/// What a build of this program prints for `args`, on the inputs that `options` choose.
fn output(exe: &Path, args: &[&str], options: &Options) -> Result<String, String> {
    let mut command = Command::new(exe);
    command.args(args).args(["--scale", &options.scale.to_string()]).envs(KEEP_HEAP);
    command.args(options.data.iter().flat_map(|folder| [Path::new("--data"), folder]));
    let output = command.output().map_err(|e| format!("{}: {e}", exe.display()))?;
    match output.status.success() {
        true => Ok(String::from_utf8_lossy(&output.stdout).into_owned()),
        false => Err(format!("{}: {}", output.status, String::from_utf8_lossy(&output.stderr).trim_end())),
    }
}
