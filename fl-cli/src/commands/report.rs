//! `fl report`: the results of `fl check` and of the views of `fl show`, on one HTML page.
//!
//! Every section runs its command, so the page says what the terminal would. What a command would
//! print as a message, such as a limit that it met, goes into its section.

use std::collections::HashSet;
use std::mem;
use std::path::PathBuf;

use fl_core::grammar::RuleId;
use fl_core::{Diagnostic, Span};

use super::check::Check;
use super::show::View;
use crate::context::Context;
use crate::failure::{Failure, Status};
use crate::input::{Content, Operand};
use crate::output::html::{self, Page};
use crate::output::{Answer, Body, Document, Object, Text, Tone, write_atomically};
use crate::picture::railroad;

/// Write one HTML page with a grammar's classes, conflicts, diagrams and tables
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
        self.operand.content(cx)?;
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
        let mut page = Page::default();
        let result = Check::everything(self.operand.clone()).run(self.cx);
        page.section("Classes", &self.result(result, "check"));

        let messages = self.messages();
        let result = View::lr_conflicts(self.operand).run(self.cx);
        let lr = html::render(&Document::new().heading("The LALR(1) table of the plain grammar"), "");
        let lr = lr + &self.result(result, "show lr --conflicts") + &self.messages();
        page.section("Conflicts", &(messages + &lr));

        page.section("Rules", &(self.diagrams() + &self.messages()));
        let has_lexer = matches!(self.operand.content(self.cx), Ok(Content::Fl(_)));
        for (title, name, view) in View::tables(self.operand) {
            let body = if matches!(view, View::Lexer(_)) && !has_lexer {
                note("Only a .fl or Rust grammar has a lexer of its own.")
            } else {
                let result = view.run(self.cx);
                self.result(result, &format!("show {name}")) + &self.messages()
            };
            page.section(title, &body);
        }
        page.finish(&self.operand.name())
    }

    fn diagrams(&mut self) -> String {
        let grammar = match self.operand.grammar(self.cx) {
            Ok(grammar) => grammar,
            Err(failure) => return self.failure(failure),
        };
        let figure = |rule| {
            let svg = railroad::inline_svg(&grammar, rule);
            html::figure(&railroad::anchor(rule), &grammar.rule(rule).name.text, &svg)
        };
        (0..grammar.rules.len()).map(RuleId::new).map(figure).collect()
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

    /// Takes the messages since the last call, and shows those that are new.
    fn messages(&mut self) -> String {
        let mut found = mem::take(&mut self.cx.diagnostics);
        found.sort();
        let is_new = |it: &Diagnostic| self.said.insert((it.message.clone(), it.span()));
        let new: Vec<_> = found.into_iter().filter(is_new).collect();
        if new.is_empty() {
            return String::new();
        }
        let text = fl_gen::render(&self.cx.sources, &new, fl_gen::Style::Plain);
        html::render(&Document::new().verbatim(text), "")
    }
}

fn note(text: &str) -> String {
    html::render(&Document::new().paragraph(Text::new(text, Tone::Unsure)), "")
}
