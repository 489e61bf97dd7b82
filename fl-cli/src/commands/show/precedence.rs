//! `fl show precedence`.

use std::collections::HashSet;

use fl_core::bnf::{Bnf, Symbol};
use fl_core::precedence::{Relations, Signs};
use fl_core::{Diagnostic, Limit, Limits, Severity};
use serde_json::{Value, json};

use super::relation_tables::{Working, relation_table};
use crate::context::Context;
use crate::failure::{Failure, Status};
use crate::input::Operand;
use crate::output::words::count;
use crate::output::{Answer, Document, Object, Table, Text, Tone};

/// The most conflicts that are explained.
const MOST_CONFLICTS: usize = 10;
/// The most symbols in the matrix of a report.
const EXCERPT_SYMBOLS: usize = 120;

/// The precedence relations between symbols
#[derive(Debug, clap::Args)]
pub(crate) struct PrecedenceView {
    #[command(flatten)]
    operand: Operand,
    /// Floyd's operator precedence relations, between terminals
    #[arg(long)]
    operator: bool,
    /// Add a row and a column for the end marker, `$`
    #[arg(long)]
    end_marker: bool,
    /// Whether this is for a report, which explains the conflicts itself and has little room.
    #[arg(skip)]
    is_excerpt: bool,
}

impl PrecedenceView {
    /// The view for a report.
    pub(super) fn new(operand: Operand) -> Self {
        Self { operand, operator: false, end_marker: false, is_excerpt: true }
    }

    pub(super) fn run(&self, cx: &mut Context) -> Result<Answer, Failure> {
        let subject = Analysed::read(&self.operand, self.operator, cx)?;
        let Analysed { bnf, relations, limits, .. } = &subject;
        let mut symbols: Vec<Symbol> = relations.symbols().collect();
        let total = symbols.len();
        if self.is_excerpt && !cx.steps && total > EXCERPT_SYMBOLS {
            symbols = excerpt(relations);
        }
        let entries = if cx.json { relations.related().count() } else { symbols.len().pow(2) };
        limits.for_single_tokens().check(Limit::SetSize, entries)?;
        let working = if cx.steps { Some(subject.working()?) } else { None };
        if !self.is_excerpt {
            subject.explain_conflicts(cx);
        }

        let mut names = subject.names(symbols.iter().copied());
        names.extend(self.end_marker.then(|| "$".to_owned()));
        let signs = |row: usize, column: usize| match (symbols.get(row), symbols.get(column)) {
            (Some(&left), Some(&right)) => relations.get(left, right),
            (Some(&left), None) => relations.marker_column(left),
            (None, Some(&right)) => relations.marker_row(right),
            (None, None) => Signs::NONE,
        };
        let json = || {
            let name = |index: usize| symbols.get(index).map(|&symbol| bnf.name(symbol));
            let pairs = (0..names.len()).flat_map(|row| (0..names.len()).map(move |column| (row, column)));
            let related = pairs.filter(|&(row, column)| !signs(row, column).is_empty());
            let triples =
                related.map(|(row, column)| json!([name(row), name(column), signs(row, column).as_str()]));
            let object = Object::new().with_list("relations", triples);
            match &working {
                Some(working) => object.with_list("steps", working.json()).with("sets", subject.sets_json()),
                None => object,
            }
        };
        let document = || {
            let document = match &working {
                Some(working) => {
                    let document = working.append_to(Document::new());
                    document.heading("Sets").table(subject.sets_table()).heading("Relations")
                }
                None if symbols.len() < total => {
                    let (shown, name) = (symbols.len(), self.operand.name());
                    let note = format!(
                        "These are {shown} of {total} symbols, chosen from the first conflicts on. `fl show precedence {name}` has them all."
                    );
                    Document::new().paragraph(Text::new(note, Tone::Unsure))
                }
                None => Document::new(),
            };
            document.table(relation_table(&names, None, signs))
        };
        Ok(cx.answer(Status::Yes, json, document))
    }
}

/// The symbols of the first conflicts, filled up with the first others, in the order of the matrix.
fn excerpt(relations: &Relations) -> Vec<Symbol> {
    let mut chosen = HashSet::new();
    let wanted = relations.conflicts().flat_map(<[Symbol; 2]>::from).chain(relations.symbols());
    let kept: HashSet<_> = wanted.filter(|&it| chosen.insert(it)).take(EXCERPT_SYMBOLS).collect();
    relations.symbols().filter(|it| kept.contains(it)).collect()
}

/// A reduced grammar and its relations.
pub(super) struct Analysed {
    pub(super) bnf: Bnf,
    pub(super) relations: Relations,
    pub(super) limits: Limits,
    floyd: bool,
}

impl Analysed {
    /// Warns where the grammar is not of the kind that the relations are meant for.
    pub(super) fn read(operand: &Operand, floyd: bool, cx: &mut Context) -> Result<Self, Failure> {
        let (bnf, limits) = (operand.reduced(cx)?, operand.limits(cx)?);
        let relations = if floyd { Relations::floyd(&bnf, &limits) } else { Relations::new(&bnf, &limits) }?;
        if let Some(violation) = relations.misfit(&bnf) {
            warn(cx, violation.diagnostic(&bnf));
        }
        Ok(Self { bnf, relations, limits, floyd })
    }

    pub(super) fn names(&self, symbols: impl Iterator<Item = Symbol>) -> Vec<String> {
        symbols.map(|symbol| self.bnf.symbol_text(symbol).into_owned()).collect()
    }

    /// The names of the rows of the matrices that the steps have.
    pub(super) fn all_names(&self) -> Vec<String> {
        self.names(self.bnf.nonterminals().map(Symbol::from).chain(self.bnf.terminals().map(Symbol::from)))
    }

    fn working(&self) -> Result<Working, Failure> {
        Ok(Working { names: self.all_names(), steps: self.relations.steps(&self.bnf, &self.limits)? })
    }

    fn explain_conflicts(&self, cx: &mut Context) {
        let mut conflicts = self.relations.conflicts();
        for (left, right) in conflicts.by_ref().take(MOST_CONFLICTS) {
            warn(cx, self.relations.explain(&self.bnf, left, right).diagnostic(&self.bnf));
        }
        if let more @ 1.. = conflicts.count() {
            let message = format!("the table has {}", count(more, "more conflict"));
            cx.diagnostics.push(Diagnostic::warning("precedence-conflict", message));
        }
    }

    /// Each nonterminal, with the symbols that it can begin with and end with.
    fn sets(&self) -> impl Iterator<Item = (&str, [Vec<Symbol>; 2])> {
        self.bnf.nonterminals().map(|id| {
            let sets = [Relations::begins_with, Relations::ends_with].map(|holds| {
                self.relations.symbols().filter(|&symbol| holds(&self.relations, id, symbol)).collect()
            });
            (self.bnf.name(id), sets)
        })
    }

    fn sets_table(&self) -> Table {
        let mut table = Table::new(if self.floyd {
            ["Rule", "LEADING", "TRAILING"]
        } else {
            ["Rule", "FIRST+", "LAST+"]
        });
        for (name, sets) in self.sets() {
            let [first, last] =
                sets.map(|set| if set.is_empty() { "∅".to_owned() } else { self.bnf.string_text(&set) });
            table.row([name, &first, &last]);
        }
        table
    }

    fn sets_json(&self) -> Value {
        let names = |set: Vec<Symbol>| set.into_iter().map(|symbol| self.bnf.name(symbol)).collect::<Value>();
        self.sets()
            .map(|(name, [first, last])| (name, json!({ "first": names(first), "last": names(last) })))
            .collect()
    }
}

fn warn(cx: &mut Context, mut diagnostic: Diagnostic) {
    diagnostic.severity = Severity::Warning;
    cx.diagnostics.push(diagnostic);
}
