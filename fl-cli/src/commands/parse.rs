//! `fl parse`.

use fl_core::grammar::{Grammar, RuleId};
use fl_core::{Diagnostic, Limit};
use fl_runtime::{Error, ErrorKind};
use serde_json::{Value, json};

use crate::context::Context;
use crate::failure::{Failure, Status};
use crate::input::{Operand, Subject, SubjectArgs};
use crate::output::{Answer, Document, Object, tree};

/// Parse an input with no compiling, and print its tree
#[derive(Debug, clap::Args)]
pub(crate) struct Parse {
    #[command(flatten)]
    operand: Operand,
    #[command(flatten)]
    input: SubjectArgs,
    /// The `pub` rule to begin with [default: the first]
    #[arg(long, value_name = "RULE")]
    entry: Option<String>,
    /// Print no tree
    #[arg(short, long)]
    quiet: bool,
}

impl Parse {
    pub(super) fn run(&self, cx: &mut Context) -> Result<Answer, Failure> {
        let grammar = self.operand.grammar(cx)?;
        let plan = cx.plan(grammar)?;
        let grammar = plan.grammar();
        let entry = self.entry(grammar)?;
        let mut input = self.input.read(cx)?;
        let tree = match plan.parse(entry, input.bytes()) {
            Ok(tree) => Some(tree).filter(|_| !self.quiet),
            Err(error) => return Ok(rejection(cx, &mut input, &error)),
        };
        let json = || {
            let tree =
                tree.as_ref().map_or_else(|| "null".to_owned(), |t| tree::json(t, grammar, input.bytes()));
            Object::new().with("accepted", true).with_raw("tree", tree).with_list("errors", [])
        };
        let document = || match &tree {
            Some(tree) => Document::new().verbatim(tree::outline(tree, grammar, input.bytes())),
            None => Document::new(),
        };
        Ok(cx.answer(Status::Yes, json, document))
    }

    fn entry(&self, grammar: &Grammar) -> Result<RuleId, Failure> {
        let name = |&rule: &RuleId| grammar.rule(rule).name.text.as_str();
        let wanted = self.entry.as_deref();
        let found = grammar.entries.iter().find(|rule| wanted.is_none_or(|wanted| name(rule) == wanted));
        found.copied().ok_or_else(|| {
            let wanted = wanted.unwrap_or_default();
            let entries = grammar.entries.iter().map(name).collect::<Vec<_>>().join(", ");
            if grammar.rules.iter().any(|rule| rule.name.text == wanted) {
                let help = format!("write `pub` before the rule, or choose one of: {entries}");
                Failure::usage(format!("the rule `{wanted}` is not an entry point"), help)
            } else {
                Failure::usage(format!("there is no rule `{wanted}`"), format!("choose one of: {entries}"))
            }
        })
    }
}

fn rejection(cx: &mut Context, input: &mut Subject, error: &Error) -> Answer {
    let span = input.span(cx, error.span());
    let mut diagnostic = Diagnostic::error("syntax", error.message()).with_label(span, "");
    if error.kind() == ErrorKind::TooDeep {
        diagnostic = diagnostic.with_help(format!("raise the limit with `{} N`", Limit::Depth.flag()));
        (diagnostic.code, diagnostic.limit) = ("limit", Some(Limit::Depth));
    }
    cx.diagnostics.push(diagnostic);
    let status = Status::of(&cx.diagnostics);
    let json = || Object::new().with("accepted", status.verdict()).with_list("errors", [error_json(error)]);
    cx.answer(status, json, Document::new)
}

fn error_json(error: &Error) -> Value {
    json!({
        "message": error.message(),
        "line": error.line(),
        "column": error.column(),
        "start": error.span().start,
        "end": error.span().end,
        "found": error.found(),
        "expected": error.expected().collect::<Value>(),
    })
}
