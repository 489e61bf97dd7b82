//! The error that every generated parser returns.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use crate::Fault;

/// How the end of the input is named among the expected tokens.
pub(crate) const END: &str = "end of input";
/// The most characters of a token that a message quotes.
const QUOTED_CHARS: usize = 40;

/// Why an input was rejected.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// No token matches the text.
    InvalidToken,
    /// The token cannot come here.
    UnexpectedToken,
    /// The input ends too early.
    UnexpectedEnd,
    /// The input nests deeper than a limit allows.
    TooDeep,
    /// A fallible action or conversion failed.
    Action,
    /// The interpreter has met a token whose Rust callback it cannot run, so there is no verdict.
    #[doc(hidden)]
    Unsupported,
}

/// An error in the input, with its place.
///
/// It displays as `2:7: expected "]" or ",", found ":"`. It owns its data, so it outlives the input.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Debug, Clone, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    span: Range<usize>,
    line: usize,
    column: usize,
    found: Option<String>,
    expected: Vec<Cow<'static, str>>,
    message: Option<String>,
}

impl Error {
    /// An error of the kind [`ErrorKind::Action`] at `span` in `input`, for your own checks of a tree.
    ///
    /// ```
    /// let error = fl_runtime::Error::new("let x;\nprint y;", 13..14, "`y` is not declared");
    /// assert_eq!(error.to_string(), "2:7: `y` is not declared");
    /// assert_eq!((error.span(), error.found()), (13..14, Some("y")));
    /// ```
    #[must_use]
    pub fn new(input: impl AsRef<[u8]>, span: Range<usize>, message: impl Into<String>) -> Self {
        Self::custom(ErrorKind::Action, input.as_ref(), span, message.into())
    }

    /// An error that is described by a message and not by tokens.
    pub(crate) fn custom(kind: ErrorKind, input: &[u8], span: Range<usize>, message: String) -> Self {
        let mut error = syntax_error(kind, input, span, Vec::new());
        error.0.message = Some(message);
        error
    }

    /// The error for the character from `place` to `end`, at which no token matches.
    #[cold]
    pub(crate) fn invalid_token(input: &[u8], place: Place, end: usize) -> Self {
        let Place { offset, line, column } = place;
        let found = input.get(offset..end).map(|text| String::from_utf8_lossy(text).into_owned());
        let (kind, span) = (ErrorKind::InvalidToken, offset..end);
        Self(Box::new(Details { kind, span, line, column, found, expected: Vec::new(), message: None }))
    }

    /// The error for the token from `place` to `end`, which its conversion or callback refused.
    #[cold]
    pub(crate) fn refused_token(input: &[u8], place: Place, end: usize, reason: Option<String>) -> Self {
        let mut error = Self::invalid_token(input, place, end);
        let found = error.found().unwrap_or_default();
        error.0.message = Some(reason.unwrap_or_else(|| refusal(found)));
        error.0.kind = ErrorKind::Action;
        error
    }

    /// An error that was made for one token alone, at the place of that token in the input.
    pub(crate) fn moved_to(mut self, Place { offset, line, column }: Place) -> Self {
        (self.0.span, self.0.line, self.0.column) = (offset..offset + self.0.span.len(), line, column);
        self
    }

    /// Gives the reason of a lexical error.
    #[cold]
    pub(crate) fn because(mut self, fault: Fault) -> Self {
        self.0.message = fault.message(self.found().unwrap_or_default());
        if fault == Fault::Callback {
            self.0.kind = ErrorKind::Unsupported;
        }
        self
    }

    /// Calls the token that was found by `name` if it has no text, as those of indentation have none.
    #[must_use]
    pub(crate) fn naming_empty_token(mut self, name: &str) -> Self {
        if self.0.kind == ErrorKind::UnexpectedToken && self.0.span.is_empty() {
            self.0.message = self.message().strip_suffix("\"\"").map(|head| alloc::format!("{head}{name}"));
        }
        self
    }

    /// The kind of error.
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The bytes of the input at fault. At the end of the input the range is empty.
    #[must_use]
    pub fn span(&self) -> Range<usize> {
        self.0.span.clone()
    }

    /// The line on which the span starts, from 1.
    #[must_use]
    pub fn line(&self) -> usize {
        self.0.line
    }

    /// The column at which the span starts, in characters from 1.
    #[must_use]
    pub fn column(&self) -> usize {
        self.0.column
    }

    /// The text that was found, or `None` at the end of the input.
    #[must_use]
    pub fn found(&self) -> Option<&str> {
        self.0.found.as_deref()
    }

    /// Exactly the tokens that could have come here, in the grammar's order: a literal in quotes, any
    /// other token by its name. `","` and `end of input` come last. Empty unless this is a syntax error.
    pub fn expected(&self) -> impl ExactSizeIterator<Item = &str> {
        self.0.expected.iter().map(|name| &**name)
    }

    /// The error without its place: `expected "]" or ",", found ":"`.
    #[must_use]
    pub fn message(&self) -> String {
        if let Some(message) = &self.0.message {
            return message.clone();
        }
        let found = self.found().map_or_else(|| END.to_string(), quote);
        let invalid = if self.0.kind == ErrorKind::InvalidToken { ", which is not a token" } else { "" };
        match self.0.expected.split_last() {
            None if invalid.is_empty() => alloc::format!("unexpected {found}"),
            None => alloc::format!("found {found}{invalid}"),
            Some((only, [])) => alloc::format!("expected {only}, found {found}{invalid}"),
            Some((last, rest)) => {
                alloc::format!("expected {} or {last}, found {found}{invalid}", rest.join(", "))
            }
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}: {}", self.0.line, self.0.column, self.message())
    }
}

impl core::error::Error for Error {}

/// The message for a token that was refused with no reason given.
pub(crate) fn refusal(text: &str) -> String {
    alloc::format!("invalid token {}", quote(text))
}

pub(crate) fn quote(text: &str) -> String {
    match text.char_indices().nth(QUOTED_CHARS) {
        Some((cut, _)) => alloc::format!("{:?}...", &text[..cut]),
        None => alloc::format!("{text:?}"),
    }
}

/// The error for finding `input[span]` where one of `expected` had to come.
#[cold]
pub fn syntax_error(
    kind: ErrorKind,
    input: &[u8],
    span: Range<usize>,
    expected: Vec<Cow<'static, str>>,
) -> Error {
    let (line, column) = line_column(input, span.start);
    let text = input.get(span.clone()).filter(|_| kind != ErrorKind::UnexpectedEnd);
    let found = text.map(|text| String::from_utf8_lossy(text).into_owned());
    Error(Box::new(Details { kind, span, line, column, found, expected, message: None }))
}

/// Lets the interpreter name a token that has no text.
pub fn naming_empty_token(error: Error, name: &str) -> Error {
    error.naming_empty_token(name)
}

/// The line and column of a byte offset, both from 1. A byte-order mark takes no column.
pub fn line_column(input: &[u8], offset: usize) -> (usize, usize) {
    let place = Place::START.advanced(input, offset);
    (place.line, place.column)
}

/// A byte offset with its line and column.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Place {
    offset: usize,
    line: usize,
    column: usize,
}

impl Place {
    pub(crate) const START: Self = Self { offset: 0, line: 1, column: 1 };

    /// The place of a later `offset`, found by reading only the text between the two.
    #[cold]
    pub(crate) fn advanced(self, input: &[u8], offset: usize) -> Self {
        let mut text = &input[self.offset..offset.min(input.len())];
        if self.offset == 0 {
            text = text.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(text);
        }
        let line = self.line + text.iter().filter(|&&byte| byte == b'\n').count();
        let (column, last_line) = match text.iter().rposition(|&byte| byte == b'\n') {
            Some(at) => (1, &text[at + 1..]),
            None => (self.column, text),
        };
        Self { offset, line, column: column + last_line.iter().filter(|&&byte| byte & 0xC0 != 0x80).count() }
    }
}
