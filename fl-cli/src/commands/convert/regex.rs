//! `fl convert --to regex`.

use fl_core::theory::ExpressionMethod;

use crate::context::Context;
use crate::failure::{Failure, Status};
use crate::input::Operand;
use crate::output::{Answer, Document, Object};

/// The notation of a printed expression.
#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum Syntax {
    /// As after `book:`
    Book,
    /// As after `re:`
    #[value(alias = "re")]
    Regex,
}

pub(super) fn run(
    operand: &Operand,
    method: Option<ExpressionMethod>,
    syntax: Option<Syntax>,
    cx: &mut Context,
) -> Result<Answer, Failure> {
    let mut working = cx.working();
    let (fa, limits) = (operand.automaton(cx)?, operand.limits(cx)?);
    let expression = match method {
        Some(method) => fa.to_expression(method, &limits, &mut working)?,
        None => fa.to_short_expression(&limits, &mut working)?,
    };
    let text = match syntax.unwrap_or(Syntax::Book) {
        Syntax::Book => expression.to_string(),
        Syntax::Regex => expression.to_regex().ok_or_else(|| {
            let message = format!("{} has a letter that is not one character", operand.name());
            Failure::usage(
                message,
                "leave out `--syntax regex`: textbook syntax puts such a letter in quotes",
            )
        })?,
    };
    let json = || Object::new().with("expression", &*text);
    let answer = cx.answer(Status::Yes, json, || Document::new().verbatim(format!("{text}\n")));
    // A pattern has comments only under the flag `x`.
    let marker = if syntax == Some(Syntax::Regex) { "(?x) #" } else { "#" };
    Ok(answer.with_commented_working(cx, &working, marker))
}
