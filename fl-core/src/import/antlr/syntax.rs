//! The rules of a `.g4` file, with their names not yet resolved.

use logos::{Lexer, Logos};

use super::{left_out, unsupported, within};
use crate::grammar::{Count, Name};
use crate::{Diagnostic, Diagnostics, FileId, Limit, Limits, Span};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Logos)]
#[logos(skip r"[\s\u{feff}]+")]
enum Kind {
    #[token("/*", |lexer| lexer.remainder().find("*/").map(|end| lexer.bump(end + 2)).is_some())]
    #[token("//", |lexer| lexer.bump(lexer.remainder().find('\n').unwrap_or(lexer.remainder().len())))]
    Comment,
    #[regex(r"\p{XID_Start}\p{XID_Continue}*|[0-9]+")]
    Name,
    #[regex(r"'([^'\\\n]|\\[^\n])*'")]
    Text,
    #[regex(r"\[([^\]\\]|\\[^\n])*\]")]
    Set,
    #[token("{", code)]
    Code,
    #[regex(r"<[^<>]*>")]
    Options,
    #[regex(r"->|\.\.|\+=|::|[:;|()?*+~.=,#@]")]
    Mark,
    End,
}

/// Reads on to the brace that closes a block. Quotes count only if they close on their line.
fn code(lexer: &mut Lexer<'_, Kind>) -> bool {
    let (bytes, mut depth, mut at) = (lexer.remainder().as_bytes(), 1, 0);
    while let Some(&byte) = bytes.get(at) {
        at += 1;
        match byte {
            b'{' => depth += 1,
            b'}' if depth == 1 => {
                lexer.bump(at);
                return true;
            }
            b'}' => depth -= 1,
            b'\\' => at += 1,
            b'"' | b'\'' => {
                let mut end = at;
                while let Some(&next) = bytes.get(end).filter(|&&next| next != byte && next != b'\n') {
                    end += 1 + usize::from(next == b'\\');
                }
                if bytes.get(end) == Some(&byte) {
                    at = end + 1;
                }
            }
            _ => {}
        }
    }
    false
}

#[derive(Default)]
pub(super) struct File {
    pub(super) rules: Vec<Definition>,
    pub(super) vocabulary: Option<String>,
}

pub(super) struct Definition {
    pub(super) name: Name,
    pub(super) is_fragment: bool,
    pub(super) ignore_case: bool,
    pub(super) mode: Option<Name>,
    pub(super) branches: Vec<Branch>,
}

pub(super) struct Branch {
    pub(super) nodes: Vec<Node>,
    pub(super) name: Option<Name>,
    pub(super) commands: Vec<(Name, Option<Name>)>,
    pub(super) span: Span,
}

pub(super) struct Node {
    pub(super) form: Form,
    pub(super) label: Option<Name>,
    pub(super) span: Span,
}

pub(super) enum Form {
    Name(String),
    Text(String),
    /// A class in the syntax of patterns.
    Class(String),
    Any,
    Not(Box<Node>),
    Group(Vec<Branch>),
    Repeat {
        item: Box<Node>,
        count: Count,
        lazy: bool,
    },
}

pub(super) fn is_token(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}

/// Adds the rules of `text` to `read`.
pub(super) fn parse(
    text: &str,
    file: FileId,
    limits: &Limits,
    read: &mut File,
    warnings: &mut Diagnostics,
) -> Result<(), Diagnostic> {
    let mut lexemes = vec![];
    for (kind, range) in Kind::lexer(text).spanned() {
        let span = Span::new(file, range.clone());
        let kind = kind.map_err(|()| fault("this is not ANTLR's notation, or is never closed", span))?;
        lexemes.extend((kind != Kind::Comment).then(|| (kind, &text[range], span)));
    }
    lexemes.push((Kind::End, "", Span::new(file, text.len()..text.len())));
    Parser { lexemes, at: 0, limits, warnings }.file(read)
}

fn fault(message: &str, span: Span) -> Diagnostic {
    Diagnostic::error("syntax", message).with_label(span, "")
}

struct Parser<'a> {
    lexemes: Vec<(Kind, &'a str, Span)>,
    at: usize,
    limits: &'a Limits,
    warnings: &'a mut Diagnostics,
}

impl<'a> Parser<'a> {
    fn peek(&self, ahead: usize) -> (Kind, &'a str, Span) {
        self.lexemes[(self.at + ahead).min(self.lexemes.len() - 1)]
    }

    fn eat(&mut self, text: &str) -> bool {
        let found = self.peek(0).1 == text;
        self.at += usize::from(found);
        found
    }

    fn expect(&mut self, text: &str) -> Result<(), Diagnostic> {
        if self.eat(text) { Ok(()) } else { Err(fault(&format!("expected `{text}`"), self.peek(0).2)) }
    }

    fn take(&mut self, wanted: Kind, what: &str) -> Result<Name, Diagnostic> {
        let (kind, text, span) = self.peek(0);
        self.at += 1;
        if kind == wanted { Ok(Name::new(text, span)) } else { Err(fault(&format!("expected {what}"), span)) }
    }

    fn name(&mut self) -> Result<Name, Diagnostic> {
        self.take(Kind::Name, "a name")
    }

    fn since(&self, start: Span) -> Span {
        start.to(self.lexemes[self.at - 1].2)
    }

    fn options(&mut self, ignore_case: &mut bool, vocabulary: &mut Option<String>) -> Result<(), Diagnostic> {
        let block = self.take(Kind::Code, "`{`")?;
        let mut lexer = Kind::lexer(&block.text[1..]);
        let mut words = vec![];
        while let Some(kind) = lexer.next() {
            words.extend((kind != Ok(Kind::Comment)).then(|| lexer.slice()));
        }
        for option in words.windows(3).filter(|words| words[1] == "=") {
            match option[0] {
                "caseInsensitive" => *ignore_case = option[2] == "true",
                "tokenVocab" => *vocabulary = Some(option[2].trim_matches('\'').to_owned()),
                other => self.warnings.push(left_out(&format!("the option `{other}`"), block.span)),
            }
        }
        Ok(())
    }

    /// Passes over what precedes a block of code, and the block.
    fn block(&mut self, what: &str) -> Result<(), Diagnostic> {
        let start = self.peek(0).2;
        while matches!(self.peek(0), (Kind::Name | Kind::Set, ..) | (_, "@" | "::", _)) {
            self.at += 1;
        }
        self.take(Kind::Code, "`{`")?;
        self.warnings.push(left_out(what, start));
        Ok(())
    }

    fn file(&mut self, read: &mut File) -> Result<(), Diagnostic> {
        let is_parser = !self.eat("lexer") && self.eat("parser");
        self.expect("grammar")?;
        let name = self.name()?.text;
        read.vocabulary = is_parser.then(|| format!("{}Lexer", name.trim_end_matches("Parser")));
        self.expect(";")?;
        let (mut ignore_case, mut mode) = (false, None);
        loop {
            match self.peek(0) {
                (Kind::End, ..) => return Ok(()),
                (_, "import", span) => return Err(unsupported("`import`", span)),
                (_, "@" | "catch" | "finally", _) => self.block("an action")?,
                (_, "tokens", _) if self.peek(1).0 == Kind::Code => self.block("the list `tokens`")?,
                (_, "channels", _) if self.peek(1).0 == Kind::Code => self.at += 2,
                _ if self.eat("options") => self.options(&mut ignore_case, &mut read.vocabulary)?,
                _ if self.eat("mode") => {
                    mode = Some(self.name()?);
                    self.expect(";")?;
                }
                _ => read.rules.push(self.rule(ignore_case, mode.clone())?),
            }
        }
    }

    fn rule(&mut self, mut ignore_case: bool, mode: Option<Name>) -> Result<Definition, Diagnostic> {
        let is_fragment = self.eat("fragment");
        let name = self.name()?;
        loop {
            match self.peek(0) {
                (_, "returns" | "locals", _) => self.at += 1,
                (Kind::Set, _, span) => {
                    self.warnings.push(left_out("a list of attributes", span));
                    self.at += 1;
                }
                (_, "@", _) => self.block("an action")?,
                _ if self.eat("options") => self.options(&mut ignore_case, &mut None)?,
                _ => break,
            }
        }
        self.expect(":")?;
        let branches = self.branches(0, is_token(&name.text))?;
        self.expect(";")?;
        Ok(Definition { name, is_fragment, ignore_case, mode, branches })
    }

    fn branches(&mut self, depth: usize, lexical: bool) -> Result<Vec<Branch>, Diagnostic> {
        let mut branches = vec![];
        loop {
            let (mut nodes, mut commands, start) = (Vec::<Node>::new(), vec![], self.peek(0).2);
            loop {
                let (kind, text, span) = self.peek(0);
                let what = match (kind, text) {
                    (Kind::End, _) | (_, "|" | ")" | ";" | "#" | "->") => break,
                    (Kind::Code, _) if self.peek(1).1 == "?" => {
                        self.at += 1;
                        "a predicate".to_owned()
                    }
                    (Kind::Code, _) => "an action".to_owned(),
                    (Kind::Options, _) => format!("`{text}`"),
                    (Kind::Set, _) if !lexical => "a list of arguments".to_owned(),
                    _ => {
                        nodes.push(self.element(depth, lexical)?);
                        continue;
                    }
                };
                self.warnings.push(left_out(&what, span));
                self.at += 1;
            }
            let span = nodes.last().map_or(start, |last| start.to(last.span));
            let name = if self.eat("#") { Some(self.name()?) } else { None };
            while lexical && depth == 0 && self.eat(if commands.is_empty() { "->" } else { "," }) {
                let (command, mut argument) = (self.name()?, None);
                if self.eat("(") {
                    argument = Some(self.name()?);
                    self.expect(")")?;
                }
                commands.push((command, argument));
            }
            branches.push(Branch { nodes, name, commands, span });
            if !self.eat("|") {
                return Ok(branches);
            }
        }
    }

    fn element(&mut self, depth: usize, lexical: bool) -> Result<Node, Diagnostic> {
        let mut label = None;
        if matches!(self.peek(1).1, "=" | "+=") {
            label = Some(self.name()?);
            self.at += 1;
        }
        let node = self.atom(depth, lexical)?;
        let count = match self.peek(0).1 {
            "?" => Count::Optional,
            "*" => Count::ZeroOrMore,
            "+" => Count::OneOrMore,
            _ => return Ok(Node { label, ..node }),
        };
        self.at += 1;
        let (lazy, span) = (self.eat("?"), self.since(node.span));
        Ok(Node { form: Form::Repeat { item: Box::new(node), count, lazy }, label, span })
    }

    fn atom(&mut self, depth: usize, lexical: bool) -> Result<Node, Diagnostic> {
        let (kind, text, span) = self.peek(0);
        within(self.limits, Limit::Nesting, depth, span)?;
        self.at += 1;
        let form = match (kind, text) {
            (Kind::Name, _) => Form::Name(text.to_owned()),
            (Kind::Text, _) if self.eat("..") => {
                let last = self.take(Kind::Text, "a character in quotes")?;
                let (first, last) = (unquote(text, span, false)?, unquote(&last.text, last.span, false)?);
                if first.chars().count() != 1 || last.chars().count() != 1 {
                    return Err(fault("a range goes from one character to another", span));
                }
                Form::Class(format!("[{}-{}]", spell(&first), spell(&last)))
            }
            (Kind::Text, _) => Form::Text(unquote(text, span, false)?),
            (Kind::Set, _) => Form::Class(format!("[{}]", unquote(text, span, true)?)),
            (_, ".") => Form::Any,
            (_, "~") => Form::Not(Box::new(self.atom(depth + 1, lexical)?)),
            (_, "(") => {
                self.eat(":");
                let branches = self.branches(depth + 1, lexical)?;
                self.expect(")")?;
                Form::Group(branches)
            }
            _ => return Err(fault("expected a name, a literal, a set or `;`", span)),
        };
        Ok(Node { form, label: None, span: self.since(span) })
    }
}

/// The text as a pattern, which is also right inside a class.
pub(super) fn spell(text: &str) -> String {
    let one = |c: char| match c.is_ascii_graphic() {
        true => regex_syntax::escape(&c.to_string()),
        false => format!("\\x{{{:X}}}", u32::from(c)),
    };
    text.chars().map(one).collect()
}

/// The text of a literal, or the inside of a class. A surrogate in a set moves to the edge of its range.
fn unquote(quoted: &str, span: Span, is_set: bool) -> Result<String, Diagnostic> {
    let (mut rest, mut out, mut in_range) = (&quoted[1..quoted.len() - 1], String::new(), false);
    let bad = || fault("this holds an escape that is no character", span);
    while let Some(mut c) = rest.chars().next() {
        rest = &rest[c.len_utf8()..];
        if is_set && c == '-' && !in_range && !out.is_empty() && !rest.is_empty() {
            out.push('-');
            in_range = true;
            continue;
        }
        if c == '\\' {
            c = rest.chars().next().ok_or_else(bad)?;
            rest = &rest[c.len_utf8()..];
            if matches!(c, 'u' | 'p' | 'P') {
                let braced = rest.strip_prefix('{').and_then(|rest| rest.split_once('}'));
                let (inside, after) = braced.or(rest.split_at_checked(4)).ok_or_else(bad)?;
                rest = after;
                if c != 'u' && is_set {
                    out += &format!("\\{c}{{{inside}}}");
                    continue;
                }
                c = match u32::from_str_radix(inside, 16).map_err(|_| bad())? {
                    0xD800..=0xDFFF if is_set && in_range => '\u{D7FF}',
                    0xD800..=0xDFFF if is_set && !rest.starts_with("-\\uD") => '\u{E000}',
                    code => char::from_u32(code).ok_or_else(bad)?,
                };
            } else if let Some(at) = "nrtbf".find(c) {
                c = ['\n', '\r', '\t', '\x08', '\x0C'][at];
            }
        }
        out += &if is_set { spell(&c.to_string()) } else { c.to_string() };
        in_range = false;
    }
    Ok(out)
}
