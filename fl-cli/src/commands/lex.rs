//! `fl lex`. No tokens are held: the input is scanned once for its errors, and again while it is printed.

use std::ops::Range;
use std::rc::Rc;

use fl_core::Diagnostic;
use fl_core::grammar::{Grammar, Token};
use fl_core::lexer::Lexer;
use fl_runtime::__private::Fault;
use serde_json::Value;

use crate::context::Context;
use crate::failure::{Failure, Status, cannot_run};
use crate::input::{Operand, Subject, SubjectArgs};
use crate::output::words::{count, quoted};
use crate::output::{Answer, Document, Object, Stream, Table, Text, Tone};

/// The most errors that get a snippet. The result lists them all.
const SHOWN_ERRORS: usize = 10;
/// The rows of the table that are aligned together.
const ROWS_IN_PART: usize = 10_000;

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

/// An input, with what splits it.
struct Listing {
    grammar: Grammar,
    lexer: Lexer,
    input: Vec<u8>,
    skips: bool,
}

impl Lex {
    pub(super) fn run(&self, cx: &mut Context) -> Result<Answer, Failure> {
        let grammar = self.operand.grammar(cx)?;
        let lexer = cx.lexer(&grammar)?;
        let mut input = self.input.read(cx)?;
        let (shown, more): (Vec<_>, _) = {
            let mut errors =
                pieces(&grammar, &lexer, input.bytes()).filter(|piece| piece.token.is_none()).fuse();
            (errors.by_ref().take(SHOWN_ERRORS).map(|it| (it.span, it.fault)).collect(), errors.count())
        };
        report(cx, &mut input, &shown, more);
        let has_errors = !shown.is_empty();

        let listing = Rc::new(Listing { grammar, lexer, input: input.into_bytes(), skips: self.skips });
        let json = || {
            let object = Object::new().with_stream("tokens", listing.clone().array(token_json));
            match has_errors {
                true => object.with_stream("errors", listing.clone().array(error_json)),
                false => object.with_list("errors", []),
            }
        };
        let document = || Document::new().table_in_parts(listing.clone().table());
        Ok(cx.answer(Status::of(&cx.diagnostics), json, document))
    }
}

fn pieces<'g>(grammar: &'g Grammar, lexer: &'g Lexer, input: &'g [u8]) -> impl Iterator<Item = Piece<'g>> {
    let mut lexemes = lexer.scan(input).peekable();
    std::iter::from_fn(move || {
        let first = lexemes.next()?;
        let (mut span, fault) = (first.span, first.fault);
        while fault == Some(Fault::NoMatch)
            && let Some(next) = lexemes.next_if(|next| next.fault == fault && next.span.start == span.end)
        {
            span.end = next.span.end;
        }
        Some(Piece { token: first.token.map(|id| grammar.token(id)), span, fault })
    })
}

impl Listing {
    fn pieces(&self) -> impl Iterator<Item = Piece<'_>> {
        let all = pieces(&self.grammar, &self.lexer, &self.input);
        all.filter(|piece| self.skips || piece.token.is_none_or(|token| !token.skip))
    }

    /// A JSON array of the pieces that have an `element`.
    fn array(self: Rc<Self>, element: fn(Piece) -> Option<String>) -> Stream<str> {
        Stream::new(move |take| {
            take("[")?;
            for (index, element) in self.pieces().filter_map(element).enumerate() {
                take(if index == 0 { "" } else { "," })?;
                take(&element)?;
            }
            take("]")
        })
    }

    fn table(self: Rc<Self>) -> Stream<Table> {
        /// A part also ends once it shows this many bytes of the input.
        const BYTES_IN_PART: usize = 1 << 20;

        Stream::new(move |take| {
            let (mut part, mut rows, mut bytes) = (Table::new(["Bytes", "Token", "Text"]), 0, 0);
            for Piece { token, span, .. } in self.pieces() {
                if rows == ROWS_IN_PART || bytes > BYTES_IN_PART {
                    take(&part)?;
                    (part, rows, bytes) = (Table::without_header(), 0, 0);
                }
                let name = match token {
                    Some(token) if token.skip && token.name.is_none() => "(skip)".into(),
                    Some(token) => token.symbol().into(),
                    None => Text::new("(error)", Tone::Bad),
                };
                (rows, bytes) = (rows + 1, bytes + span.len());
                part.row([format!("{span:?}").into(), name, quoted(&self.input[span]).into()]);
            }
            take(&part)
        })
    }
}

fn token_json(Piece { token, span, .. }: Piece) -> Option<String> {
    token.map(|token| format!("[{},{},{}]", Value::from(token.symbol()), span.start, span.end))
}

fn error_json(Piece { token, span, .. }: Piece) -> Option<String> {
    token.is_none().then(|| format!(r#"{{"start":{},"end":{}}}"#, span.start, span.end))
}

fn report(cx: &mut Context, input: &mut Subject, errors: &[(Range<usize>, Option<Fault>)], more: usize) {
    for (index, (range, fault)) in errors.iter().enumerate() {
        let span = input.span(cx, range.clone());
        let message =
            fault.and_then(|it| it.message(&String::from_utf8_lossy(&input.bytes()[range.clone()])));
        let message = message.unwrap_or_else(|| "no token matches this text".to_owned());
        let mut error = match fault {
            Some(Fault::Callback) => cannot_run(message, span),
            _ => Diagnostic::error("invalid-token", message).with_label(span, ""),
        };
        if index + 1 == SHOWN_ERRORS && more > 0 {
            error = error.with_note(format!("and {}", count(more, "more error")));
        }
        cx.diagnostics.push(error);
    }
}
