//! Checks of a grammar that was read.

use fl_core::bnf::Bnf;
use fl_core::grammar::Grammar;
use fl_core::import::ebnf;
use fl_core::plan::Plan;
use fl_core::{Diagnostics, read, theory};
use fl_gen::__private::{Target, source};

use crate::{Reading, limits};

/// Plans and emits its parser, and has the interpreter parse `sentence`.
pub fn generate(grammar: &Grammar, reading: &mut Reading, sentence: &str) -> Option<String> {
    let code = source(grammar.clone(), &reading.sources, &Target::Module, &mut reading.diagnostics)?;
    if let Some(&entry) = grammar.entries.first()
        && !sentence.is_empty()
        && let Some(plan) = Plan::build(grammar.clone(), &mut Diagnostics::new())
    {
        let error = plan.parse(entry, sentence.as_bytes()).err();
        if let Some(parsed) = plan.parse_lossless(entry, sentence.as_bytes()) {
            assert_eq!(parsed.errors.is_empty(), error.is_none(), "{error:?}, {:?}", parsed.errors);
            crate::parser::assert_covers(parsed.tree.root().leaves().map(|it| it.span()), sentence.len());
        }
    }
    Some(code)
}

/// Does with a grammar from another notation what the commands do: plans it, and prints it as `.fl`.
pub fn imported(grammar: Option<Grammar>, mut reading: Reading) -> Option<Grammar> {
    let code = grammar.as_ref().and_then(|grammar| generate(grammar, &mut reading, ""));
    reading.finish(code);
    grammar.inspect(prints_as_fl)
}

/// Its `.fl` text reads back, if the grammar has a lexer and sentences.
pub fn prints_as_fl(grammar: &Grammar) {
    let mut reading = Reading::new(&theory::fl_source(grammar));
    let again = read::fl(&mut reading.sources, reading.file, &limits(), &mut reading.diagnostics);
    if again.is_none() && is_sound(grammar) {
        reading.expect(again);
    }
}

/// Its EBNF reads back.
pub fn prints_as_ebnf(grammar: &Grammar) {
    let Some(text) = ebnf::write(grammar, &mut Diagnostics::new()) else { return };
    let mut reading = Reading::new(&text);
    let again = ebnf::read(&text, reading.file, &limits(), &mut reading.diagnostics);
    if again.is_none() && is_sound(grammar) {
        reading.expect(again);
    }
}

/// Its textbook rules read back as themselves.
pub fn prints_as_rules(bnf: &Bnf) {
    let text = bnf.to_string();
    let mut reading = Reading::new(&text);
    let again = read::cfg(&reading.sources, reading.file, read::Symbols::Auto, &mut reading.diagnostics);
    let again = reading.expect(again).and_then(|rules| rules.as_context_free());
    assert_eq!(again.map(|again| again.to_string()), Some(text));
}

fn is_sound(grammar: &Grammar) -> bool {
    let mut diagnostics = Diagnostics::new();
    grammar.validate(&mut diagnostics);
    !diagnostics.has_errors() && fl_core::lexer::Lexer::build(grammar, &mut diagnostics).is_some()
}
