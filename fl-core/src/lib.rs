//! The grammar model of fl, its analyses, and the plans that parsers are made from.
//!
//! A reader in [`read`] turns text into a [`grammar::Grammar`]. The textbook algorithms work on its
//! plain form, [`bnf`]. A [`plan`] holds the [`lexer`] and every parsing decision.
//! Nothing here does I/O or keeps global state.
#![forbid(unsafe_code)]

#[macro_use]
mod id;

pub mod ambiguity;
pub mod automata;
mod bit_matrix;
pub mod bnf;
pub mod classify;
mod components;
mod diagnostic;
pub mod earley;
pub mod grammar;
#[cfg(feature = "import")]
pub mod import;
pub mod lexer;
mod limits;
pub mod lr;
pub mod phrase;
pub mod plan;
pub mod precedence;
pub mod read;
mod source;
mod suggest;
#[cfg(feature = "theory")]
pub mod theory;
pub mod tree;

pub use diagnostic::{Diagnostic, Diagnostics, Label, Severity};
pub use limits::{Limit, LimitExceeded, Limits};
pub use source::{FileId, SourceFile, Sources, Span};
