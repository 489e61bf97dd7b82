//! What a callback sees of the lexer.

use core::fmt;
use core::ops::Range;

use super::tokens::Lexer;

/// What a lexer can read: `str` or `[u8]`. It is sealed.
pub trait Source: AsRef<[u8]> + sealed::Parts {}

impl Source for str {}
impl Source for [u8] {}

pub(super) mod sealed {
    use core::ops::Range;
    use core::str::Utf8Error;

    /// Keeps [`Source`](super::Source) to its two types.
    #[allow(unreachable_pub, reason = "a public trait is bounded by it")]
    pub trait Parts {
        /// The part in `range`, which starts and ends at boundaries.
        fn part(&self, range: Range<usize>) -> &Self;
        fn is_boundary(&self, at: usize) -> bool;
        fn text(&self) -> Result<&str, Utf8Error>;
    }

    impl Parts for str {
        #[inline]
        fn part(&self, range: Range<usize>) -> &Self {
            self.get(range).unwrap_or_default()
        }

        #[inline]
        fn is_boundary(&self, at: usize) -> bool {
            self.is_char_boundary(at)
        }

        #[inline]
        fn text(&self) -> Result<&str, Utf8Error> {
            Ok(self)
        }
    }

    impl Parts for [u8] {
        #[inline]
        fn part(&self, range: Range<usize>) -> &Self {
            self.get(range).unwrap_or_default()
        }

        #[inline]
        fn is_boundary(&self, at: usize) -> bool {
            at <= self.len()
        }

        #[inline]
        fn text(&self) -> Result<&str, Utf8Error> {
            str::from_utf8(self)
        }
    }
}

use sealed::Parts as _;

/// The text that a pattern has just matched, as the callback of a derived lexer sees it.
pub struct Lexeme<'input, T: Lexer<'input>> {
    /// The state that the callbacks share, from `#[lexer(extras = Type)]`.
    pub extras: T::Extras,
    pub(super) input: &'input T::Input,
    pub(super) start: usize,
    pub(super) end: usize,
    /// Whether the running callback asked for a `bump` that cannot be done.
    pub(super) bad_bump: bool,
}

impl<'input, T: Lexer<'input>> Lexeme<'input, T> {
    #[inline(always)]
    pub(super) fn new(input: &'input T::Input, span: Range<usize>, extras: T::Extras) -> Self {
        Self { extras, input, start: span.start, end: span.end, bad_bump: false }
    }

    /// The text of the token.
    #[inline]
    pub fn slice(&self) -> &'input T::Input {
        self.input.part(self.span())
    }

    /// The bytes of the input that the token covers.
    #[inline]
    pub fn span(&self) -> Range<usize> {
        self.start..self.end
    }

    /// The input after the token.
    #[inline]
    pub fn remainder(&self) -> &'input T::Input {
        self.input.part(self.end..self.input.as_ref().len())
    }

    /// The whole input.
    #[inline]
    pub fn source(&self) -> &'input T::Input {
        self.input
    }

    /// Makes the token `count` bytes longer.
    ///
    /// If it would then end past the input or inside a character, it stays as it is and becomes an error.
    #[inline]
    pub fn bump(&mut self, count: usize) {
        match self.end.checked_add(count) {
            Some(end) if self.input.is_boundary(end) => self.end = end,
            _ => self.bad_bump = true,
        }
    }
}

impl<'input, T: Lexer<'input>> fmt::Debug for Lexeme<'input, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lexeme").field("span", &self.span()).finish_non_exhaustive()
    }
}
