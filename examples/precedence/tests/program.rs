//! The program, run as a user would.

use std::process::Command;

fn run(arguments: &[&str]) -> (Option<i32>, String) {
    let output = Command::new(env!("CARGO_BIN_EXE_precedence-example")).args(arguments).output().unwrap();
    (output.status.code(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

#[test]
fn each_argument_is_evaluated() {
    assert_eq!(run(&["1 + 2 * 3", "2 * (3 + 4)"]), (Some(0), "7\n14\n".to_owned()));
}

#[test]
fn an_error_has_its_place() {
    assert_eq!(run(&["1 + * 2"]), (Some(1), "1:5: expected Number or \"(\", found \"*\"\n".to_owned()));
    assert_eq!(run(&[]).0, Some(2));
}
