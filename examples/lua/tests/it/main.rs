//! The parser and the program, on Lua text.

mod against_luac;
mod cases;
mod mutate;
mod program;
mod trees;

use std::ops::Range;

/// The number of errors in a source, after showing that its lossless tree gives it back and that the
/// typed parser has the same verdict.
fn count_errors(name: &str, source: &[u8]) -> usize {
    let parsed = lua_parser::parse_lossless(source);
    let mut text = parsed.preamble.to_vec();
    parsed.tree.root().leaves().for_each(|leaf| text.extend_from_slice(leaf.text()));
    assert!(text == source, "the tree of {name} is not its text");
    assert_eq!(lua_parser::parse(source).is_ok(), parsed.errors.is_empty(), "{name}: {:?}", parsed.errors);
    parsed.errors.len()
}

/// Where the tokens are in a source.
fn tokens(source: &[u8]) -> Vec<Range<usize>> {
    let parsed = lua_parser::parse_lossless(source);
    let spans = parsed.tree.root().leaves().filter(|leaf| !leaf.is_trivia()).map(|leaf| leaf.span());
    spans.map(|span| parsed.preamble.len() + span.start..parsed.preamble.len() + span.end).collect()
}

#[test]
fn small_cases_get_their_verdicts() {
    for (cases, is_valid) in [(cases::VALID, true), (cases::INVALID, false)] {
        for case in cases {
            let name = case.escape_ascii().to_string();
            assert_eq!(count_errors(&name, case) == 0, is_valid, "{name}");
        }
    }
}

#[test]
fn both_parsers_agree_when_any_token_is_removed() {
    for case in cases::VALID {
        for token in tokens(case) {
            let copy = mutate::without(case, token);
            count_errors(&copy.escape_ascii().to_string(), &copy);
        }
    }
}

#[test]
fn one_slip_is_one_error() {
    for slip in
        ["a b", "f g(a))", "a == 1", "f(a b)", "x = 3a", r"x = 'a\qb'", "x = 1..2", "if a f() end", "f() = 1"]
    {
        assert_eq!(count_errors(slip, format!("f()\n{slip}\ng()").as_bytes()), 1, "{slip}");
    }
}

#[test]
fn nesting_that_luac_takes_is_taken_and_far_more_is_an_error() {
    for (open, close) in [("(", ")"), ("{", "}"), ("f(", ")"), ("- ", ""), ("a .. ", "")] {
        let source = |depth| format!("x = {}1{}", open.repeat(depth), close.repeat(depth));
        assert_eq!(count_errors(open, source(195).as_bytes()), 0, "{open}");
        assert_ne!(count_errors(open, source(400).as_bytes()), 0, "{open}");
    }
    assert_eq!(count_errors("do", ("do ".repeat(195) + &"end ".repeat(195)).as_bytes()), 0);
}
