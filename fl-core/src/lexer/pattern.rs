//! Parses a token's pattern, and refuses what has no meaning under longest match.

use regex_syntax::ast::{self, Ast, Flag, FlagsItemKind};
use regex_syntax::hir::{self, Hir, translate::TranslatorBuilder};

use super::{bounds, lazy};
use crate::grammar::{Grammar, Input, Pattern, Token};
use crate::{Diagnostic, Diagnostics, Limit, Span};

/// The pattern of `token`, with no assertion and of bounded depth; or `None`, with its errors reported.
pub(crate) fn parse(token: &Token, grammar: &Grammar, diagnostics: &mut Diagnostics) -> Option<Hir> {
    let (Pattern::Literal(written) | Pattern::Regex(written) | Pattern::Bytes(written)) = &token.pattern;
    if let Err(exceeded) = grammar.limits.check(Limit::PatternSize, written.len()) {
        diagnostics.push(Diagnostic::from(exceeded).with_label(token.pattern_span, ""));
        return None;
    }
    let (limits, escaped) =
        (&grammar.limits, token.literal().filter(|_| token.ignore_case).map(regex_syntax::escape));
    let text = match &token.pattern {
        Pattern::Literal(text) => match &escaped {
            Some(escaped) => escaped,
            None => return Some(Hir::literal(text.as_bytes())),
        },
        Pattern::Regex(text) | Pattern::Bytes(text) => text,
    };
    let mut translator = TranslatorBuilder::new()
        .case_insensitive(token.ignore_case)
        .unicode(token.unicode && !matches!(token.pattern, Pattern::Bytes(_)))
        .utf8(grammar.input == Input::Text)
        .build();
    // The parser works on the heap; `bounds` checks the depth for the stages that do not.
    let ast = match ast::parse::ParserBuilder::new().nest_limit(u32::MAX).build().parse(text) {
        Ok(ast) => ast,
        Err(error) => {
            diagnostics.push(match error.kind() {
                ast::ErrorKind::UnsupportedLookAround => assertion(token, error.span(), "look-around"),
                kind => invalid(token, error.span(), kind),
            });
            return None;
        }
    };
    if let Err((exceeded, bracket)) = bounds::check(&ast, token.ignore_case, limits) {
        let error = Diagnostic::from(exceeded);
        diagnostics.push(
            match bracket.map(|offset| [offset, offset + 1].map(|it| ast::Position::new(it, 1, 1))) {
                Some([start, end]) => {
                    error.with_label(place(token, &ast::Span::new(start, end)), "nested too deeply")
                }
                None => error.with_label(token.pattern_span, super::TOO_LARGE),
            },
        );
        return None;
    }
    let mut errors = Vec::new();
    let Ok(()) = ast::visit(&ast, Checker { token, text, root: &ast, errors: &mut errors });
    let hir = translator.translate(text, &ast).map_err(|error| match error.kind() {
        hir::ErrorKind::InvalidUtf8 => not_text(token, error.span()),
        kind => invalid(token, error.span(), kind),
    });
    let hir = hir.map_err(|error| errors.push(error)).ok().filter(|_| errors.is_empty());
    diagnostics.extend(errors);
    hir
}

/// Where a part of the pattern stands in the source, or else where the whole does.
fn place(token: &Token, part: &ast::Span) -> Span {
    token.text_span.filter(|_| !token.is_literal()).map_or(token.pattern_span, |text| {
        let base = text.range().start;
        Span::new(text.file(), base + part.start.offset..base + part.end.offset)
    })
}

fn invalid(token: &Token, part: &ast::Span, reason: &dyn std::fmt::Display) -> Diagnostic {
    Diagnostic::error("bad-pattern", format!("invalid pattern: {reason}"))
        .with_label(place(token, part), "")
        .with_help("patterns have the syntax of the `regex` crate; for exact text, write \"...\" with no `r`")
}

fn not_text(token: &Token, part: &ast::Span) -> Diagnostic {
    Diagnostic::error("bad-pattern", "invalid pattern: pattern can match invalid UTF-8")
        .with_label(place(token, part), "the input is text")
        .with_help("match whole characters, as a pattern does without `(?-u)`")
}

fn assertion(token: &Token, part: &ast::Span, what: &str) -> Diagnostic {
    Diagnostic::error("pattern-assertion", format!("a token's pattern cannot have {what}"))
        .with_label(place(token, part), "this tests the text around the token")
        .with_help("remove it: a token starts where the last one ended, and runs as far as it can")
}

/// Collects the forms that are refused.
struct Checker<'a> {
    token: &'a Token,
    text: &'a str,
    root: &'a Ast,
    errors: &'a mut Vec<Diagnostic>,
}

impl Checker<'_> {
    fn refuse_lazy(&mut self, part: &ast::Span, help: String) {
        let error = Diagnostic::error("lazy-repetition", "a token's pattern cannot have lazy repetition")
            .with_label(place(self.token, part), "the lexer always takes the longest match");
        self.errors.push(error.with_help(help));
    }

    fn check_flags(&mut self, flags: &ast::Flags) {
        for item in flags.items.iter().take_while(|item| !item.kind.is_negation()) {
            if item.kind == FlagsItemKind::Flag(Flag::SwapGreed) {
                self.refuse_lazy(&item.span, format!("remove the flag `U`, and {}", lazy::GENERAL_ADVICE));
            }
        }
    }
}

impl ast::Visitor for Checker<'_> {
    type Output = ();
    type Err = std::convert::Infallible;

    fn finish(self) -> Result<(), Self::Err> {
        Ok(())
    }

    fn visit_pre(&mut self, ast: &Ast) -> Result<(), Self::Err> {
        match ast {
            Ast::Assertion(anchor) => {
                let mut error = assertion(self.token, &anchor.span, "an anchor or a word boundary");
                if let mark @ ("^" | "$") = &self.text[anchor.span.start.offset..anchor.span.end.offset] {
                    error = error.with_help(format!("to match the character itself, write `\\{mark}`"));
                }
                self.errors.push(error);
            }
            Ast::Repetition(repetition) if !repetition.greedy => {
                self.refuse_lazy(&repetition.op.span, lazy::advice(self.text, self.root, repetition));
            }
            Ast::Flags(set) => self.check_flags(&set.flags),
            Ast::Group(group) => group.flags().into_iter().for_each(|flags| self.check_flags(flags)),
            _ => {}
        }
        Ok(())
    }
}
