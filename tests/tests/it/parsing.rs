//! Compiled parsers on fixed inputs: the samples, the values of actions, and pitfalls.

use fl_runtime::{Error, ErrorKind};
use fl_tests::Value;
use fl_tests::grammars::{context, features, json};

#[derive(fl_derive::Parser)]
#[parser(file = "grammars/json.fl")]
struct Json;

#[derive(fl_derive::Parser)]
#[parser(file = "grammars/context.fl")]
struct Context;

#[derive(fl_derive::Parser)]
#[parser(file = "grammars/features.fl")]
struct Features;

type JsonParser = for<'input> fn(&'input str) -> Result<Value<'input>, Error>;

/// Through `build.rs` and through the derive.
const JSON: [JsonParser; 2] = [json::parse_value, Json::parse_value];

fn on_a_small_stack(test: fn()) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}

#[test]
fn json_gives_a_tree_that_borrows_from_the_input() {
    let input = r#" {"a\n": [1.5e3, true, null, []], "é": {}} "#;
    let list = vec![Value::Num("1.5e3"), Value::Bool(true), Value::Null, Value::Array(vec![])];
    let tree = Value::Object(vec![(r"a\n", Value::Array(list)), ("é", Value::Object(vec![]))]);
    for parse in JSON {
        assert_eq!(parse(input).unwrap(), tree);
        let Ok(Value::Str(text)) = parse(&input[2..7]) else { panic!("not a string") };
        assert!(std::ptr::eq(text, &input[3..6]));
    }
}

#[test]
fn an_error_has_its_place_and_exactly_the_expected_tokens() {
    for parse in JSON {
        let error = parse("[\n  \"é\" : 2]").unwrap_err();
        assert_eq!(error.to_string(), r#"2:7: expected "]" or ",", found ":""#);
        assert_eq!((error.span(), error.found()), (9..10, Some(":")));
    }
}

#[test]
fn the_same_tokens_are_read_by_their_context() {
    for parse in [context::parse_start, Context::parse_start] {
        for (input, value) in [("p x y", true), ("p y", false), ("q x x y", true), ("q x y", false)] {
            assert_eq!(parse(input), Ok(value), "{input}");
        }
        assert_eq!(parse("p x x y").unwrap_err().span(), 4..5);
        assert_eq!(parse("q y").unwrap_err().span(), 2..3);
    }
}

#[test]
fn the_whole_input_must_match() {
    assert_eq!(features::parse_go_now("go now"), Ok(()));
    let message = |result: Result<(), Error>| result.unwrap_err().to_string();
    assert_eq!(message(features::parse_single("ok ok")), r#"1:4: expected end of input, found "ok""#);
    assert_eq!(message(features::parse_bracketed("[k")), r#"1:3: expected "]", found end of input"#);
}

#[test]
fn a_failed_action_covers_its_tokens_and_no_trivia() {
    let error = features::parse_shout("ab   ;").unwrap_err();
    assert_eq!((error.kind(), error.span(), &*error.message()), (ErrorKind::Action, 0..2, "too loud"));
    assert_eq!(Features::parse_shout("  ab ! ;").unwrap_err().span(), 2..6);
    assert_eq!(features::parse_sum("1 + 99999999999999999999").unwrap_err().span(), 4..24);
}

#[test]
fn lists_and_groups_have_their_values() {
    assert_eq!(features::parse_lists("a, b; 1, 2,"), Ok((vec!["a", "b"], vec![1, 2])));
    assert_eq!(features::parse_lists("; 1"), Ok((vec![], vec![1])));
    assert_eq!(features::parse_lists("a,; 1").unwrap_err().span(), 2..3);
    for parse in [features::parse_groups, Features::parse_groups] {
        assert_eq!(parse("- x = 1 () * 4"), Ok(("-", ("x", 1), Some(()), 8)));
        assert_eq!(parse("+ x = 1"), Ok(("+", ("x", 1), None, 0)));
    }
    assert_eq!(features::parse_dangling("if if a else b").unwrap(), "((a|b)|)");
}

#[test]
fn awkward_names_literals_and_actions_stay_what_they_are() {
    assert_eq!(features::parse_type("a 1 !").unwrap(), "a1true");
    assert_eq!(Features::parse_type("a 1").unwrap(), "a1false");
    for parse in [features::parse_awkward, Features::parse_awkward] {
        assert_eq!(parse("\"\\*/{@\n@").unwrap(), ["\"", "\\", "*/", "{", "@\n@"]);
    }
    for parse in [features::parse_braces, Features::parse_braces] {
        assert_eq!(parse("{"), Ok(('}', "\n  \"}")));
    }
}

#[test]
fn an_inline_grammar_is_not_misled_by_the_users_names() {
    #[allow(dead_code, non_camel_case_types)]
    mod shadowed {
        struct Vec;
        struct Option;
        struct Result;
        struct Box;
        struct String;
        struct str;
        mod core {}
        mod std {}
        enum Own {
            Ok,
            Err,
            Some,
            None,
        }
        #[allow(unused_imports)]
        use Own::*;

        #[derive(fl_derive::Parser)]
        #[parser(inline = r#"
            pub Count -> u8 = xs:"x"* % "," end:"!"? =>? { u8::try_from(xs.len() + end.iter().len()) };
        "#)]
        pub(super) struct Parser;
    }
    assert_eq!(shadowed::Parser::parse_count("x,x!"), Ok(3));
}

#[test]
fn nesting_up_to_the_limit_fits_a_small_stack_and_more_is_an_error() {
    on_a_small_stack(|| {
        let plan = fl_tests::plan(include_str!("../../grammars/json.fl"));
        let interpret = |input: &str| plan.parse(plan.grammar().entries[0], input.as_bytes()).err();
        for (open, close) in [("[", "]"), ("{\"k\":", "}")] {
            let nested = |depth: usize| open.repeat(depth) + "0" + &close.repeat(depth);
            assert_eq!(interpret(&nested(256)), None);
            for parse in JSON {
                assert_eq!(parse(&nested(256)).err(), None);
                for input in [nested(257), nested(100_000), open.repeat(100_000)] {
                    let error = parse(&input).unwrap_err();
                    assert_eq!(error.kind(), ErrorKind::TooDeep);
                    assert!(error.to_string().contains("max_depth"), "{error}");
                    assert_eq!(Some(error), interpret(&input));
                }
            }
        }
    });
}

#[test]
fn length_is_not_depth() {
    on_a_small_stack(|| {
        let list = format!("[{}0]", "0,".repeat(999_999));
        assert!(matches!(json::parse_value(&list), Ok(Value::Array(items)) if items.len() == 1_000_000));
        assert_eq!(features::parse_sum(&("1+".repeat(999_999) + "1")), Ok(1_000_000));
    });
}

#[test]
fn nested_calls_are_read_once() {
    // Backtracking would take 2^40 steps, with or without the error.
    let input = "f(".repeat(40) + "x" + &")".repeat(40);
    assert_eq!(features::parse_calls(&input), Ok(40));
    assert_eq!(
        features::parse_calls(&input[..input.len() - 1]).unwrap_err().kind(),
        ErrorKind::UnexpectedEnd
    );
}

#[test]
#[ignore = "needs FL_CORPUS"]
fn corpus_json_suite_gets_the_right_verdicts() {
    let folder =
        std::path::PathBuf::from(std::env::var_os("FL_CORPUS").expect("FL_CORPUS is set")).join("json");
    let plan = fl_tests::plan(include_str!("../../grammars/json.fl"));
    let mut seen = [0, 0];
    for entry in std::fs::read_dir(folder).unwrap().map(Result::unwrap) {
        let name = entry.file_name().into_string().unwrap();
        if name.starts_with("y_") || name.starts_with("n_") {
            let (valid, bytes) = (name.starts_with('y'), std::fs::read(entry.path()).unwrap());
            let interpreted = plan.parse(plan.grammar().entries[0], &bytes).err();
            assert_eq!(interpreted.is_none(), valid, "{name}");
            if let Ok(text) = std::str::from_utf8(&bytes) {
                JSON.iter().for_each(|parse| assert_eq!(parse(text).err(), interpreted, "{name}"));
            }
            seen[usize::from(valid)] += 1;
        }
    }
    assert!(seen.iter().all(|&count| count > 0), "{seen:?}");
}
