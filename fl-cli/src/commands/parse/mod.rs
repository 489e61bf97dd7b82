//! `fl parse`.

mod automaton;
mod cases;
mod cyk;
mod machine;
mod method;
mod phrase;
mod steps;

use std::path::PathBuf;
use std::rc::Rc;

use fl_core::earley::{ParseError, SecondTree};
use fl_core::grammar::{Grammar, RuleId};
use fl_core::import::yacc::{self, Precedence};
use fl_core::plan::Plan;
use fl_core::tree::Tree;
use fl_core::{Diagnostic, Limit, Span};
use fl_runtime::{Error, ErrorKind};
use serde_json::{Value, json};

use self::method::{Method, Parser};
use self::steps::Steps;
use crate::context::Context;
use crate::failure::{Failure, Status, cannot_run};
use crate::input::{Content, Operand, Subject, SubjectArgs};
use crate::output::tree::{self, Printable};
use crate::output::{Answer, Body, Document, Object};

/// How many errors of an input are shown with their source.
const MOST_ERRORS: usize = 100;
/// The default of [`Limit::TreeSize`] for a picture, which is laid out as a whole.
const MOST_DRAWN_NODES: usize = 500_000;

/// Parse an input with no compiling, and print its tree
#[derive(Debug, Clone, clap::Args)]
pub(crate) struct Parse {
    #[command(flatten)]
    operand: Operand,
    #[command(flatten)]
    input: SubjectArgs,
    /// Run each line of this file, such as `aabb accept` or `ab -> 01`, and say which are as expected
    #[arg(long, value_name = "FILE", conflicts_with_all = ["file", "text"])]
    cases: Option<PathBuf>,
    /// How to parse [default: the fastest that applies]
    #[arg(long, value_enum)]
    method: Option<Method>,
    /// The `pub` rule to begin with [default: the first]
    #[arg(long, value_name = "RULE")]
    entry: Option<String>,
    /// Print no tree
    #[arg(short, long)]
    quiet: bool,
}

/// What parsing an input came to.
#[derive(Debug, Default)]
struct Report {
    tree: Option<Tree>,
    second: Option<SecondTree>,
    ambiguous: Option<bool>,
    errors: Vec<Error>,
}

impl Parse {
    pub(super) fn run(&self, cx: &mut Context) -> Result<Answer, Failure> {
        if matches!(self.method, None | Some(Method::Lalr)) {
            self.operand.precedence(cx)?;
        }
        if cx.format.is_picture() {
            self.check_picture(cx)?;
        }
        if let Some(path) = &self.cases {
            return cases::run(self, path, cx);
        }
        if self.method.is_none()
            && self.entry.is_none()
            && let Some(machine) = self.operand.machine(cx)?
        {
            return machine::run(self, machine, cx);
        }
        if self.method.is_none() && self.entry.is_none() && self.operand.is_automaton_or_expression(cx)? {
            return automaton::run(self, cx);
        }
        if let Some(rules) = phrase::rules(self, cx)? {
            return phrase::run(self, rules, cx);
        }
        if self.method == Some(Method::Cyk) {
            return cyk::run(self, cx);
        }
        let parser = self.parser(cx)?;
        let entry = self.entry(parser.grammar())?;
        let mut input = self.input.read(cx)?;
        let report = Report::new(cx, &parser, entry, &mut input, !self.quiet || cx.steps);
        let (grammar, input) = (Rc::new(parser.grammar().clone()), Rc::new(input.into_bytes()));
        let status = Status::of(&cx.diagnostics);
        let steps = match &parser {
            _ if !cx.steps => None,
            Parser::Planned(plan) if parser.method() != Method::Ll => Steps::trace(plan, entry, &input),
            _ => report
                .tree
                .as_ref()
                .filter(|_| report.errors.is_empty())
                .map(|tree| Steps::derivation(tree, &grammar)),
        };
        let printable = |tree| Printable { tree, grammar: grammar.clone(), input: input.clone() };
        let shown = |tree: Option<Tree>| tree.filter(|_| !self.quiet).map(printable);
        if cx.json {
            let errors = report.errors.iter().map(error_json);
            let mut object = Object::new()
                .with("accepted", status.verdict())
                .with("method", parser.method().name())
                .with("ambiguous", report.ambiguous)
                .with_stream("tree", Printable::json(shown(report.tree)))
                .with_list("errors", errors);
            if let Some(second) = report.second {
                object = object
                    .with("ambiguous_part", json!({ "start": second.span.start, "end": second.span.end }))
                    .with_stream("second_tree", Printable::json(shown(Some(second.tree))));
            }
            let object = steps.iter().fold(object, |object, steps| steps.add_fields(object));
            return Ok(Answer { status, body: Body::Json(object) });
        }
        let second = shown(report.second.map(|it| it.tree).filter(|it| Some(it) != report.tree.as_ref()));
        let first = shown(report.tree);
        let trees: Vec<_> = first.iter().chain(&second).map(|it| &it.tree).collect();
        let document = tree::picture(cx.format, &trees, &grammar, &input).unwrap_or_else(|| {
            let document = steps.as_ref().map_or_else(Document::new, Steps::document);
            let Some(first) = first.map(Printable::outline) else { return document };
            match second.map(Printable::outline) {
                Some(second) => {
                    document.heading("One tree").lines(first).heading("Another tree").lines(second)
                }
                None if steps.is_some() => document.heading("Tree").lines(first),
                None => document.lines(first),
            }
        });
        Ok(Answer { status, body: Body::Document(document) })
    }

    /// Refuses to draw what is not one input's tree.
    fn check_picture(&self, cx: &mut Context) -> Result<(), Failure> {
        if self.cases.is_some() || cx.steps {
            let flag = if cx.steps { "--steps" } else { "--cases" };
            return Err(Failure::usage(
                format!("`{flag}` gives no picture"),
                format!("leave out `{flag}` or `--format`"),
            ));
        }
        let is_run = self.method.is_none()
            && self.entry.is_none()
            && (self.operand.machine(cx)?.is_some() || self.operand.is_automaton_or_expression(cx)?);
        if is_run || phrase::rules(self, cx)?.is_some() {
            let message = format!("{} gives no tree to draw", self.operand.name());
            return Err(Failure::usage(
                message,
                "`--steps` shows the run, and `fl show graph` draws a machine",
            ));
        }
        Ok(())
    }

    fn parser(&self, cx: &mut Context) -> Result<Parser, Failure> {
        let mut grammar = self.operand.grammar(cx)?;
        if cx.format.is_picture() && !grammar.limits.is_set(Limit::TreeSize) {
            grammar.limits.set(Limit::TreeSize, MOST_DRAWN_NODES);
        }
        let named = grammar.rules.iter().position(|rule| self.entry.as_ref() == Some(&rule.name.text));
        if let Some(rule) = named.map(RuleId::new)
            && self.operand.starts_anywhere()
            && !grammar.entries.contains(&rule)
        {
            grammar.entries.push(rule);
        }
        if self.method == Some(Method::Lalr) || self.method.is_none() && self.operand.is_yacc() {
            let bnf = self.operand.reduced(cx)?;
            let precedence = match self.operand.precedence(cx)? {
                Some(precedence) => precedence.clone(),
                None => Precedence::from_operators(&grammar, &bnf, &mut cx.diagnostics)?,
            };
            return Parser::for_bison(cx, grammar, &precedence, self.method);
        }
        match self.operand.content(cx)? {
            _ if self.operand.is_antlr() => Parser::for_antlr(cx, grammar, self.method),
            Content::Fl(_) if !self.operand.is_yacc() => Parser::for_generator(cx, grammar, self.method),
            _ => Parser::for_textbook(cx, grammar, self.method),
        }
    }

    fn entry(&self, grammar: &Grammar) -> Result<RuleId, Failure> {
        let name = |&rule: &RuleId| grammar.rule(rule).name.text.as_str();
        let wanted = self.entry.as_deref();
        let found = grammar.entries.iter().find(|rule| wanted.is_none_or(|wanted| name(rule) == wanted));
        found.copied().ok_or_else(|| {
            let wanted = wanted.unwrap_or_default();
            let entries = grammar.entries.iter().map(name).collect::<Vec<_>>().join(", ");
            if grammar.rules.iter().any(|rule| rule.name.text == wanted) {
                let help =
                    format!("choose one of: {entries}; in a .fl file, `pub` before a rule makes it one");
                Failure::usage(format!("the rule `{wanted}` is not an entry point"), help)
            } else {
                Failure::usage(format!("there is no rule `{wanted}`"), format!("choose one of: {entries}"))
            }
        })
    }
}

impl Report {
    /// Parses, and adds its errors or an ambiguity to the diagnostics.
    fn new(cx: &mut Context, parser: &Parser, entry: RuleId, input: &mut Subject, wants_tree: bool) -> Self {
        // A plan proves that there is one tree, unless it was told how to choose.
        let proved = match parser {
            Parser::Planned(plan) => plan.grammar().settling_attribute().is_none(),
            Parser::Lalr(_) => false,
            Parser::Earley(_) => true,
        };
        let (bytes, limits) = (input.bytes(), &parser.grammar().limits);
        let result = match parser {
            Parser::Planned(plan) if wants_tree => {
                plan.parse_within(entry, bytes, limits).map(|it| (Some(it), None))
            }
            Parser::Planned(plan) => plan.recognise(entry, bytes, limits).map(|()| (None, None)),
            Parser::Lalr(lalr) => match by_table(lalr, entry, bytes, wants_tree) {
                Ok(tree) => Ok((tree, None)),
                Err(yacc::ParseError::Syntax(error)) => Err(ParseError::Syntax(error)),
                Err(yacc::ParseError::Limit(exceeded)) => Err(ParseError::Limit(exceeded)),
                Err(error) => {
                    let mut diagnostic = Diagnostic::error("loop", error.to_string());
                    if let yacc::ParseError::Loop(span) = error {
                        diagnostic = diagnostic.with_label(span, "by this, again and again");
                    }
                    cx.diagnostics
                        .push(diagnostic.with_help("remove the conflict, or use `--method earley`"));
                    return Self::default();
                }
            },
            Parser::Earley(earley) if wants_tree => {
                earley.parse(entry, bytes).map(|it| (Some(it.first), it.second))
            }
            Parser::Earley(earley) => earley
                .recognise(entry, bytes)
                .map(|trees| trees.map_or((None, None), |it| (Some(it.first), it.second))),
        };
        match result {
            Ok((tree, second)) => {
                if let (Some(tree), Some(second)) = (&tree, &second) {
                    let warning = ambiguity(input.span(cx, second.span.clone()), tree, second);
                    cx.diagnostics.push(warning);
                }
                Self { tree, ambiguous: proved.then_some(second.is_some()), second, errors: Vec::new() }
            }
            Err(ParseError::Syntax(error)) => {
                let mut note = None;
                let recovered = match parser {
                    Parser::Planned(plan)
                        if parser.method() == Method::Ll
                            && !matches!(error.kind(), ErrorKind::TooDeep | ErrorKind::Unsupported) =>
                    {
                        note = obstacle_to_recovery(plan, bytes);
                        note.is_none().then(|| plan.parse_lossless(entry, bytes)).flatten()
                    }
                    _ => None,
                };
                let tree = recovered.as_ref().filter(|_| wants_tree).and_then(|it| {
                    Tree::without_trivia(&it.tree, limits).map_err(|it| cx.diagnostics.push(it.into())).ok()
                });
                let errors = recovered.map_or(vec![error], |it| it.errors);
                for (index, error) in errors.iter().enumerate().take(MOST_ERRORS) {
                    let mut diagnostic = rejection(input.span(cx, error.span()), error);
                    diagnostic.notes.extend(note.take());
                    if index + 1 == MOST_ERRORS && errors.len() > MOST_ERRORS {
                        let more = errors.len() - MOST_ERRORS;
                        diagnostic =
                            diagnostic.with_note(format!("{more} more follow; `--json` lists them all"));
                    }
                    cx.diagnostics.push(diagnostic);
                }
                Self { tree, errors, ..Self::default() }
            }
            Err(ParseError::Limit(exceeded)) => {
                cx.diagnostics.push(exceeded.into());
                Self::default()
            }
        }
    }
}

fn by_table(
    lalr: &yacc::Parser,
    entry: RuleId,
    input: &[u8],
    wants_tree: bool,
) -> Result<Option<Tree>, yacc::ParseError> {
    if wants_tree { lalr.parse(entry, input).map(Some) } else { lalr.recognise(entry, input).map(|()| None) }
}

/// A note for an input that is too long to recover in, since recovery holds all its tree and errors.
fn obstacle_to_recovery(plan: &Plan, input: &[u8]) -> Option<String> {
    let limits = &plan.grammar().limits;
    let lexemes = plan.lexer().scan(input).take(limits.get(Limit::RecoverySize) + 1).count();
    limits.check(Limit::RecoverySize, lexemes).err().map(|it| format!("no more errors are sought: {it}"))
}

fn ambiguity(place: Span, first: &Tree, second: &SecondTree) -> Diagnostic {
    let warning = Diagnostic::warning("ambiguous", "the input has more than one tree")
        .with_label(place, "this is read in two ways")
        .with_label(second.reader, "by this");
    if second.tree == *first {
        warning.with_note(
            "the trees look alike: they differ only in the alternatives, groups or lists that match",
        )
    } else {
        warning
    }
}

fn rejection(place: Span, error: &Error) -> Diagnostic {
    if error.kind() == ErrorKind::Unsupported {
        return cannot_run(error.message(), place);
    }
    let mut diagnostic = Diagnostic::error("syntax", error.message()).with_label(place, "");
    if error.kind() == ErrorKind::TooDeep {
        diagnostic = diagnostic.with_help(format!("raise the limit with `{} N`", Limit::Depth.flag()));
        (diagnostic.code, diagnostic.limit) = ("limit", Some(Limit::Depth));
    }
    diagnostic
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
