//! Derived lexers against logos, on the same enums and seeded inputs.

use std::fmt::Debug;

use fl_runtime::{ErrorKind, Lexer};
use logos::Logos;

/// The enums, in a module that says what `Lex`, `Filter`, `FilterResult`, `Skip` and `skip` are.
macro_rules! enums {
    ($derive:path, [$($text:tt)*], [$($calls:tt)*], [$($bytes:tt)*]) => {
        #[derive(Debug, PartialEq, $derive)]
        $($text)*
        pub(super) enum Text<'s> {
            #[token("select", ignore(case))]
            Select,
            #[token("größe", ignore(case))]
            Size,
            #[token("a.b", ignore(case))]
            Dotted,
            #[token("if")]
            #[token("when")]
            If,
            #[regex(r"\p{L}+")]
            Word(&'s str),
            #[regex("0x[a-f0-9]+", ignore(case))]
            #[regex("[0-9]+")]
            Number(&'s str),
            #[regex("[01]{4}", priority = 20)]
            Nibble,
            #[regex(r#""[^"]*""#)]
            Quoted(&'s str),
            #[token(".")]
            Dot,
            #[token("...")]
            Dots,
        }

        fn comment<'s>(lex: &mut Lex<'s, Calls<'s>>) -> FilterResult<(), String> {
            let Some(length) = lex.remainder().find("*/") else { return FilterResult::Error("open".into()) };
            lex.bump(length + 2);
            FilterResult::Skip
        }

        #[derive(Debug, PartialEq, $derive)]
        $($calls)*
        pub(super) enum Calls<'s> {
            #[regex("[0-9]+", |lex| lex.slice().parse().ok())]
            #[regex("#[0-9a-f]+", |lex| u8::from_str_radix(&lex.slice()[1..], 16).map_err(|e| e.to_string()))]
            Byte(u8),
            #[regex("[a-z]+", callback = |lex| Some((lex.extras, lex.span().start, lex.slice())), priority = 1)]
            Word((usize, usize, &'s str)),
            #[regex("!+", |lex| lex.slice().len() < 3)]
            Bangs,
            #[token(";", |lex| lex.extras += 100)]
            Semicolon,
            #[regex(r"\++", |lex| match lex.slice().len() { 2 => Filter::Skip, n => Filter::Emit(n) })]
            Pluses(usize),
            #[token("'", |lex| lex.remainder().chars().next().inspect(|c| lex.bump(c.len_utf8())))]
            Character(char),
            #[token("/*", comment)]
            #[token("_", skip)]
            #[token("~", |_| Skip)]
            Trivia,
            #[token("?", |lex| if lex.remainder().is_empty() { Calls::Last } else { Calls::Bangs })]
            Question,
            Last,
        }

        #[derive(Debug, PartialEq, $derive)]
        $($bytes)*
        pub(super) enum Bytes<'b> {
            #[token(b"\xFF\xD8")]
            Magic,
            #[token(b"\xFEk", ignore(case))]
            Mark,
            #[token("get")]
            Get,
            #[regex(b"[a-z\xC0-\xC2]+")]
            Word(&'b [u8]),
            #[regex(r#"(?-u)"[^"]*""#)]
            Raw(&'b [u8]),
            #[regex("<[^>]*>")]
            Utf8(&'b [u8]),
            #[regex("[é€]+")]
            Signs,
            #[regex(b"[\x01-\x03]", |lex| {
                lex.remainder().get(..usize::from(lex.slice()[0])).inspect(|body| lex.bump(body.len()))
            })]
            Counted(&'b [u8]),
        }
    };
}

mod ours {
    use fl_runtime::{Filter, FilterResult, Lexeme as Lex, Skip, skip};
    enums!(
        fl_derive::Lexer,
        [#[skip(" +")]],
        [#[skip(" +")] #[skip("\n", |lex| lex.extras += 1)] #[lexer(extras = usize)]],
        [#[skip(b"[ \x80]+")] #[lexer(input = [u8])]]
    );
}

mod theirs {
    use logos::{Filter, FilterResult, Lexer as Lex, Skip, skip};
    enums!(
        logos::Logos,
        [#[logos(skip " +", error = String)]],
        [#[logos(skip " +", skip("\n", |lex| lex.extras += 1))] #[logos(extras = usize, error = String)]],
        [#[logos(skip b"[ \x80]+", utf8 = false, error = String)]]
    );
}

/// Asserts the same tokens, values, spans and errors, and gives the names of what was met.
fn compare<'s, Ours, Theirs>(input: &'s Ours::Input) -> Vec<String>
where
    Ours: Lexer<'s, Input: Debug + logos::Source> + Debug,
    Theirs: Logos<'s, Source = Ours::Input, Extras: Default, Error = String> + Debug,
{
    let (mut theirs, mut met) = (Theirs::lexer(input), Vec::new());
    for ours in Ours::lex(input) {
        let name = match (ours, theirs.next()) {
            (Ok((token, span)), Some(Ok(other))) => {
                assert_eq!((format!("{token:?}"), span), (format!("{other:?}"), theirs.span()), "{input:?}");
                format!("{token:?}").split('(').next().unwrap().to_owned()
            }
            (Err(error), Some(Err(message))) if error.kind() == ErrorKind::Action => {
                assert_eq!(error.span(), theirs.span(), "{input:?}");
                assert!(message.is_empty() || message == error.message(), "{input:?}");
                "refused".to_owned()
            }
            (Err(error), Some(Err(_))) => {
                assert_eq!(error.span().start, theirs.span().start, "{input:?}");
                // logos drops all that it read in vain, so it is put back to where we go on.
                theirs = Theirs::lexer_with_extras(input, theirs.extras);
                theirs.bump(error.span().end);
                "invalid".to_owned()
            }
            (ours, other) => panic!("{ours:?} against {other:?} in {input:?}"),
        };
        met.push(name);
    }
    assert!(theirs.next().is_none(), "{input:?}");
    met
}

/// Runs `compare` on seeded strings of `pieces`, and gives the names of all that it met.
fn on_inputs(pieces: &[u8], compare: impl Fn(&[u8]) -> Vec<String>) -> String {
    let pieces: Vec<_> = pieces.split(|&byte| byte == b'|').collect();
    let mut state = 1_u64;
    let mut below = |bound: usize| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 33) as usize % bound
    };
    let mut met = std::collections::BTreeSet::new();
    for _ in 0..3000 {
        let input: Vec<u8> = (0..below(40)).flat_map(|_| pieces[below(pieces.len())]).copied().collect();
        met.extend(compare(&input));
    }
    Vec::from_iter(met).join(" ")
}

#[test]
fn case_priorities_and_slices() {
    let pieces =
        "select|SeLeCt|ſelect|sel|GRÖßE|grÖẞe|GRÖSSE|A.b|a|b|if|IF|when|0X|0x|F|01|10|9|\"|.|..| | | |é|€|\n";
    let met = on_inputs(pieces.as_bytes(), |input| {
        compare::<ours::Text<'_>, theirs::Text<'_>>(str::from_utf8(input).unwrap())
    });
    assert_eq!(met, "Dot Dots Dotted If Nibble Number Quoted Select Size Word invalid");
}

#[test]
fn callbacks() {
    let met = on_inputs("1|25|6|#|f|x|!|!!|;|+|'|/*|*/|_|~|?| |\n|é".as_bytes(), |input| {
        compare::<ours::Calls<'_>, theirs::Calls<'_>>(str::from_utf8(input).unwrap())
    });
    assert_eq!(met, "Bangs Byte Character Last Pluses Semicolon Word invalid refused");
}

#[test]
fn bytes() {
    let pieces = b"\xFF|\xD8|\xFE|k|K|\xE2\x84\xAA|get|a|\xC1|\xC2|\"|<|>|\xC3\xA9|\xE2\x82\xAC|\xE2|\x80| |\x01|\x03|\0|\xEF\xBB\xBF";
    let met = on_inputs(pieces, |input| compare::<ours::Bytes<'_>, theirs::Bytes<'_>>(input));
    assert_eq!(met, "Counted Get Magic Mark Raw Signs Utf8 Word invalid refused");
}
