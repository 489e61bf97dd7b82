//! The kinds of lexical error.

use alloc::string::String;

use crate::error::{quote, refusal};

/// Why some text is no token.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Fault {
    /// No pattern matches.
    NoMatch,
    /// A nested token, or a mode that a skip began, is still open at the end of the input.
    Unclosed,
    /// The token's callback gave `None`.
    Refused,
    /// The token's callback gave a length that ends past the input or inside a character.
    BadLength,
    /// A line is indented less than the one before, but not as any enclosing block is.
    Dedent,
    /// Of a line's indentation and its block's, neither begins with the other.
    Tabs,
    /// The interpreter has met a token with a callback.
    Callback,
}

impl Fault {
    const ALL: [Self; 7] = [
        Self::NoMatch,
        Self::Unclosed,
        Self::Refused,
        Self::BadLength,
        Self::Dedent,
        Self::Tabs,
        Self::Callback,
    ];

    /// Its number among the kinds of token. Faults come after `end`, the kind of the end of the input.
    pub fn kind(self, end: u16) -> u16 {
        end + 1 + self as u16
    }

    /// The fault that has this kind.
    pub fn of_kind(kind: u16, end: u16) -> Option<Self> {
        Self::ALL.get(usize::from(kind.checked_sub(end + 1)?)).copied()
    }

    /// What is wrong with `text`, if there is more to say than that it is no token.
    pub fn message(self, text: &str) -> Option<String> {
        let line = text.lines().next().unwrap_or_default();
        Some(match self {
            Self::NoMatch => return None,
            Self::Unclosed if text.is_empty() => {
                "the input ends inside a comment or other skipped text".into()
            }
            Self::Unclosed => alloc::format!("{} is never closed", quote(line)),
            Self::Refused => refusal(text),
            Self::BadLength => alloc::format!(
                "the callback for {} gave a length that ends past the input or inside a character",
                quote(line)
            ),
            Self::Dedent => "this line's indentation matches no enclosing block".into(),
            Self::Tabs => "this line's indentation mixes tabs and spaces differently from its block".into(),
            Self::Callback => alloc::format!(
                "the token at {} has a Rust callback, which the interpreter cannot run",
                quote(line)
            ),
        })
    }
}
