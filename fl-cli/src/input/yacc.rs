//! A yacc or Bison file as an operand.

use fl_core::import::yacc::{self, Yacc};
use fl_core::{Diagnostic, FileId};

use super::regular::or_report;
use crate::context::Context;
use crate::failure::Failure;

/// Reads the file, and warns of its precedence unless the command applies it.
pub(super) fn read(cx: &mut Context, file: FileId, applies_precedence: bool) -> Result<Yacc, Failure> {
    let text = cx.sources.get(file).map_or("", |file| file.text());
    let mut yacc = or_report(yacc::read(text, file, &mut cx.diagnostics), cx)?;
    yacc.grammar.limits.override_with(&cx.limits);
    cx.diagnostics.extend(yacc.precedence.span().filter(|_| !applies_precedence).map(|span| {
        Diagnostic::warning("left-out", "precedence is left out, so the rules may be ambiguous")
            .with_label(span, "")
            .with_help("`fl check`, `fl parse` and `fl show lr` apply it")
    }));
    Ok(yacc)
}
