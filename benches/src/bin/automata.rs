//! The minimal DFA of `(a|b)*a(a|b){n}`, by the `fl` command and by OpenFst's, from start to exit.
//!
//! Its argument is the path of a release build of `fl`. OpenFst (Debian's `libfst-tools`) is given the
//! automaton of n + 2 states with no ε-moves, and writes binary; fl reads the pattern and writes text.

use std::io::{Read, Write};
use std::process::{Command, Stdio};
use std::time::Instant;

const ROUNDS: usize = 3;

/// The seconds that fl takes, and its peak of memory in MB where Linux tells it.
fn fl(path: &str, n: usize) -> (f64, Option<usize>) {
    let began = Instant::now();
    let arguments = ["convert", &format!("re:(a|b)*a(a|b){{{n}}}"), "--to", "min-dfa"];
    let mut child = Command::new(path).args(arguments).stdout(Stdio::piped()).spawn().expect("fl starts");
    let (mut stdout, mut text) = (child.stdout.take().expect("a pipe"), vec![0]);
    stdout.read_exact(&mut text).expect("fl prints");
    // The whole result is made by now, and fl waits for the pipe.
    let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.split_whitespace().next()?.parse().ok());
    stdout.read_to_end(&mut text).expect("fl prints");
    assert!(child.wait().expect("fl ends").success());
    let seconds = began.elapsed().as_secs_f64();
    assert_eq!(text.iter().filter(|&&byte| byte == b'>').count(), 4 << n, "two moves from each state");
    (seconds, peak.map(|kilobytes: usize| kilobytes / 1024))
}

fn openfst(n: usize) -> f64 {
    let chain: String = (1..=n).map(|at| format!("{at} {0} 1\n{at} {0} 2\n", at + 1)).collect();
    let nfa = format!("0 0 1\n0 0 2\n0 1 1\n{chain}{}\n", n + 1);
    let began = Instant::now();
    let minimal = shell("fstcompile --acceptor | fstdeterminize | fstminimize", nfa.as_bytes());
    let seconds = began.elapsed().as_secs_f64();
    let states = shell("fstinfo | grep '# of states'", &minimal);
    assert!(String::from_utf8_lossy(&states).trim_end().ends_with(&format!(" {}", 2 << n)));
    seconds
}

fn shell(script: &str, input: &[u8]) -> Vec<u8> {
    let mut command = Command::new("sh");
    let mut child = command.args(["-c", script]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().expect("sh starts");
    child.stdin.take().expect("a pipe").write_all(input).expect("OpenFst is installed");
    let output = child.wait_with_output().expect("sh ends");
    assert!(output.status.success(), "`{script}` failed");
    output.stdout
}

fn main() {
    let path = std::env::args().nth(1).expect("the path of fl is the argument");
    let (mut own, mut peer) = (f64::MAX, f64::MAX);
    for _ in 0..ROUNDS {
        (own, peer) = (own.min(fl(&path, 16).0), peer.min(openfst(16)));
    }
    println!("2^17 states: fl {own:.3} s, OpenFst {peer:.3} s, ratio {:.1}\n", peer / own);
    println!("| States | Seconds | µs for each state | Peak MB |\n| --- | --- | --- | --- |");
    for n in 15..20 {
        let runs = (0..ROUNDS).map(|_| fl(&path, n));
        let (seconds, peak) = runs.min_by(|a, b| a.0.total_cmp(&b.0)).expect("there are rounds");
        let (each, peak) = (seconds * 1e6 / f64::from(2 << n), peak.map_or("?".to_owned(), |it| it.to_string()));
        println!("| 2^{} | {seconds:.2} | {each:.1} | {peak} |", n + 1);
    }
}
