//! `--to jff`: the operand as a file for JFLAP.

use fl_core::import::jflap::{self, Structure};

use crate::context::Context;
use crate::failure::Failure;
use crate::input::{Content, Operand, or_report};
use crate::output::Answer;

pub(super) fn run(operand: &Operand, cx: &mut Context) -> Result<Answer, Failure> {
    let structure = match operand.content(cx)? {
        Content::Fl(_) => Structure::Grammar((&operand.bnf(cx)?).into()),
        Content::Textbook(rules) => Structure::Grammar(rules.clone()),
        Content::Automaton(fa) => Structure::Automaton(fa.clone()),
        Content::Expression(expression) => Structure::Expression(expression.clone()),
        Content::Machine(machine) => (machine.downcast().cloned().map(Structure::Pushdown))
            .or_else(|| machine.downcast().cloned().map(Structure::Turing))
            .or_else(|| machine.downcast().cloned().map(Structure::Transducer))
            .ok_or_else(|| {
                let message = format!("{} is {}, which JFLAP does not have", operand.name(), machine.noun());
                Failure::usage(message, "choose another form")
            })?,
    };
    let limits = operand.limits(cx)?;
    let text = or_report(jflap::write(&structure, &limits, &mut cx.diagnostics), cx)?;
    Ok(super::text_answer(cx, &text))
}
