//! Rust files whose types are grammars.

use crate::support::Sandbox;

const SAMPLE: &str = include_str!("../../../tests/derive/tests/sample/typed.rs");

fn sample() -> Sandbox {
    Sandbox::new().with("ast.rs", SAMPLE)
}

#[test]
fn the_module_is_checked_shown_and_run() {
    let sandbox = sample();
    sandbox.run(&["check", "ast.rs"]).exits(0).prints("Program").prints("ast.rs:2");
    sandbox.run(&["check", "ast.rs", "--class", "ll(1)"]).exits(1).says("ast.rs:");
    for view in ["first", "follow", "lr"] {
        assert!(sandbox.run(&["show", view, "ast.rs"]).stdout.contains("Statement"), "{view}");
    }
    sandbox.run(&["parse", "ast.rs", "--text", "x = 1 + f(y);"]).exits(0).prints("Statement");
    sandbox.run(&["parse", "ast.rs", "--text", "x = ;"]).exits(1).says("<text>:1:5");
}

#[test]
fn another_grammar_is_chosen_by_name() {
    let sandbox = sample();
    let run = sandbox.run(&["parse", "ast.rs", "--grammar", "Tree", "--text", "(1 ())"]).exits(0);
    assert_eq!(run.stderr, "");
    sandbox.run(&["lex", "ast.rs", "--grammar", "Word", "--text", "if iffy"]).exits(0).prints("Name");
    sandbox.run(&["check", "ast.rs", "--grammar", "Trea"]).exits(2).says("`Tree`");
    let twice = Sandbox::new().with("ast.rs", SAMPLE.to_owned() + &SAMPLE.replace("mod ast", "mod other"));
    twice.run(&["check", "ast.rs"]).exits(2).says("`other`").says("--grammar NAME");
    sandbox.run(&["check", "json.fl", "--grammar", "Tree"]).exits(2).says("Rust file");
}

#[test]
fn standard_input_is_known_by_its_content() {
    Sandbox::new().pipe(&["check", "-"], SAMPLE).exits(0).prints("Program");
}

#[test]
fn mistakes_are_shown_at_their_rust_lines() {
    let wrong = SAMPLE.replace("#[syntax(Expr \";\")]", "#[syntax(/* é */ Exp \";\")]");
    let run = Sandbox::new().with("ast.rs", wrong).run(&["check", "ast.rs"]).exits(1);
    run.says("ast.rs:26:26").says("did you mean");
}

#[test]
fn a_file_with_no_grammar_is_explained() {
    let check = |text: &str| Sandbox::new().with("a.rs", text).run(&["check", "a.rs"]);
    check("fn main() {}").exits(1).says("has no grammar");
    check("fn main() { \"").exits(1).says("a.rs:1:");
    let nested = format!("{}{}", "{".repeat(200_000), "}".repeat(200_000));
    check(&nested).exits(3).says("--max-nesting");
}

#[test]
fn no_module_is_generated_for_types() {
    sample().run(&["gen", "ast.rs"]).exits(2).says("derive");
}
