//! Shift-reduce parsers: against the oracle on random grammars, and on fixed inputs.

use fl_core::plan::{Move, Plan};
use fl_runtime::ErrorKind;
use fl_tests::compiled::SHIFT_REDUCE;
use fl_tests::grammars::{shift_reduce, stratified};
use fl_tests::random_precedence::{METHODS, grammar};
use fl_tests::rng::Rng;

use crate::language::{Case, Fault, cases, interpret};

#[derive(fl_derive::Parser)]
#[parser(file = "grammars/stratified.fl")]
struct Stratified;

#[derive(fl_derive::Parser)]
#[parser(file = "grammars/shift_reduce.fl")]
struct Weak;

#[test]
fn the_interpreter_agrees_with_the_oracle_and_with_descent() {
    for method in METHODS {
        let (mut planned, mut compared) = ([0, 0], 0);
        for seed in 1_000_000..1_000_700 {
            let source = grammar(seed, method);
            let Some(plan) = fl_tests::check(&source).plan else { continue };
            planned[seed as usize % 2] += 1;
            let descent = fl_tests::check(source.split_once('\n').unwrap().1).plan;
            for Case { input, error } in cases(plan.grammar(), 12, &mut Rng::new(seed)) {
                let found = interpret(&plan, &input).as_ref().err().map(Fault::from);
                assert_eq!(found, error, "on {input:?}, with seed {seed}:\n{source}");
                if let (Some(descent), None) = (&descent, error) {
                    let tree = |plan: &Plan| plan.parse(plan.grammar().entries[0], input.as_bytes());
                    assert_eq!(tree(&plan), tree(descent), "on {input:?}:\n{source}");
                    compared += 1;
                }
            }
        }
        assert!(planned[0] > 10 && planned[1] > 50 && compared > 100, "{planned:?} {compared}");
    }
}

#[test]
fn compiled_parsers_agree_with_the_oracle_and_the_interpreter() {
    for (method, parser) in SHIFT_REDUCE {
        let source = grammar(parser.seed, *method);
        let plan = fl_tests::plan(&source);
        for Case { input, error } in cases(plan.grammar(), 70, &mut Rng::new(parser.seed)) {
            let result = (parser.parse)(&input);
            assert_eq!(result.as_ref().err().map(Fault::from), error, "on {input:?}:\n{source}");
            assert_eq!(result, interpret(&plan, &input), "on {input:?}:\n{source}");
        }
    }
}

#[test]
fn the_sample_evaluates_and_explains_its_errors() {
    for parse in [stratified::parse_expr, Stratified::parse_expr] {
        assert_eq!(parse("1 + 2 * (3 + 4)"), Ok(15));
        let error = parse("(1 2").unwrap_err();
        assert_eq!(error.to_string(), r#"1:4: expected "+", "*" or ")", found "2""#);
        let error = parse("1 +  99999999999999999999 + (").unwrap_err();
        assert_eq!((error.kind(), error.span()), (ErrorKind::Action, 5..25));
        // The functions shift past the second `+`, and the action then fails.
        let error = parse("1 + + 99999999999999999999").unwrap_err();
        assert_eq!((error.kind(), error.span()), (ErrorKind::UnexpectedToken, 4..5));
    }
}

#[test]
fn ebnf_has_the_values_that_it_has_in_descent() {
    for parse in [shift_reduce::parse_call, Weak::parse_call] {
        assert_eq!(parse("@ []"), Ok((None, vec![])));
        assert_eq!(parse("@ abc [x = 1, y = _,]"), Ok((Some(3), vec![("x", 1), ("y", 0)])));
        assert_eq!(parse("@ [x = 1, y = 256 ]").unwrap_err().span(), 14..17);
    }
    assert_eq!(shift_reduce::parse_rows("< {..} {} {.} >"), Ok(vec![2, 0, 1]));
}

#[test]
fn each_entry_point_has_its_own_language() {
    assert!(shift_reduce::parse_tree("1 + 2").is_ok() && shift_reduce::parse_leaf("(1 + 2)").is_ok());
    assert_eq!(
        shift_reduce::parse_leaf("1 + 2").unwrap_err().to_string(),
        r#"1:3: expected end of input, found "+""#
    );
    assert_eq!(shift_reduce::parse_marks("1").unwrap_err().span(), 0..1);
}

#[test]
fn only_values_that_drop_recursively_have_a_limit() {
    let sum = |terms: usize| "1+".repeat(terms - 1) + "1";
    assert_eq!(stratified::parse_expr(&sum(1_000_000)), Ok(1_000_000));
    assert_eq!(stratified::parse_expr(&("(".repeat(100_000) + "7" + &")".repeat(100_000))), Ok(7));
    assert_eq!(shift_reduce::parse_marks(&"!".repeat(1_000_000)).unwrap().len(), 1_000_000);
    assert!(shift_reduce::parse_tree(&sum(2000)).is_ok());
    for input in [sum(1_000_000), "1+(".repeat(5000) + "1" + &")".repeat(5000)] {
        let error = shift_reduce::parse_tree(&input).unwrap_err();
        assert!(error.kind() == ErrorKind::TooDeep && error.message().contains("max_chain"), "{error}");
    }
}

#[test]
fn a_trace_has_each_stack_relation_and_move() {
    let plan = fl_tests::plan(r#"#![method(precedence)] S = "a" S "b" | "c";"#);
    let steps = |input: &str| -> Vec<String> {
        let trace = plan.trace(plan.grammar().entries[0], input.as_bytes()).unwrap();
        let bnf = trace.bnf();
        let text = |action| match action {
            Move::Reduce(id) => bnf.production_text(id),
            other => format!("{other:?}"),
        };
        let stack =
            |symbols: &[_]| symbols.iter().map(|&it: &fl_core::bnf::Symbol| bnf.name(it)).collect::<String>();
        trace.map(|it| format!("{}{} {}", stack(&it.stack), it.relation.as_str(), text(it.action))).collect()
    };
    assert_eq!(
        steps("acb"),
        ["< Shift", "a< Shift", "ac> S -> c", "aS= Shift", "aSb> S -> a S b", "S> Accept"]
    );
    assert_eq!(steps("ab"), ["< Shift", "a Reject"]);
}

#[test]
fn a_grammar_outside_the_class_is_refused() {
    let weak = r#"E = E "+" T | T; T = T "*" "x" | "x";"#;
    assert!(fl_tests::check(&format!("#![method(precedence)] {weak}")).plan.is_some());
    for (method, rules, code) in [
        ("functions", weak, "precedence-conflict"),
        ("precedence", r#"E = E "+" E | "x";"#, "precedence-conflict"),
        ("precedence", r#"S = "a"*;"#, "empty-rule"),
        ("precedence", r#"E = #[left(1)] E "+" E | "x";"#, "attribute"),
        ("precedence", &format!(r#"S = "b" {};"#, r#""a"? "#.repeat(40)), "limit"),
        ("functions", r#"S = "a" "c" | "b" "d" | "a" "d" | B "c"; B = "b";"#, "no-precedence-functions"),
        ("function", r#"S = "a";"#, "attribute"),
    ] {
        let checked = fl_tests::check(&format!("#![method({method})] {rules}"));
        assert_eq!(checked.codes(), [code], "{}", checked.rendered());
        assert!(checked.diagnostics.iter().all(|error| error.span().is_some()), "{}", checked.rendered());
    }
}
