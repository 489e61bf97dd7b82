//! A lexer on its own: the [`Lexer`] trait and its iterator.

use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

use super::table::Memo;
use crate::error::{Error, Place};

/// A type of tokens that an input can be split into.
///
/// fl implements it for the `lexer::Token` of every generated parser. It is not implemented by hand.
pub trait Lexer<'input>: Sized {
    /// What the tokens are read from.
    type Input: ?Sized + AsRef<[u8]> + 'input;

    /// The tokens of `input`, each with its range of bytes. Trivia is left out.
    ///
    /// A character at which no token matches gives an error, and the tokens go on after it. The
    /// whole input takes linear time and constant stack.
    #[inline]
    fn lex(input: &'input Self::Input) -> Tokens<'input, Self> {
        Tokens { input, position: 0, memo: Memo::default(), last_error: Place::START }
    }

    /// What comes first from `position` on, other than trivia, with its start and end.
    #[doc(hidden)]
    fn __next(input: &'input Self::Input, position: usize, memo: &mut Memo) -> (Found<Self>, usize, usize);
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
    input: &'input T::Input,
    position: usize,
    memo: Memo,
    /// Lines and columns are counted on from here, so many errors cost one pass in all.
    last_error: Place,
}

impl<'input, T: Lexer<'input>> Iterator for Tokens<'input, T> {
    type Item = Result<(T, Range<usize>), Error>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Self::Item> {
        let (found, start, end) = T::__next(self.input, self.position, &mut self.memo);
        self.position = end;
        match found {
            Found::Token(token) => Some(Ok((token, start..end))),
            Found::End => None,
            Found::Invalid | Found::Trivia => {
                let bytes = self.input.as_ref();
                let place = self.last_error.advanced(bytes, start);
                self.last_error = place;
                Some(Err(Error::invalid_token(bytes, place, end)))
            }
        }
    }
}

impl<'input, T: Lexer<'input>> FusedIterator for Tokens<'input, T> {}

impl<'input, T: Lexer<'input>> Clone for Tokens<'input, T> {
    fn clone(&self) -> Self {
        Self { memo: self.memo.clone(), ..*self }
    }
}

impl<'input, T: Lexer<'input>> fmt::Debug for Tokens<'input, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tokens").field("position", &self.position).finish_non_exhaustive()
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
