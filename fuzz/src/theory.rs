//! Checks of an expression or a machine that was read.

use std::fmt::Display;

use fl_core::import::jflap::{self, Structure};
use fl_core::theory::{Expression, Fa, Pda, Tm, Transducer, Working};
use fl_core::{Diagnostic, Diagnostics, FileId};

use crate::{limits, read_back};

/// It prints as its own kind of file and as JFLAP's, and both read back.
pub fn prints(structure: &Structure) {
    let limits = &limits();
    match structure {
        Structure::Automaton(fa) => {
            let again = reprint(fa, |text, file| Fa::read(text, file, limits));
            assert_as_large(Some(fa.clone()), again);
        }
        Structure::Expression(expression) if expression.size() < 2_000 => {
            let nfa = |it: &Expression| it.thompson(limits, &mut Working::off()).ok();
            assert_as_large(nfa(expression), reprint(expression, Expression::read).as_ref().and_then(nfa));
        }
        Structure::Expression(_) => {}
        Structure::Grammar(rules) => {
            rules.chomsky();
            let bnf = rules.as_context_free().map(|bnf| bnf.reduced());
            bnf.iter().filter(|bnf| !bnf.is_empty_language()).for_each(crate::grammar::prints_as_rules);
        }
        Structure::Pushdown(pda) => {
            let again = reprint(pda, |text, file| Pda::read(text, file, limits));
            assert!(
                again.is_none_or(|it| (it.clash().is_some(), it.moves().len())
                    == (pda.clash().is_some(), pda.moves().len()))
            );
        }
        Structure::Turing(tm) => {
            let again = reprint(tm, |text, file| Tm::read(text, file, limits));
            assert!(again.is_none_or(|it| it.is_deterministic() == tm.is_deterministic()));
        }
        Structure::Transducer(machine) => {
            let again = reprint(machine, |text, file| Transducer::read(machine.kind(), text, file, limits));
            assert!(again.is_none_or(|it| it.move_count() == machine.move_count()));
        }
    }
    if let Ok(text) = jflap::write(structure, limits, &mut Diagnostics::new()) {
        read_back(&text, |file, warnings| jflap::read(&text, file, limits, warnings));
    }
}

#[track_caller]
fn reprint<T: Display>(value: &T, reader: impl FnOnce(&str, FileId) -> Result<T, Diagnostic>) -> Option<T> {
    let text = value.to_string();
    read_back(&text, |file, _| reader(&text, file))
}

/// The two minimal automata have as many states, where the limits let both be made.
#[track_caller]
fn assert_as_large(one: Option<Fa>, other: Option<Fa>) {
    let size = |fa: Option<Fa>| Some(fa?.minimize(&limits(), &mut Working::off()).ok()?.state_count());
    if let (Some(one), Some(other)) = (size(one), size(other)) {
        assert_eq!(one, other, "the language has changed");
    }
}
