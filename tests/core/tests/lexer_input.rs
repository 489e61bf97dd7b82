//! Tokens that ignore case, and input that is bytes, in the reference scan.

use fl_core::grammar::{Grammar, Input, Pattern, Token, TokenId};
use fl_core::lexer::Lexer;
use fl_core::{Diagnostics, Span};

/// The lexer of some patterns, each with whether it ignores case.
fn build(input: Input, patterns: &[(Pattern, bool)]) -> Option<Lexer> {
    let mut grammar = Grammar::new();
    grammar.input = input;
    for (pattern, ignore_case) in patterns {
        let mut token = Token::new(pattern.clone(), Span::default());
        token.ignore_case = *ignore_case;
        grammar.add_token(token);
    }
    Lexer::build(&grammar, &mut Diagnostics::new())
}

/// The token and end of each lexeme.
fn scan(lexer: &Lexer, input: &[u8]) -> Vec<(Option<usize>, usize)> {
    lexer.scan(input).map(|lexeme| (lexeme.token.map(TokenId::index), lexeme.span.end)).collect()
}

#[test]
fn a_literal_in_either_case_beats_a_pattern_and_stays_in_the_automaton() {
    let patterns = [(Pattern::Regex("[a-z]+".into()), true), (Pattern::Literal("if".into()), true)];
    let lexer = build(Input::Text, &patterns).unwrap();
    assert_eq!(scan(&lexer, b"iF IFs"), [(Some(1), 2), (None, 3), (Some(0), 6)]);
    assert!(lexer.keywords().is_none());
}

#[test]
fn only_bytes_can_be_other_than_utf8() {
    let patterns = [(Pattern::Regex(r"(?-u)[\xF0-\xFF]+".into()), false), (Pattern::bytes(b"\xFF"), false)];
    assert!(build(Input::Text, &patterns).is_none());
    let lexer = build(Input::Bytes, &patterns).unwrap();
    let expected = [(None, 1), (None, 2), (None, 3), (Some(1), 4), (None, 5), (Some(0), 7)];
    assert_eq!(scan(&lexer, b"\xEF\xBB\xBF\xFF \xFF\xFF"), expected);
    assert_eq!(lexer.example(TokenId::new(1)).unwrap(), r"\xff");
}
