//! A generated lexer and parser on inputs that end at every alignment, in the middle of every kind of token.
//!
//! Each input ends where its allocation does, so that `.ci/memcheck` sees a read past it.

use fl_core::plan::Plan;
use fl_core::{Diagnostics, Limits, Sources};
use fl_runtime::Lexer;

#[allow(dead_code, unreachable_pub)]
mod scans {
    include!(concat!(env!("OUT_DIR"), "/grammars/scans.rs"));
}

const WIDTH: usize = 16;

#[test]
fn inputs_end_at_every_alignment() {
    let (mut sources, mut diagnostics) = (Sources::new(), Diagnostics::new());
    let file = sources.add("scans.fl", include_str!("../grammars/scans.fl"));
    let grammar = fl_core::read::fl(&mut sources, file, &Limits::new(), &mut diagnostics).unwrap();
    let plan = Plan::build(grammar, &mut diagnostics).unwrap();
    let tokens = [
        ("", " ", ""),
        ("//", "x", "\n"),
        ("/*", "x", "*/"),
        ("/*", "*", "*/"),
        ("", "n", ""),
        ("", "7", ""),
        ("\"", "x", "\""),
        ("\"\\n", "x", "\\"),
        ("", " ", "while"),
        ("", " ", "a_keyword_of_over_16_bytes"),
        ("", " ", "<<"),
    ];
    for (open, filling, close) in tokens {
        for (length, close) in (0..=3 * WIDTH).flat_map(|length| [(length, ""), (length, close)]) {
            let text = format!("{open}{}{close}", filling.repeat(length));
            let spans: Vec<_> = (plan.lexer().scan(text.as_bytes()))
                .filter(|it| it.token.is_none_or(|token| !plan.grammar().token(token).skip))
                .map(|it| it.token.map(|_| it.span))
                .collect();
            for offset in 0..WIDTH {
                let mut buffer = vec![0; offset + text.len()].into_boxed_slice();
                let input = &mut buffer[offset..];
                input.copy_from_slice(text.as_bytes());
                let lexed: Vec<_> =
                    scans::lexer::Token::lex(input).map(|it| it.ok().map(|it| it.1)).collect();
                assert_eq!(lexed, spans, "{text:?}");
                assert_eq!(scans::parse_file(input).is_ok(), !spans.contains(&None), "{text:?}");
            }
        }
    }
}
