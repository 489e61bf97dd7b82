//! Generated lexers with bytes, callbacks, nesting, modes and indentation, against the interpreter and
//! against Python's rule.

use std::fmt::Debug;

use fl_core::lexer::Lexer as Reference;
use fl_core::plan::Plan;
use fl_core::{Diagnostics, Limits, Sources};
use fl_runtime::{Error, ErrorKind, Lexer};

#[allow(dead_code, unreachable_pub)]
#[path = "../../src/rng.rs"]
mod rng;
use rng::Rng;

include!(concat!(env!("OUT_DIR"), "/grammars.rs"));

#[derive(fl_derive::Parser)]
#[parser(file = "tests/counted.fl")]
struct Counted;

/// The file is in UTF-16, with a byte-order mark, CRLF, no-break spaces and a last Ctrl-Z.
#[derive(fl_derive::Parser)]
#[parser(file = "tests/utf16.fl")]
struct Saved;

#[test]
fn the_derive_reads_a_file_as_windows_saves_it() {
    assert!(Saved::parse_word("жжb").is_ok() && Saved::parse_word("bж").is_err());
}

fn counted(matched: &str, _: &str) -> Option<usize> {
    matched.parse().ok().map(|count| if count == 9 { usize::MAX } else { count })
}

fn long_bracket(matched: &[u8], rest: &[u8]) -> Option<usize> {
    let level = matched.iter().filter(|&&byte| byte == b'=').count();
    let closer = format!("]{}]", "=".repeat(level));
    let at = rest
        .iter()
        .enumerate()
        .position(|(at, &byte)| byte == b']' && rest[at..].starts_with(closer.as_bytes()));
    Some(at? + closer.len())
}

fn build(text: &str) -> (Option<Plan>, Diagnostics) {
    let (mut sources, mut diagnostics) = (Sources::new(), Diagnostics::new());
    let file = sources.add("test.fl", text);
    let grammar = fl_core::read::fl(&mut sources, file, &Limits::new(), &mut diagnostics);
    (grammar.and_then(|grammar| Plan::build(grammar, &mut diagnostics)), diagnostics)
}

fn plan(name: &str) -> Plan {
    build(&std::fs::read_to_string(format!("grammars/{name}.fl")).unwrap()).0.unwrap()
}

/// The names of the tokens, with `!` for an error.
fn names<'a, T: Lexer<'a> + Debug>(input: &'a T::Input) -> String {
    let names: Vec<_> = T::lex(input).map(|it| it.map_or("!".into(), |it| format!("{:?}", it.0))).collect();
    names.join(" ")
}

fn random(rng: &mut Rng, pieces: &[&str]) -> String {
    (0..rng.below(12)).map(|_| pieces[rng.below(pieces.len())]).collect()
}

/// Checks tokens, verdict and error against the interpreter's, and says whether the input was accepted.
fn agrees<'a, T: Lexer<'a>>(
    plan: &Plan,
    input: &'a T::Input,
    parsed: Option<Error>,
    kind: fn(T) -> usize,
) -> bool {
    let (bytes, grammar, lexer): (_, _, &Reference) = (input.as_ref(), plan.grammar(), plan.lexer());
    let seen = lexer.scan(bytes).filter(|it| it.token.is_none_or(|token| !grammar.token(token).skip));
    let expected: Vec<_> = seen.map(|it| (it.token.map(|token| token.index()), it.span)).collect();
    let lexed: Vec<_> =
        T::lex(input).map(|it| it.map_or_else(|e| (None, e.span()), |it| (Some(kind(it.0)), it.1))).collect();
    assert_eq!(lexed, expected, "{}", bytes.escape_ascii());
    assert_eq!(parsed, plan.parse(grammar.entries[0], bytes).err(), "{}", bytes.escape_ascii());
    parsed.is_none()
}

macro_rules! agreement {
    ($test:ident, $module:ident, $pieces:expr) => {
        #[test]
        fn $test() {
            let (plan, mut rng, mut accepted) = (plan(stringify!($module)), Rng::new(5), 0);
            for _ in 0..3000 {
                let text = random(&mut rng, &$pieces);
                let error = $module::parse_file(&text).err();
                accepted +=
                    usize::from(agrees(&plan, &*text, error, |it: $module::lexer::Token| it as usize));
                let parsed = $module::parse_file_lossless(&text);
                let expected = plan.parse_lossless(plan.grammar().entries[0], text.as_bytes()).unwrap();
                assert_eq!(parsed.errors, expected.errors, "{text:?}");
                let leaves: Vec<_> = parsed.tree.root().leaves().map(|it| it.text().as_bytes()).collect();
                assert_eq!(leaves, expected.tree.root().leaves().map(|it| it.text()).collect::<Vec<_>>());
                assert_eq!(leaves.concat(), text.as_bytes());
            }
            assert!(accepted > 300, "{accepted}");
        }
    };
}

agreement!(
    modes_and_indentation_agree_with_the_interpreter,
    layout,
    [
        "a",
        "if b:\n c",
        "a:\n  b\n",
        "\n",
        "\r\n",
        "\n ",
        "\n  ",
        "\n\t",
        " ",
        "'x{a}'",
        "'{'y'}'",
        "'",
        "{",
        "}",
        "(a\n)",
        "(",
        "# c",
        "{- \n -}",
        "{-",
        "<!\n>",
        "<!",
        "\\\n",
        "é",
        "\u{FEFF}"
    ]
);
agreement!(
    nesting_agrees_with_the_interpreter,
    nested,
    ["a b ", "a:", " ", "{-", "-}", "{--}", "(", ")", "(é)", "{", "}", "-"]
);

#[test]
fn a_shift_reduce_parser_agrees_with_the_interpreter() {
    let (plan, mut rng) = (plan("shifted"), Rng::new(7));
    for _ in 0..3000 {
        let text = random(&mut rng, &["if:\n ", "if:\n  ", "a", "'é'", "'", "\n", "\n ", "\n\t", "é"]);
        let error = shifted::parse_line(text.as_bytes()).err();
        agrees(&plan, text.as_bytes(), error, |it: shifted::lexer::Token| it as usize);
    }
    assert_eq!(shifted::parse_line(b"if:\n if:\n  '\xFF'"), Ok(&b"\xFF"[..]));
}

/// The tokens of lines of `a`, brackets and comments, by the Python reference, up to the first error.
fn python(text: &str) -> String {
    let (mut tokens, mut stack, mut depth, mut owed) = (Vec::new(), vec![0], 0_usize, false);
    for line in text.lines().map(|line| line.split('#').next().unwrap()).filter(|it| !it.trim().is_empty()) {
        let width = line.len() - line.trim_start().len();
        if depth == 0 {
            tokens.extend(owed.then_some("Newline"));
            if width > stack[stack.len() - 1] {
                stack.push(width);
                tokens.push("Indent");
            } else if !stack.contains(&width) {
                return "!".into();
            }
            while stack.pop_if(|top| *top > width).is_some() {
                tokens.push("Dedent");
            }
        }
        for word in line.split_whitespace() {
            depth = (depth + usize::from(word == "(")).saturating_sub(usize::from(word == ")"));
            tokens.push(if word == "a" {
                "Name"
            } else if word == "(" {
                "LeftParen"
            } else {
                "RightParen"
            });
        }
        owed = true;
    }
    tokens.extend(owed.then_some("Newline"));
    tokens.extend(stack[1..].iter().map(|_| "Dedent"));
    tokens.join(" ")
}

#[test]
fn indentation_follows_pythons_rule() {
    let mut rng = Rng::new(11);
    for _ in 0..5000 {
        let text =
            random(&mut rng, &["\na ", "\n a ", "\r\n  a ", "\n   a ", "\n  ", "\r\n", " ", "( ", ") ", "#"]);
        let names = names::<layout::lexer::Token>(&text);
        assert_eq!(if names.contains('!') { "!" } else { &names }, python(&text), "{text:?}");
    }
}

#[test]
fn the_pitfalls() {
    let expected = "Name Newline Indent Name Newline Indent Name Newline Dedent Dedent Name Newline";
    assert_eq!(names::<layout::lexer::Token>("a\n b\n  c\nd"), expected);
    let tokens: Vec<_> = nested::lexer::Token::lex("{- a {- b -} c -} z").collect();
    assert_eq!(tokens, [Ok((nested::lexer::Token::Name, 18..19))]);
}

#[test]
fn errors_say_what_is_wrong() {
    for (text, message) in [
        ("a:\n  b\n c", "3:2: this line's indentation matches no enclosing block"),
        ("a:\n  b\n\tc", "3:2: this line's indentation mixes tabs and spaces differently from its block"),
        ("a:\n", "2:1: expected indent, found end of input"),
        ("if a\nb", "1:5: expected \":\", found end of line"),
        ("a {- {- -}\nb", "1:3: \"{- {- -}\" is never closed"),
        ("a <! b", "1:7: the input ends inside a comment or other skipped text"),
    ] {
        assert_eq!(layout::parse_file(text).err().unwrap().to_string(), message);
    }
    assert_eq!(layout::parse_file_lossless("a:\n    b\n  c\n  d\n    e\nf").errors.len(), 1);
}

#[test]
fn callbacks_extend_tokens_and_skips() {
    let text = b"[=[a]]\xFF]=] --[[ # ]] [ [[]] ] #\xFE";
    assert_eq!(long::parse_file(text).unwrap(), [&b"[=[a]]\xFF]=]"[..], b"[[]]", b"#\xFE"]);
    assert!(long::parse_file_lossless(text).tree.root().leaves().any(|leaf| leaf.text() == b"--[[ # ]]"));
    let error = long::parse_file(b" [==[ ]]").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::InvalidToken, 1..5));

    assert_eq!(Counted::parse_all("2é01x").unwrap(), ["2é", "0", "1x"]);
    for text in ["1é", "3ab", "9"] {
        assert!(Counted::parse_all(text).unwrap_err().message().contains("gave a length"), "{text}");
    }
}

#[test]
fn the_interpreter_stops_only_at_a_callback() {
    let plan = plan("long");
    let parse = |text: &[u8]| plan.parse(plan.grammar().entries[0], text).err().map(|error| error.kind());
    assert_eq!(parse(b"[ #\xFF\n]"), None);
    assert_eq!(parse(b"] [[]]"), Some(ErrorKind::UnexpectedToken));
    assert_eq!(parse(b"[ [[]] ]"), Some(ErrorKind::Unsupported));
}

#[test]
fn a_million_unclosed_constructs_take_linear_time() {
    const MANY: usize = 1_000_000;
    assert_eq!(names::<nested::lexer::Token>(&"{-".repeat(MANY)), "!");
    assert_eq!(plan("nested").lexer().scan("(".repeat(MANY).as_bytes()).count(), 1);
    assert_eq!(layout::lexer::Token::lex(&"'{".repeat(MANY)).count(), 2 * MANY + 1);
    assert_eq!(long::lexer::Token::lex("[[".repeat(MANY).as_bytes()).count(), 65);
}

#[test]
fn mistakes_in_a_grammar_are_reported() {
    for (declarations, code) in [
        ("#![input(words)]", "attribute"),
        ("#![indentation(A, B)]", "attribute"),
        ("#![indentation(A, B, S)]", "duplicate-name"),
        ("#![indentation(A, B, C, \"(\" \")\")]", "undefined-name"),
        ("#![indentation(A, B, C, \"a\" \"a\")]", "attribute"),
        ("#![max_modes(1)] #[mode(M)] skip \"b\";", "limit"),
        ("#[push(M)] skip \"b\";", "unknown-mode"),
        ("#[mode(M)] skip \"b\";", "unreachable-mode"),
        ("#[mode(1)] skip \"b\";", "attribute"),
        ("#[nested(\"\")] skip \"b\";", "attribute"),
        ("#[nested(\"c\")] skip r\"b+\";", "attribute"),
        ("#[callback] skip \"b\";", "attribute"),
        ("#[push(M)] token A = \"a\"; #[mode(M)] token B = \"a\";", "ambiguous-token"),
        ("#[mode(M)] skip \"b\"; #[mode(main, M)] skip \"b\";", "duplicate-token"),
        ("#[pop] skip r\"b\"; skip r\"b+\";", "token-tie"),
    ] {
        let diagnostics = build(&format!("{declarations} pub S = \"a\";")).1;
        assert_eq!(diagnostics.iter().next().map(|it| it.code), Some(code), "{declarations}");
    }
}

#[derive(fl_derive::Parser)]
#[parser(file = "tests/many_keywords.fl")]
struct ManyKeywords;

#[test]
fn a_shift_reduce_parser_with_many_keywords_finds_the_first_wrong_token() {
    assert_eq!(ManyKeywords::parse_program("k0 x; k39 x; k7 x;"), Ok(3));
    for (input, place) in [("k0 x;; k1 x;", 5..6), ("k0 x; x;", 6..7), ("k0 x; ?", 6..7), ("k0 x; k1", 8..8)]
    {
        assert_eq!(ManyKeywords::parse_program(input).unwrap_err().span(), place, "{input}");
    }
}
