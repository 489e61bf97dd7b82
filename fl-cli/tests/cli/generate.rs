use std::fs;

use crate::support::Sandbox;

#[test]
fn the_file_holds_what_is_printed() {
    let sandbox = Sandbox::new();
    let printed = sandbox.run(&["gen", "json.fl"]).exits(0).prints("fn parse_value").stdout;
    assert_eq!(sandbox.run(&["gen", "json.fl", "-o", "json.rs"]).exits(0).stdout, "");
    assert_eq!(fs::read_to_string(sandbox.path("json.rs")).unwrap(), printed);
    assert_eq!(sandbox.run(&["gen", "json.fl", "--json"]).json()["code"], printed);
}

#[test]
fn a_refused_grammar_leaves_the_old_file() {
    let sandbox = Sandbox::new().with("bad.fl", r#"S = "a" | "a";"#).with("out.rs", "old");
    sandbox.run(&["gen", "bad.fl", "-o", "out.rs"]).exits(1);
    assert_eq!(fs::read_to_string(sandbox.path("out.rs")).unwrap(), "old");
}

#[test]
fn a_bad_destination_is_status_2() {
    let sandbox = Sandbox::new();
    sandbox.run(&["gen", "json.fl", "-o", "no/folder.rs"]).exits(2).says("cannot write no/folder.rs");
    sandbox.run(&["gen", "json.fl", "-o", "./json.fl"]).exits(2).says("overwrite its grammar");
}
