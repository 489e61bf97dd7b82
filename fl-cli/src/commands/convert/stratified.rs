//! `fl convert --to stratified`.

use fl_core::{Severity, precedence};

use crate::context::Context;
use crate::failure::Failure;
use crate::input::Operand;
use crate::output::Answer;

pub(super) fn run(operand: &Operand, cx: &mut Context) -> Result<Answer, Failure> {
    let (bnf, limits) = (operand.reduced(cx)?, operand.limits(cx)?);
    let stratified = precedence::stratify(&bnf, &limits)?;
    if let Err(violation) = precedence::simple(&stratified, &limits)? {
        let mut warning = violation.diagnostic(&stratified);
        warning.severity = Severity::Warning;
        warning.message = format!("the result is not of simple precedence: {}", warning.message);
        cx.diagnostics.push(warning);
    }
    Ok(super::grammar_answer(cx, &stratified))
}
