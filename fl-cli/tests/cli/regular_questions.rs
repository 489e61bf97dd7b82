//! `fl check`, `fl show monoid` and `fl show pumping` on regular operands.

use serde_json::{Value, json};

use crate::support::{Sandbox, fl};

#[test]
fn every_case_has_its_states_monoid_and_codes() {
    let cases: Vec<Value> =
        serde_json::from_str(include_str!("../../../tests/data/expressions.json")).unwrap();
    let sandbox = Sandbox::new();
    for case in &cases {
        let operand = format!("book:{}", case["expression"].as_str().unwrap());
        let answer = sandbox.run(&["check", &operand, "--json"]).exits(0).json();
        assert_eq!(answer["states"], case["states"], "{operand}");
        for (kind, expected) in case["code"].as_object().into_iter().flatten() {
            assert_eq!(&answer["code"][kind], expected, "{operand}: {kind}");
            assert_eq!(answer["witnesses"][kind].is_null(), *expected, "{operand}: {kind}");
        }
        let monoid = sandbox.run(&["show", "monoid", &operand, "--json"]).exits(0).json();
        assert_eq!(
            (&monoid["size"], &monoid["star_free"]),
            (&case["monoid"], &answer["star_free"]),
            "{operand}"
        );
    }
}

#[test]
fn a_question_is_a_gate() {
    fl(&["check", "book:(a|b)*", "--class", "universal", "--class", "regular"]).exits(0);
    fl(&["check", "book:a*", "--class", "finite"]).exits(1).prints("can be repeated");
    fl(&["check", "book:a|ab|ba", "--class", "code", "--steps"]).exits(1).prints("Second reader");
    fl(&["check", "book:a*b", "--class", "suffix", "--max-witness-work", "1"]).exits(3).says("--max-witness");
    fl(&["check", "book:a*", "--class", "lr1"]).exits(2).says("fl convert");
    fl(&["check", "book:a*", "--class", "minimal"]).exits(2).says("fl convert");
}

#[test]
fn a_regular_grammar_has_both_kinds_of_answer() {
    let sandbox = Sandbox::new().with("g.cfg", "S -> a S | b").with("h.cfg", "S -> a S b | c");
    let answer = sandbox.run(&["check", "g.cfg", "--json"]).exits(0).json();
    assert_eq!(json!([answer["chomsky"], answer["states"], answer["code"]["prefix"]]), json!([3, 2, true]));
    sandbox.run(&["check", "g.cfg", "--class", "ll(1)", "--class", "prefix"]).exits(0);
    sandbox.run(&["check", "g.cfg", "--class", "ll(1)", "--class", "suffix"]).exits(1);
    sandbox.run(&["check", "g.cfg", "--max-monoid-size", "1"]).exits(0).prints("--max-monoid-size");
    sandbox.run(&["check", "h.cfg", "--class", "prefix"]).exits(2);
    sandbox.run(&["check", "h.cfg", "--class", "empty"]).exits(1);
}

#[test]
fn an_automaton_is_judged_as_it_is_given() {
    let dfa = fl(&["convert", "book:a*b", "--to", "min-dfa"]).exits(0).stdout;
    let answer = Sandbox::new().with("m.fa", dfa).run(&["check", "m.fa", "--json"]).exits(0).json();
    assert_eq!(
        json!([answer["deterministic"], answer["complete"], answer["minimal"]]),
        json!([true, false, true])
    );
}

#[test]
fn a_fault_in_an_automaton_names_its_states() {
    let check = |moves: &str, class| {
        let text = format!("states q r p\nstart p\naccept q r\n{moves}");
        Sandbox::new().with("m.fa", text).run(&["check", "m.fa", "--class", class]).exits(1)
    };
    check("p a -> q r", "deterministic").prints("p has two moves on `a`");
    check("p a -> q", "minimal").prints("no word leads to r");
    check("p a -> q\np b -> r", "minimal").prints("accept the same words");
}

#[test]
fn a_word_is_split_at_its_first_loop() {
    let pump = |word| fl(&["show", "pumping", "book:a(bc)*d", "--word", word, "--json"]);
    assert_eq!(pump("abcd").exits(0).json()["split"], json!({ "x": ["a"], "y": ["b", "c"], "z": ["d"] }));
    assert_eq!(pump("ad").exits(1).json()["accepted"], true);
    assert_eq!(pump("abd").exits(1).json()["accepted"], false);
}

#[test]
fn a_monoid_stops_at_its_limit() {
    fl(&["show", "monoid", "book:(ab|ba)*", "--max-monoid-size", "20"]).exits(3).says("--max-monoid-size");
    fl(&["show", "monoid", "book:(aa)*", "--transition", "--steps"]).exits(0).prints("not star-free");
}
