//! `fl convert --to yacc`.

use fl_core::Diagnostic;
use fl_core::import::yacc::{self, Precedence};

use crate::context::Context;
use crate::failure::{Failure, Status};
use crate::input::{Content, Operand};
use crate::output::{Answer, Document, Object};

pub(super) fn run(operand: &Operand, cx: &mut Context) -> Result<Answer, Failure> {
    let text = if let Some(precedence) = operand.precedence(cx)? {
        // A token that only `%prec` names is useless, and must stay.
        yacc::write(&operand.grammar(cx)?, &operand.bnf(cx)?, precedence)
    } else {
        let grammar = operand.grammar(cx)?;
        if matches!(operand.content(cx)?, Content::Fl(_)) {
            let message = "only the bare rules are written: no patterns, skips, types, actions or guards";
            cx.diagnostics.push(Diagnostic::warning("left-out", message));
        }
        cx.diagnostics.extend(grammar.settling_attribute().map(|span| {
            Diagnostic::warning("ignored-attribute", "the attributes that settle conflicts are left out")
                .with_label(span, "such as this")
                .with_help("declare the precedence with `%left` and `%right`")
        }));
        yacc::write(&grammar, &operand.reduced(cx)?, &Precedence::default())
    };
    Ok(cx.answer(Status::Yes, || Object::new().with("text", &*text), || Document::new().verbatim(&text)))
}
