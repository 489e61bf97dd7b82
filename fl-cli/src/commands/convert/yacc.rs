//! `fl convert --to yacc`.

use fl_core::Diagnostic;
use fl_core::grammar::Grammar;
use fl_core::import::yacc::{self, Precedence};

use crate::context::Context;
use crate::failure::Failure;
use crate::input::{Content, Operand};
use crate::output::Answer;

pub(super) fn run(operand: &Operand, cx: &mut Context) -> Result<Answer, Failure> {
    let text = if let Some(precedence) = operand.precedence(cx)? {
        // A token that only `%prec` names is useless, and must stay.
        yacc::write(&operand.grammar(cx)?, &yacc::in_file_order(operand.bnf(cx)?), precedence)
    } else {
        let (grammar, bnf) = (operand.grammar(cx)?, operand.reduced(cx)?);
        if matches!(operand.content(cx)?, Content::Fl(_)) {
            let message = "only the rules are written: no patterns, skips, types, actions or guards";
            cx.diagnostics.push(Diagnostic::warning("left-out", message));
        }
        warn_of_other_attributes(cx, grammar.clone());
        let precedence = Precedence::from_operators(&grammar, &bnf, &mut cx.diagnostics)?;
        // A table that is too large to build is no reason to withhold the file.
        if let Ok(table) = precedence.table(&bnf, &grammar.limits)
            && let Some(conflict) = table.conflicts().next()
        {
            let warning = Diagnostic::warning("conflict", "Bison will find conflicts in these rules");
            let span = bnf.production(conflict.reductions[0]).span;
            cx.diagnostics.push(
                warning
                    .with_label(span, conflict.summary(&bnf, table.example(&conflict).ok().as_ref()))
                    .with_help("`fl show lr --conflicts` on the result lists them"),
            );
        }
        yacc::write(&grammar, &bnf, &precedence)
    };
    Ok(super::text_answer(cx, &text))
}

fn warn_of_other_attributes(cx: &mut Context, mut grammar: Grammar) {
    grammar.rules.iter_mut().flat_map(|rule| &mut rule.alternatives).for_each(|it| it.operator = None);
    cx.diagnostics.extend(grammar.settling_attribute().map(|span| {
        Diagnostic::warning("ignored-attribute", "`#[prefer]` and `#[greedy]` are left out")
            .with_label(span, "such as this")
            .with_note("Bison settles a conflict for the shift, or else for the earlier rule")
    }));
}
