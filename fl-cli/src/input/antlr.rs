//! An ANTLR grammar as an operand.

use std::path::Path;

use fl_core::FileId;
use fl_core::grammar::Grammar;
use fl_core::import::antlr;

use super::operand;
use super::regular::or_report;
use crate::context::Context;
use crate::failure::Failure;

/// Reads the file, after the lexer grammar beside it if it has one.
pub(super) fn read(cx: &mut Context, file: FileId, path: &Path) -> Result<Grammar, Failure> {
    let mut files = vec![file];
    if let Some(name) = antlr::vocabulary(cx.sources.get(file).map_or("", |it| it.text()), file, &cx.limits) {
        let path = path.with_file_name(format!("{name}.g4"));
        let text = operand::text(&path, cx)?;
        files.insert(0, cx.sources.add(path.display().to_string(), text));
    }
    let files: Vec<_> = files.iter().map(|&id| (cx.sources.get(id).map_or("", |it| it.text()), id)).collect();
    or_report(antlr::read(&files, &cx.limits, &mut cx.diagnostics), cx)
}
