//! The one place that reads an operand and decides what it is.
//!
//! A new notation is a [`Kind`], a variant of [`Content`], and a file like [`textbook`].

use std::cell::{Cell, OnceCell};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use fl_core::bnf::Bnf;
use fl_core::grammar::Grammar;
use fl_core::import::yacc::{Precedence, in_file_order};
use fl_core::phrase::PhraseGrammar;
use fl_core::theory::{Expression, Fa, Pda, Tm, Transducer, TransducerKind};
use fl_core::{Diagnostics, FileId, Limit, Limits, Severity};

use super::kind::Kind;
use super::origin::Origin;
use super::regular::or_report;
use super::title::{self, Notation};
use super::{decode, rust, textbook};
use crate::context::Context;
use crate::failure::Failure;
use crate::machines::Machine;

/// What a command works on.
#[derive(Debug, Clone, clap::Args)]
pub(crate) struct Operand {
    /// A grammar (.fl, .rs, .cfg, .txt, .y, .g4, .abnf, .ebnf), a machine (.fa, .pda, .tm, .mealy, .moore), a .jff file, `re:PATTERN`, `book:EXPRESSION`, or `-` for standard input
    #[arg(id = "operand", value_name = "GRAMMAR")]
    path: PathBuf,
    #[arg(skip)]
    content: OnceCell<Box<Content>>,
    #[arg(skip)]
    kind: OnceCell<Kind>,
    #[arg(skip)]
    precedence: OnceCell<Box<Precedence>>,
    #[arg(skip)]
    applies_precedence: Cell<bool>,
}

/// An operand that has been read.
#[derive(Debug, Clone)]
#[allow(clippy::large_enum_variant, reason = "there is one for each operand")]
pub(crate) enum Content {
    /// A `.fl` file, or the types of a Rust file.
    Fl(Grammar),
    /// Textbook rules, which need not be context-free.
    Textbook(PhraseGrammar),
    /// A finite automaton.
    Automaton(Fa),
    /// A regular expression, in either syntax.
    Expression(Expression),
    /// Any other machine.
    Machine(Rc<dyn Machine>),
}

impl Operand {
    /// An operand of a command that takes several.
    pub(crate) fn new(path: PathBuf) -> Self {
        Self {
            path,
            content: OnceCell::new(),
            kind: OnceCell::new(),
            precedence: OnceCell::new(),
            applies_precedence: Cell::new(false),
        }
    }

    /// The operand as it was typed.
    pub(crate) fn path(&self) -> &Path {
        &self.path
    }

    /// The name that messages show.
    pub(crate) fn name(&self) -> String {
        Origin::new(&self.path).name()
    }

    /// What the operand holds. It is read, and warned about, only the first time.
    pub(crate) fn content(&self, cx: &mut Context) -> Result<&Content, Failure> {
        if let Some(content) = self.content.get() {
            return Ok(content);
        }
        let (kind, text) = match Kind::of_prefix(&self.path) {
            Some((kind, text)) => (Some(kind), text.to_owned()),
            None => (cx.reading.from.or_else(|| Kind::of_path(&self.path)), text(&self.path, cx)?),
        };
        let kind = kind.unwrap_or_else(|| Kind::of_titled_text(sample(&text, &cx.limits)));
        check_words(kind, &self.name(), &text, &cx.limits)?;
        if kind != Kind::Rs && cx.reading.grammar.is_some() {
            let message = format!("`--grammar` chooses within a Rust file, and {} is not one", self.name());
            return Err(Failure::usage(message, "leave it out"));
        }
        self.kind.get_or_init(|| kind);
        let file = add(kind, &self.name(), text, cx);
        let text = cx.sources.get(file).map_or("", |file| file.text());
        let content = match kind {
            Kind::Fa => {
                let read = Fa::read(text, file, &cx.limits)
                    .inspect(|fa| fa.warn_of_near_keywords(text, file, &mut cx.diagnostics));
                Content::Automaton(or_report(read, cx)?)
            }
            Kind::Tm => Content::Machine(Rc::new(or_report(Tm::read(text, file, &cx.limits), cx)?)),
            Kind::Mealy | Kind::Moore => {
                let kind = if kind == Kind::Mealy { TransducerKind::Mealy } else { TransducerKind::Moore };
                Content::Machine(Rc::new(or_report(Transducer::read(kind, text, file, &cx.limits), cx)?))
            }
            Kind::Pda => {
                let pda = or_report(Pda::read(text, file, &cx.limits), cx)?;
                Content::Machine(Rc::new(cx.reading.with_acceptance(pda)))
            }
            Kind::Book => Content::Expression(or_report(Expression::read(text, file), cx)?),
            Kind::Re => {
                let pattern = text.trim_end_matches(['\r', '\n']);
                let read = Expression::read_regex(pattern, file, cx.reading.alphabet(), &cx.limits);
                Content::Expression(or_report(read, cx)?)
            }
            Kind::Yacc => {
                let yacc = super::yacc::read(cx, file, self.applies_precedence.get())?;
                self.precedence.get_or_init(|| Box::new(yacc.precedence));
                Content::Fl(yacc.grammar)
            }
            Kind::Fl => {
                let main = matches!(Origin::new(&self.path), Origin::File(_)).then_some(&*self.path);
                Content::Fl(super::imports::read(cx, file, main)?)
            }
            Kind::Jff => super::jflap::read(cx, file)?,
            Kind::Antlr => Content::Fl(super::antlr::read(cx, file, &self.path)?),
            Kind::Ebnf => {
                let grammar = fl_core::import::ebnf::read(text, file, &cx.limits, &mut cx.diagnostics);
                Content::Fl(grammar.ok_or(Failure::Refused)?)
            }
            Kind::Abnf => {
                let grammar = fl_core::import::abnf::read(text, file, &cx.limits, &mut cx.diagnostics);
                Content::Fl(grammar.ok_or(Failure::Refused)?)
            }
            Kind::Rs => Content::Fl(rust::read(cx, file)?),
            Kind::Cfg => Content::Textbook(textbook::read(cx, file)?),
        };
        Ok(self.content.get_or_init(|| Box::new(content)))
    }

    /// The operand as a machine, if it is one other than a finite automaton.
    pub(crate) fn machine(&self, cx: &mut Context) -> Result<Option<&dyn Machine>, Failure> {
        Ok(if let Content::Machine(machine) = self.content(cx)? { Some(&**machine) } else { None })
    }

    /// The precedence of a yacc file. A command that applies it asks for it before all else, and so
    /// is spared the warning that it is left out.
    pub(crate) fn precedence(&self, cx: &mut Context) -> Result<Option<&Precedence>, Failure> {
        self.applies_precedence.set(true);
        self.content(cx)?;
        Ok(self.precedence.get().map(|precedence| &**precedence))
    }

    /// Whether the operand has been read, and is a yacc file.
    pub(crate) fn is_yacc(&self) -> bool {
        self.kind.get() == Some(&Kind::Yacc)
    }

    /// Whether the operand has been read, and is an ANTLR grammar.
    pub(crate) fn is_antlr(&self) -> bool {
        self.kind.get() == Some(&Kind::Antlr)
    }

    /// Whether the operand has been read, and its notation lets a parse start at any rule.
    pub(crate) fn starts_anywhere(&self) -> bool {
        matches!(self.kind.get(), Some(Kind::Antlr | Kind::Abnf | Kind::Ebnf))
    }

    /// Whether the operand is a Rust file.
    pub(crate) fn is_rust(&self, cx: &mut Context) -> Result<bool, Failure> {
        self.content(cx)?;
        Ok(self.kind.get() == Some(&Kind::Rs))
    }

    /// The operand as a grammar, whose limits are the file's with the flags' on top.
    pub(crate) fn grammar(&self, cx: &mut Context) -> Result<Grammar, Failure> {
        match self.content(cx)? {
            Content::Fl(grammar) => Ok(grammar.clone()),
            _ => Ok(textbook::grammar(&self.bnf(cx)?, &cx.limits)),
        }
    }

    /// The operand as a plain context-free grammar, useless symbols and all.
    pub(crate) fn bnf(&self, cx: &mut Context) -> Result<Bnf, Failure> {
        match self.content(cx)? {
            Content::Fl(grammar) => Ok(Bnf::from_grammar(grammar)),
            Content::Textbook(rules) => textbook::context_free(cx, rules),
            Content::Automaton(_) | Content::Expression(_) => Ok(self.automaton(cx)?.to_right_grammar()),
            Content::Machine(machine) => machine.grammar(cx)?.ok_or_else(|| {
                Failure::usage(
                    format!("{} is {}, which gives no context-free grammar", self.name(), machine.noun()),
                    "`fl check` describes it, and `fl parse` runs it",
                )
            }),
        }
    }

    /// The plain grammar less its useless symbols, which get a warning. An empty language is an error.
    pub(crate) fn reduced(&self, cx: &mut Context) -> Result<Bnf, Failure> {
        let bnf = self.bnf(cx)?.reduced();
        let bnf = if self.is_yacc() { in_file_order(bnf) } else { bnf };
        let is_empty = bnf.is_empty_language();
        if is_empty || matches!(self.content(cx)?, Content::Fl(_)) {
            let mut found = Diagnostics::new();
            self.grammar(cx)?.validate(&mut found);
            // yacc files declare tokens for their lexers and for `%prec` alone.
            let found = found.into_iter().filter(|it| !self.is_yacc() || it.code != "unused-token");
            // Faults in types and actions do not touch the plain grammar.
            cx.diagnostics.extend(found.filter(|it| is_empty || it.severity == Severity::Warning));
        }
        if is_empty { Err(Failure::Refused) } else { Ok(bnf) }
    }

    /// The limits in force: the file's, with the flags' on top.
    pub(crate) fn limits(&self, cx: &mut Context) -> Result<Limits, Failure> {
        match self.content(cx)? {
            Content::Fl(grammar) => Ok(grammar.limits.clone()),
            _ => Ok(cx.limits.clone()),
        }
    }
}

/// As much of a text as it is safe to try the readers on, to find its kind.
fn sample<'a>(text: &'a str, limits: &Limits) -> &'a str {
    if limits.check_words(text).is_ok() {
        return text;
    }
    let start = text.char_indices().nth(limits.get(Limit::Words)).map_or(text, |(end, _)| &text[..end]);
    start.rfind('\n').map_or(start, |end| &start[..=end])
}

/// Refuses a text of too many words. A `.fl` file may raise that limit, so its reader checks it, and the words
/// of a `.fa` file cost little.
pub(super) fn check_words(kind: Kind, name: &str, text: &str, limits: &Limits) -> Result<(), Failure> {
    if matches!(kind, Kind::Fl | Kind::Fa) {
        return Ok(());
    }
    limits.check_words(text).map_err(|exceeded| Failure::TooLarge { name: name.to_owned(), exceeded })
}

/// Adds the text of a file of some kind to the sources, less its title.
pub(super) fn add(kind: Kind, name: &str, text: String, cx: &mut Context) -> FileId {
    let Some(notation) = Notation::of(kind) else { return cx.sources.add(name, text) };
    let (title, rest) = notation.split(&text, |_| false);
    let mut text = title::emptied(title) + rest;
    if kind == Kind::Jff {
        text = decode::plain_xml(&text);
    }
    let file = cx.sources.add(name, text);
    cx.diagnostics.extend(notation.warning(name, title, &mut cx.sources));
    file
}

/// The decoded text of a file, or of standard input for `-`.
pub(crate) fn text(path: &Path, cx: &mut Context) -> Result<String, Failure> {
    let (name, limits) = (Origin::new(path).name(), cx.limits.clone());
    let check = |size| {
        let too_large = |exceeded| Failure::TooLarge { name: name.clone(), exceeded };
        limits.check(Limit::FileSize, size).map_err(too_large)
    };
    let bytes = Origin::new(path).read(cx, limits.get(Limit::FileSize), check)?;
    decode::operand_text(&name, &bytes, cx.reading.encoding).map(decode::unwrapped)
}
