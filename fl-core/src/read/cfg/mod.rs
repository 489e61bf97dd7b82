//! The reader of textbook rules, such as `S -> a S b | ε`.
//!
//! The notation has no standard, so each stage settles one question from the evidence of the whole
//! file. [`latex`] masks typesetting, [`scan`] finds arrows, bars and quotes, [`layout`] finds the
//! rules among titles, numbers and punctuation, [`reading`] decides whether `ab` is one symbol or two,
//! and [`build`] names the symbols. [`lint`] warns of what was probably not meant.

mod build;
mod latex;
mod layout;
mod lint;
mod names;
mod reading;
mod scan;

use crate::bnf::Bnf;
use crate::phrase::PhraseGrammar;
use crate::{Diagnostic, Diagnostics, FileId, Sources};

/// How text with no spaces in it is split into symbols.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Symbols {
    /// As the rest of the file suggests, with a warning where it could go either way.
    #[default]
    Auto,
    /// `ab` is two symbols. The name of a nonterminal, such as `A'`, stays whole.
    Chars,
    /// `ab` is one symbol.
    Words,
}

/// Reads the textbook rules in `file`, or reports all that is wrong with them and gives `None`.
///
/// ```
/// use fl_core::{Diagnostics, Sources, read};
///
/// let mut sources = Sources::new();
/// let file = sources.add("pairs.cfg", "S → aSb | λ");
/// let grammar = read::cfg(&sources, file, read::Symbols::Auto, &mut Diagnostics::new()).unwrap();
/// assert_eq!(grammar.as_context_free().unwrap().to_string(), "S -> a S b | ε\n");
/// ```
///
/// # Panics
///
/// If `file` was not added to `sources`.
pub fn cfg(
    sources: &Sources,
    file: FileId,
    symbols: Symbols,
    diagnostics: &mut Diagnostics,
) -> Option<PhraseGrammar> {
    let text = sources.get(file).expect("the file is one of the sources").text();
    let mut found = Diagnostics::new();
    let grammar = read(text, file, symbols, &mut found);
    found.sort();
    diagnostics.extend(found);
    grammar
}

/// A left side is repeated for each of its alternatives.
const LONGEST_LEFT_SIDE: usize = 4096;

fn read(text: &str, file: FileId, symbols: Symbols, diagnostics: &mut Diagnostics) -> Option<PhraseGrammar> {
    let text = latex::mask(text);
    let layout = layout::layout(scan::scan(&text, file, diagnostics), file, diagnostics);
    for rule in layout.rules.iter().filter(|rule| rule.lhs.span.range().len() > LONGEST_LEFT_SIDE) {
        let error = Diagnostic::error("syntax", format!("a left side has at most {LONGEST_LEFT_SIDE} bytes"));
        diagnostics.push(error.with_label(rule.lhs.span, "").with_help("give the rule a shorter name"));
    }
    if diagnostics.has_errors() {
        return None;
    }
    let reading = reading::Reading::choose(&layout.rules, symbols, diagnostics);
    let built = build::build(&layout, &reading, diagnostics);
    if diagnostics.has_errors() {
        return None;
    }
    lint::lint(&layout, &built, diagnostics);
    Some(built.grammar)
}

/// The grammar that `text` is read as, if the reader has no doubt about it.
pub(crate) fn read_without_doubt(text: &str) -> Option<Bnf> {
    let mut diagnostics = Diagnostics::new();
    let grammar = read(text, FileId::default(), Symbols::Auto, &mut diagnostics)?;
    let is_harmless = |code| matches!(code, lint::DUPLICATE | lint::LOOKALIKE);
    diagnostics.iter().all(|it| is_harmless(it.code)).then(|| grammar.as_context_free())?
}
