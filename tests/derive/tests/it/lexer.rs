//! What a derived lexer does where logos has no counterpart.

use std::borrow::Cow;
use std::fmt::Debug;
use std::net::Ipv4Addr;

use fl_derive::Lexer;
use fl_runtime::{Lexer, Tokens};

/// Each token or error, and its span.
fn show<'a, T: Lexer<'a> + Debug>(tokens: Tokens<'a, T>) -> Vec<String> {
    let line = |item: Result<_, fl_runtime::Error>| match item {
        Ok((token, span)) => format!("{token:?} {span:?}"),
        Err(error) => format!("{error} {:?}", error.span()),
    };
    tokens.map(line).collect()
}

#[derive(Debug, PartialEq, Lexer)]
#[skip(r"\s+")]
enum Value<'text> {
    #[regex("[0-9]+")]
    Small(u8),
    #[regex(r"[0-9]+(\.[0-9]+){3}")]
    Address(Ipv4Addr),
    #[regex("[a-z]+")]
    Owned(String),
    #[regex("[A-Z]+")]
    Either(Cow<'text, str>),
    #[regex("#+")]
    Bytes(&'text [u8]),
    #[regex("-+", |lex| lex.slice().len() == 1)]
    Dash,
}

#[test]
fn values_need_no_callback_and_a_failure_is_an_error_at_the_token() {
    let expected = [
        "Small(7) 0..1",
        "2:2: number too large to fit in target type 3..6",
        "Owned(\"ab\") 6..8",
        "Either(\"C\") 8..9",
        "3:1: found \"é\", which is not a token 10..12",
        "Bytes([35]) 12..13",
        "3:3: invalid token \"--\" 13..15",
        "Address(1.2.3.4) 15..22",
    ];
    assert_eq!(show(Value::lex("7\n 256abC\né#--1.2.3.4")), expected);
}

#[derive(Debug, PartialEq, Lexer)]
#[lexer(input = [u8])]
enum Binary<'a> {
    #[regex("[0-9]+")]
    Number(u32),
    #[regex(b"'[^']*'")]
    Text(&'a str),
    #[regex(b"\xFF+")]
    Fill(Vec<u8>),
}

#[test]
fn bytes_become_text_only_if_they_are_utf8() {
    let expected = [
        "Number(12) 0..2",
        "Text(\"'é'\") 2..6",
        "1:6: invalid utf-8 sequence of 1 bytes from index 1 6..9",
        "Fill([255]) 9..10",
    ];
    assert_eq!(show(Binary::lex(b"12'\xC3\xA9''\xFF'\xFF")), expected);
}

#[test]
fn in_bytes_an_error_is_one_byte_and_there_is_no_byte_order_mark() {
    let spans: Vec<_> = Binary::lex(b"\xEF\xBB\xBF").map(|item| item.unwrap_err().span()).collect();
    assert_eq!(spans, [0..1, 1..2, 2..3]);
}

#[derive(Debug, PartialEq, Lexer)]
#[lexer(extras = usize)]
enum Bumped {
    #[token("a", |lex| lex.bump(lex.extras))]
    A,
    #[token("é")]
    E,
}

#[test]
fn a_bad_bump_is_an_error_and_the_lexer_goes_on() {
    let error = "1:1: a callback bumped this token past the input or into a character 0..1";
    for count in [1, 3, usize::MAX] {
        assert_eq!(show(Bumped::lex_with_extras("aé", count)), [error, "E 1..3"]);
    }
    assert_eq!(show(Bumped::lex_with_extras("aé", 2)), ["A 0..3"]);
}

#[test]
fn the_iterator_shows_its_state_and_can_be_cloned() {
    let mut tokens = Bumped::lex("aaé");
    tokens.next();
    assert_eq!((tokens.slice(), tokens.remainder(), *tokens.extras()), ("a", "aé", 0));
    let copy = tokens.clone();
    *tokens.extras_mut() = 2;
    assert_eq!(show(tokens), ["A 1..4"]);
    assert_eq!(show(copy), ["A 1..2", "E 2..4"]);
}

/// Names that the generated code also uses, in a module with no prelude.
#[no_implicit_prelude]
#[allow(non_camel_case_types)]
mod awkward {
    #[derive(::core::fmt::Debug, ::fl_derive::Lexer)]
    pub(super) enum Token<Number: ::core::str::FromStr<Err: ::core::fmt::Display>> {
        #[token("a")]
        #[token("b")]
        Found,
        #[token("c")]
        Found2,
        #[token("d")]
        r#type,
        #[token("e")]
        Input,
        #[regex("[0-9]")]
        Some(Number),
    }

    #[derive(::core::fmt::Debug, ::fl_derive::Lexer)]
    pub(super) enum Empty {}
}

#[test]
fn names_and_generics_are_the_users_own() {
    let expected = ["Found 0..1", "Found2 1..2", "type 2..3", "Input 3..4", "Some(1.0) 4..5"];
    assert_eq!(show(awkward::Token::<f32>::lex("bcde1")), expected);
    assert_eq!(show(awkward::Empty::lex("a")), ["1:1: found \"a\", which is not a token 0..1"]);
}
