//! A position among the lexemes of a file, with the lookahead and skipping that the parser needs.

use super::scan::{Kind, Lexeme, Scanned};
use crate::Span;
use crate::grammar::{Code, Name};

/// Lookahead passes over this many attributes at most, which keeps recovery linear.
const ATTRIBUTES_AHEAD: usize = 8;

#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    text: &'a str,
    scanned: &'a Scanned,
    at: usize,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(text: &'a str, scanned: &'a Scanned) -> Self {
        Self { text, scanned, at: 0 }
    }

    fn lexeme(self) -> &'a Lexeme {
        &self.scanned.lexemes[self.at]
    }

    pub(super) fn index(self) -> usize {
        self.at
    }

    pub(super) fn kind(self) -> Kind {
        self.lexeme().kind
    }

    pub(super) fn span(self) -> Span {
        self.lexeme().span
    }

    pub(super) fn text(self) -> &'a str {
        &self.text[self.span().range()]
    }

    /// The cursor `count` lexemes on, or at the end.
    pub(super) fn ahead(self, count: usize) -> Self {
        Self { at: (self.at + count).min(self.scanned.lexemes.len() - 1), ..self }
    }

    pub(super) fn previous(self) -> Self {
        Self { at: self.at.saturating_sub(1), ..self }
    }

    /// The bracket that pairs with this one.
    pub(super) fn partner(self) -> Option<Self> {
        self.lexeme().partner.map(|at| Self { at: at as usize, ..self })
    }

    /// The cursor after this lexeme, or after all that it encloses.
    pub(super) fn after_tree(self) -> Self {
        self.partner().filter(|partner| partner.at > self.at).unwrap_or(self).ahead(1)
    }

    /// The span from here to just before `end`.
    pub(super) fn span_until(self, end: Self) -> Span {
        self.span().to(end.previous().span())
    }

    /// The text from here to just before `end`.
    pub(super) fn code_until(self, end: Self) -> Code {
        let span = self.span_until(end);
        Code::new(self.text[span.range()].replace("\r\n", "\n"), span)
    }

    pub(super) fn name(self) -> Option<Name> {
        let text = self.text();
        (self.kind() == Kind::Word).then(|| Name::new(text.strip_prefix("r#").unwrap_or(text), self.span()))
    }

    /// Whether the touching `marks` come next. `=` is not the start of `=>`.
    pub(super) fn is(self, marks: &str) -> bool {
        let rest = &self.text[self.span().range().start..];
        matches!(self.kind(), Kind::Mark(_))
            && rest.starts_with(marks)
            && !(marks == "=" && rest.starts_with("=>"))
    }

    pub(super) fn eat(&mut self, marks: &str) -> bool {
        let found = self.is(marks);
        if found {
            *self = self.ahead(marks.chars().count());
        }
        found
    }

    /// Whether this is the keyword `word`. Keywords are not reserved: `token = ...;` is a rule.
    pub(super) fn is_keyword(self, word: &str) -> bool {
        self.kind() == Kind::Word && self.text() == word && !self.starts_rule()
    }

    /// The white space and comments before this lexeme.
    fn gap(self) -> std::ops::Range<usize> {
        let start = if self.at == 0 { 0 } else { self.previous().span().range().end };
        start..self.span().range().start
    }

    pub(super) fn starts_line(self) -> bool {
        self.at == 0 || self.text[self.gap()].contains('\n')
    }

    pub(super) fn at_margin(self) -> bool {
        self.at == 0 || self.text[self.gap()].ends_with('\n')
    }

    /// The doc comments from before this lexeme up to `end`.
    pub(super) fn doc_until(self, end: Self) -> String {
        let docs = &self.scanned.docs;
        let first = docs.partition_point(|doc| doc.range().start < self.gap().start);
        let lines: Vec<&str> = docs[first..]
            .iter()
            .take_while(|doc| doc.range().start < end.span().range().start)
            .flat_map(|doc| self.text[doc.range()].split('\n'))
            .map(|line| line.strip_prefix(' ').unwrap_or(line).trim_end())
            .collect();
        lines.join("\n")
    }

    fn starts_rule(self) -> bool {
        let mut next = self.ahead(1);
        if self.kind() == Kind::Word && next.eat("<") {
            while next.kind() == Kind::Word || next.is(",") {
                next = next.ahead(1);
            }
            if !next.eat(">") {
                return false;
            }
        }
        self.kind() == Kind::Word && (next.is("=") || next.is("->") || next.is("::="))
    }

    /// Whether a declaration starts here, where a rule might also go on.
    pub(super) fn starts_declaration(mut self) -> bool {
        for _ in 0..ATTRIBUTES_AHEAD {
            if self.is("#[") {
                self = self.ahead(1).after_tree();
            }
        }
        let next = self.ahead(1);
        self.is("#!")
            || self.starts_rule()
            || self.kind() == Kind::Word
                && match self.text() {
                    "pub" | "token" | "fragment" => next.starts_rule(),
                    "skip" | "import" => {
                        self.at_margin() && matches!(next.kind(), Kind::String | Kind::RawString)
                    }
                    "use" => self.at_margin() && (next.is("::") || next.ahead(1).is("::")),
                    _ => false,
                }
    }

    /// Whether the declaration that is being read cannot go on.
    pub(super) fn ends_declaration(self) -> bool {
        self.is(";") || self.kind() == Kind::End || self.starts_declaration()
    }

    /// How a message names this lexeme.
    pub(super) fn describe(self) -> String {
        match self.kind() {
            Kind::End => "the end of the file".to_owned(),
            Kind::String | Kind::ByteString => "a string".to_owned(),
            Kind::RawString => "a pattern".to_owned(),
            Kind::Mark(mark) if !mark.is_ascii_graphic() => {
                format!("`{}` (U+{:04X})", mark.escape_debug(), u32::from(mark))
            }
            _ => {
                let marks = ["=>?", "=>", "->", "::=", "%%"].into_iter().find(|marks| self.is(marks));
                format!("`{}`", marks.unwrap_or(self.text()))
            }
        }
    }
}
