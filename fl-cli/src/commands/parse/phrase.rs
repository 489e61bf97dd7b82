//! `fl parse` on a grammar of type 0 or 1, which gives a derivation in place of a tree.

use fl_core::Diagnostic;
use fl_core::bnf::TerminalId;
use fl_core::phrase::PhraseGrammar;
use fl_core::theory::{Rewriting, Working};
use serde_json::{Value, json};

use super::Parse;
use crate::context::Context;
use crate::failure::{Failure, Status, flag_limit};
use crate::input::{Content, Subject};
use crate::machines::{Ending, input_text, split_input};
use crate::output::words::count;
use crate::output::{Answer, Document, Object};

/// The operand's rules, if they are not context-free and no method for context-free rules is asked for.
pub(super) fn rules<'a>(parse: &'a Parse, cx: &mut Context) -> Result<Option<&'a PhraseGrammar>, Failure> {
    let is_plain = parse.method.is_none() && parse.entry.is_none();
    Ok(match parse.operand.content(cx)? {
        Content::Textbook(rules) if is_plain && rules.context_free_obstacle().is_some() => Some(rules),
        _ => None,
    })
}

pub(super) fn run(parse: &Parse, rules: &PhraseGrammar, cx: &mut Context) -> Result<Answer, Failure> {
    let mut subject = parse.input.read(cx)?;
    subject.check_letters(cx)?;
    let mut working = cx.working();
    let derivation = derive(rules, &mut subject, cx, &mut working);
    let status = Status::of(&cx.diagnostics);
    let step_json = |step: &Rewriting| {
        let form: Value = step.form.iter().map(|&symbol| rules.symbols().name(symbol)).collect();
        json!({ "rule": rules.production_text(step.production), "form": form })
    };
    let json = || {
        Object::new()
            .with("accepted", status.verdict())
            .with("method", "search")
            .with("derivation", derivation.as_ref().map(|it| it.iter().map(step_json).collect::<Value>()))
    };
    let document = || match &derivation {
        Some(steps) if !parse.quiet => {
            Document::new().paragraph(format!("accepted: derived in {}", count(steps.len(), "step")))
        }
        _ => Document::new(),
    };
    Ok(cx.answer(status, json, document).with_working(&working))
}

/// A shortest derivation of the input. If there is none, the diagnostics say why.
fn derive(
    rules: &PhraseGrammar,
    subject: &mut Subject,
    cx: &mut Context,
    working: &mut Working,
) -> Option<Vec<Rewriting>> {
    let word = split(rules, subject, cx)?;
    let error = match rules.derivation(&word, &cx.limits, working) {
        Ok(Some(steps)) => return Some(steps),
        Ok(None) => Diagnostic::error("syntax", "the grammar does not derive the input")
            .with_note("every sentential form that could lead to it was tried"),
        Err(exceeded) => flag_limit(exceeded).with_note("the input is neither derived nor ruled out"),
    };
    cx.diagnostics.push(error);
    None
}

/// The input as terminals, or an error at the first character that begins none.
fn split(rules: &PhraseGrammar, subject: &mut Subject, cx: &mut Context) -> Option<Vec<TerminalId>> {
    let bnf = rules.symbols();
    let names: Vec<_> = bnf.terminals().map(|id| bnf.name(id)).collect();
    let split = input_text(subject.bytes()).and_then(|text| split_input(text, &names));
    if let Err(Ending::Rejected(message, range)) = &split {
        let place = subject.span(cx, range.clone().unwrap_or_default());
        cx.diagnostics.push(Diagnostic::error("syntax", message).with_label(place, ""));
    }
    Some(split.ok()?.into_iter().map(|(index, _)| TerminalId::new(index)).collect())
}
