//! Runs the calculator as its user would.

use std::process::Command;

#[test]
fn evaluates_and_explains() {
    let expressions = ["-2 ^ 2", "2 ^ 3 ^ 2", "1 < 2 < 3", "7 - 2 - 1", "1 + 4 / (2 - 2)"];
    let output = Command::new(env!("CARGO_BIN_EXE_calc-example")).args(expressions).output().unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stdout), "-4\n512\n4\n");
    assert_eq!(
        String::from_utf8_lossy(&output.stderr),
        "1:7: expected \"+\", \"-\", \"*\", \"/\", \"^\" or end of input, found \"<\"\n1:5: division by zero\n"
    );
    assert_eq!(output.status.code(), Some(1));
}
