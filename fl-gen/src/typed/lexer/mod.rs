//! `#[derive(Lexer)]`: an enum whose variants are tokens.
//!
//! [`read`] lowers the enum to the tokens of a grammar, and [`expand`] wraps the lexer that a `.fl`
//! file with those tokens would get. Callbacks run outside that lexer, on the matches it reports.

mod attribute;
mod callback;
mod expand;
mod read;

use fl_core::Diagnostics;
use fl_core::grammar::{Input, Token};
use proc_macro2::{Ident, TokenStream};
use syn::{DeriveInput, Generics, Type};

pub(crate) use self::expand::expand;
pub(crate) use self::read::{is_helper, read};
use super::Origins;

/// What an enum says about its tokens.
#[derive(Clone)]
pub(crate) struct TokenEnum {
    pub(crate) name: Ident,
    pub(crate) generics: Generics,
    pub(crate) input: Input,
    /// The type of the state that callbacks share.
    extras: Option<Type>,
    /// Every variant, in order.
    pub(crate) variants: Vec<Variant>,
    pub(crate) skips: Vec<Matcher>,
    /// Whether it was read with no error. If not, what was at fault is left out.
    pub(crate) is_sound: bool,
}

/// A variant of a [`TokenEnum`].
#[derive(Clone)]
pub(crate) struct Variant {
    pub(crate) name: Ident,
    /// The type of the value that it holds.
    pub(crate) value: Option<Type>,
    /// One for each `#[token]` and `#[regex]`. With none, only a callback can make the variant.
    pub(crate) matchers: Vec<Matcher>,
}

/// One `#[token]`, `#[regex]` or `#[skip]`.
#[derive(Clone)]
pub(crate) struct Matcher {
    /// It has the name of its variant.
    pub(crate) token: Token,
    callback: Option<TokenStream>,
}

/// The expansion of `#[derive(Lexer)]`, with its errors and warnings.
pub fn derive(item: &DeriveInput) -> TokenStream {
    let (mut origins, mut diagnostics) = (Origins::new(), Diagnostics::new());
    let tokens = read(item, &mut origins, &mut diagnostics);
    let mut output = expand(&tokens, &mut diagnostics);
    output.extend(origins.messages(&diagnostics));
    output
}
