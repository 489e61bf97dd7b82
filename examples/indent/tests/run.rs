//! Runs the sample script as its user would.

use std::process::Command;

#[test]
fn runs_the_sample() {
    let output = Command::new(env!("CARGO_BIN_EXE_indent-example")).arg("sample.txt").output().unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stderr), "");
    assert_eq!(String::from_utf8_lossy(&output.stdout), "cell 1.1\ncell 2.1\ncell 2.2\nsum: <5>\n");
}
