//! The internals of fl: the grammar model, its analyses, and the plans that parsers are made from.
//!
//! **This crate has no stable API.** Any item may change in any release, but for [`Limit`] and
//! [`Severity`] as `fl-gen` exports them. Use `fl-gen`, `fl-derive` or the `fl` command.
//!
//! A reader in `read` turns text into a `grammar::Grammar`. The textbook algorithms work on its
//! plain form, `bnf`. A `plan` holds the `lexer` and every parsing decision.
//! Nothing here does I/O or keeps global state.
#![forbid(unsafe_code)]
// Shared modules keep what only the features use. It is checked, but no code is made for it.
#![cfg_attr(not(feature = "theory"), allow(dead_code, unreachable_pub, unused_imports))]

#[macro_use]
mod id;

#[cfg(feature = "theory")]
#[doc(hidden)]
pub mod ambiguity;
#[doc(hidden)]
pub mod automata;
mod bit_matrix;
#[doc(hidden)]
pub mod bnf;
#[cfg(feature = "classes")]
#[doc(hidden)]
pub mod classify;
#[doc(hidden)]
pub mod components;
mod diagnostic;
#[cfg(feature = "theory")]
#[doc(hidden)]
pub mod earley;
#[doc(hidden)]
pub mod grammar;
#[cfg(feature = "import")]
#[doc(hidden)]
pub mod import;
#[doc(hidden)]
pub mod lexer;
mod limits;
#[doc(hidden)]
pub mod lr;
#[cfg(feature = "theory")]
#[doc(hidden)]
pub mod phrase;
#[doc(hidden)]
pub mod plan;
#[doc(hidden)]
pub mod precedence;
#[doc(hidden)]
pub mod read;
#[doc(hidden)]
pub mod sort;
mod source;
mod suggest;
#[cfg(feature = "theory")]
#[doc(hidden)]
pub mod theory;
#[cfg(feature = "theory")]
#[doc(hidden)]
pub mod tree;

pub use diagnostic::Severity;
#[doc(hidden)]
pub use diagnostic::{Diagnostic, Diagnostics, Label};
pub use limits::Limit;
#[doc(hidden)]
pub use limits::{LimitExceeded, Limits};
#[doc(hidden)]
pub use source::{FileId, SourceFile, Sources, Span};
