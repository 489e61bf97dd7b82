use serde_json::json;

use crate::support::{Sandbox, fl, fl_with};

#[test]
fn the_tree_is_nested_json() {
    let answer = fl(&["parse", "context.fl", "--text", "p y", "--json"]).exits(0).json();
    let children = json!([
        { "token": "p", "start": 0, "end": 1, "text": "p" },
        { "rule": "Maybe", "start": 1, "end": 1, "children": [] },
        { "token": "y", "start": 2, "end": 3, "text": "y" },
    ]);
    assert_eq!(answer["accepted"], true);
    assert_eq!(answer["tree"], json!({ "rule": "Start", "start": 0, "end": 3, "children": children }));
}

#[test]
fn a_rejection_shows_the_line_and_what_was_expected() {
    let sandbox = Sandbox::new().with("in.json", "[1,\n 2 :]");
    let answer = sandbox
        .run(&["parse", "json.fl", "in.json", "--json"])
        .exits(1)
        .says("in.json:2:4")
        .says(" 2 :]")
        .json();
    assert_eq!((&answer["accepted"], &answer["errors"][0]["found"]), (&json!(false), &json!(":")));
    assert_eq!(answer["errors"][0]["expected"].as_array().unwrap().len(), 2);
}

#[test]
fn empty_cut_and_binary_inputs_are_rejected() {
    for input in [&b""[..], b"[", b"[1,\n", b"\"\xFF\"", b"\xC3", b"\0"] {
        assert_eq!(fl_with(&["parse", "json.fl"], input).exits(1).says("<stdin>:").stdout, "");
    }
}

#[test]
fn any_entry_can_be_chosen() {
    let sandbox = Sandbox::new().with("two.fl", r#"pub A = "a" C; pub B = "b"; C = "c";"#);
    sandbox.run(&["parse", "two.fl", "--text", "b"]).exits(1);
    assert_eq!(sandbox.run(&["parse", "two.fl", "--text", "b", "--entry", "B"]).stdout, "B\n  \"b\"\n");
    sandbox.run(&["parse", "two.fl", "--text", "c", "--entry", "C"]).exits(2).says("`pub`");
    sandbox.run(&["parse", "two.fl", "--text", "c", "--entry", "D"]).exits(2).says("A, B");
}

#[test]
fn deep_input_is_undecided_until_the_limit_is_raised() {
    let depth = 50_000;
    let sandbox = Sandbox::new().with("deep.json", "[".repeat(depth) + &"]".repeat(depth));
    let refused = sandbox.run(&["parse", "json.fl", "deep.json", "--json"]).exits(3).says("--max-depth");
    assert_eq!(refused.json()["accepted"], json!(null));
    assert!(refused.stderr.len() < 2000);

    let args = ["parse", "json.fl", "deep.json", "--max-depth", "1000000"];
    let outline = sandbox.run(&args).exits(0).prints("[49999] Value").stdout;
    assert!(outline.lines().all(|line| line.len() < 100));
    let json = sandbox.run(&[&args[..], &["--json"]].concat()).exits(0).stdout;
    assert_eq!((json.matches("\"children\":[").count(), json.matches("}]}").count()), (depth, depth));
}
