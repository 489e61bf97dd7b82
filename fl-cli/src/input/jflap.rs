//! A JFLAP file as an operand.

use std::rc::Rc;

use fl_core::FileId;
use fl_core::import::jflap::{self, Structure};

use super::regular::or_report;
use super::{Content, textbook};
use crate::context::Context;
use crate::failure::Failure;

/// Reads the file as the kind of operand that it holds.
pub(super) fn read(cx: &mut Context, file: FileId) -> Result<Content, Failure> {
    let text = cx.sources.get(file).map_or("", |file| file.text());
    Ok(match or_report(jflap::read(text, file, &cx.limits, &mut cx.diagnostics), cx)? {
        Structure::Automaton(fa) => Content::Automaton(fa),
        Structure::Expression(expression) => Content::Expression(expression),
        Structure::Grammar(rules) => {
            cx.diagnostics.extend(rules.as_context_free().iter().flat_map(textbook::useless_symbols));
            Content::Textbook(rules)
        }
        Structure::Pushdown(pda) => Content::Machine(Rc::new(cx.reading.with_acceptance(pda))),
        Structure::Turing(tm) => Content::Machine(Rc::new(tm)),
        Structure::Transducer(machine) => Content::Machine(Rc::new(machine)),
    })
}
