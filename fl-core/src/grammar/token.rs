//! Tokens and skips.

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
}

/// A token, or trivia that is skipped.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Token {
    /// The declared name. Skips, and tokens written straight into a rule, have none.
    pub name: Option<String>,
    /// What it matches.
    pub pattern: Pattern,
    /// Whether the parser never sees it.
    pub skip: bool,
    /// Of tokens that match equally much, the one with the highest priority wins. The default is 0.
    pub priority: i32,
    /// The name in the declaration, or else the pattern's first appearance.
    pub span: Span,
    /// The string that holds the pattern, with its quotes.
    pub pattern_span: Span,
    /// The pattern without its quotes, if the source holds it byte for byte.
    pub text_span: Option<Span>,
}

impl Token {
    /// An unnamed token.
    pub fn new(pattern: Pattern, span: Span) -> Self {
        Self { name: None, pattern, skip: false, priority: 0, span, pattern_span: span, text_span: None }
    }

    /// The text of a literal token.
    pub fn literal(&self) -> Option<&str> {
        match &self.pattern {
            Pattern::Literal(text) => Some(text),
            Pattern::Regex(_) => None,
        }
    }

    /// How tables and token lists name it: by its name, or else by its bare text or pattern.
    pub fn symbol(&self) -> &str {
        let (Pattern::Literal(text) | Pattern::Regex(text)) = &self.pattern;
        self.name.as_deref().unwrap_or(text)
    }

    /// How messages name it: a literal in quotes, a pattern by its name or else as written.
    pub fn describe(&self) -> String {
        match (&self.pattern, &self.name) {
            (Pattern::Literal(text), _) => format!("{text:?}"),
            (Pattern::Regex(_), Some(name)) => name.clone(),
            (Pattern::Regex(pattern), None) => format!("r\"{pattern}\""),
        }
    }
}
