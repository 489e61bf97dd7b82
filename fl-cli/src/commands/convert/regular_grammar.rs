//! The forms of `fl convert` that are regular grammars.

use fl_core::Limits;
use fl_core::bnf::{Bnf, Side};
use fl_core::theory::regular_grammar::{self, Error};
use fl_core::theory::{Step, Working};

use crate::context::Context;
use crate::failure::Failure;
use crate::input::{Content, Operand};
use crate::output::Answer;

/// `--to right-regular` and `--to left-regular`.
pub(super) fn regular(operand: &Operand, side: Side, cx: &mut Context) -> Result<Answer, Failure> {
    run(operand, side, cx, |bnf, limits, working| regular_grammar::regular(bnf, side, limits, working))
}

/// `--to grammar`, for an automaton or an expression.
pub(super) fn plain(operand: &Operand, cx: &mut Context) -> Result<Answer, Failure> {
    run(operand, Side::Right, cx, |bnf, _, _| Ok(bnf.clone()))
}

/// `--to no-final-rules`.
pub(super) fn without_final_rules(operand: &Operand, cx: &mut Context) -> Result<Answer, Failure> {
    run(operand, Side::Right, cx, regular_grammar::without_final_rules)
}

/// `--to no-start-on-right`.
pub(super) fn without_start_on_right(operand: &Operand, cx: &mut Context) -> Result<Answer, Failure> {
    run(operand, Side::Right, cx, |bnf, _, working| regular_grammar::without_start_on_right(bnf, working))
}

fn run(
    operand: &Operand,
    side: Side,
    cx: &mut Context,
    construct: impl FnOnce(&Bnf, &Limits, &mut Working) -> Result<Bnf, Error>,
) -> Result<Answer, Failure> {
    let (mut working, limits) = (cx.working(), operand.limits(cx)?);
    let bnf = grammar(operand, side, cx, &mut working)?;
    let result = construct(&bnf, &limits, &mut working).map_err(|error| match error {
        Error::Limit(exceeded) => Failure::Limit(exceeded),
        _ => Failure::usage(
            format!("{} is neither left-linear nor right-linear", operand.name()),
            "`fl check --class regular` shows the rules that are in the way",
        ),
    })?;
    if cx.steps && working.steps().is_empty() {
        working.add(|| Step::Note("The grammar has this form already.".to_owned()));
    }
    Ok(super::grammar_answer(cx, &result).with_commented_working(cx, &working, "#"))
}

/// The operand's own rules, or those of its automaton. For an expression that is the minimal DFA.
fn grammar(operand: &Operand, side: Side, cx: &mut Context, working: &mut Working) -> Result<Bnf, Failure> {
    if !operand.is_automaton_or_expression(cx)? {
        return operand.bnf(cx);
    }
    let mut fa = operand.automaton(cx)?;
    if matches!(operand.content(cx)?, Content::Expression(_)) {
        fa = fa.minimize(&cx.limits, &mut Working::off())?;
        working.add(|| Step::Stage("The minimal DFA".to_owned()));
        working.add(|| fa.table_step());
    }
    let (bnf, rule, end) = match side {
        Side::Right => (fa.to_right_grammar(), "A -> a B", "an accepting"),
        Side::Left => (fa.to_left_grammar(), "B -> A a", "a start"),
    };
    working.add(|| Step::Stage("A rule for each move".to_owned()));
    working
        .add(|| Step::Note(format!("A move from A to B on a gives {rule}, and {end} state A gives A -> ε.")));
    working.add(|| Step::Listing(bnf.to_string()));
    Ok(bnf)
}
