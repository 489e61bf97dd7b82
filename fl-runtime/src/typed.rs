//! What derived parsers implement and fill in.

use core::cmp::Ordering;
use core::ops::{Deref, DerefMut, Range};

use crate::Error;

/// A type that a whole input can be parsed as. `#[derive(Parse)]` implements it.
///
/// ```
/// use fl_runtime::{Error, Parse};
///
/// fn parse_lines<'input, T: Parse<'input>>(text: &'input str) -> Result<Vec<T>, Error> {
///     text.lines().map(T::parse).collect()
/// }
/// ```
pub trait Parse<'input>: Sized {
    /// Parses all of `input`.
    ///
    /// # Errors
    /// At the first place where `input` is not what the type's syntax describes.
    fn parse(input: &'input str) -> Result<Self, Error>;
}

/// A value and the bytes of the input that it was made from.
///
/// ```
/// let name = fl_runtime::Spanned::new("x", 4..5);
/// assert_eq!((name.len(), name.value, name.span), (1, "x", 4..5));
/// ```
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub struct Spanned<T> {
    /// The value.
    pub value: T,
    /// From its first token to its last. With no tokens, the empty range after the token before.
    pub span: Range<usize>,
}

impl<T> Spanned<T> {
    /// `value`, made from the bytes `span`.
    #[inline]
    pub fn new(value: T, span: Range<usize>) -> Self {
        Self { value, span }
    }
}

/// By value, then by place.
impl<T: PartialOrd> PartialOrd for Spanned<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.value.partial_cmp(&other.value)?.then(order(&self.span, &other.span)))
    }
}

impl<T: Ord> Ord for Spanned<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.value.cmp(&other.value).then(order(&self.span, &other.span))
    }
}

fn order(one: &Range<usize>, other: &Range<usize>) -> Ordering {
    (one.start, one.end).cmp(&(other.start, other.end))
}

impl<T> Deref for Spanned<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

impl<T> DerefMut for Spanned<T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.value
    }
}
