//! Splits a text into Rust tokens, and pairs their brackets.
//!
//! Actions and types are carried along unread, so all that matters is where each token ends:
//! a brace in a string, a character or a comment must not count.

use crate::{Diagnostic, Diagnostics, FileId, Span};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// An identifier or keyword, perhaps with `r#`.
    Word,
    /// `"..."`
    String,
    /// `r"..."` or `r#"..."#`
    RawString,
    /// `b"..."`, `cr"..."` and the like.
    ByteString,
    /// `'x'`, and also `'xyz'`, which is not Rust but a habit from other notations.
    Char,
    Lifetime,
    Number,
    /// Any other character. `=>` and the like are several marks that touch.
    Mark(char),
    /// Text that has been reported already.
    Invalid,
    End,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Lexeme {
    pub(super) kind: Kind,
    pub(super) span: Span,
    /// For a bracket, the index of the bracket that pairs with it.
    pub(super) partner: Option<u32>,
}

pub(super) struct Scanned {
    /// The last one is [`Kind::End`].
    pub(super) lexemes: Vec<Lexeme>,
    /// The insides of the doc comments, in order.
    pub(super) docs: Vec<Span>,
    /// Whether an unclosed comment or string hides the rest of the file.
    pub(super) truncated: bool,
}

pub(super) fn scan(text: &str, file: FileId, diagnostics: &mut Diagnostics) -> Scanned {
    let mut scanner = Scanner::run(text, file, false);
    if scanner.unclosed_string {
        // One missing quote turns every later string inside out. Its line is the one to blame.
        scanner = Scanner::run(text, file, true);
    }
    diagnostics.extend(scanner.errors);
    pair_brackets(&mut scanner.out.lexemes);
    scanner.out
}

struct Scanner<'a> {
    text: &'a str,
    file: FileId,
    at: usize,
    /// Whether a string that runs past the end of its line counts as unclosed.
    one_line_strings: bool,
    unclosed_string: bool,
    out: Scanned,
    errors: Vec<Diagnostic>,
}

fn starts_word(c: char) -> bool {
    c == '_' || c.is_alphabetic()
}

fn continues_word(c: char) -> bool {
    c == '_' || c.is_alphanumeric()
}

impl<'a> Scanner<'a> {
    fn run(text: &'a str, file: FileId, one_line_strings: bool) -> Self {
        let at = text.len() - text.strip_prefix('\u{feff}').unwrap_or(text).len();
        let out = Scanned { lexemes: Vec::new(), docs: Vec::new(), truncated: false };
        let mut scanner =
            Self { text, file, at, one_line_strings, unclosed_string: false, out, errors: Vec::new() };
        loop {
            scanner.take_while(char::is_whitespace);
            let start = scanner.at;
            let Some(kind) = scanner.lexeme() else { continue };
            scanner.out.lexemes.push(Lexeme {
                kind,
                span: Span::new(file, start..scanner.at),
                partner: None,
            });
            if kind == Kind::End {
                return scanner;
            }
        }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|c| !wanted(c)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    /// Takes the next lexeme, or a comment.
    fn lexeme(&mut self) -> Option<Kind> {
        let (start, rest) = (self.at, self.rest());
        let Some(first) = rest.chars().next() else { return Some(Kind::End) };
        Some(match first {
            '/' if rest.starts_with("//") => {
                self.take_while(|c| c != '\n');
                if rest.starts_with("///") && !rest.starts_with("////") {
                    self.out.docs.push(Span::new(self.file, start + 3..self.at));
                }
                return None;
            }
            '/' if rest.starts_with("/*") => return self.block_comment(),
            '"' => self.string(start, None, Kind::String),
            '\'' => self.char_or_lifetime(),
            '0'..='9' => {
                self.take_while(continues_word);
                Kind::Number
            }
            _ if starts_word(first) => self.word_or_prefixed_string(),
            _ => {
                self.at += first.len_utf8();
                Kind::Mark(first)
            }
        })
    }

    fn block_comment(&mut self) -> Option<Kind> {
        let (start, bytes) = (self.at, self.text.as_bytes());
        let mut depth = 0_usize;
        while let Some(pair) = bytes.get(self.at..self.at + 2) {
            match pair {
                b"/*" => depth += 1,
                b"*/" => depth -= 1,
                _ => {
                    self.at += 1;
                    continue;
                }
            }
            self.at += 2;
            if depth == 0 {
                if bytes[start + 2] == b'*' && !matches!(bytes[start + 3], b'*' | b'/') {
                    self.out.docs.push(Span::new(self.file, start + 3..self.at - 2));
                }
                return None;
            }
        }
        self.at = bytes.len();
        self.out.truncated = true;
        self.errors.push(
            Diagnostic::error("syntax", "this comment is never closed")
                .with_label(Span::new(self.file, start..start + 2), "")
                .with_help("end it with `*/`; comments nest, so each `/*` inside needs its own"),
        );
        Some(Kind::Invalid)
    }

    fn word_or_prefixed_string(&mut self) -> Kind {
        let start = self.at;
        let word = self.take_while(continues_word);
        let rest = self.rest();
        match word {
            "b" | "c" if rest.starts_with('"') => return self.string(start, None, Kind::ByteString),
            "r" | "br" | "cr" => {
                let after_hashes = rest.trim_start_matches('#');
                let hashes = rest.len() - after_hashes.len();
                if after_hashes.starts_with('"') {
                    self.at += hashes;
                    let kind = if word == "r" { Kind::RawString } else { Kind::ByteString };
                    return self.string(start, Some(&rest[..hashes]), kind);
                }
                if word == "r" && hashes == 1 && after_hashes.starts_with(starts_word) {
                    self.at += 1;
                    self.take_while(continues_word);
                }
            }
            _ => {}
        }
        Kind::Word
    }

    /// Takes a string from its opening quote on. A raw one has `hashes`, perhaps none.
    fn string(&mut self, start: usize, hashes: Option<&str>, kind: Kind) -> Kind {
        let (quote, bytes) = (self.at, self.text.as_bytes());
        let closing = hashes.unwrap_or("");
        self.at += 1;
        loop {
            match bytes.get(self.at) {
                Some(b'"') if bytes[self.at + 1..].starts_with(closing.as_bytes()) => {
                    self.at += 1 + closing.len();
                    return kind;
                }
                Some(b'\\') if hashes.is_none() => {
                    self.at += if bytes[self.at..].starts_with(b"\\\r\n") { 3 } else { 2 };
                }
                Some(b'\n') if self.one_line_strings && closing.is_empty() => break,
                Some(_) => self.at += 1,
                None => {
                    self.at = bytes.len();
                    self.out.truncated = true;
                    break;
                }
            }
        }
        self.unclosed_string = true;
        let mut error = Diagnostic::error("syntax", "this string is never closed")
            .with_label(Span::new(self.file, start..quote + 1), "")
            .with_help(format!("end it with `\"{closing}`"));
        if hashes.is_none() && self.text[quote..self.at].contains("\\\"") {
            error = error.with_note("`\\\"` is a quote inside the string; a backslash is written `\\\\`");
        }
        // `r"[^"]*"` ends too early, and its last quote opens the string that is never closed.
        let on_this_line = |lexeme: &&Lexeme| !self.text[lexeme.span.range().end..start].contains('\n');
        let mut before = self.out.lexemes.iter().rev().take(32).take_while(on_this_line);
        if before.any(|lexeme| lexeme.kind == Kind::RawString) {
            error = error.with_help("a pattern that holds a quote is written `r#\"...\"#`");
        }
        self.errors.push(error);
        Kind::Invalid
    }

    fn char_or_lifetime(&mut self) -> Kind {
        self.at += 1;
        let rest = self.rest();
        let mut chars = rest.chars();
        let length = match (chars.next(), chars.next()) {
            (Some('\\'), Some(escaped)) => {
                let skip = 1 + escaped.len_utf8();
                rest[skip..].bytes().take("{10_FFFF}'".len()).position(|b| b == b'\'').map(|at| skip + at)
            }
            (Some(c), Some('\'')) => Some(c.len_utf8()),
            (Some(c), _) if starts_word(c) => {
                let word = self.take_while(continues_word);
                if !self.rest().starts_with('\'') {
                    return Kind::Lifetime;
                }
                self.at -= word.len();
                Some(word.len())
            }
            _ => rest.bytes().take(4).position(|b| b == b'\''),
        };
        let Some(length) = length else { return Kind::Mark('\'') };
        self.at += length + 1;
        Kind::Char
    }
}

/// Pairs each closing bracket with the nearest open one of its shape. Others between stay single.
fn pair_brackets(lexemes: &mut [Lexeme]) {
    let mut open: [Vec<u32>; 3] = Default::default();
    for index in 0..lexemes.len() {
        let Kind::Mark(mark) = lexemes[index].kind else { continue };
        if let Some(shape) = "([{".find(mark) {
            open[shape].push(index as u32);
        } else if let Some(opening) = ")]}".find(mark).and_then(|shape| open[shape].pop()) {
            lexemes[index].partner = Some(opening);
            lexemes[opening as usize].partner = Some(index as u32);
            for others in &mut open {
                others.truncate(others.partition_point(|&other| other < opening));
            }
        }
    }
}
