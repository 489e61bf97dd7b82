//! Runs the interpreter as its user would.

use std::io::Write;
use std::process::{Command, Stdio};

/// What the program prints, or its error.
fn run(program: &str) -> Result<String, String> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_typed-example"));
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(program.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap().trim_end().to_owned();
    if output.status.success() { Ok(text(output.stdout)) } else { Err(text(output.stderr)) }
}

#[test]
fn runs_programs() {
    assert_eq!(run(include_str!("../primes.txt")).unwrap(), "8 primes below 20\n10! = 3628800");
    assert_eq!(run(&format!("print {};", ["1"; 2000].join("+"))).unwrap(), "2000");
}

#[test]
fn mistakes_have_their_places() {
    for (program, error) in [
        ("if 1 { print 2; } else 3", r#"1:24: expected "{", found "3""#),
        ("x = 99999999999999999999;", "1:5: number too large to fit in target type"),
        ("x = 1;\nprint 1 / (x - 1);", "2:11: division by zero"),
        ("print y;", "1:7: `y` has no value"),
        ("fn f() { f(); } f();", "1:10: calls are nested too deeply"),
    ] {
        assert_eq!(run(program).unwrap_err(), error);
    }
}
