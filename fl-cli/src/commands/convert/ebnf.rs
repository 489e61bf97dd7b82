//! `fl convert --to ebnf`.

use fl_core::import::ebnf;

use crate::context::Context;
use crate::failure::Failure;
use crate::input::Operand;
use crate::output::Answer;

pub(super) fn run(operand: &Operand, cx: &mut Context) -> Result<Answer, Failure> {
    let grammar = operand.grammar(cx)?;
    let text = ebnf::write(&grammar, &mut cx.diagnostics).ok_or(Failure::Refused)?;
    Ok(super::text_answer(cx, &text))
}
