//! `fl show lr` and `fl check` beside Bison, as whole processes on one yacc file.
use std::path::Path;
use std::process::{Command, ExitCode, Stdio};
use std::time::Instant;

use fl_benches::report::median;

const ROUNDS: usize = 5;

fn main() -> ExitCode {
    let args: Vec<String> = std::env::args().skip(1).collect();
    let [fl, grammar] = &args[..] else {
        eprintln!("usage: yacc FL GRAMMAR.y");
        return ExitCode::FAILURE;
    };
    if Command::new("bison").arg("--version").output().is_err() {
        println!("skipped: `bison` is not installed");
        return ExitCode::SUCCESS;
    }
    let parser = std::env::temp_dir().join(format!("fl-yacc-{}.c", std::process::id()));
    let result = measure(fl, grammar, &parser);
    let _ = std::fs::remove_file(parser);
    result.map_err(|message| eprintln!("{message}")).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

fn measure(fl: &str, grammar: &str, parser: &Path) -> Result<(), String> {
    let parser = parser.to_string_lossy();
    let commands: [(&str, &str, &[&str]); 5] = [
        ("bison -o FILE", "bison", &["-o", &parser]),
        ("bison -fsyntax-only", "bison", &["-fsyntax-only"]),
        ("fl show lr", fl, &["show", "lr"]),
        ("fl show lr --conflicts", fl, &["show", "lr", "--conflicts"]),
        ("fl check", fl, &["check"]),
    ];
    let mut times = commands.map(|_| [Vec::new(), Vec::new()]);
    for _ in 0..ROUNDS {
        for ((name, program, args), [elapsed, cpu]) in commands.iter().zip(&mut times) {
            let (start, before) = (Instant::now(), children_cpu());
            let status = Command::new(program).args(*args).arg(grammar).stdout(Stdio::null()).stderr(Stdio::null()).status();
            let status = status.map_err(|e| format!("{program}: {e}"))?;
            if !status.success() {
                return Err(format!("{name}: {status}"));
            }
            elapsed.push(start.elapsed().as_secs_f64() * 1e3);
            cpu.push(children_cpu().zip(before).map_or(f64::NAN, |(after, before)| after - before));
        }
    }
    let medians = times.map(|times| times.map(|it| median(&it)));
    println!("| Command | Elapsed ms (times Bison's speed) | CPU ms (times Bison's speed) |\n| --- | --- | --- |");
    for ((name, ..), [elapsed, cpu]) in commands.iter().zip(medians) {
        println!("| `{name}` | {elapsed:.0} ({:.1}) | {cpu:.0} ({:.1}) |", medians[0][0] / elapsed, medians[0][1] / cpu);
    }
    Ok(())
}

/// The milliseconds of user and system time of the children that have ended. Linux gives it in ticks of 10 ms.
fn children_cpu() -> Option<f64> {
    let stat = std::fs::read_to_string("/proc/self/stat").ok()?;
    let fields = stat.rsplit_once(')')?.1.split_whitespace().skip(13).take(2);
    fields.map(|ticks| Some(ticks.parse::<f64>().ok()? * 10.0)).sum()
}
