//! `fl report`: the results of `fl check` and of the views of `fl show`, on one HTML page.
//!
//! Most sections run their command, so the page says what the terminal would. What a command would
//! print as a message, such as a limit that it met, goes into its section.

mod conflicts;

use std::collections::HashSet;
use std::mem;
use std::path::PathBuf;

use fl_core::grammar::RuleId;
use fl_core::{Diagnostic, Limit, Severity, Span};

use self::conflicts::Conflicts;
use super::check::Check;
use super::show::{self, View};
use crate::context::Context;
use crate::failure::{Failure, Status};
use crate::input::{Content, Operand};
use crate::output::html::{self, Page};
use crate::output::words::count;
use crate::output::{Answer, Body, Document, Object, Text, Tone, write_atomically};
use crate::picture::{self, railroad};

/// How many of the rules that use a rule are linked from it.
const MOST_USERS: usize = 20;
/// With more warnings than this, their list starts closed.
const MOST_OPEN_WARNINGS: usize = 2;

/// Write one HTML page with the classes, conflicts, diagrams and tables of a grammar or machine
#[derive(Debug, clap::Args)]
pub(crate) struct Report {
    #[command(flatten)]
    operand: Operand,
    /// Write the page to this file [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Report {
    pub(super) fn run(&self, cx: &mut Context) -> Result<Answer, Failure> {
        self.operand.precedence(cx)?;
        let json = mem::take(&mut cx.json);
        let page = Writer { operand: &self.operand, cx, said: HashSet::new() }.page();
        cx.json = json;
        let Some(path) = &self.output else {
            let json = || Object::new().with("html", &*page);
            return Ok(cx.answer(Status::Yes, json, || Document::new().verbatim(&page)));
        };
        write_atomically(path, &page)?;
        Ok(cx.answer(Status::Yes, || Object::new().with("file", path.display().to_string()), Document::new))
    }
}

struct Writer<'a> {
    operand: &'a Operand,
    cx: &'a mut Context,
    /// The messages that are on the page already.
    said: HashSet<(String, Option<Span>)>,
}

impl Writer<'_> {
    fn page(mut self) -> String {
        let (mut page, mut witness) = (Page::default(), None);
        let result =
            Check::everything(self.operand.clone()).findings(self.cx).map(|(mut findings, status)| {
                witness = findings.witness.take();
                findings.into_answer(self.cx, status)
            });
        let classes = self.result(result, "check");
        let content = self.operand.content(self.cx);
        let is_settled = matches!(content, Ok(Content::Fl(it)) if it.settling_attribute().is_some());
        let has_lexer = matches!(content, Ok(Content::Fl(_))) && !self.operand.is_yacc();
        match content {
            Ok(Content::Textbook(rules)) if rules.context_free_obstacle().is_some() => {
                let rest = note("Conflicts, diagrams and tables need a context-free grammar.");
                page.section("Classes", &(classes + &self.messages() + &rest));
            }
            Ok(Content::Fl(_) | Content::Textbook(_)) => {
                page.section("Classes", &(classes + &self.warnings()));
                let ambiguity =
                    witness.map(|(bnf, it)| heading("Ambiguity") + &conflicts::ambiguity(&bnf, &it));
                let mut messages = self.messages();
                if is_settled {
                    messages += &note(
                        "What follows is about the bare rules, without the attributes that settle conflicts.",
                    );
                }
                let conflicts = self.conflicts() + &self.messages();
                page.open_section("Conflicts", &(messages + &ambiguity.unwrap_or_default() + &conflicts));
                page.section("Rules", &(self.diagrams() + &self.messages()));
                self.tables(&mut page, has_lexer);
            }
            _ => {
                page.section("Classes", &(classes + &self.messages()));
                page.open_section("Diagram", &(self.graph() + &self.messages()));
            }
        }
        page.finish(&self.operand.name())
    }

    fn conflicts(&mut self) -> String {
        let (operand, cx) = (self.operand, &mut *self.cx);
        let mut read = || Ok((operand.precedence(cx)?, operand.reduced(cx)?, operand.limits(cx)?));
        let (precedence, bnf, limits) = match read() {
            Ok(it) => it,
            Err(failure) => return self.failure(failure),
        };
        let conflicts = Conflicts::new(&bnf, &limits, &self.cx.sources, operand.name());
        let kinds = [
            ("LL(1)", conflicts.ll()),
            ("LALR(1)", conflicts.lr(precedence)),
            ("Precedence", conflicts.precedence()),
        ];
        let kind = |(title, body): (_, Result<String, _>)| {
            heading(title) + &body.unwrap_or_else(|it| self.failure(it))
        };
        kinds.map(kind).concat()
    }

    fn tables(&mut self, page: &mut Page, has_lexer: bool) {
        for (title, name, view) in View::tables(self.operand) {
            let is_lexer = matches!(view, View::Lexer(_));
            if is_lexer && !has_lexer {
                page.section(title, &note("This kind of grammar has no lexer of its own."));
                continue;
            }
            let result = view.run(self.cx);
            let is_drawn = is_lexer && result.is_ok();
            let mut body = self.result(result, &format!("show {name}"));
            if is_drawn {
                body += &html::fold("Diagram", &self.graph(), false);
            }
            page.section(title, &(body + &self.messages()));
        }
    }

    fn graph(&mut self) -> String {
        let diagram = show::diagram(self.operand, self.cx);
        match diagram.and_then(|it| Ok(picture::graph_svg(&it, &self.cx.limits)?)) {
            Ok(svg) => html::figure(None, "", &svg),
            Err(failure) => self.failure(failure),
        }
    }

    /// An index of the rules, and then each one's diagram with links to the rules that use it.
    fn diagrams(&mut self) -> String {
        let grammar = match self.operand.grammar(self.cx) {
            Ok(grammar) => grammar,
            Err(failure) => return self.failure(failure),
        };
        let name = |rule: RuleId| grammar.rule(rule).name.text.as_str();
        let link = |&rule: &RuleId| html::link(&railroad::anchor(rule), name(rule));
        let figure = |(index, users): (usize, Vec<RuleId>)| {
            let rule = RuleId::new(index);
            let mut links: Vec<_> = users.iter().take(MOST_USERS).map(link).collect();
            links
                .extend((users.len() > MOST_USERS).then(|| format!("and {} more", users.len() - MOST_USERS)));
            let body = railroad::inline_svg(&grammar, rule) + &html::links("Used by", &links);
            html::figure(Some(&railroad::anchor(rule)), name(rule), &body)
        };
        let mut rules: Vec<_> = (0..grammar.rules.len()).map(RuleId::new).collect();
        rules.sort_by_cached_key(|&rule| name(rule).to_lowercase());
        let mut html = html::links("", &rules.iter().map(link).collect::<Vec<_>>());
        for figure in railroad::users(&grammar).into_iter().enumerate().map(figure) {
            if let Err(exceeded) = grammar.limits.check(Limit::ListingSize, html.len() + figure.len()) {
                return self.failure(exceeded.into());
            }
            html += &figure;
        }
        html
    }

    fn result(&mut self, result: Result<Answer, Failure>, command: &str) -> String {
        match result.map(|answer| answer.body) {
            Ok(Body::Document(it)) => html::render(&it, &format!("fl {command} {}", self.operand.name())),
            Ok(Body::Json(_)) => unreachable!("JSON is off while the page is made"),
            Err(failure) => self.failure(failure),
        }
    }

    /// Says that a section has no result. The reason is among the next messages, or earlier ones.
    fn failure(&mut self, failure: Failure) -> String {
        let status = failure.report(&mut self.cx.diagnostics);
        let reason = self.cx.diagnostics.errors().last().map_or("", |error| &error.message);
        let verdict = if status == Status::Undecided { "Stopped at a limit" } else { "Does not apply" };
        note(&format!("{verdict}: {reason}"))
    }

    /// Takes the warnings, and leaves the errors for [`Self::messages`].
    fn warnings(&mut self) -> String {
        let all = mem::take(&mut self.cx.diagnostics).into_iter();
        let (warnings, errors): (Vec<_>, Vec<_>) = all.partition(|it| it.severity == Severity::Warning);
        let number = warnings.len();
        self.cx.diagnostics.extend(warnings);
        let text = self.messages();
        self.cx.diagnostics.extend(errors);
        if text.is_empty() {
            text
        } else {
            html::fold(&count(number, "warning"), &text, number <= MOST_OPEN_WARNINGS)
        }
    }

    /// Takes the messages since the last call, and shows those that are new.
    fn messages(&mut self) -> String {
        let mut found = mem::take(&mut self.cx.diagnostics);
        found.sort();
        let is_new = |it: &Diagnostic| self.said.insert((it.message.clone(), it.span()));
        let new: Vec<_> = found.into_iter().filter(is_new).collect();
        if new.is_empty() {
            return String::new();
        }
        let text = fl_gen::__private::render(&self.cx.sources, &new, fl_gen::Style::Plain);
        html::render(&Document::new().verbatim(text), "")
    }
}

fn heading(text: &str) -> String {
    html::render(&Document::new().heading(text), "")
}

fn note(text: &str) -> String {
    html::render(&Document::new().paragraph(Text::new(text, Tone::Unsure)), "")
}
