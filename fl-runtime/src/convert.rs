//! How a derived parser turns the text of a token into a field, and words a failure.
//!
//! The error of a `FromStr` type need not be `Display`. Method lookup tries a receiver before a
//! reference to it, so `(&Failure(error)).reason(..)` is [`Shown`] where that applies, and else [`Unshown`].

use alloc::string::{String, ToString};
use core::fmt::Display;
use core::str::FromStr;

/// Calls `function`. A closure that is passed here needs no type on its parameter.
#[inline(always)]
pub fn with<'input, T, E>(
    text: &'input str,
    function: impl FnOnce(&'input str) -> Result<T, E>,
) -> Result<T, E> {
    function(text)
}

/// `T::from_str`, in a form that gives one compile error for a type that has none.
#[inline(always)]
pub fn parse<T: FromStr<Err = E>, E>(text: &str) -> Result<T, E> {
    text.parse()
}

/// `T::from`, likewise.
#[inline(always)]
pub fn from<T: From<U>, U>(value: U) -> T {
    T::from(value)
}

/// The error of a conversion.
pub struct Failure<E>(pub E);

/// A failure that can speak for itself.
pub trait Shown {
    /// The error's own message.
    fn reason(&self, text: &str) -> String;
}

impl<E: Display> Shown for Failure<E> {
    #[cold]
    fn reason(&self, _: &str) -> String {
        self.0.to_string()
    }
}

/// Any other failure.
pub trait Unshown {
    /// A message that names the token's text.
    #[cold]
    fn reason(&self, text: &str) -> String {
        alloc::format!("{text:?} is not a valid value here")
    }
}

impl<E> Unshown for &Failure<E> {}
