//! The program, run as a user would.

use std::process::Command;

fn run(file: &str) -> (Option<i32>, String) {
    let output = Command::new(env!("CARGO_BIN_EXE_json-example")).arg(file).output().unwrap();
    (output.status.code(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

#[test]
fn json_is_printed_indented() {
    let (status, output) = run("sample.json");
    assert_eq!(status, Some(0));
    assert!(output.starts_with("{\n  \"name\": \"fl\",\n  \"lookahead\": [\n    1,\n"), "{output}");
    let squeezed = |text: &str| text.split_whitespace().collect::<String>();
    assert_eq!(squeezed(&output), squeezed(include_str!("../sample.json")));
}

#[test]
fn an_error_has_its_place() {
    let (status, output) = run("Cargo.toml");
    assert_eq!(status, Some(1));
    assert!(output.starts_with("Cargo.toml:1:2: expected "), "{output}");
    assert_eq!(run("missing.json").0, Some(2));
}
