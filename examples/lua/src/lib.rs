//! A parser for Lua 5.4. [`parse`] gives a typed tree or the first error, and [`parse_lossless`] gives a
//! tree of all the text with every error.
//!
//! ```
//! use lua_parser::syntax::Statement;
//!
//! let chunk = lua_parser::parse(b"print 'hello'").unwrap();
//! assert!(matches!(chunk.block.statements[..], [Statement::Call { .. }]));
//!
//! let lines = lua_parser::parse_lossless(b"a = = 1\nb = 2\nf() = 3").errors;
//! assert_eq!(lines.iter().map(|error| error.line()).collect::<Vec<_>>(), [1, 3]);
//! ```

mod check;
mod lexical;

/// What fl generates from `lua.fl`: the tree's types, their `Visitor` and the bare parsers.
pub mod syntax {
    include!(concat!(env!("OUT_DIR"), "/lua.rs"));
}

use fl_runtime::Error;
use fl_runtime::lossless::Tree;

/// All of a source, right or wrong.
#[derive(Debug)]
pub struct Lossless<'input> {
    /// What comes before the [`code`].
    pub preamble: &'input [u8],
    /// The tree, whose text is the code.
    pub tree: Tree<'input, syntax::SyntaxKind, [u8]>,
    /// The errors from left to right.
    pub errors: Vec<Error>,
}

/// A source without its byte order mark and the text of its `#` line. Spans count from here, and lines
/// keep their numbers.
pub fn code(source: &[u8]) -> &[u8] {
    &source[lexical::preamble(source)..]
}

/// Parses a source to a typed tree.
pub fn parse(source: &[u8]) -> Result<syntax::Chunk<'_>, Error> {
    let code = code(source);
    let chunk = syntax::parse_chunk(code)?;
    check::typed(&chunk, code)?;
    Ok(chunk)
}

/// Parses a source to a lossless tree, and goes on after errors.
pub fn parse_lossless(source: &[u8]) -> Lossless<'_> {
    let (preamble, code) = source.split_at(lexical::preamble(source));
    let parsed = syntax::parse_chunk_lossless(code);
    let errors = check::lossless(parsed.tree.root(), parsed.errors);
    Lossless { preamble, tree: parsed.tree, errors }
}
