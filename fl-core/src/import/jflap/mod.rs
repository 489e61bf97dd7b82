//! JFLAP's files: those of versions 4 to 8 are read, and those of version 7 are written.
//!
//! A file means what it means to JFLAP, even where its author plainly meant something else; that gets a
//! warning. What fl has no counterpart for is an error that names it.

mod expression;
mod finite;
mod grammar;
mod graph;
mod names;
mod pushdown;
mod sheet;
mod transducer;
mod turing;
mod xml;

use self::xml::{Element, Reader};
use crate::phrase::PhraseGrammar;
use crate::theory::{Expression, Fa, Pda, Tm, Transducer, TransducerKind};
use crate::{Diagnostic, Diagnostics, FileId, Limits};

/// What a JFLAP file holds.
#[derive(Debug, Clone)]
#[allow(clippy::large_enum_variant, reason = "there is one for each file")]
pub enum Structure {
    /// A finite automaton.
    Automaton(Fa),
    /// A regular expression.
    Expression(Expression),
    /// A grammar of any type.
    Grammar(PhraseGrammar),
    /// A pushdown automaton.
    Pushdown(Pda),
    /// A Turing machine.
    Turing(Tm),
    /// A Mealy or a Moore machine.
    Transducer(Transducer),
}

/// Whether `text` begins as a JFLAP file does.
pub fn looks_like(text: &str) -> bool {
    let text = text.trim_start();
    ["<?xml", "<!--", "<structure><", "<structure type=", "<structure mode="]
        .iter()
        .any(|it| text.starts_with(it))
        || text.strip_prefix("<structure>").is_some_and(|rest| rest.trim_start().starts_with('<'))
}

/// Reads a file. What its author is unlikely to have meant is added to `warnings`.
pub fn read(
    text: &str,
    file: FileId,
    limits: &Limits,
    warnings: &mut Diagnostics,
) -> Result<Structure, Diagnostic> {
    let document = xml::parse(text, file)?;
    let root = Element::root(&document, file)?;
    let is_version_8 = root.attribute("type").is_some();
    let mut body = root;
    while matches!(body.attribute("type"), Some("editor_panel" | "transition_graph")) {
        body = body.required("structure")?;
    }
    let (kind, place) = match body.attribute("type") {
        Some(kind) => (kind.to_owned(), body),
        None => body.required("type").map(|kind| (kind.text().trim().to_owned(), kind))?,
    };
    let reader = &mut Reader::new(body, is_version_8, limits, warnings);
    Ok(match kind.as_str() {
        "fa" | "fsa" => Structure::Automaton(finite::read(reader)?),
        "re" | "regex" => Structure::Expression(expression::read(reader)?),
        "grammar" => Structure::Grammar(grammar::read(reader)?),
        "pda" => Structure::Pushdown(pushdown::read(reader)?),
        "turing" | "turingbb" => Structure::Turing(turing::read(reader)?),
        "mealy" | "mealy_machine" => Structure::Transducer(transducer::read(reader, TransducerKind::Mealy)?),
        "moore" | "moore_machine" => Structure::Transducer(transducer::read(reader, TransducerKind::Moore)?),
        "block_tm" | "block_tm_graph" => return Err(turing::building_blocks(place)),
        other => {
            let feature = match other.to_lowercase() {
                name if name.replace(['-', '_'], "") == "lsystem" => "L-systems".to_owned(),
                name if name.contains("lemma") => "pumping lemma games".to_owned(),
                _ => format!("structures of type `{other}`"),
            };
            let help = "fl reads automata, expressions, grammars, and Turing, Mealy and Moore machines";
            return Err(place.unsupported(&feature, help));
        }
    })
}

/// The text of a file for JFLAP 7. Symbols that had to be renamed are reported in `warnings`; letters of
/// the input are never renamed, so one that JFLAP cannot hold is an error.
pub fn write(
    structure: &Structure,
    limits: &Limits,
    warnings: &mut Diagnostics,
) -> Result<String, Diagnostic> {
    match structure {
        Structure::Automaton(fa) => finite::write(fa),
        Structure::Expression(expression) => expression::write(expression, limits, warnings),
        Structure::Grammar(grammar) => grammar::write(grammar, warnings),
        Structure::Pushdown(pda) => pushdown::write(pda, warnings),
        Structure::Turing(tm) => turing::write(tm, limits, warnings),
        Structure::Transducer(machine) => transducer::write(machine),
    }
}
