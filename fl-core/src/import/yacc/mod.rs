//! The grammars of yacc and Bison.
//!
//! The text is split into lexemes, parsed into declarations and rules, and only then are its names
//! resolved, since Bison allows a declaration after the use of a symbol.

mod lexeme;
mod lower;
mod precedence;
mod syntax;
mod write;

pub use precedence::Precedence;
pub use write::write;

use crate::grammar::Grammar;
use crate::{Diagnostic, Diagnostics, FileId};

/// A yacc file that has been read.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Yacc {
    /// Its bare rules. A named token matches its name, and a mid-rule action is an empty rule.
    pub grammar: Grammar,
    /// What it says about conflicts.
    pub precedence: Precedence,
}

/// Whether the text has the line `%%` that parts the declarations from the rules.
pub fn looks_like(text: &str) -> bool {
    text.lines().any(|line| line.trim_end() == "%%")
}

/// Reads `text`, which is the content of `file`, and warns of what does not carry over.
///
/// # Errors
///
/// The first fault in the file.
pub fn read(text: &str, file: FileId, warnings: &mut Diagnostics) -> Result<Yacc, Diagnostic> {
    let lexemes = lexeme::split(text, file)?;
    lower::lower(&syntax::parse(&lexemes)?, warnings)
}
