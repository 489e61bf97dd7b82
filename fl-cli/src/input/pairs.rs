//! The pairs of an instance of Post's correspondence problem.

use std::path::Path;

use fl_core::theory::PostInstance;
use fl_core::{Diagnostic, Span};

use super::operand;
use super::origin::Origin;
use super::title::{Notation, first_line};
use crate::context::Context;
use crate::failure::Failure;

/// Reads the pairs in a file, or with none those that were given as `arguments`.
pub(crate) fn read_pairs(
    path: Option<&Path>,
    arguments: &[String],
    cx: &mut Context,
) -> Result<PostInstance, Failure> {
    let file = match path {
        Some(path) => {
            let text = operand::text(path, cx)?;
            let has_pairs = |line: &str| 2 * line.matches('/').count() >= line.split_whitespace().count();
            let parts = Notation::PAIRS.split(&text, |text| has_pairs(first_line(text)));
            Notation::PAIRS.add(&Origin::new(path).name(), parts, &mut cx.sources, &mut cx.diagnostics)
        }
        None => cx.sources.add("<pairs>", arguments.join(" ")),
    };
    cx.sources.get(file).map_or("", |file| file.text()).parse::<PostInstance>().map_err(|error| {
        let help = "write each pair as two nonempty words, such as `ab/a`; `\\/` and `\\<` are letters";
        let place = Span::new(file, error.place);
        cx.diagnostics.push(Diagnostic::error("syntax", error.message).with_label(place, "").with_help(help));
        Failure::Unreadable
    })
}
