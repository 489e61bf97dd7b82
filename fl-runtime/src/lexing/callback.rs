//! Runs the callbacks of a derived lexer, and reads what they return.
//!
//! A macro cannot see types, so traits choose the meaning of a result: [`Verdict`] in a lexer, and the
//! narrower [`Conversion`] in a parser, which has acted on the token before its callback runs.
#![allow(unreachable_pub, reason = "the traits only bound what generated code calls")]

use alloc::string::{String, ToString};
use core::convert::Infallible;
use core::fmt::Display;
use core::mem::take;
use core::str::{FromStr, Utf8Error};

use super::fault::Fault;
use super::lexeme::Lexeme;
use super::lexeme::sealed::Parts as _;
use super::tokens::Lexer;
use crate::error::refusal;

/// A callback returns this to have its match passed over.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Skip;

/// A callback returns this to choose between a token and none.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Filter<T> {
    /// The token, with this value.
    Emit(T),
    /// The match is passed over.
    Skip,
}

/// A callback returns this to choose between a token, none and an error.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum FilterResult<T, E> {
    /// The token, with this value.
    Emit(T),
    /// The match is passed over.
    Skip,
    /// An error at the match, with this as its message.
    Error(E),
}

/// The callback that passes over every match.
pub fn skip<'input, T: Lexer<'input>>(_: &mut Lexeme<'input, T>) -> Skip {
    Skip
}

/// What a match becomes.
#[derive(Debug)]
pub enum Outcome<T> {
    /// A token.
    Token(T),
    /// Nothing.
    Skip,
    /// An error, perhaps with a message.
    Refused(Option<String>),
    /// A lexical error.
    Fault(Fault),
}

impl<T> Outcome<T> {
    /// The error of this kind, where `end` is the kind of the end of the input.
    pub fn fault(kind: u16, end: u16) -> Self {
        Self::Fault(Fault::of_kind(kind, end).unwrap_or(Fault::NoMatch))
    }
}

#[cold]
fn describe(error: impl Display) -> String {
    error.to_string()
}

/// What a callback may return for a variant of `T` that holds a `V`, which is `()` if it holds nothing.
#[diagnostic::on_unimplemented(
    message = "this callback returns `{Self}`, but its variant holds `{V}`",
    label = "returns `{Self}`",
    note = "return `{V}`, alone or in an `Option`, a `Filter`, or a `Result` whose error has `Display`"
)]
pub trait Verdict<V, T> {
    fn outcome(self, variant: impl FnOnce(V) -> T) -> Outcome<T>;
}

/// Implements [`Verdict`] for each `[generics] Returned as Held: |result, variant| outcome`.
macro_rules! verdicts {
    ($([$($generics:tt)*] $returned:ty as $held:ty: |$result:pat_param, $variant:pat_param| $outcome:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> Verdict<$held, T> for $returned {
            #[inline(always)]
            fn outcome(self, $variant: impl FnOnce($held) -> T) -> Outcome<T> {
                let $result = self;
                $outcome
            }
        }
    )*};
}

verdicts! {
    [V, T] V as V: |value, variant| Outcome::Token(variant(value));
    [V, T] Option<V> as V: |value, variant| match value {
        Some(value) => Outcome::Token(variant(value)),
        None => Outcome::Refused(None),
    };
    [V, T, E: Display] Result<V, E> as V: |result, variant| match result {
        Ok(value) => Outcome::Token(variant(value)),
        Err(error) => Outcome::Refused(Some(describe(error))),
    };
    [V, T] Filter<V> as V: |filter, variant| match filter {
        Filter::Emit(value) => Outcome::Token(variant(value)),
        Filter::Skip => Outcome::Skip,
    };
    [V, T, E: Display] FilterResult<V, E> as V: |filter, variant| match filter {
        FilterResult::Emit(value) => Outcome::Token(variant(value)),
        FilterResult::Skip => Outcome::Skip,
        FilterResult::Error(error) => Outcome::Refused(Some(describe(error))),
    };
    [T] bool as (): |holds, variant| Verdict::<(), T>::outcome(holds.then_some(()), variant);
    [T] Skip as (): |_, _| Outcome::Skip;
    [T, E: Display] Result<Skip, E> as (): |result, _| match result {
        Ok(Skip) => Outcome::Skip,
        Err(error) => Outcome::Refused(Some(describe(error))),
    };
    // The callback of a variant with no value may give any token in its place.
    ['input, T: Lexer<'input>] T as (): |token, _| Outcome::Token(token);
    ['input, T: Lexer<'input>, E: Display] Result<T, E> as (): |it, _| Verdict::<T, T>::outcome(it, |token| token);
    ['input, T: Lexer<'input>] Filter<T> as (): |it, _| Verdict::<T, T>::outcome(it, |token| token);
    ['input, T: Lexer<'input>, E: Display] FilterResult<T, E> as (): |it, _| Verdict::<T, T>::outcome(it, |token| token);
}

/// Runs the callback of `variant`.
#[inline(always)]
pub fn call<'input, T: Lexer<'input>, V, R: Verdict<V, T>>(
    lexeme: &mut Lexeme<'input, T>,
    variant: impl FnOnce(V) -> T,
    callback: impl FnOnce(&mut Lexeme<'input, T>) -> R,
) -> Outcome<T> {
    let result = callback(lexeme);
    if take(&mut lexeme.bad_bump) { bad_bump() } else { result.outcome(variant) }
}

/// Runs the callback of a skip, which may return what that of a variant with no value may.
#[inline(always)]
pub fn call_on_skip<'input, T: Lexer<'input>, R: Verdict<(), ()>>(
    lexeme: &mut Lexeme<'input, T>,
    callback: impl FnOnce(&mut Lexeme<'input, T>) -> R,
) -> Outcome<T> {
    let result = callback(lexeme);
    match result.outcome(|()| ()) {
        _ if take(&mut lexeme.bad_bump) => bad_bump(),
        Outcome::Token(()) | Outcome::Skip => Outcome::Skip,
        Outcome::Refused(reason) => Outcome::Refused(reason),
        Outcome::Fault(fault) => Outcome::Fault(fault),
    }
}

#[inline(always)]
fn bad_bump<T>() -> Outcome<T> {
    Outcome::Refused(Some(describe("a callback bumped this token past the input or into a character")))
}

/// What a callback may return to a parser that wants a `V`.
#[diagnostic::on_unimplemented(
    message = "in a grammar, this callback must give `{V}` or fail, but it returns `{Self}`",
    label = "returns `{Self}`",
    note = "return `{V}`, alone or in an `Option` or a `Result`; for text to pass over, use `#[skip]`"
)]
pub trait Conversion<V> {
    fn value(self) -> Result<V, Option<String>>;
}

#[diagnostic::do_not_recommend]
impl<V> Conversion<V> for V {
    #[inline(always)]
    fn value(self) -> Result<V, Option<String>> {
        Ok(self)
    }
}

#[diagnostic::do_not_recommend]
impl<V> Conversion<V> for Option<V> {
    #[inline(always)]
    fn value(self) -> Result<V, Option<String>> {
        self.ok_or(None)
    }
}

#[diagnostic::do_not_recommend]
impl<V, E: Display> Conversion<V> for Result<V, E> {
    #[inline(always)]
    fn value(self) -> Result<V, Option<String>> {
        self.map_err(|error| Some(describe(error)))
    }
}

/// The value that `callback` gives for the token `text`, which is a part of `input`; or else a message.
#[inline(always)]
pub fn call_in_parser<'input, T: Lexer<'input, Extras = ()>, V, R: Conversion<V>>(
    input: &'input T::Input,
    text: &'input T::Input,
    callback: impl FnOnce(&mut Lexeme<'input, T>) -> R,
) -> Result<V, String> {
    let text = text.as_ref();
    let start = text.as_ptr().addr().wrapping_sub(input.as_ref().as_ptr().addr());
    let span = start..start.wrapping_add(text.len());
    let mut lexeme = Lexeme::new(input, span.clone(), ());
    let result = callback(&mut lexeme);
    if lexeme.bad_bump || lexeme.end != span.end {
        return Err(describe("the callback of this token calls `bump`, which a parser cannot follow"));
    }
    result.value().map_err(|reason| reason.unwrap_or_else(|| refusal(&String::from_utf8_lossy(text))))
}

/// The callback of a variant that holds the token's text.
#[inline(always)]
pub fn from_text<'input, T: Lexer<'input>, V: From<&'input str>>(
    lexeme: &mut Lexeme<'input, T>,
) -> Result<V, Utf8Error> {
    lexeme.slice().text().map(V::from)
}

/// The callback of a variant that holds the token's bytes.
#[inline(always)]
pub fn from_bytes<'input, T: Lexer<'input>, V: From<&'input [u8]>>(
    lexeme: &mut Lexeme<'input, T>,
) -> Result<V, Infallible> {
    Ok(V::from(lexeme.slice().as_ref()))
}

/// `FromStr`, under a name whose absence the compiler can explain.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be made from the text of a token",
    note = "implement `FromStr` with an error that has `Display`, or give the token a callback"
)]
pub trait FromToken: Sized {
    fn from_token(text: &str) -> Result<Self, String>;
}

#[diagnostic::do_not_recommend]
impl<V: FromStr<Err: Display>> FromToken for V {
    #[inline(always)]
    fn from_token(text: &str) -> Result<V, String> {
        text.parse().map_err(describe)
    }
}

/// The callback of a variant that holds anything else.
#[inline(always)]
pub fn from_str<'input, T: Lexer<'input>, V: FromToken>(lexeme: &mut Lexeme<'input, T>) -> Result<V, String> {
    V::from_token(lexeme.slice().text().map_err(describe)?)
}
