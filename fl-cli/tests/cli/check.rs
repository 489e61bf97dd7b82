use serde_json::json;

use crate::support::{fl, fl_with};

#[test]
fn json_is_ll1() {
    let run = fl(&["check", "json.fl", "--json"]).exits(0);
    let answer = run.json();
    assert_eq!(
        (&answer["classes"]["ll"]["member"], &answer["classes"]["ll"]["k"]),
        (&json!(true), &json!(1))
    );
    assert_eq!(answer["generator"], json!({ "accepted": true, "k": 1, "decisions": [] }));
    assert_eq!((&answer["empty"], &answer["diagnostics"], &*run.stderr), (&json!(false), &json!([]), ""));
}

#[test]
fn a_decision_that_needs_context_is_listed() {
    let answer = fl(&["check", "context.fl", "--json"]).exits(0).json();
    assert_eq!(answer["classes"]["ll"]["k"], 2);
    assert_eq!(answer["classes"]["strong-ll"]["member"], false);
    let decision = &answer["generator"]["decisions"][0];
    assert_eq!((&decision["rule"], &decision["needs_context"]), (&json!("Maybe"), &json!(true)));
}

#[test]
fn a_conflict_is_one_error_and_status_1() {
    let run =
        fl_with(&["check", "-", "--json"], r#"S = X | Y; X = "n"; Y = "n";"#).exits(1).says("<stdin>:1:");
    let answer = run.json();
    assert_eq!(answer["generator"]["accepted"], false);
    assert_eq!(answer["diagnostics"].as_array().unwrap().len(), 1);
}

#[test]
fn a_settled_conflict_is_accepted_but_not_ll() {
    let grammar = r#"S = "if" S #[greedy] ("else" S)? | "x";"#;
    fl_with(&["check", "-"], grammar).exits(0).prints("no, for k up to 10").prints("#[greedy]");
}

#[test]
fn useless_rules_are_named_once() {
    let answer = fl_with(&["check", "-", "--json"], r#"S = "a"; T = "a"*;"#).exits(0).says("warning").json();
    assert_eq!(answer["useless"], json!(["T"]));
    assert_eq!(answer["diagnostics"].as_array().unwrap().len(), 1);
}

#[test]
fn an_empty_language_is_refused() {
    assert_eq!(fl_with(&["check", "-", "--json"], r#"S = "a" S;"#).exits(1).json()["empty"], true);
}

#[test]
fn the_flag_for_k_wins_over_the_attribute() {
    let grammar = r#"#![max_k(1)] S = "a" "b" | "a" "c";"#;
    assert_ne!(fl_with(&["check", "-"], grammar).status, 0);
    fl_with(&["check", "-", "--max-k", "2"], grammar).exits(0).prints("yes, k = 2");
}

#[test]
fn a_limit_alone_is_status_3() {
    let answer =
        fl(&["check", "json.fl", "--max-states", "3", "--json"]).exits(3).says("--max-states").json();
    assert_eq!(answer["generator"]["accepted"], json!(null));
}
