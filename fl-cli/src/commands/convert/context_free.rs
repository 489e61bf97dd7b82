//! The forms of a context-free grammar.

use fl_core::bnf::Bnf;
use fl_core::grammar::RuleId;
use fl_core::theory::{self, Working};
use fl_core::{Diagnostic, LimitExceeded, Limits};

use crate::context::Context;
use crate::failure::Failure;
use crate::input::{Content, Operand};
use crate::output::Answer;

/// `--to grammar`.
pub(super) fn plain(operand: &Operand, cx: &mut Context) -> Result<Answer, Failure> {
    run(operand, cx, |bnf, _, _| Ok(bnf.clone()))
}

/// `--to reduced`.
pub(super) fn reduced(operand: &Operand, cx: &mut Context) -> Result<Answer, Failure> {
    run(operand, cx, |bnf, _, working| Ok(theory::without_useless_symbols(bnf, working)))
}

/// The operand's bare rules after a transformation.
pub(super) fn run(
    operand: &Operand,
    cx: &mut Context,
    transform: fn(&Bnf, &Limits, &mut Working) -> Result<Bnf, LimitExceeded>,
) -> Result<Answer, Failure> {
    let (bnf, limits) = (operand.bnf(cx)?, operand.limits(cx)?);
    if let Content::Fl(grammar) = operand.content(cx)? {
        cx.diagnostics.extend(grammar.settling_attribute().map(|span| {
            Diagnostic::warning("ignored-attribute", "the attributes that settle conflicts are left out")
                .with_label(span, "such as this")
                .with_note("the result has the language of the bare rules, and may be ambiguous")
        }));
    }
    let mut working = cx.working();
    let result = transform(&bnf, &limits, &mut working)?;
    Ok(super::grammar_answer(cx, &result).with_commented_working(cx, &working, "#"))
}

/// `--to fl`.
pub(super) fn fl(operand: &Operand, cx: &mut Context) -> Result<Answer, Failure> {
    let mut grammar = operand.grammar(cx)?;
    if !matches!(operand.content(cx)?, Content::Fl(_)) {
        // The generator refuses an empty language.
        operand.reduced(cx)?;
        grammar.limits = Limits::new();
    }
    if let Some(precedence) = operand.precedence(cx)? {
        precedence.add_operators(&mut grammar, &mut cx.diagnostics)?;
    }
    let mut types = grammar.rules.iter().filter_map(|rule| rule.ty.as_ref());
    let has_unnamed_types = types.any(|ty| ty.text.contains(RuleId::PLACEHOLDER));
    let source = if operand.is_rust(cx)? || has_unnamed_types {
        let warning = Diagnostic::warning("left-out", "the types and actions are left out");
        cx.diagnostics
            .push(warning.with_note("some of them are generated, and cannot be written in a .fl file"));
        theory::fl_source_without_values(&grammar)
    } else {
        theory::fl_source(&grammar)
    };
    Ok(super::text_answer(cx, &source))
}
