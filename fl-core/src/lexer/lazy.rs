//! What to write in place of a lazy repetition.
//!
//! `.*?END` means "up to the first END". Where END is a run of one character, perhaps followed by one other
//! (`"`, `"""`, `*/`, `-->`), a short greedy pattern says the same.

use regex_syntax::ast::{Ast, Repetition, RepetitionKind};

pub(super) const GENERAL_ADVICE: &str = r#"repeat only what cannot end the token: `"[^"]*"` for `".*?"`, `/\*[^*]*\*+([^*/][^*]*\*+)*/` for `/\*.*?\*/`"#;

/// The usual ways to write "any character".
const ANYTHING: &[&str] = &[".", "(?s:.)", r"[\s\S]", r"[\S\s]", r"(.|\n)", r"(?:.|\n)"];

/// The help for the lazy repetition `lazy` in the pattern `text`, whose syntax tree is `root`.
pub(super) fn advice(text: &str, root: &Ast, lazy: &Repetition) -> String {
    match rewrite(text, root, lazy) {
        Some(pattern) => {
            format!("write `{pattern}`; to keep the token on one line, add `\\n` to each `[^...]`")
        }
        None => GENERAL_ADVICE.to_owned(),
    }
}

fn rewrite(text: &str, root: &Ast, lazy: &Repetition) -> Option<String> {
    let Ast::Concat(concat) = root else { return None };
    let repeated = &text[lazy.span.start.offset..lazy.op.span.start.offset];
    let first = match lazy.op.kind {
        RepetitionKind::ZeroOrMore => "",
        RepetitionKind::OneOrMore => repeated,
        _ => return None,
    };
    let mut end = Vec::new();
    let mut parts = concat.asts.iter().rev();
    let before_end = loop {
        match parts.next()? {
            Ast::Literal(literal) => end.push(literal.c),
            other => break other,
        }
    };
    if *before_end.span() != lazy.span || !ANYTHING.contains(&repeated) {
        return None;
    }
    end.reverse();
    Some(format!("{}{first}{}", &text[..lazy.span.start.offset], through_first(&end)?))
}

/// A pattern for the texts that have `end` at their end and nowhere else.
fn through_first(end: &[char]) -> Option<String> {
    let &first = end.first()?;
    let run = end.iter().take_while(|&&c| c == first).count();
    let (a, in_a) = (escape(first, r"\.+*?()|[]{}^$"), escape(first, r"\[]^-"));
    let short_run = if run == 2 { a.clone() + "?" } else { format!("{a}{{0,{}}}", run - 1) };
    match end[run..] {
        [] if run == 1 => Some(format!("[^{in_a}]*{a}")),
        [] => Some(format!("({short_run}[^{in_a}])*{}", a.repeat(run))),
        [last] => {
            let (b, in_b) = (escape(last, r"\.+*?()|[]{}^$"), escape(last, r"\[]^-"));
            Some(if run == 1 {
                format!("[^{in_a}]*{a}+([^{in_a}{in_b}][^{in_a}]*{a}+)*{b}")
            } else {
                format!("({short_run}[^{in_a}]|{a}{{{run},}}[^{in_a}{in_b}])*{a}{{{run},}}{b}")
            })
        }
        _ => None,
    }
}

/// `c` as a pattern has it, where the characters of `special` need a backslash.
fn escape(c: char, special: &str) -> String {
    match c {
        _ if special.contains(c) => format!("\\{c}"),
        _ if c.is_control() => c.escape_default().to_string(),
        _ => c.to_string(),
    }
}
