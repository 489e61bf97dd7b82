//! What the views of lookahead strings share: their arguments, and how they print a string.

use fl_core::bnf::{Bnf, TerminalId};
use fl_core::{Diagnostics, Limit, Limits, Severity};
use serde_json::Value;

use crate::context::Context;
use crate::failure::Failure;
use crate::input::Operand;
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
    /// The plain grammar less its useless symbols, and its limits.
    pub(super) fn read(&self, cx: &mut Context) -> Result<(Bnf, Limits), Failure> {
        let grammar = self.operand.grammar(cx)?;
        let bnf = Bnf::from_grammar(&grammar).reduced();
        let mut found = Diagnostics::new();
        grammar.validate(&mut found);
        if bnf.is_empty_language() {
            cx.diagnostics.extend(found);
            return Err(Failure::Refused);
        }
        // The warnings name what is left out. Faults in types and actions do not touch these views.
        cx.diagnostics.extend(found.into_iter().filter(|it| it.severity == Severity::Warning));
        Ok((bnf, grammar.limits))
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
