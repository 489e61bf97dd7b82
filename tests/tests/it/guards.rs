//! State, guards and factored alternatives.

use std::collections::BTreeSet;

use fl_tests::grammars::guards;

fn parse(text: &str) -> Result<String, String> {
    let statements = guards::parse_program(text, &mut BTreeSet::new());
    statements.map(|statements| statements.join("; ")).map_err(|error| error.to_string())
}

#[test]
fn a_typedef_changes_what_follows() {
    assert_eq!(parse("a * b; typedef int a; a * b;").unwrap(), "(a*b); type a; declare b");
    assert_eq!(parse("(t) * x; typedef int t; (t) x;").unwrap(), "(t*x); type t; cast x");
}

#[test]
fn factored_alternatives_keep_their_actions() {
    assert_eq!(parse(" a.b.c() * d = e; f.g;").unwrap(), "(a.b.c()*d) gets e at 1..12; f.g");
    let long = ["a"; 50].join("*");
    assert!(parse(&format!("{long} = {long}; {long};")).is_ok());
}

#[test]
fn errors_follow_what_the_guards_said() {
    assert_eq!(parse("a b;").unwrap_err(), r#"1:3: expected ";", "*", "=" or ".", found "b""#);
    assert_eq!(parse("typedef int a; a = b;").unwrap_err(), r#"1:18: expected Name or "*", found "=""#);
    assert_eq!(parse("typedef a b;").unwrap_err(), r#"1:9: expected "int", found "a""#);
}

#[test]
fn the_interpreter_takes_the_way_that_reads_further() {
    let plan = fl_tests::plan(include_str!("../../grammars/guards.fl"));
    let parse = |text: &str| plan.parse(plan.grammar().entries[0], text.as_bytes());
    assert!(parse("typedef t u; t x; x = (t) y * (z); a * b * c;").is_ok());
    assert_eq!(parse("a b c;").unwrap_err().span(), 4..5);
    assert!(plan.decisions().iter().all(|decision| decision.k == 1));
}

#[test]
fn a_guard_settles_only_its_own_conflicts() {
    assert_eq!(fl_tests::check(r#"S = #[guard(true)] "a" | A | B; A = "a"; B = "a";"#).codes(), ["conflict"]);
    assert_eq!(fl_tests::check(r#"S = A | "a"; A = #[guard(true)] "a" "b" | "a";"#).codes(), ["conflict"]);
    assert_eq!(fl_tests::check(r#"S = #[guard(true)] "a"? | "b";"#).codes(), ["guard"]);
}

#[test]
fn a_conflict_points_past_the_shared_beginning() {
    let text = r#"S = "a" "b" | "a" "c" | X; X = "a" "c";"#;
    let checked = fl_tests::check(text);
    let labels: Vec<&str> =
        checked.diagnostics[0].labels.iter().map(|label| &text[label.span.range()]).collect();
    assert_eq!(labels, [r#""a" "c""#, "X"]);
}
