//! The reader of `.fl` files.
//!
//! [`scan`] splits the text into Rust tokens, [`parse`] builds a [`syntax`] tree, and [`resolve`]
//! looks up its names and [`attribute`]s. Each stage goes on after an error and marks what it could
//! not read, so that the next one reports its own errors and none that merely follow.

mod attribute;
mod code;
mod cursor;
mod foreign;
mod fragment;
mod hint;
mod import;
mod lexing;
mod parameters;
mod parse;
pub(super) mod pieces;
mod resolve;
mod scan;
mod soft;
mod string;
mod substitute;
mod syntax;
mod template;

pub use import::{LoadError, Loader};

use crate::grammar::Grammar;
use crate::lexer::Lexer;
use crate::{Diagnostics, FileId, Limits, Sources};

/// How far into an oversized file a `#![max_file_size(n)]` is looked for.
const HEADER_BYTES: usize = 4096;

/// Reads the `.fl` file `file`, or reports all that is wrong with it and gives `None`.
///
/// The limits set in `overrides` win over those that the file sets. An `import` is an error: see
/// [`fl_with_imports`].
///
/// # Panics
///
/// If `file` was not added to `sources`.
pub fn fl(
    sources: &mut Sources,
    file: FileId,
    overrides: &Limits,
    diagnostics: &mut Diagnostics,
) -> Option<Grammar> {
    fl_with_imports(sources, file, &mut import::NoFiles, overrides, diagnostics)
}

/// Does what [`fl()`] does, and has `loader` add the files that are imported to `sources`.
///
/// # Panics
///
/// If `file`, or one that `loader` gives, was not added to `sources`.
pub fn fl_with_imports(
    sources: &mut Sources,
    file: FileId,
    loader: &mut dyn Loader,
    overrides: &Limits,
    diagnostics: &mut Diagnostics,
) -> Option<Grammar> {
    diagnostics.reading(|found| {
        let tree = import::parse_all(sources, file, loader, overrides, found)?;
        Some(read(&tree, overrides, found))
    })
}

fn read(tree: &syntax::File, overrides: &Limits, diagnostics: &mut Diagnostics) -> Grammar {
    let resolved = resolve::resolve(tree, overrides, diagnostics);
    if diagnostics.has_errors() {
        // The later stages will not run, so ask them now about the parts that are sound.
        for &rule in &resolved.intact_rules {
            resolved.grammar.check_values(rule, diagnostics);
        }
        let mut about_tokens = Diagnostics::new();
        Lexer::build(&resolved.grammar, &mut about_tokens);
        diagnostics.extend(about_tokens.errors().cloned());
    }
    resolved.grammar.merge_instance_messages(diagnostics);
    resolved.grammar
}

/// As much of the `.fl` file `text` as can be read, whatever is wrong with it.
pub fn outline(text: &str) -> Grammar {
    let ignored = &mut Diagnostics::new();
    resolve::resolve(&parse::parse(text, FileId::new(0), ignored), &Limits::new(), ignored).grammar
}

/// The limits that are in force after the first few lines of the `.fl` file that begins with `text`.
pub fn header_limits(text: &str, overrides: &Limits) -> Limits {
    let end = (0..=HEADER_BYTES).rfind(|&end| text.is_char_boundary(end)).unwrap_or(0);
    let ignored = &mut Diagnostics::new();
    attribute::settings(&parse::parse(&text[..end], FileId::new(0), ignored).attributes, overrides, ignored).1
}
