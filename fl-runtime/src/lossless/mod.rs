//! Lossless syntax trees, which `#![lossless]` gives for every input, right or wrong.
//!
//! The leaves of a [`Tree`] are the whole input in order: tokens, white space, comments and invalid
//! text. What the parser had to leave out or make up is in error nodes.

mod build;
mod leaves;
mod recover;
mod tree;

use alloc::vec::Vec;

pub use self::tree::{Children, Node, Tree, Visit};
use crate::{Error, Source};

/// What generated code calls.
pub(crate) mod support {
    pub use super::build::Parser;
    pub use super::leaves::SKIP;
    pub use super::tree::RawKind;
}

/// What came of an input. `K` is the grammar's enum of kinds.
#[derive(Debug)]
#[non_exhaustive]
pub struct Parsed<'input, K, I: Source + ?Sized = str> {
    /// The tree, whose text is the input.
    pub tree: Tree<'input, K, I>,
    /// The errors from left to right. There are none exactly if the input is a sentence within the
    /// nesting limit.
    pub errors: Vec<Error>,
    /// The work that recovery did, for tests of its growth.
    #[doc(hidden)]
    pub steps: usize,
}
