//! Rust files whose types derive `Parse` or `Lexer`.

use fl_core::grammar::Grammar;
use fl_core::{Diagnostics, FileId};
use fl_gen::__private::read_rust_named;

use crate::context::Context;
use crate::failure::Failure;

/// The grammar that `--grammar` names, or else the file's main one.
pub(super) fn read(cx: &mut Context, file: FileId) -> Result<Grammar, Failure> {
    let mut found = Diagnostics::new();
    let grammar =
        read_rust_named(&mut cx.sources, file, cx.reading.grammar.as_deref(), &cx.limits, &mut found);
    let is_unchosen = found.errors().any(|error| error.code == "choose-grammar");
    cx.diagnostics.extend(found.into_iter().map(|it| match it.code {
        "choose-grammar" => it.with_help("give the name as `--grammar NAME`"),
        _ => it,
    }));
    grammar.ok_or(if is_unchosen { Failure::Unreadable } else { Failure::Refused })
}
