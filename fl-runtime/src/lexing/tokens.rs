//! A lexer on its own: the [`Lexer`] trait and its iterator.

use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

use super::callback::Outcome;
use super::lexeme::{Lexeme, Source};
use super::table::Memo;
use crate::error::{Error, Place};

/// A type of tokens that an input can be split into.
///
/// `#[derive(Lexer)]` implements it, and so does the `lexer::Token` of every generated parser. It is
/// not implemented by hand: its hidden items change with the generator.
///
/// ```
/// use fl_runtime::{Error, Lexer};
///
/// fn words<'input, T: Lexer<'input, Input = str>>(text: &'input str) -> Result<Vec<&'input str>, Error> {
///     T::lex(text).map(|token| token.map(|(_, span)| &text[span])).collect()
/// }
/// ```
pub trait Lexer<'input>: Sized {
    /// What the tokens are read from: `str` or `[u8]`.
    type Input: ?Sized + Source + 'input;

    /// The state that callbacks share, from `#[lexer(extras = Type)]`; or else `()`.
    type Extras: Default;

    /// Which pattern matched.
    #[doc(hidden)]
    type __Kind;

    /// The tokens of `input`, each with its range of bytes. Trivia is left out.
    ///
    /// A character at which no token matches gives an error, and the tokens go on after it. The
    /// whole input takes linear time and constant stack.
    #[inline]
    fn lex(input: &'input Self::Input) -> Tokens<'input, Self> {
        Self::lex_with_extras(input, Self::Extras::default())
    }

    /// Like [`lex`](Self::lex), with a first value for the state that callbacks share.
    #[inline]
    fn lex_with_extras(input: &'input Self::Input, extras: Self::Extras) -> Tokens<'input, Self> {
        Tokens { last: Lexeme::new(input, 0..0, extras), memo: Memo::default(), last_error: Place::START }
    }

    /// What comes first from `position` on, other than trivia, with its start and end.
    #[doc(hidden)]
    fn __next(
        input: &'input Self::Input,
        position: usize,
        memo: &mut Memo,
    ) -> (Found<Self::__Kind>, usize, usize);

    /// What a match becomes.
    #[doc(hidden)]
    fn __token(kind: Self::__Kind, lexeme: &mut Lexeme<'input, Self>) -> Outcome<Self>;
}

/// What a scan found.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Found<T> {
    /// A token.
    Token(T),
    /// Text to skip.
    Trivia,
    /// A character at which no token matches.
    Invalid,
    /// The end of the input.
    End,
}

/// The iterator that [`Lexer::lex`] returns.
///
/// An optimised build puts the whole lexer at each call of `next`, which saves a call per token.
/// Code that calls it in many places should do so through one function of its own.
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct Tokens<'input, T: Lexer<'input>> {
    last: Lexeme<'input, T>,
    memo: Memo,
    /// Lines and columns are counted on from here, so many errors cost one pass in all.
    last_error: Place,
}

impl<'input, T: Lexer<'input>> Tokens<'input, T> {
    /// The state that the callbacks share.
    pub fn extras(&self) -> &T::Extras {
        &self.last.extras
    }

    /// The state that the callbacks share, to be changed.
    pub fn extras_mut(&mut self) -> &mut T::Extras {
        &mut self.last.extras
    }

    /// The text of the last token or error.
    pub fn slice(&self) -> &'input T::Input {
        self.last.slice()
    }

    /// The input after the last token or error.
    pub fn remainder(&self) -> &'input T::Input {
        self.last.remainder()
    }

    /// The input, and the place of an error in the last lexeme.
    #[inline(always)]
    fn locate(&mut self) -> (&'input [u8], Place) {
        let bytes = self.last.input.as_ref();
        self.last_error = self.last_error.advanced(bytes, self.last.start);
        (bytes, self.last_error)
    }
}

impl<'input, T: Lexer<'input>> Iterator for Tokens<'input, T> {
    type Item = Result<(T, Range<usize>), Error>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let (found, start, end) = T::__next(self.last.input, self.last.end, &mut self.memo);
            (self.last.start, self.last.end) = (start, end);
            let kind = match found {
                Found::Token(kind) => kind,
                Found::End => return None,
                Found::Invalid | Found::Trivia => {
                    let (bytes, place) = self.locate();
                    return Some(Err(Error::invalid_token(bytes, place, end)));
                }
            };
            match T::__token(kind, &mut self.last) {
                Outcome::Token(token) => return Some(Ok((token, start..self.last.end))),
                Outcome::Skip => {}
                Outcome::Fault(fault) => {
                    let (bytes, place) = self.locate();
                    return Some(Err(Error::invalid_token(bytes, place, end).because(fault)));
                }
                Outcome::Refused(reason) => {
                    let (bytes, place) = self.locate();
                    return Some(Err(Error::refused_token(bytes, place, self.last.end, reason)));
                }
            }
        }
    }
}

impl<'input, T: Lexer<'input>> FusedIterator for Tokens<'input, T> {}

impl<'input, T: Lexer<'input, Extras: Clone>> Clone for Tokens<'input, T> {
    fn clone(&self) -> Self {
        let last = Lexeme::new(self.last.input, self.last.span(), self.last.extras.clone());
        Self { last, memo: self.memo.clone(), last_error: self.last_error }
    }
}

impl<'input, T: Lexer<'input>> fmt::Debug for Tokens<'input, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tokens").field("position", &self.last.end).finish_non_exhaustive()
    }
}

/// The kinds of the tokens that a parser has looked at from its current one on.
#[derive(Debug, Clone, Default)]
pub struct Lookahead {
    /// Where the first of `kinds` starts.
    start: usize,
    /// Where the last of `kinds` ends.
    end: usize,
    count: usize,
    kinds: [u16; 16],
}

impl Lookahead {
    /// The kind of the `n`th token after the one at `start`. `scan` gives the kind and end of the
    /// first token from a position on.
    #[inline]
    pub fn peek(&mut self, start: usize, n: usize, mut scan: impl FnMut(usize) -> (u16, usize)) -> u16 {
        if self.start != start {
            (self.start, self.end, self.count) = (start, start, 0);
        }
        while self.count <= n && self.count < self.kinds.len() {
            (self.kinds[self.count], self.end) = scan(self.end);
            self.count += 1;
        }
        match self.kinds.get(n) {
            Some(&kind) => kind,
            None => (self.count..=n).fold((0, self.end), |(_, end), _| scan(end)).0,
        }
    }
}
