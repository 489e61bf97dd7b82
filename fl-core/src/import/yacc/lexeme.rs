//! The lexemes of a yacc file. A block of code is one lexeme, and so is all after the second `%%`.

use logos::{Lexer, Logos};

use crate::{Diagnostic, FileId, Span};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Logos)]
#[logos(skip r"[\s,]+")]
pub(super) enum Kind {
    #[token("/*", |lexer| through(lexer, "*/"))]
    #[token("//", rest_of_line)]
    #[token("#line", rest_of_line)]
    Comment,
    #[token("%%")]
    Divider,
    #[regex(r"%[a-zA-Z][a-zA-Z0-9_-]*")]
    Directive,
    #[regex(r"[a-zA-Z_.][a-zA-Z0-9_.-]*")]
    Name,
    #[regex(r"[0-9]+|0[xX][0-9a-fA-F]+")]
    Number,
    #[regex(r"'([^'\\\n]|\\[^\n])*'")]
    Char,
    #[regex(r#""([^"\\\n]|\\[^\n])*""#)]
    #[regex(r#"_\("([^"\\\n]|\\[^\n])*"\)"#)]
    String,
    #[token("<", tag)]
    Tag,
    #[regex(r"\[[ \t]*[a-zA-Z_.][a-zA-Z0-9_.-]*[ \t]*\]")]
    Reference,
    #[token("{", |lexer| code(lexer, false))]
    #[token("%?{", |lexer| code(lexer, false))]
    Code,
    #[token("%{", |lexer| code(lexer, true))]
    Prologue,
    #[token(":")]
    Colon,
    #[token("|")]
    Bar,
    #[token(";")]
    Semicolon,
    #[token("=")]
    Equals,
    /// The epilogue, which may be empty. It is always the last lexeme.
    End,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Lexeme<'t> {
    pub(super) kind: Kind,
    pub(super) text: &'t str,
    pub(super) span: Span,
}

pub(super) fn split(text: &str, file: FileId) -> Result<Vec<Lexeme<'_>>, Diagnostic> {
    let (mut lexer, mut lexemes, mut in_rules) = (Kind::lexer(text), Vec::new(), false);
    let mut end = text.len()..text.len();
    while let Some(kind) = lexer.next() {
        let span = Span::new(file, lexer.span());
        match kind.map_err(|()| fault(lexer.slice(), span))? {
            Kind::Comment => {}
            Kind::Divider if in_rules => {
                end = lexer.span();
                break;
            }
            kind => {
                in_rules |= kind == Kind::Divider;
                lexemes.push(Lexeme { kind, text: lexer.slice(), span });
            }
        }
    }
    lexemes.push(Lexeme { kind: Kind::End, text: text[end.end..].trim(), span: Span::new(file, end) });
    Ok(lexemes)
}

fn fault(text: &str, span: Span) -> Diagnostic {
    let pairs = [("/*", "*/"), ("%{", "%}"), ("%?{", "}"), ("{", "}"), ("<", ">"), ("'", "'"), ("\"", "\"")];
    let error = match pairs.iter().find(|pair| text.starts_with(pair.0)) {
        Some((opener, closer)) => Diagnostic::error("syntax", format!("this `{opener}` is never closed"))
            .with_help(format!("end it with `{closer}`")),
        None => Diagnostic::error("syntax", format!("`{}` has no meaning in yacc", text.escape_debug()))
            .with_help("a character that is a token goes in quotes, as in `'+'`"),
    };
    error.with_label(span, "")
}

fn through(lexer: &mut Lexer<Kind>, closer: &str) -> bool {
    lexer.remainder().find(closer).map(|at| lexer.bump(at + closer.len())).is_some()
}

fn rest_of_line(lexer: &mut Lexer<Kind>) {
    let rest = lexer.remainder();
    lexer.bump(rest.find('\n').unwrap_or(rest.len()));
}

/// A type such as `<std::vector<int>>`, in which `->` closes nothing.
fn tag(lexer: &mut Lexer<Kind>) -> bool {
    let (rest, mut depth) = (lexer.remainder(), 1_usize);
    let closes = |&(at, byte): &(usize, u8)| {
        depth += usize::from(byte == b'<');
        depth -= usize::from(byte == b'>' && !rest[..at].ends_with('-'));
        depth == 0
    };
    rest.bytes().enumerate().find(closes).map(|(at, _)| lexer.bump(at + 1)).is_some()
}

/// Code up to its closing `}` or `%}`. Those in its strings and comments do not count.
fn code(lexer: &mut Lexer<Kind>, is_prologue: bool) -> bool {
    let mut depth = 1_usize;
    while depth > 0 {
        let rest = lexer.remainder();
        let Some(at) = rest.find(['{', '}', '%', '/', '"', '\'']) else { return false };
        lexer.bump(at + 1);
        match rest.as_bytes()[at..] {
            [b'%', b'}', ..] if is_prologue => return through(lexer, "}"),
            [b'{', ..] if !is_prologue => depth += 1,
            [b'}', ..] if !is_prologue => depth -= 1,
            [b'/', b'/', ..] => rest_of_line(lexer),
            [b'/', b'*', ..] => {
                lexer.bump(1);
                if !through(lexer, "*/") {
                    return false;
                }
            }
            [quote @ (b'"' | b'\''), ref inside @ ..] => lexer.bump(quoted_length(inside, quote)),
            _ => {}
        }
    }
    true
}

/// How far it is to just after the closing quote, or 0 if the line has none.
fn quoted_length(bytes: &[u8], quote: u8) -> usize {
    let mut at = 0;
    while let Some(&byte) = bytes.get(at).filter(|&&byte| byte != b'\n') {
        if byte == quote {
            return at + 1;
        }
        at += if byte == b'\\' { 2 + usize::from(bytes[at + 1..].starts_with(b"\r\n")) } else { 1 };
    }
    0
}

impl Lexeme<'_> {
    /// The text that a character or string stands for, with the escapes of C.
    pub(super) fn unquoted(&self) -> Result<String, Diagnostic> {
        let quoted = self.text.trim_start_matches(['_', '(']).trim_end_matches(')');
        let (mut rest, mut text) = (&quoted[1..quoted.len() - 1], String::new());
        let error = |message: &str, help: &str| Diagnostic::syntax(self.span, message, help);
        while let Some((before, escaped)) = rest.split_once('\\') {
            let (c, length) = escape(escaped)
                .ok_or_else(|| error("this escape is not one of C", r"write a backslash as `\\`"))?;
            text.extend(before.chars().chain([c]));
            rest = &escaped[length..];
        }
        text += rest;
        if text.is_empty() || self.kind == Kind::Char && text.chars().count() > 1 {
            let help = "put one character in single quotes, or several in double quotes";
            return Err(error("this literal has the wrong length", help));
        }
        Ok(text)
    }
}

/// The character that the text after a backslash names, and the length of that name.
fn escape(text: &str) -> Option<(char, usize)> {
    let number = |start: usize, radix, most| {
        let end = start + text[start..].chars().take(most).take_while(|c| c.is_digit(radix)).count();
        Some((char::from_u32(u32::from_str_radix(&text[start..end], radix).ok()?)?, end))
    };
    match text.chars().next()? {
        '0'..='7' => number(0, 8, 3),
        'x' | 'U' => number(1, 16, 8),
        'u' => number(1, 16, 4),
        c @ ('\\' | '\'' | '"' | '?') => Some((c, 1)),
        c => Some((char::from(b"\x07\x08\x0C\n\r\t\x0B"["abfnrtv".find(c)?]), 1)),
    }
}
