//! Conflict reports, the attributes that settle conflicts, and grammars at the edges of the planner.

use fl_core::plan::Plan;
use fl_core::{Diagnostics, Limit};
use fl_core_tests::read::try_plan;

fn plan(text: &str) -> (Option<Plan>, Diagnostics) {
    try_plan(&format!("{text}\nskip \" \";"))
}

fn accepted(text: &str) -> Plan {
    let (plan, diagnostics) = plan(text);
    plan.unwrap_or_else(|| panic!("{diagnostics:#?}"))
}

/// The message of the input's error, or nothing.
fn verdict(plan: &Plan, input: &str) -> String {
    plan.parse(plan.grammar().entries[0], input.as_bytes()).err().map(|it| it.to_string()).unwrap_or_default()
}

fn codes(text: &str) -> Vec<&'static str> {
    plan(text).1.iter().map(|diagnostic| diagnostic.code).collect()
}

#[test]
fn the_dangling_else_shows_both_readings() {
    let (_, diagnostics) = plan(r#"S = "if" S ("else" S)? | "x";"#);
    assert_eq!(diagnostics.len(), 1);
    assert_eq!(
        diagnostics[0].notes,
        [
            "a shortest input, with • at the choice: if if x • else x",
            r#"first reading:  S("if" S("if" "x" • "else" S("x")))"#,
            r#"second reading: S("if" S("if" "x" •) "else" S("x"))"#,
        ]
    );
}

#[test]
fn greedy_and_prefer_give_else_to_the_nearest_if() {
    for text in [r#"S = "if" S #[greedy] ("else" S)? | "x";"#, r#"S = "if" S (#[prefer] "else" S | ) | "x";"#]
    {
        let plan = accepted(text);
        let tree = plan.parse(plan.grammar().entries[0], b"if if x else x").unwrap();
        let spans: Vec<_> = tree.root().children().map(|child| child.span()).collect();
        assert_eq!(spans, [0..2, 3..14]);
        assert!(plan.decisions().iter().all(|decision| decision.k == 1));
    }
}

#[test]
fn an_attribute_wins_only_what_lookahead_cannot_tell_apart() {
    let plan = accepted(r#"S = #[prefer] X | Y; X = "n" "a"; Y = "n" ("a" | "b");"#);
    assert_eq!((verdict(&plan, "n a"), verdict(&plan, "n b")), (String::new(), String::new()));
    let plan = accepted(r#"S = "if" S #[greedy] ("else" "do" S)* #[greedy] ("else" S)? | "x";"#);
    assert_eq!(verdict(&plan, "if x else do x else x"), "");
}

#[test]
fn attributes_that_do_nothing_or_too_much_get_a_warning() {
    assert_eq!(codes(r#"S = #[greedy] "a"* "b";"#), ["needless-attribute"]);
    assert_eq!(codes(r#"S = #[prefer] X | Y; X = "n"; Y = "n";"#), ["unreachable-alternative"]);
}

#[test]
fn a_preferred_alternative_does_not_hide_the_conflicts_of_others() {
    assert_eq!(codes(r#"S = #[prefer] "a" | A | X | Y; A = "a"; X = "n"; Y = "n";"#), ["conflict"]);
}

#[test]
fn one_stray_option_is_one_error_that_points_at_it() {
    let text = r#"P = S*; S = "let" E ";"? | "print" E ";" | E ";";
        E = T ("-" T)*; T = "-" T | A ("(" E ")")*; A = "x" | "(" E ")";"#;
    let (_, diagnostics) = plan(text);
    assert_eq!(diagnostics.len(), 1);
    assert!(diagnostics[0].labels.iter().any(|label| &text[label.span.range()] == r#"";"?"#));
}

#[test]
fn separate_conflicts_are_all_reported() {
    assert_eq!(codes(r#"S = A ";" B; A = "a"* "a"*; B = "b" | C; C = "b";"#), ["conflict", "conflict"]);
}

#[test]
fn ten_tokens_of_forty_kinds_need_no_tuples() {
    let any: Vec<String> = (0..40).map(|n| format!("\"t{n}\"")).collect();
    let prefix = "T ".repeat(9);
    let plan =
        accepted(&format!(r#"S = A | B; A = {prefix} "a"; B = {prefix} "b"; T = {};"#, any.join(" | ")));
    assert_eq!(plan.decisions()[0].k, 10);
    assert_eq!(verdict(&plan, &format!("{}b", "t7 ".repeat(9))), "");
    assert_eq!(verdict(&plan, &"t7 ".repeat(10)), r#"1:28: expected "a" or "b", found "t7""#);
}

#[test]
fn context_is_passed_through_the_rules_between() {
    let plan = accepted(r#"S = "p" A "y" | "q" A "x" "y"; A = "(" S ")" B | B; B = M; M = "x" | ;"#);
    for input in ["p y", "p x y", "q x y", "q x x y", "p ( q x y ) x y", "q ( p x y ) x y"] {
        assert_eq!(verdict(&plan, input), "", "{input}");
    }
    assert_eq!(verdict(&plan, "q y"), r#"1:3: expected "x" or "(", found "y""#);
    assert!(plan.decisions().iter().any(|decision| decision.needs_context));
}

#[test]
fn running_out_of_work_names_the_limit() {
    let (_, diagnostics) = plan(r#"#![max_lookahead_work(3)] S = A | B; A = "a" "a" "a"; B = "a" "a" "b";"#);
    assert_eq!(diagnostics[0].limit, Some(Limit::LookaheadWork));
}

#[test]
fn a_long_chain_and_a_huge_shortest_sentence_are_reported_on_a_small_stack() {
    let chain: String = (0..3000).map(|n| format!("R{n} = R{0} R{0};", n + 1)).collect();
    let text = format!(r#"S = R0 "b"? "b"?; {chain} R3000 = "a";"#);
    let small = std::thread::Builder::new().stack_size(256 << 10);
    assert_eq!(small.spawn(move || codes(&text)).unwrap().join().unwrap(), ["conflict"]);
}
