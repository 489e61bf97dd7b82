//! Generates Rust parsers from fl grammars.

mod emit;
mod files;
mod render;

pub use render::{Style, render};

/// What `fl-derive` and the `fl` command are built on. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::files::{read_text, write_if_changed};
}
