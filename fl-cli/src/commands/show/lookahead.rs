//! What the views of lookahead strings share: their arguments, and how they print a string.

use fl_core::bnf::{Bnf, TerminalId};
use fl_core::{Limit, Limits};
use serde_json::Value;

use crate::context::Context;
use crate::failure::Failure;
use crate::input::{Content, Operand};
use crate::limit_flags::values_of;

/// `GRAMMAR [-k N]`.
#[derive(Debug, clap::Args)]
pub(super) struct LookaheadArgs {
    #[command(flatten)]
    operand: Operand,
    /// The tokens of lookahead
    #[arg(short, value_name = "N", default_value_t = 1, value_parser = values_of(Limit::K))]
    pub(super) k: usize,
}

impl LookaheadArgs {
    /// One token of lookahead.
    pub(super) fn new(operand: Operand) -> Self {
        Self { operand, k: 1 }
    }

    /// The plain grammar less its useless symbols, and its limits.
    pub(super) fn read(&self, cx: &mut Context) -> Result<(Bnf, Limits), Failure> {
        let (bnf, limits) = (self.operand.reduced(cx)?, self.operand.limits(cx)?);
        Ok((bnf, if self.k == 1 { limits.for_single_tokens() } else { limits }))
    }

    /// Whether the operand has helper rules, which its author did not write.
    pub(super) fn has_helpers(&self, cx: &mut Context) -> Result<bool, Failure> {
        Ok(matches!(self.operand.content(cx)?, Content::Fl(_)))
    }
}

/// Strings with `|` between them. One shorter than `ends_below` ends the input, and gets a `$`.
pub(super) fn strings_text<'a>(
    bnf: &Bnf,
    strings: impl IntoIterator<Item = &'a Vec<TerminalId>>,
    ends_below: usize,
) -> String {
    let texts = strings.into_iter().map(|string| match string.len() {
        length if length >= ends_below => bnf.string_text(string),
        0 => "$".to_owned(),
        _ => bnf.string_text(string) + " $",
    });
    let texts: Vec<String> = texts.collect();
    if texts.is_empty() { "∅".to_owned() } else { texts.join(" | ") }
}

/// A string as an array of names.
pub(super) fn string_json(bnf: &Bnf, string: &[TerminalId]) -> Value {
    string.iter().map(|&terminal| bnf.name(terminal)).collect()
}

/// Strings as an array of arrays of names.
pub(super) fn strings_json<'a>(bnf: &Bnf, strings: impl IntoIterator<Item = &'a Vec<TerminalId>>) -> Value {
    strings.into_iter().map(|string| string_json(bnf, string)).collect()
}
