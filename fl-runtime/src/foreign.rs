//! Tokens that come from another lexer.

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::ops::Range;

/// An item of an iterator that a parser with `#![tokens(T)]` can read.
///
/// It is implemented for the forms that logos, LALRPOP's lexers and fl's own lexers give, and is sealed:
/// map any other item to one of those.
///
/// ```
/// fn reads<I: fl_runtime::SpannedToken<char>>(_: impl IntoIterator<Item = I>) {}
///
/// reads([('a', 0..1)]);
/// reads("a+b".char_indices().map(|(at, c)| (at, c, at + c.len_utf8())));
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a `{T}` with its place in the input",
    note = "give `(token, range)` or `(start, token, end)`"
)]
pub trait SpannedToken<T>: sealed::Sealed<T> {
    /// The token, or `None` for a lexical error; and its bytes, if they are known.
    #[doc(hidden)]
    fn into_parts(self) -> (Option<T>, Option<Range<usize>>);
}

mod sealed {
    use core::ops::Range;

    #[allow(unreachable_pub, reason = "a public trait is bounded by it")]
    pub trait Sealed<T> {}

    impl<T> Sealed<T> for (T, Range<usize>) {}
    impl<T> Sealed<T> for (usize, T, usize) {}
    impl<T, E> Sealed<T> for (Result<T, E>, Range<usize>) {}
    impl<T> Sealed<T> for Result<(T, Range<usize>), crate::Error> {}
    impl<T, E> Sealed<T> for Result<(usize, T, usize), E> {}
}

impl<T> SpannedToken<T> for (T, Range<usize>) {
    #[inline]
    fn into_parts(self) -> (Option<T>, Option<Range<usize>>) {
        (Some(self.0), Some(self.1))
    }
}

impl<T> SpannedToken<T> for (usize, T, usize) {
    #[inline]
    fn into_parts(self) -> (Option<T>, Option<Range<usize>>) {
        (Some(self.1), Some(self.0..self.2))
    }
}

impl<T, E> SpannedToken<T> for (Result<T, E>, Range<usize>) {
    #[inline]
    fn into_parts(self) -> (Option<T>, Option<Range<usize>>) {
        (self.0.ok(), Some(self.1))
    }
}

impl<T> SpannedToken<T> for Result<(T, Range<usize>), crate::Error> {
    #[inline]
    fn into_parts(self) -> (Option<T>, Option<Range<usize>>) {
        self.map_or_else(|error| (None, Some(error.span())), SpannedToken::into_parts)
    }
}

impl<T, E> SpannedToken<T> for Result<(usize, T, usize), E> {
    #[inline]
    fn into_parts(self) -> (Option<T>, Option<Range<usize>>) {
        self.map_or((None, None), SpannedToken::into_parts)
    }
}

/// A token with its kind in the grammar, which for a lexical error is one more than the end's.
pub type Classified<T> = (u16, Option<T>, Option<Range<usize>>);

/// What a parser reads in place of its own lexer's cursor.
///
/// An iterator cannot be run again to explain an error, so the kinds and spans are kept.
#[derive(Debug)]
pub struct ForeignCursor<'input, T, I> {
    /// The text that the spans refer to.
    pub input: &'input str,
    /// Where the current token starts.
    pub start: usize,
    /// Its kind.
    pub kind: u16,
    end_kind: u16,
    source: I,
    current: Option<T>,
    /// The tokens after the current one that were already read.
    ahead: VecDeque<Option<T>>,
    /// Every token read, and the index of the current one.
    log: Vec<(u16, usize, usize)>,
    at: usize,
}

impl<'input, T, I: Iterator<Item = Classified<T>>> ForeignCursor<'input, T, I> {
    /// A cursor at the first token.
    pub fn new(input: &'input str, source: I, end_kind: u16) -> Self {
        let (current, ahead, log) = Default::default();
        let mut cursor = Self { input, start: 0, kind: 0, end_kind, source, current, ahead, log, at: 0 };
        cursor.current = cursor.read();
        (cursor.kind, cursor.start, _) = cursor.log[0];
        cursor
    }

    /// Logs one more token. The end and an error repeat for ever.
    #[inline]
    fn read(&mut self) -> Option<T> {
        let last = self.log.last().copied();
        if let Some(last) = last.filter(|last| last.0 >= self.end_kind) {
            self.log.push(last);
            return None;
        }
        let end = self.input.len();
        let (kind, token, span) = self.source.next().unwrap_or((self.end_kind, None, Some(end..end)));
        let span = span.unwrap_or_else(|| self.character_after(last.map_or(0, |last| last.2)));
        self.log.push((kind, span.start, span.end));
        token
    }

    /// The first character from `offset` on that is not white space: the likely place of an error.
    #[cold]
    fn character_after(&self, offset: usize) -> Range<usize> {
        let rest = self.input.get(offset..).unwrap_or_default().trim_start();
        let start = self.input.len() - rest.len();
        start..start + rest.chars().next().map_or(0, char::len_utf8)
    }

    /// Gives the current token and its end, and moves on.
    #[inline]
    pub fn take(&mut self) -> Option<(T, usize)> {
        let (token, end) = (self.current.take()?, self.log[self.at].2);
        self.current = self.ahead.pop_front().unwrap_or_else(|| self.read());
        self.at += 1;
        (self.kind, self.start, _) = self.log[self.at];
        Some((token, end))
    }

    /// Where the current token ends.
    pub fn current_end(&self) -> usize {
        self.log[self.at].2
    }

    /// The kind of the `n`th token after the current one.
    pub fn peek(&mut self, n: usize) -> u16 {
        while self.ahead.len() < n {
            let token = self.read();
            self.ahead.push_back(token);
        }
        self.log[self.at + n].0
    }

    /// The kind, start and end of every token so far and of `more` further ones, then an invalid one.
    #[cold]
    pub fn into_log(mut self, more: usize) -> Vec<(u16, usize, usize)> {
        self.peek(more);
        self.log.push((self.end_kind + 1, self.input.len(), self.input.len()));
        self.log
    }
}
