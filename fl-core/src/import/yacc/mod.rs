//! The grammars of yacc and Bison.
//!
//! The text is split into lexemes, parsed into declarations and rules, and only then are its names
//! resolved, since Bison allows a declaration after the use of a symbol.

mod from_operators;
mod lexeme;
mod lower;
mod parser;
mod precedence;
mod syntax;
mod to_operators;
mod write;

pub use parser::{ParseError, Parser};
pub use precedence::Precedence;
pub use write::write;

use crate::bnf::Bnf;
use crate::grammar::Grammar;
use crate::{Diagnostic, Diagnostics, FileId};

/// How the name of a mid-rule action's rule begins.
const MID_RULE: &str = "$@";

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

/// The plain form of a file's grammar with its productions in Bison's order, which decides
/// reduce/reduce conflicts: as they are written, and a mid-rule action before the rule that holds it.
#[must_use]
pub fn in_file_order(mut bnf: Bnf) -> Bnf {
    let added = bnf.joins_entries().then(|| bnf.start());
    bnf.sort_productions(|it| (Some(it.lhs) == added, it.span.range().end, std::cmp::Reverse(it.lhs)));
    bnf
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
