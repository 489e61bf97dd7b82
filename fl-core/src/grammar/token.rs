//! Tokens and skips.

use super::{Code, Extension, ModeId};
use crate::Span;

id! {
    /// A token of a [`Grammar`](super::Grammar).
    pub TokenId
}

/// The text that a token matches.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Pattern {
    /// Exactly this text.
    Literal(String),
    /// A pattern in the syntax of the `regex` crate.
    Regex(String),
    /// Exactly these bytes, which need not be UTF-8. All but ASCII letters and digits are written `\xNN`.
    Bytes(String),
}

impl Pattern {
    /// What the interpreter reads for a token of another lexer: its name.
    pub(crate) fn standing_for(name: &str) -> Self {
        Self::Regex(regex_syntax::escape(name))
    }

    /// The literal for `bytes`. Only its ASCII letters have another case.
    pub fn bytes(bytes: &[u8]) -> Self {
        let spell = |&byte: &u8| match byte.is_ascii_alphanumeric() {
            true => char::from(byte).to_string(),
            false => format!("\\x{byte:02X}"),
        };
        Pattern::Bytes(bytes.iter().map(spell).collect())
    }
}

/// What a lexer reads.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum Input {
    /// `&str`. Tokens match only UTF-8, and a lexical error covers a character.
    #[default]
    Text,
    /// `&[u8]`. Tokens may match any bytes, and a lexical error covers one.
    Bytes,
}

/// How to know a token of another lexer.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Foreign {
    /// A Rust pattern over [`Grammar::token_type`](super::Grammar::token_type).
    pub pattern: Code,
    /// The type of its value, and the block that makes it from the pattern's bindings. With none, the
    /// value is its text.
    pub value: Option<(Code, Code)>,
}

impl Foreign {
    /// The token that matches `pattern`.
    pub(crate) fn new(pattern: Code) -> Self {
        Self { pattern, value: None }
    }
}

/// A token, or trivia that is skipped.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Token {
    /// The declared name. Skips, and tokens written straight into a rule, have none.
    pub name: Option<String>,
    /// What errors call it, if not by its name or text.
    pub display: Option<String>,
    /// What it matches.
    pub pattern: Pattern,
    /// Whether the parser never sees it.
    pub skip: bool,
    /// Of tokens that match equally much, the one with the highest priority wins. The default is 0.
    pub priority: i32,
    /// Whether letters match in either case, by Unicode's simple case folding.
    pub ignore_case: bool,
    /// If it is a soft keyword, the pattern token that it also counts as.
    pub(crate) soft: Option<TokenId>,
    /// Whether its classes and cases are those of Unicode, and not of bytes, where the pattern does not say.
    pub(crate) unicode: bool,
    /// How it goes on after its pattern has matched.
    pub extension: Option<Extension>,
    /// The modes in which the lexer looks for it. The tokens of indentation are in none.
    pub modes: Vec<ModeId>,
    /// Whether the lexer leaves its mode after it.
    pub pop: bool,
    /// The mode that the lexer then enters.
    pub push: Option<ModeId>,
    /// The name in the declaration, or else the pattern's first appearance.
    pub span: Span,
    /// The string that holds the pattern, with its quotes.
    pub pattern_span: Span,
    /// The pattern without its quotes, if the source holds it byte for byte.
    pub text_span: Option<Span>,
    /// What it is to the generated parser, if it comes from another lexer.
    pub foreign: Option<Foreign>,
}

impl Token {
    /// An unnamed token.
    pub fn new(pattern: Pattern, span: Span) -> Self {
        Self {
            name: None,
            display: None,
            pattern,
            skip: false,
            priority: 0,
            ignore_case: false,
            soft: None,
            unicode: true,
            extension: None,
            modes: vec![ModeId::MAIN],
            pop: false,
            push: None,
            span,
            pattern_span: span,
            text_span: None,
            foreign: None,
        }
    }

    /// The text of a literal token.
    pub fn literal(&self) -> Option<&str> {
        match &self.pattern {
            Pattern::Literal(text) => Some(text),
            Pattern::Regex(_) | Pattern::Bytes(_) => None,
        }
    }

    /// Whether it is a literal, of text or of bytes, and not a pattern.
    pub fn is_literal(&self) -> bool {
        !matches!(self.pattern, Pattern::Regex(_))
    }

    /// Whether its text says nothing new: it is a literal and no more, or a token of indentation.
    pub(crate) fn has_no_value(&self) -> bool {
        self.is_literal() && self.extension.is_none() || self.modes.is_empty()
    }

    /// How tables and token lists name it: by its name, or else by its bare text or pattern.
    pub fn symbol(&self) -> &str {
        let (Pattern::Literal(text) | Pattern::Regex(text) | Pattern::Bytes(text)) = &self.pattern;
        self.name.as_deref().unwrap_or(text)
    }

    /// How messages name it: by its display name, or else [as a rule does](Self::notation).
    pub fn describe(&self) -> String {
        self.display.clone().unwrap_or_else(|| self.notation())
    }

    /// How a rule names it: a literal in quotes, a pattern by its name or else as written.
    pub fn notation(&self) -> String {
        match (&self.pattern, &self.name) {
            (Pattern::Literal(text), _) => format!("{text:?}"),
            (Pattern::Bytes(escaped), _) => format!("b\"{escaped}\""),
            (Pattern::Regex(_), Some(name)) => name.clone(),
            (Pattern::Regex(pattern), None) => format!("r\"{pattern}\""),
        }
    }
}
