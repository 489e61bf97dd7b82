//! Support for generated lexers.
//!
//! A generated lexer is direct code for the common paths of its automaton, which calls [`scan`] for
//! loops and [`keywords`] for words. What the direct code cannot settle goes to the [`table`].

mod callback;
mod context;
mod extend;
mod fault;
mod keywords;
mod lexeme;
mod scan;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2", any(test, not(feature = "portable"))))]
mod sse2;
#[cfg(any(test, feature = "portable", not(all(target_arch = "x86_64", target_feature = "sse2"))))]
mod swar;
mod table;
mod tokens;

/// What people call.
pub(crate) mod api {
    pub use super::callback::{Filter, FilterResult, Skip, skip};
    pub use super::lexeme::{Lexeme, Source};
    pub use super::tokens::{Lexer, Tokens};
}

/// What generated code calls.
pub(crate) mod support {
    pub use super::callback::{Outcome, call, call_in_parser, call_on_skip, from_bytes, from_str, from_text};
    pub use super::context::{Context, Piece, Role, Rules};
    pub use super::extend::{extended, nested};
    pub use super::fault::Fault;
    pub use super::keywords::Keywords;
    pub use super::lexeme::Lexeme;
    pub use super::scan::{Vector, has_prefix, skip_toward_pair, skip_until, skip_while};
    pub use super::table::{Memo, Table};
    pub use super::tokens::{Found, Lexer, Lookahead};
}
