//! `fl parse`.

mod automaton;
mod cases;
mod cyk;
mod machine;
mod method;
mod phrase;
mod steps;

use std::path::PathBuf;

use fl_core::earley::{ParseError, SecondTree};
use fl_core::grammar::{Grammar, RuleId};
use fl_core::import::yacc::{self, Precedence};
use fl_core::tree::Tree;
use fl_core::{Diagnostic, Limit, Span};
use fl_runtime::{Error, ErrorKind};
use serde_json::{Value, json};

use self::method::{Method, Parser};
use self::steps::Steps;
use crate::context::Context;
use crate::failure::{Failure, Status, cannot_run};
use crate::input::{Content, Operand, Subject, SubjectArgs};
use crate::output::{Answer, Document, Object, tree};

/// How many errors of an input are shown with their source.
const MOST_ERRORS: usize = 100;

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
        let report = Report::new(cx, &parser, entry, &mut input);
        let (grammar, input, status) = (parser.grammar(), input.bytes(), Status::of(&cx.diagnostics));
        let steps = match &parser {
            _ if !cx.steps => None,
            Parser::Planned(plan) if parser.method() != Method::Ll => Steps::trace(plan, entry, input),
            _ => report
                .tree
                .as_ref()
                .filter(|_| report.errors.is_empty())
                .map(|tree| Steps::derivation(tree, grammar)),
        };
        let json = || {
            let tree = |tree: Option<&Tree>| {
                tree.filter(|_| !self.quiet)
                    .map_or_else(|| "null".to_owned(), |it| tree::json(it, grammar, input))
            };
            let mut object = Object::new()
                .with("accepted", status.verdict())
                .with("method", parser.method().name())
                .with("ambiguous", report.ambiguous)
                .with_raw("tree", tree(report.tree.as_ref()))
                .with_list("errors", report.errors.iter().map(error_json));
            if let Some(second) = &report.second {
                object = object
                    .with("ambiguous_part", json!({ "start": second.span.start, "end": second.span.end }))
                    .with_raw("second_tree", tree(Some(&second.tree)));
            }
            steps.iter().fold(object, |object, steps| steps.add_fields(object))
        };
        let document = || {
            let second =
                report.second.as_ref().map(|it| &it.tree).filter(|&it| Some(it) != report.tree.as_ref());
            let trees: Vec<_> = report.tree.iter().chain(second).filter(|_| !self.quiet).collect();
            if let Some(picture) = tree::picture(cx.format, &trees, grammar, input) {
                return picture;
            }
            let document = steps.as_ref().map_or_else(Document::new, Steps::document);
            let outline = |tree| tree::outline(tree, grammar, input);
            let Some(first) = report.tree.as_ref().filter(|_| !self.quiet) else { return document };
            match second {
                Some(second) => document
                    .heading("One tree")
                    .verbatim(outline(first))
                    .heading("Another tree")
                    .verbatim(outline(second)),
                None if steps.is_some() => document.heading("Tree").verbatim(outline(first)),
                None => document.verbatim(outline(first)),
            }
        };
        Ok(cx.answer(status, json, document))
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
    fn new(cx: &mut Context, parser: &Parser, entry: RuleId, input: &mut Subject) -> Self {
        // A plan proves that there is one tree, unless it was told how to choose.
        let proved = match parser {
            Parser::Planned(plan) => plan.grammar().settling_attribute().is_none(),
            Parser::Lalr(_) => false,
            Parser::Earley(_) => true,
        };
        let result = match parser {
            Parser::Planned(plan) => {
                plan.parse(entry, input.bytes()).map(|it| (it, None)).map_err(ParseError::Syntax)
            }
            Parser::Lalr(lalr) => match lalr.parse(entry, input.bytes()) {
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
            Parser::Earley(earley) => earley.parse(entry, input.bytes()).map(|it| (it.first, it.second)),
        };
        match result {
            Ok((tree, second)) => {
                if let Some(second) = &second {
                    let warning = ambiguity(input.span(cx, second.span.clone()), &tree, second);
                    cx.diagnostics.push(warning);
                }
                Self {
                    tree: Some(tree),
                    ambiguous: proved.then_some(second.is_some()),
                    second,
                    errors: Vec::new(),
                }
            }
            Err(ParseError::Syntax(error)) => {
                let recovered = match parser {
                    Parser::Planned(plan)
                        if !matches!(error.kind(), ErrorKind::TooDeep | ErrorKind::Unsupported) =>
                    {
                        plan.parse_lossless(entry, input.bytes())
                    }
                    _ => None,
                };
                let (tree, errors) =
                    recovered.map_or((None, vec![error]), |it| (Some(Tree::from(&it.tree)), it.errors));
                for (index, error) in errors.iter().enumerate().take(MOST_ERRORS) {
                    let mut diagnostic = rejection(input.span(cx, error.span()), error);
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
