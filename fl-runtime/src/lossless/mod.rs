//! Lossless syntax trees, which `#![lossless]` gives for every input, right or wrong.
//!
//! The leaves of a [`Tree`] are the whole input in order: tokens, white space, comments and invalid
//! text. What the parser had to leave out or make up is in error nodes.
//!
//! This works for the tree of any grammar:
//!
//! ```
//! use fl_runtime::lossless::Tree;
//!
//! fn without_trivia<K>(tree: &Tree<'_, K>) -> String {
//!     tree.root().leaves().filter(|leaf| !leaf.is_trivia()).map(|leaf| leaf.text()).collect()
//! }
//! ```

mod branches;
mod build;
mod cursor;
mod leaves;
mod recover;
mod tree;

use alloc::vec::Vec;

pub use self::tree::{Children, Node, Tree, Visit};
use crate::{Error, Source};

/// What generated code calls.
pub(crate) mod support {
    pub use super::branches::Open;
    pub use super::build::Parser;
    pub use super::cursor::Cursor;
    pub use super::leaves::SKIP;
    pub use super::tree::RawKind;

    /// The work that the machine did, for tests. It is 0 where direct code made the tree.
    pub fn steps<K, I: crate::Source + ?Sized>(parsed: &super::Parsed<'_, K, I>) -> usize {
        parsed.steps
    }
}

/// What came of an input. `K` is the grammar's enum of kinds.
#[derive(Debug)]
#[must_use = "the errors are in it"]
pub struct Parsed<'input, K, I: Source + ?Sized = str> {
    /// The tree, whose text is the input.
    pub tree: Tree<'input, K, I>,
    /// The errors from left to right. There are none exactly if the input is a sentence within the
    /// nesting limit.
    pub errors: Vec<Error>,
    steps: usize,
}

impl<K, I: Source + ?Sized> Clone for Parsed<'_, K, I> {
    fn clone(&self) -> Self {
        Self { tree: self.tree.clone(), errors: self.errors.clone(), steps: self.steps }
    }
}
