//! Runs the example as its user would.

use std::process::Command;

fn run(text: &str) -> String {
    let output = Command::new(env!("CARGO_BIN_EXE_logos-example")).arg(text).output().unwrap();
    String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
}

#[test]
fn evaluates_and_explains() {
    assert_eq!(run("width = 2 * (3 + 4); height = 1;"), "width = 14\nheight = 1\n");
    assert_eq!(run("a = 1;\nb = (2;"), "2:7: expected \"+\", \"*\" or \")\", found \";\"\n");
    assert_eq!(run("a = @"), "1:5: expected \"(\" or Number, found \"@\", which is not a token\n");
    assert_eq!(run("a"), "1:2: expected \"=\", found end of input\n");
}
