//! Mealy and Moore machines, and `fl parse --cases`.

use serde_json::json;

use crate::support::{Sandbox, fl_with};

const EDGES: &str = "start lo\nlo 0/0 -> lo\nlo 1 -> hi / 1\nhi 0->lo/1\nhi 1 -> hi / 0\n";

fn sandbox() -> Sandbox {
    Sandbox::new().with("e.mealy", EDGES).with("g.cfg", "S -> a S b | ε\n")
}

#[test]
fn a_converted_machine_pipes_even_with_its_working() {
    let sandbox = sandbox();
    for form in ["mealy", "moore", "minimal"] {
        let text = sandbox.run(&["convert", "e.mealy", "--to", form, "--steps"]).exits(0).stdout;
        sandbox.pipe(&["compare", "-", "e.mealy"], &text).exits(0);
        let run = sandbox.pipe(&["parse", "-", "--text", "0110", "--json"], &text).exits(0).json();
        assert_eq!((&run["output"], &run["steps"]), (&json!("0101"), &json!(4)));
    }
}

#[test]
fn a_missing_move_rejects() {
    let machine = "mealy\nstart p\np a -> q / x\n";
    fl_with(&["parse", "-", "--text", "aa"], machine).exits(1).says("q has no move on \"a\"");
    fl_with(&["parse", "-", "--text", "b"], machine).exits(1).says("not in the alphabet");
    assert_eq!(fl_with(&["check", "-", "--json"], machine).exits(0).json()["complete"], false);
}

#[test]
fn faults_in_a_machine_are_explained() {
    for (text, message) in [
        ("mealy\np a -> p / 0", "no start state"),
        ("mealy\nstart p q", "one start state"),
        ("mealy\nstart p\np a -> p", "q0 a -> q1 / 0"),
        ("mealy\nstart p\np a -> p / 0\np a -> p / 1", "another move"),
        ("mealy\nstart p\np ε -> p / 0", "not a letter"),
        ("moore\nstart p\np a -> p", "`p` has no output"),
        ("moore\nstart p\np/0\np/1", "another output"),
    ] {
        fl_with(&["check", "-"], text).exits(2).says(message);
    }
    sandbox().run(&["compare", "g.cfg", "e.mealy"]).exits(2).says("no outputs");
    sandbox().run(&["convert", "g.cfg", "--to", "moore"]).exits(2).says("Mealy");
}

#[test]
fn cases_are_read_in_every_spelling() {
    let cases =
        "# a comment\r\nab accept\r\naab,no\nε: Yes\ntrue\n\"a b\" -> accept\nreject:\na\nno\naccept:\naabb";
    for method in ["ll", "earley", "cyk"] {
        let run = sandbox().pipe(&["parse", "g.cfg", "--cases", "-", "--json", "--method", method], cases);
        assert_eq!(run.exits(0).json()["passed"], 8);
    }
    let run = fl_with(&["parse", "book:(ab)*", "--cases", "-", "--json"], cases).exits(1).json();
    assert_eq!((&run["failed"], &run["cases"][7]["passed"]), (&json!(1), &json!(false)));
}

#[test]
fn cases_compare_outputs() {
    let cases = "0110 -> 0101\nε => ε\n\"0->\" -> 0\n1 -> 0\n11 run\n2 reject";
    let run = sandbox().pipe(&["parse", "e.mealy", "--cases", "-", "--json"], cases).exits(1).json();
    let passed: Vec<_> = run["cases"].as_array().unwrap().iter().map(|case| case["passed"].clone()).collect();
    assert_eq!(passed, [true, true, false, false, true, true]);
    assert_eq!(run["cases"][2]["input"], "0->");
}

#[test]
fn cases_that_decide_nothing_do_not_pass() {
    let (sandbox, command) = (sandbox(), ["parse", "g.cfg", "--cases", "-"]);
    sandbox.pipe(&command, "ab acept").exits(2).says("does not say what is expected");
    sandbox.pipe(&command, "# nothing").exits(2).says("no cases");
    sandbox.pipe(&command, "ab -> 01").exits(2).says("writes no output");
    let limited = [&command[..], &["--method", "earley", "--max-earley-work", "2"]].concat();
    sandbox.pipe(&limited, "aaabbb reject").exits(3).prints("--max-earley-work");
}
