//! Parses a token's pattern, and refuses what has no meaning under longest match.

use regex_syntax::ast::{self, Ast, ClassSetItem, Flag, FlagsItemKind};
use regex_syntax::hir::{self, Hir, translate::TranslatorBuilder};

use super::lazy;
use crate::grammar::{Grammar, Input, Pattern, Token};
use crate::{Diagnostic, Diagnostics, Limit, Limits, Span};

/// The states that a class such as `\w` or `\p{L}` counts as. Each is expanded to as many as a thousand ranges
/// before its true size is known, so their number needs a bound of its own.
const STATES_PER_NAMED_CLASS: usize = 16;

/// The pattern of `token`, with no assertion and of bounded depth; or `None`, with its errors reported.
pub(crate) fn parse(token: &Token, grammar: &Grammar, diagnostics: &mut Diagnostics) -> Option<Hir> {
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
    // The parser works on the heap; `Checker` bounds the depth for the stages that do not.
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
    let mut errors = Vec::new();
    let checker =
        Checker { token, text, root: &ast, limits, depth: 0, named_classes: 0, errors: &mut errors };
    let hir = match ast::visit(&ast, checker) {
        Ok(()) => translator.translate(text, &ast).map_err(|error| match error.kind() {
            hir::ErrorKind::InvalidUtf8 => not_text(token, error.span()).into(),
            kind => invalid(token, error.span(), kind).into(),
        }),
        Err(over_limit) => Err(over_limit),
    };
    let hir = hir.map_err(|error| errors.push(*error)).ok().filter(|_| errors.is_empty());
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

/// Collects the forms that are refused, and stops where the pattern is too deep or too large.
struct Checker<'a> {
    token: &'a Token,
    text: &'a str,
    root: &'a Ast,
    limits: &'a Limits,
    depth: usize,
    named_classes: usize,
    errors: &'a mut Vec<Diagnostic>,
}

impl Checker<'_> {
    fn descend(&mut self, opening: ast::Position) -> Result<(), Box<Diagnostic>> {
        self.depth += 1;
        self.limits.check(Limit::Nesting, self.depth).map_err(|exceeded| {
            let mark = ast::Span::new(opening, ast::Position { offset: opening.offset + 1, ..opening });
            Diagnostic::from(exceeded).with_label(place(self.token, &mark), "nested too deeply").into()
        })
    }

    fn count_named_class(&mut self) -> Result<(), Box<Diagnostic>> {
        self.named_classes += 1;
        self.limits.check(Limit::States, self.named_classes * STATES_PER_NAMED_CLASS).map_err(|exceeded| {
            Diagnostic::from(exceeded).with_label(self.token.pattern_span, super::TOO_LARGE).into()
        })
    }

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

/// Where `ast` opens a level of nesting: a bracket, or a repetition straight on another, as in `a**`.
fn opening(ast: &Ast) -> Option<ast::Position> {
    match ast {
        Ast::Group(_) | Ast::ClassBracketed(_) => Some(ast.span().start),
        Ast::Repetition(outer) if matches!(*outer.ast, Ast::Repetition(_)) => Some(outer.op.span.start),
        _ => None,
    }
}

impl ast::Visitor for Checker<'_> {
    type Output = ();
    type Err = Box<Diagnostic>;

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
            Ast::ClassPerl(_) | Ast::ClassUnicode(_) => self.count_named_class()?,
            Ast::Flags(set) => self.check_flags(&set.flags),
            Ast::Group(group) => group.flags().into_iter().for_each(|flags| self.check_flags(flags)),
            _ => {}
        }
        opening(ast).map_or(Ok(()), |opening| self.descend(opening))
    }

    fn visit_post(&mut self, ast: &Ast) -> Result<(), Self::Err> {
        self.depth -= usize::from(opening(ast).is_some());
        Ok(())
    }

    fn visit_class_set_item_pre(&mut self, item: &ClassSetItem) -> Result<(), Self::Err> {
        match item {
            ClassSetItem::Bracketed(class) => self.descend(class.span.start),
            ClassSetItem::Perl(_) | ClassSetItem::Unicode(_) => self.count_named_class(),
            _ => Ok(()),
        }
    }

    fn visit_class_set_item_post(&mut self, item: &ClassSetItem) -> Result<(), Self::Err> {
        self.depth -= usize::from(matches!(item, ClassSetItem::Bracketed(_)));
        Ok(())
    }
}
