//! An ANTLR grammar as an operand.

use std::path::Path;

use fl_core::grammar::{Grammar, Name};
use fl_core::import::antlr;
use fl_core::{Diagnostic, Diagnostics, FileId};

use super::kind::Kind;
use super::operand;
use super::regular::or_report;
use crate::context::Context;
use crate::failure::{Failure, flag_limit};

/// Reads the file, with the grammars beside it that it names.
pub(super) fn read(cx: &mut Context, file: FileId, path: &Path) -> Result<Grammar, Failure> {
    let text = cx.sources.get(file).map_or("", |it| it.text()).to_owned();
    let (limits, mut warnings) = (cx.limits.clone(), Diagnostics::new());
    let mut load = |name: &Name| {
        let path = path.with_file_name(format!("{}.g4", name.text));
        let text = operand::text(&path, cx).and_then(|text| {
            operand::check_words(Kind::Antlr, &path.display().to_string(), &text, &limits).map(|()| text)
        });
        let text = text.map_err(|failure| {
            if let Failure::TooLarge { exceeded, .. } = failure {
                return flag_limit(exceeded).with_label(name.span, "this file is too large");
            }
            failure.report(&mut cx.diagnostics);
            Diagnostic::error("import", format!("the grammar `{}` is needed", name.text))
                .with_label(name.span, "")
                .with_help(format!("put `{}.g4` beside the grammar that the command names", name.text))
        })?;
        let file = operand::add(Kind::Antlr, &path.display().to_string(), text, cx);
        Ok((file, cx.sources.get(file).map_or("", |it| it.text()).to_owned()))
    };
    let grammar = antlr::read(&text, file, &mut load, &limits, &mut warnings);
    warnings.sort();
    cx.diagnostics.extend(warnings);
    or_report(grammar, cx)
}
