use serde_json::{Value, json};

use crate::support::{Run, Sandbox, fl, fl_with};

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
    let grammar = r#"#![max_k(1)] S = "a" "b" | A "c"; A = "a";"#;
    assert_ne!(fl_with(&["check", "-"], grammar).status, 0);
    fl_with(&["check", "-", "--max-k", "2"], grammar).exits(0).prints("yes, k = 2");
}

#[test]
fn a_limit_alone_is_status_3() {
    let answer =
        fl(&["check", "json.fl", "--max-states", "3", "--json"]).exits(3).says("--max-states").json();
    assert_eq!(answer["generator"]["accepted"], json!(null));
}

fn textbook(grammar: &str, options: &[&str]) -> Run {
    Sandbox::new().with("g.cfg", grammar).run(&[&["check", "g.cfg"], options].concat())
}

#[test]
fn the_textbook_cases_have_their_answers() {
    let cases: Vec<Value> = serde_json::from_str(include_str!("../../../tests/data/grammars.json")).unwrap();
    for case in cases {
        let (name, options) = (&case["name"], ["--json", "--max-k", "4", "--max-length", "6"]);
        let answer = textbook(case["grammar"].as_str().unwrap(), &options).exits(0).json();
        for field in ["empty", "useless"].into_iter().filter(|&field| case.get(field).is_some()) {
            assert_eq!(answer[field], case[field], "{name}: {field}");
        }
        for (class, expected) in case["classes"].as_object().into_iter().flatten() {
            let found = &answer["classes"][class];
            let member = expected.as_bool().unwrap_or(expected.is_number());
            let k = json!(expected.as_u64());
            assert_eq!((&found["member"], &found["k"]), (&json!(member), &k), "{name}: {class}");
            assert_eq!(found["reason"].is_null(), member, "{name}: {class}");
        }
        let length = answer["ambiguous_sentence"].as_array().map(Vec::len);
        assert_eq!(json!(length), case["shortest_ambiguous_length"], "{name}");
        assert_eq!(answer["ambiguous"] == true, length.is_some(), "{name}");
    }
}

#[test]
fn a_class_is_a_gate() {
    let grammar = "S -> a S | a";
    textbook(grammar, &["--class", "ll(2)", "--class", "regular"]).exits(0);
    let run = textbook(grammar, &["--class", "ll(1)", "--class", "lalr1"]).exits(1).says("g.cfg:1:");
    assert!(!run.stderr.contains("max-k"), "{run:?}");
    textbook(grammar, &["--class", "lr1", "--max-states", "2"]).exits(3).says("--max-states");
    textbook(grammar, &["--class", "lr(2)"]).exits(2).says("lalr1");
}

#[test]
fn operator_precedence_does_not_rule_out_ambiguity() {
    textbook("A -> B | x\nB -> A", &["--class", "operator-precedence"]).exits(0);
    textbook("A -> B | x\nB -> A", &["--class", "unambiguous"]).exits(1).says("`x` has two trees");
}

#[test]
fn an_open_search_says_how_far_it_came() {
    let grammar = "S -> a S a | b S b | ε";
    textbook(grammar, &["--max-length", "8"]).exits(0).prints("unknown up to length 8");
    textbook(grammar, &["--class", "unambiguous", "--max-ambiguity-work", "99"]).exits(3).says("work");
}

#[test]
fn a_finite_language_is_searched_to_its_end() {
    let answer = textbook("S -> A x y A | B x z\nA -> a\nB -> a", &["--json", "--max-k", "1"]).json();
    assert_eq!((&answer["finite"], &answer["ambiguity"]["proof"]), (&json!(true), &json!("exhaustion")));
}

#[test]
fn two_entries_may_share_a_sentence() {
    let grammar = r#"pub A = "x" | "y" "z"? "z"?; pub B = "x";"#;
    let answer = fl_with(&["check", "-", "--json"], grammar).json();
    assert_eq!(answer["ambiguous_sentence"], json!(["y", "z"]));
}

#[test]
fn beyond_context_free_only_the_type_is_told() {
    let grammar = "S -> a S B c | a b c\nc B -> B c\nb B -> b b";
    let answer = textbook(grammar, &["--json"]).exits(0).json();
    assert_eq!((&answer["chomsky"], &answer["empty"]), (&json!(1), &Value::Null));
    textbook(grammar, &["--class", "context-sensitive"]).exits(0);
    textbook(grammar, &["--class", "lr1"]).exits(1).says("on the left");
    textbook(grammar, &["--class", "finite"]).exits(3);
}

#[test]
fn an_ambiguity_behind_a_long_lead_in_is_found_but_not_called_shortest() {
    let grammar =
        "S -> P | x x x x x x x x x x x x x x x x x x x x A\nP -> a P a | b P b | ε\nA -> y | B\nB -> y";
    let answer = textbook(grammar, &["--json", "--max-ambiguity-work", "500"]).exits(0).json();
    assert_eq!((&answer["ambiguous"], &answer["ambiguity"]["shortest"]), (&json!(true), &json!(false)));
}

#[test]
fn a_dangling_else_is_found_among_expressions() {
    let grammar = r#"S = "if" E "then" S ("else" S)? | "{" S* "}" | E ";";
        E = T (("+" | "-") T)*; T = F (("*" | "/") F)*; F = "n" | "(" E ")" | "f" "(" E* % "," ")";"#;
    fl_with(&["check", "-"], grammar).prints("`if n then if n then { } else { }`").prints("no shorter");
}
