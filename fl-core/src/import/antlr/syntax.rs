//! The rules of a `.g4` file, with their names not yet resolved.

use std::ops::Range;

use logos::{Lexer, Logos};

use super::quoted;
use super::{fault, left_out, within};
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
            b'/' if bytes.get(at) == Some(&b'*') => {
                at += bytes[at..].windows(2).position(|pair| pair == b"*/").unwrap_or(0);
            }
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

/// The mode in which the lexer starts.
pub(super) const DEFAULT_MODE: &str = "DEFAULT_MODE";

pub(super) struct File {
    pub(super) name: Name,
    /// Whether it is a `parser grammar`.
    pub(super) is_parser: bool,
    pub(super) ignore_case: Option<bool>,
    pub(super) imports: Vec<Name>,
    pub(super) rules: Vec<Definition>,
    pub(super) vocabulary: Option<Name>,
}

pub(super) struct Definition {
    pub(super) name: Name,
    pub(super) is_fragment: bool,
    pub(super) ignore_case: Option<bool>,
    /// Its mode, unless that is the default one.
    pub(super) mode: Option<Name>,
    pub(super) branches: Vec<Branch>,
}

pub(super) struct Branch {
    pub(super) nodes: Vec<Node>,
    pub(super) name: Option<Name>,
    /// Whether it has `<assoc=right>`.
    pub(super) groups_right: bool,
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

pub(super) fn parse(
    text: &str,
    file: FileId,
    limits: &Limits,
    warnings: &mut Diagnostics,
) -> Result<File, Diagnostic> {
    let mut lexemes = vec![];
    for (kind, range) in Kind::lexer(text).spanned() {
        let span = Span::new(file, range.clone());
        let kind = kind.map_err(|()| fault("this is not ANTLR's notation, or is never closed", span))?;
        lexemes.extend((kind != Kind::Comment).then(|| (kind, &text[range], span)));
    }
    lexemes.push((Kind::End, "", Span::new(file, text.len()..text.len())));
    Parser { lexemes, at: 0, limits, warnings }.file()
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

    /// The words between the braces that come next.
    fn words(&mut self) -> Result<Vec<Name>, Diagnostic> {
        let block = self.take(Kind::Code, "`{`")?;
        let (file, base) = (block.span.file(), block.span.range().start + 1);
        let inside = &block.text[1..block.text.len() - 1];
        let words = Kind::lexer(inside).spanned().filter(|word| word.0 != Ok(Kind::Comment));
        let name = |at: Range<usize>| {
            Name::new(&inside[at.clone()], Span::new(file, base + at.start..base + at.end))
        };
        Ok(words.map(|word| name(word.1)).collect())
    }

    /// Sets the options for which a place is given, and lists the others.
    fn options(
        &mut self,
        mut ignore_case: Option<&mut Option<bool>>,
        mut vocabulary: Option<&mut Option<Name>>,
    ) -> Result<(), Diagnostic> {
        for option in self.words()?.windows(3).filter(|words| words[1].text == "=") {
            let value = Name::new(option[2].text.trim_matches('\''), option[2].span);
            match (&*option[0].text, &mut ignore_case, &mut vocabulary) {
                ("caseInsensitive", Some(place), _) => **place = Some(value.text == "true"),
                ("tokenVocab", _, Some(place)) => **place = Some(value),
                (other, ..) => self.warnings.push(left_out(&format!("the option `{other}`"), option[0].span)),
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

    fn file(&mut self) -> Result<File, Diagnostic> {
        let is_parser = !self.eat("lexer") && self.eat("parser");
        self.expect("grammar")?;
        let name = self.name()?;
        self.expect(";")?;
        let mut file =
            File { name, is_parser, ignore_case: None, vocabulary: None, imports: vec![], rules: vec![] };
        let mut mode = None;
        loop {
            match self.peek(0) {
                (Kind::End, ..) => return Ok(file),
                (_, "@" | "catch" | "finally", _) => self.block("an action")?,
                // A token needs no declaration, and all channels but the default one are alike.
                (_, "tokens" | "channels", _) if self.peek(1).0 == Kind::Code => self.at += 2,
                _ if self.eat("import") => self.imports(&mut file.imports)?,
                _ if self.eat("options") => {
                    self.options(Some(&mut file.ignore_case), is_parser.then_some(&mut file.vocabulary))?;
                }
                _ if self.eat("mode") => {
                    mode = Some(self.name()?).filter(|mode| mode.text != DEFAULT_MODE);
                    self.expect(";")?;
                }
                _ => file.rules.push(self.rule(mode.clone())?),
            }
        }
    }

    fn imports(&mut self, imports: &mut Vec<Name>) -> Result<(), Diagnostic> {
        loop {
            let name = self.name()?;
            imports.push(if self.eat("=") { self.name()? } else { name });
            if !self.eat(",") {
                return self.expect(";");
            }
        }
    }

    fn rule(&mut self, mode: Option<Name>) -> Result<Definition, Diagnostic> {
        if matches!(self.peek(0).1, "public" | "private" | "protected") && self.peek(1).0 == Kind::Name {
            self.at += 1;
        }
        let (is_fragment, mut ignore_case) = (self.eat("fragment"), None);
        let name = self.name()?;
        loop {
            match self.peek(0) {
                (_, "returns" | "locals", _) => self.at += 1,
                (Kind::Set, _, span) => {
                    self.warnings.push(left_out("a list of attributes", span));
                    self.at += 1;
                }
                (_, "@", _) => self.block("an action")?,
                (_, "throws", span) => {
                    self.warnings.push(left_out("a list of exceptions", span));
                    while self.eat("throws") || self.eat(",") || self.eat(".") {
                        self.name()?;
                    }
                }
                _ if self.eat("options") => self.options(Some(&mut ignore_case), None)?,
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
            let mut groups_right = false;
            loop {
                let (kind, text, span) = self.peek(0);
                let what = match (kind, text) {
                    (Kind::End, _) | (_, "|" | ")" | ";" | "#" | "->") => break,
                    (Kind::Code, _) if self.peek(1).1 == "?" => {
                        self.at += 1;
                        "a predicate".to_owned()
                    }
                    (Kind::Code, _) => "an action".to_owned(),
                    (Kind::Options, _) if depth == 0 && nodes.is_empty() && associativity(text).is_some() => {
                        groups_right = associativity(text) == Some("right");
                        self.at += 1;
                        continue;
                    }
                    (Kind::Options, _) => format!("`{text}`"),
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
            branches.push(Branch { nodes, name, groups_right, commands, span });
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
        while let (kind @ (Kind::Options | Kind::Set), text, span) = self.peek(0) {
            match kind {
                Kind::Set if lexical => break,
                Kind::Set => self.warnings.push(left_out("a list of arguments", span)),
                _ => self.warnings.push(left_out(&format!("`{text}`"), span)),
            }
            self.at += 1;
        }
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
                Form::Class(quoted::range(text, &last.text, self.since(span))?)
            }
            (Kind::Text, _) => {
                quoted::text(text, span)?.map_or(Form::Class(quoted::NOTHING.into()), Form::Text)
            }
            (Kind::Set, _) => Form::Class(quoted::set(text, span)?),
            (_, ".") => Form::Any,
            (_, "~") => Form::Not(Box::new(self.atom(depth + 1, lexical)?)),
            (_, "(") => {
                if self.eat("options") {
                    self.options(None, None)?;
                }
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

/// The value in `<assoc=...>`.
fn associativity(options: &str) -> Option<&str> {
    let (name, value) = options.trim_matches(['<', '>']).split_once('=')?;
    Some(value.trim()).filter(|value| name.trim() == "assoc" && matches!(*value, "left" | "right"))
}
