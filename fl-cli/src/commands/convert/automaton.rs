//! The forms that are finite automata.

use fl_core::LimitExceeded;
use fl_core::Limits;
use fl_core::theory::{Fa, Working};

use crate::context::Context;
use crate::failure::Failure;
use crate::input::{Content, Operand};
use crate::output::{Answer, automaton_answer};

/// What makes one automaton of another.
type Construction = fn(&Fa, &Limits, &mut Working) -> Result<Fa, LimitExceeded>;

/// Takes the operand as an automaton, an expression by place marking if `by_places`, and applies `construction`.
pub(super) fn run(
    operand: &Operand,
    cx: &mut Context,
    by_places: bool,
    construction: Construction,
) -> Result<Answer, Failure> {
    let (mut working, limits) = (cx.working(), operand.limits(cx)?);
    let fa = match operand.content(cx)? {
        _ if !by_places => operand.automaton_with(cx, &mut working)?,
        Content::Expression(expression) => {
            operand.over_alphabet(cx, expression.mark_places(&limits, &mut working)?)?
        }
        _ => {
            let message = format!("places are marked in an expression, and {} is not one", operand.name());
            return Err(Failure::usage(message, "leave out `--method`"));
        }
    };
    let fa = construction(&fa, &limits, &mut working)?;
    Ok(automaton_answer(cx, &fa).with_commented_working(cx, &working, "#"))
}
