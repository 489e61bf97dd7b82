//! Generated lexers, compiled by `build/lexers.rs`, against `Lexer::scan` and logos.

use std::ops::Range;

use fl_core::Diagnostics;
use fl_core::grammar::Grammar;
use fl_core::lexer::{Automaton, Lexer};
use fl_runtime::{Error, ErrorKind, Lexer as _};
use fl_tests::rng::Rng;

/// Each token's index, or `None` for an error, with its span.
type Lexemes = Vec<(Option<usize>, Range<usize>)>;
type Parsed<T> = Result<Vec<T>, Error>;

struct Case {
    name: &'static str,
    grammar: &'static str,
    lex: fn(&str) -> Lexemes,
    parse: fn(&str) -> Parsed<(usize, &str)>,
    triples: Option<fn(&str) -> Parsed<bool>>,
    logos: Option<fn(&str) -> Lexemes>,
}

include!(concat!(env!("OUT_DIR"), "/lexers.rs"));

fn by_fl<'a, T: fl_runtime::Lexer<'a, Input = str>>(text: &'a str, index: fn(T) -> usize) -> Lexemes {
    T::lex(text)
        .map(|next| next.map_or_else(|e| (None, e.span()), |(token, span)| (Some(index(token)), span)))
        .collect()
}

fn by_logos<T: for<'a> logos::Logos<'a, Source = str, Extras = ()> + Into<usize>>(text: &str) -> Lexemes {
    T::lexer(text).spanned().map(|(token, span)| (token.ok().map(Into::into), span)).collect()
}

fn case(name: &str) -> &'static Case {
    CASES.iter().find(|case| case.name == name).unwrap()
}

fn kinds(name: &str, text: &str) -> Vec<usize> {
    (case(name).lex)(text).into_iter().map(|(token, _)| token.unwrap()).collect()
}

fn read(case: &Case) -> (Grammar, Lexer) {
    let grammar = fl_tests::grammar(case.grammar);
    let lexer = Lexer::build(&grammar, &mut Diagnostics::new()).unwrap();
    (grammar, lexer)
}

/// A random path from the start state, with long stays in loops. It may stop short of a token.
fn walk(automaton: &Automaton, rng: &mut Rng) -> String {
    let (mut state, mut bytes) = (automaton.start(), Vec::new());
    loop {
        let mut edges = automaton.edges(state);
        if rng.below(8) > 0 && edges.iter().any(|(range, _)| range.start().is_ascii()) {
            edges.retain(|(range, _)| range.start().is_ascii());
        }
        if edges.is_empty() || rng.below(if automaton.accept(state).is_some() { 3 } else { 60 }) == 0 {
            return String::from_utf8_lossy(&bytes).into_owned();
        }
        let (range, target) = &edges[rng.below(edges.len())];
        for _ in 0..if *target == state && rng.below(4) == 0 { rng.below(50) } else { 1 } {
            bytes.push(range.start() + rng.below(range.len()) as u8);
        }
        state = *target;
    }
}

fn random_text(grammar: &Grammar, lexer: &Lexer, rng: &mut Rng) -> String {
    let piece = |rng: &mut Rng| match rng.below(12) {
        0 => rng.pick(&["\u{FEFF}", "\0", "é", "😀", "\n", "~", "a"]).to_string(),
        1 | 2 => " ".to_string(),
        3 => walk(lexer.automaton(), rng).repeat(rng.below(20)),
        4..7 => grammar.tokens[rng.below(grammar.tokens.len())].literal().unwrap_or("").to_string(),
        _ => walk(lexer.automaton(), rng),
    };
    (0..rng.below(9)).map(|_| piece(rng)).collect()
}

/// The lexemes before the first error, and where that starts.
fn until_error(lexemes: &Lexemes) -> (Vec<(usize, Range<usize>)>, Option<usize>) {
    let tokens: Vec<_> = lexemes.iter().map_while(|(token, span)| Some(((*token)?, span.clone()))).collect();
    let error = lexemes.get(tokens.len()).map(|(_, span)| span.start);
    (tokens, error)
}

#[test]
fn iterator_and_parser_agree_with_the_reference_and_with_logos() {
    for case in CASES {
        let (grammar, lexer) = read(case);
        let (mut rng, mut accepted) = (Rng::new(1), 0);
        for _ in 0..400 {
            let text = random_text(&grammar, &lexer, &mut rng);
            let context = format!("{text:?} with\n{}", case.grammar);
            let expected: Lexemes = (lexer.scan(text.as_bytes()))
                .filter(|lexeme| lexeme.token.is_none_or(|token| !grammar.token(token).skip))
                .map(|lexeme| (lexeme.token.map(|token| token.index()), lexeme.span))
                .collect();
            assert_eq!((case.lex)(&text), expected, "{context}");

            // logos ends its errors elsewhere, and knows no byte-order mark.
            let (tokens, error) = until_error(&expected);
            if let Some(logos) = case.logos.filter(|_| !text.starts_with('\u{FEFF}')) {
                assert_eq!(until_error(&logos(&text)), (tokens.clone(), error), "{context}");
            }

            let texts = tokens.iter().map(|(token, span)| (*token, &text[span.clone()])).collect();
            let verdict = error.map_or(Ok(texts), |start| Err((ErrorKind::InvalidToken, start)));
            assert_eq!((case.parse)(&text).map_err(|e| (e.kind(), e.span().start)), verdict, "{context}");
            accepted += usize::from(error.is_none() && !tokens.is_empty());

            if let Some(triples) = case.triples {
                let thirds = || tokens.chunks(3).map(|triple| triple[2].0 == 0).collect();
                let is_whole = error.is_none() && tokens.len() % 3 == 0;
                assert_eq!(triples(&text).ok(), is_whole.then(thirds), "{context}");
            }
        }
        assert!(accepted >= 10, "too few texts are accepted by\n{}", case.grammar);
    }
}

#[test]
fn the_longest_match_wins_even_after_a_false_start() {
    assert_eq!(kinds("arrows", "->>"), [1, 3]);
    assert_eq!(kinds("ranges", "7..9"), [0, 2, 0]);
    assert_eq!(kinds("star_then_same", "aaa"), [0]);
    assert_eq!(kinds("script", "bEgIn beginx"), [8, 0]);
    assert_eq!(kinds("script", "/* p **/ q /* r */"), [0]);
    assert_eq!(kinds("capitals", &"ÉA".repeat(7)), [0, 0]);
}

#[test]
fn keywords_of_every_length_are_told_from_names() {
    for name in ["script", "many_keywords"] {
        let (grammar, _) = read(case(name));
        let literals =
            grammar.tokens.iter().enumerate().filter_map(|(index, token)| Some((index, token.literal()?)));
        for (index, word) in literals.filter(|(_, word)| word.starts_with(char::is_alphabetic)) {
            assert_eq!(kinds(name, &format!("{word} {word}z z{word} {:20}{word}", "")), [index, 0, 0, index]);
        }
    }
}

#[test]
fn long_tokens_and_much_trivia_need_no_stack() {
    let on_small_stack = std::thread::Builder::new().stack_size(128 << 10).spawn(|| {
        let string = format!("\"{}\"", "abcdé\\n ".repeat(560_000));
        let comments = "/**/// c\n".repeat(500_000) + "if";
        for (text, token, span) in [(&string, 1, 0..string.len()), (&comments, 2, 4_500_000..4_500_002)] {
            assert_eq!((case("script").lex)(text), [(Some(token), span.clone())]);
            assert_eq!((case("script").parse)(text).unwrap(), [(token, &text[span])]);
        }
    });
    on_small_stack.unwrap().join().unwrap();
}

/// Each of these would take hours if a failed scan were repeated.
#[test]
fn scans_that_fail_far_away_take_linear_time() {
    let text = "a".repeat(1_000_000);
    assert_eq!(kinds("quadratic", &text), vec![0; 1_000_000]);
    let text = &text[..300_000];
    assert_eq!(quadratic::parse_triples(text).unwrap(), vec![true; 100_000]);
    assert_eq!(quadratic_in_one_token::parse_all(text).unwrap(), vec![(0, "a"); 300_000]);
    assert_eq!(kinds("quadratic_in_one_token", &"é".repeat(300_000)), vec![1; 300_000]);

    let unclosed = "\"\\".repeat(150_000);
    let columns = script::lexer::Token::lex(&unclosed).map(|next| next.unwrap_err().column());
    assert!(columns.eq(1..=300_000));
}

#[test]
fn errors_have_their_line_and_column() {
    let errors = script::lexer::Token::lex("\u{FEFF}x\r\né\t@ if 😀\n\n$").filter_map(Result::err);
    let places: Vec<_> = errors.map(|error| (error.line(), error.column(), error.span().len())).collect();
    assert_eq!(places, [(2, 3, 1), (2, 8, 4), (4, 1, 1)]);
    let error = script::lexer::Token::lex("\u{FEFF}@").next().unwrap().unwrap_err();
    assert_eq!(error.to_string(), "1:1: found \"@\", which is not a token");
}

#[test]
fn a_unicode_repetition_gives_bounded_code() {
    assert!(include_str!(concat!(env!("OUT_DIR"), "/lexer_capitals.rs")).len() < 300_000);
}
