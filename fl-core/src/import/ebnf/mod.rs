//! EBNF in the styles of ISO 14977, of the W3C and of Wirth.
//!
//! One lexer (`lexeme`) and one parser (`syntax`) read all three. `tokens` then tells the rules that spell
//! tokens from those that join them, and `regular` and `difference` work out the exceptions.

mod difference;
mod lexeme;
mod regular;
mod sets;
mod syntax;
mod tokens;
mod write;

pub use write::write;

use self::lexeme::{Lexed, Lexeme, Lexemes};
use crate::grammar::Grammar;
use crate::{Diagnostics, FileId, Limits};

/// Reads the grammar in `text`, whose first rule is the start. Gives nothing if it has reported an error.
pub fn read(text: &str, file: FileId, limits: &Limits, diagnostics: &mut Diagnostics) -> Option<Grammar> {
    diagnostics.reading(|found| {
        let rules = syntax::parse(&Lexemes::new(text), file, limits, found)?;
        tokens::grammar(rules, limits, found).map_err(|error| found.push(error)).ok()
    })
}

/// Whether `text` is EBNF, and neither a `.fl` file nor textbook rules: it quotes its terminals, and has an
/// operator that those would not have.
pub fn looks_like(text: &str) -> bool {
    let lexemes = Lexemes::new(text);
    let all = &lexemes.all;
    let [head, defined, ..] = &all[..] else { return false };
    let is_declaration = |name: &str| ["pub ", "token ", "fragment "].iter().any(|it| name.starts_with(it));
    let is_fl = |it: &Lexed<'_>| it.text == "pub" || is_declaration(it.text);
    if head.kind != Lexeme::Name || defined.kind != Lexeme::Defined {
        return false;
    }
    if lexemes.is_explicit || all.iter().any(|it| matches!(it.kind, Lexeme::Tokens | Lexeme::Code)) {
        return true;
    }
    let is_operator = |it: &Lexed<'_>| match it.kind {
        Lexeme::Class | Lexeme::Range | Lexeme::Special | Lexeme::Comma => true,
        Lexeme::OpenOption | Lexeme::OpenRepeat => true,
        Lexeme::Postfix | Lexeme::Minus => defined.text == "::=",
        Lexeme::Terminator => it.text == "." && defined.text == "=",
        _ => false,
    };
    let is_quoted =
        |it: &Lexed<'_>| it.kind == Lexeme::Text || it.kind == Lexeme::Class && sets::has_range(it.text);
    // A textbook leaves terminals such as `a`, `id` and `0` bare.
    let is_bare = |it: &Lexed<'_>| {
        it.kind == Lexeme::Name
            && it.text.chars().count() < 3
            && !lexemes.defined.contains(&lexeme::name(it.text))
    };
    all.iter().any(is_operator)
        && all.iter().any(is_quoted)
        && !all.iter().any(|it| is_bare(it) || is_fl(it))
        && syntax::parse(&lexemes, FileId::default(), &Limits::new(), &mut Diagnostics::new()).is_some()
}
