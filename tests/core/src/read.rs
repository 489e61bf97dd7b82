//! fl's readers, on a text alone.

use fl_core::bnf::Bnf;
use fl_core::grammar::Grammar;
use fl_core::phrase::PhraseGrammar;
use fl_core::plan::Plan;
use fl_core::read::{self, Symbols};
use fl_core::{Diagnostics, Limits, Sources};

fn try_fl(text: &str) -> (Option<Grammar>, Diagnostics) {
    let (mut sources, mut diagnostics) = (Sources::new(), Diagnostics::new());
    let file = sources.add("test.fl", text);
    (read::fl(&mut sources, file, &Limits::new(), &mut diagnostics), diagnostics)
}

/// The grammar of a `.fl` text that must be readable.
pub fn fl(text: &str) -> Grammar {
    let (grammar, diagnostics) = try_fl(text);
    grammar.unwrap_or_else(|| panic!("{text}\n{diagnostics:?}"))
}

/// The plan of a `.fl` text, unless it is refused, and all that was said of it.
pub fn try_plan(text: &str) -> (Option<Plan>, Diagnostics) {
    let (grammar, mut diagnostics) = try_fl(text);
    (grammar.and_then(|grammar| Plan::build(grammar, &mut diagnostics)), diagnostics)
}

/// Textbook rules, unless they are refused, and all that was said of them.
pub fn try_cfg(text: &str, symbols: Symbols) -> (Option<PhraseGrammar>, Diagnostics) {
    let (mut sources, mut diagnostics) = (Sources::new(), Diagnostics::new());
    let file = sources.add("test.cfg", text);
    (read::cfg(&sources, file, symbols, &mut diagnostics), diagnostics)
}

/// Textbook rules that must be readable.
pub fn cfg(text: &str, symbols: Symbols) -> PhraseGrammar {
    let (grammar, diagnostics) = try_cfg(text, symbols);
    grammar.unwrap_or_else(|| panic!("{text}\n{diagnostics:?}"))
}

/// Textbook rules that must be context-free.
pub fn context_free(text: &str, symbols: Symbols) -> Bnf {
    cfg(text, symbols).as_context_free().unwrap_or_else(|| panic!("not context-free: {text}"))
}
