//! `fl lex`.

use std::ops::Range;

use fl_core::Diagnostic;
use fl_core::grammar::{Grammar, Token};
use fl_core::lexer::Lexer;
use fl_runtime::__private::Fault;
use serde_json::json;

use crate::context::Context;
use crate::failure::{Failure, Status, cannot_run};
use crate::input::{Operand, Subject, SubjectArgs};
use crate::output::words::{count, quoted};
use crate::output::{Answer, Document, Object, Table, Text, Tone};

/// The most errors that get a snippet. The result lists them all.
const SHOWN_ERRORS: usize = 10;

/// Split an input into tokens
#[derive(Debug, clap::Args)]
pub(crate) struct Lex {
    #[command(flatten)]
    operand: Operand,
    #[command(flatten)]
    input: SubjectArgs,
    /// List skipped text too
    #[arg(long)]
    skips: bool,
}

/// A token, or a run of text that is none.
struct Piece<'g> {
    token: Option<&'g Token>,
    span: Range<usize>,
    fault: Option<Fault>,
}

impl Lex {
    pub(super) fn run(&self, cx: &mut Context) -> Result<Answer, Failure> {
        let grammar = self.operand.grammar(cx)?;
        let lexer = cx.lexer(&grammar)?;
        let mut input = self.input.read(cx)?;
        let pieces = self.split(&grammar, &lexer, input.bytes());
        let errors: Vec<_> = pieces.iter().filter(|piece| piece.token.is_none()).collect();
        report(cx, &mut input, &errors);

        let json = || {
            let tokens = pieces.iter().filter_map(|Piece { token, span, .. }| {
                token.map(|token| json!([token.symbol(), span.start, span.end]))
            });
            let errors =
                errors.iter().map(|Piece { span, .. }| json!({ "start": span.start, "end": span.end }));
            Object::new().with_list("tokens", tokens).with_list("errors", errors)
        };
        Ok(cx.answer(Status::of(&cx.diagnostics), json, || document(&pieces, input.bytes())))
    }

    fn split<'g>(&self, grammar: &'g Grammar, lexer: &Lexer, input: &[u8]) -> Vec<Piece<'g>> {
        let mut pieces: Vec<Piece> = Vec::new();
        for lexeme in lexer.scan(input) {
            match (lexeme.token.map(|id| grammar.token(id)), pieces.last_mut()) {
                (None, Some(Piece { span, fault: Some(Fault::NoMatch), .. }))
                    if span.end == lexeme.span.start && lexeme.fault == Some(Fault::NoMatch) =>
                {
                    span.end = lexeme.span.end;
                }
                (Some(token), _) if token.skip && !self.skips => {}
                (token, _) => pieces.push(Piece { token, span: lexeme.span, fault: lexeme.fault }),
            }
        }
        pieces
    }
}

fn report(cx: &mut Context, input: &mut Subject, errors: &[&Piece]) {
    for (index, Piece { span: range, fault, .. }) in errors.iter().enumerate().take(SHOWN_ERRORS) {
        let span = input.span(cx, range.clone());
        let message =
            fault.and_then(|it| it.message(&String::from_utf8_lossy(&input.bytes()[range.clone()])));
        let message = message.unwrap_or_else(|| "no token matches this text".to_owned());
        let mut error = match fault {
            Some(Fault::Callback) => cannot_run(message, span),
            _ => Diagnostic::error("invalid-token", message).with_label(span, ""),
        };
        if index + 1 == SHOWN_ERRORS && errors.len() > SHOWN_ERRORS {
            error = error.with_note(format!("and {}", count(errors.len() - SHOWN_ERRORS, "more error")));
        }
        cx.diagnostics.push(error);
    }
}

fn document(pieces: &[Piece], input: &[u8]) -> Document {
    let mut table = Table::new(["Bytes", "Token", "Text"]);
    for Piece { token, span, .. } in pieces {
        let name = match token {
            Some(token) if token.skip && token.name.is_none() => "(skip)".into(),
            Some(token) => token.symbol().into(),
            None => Text::new("(error)", Tone::Bad),
        };
        table.row([format!("{span:?}").into(), name, quoted(&input[span.clone()]).into()]);
    }
    Document::new().table(table)
}
