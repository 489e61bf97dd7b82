//! The grammars of ANTLR 4. Lexer rules become patterns, and the earlier gets the higher priority.

mod lower;
mod pattern;
mod syntax;

use crate::grammar::Grammar;
use crate::{Diagnostic, Diagnostics, FileId, Limit, Limits, Span};

/// The name of the lexer grammar that a parser grammar takes its tokens from.
pub fn vocabulary(text: &str, file: FileId, limits: &Limits) -> Option<String> {
    let mut read = syntax::File::default();
    syntax::parse(text, file, limits, &mut read, &mut Diagnostics::new()).ok()?;
    read.vocabulary
}

/// Reads a combined grammar, or a lexer grammar and then its parser grammar, and warns of what does
/// not carry over.
///
/// # Errors
///
/// The first fault in the files.
pub fn read(
    files: &[(&str, FileId)],
    limits: &Limits,
    warnings: &mut Diagnostics,
) -> Result<Grammar, Diagnostic> {
    let mut read = syntax::File::default();
    for &(text, file) in files {
        syntax::parse(text, file, limits, &mut read, warnings)?;
    }
    lower::lower(&read, limits, warnings)
}

fn unsupported(what: &str, span: Span) -> Diagnostic {
    Diagnostic::error("unsupported", format!("{what} cannot be carried over"))
        .with_label(span, "")
        .with_help("write the rule without it")
}

fn left_out(what: &str, span: Span) -> Diagnostic {
    Diagnostic::warning("left-out", format!("{what} is left out")).with_label(span, "")
}

fn within(limits: &Limits, limit: Limit, count: usize, span: Span) -> Result<(), Diagnostic> {
    limits
        .check(limit, count)
        .map_err(|over| Diagnostic::error("limit", over.what()).with_label(span, "").with_help(over.remedy()))
}
