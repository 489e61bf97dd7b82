//! Verdicts beside those of `luac5.4 -p`, and how well the parser recovers.
//!
//! `LUA_SOURCES=FOLDER cargo test -p lua-parser --test it against_luac -- --ignored --nocapture`
//!
//! `LUA_COPIES` is the number of copies of each kind for each file (5), and `LUA_SEED` picks them (1).
//! With `LUA_KEEP=FOLDER`, the copies that lack a token and report several errors are written there.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use crate::mutate::{self, Random};
use crate::{cases, count_errors, tokens};

/// luac's checks of labels, `break`, `...`, constants and counts, which are not syntax.
const OTHER_CHECKS: [&str; 9] = [
    "no visible label",
    "already defined",
    "jumps into the scope",
    "break outside a loop",
    "outside a vararg function",
    "assign to const variable",
    "too many",
    "overflow",
    "too long",
];

/// Whether luac accepts the source. `None` if it stopped at one of its other checks.
fn luac(source: &[u8]) -> Option<bool> {
    let mut command = Command::new("luac5.4");
    command.args(["-p", "-"]).stdin(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().expect("luac5.4 is installed");
    // luac stops reading at its first error.
    let _ = child.stdin.take().unwrap().write_all(source);
    let output = child.wait_with_output().unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    let message = message.split(" near ").next().unwrap();
    (!OTHER_CHECKS.iter().any(|check| message.contains(check))).then_some(output.status.success())
}

#[derive(Debug, Default)]
struct Tally {
    valid: usize,
    invalid: usize,
    /// Of the invalid ones.
    with_one_error: usize,
    /// Those that luac stopped reading for another reason.
    not_judged: usize,
    disagreements: Vec<String>,
}

impl Tally {
    /// Gives the number of errors in `source`.
    fn add(&mut self, name: &str, source: &[u8]) -> usize {
        let errors = count_errors(name, source);
        match (luac(source), errors) {
            (None, _) => self.not_judged += 1,
            (Some(true), 0) => self.valid += 1,
            (Some(false), 1..) => {
                self.invalid += 1;
                self.with_one_error += usize::from(errors == 1);
            }
            _ => self.disagreements.push(format!("{name}: {errors} errors")),
        }
        errors
    }
}

fn sources(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<_> = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.is_dir() || path.extension().is_some_and(|extension| extension == "lua"));
    paths.sort();
    paths.into_iter().flat_map(|path| if path.is_dir() { sources(&path) } else { vec![path] }).collect()
}

fn setting(name: &str, default: usize) -> usize {
    env::var(name).map_or(default, |text| text.parse().expect(name))
}

#[test]
#[ignore = "needs luac5.4"]
fn small_cases() {
    for (cases, verdict) in [(cases::VALID, true), (cases::INVALID, false)] {
        for case in cases {
            assert_eq!(luac(case), Some(verdict), "{}", case.escape_ascii());
        }
    }
}

#[test]
#[ignore = "needs luac5.4, and Lua sources in the folder LUA_SOURCES"]
fn sources_and_copies() {
    let folder = PathBuf::from(env::var_os("LUA_SOURCES").expect("LUA_SOURCES names a folder"));
    let keep = env::var_os("LUA_KEEP").map(PathBuf::from).inspect(|keep| fs::create_dir_all(keep).unwrap());
    let (copies, mut random) = (setting("LUA_COPIES", 5), Random(setting("LUA_SEED", 1) as u64));
    let [mut whole, mut less_token, mut less_line] = <[Tally; 3]>::default();
    for path in sources(&folder) {
        let name = path.strip_prefix(&folder).unwrap().to_string_lossy().replace(['/', '\\'], "-");
        let source = fs::read(&path).unwrap();
        whole.add(&name, &source);
        for token in random.choose(tokens(&source), copies) {
            let (name, copy) = (format!("less-{token:?}-{name}"), mutate::without(&source, token));
            if less_token.add(&name, &copy) > 1
                && let Some(keep) = &keep
            {
                fs::write(keep.join(name), copy).unwrap();
            }
        }
        for line in random.choose(mutate::lines(&source), copies) {
            less_line.add(&format!("less-{line:?}-{name}"), &mutate::without(&source, line));
        }
    }
    let share = 100.0 * less_token.with_one_error as f64 / less_token.invalid as f64;
    println!("sources: {whole:?}\nless a token: {less_token:?}\nless a line: {less_line:?}");
    println!("{share:.1}% of the invalid copies that lack a token report exactly one error");
    assert!(whole.valid > 0, "no Lua sources in {}", folder.display());
    assert!([whole, less_token, less_line].iter().all(|tally| tally.disagreements.is_empty()));
    assert!(share >= 85.0);
}
