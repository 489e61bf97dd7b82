//! Parsers that take their tokens from an iterator, and spans in actions.

use std::ops::Range;

use fl_runtime::ErrorKind;
use fl_tests::grammars::{foreign, foreign_precedence};

fn characters(text: &str) -> impl Iterator<Item = (char, Range<usize>)> {
    text.char_indices().filter(|it| it.1 != ' ').map(|(at, it)| (it, at..at + it.len_utf8()))
}

#[test]
fn values_texts_and_spans_come_through() {
    let text = " 1,2 , 3, x ";
    assert_eq!(
        foreign::parse_list(text, characters(text)),
        Ok((vec![1, 2, 3], "x", [1..11, 10..11, 11..11]))
    );
    let text = "1 + 2 + 3";
    assert_eq!(foreign_precedence::parse_sum(text, characters(text)), Ok((6, 0..5)));
}

#[test]
fn errors_are_exact() {
    let message = |text| foreign::parse_list(text, characters(text)).unwrap_err().to_string();
    assert_eq!(message("1,2,;"), "1:5: expected Digit or Letter, found \";\"");
    assert_eq!(message("1,"), "1:3: expected Digit or Letter, found end of input");
    assert_eq!(message("1,x?"), "1:4: expected \";\" or end of input, found \"?\", which is not a token");
    let error = foreign_precedence::parse_sum("1++2", characters("1++2")).unwrap_err();
    assert_eq!(error.to_string(), "1:3: expected Digit, found \"+\"");
}

#[test]
fn endless_iterators_errors_with_no_span_and_wrong_spans_are_errors() {
    assert_eq!(
        foreign::parse_list("1", std::iter::repeat(('1', 0..1))).unwrap_err().kind(),
        ErrorKind::UnexpectedToken
    );
    assert_eq!(foreign::parse_list("1  %", [Ok((0, '1', 1)), Err(())]).unwrap_err().span(), 3..4);
    assert!(foreign::parse_list("", [('1', 7..9), (',', 20..21), ('x', 30..31)]).is_err());
}

#[test]
fn the_interpreter_reads_the_names_of_the_tokens() {
    let plan = fl_tests::plan(include_str!("../../grammars/foreign.fl"));
    assert!(plan.parse(plan.grammar().entries[0], b"Digit, Digit, Letter;").is_ok());
    assert!(plan.parse(plan.grammar().entries[0], b"Digit, Digit").is_err());
}

#[test]
fn every_token_must_be_declared() {
    assert_eq!(
        fl_tests::check(r#"#![tokens(char)] token "a" = 'a'; S = "a" "b";"#).codes(),
        ["foreign-token"]
    );
    assert_eq!(
        fl_tests::check(r#"#![tokens(char)] skip " "; token "a" = 'a'; S = "a";"#).codes(),
        ["foreign-token"]
    );
}
