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
        assert!(
            fl_with(&["parse", "json.fl"], input).exits(1).says("<stdin>:").stdout.starts_with("Value\n")
        );
    }
}

#[test]
fn all_errors_are_shown_with_the_tree() {
    let input = b"[1 2, 3, @, 4]";
    let run = fl_with(&["parse", "json.fl"], input).exits(1).says("<stdin>:1:4").says("<stdin>:1:10");
    assert!(run.stdout.contains("(missing)") && run.stdout.contains("(error)"), "{}", run.stdout);
    let answer = fl_with(&["parse", "json.fl", "--json"], input).exits(1).json();
    assert_eq!(answer["errors"].as_array().unwrap().len(), 2);
    assert_eq!(answer["tree"]["children"][2]["error"], true);
    let many = format!("[{}]", "1 2, 3, ".repeat(150));
    fl_with(&["parse", "json.fl", "--quiet"], many.as_bytes()).exits(1).says("more follow");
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

const SUMS: &str = "E -> E + E | a\n";
const NESTED: &str = "S -> a S b | c\n";

#[test]
fn every_method_gives_the_same_answer() {
    let sandbox = Sandbox::new().with("g.cfg", NESTED);
    for (text, status) in [("aacbb", 0), ("a c b", 0), ("aacb", 1), ("acbb", 1), ("a?", 1), ("", 1)] {
        let answers = ["ll", "precedence", "functions", "earley"].map(|method| {
            let run = sandbox.run(&["parse", "g.cfg", "--text", text, "--method", method, "--json"]);
            let mut answer = run.exits(status).json();
            assert_eq!(answer["method"].take(), method);
            // Only `ll` recovers.
            assert_eq!(answer["tree"].is_null(), status == 1 && method != "ll");
            if status == 1 {
                answer["tree"].take();
            }
            answer
        });
        assert!(answers.iter().all(|answer| *answer == answers[0]), "{answers:?}");
    }
}

#[test]
fn textbook_rules_get_the_fastest_method_that_applies() {
    let deep = "a".repeat(1000);
    for (rules, text, method) in [
        ("S -> a S | ε", deep.as_str(), "ll"),
        ("S -> A c | d\nA -> S b", "dbc", "precedence"),
        ("S -> a S a | b S b | ε", "abba", "earley"),
    ] {
        let run =
            Sandbox::new().with("g.cfg", rules).run(&["parse", "g.cfg", "--text", text, "--json", "-q"]);
        let answer = run.exits(0).json();
        assert_eq!((&answer["method"], &answer["ambiguous"]), (&json!(method), &json!(false)));
    }
    let empty = Sandbox::new().with("g.cfg", "S -> a S").run(&["parse", "g.cfg", "--text", "a", "--json"]);
    assert_eq!(empty.exits(1).json()["accepted"], false);
}

#[test]
fn a_method_that_does_not_apply_says_why() {
    for method in ["ll", "precedence", "functions"] {
        let run =
            Sandbox::new().with("g.cfg", SUMS).run(&["parse", "g.cfg", "--text", "a", "--method", method]);
        run.exits(2).says("g.cfg:1:").says("does not apply").says("--method earley");
    }
}

#[test]
fn an_ambiguous_input_gets_two_trees_and_the_place() {
    let sandbox = Sandbox::new().with("g.cfg", "S -> ( E )\n".to_owned() + SUMS);
    let run = sandbox.run(&["parse", "g.cfg", "--text", "(a+a+a)", "--json"]);
    let answer = run.exits(0).says("more than one tree").json();
    assert_eq!(
        (&answer["ambiguous"], &answer["ambiguous_part"]),
        (&json!(true), &json!({"start": 1, "end": 6}))
    );
    assert!(answer["second_tree"].is_object() && answer["second_tree"] != answer["tree"]);
    assert_eq!(sandbox.run(&["parse", "g.cfg", "--text", "(a+a)", "--json"]).json()["ambiguous"], false);
    sandbox
        .run(&["parse", "g.cfg", "--text", "(a+a+a)", "--max-earley-work", "9"])
        .exits(3)
        .says("--max-earley-work");
}

#[test]
fn earley_takes_over_from_conflicts_but_not_from_other_faults() {
    let run = |rules| Sandbox::new().with("g.fl", rules).run(&["parse", "g.fl", "--text", "aa"]);
    let lists = run(r#"pub S = "a"* "a"*;"#).exits(0).says("parsing with `earley`").says("look alike");
    assert_eq!(lists.stdout, "S\n  \"a\"\n  \"a\"\n");
    assert!(!run(r#"pub S = "a"* "a"* r"(";"#).exits(1).stderr.contains("earley"));
}

#[test]
fn earley_says_that_it_ignores_operators() {
    let sandbox = Sandbox::new().with("g.fl", r#"pub E = #[left(1)] E "+" E | "a";"#);
    let args = ["parse", "g.fl", "--text", "a+a+a", "--json", "--method", "earley"];
    assert_eq!(sandbox.run(&args[..5]).exits(0).json()["ambiguous"], json!(null));
    assert_eq!(sandbox.run(&args).exits(0).says("ignores the attributes").json()["ambiguous"], true);
}

#[test]
fn steps_are_bounded_and_a_trace_goes_up_to_the_error() {
    let sandbox = Sandbox::new().with("g.cfg", NESTED).with("in", "a".repeat(5000) + "c" + &"b".repeat(5000));
    for method in ["ll", "precedence", "earley"] {
        let run = sandbox.run(&["parse", "g.cfg", "in", "-q", "--steps", "--method", method]);
        assert!(run.exits(0).prints("first 500 steps").stdout.len() < 200_000);
    }
    let steps = |text, method| {
        sandbox.run(&["parse", "g.cfg", "--text", text, "--steps", "--json", "--method", method]).json()["steps"].take()
    };
    assert_eq!(steps("acb", "earley")[2], json!({ "rule": "S -> c", "form": "a c b" }));
    assert_eq!(steps("acc", "precedence").as_array().unwrap().last().unwrap()["action"], "error");
}
