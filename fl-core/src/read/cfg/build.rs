//! Tells terminals from nonterminals, and builds the grammar.
//!
//! A nonterminal is a left side. Where a left side has several symbols, its capitals and its names in
//! angle brackets are nonterminals. Everything else is a terminal.

use rustc_hash::FxHashSet;

use super::layout::{Chunk, Layout, Side};
use super::names::{is_epsilon, is_lone_epsilon, normalize};
use super::reading::Reading;
use super::scan::Kind;
use crate::bnf::{Bnf, Symbol};
use crate::phrase::PhraseGrammar;
use crate::{Diagnostic, Diagnostics, Span};

/// How a symbol is written.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    Bare,
    Quoted,
    Angled,
}

/// One occurrence of a symbol.
#[derive(Debug, Clone)]
pub(super) struct Written {
    pub(super) name: String,
    pub(super) form: Form,
    pub(super) span: Span,
}

#[derive(Debug)]
pub(super) struct Built {
    pub(super) grammar: PhraseGrammar,
    /// The first occurrence of each symbol, in the order of the text.
    pub(super) first_uses: Vec<(Symbol, Written)>,
}

pub(super) fn build(layout: &Layout, reading: &Reading, diagnostics: &mut Diagnostics) -> Built {
    let left_sides: Vec<Vec<Written>> = layout.rules.iter().map(|rule| written(&rule.lhs, reading)).collect();
    let mut table = Table {
        symbols: None,
        bare: FxHashSet::default(),
        seen: FxHashSet::default(),
        first_uses: Vec::new(),
    };
    for (rule, lhs) in layout.rules.iter().zip(&left_sides) {
        if !table.declare(lhs, reading) {
            let error = Diagnostic::error("syntax", "this left side has no nonterminal")
                .with_label(rule.lhs.span, "");
            diagnostics.push(
                error.with_help("write a name of several words as `<my name>`, and a comment after `#`"),
            );
        }
    }
    let mut symbols = table.symbols.take().unwrap_or_else(|| Bnf::new(""));
    if let Some(start) = &layout.start {
        let name = if let Kind::Angled(name) = &start.kind { name.into() } else { normalize(&start.text) };
        match symbols.find_nonterminal(&name) {
            Some(id) => symbols.set_start(id),
            None => diagnostics.push(
                Diagnostic::error("syntax", format!("the start symbol `{name}` has no rule"))
                    .with_label(start.span, ""),
            ),
        }
    } else if let Some(first) = left_sides.iter().find(|lhs| lhs.len() == 1) {
        symbols.set_start(symbols.find_nonterminal(&first[0].name).unwrap_or(symbols.start()));
    }
    let mut productions = Vec::new();
    for (rule, lhs) in layout.rules.iter().zip(left_sides) {
        let lhs = table.resolve(&mut symbols, lhs);
        for alternative in &rule.alternatives {
            let rhs = match table.lone_mark(&symbols, alternative) {
                Some(Mark::Nothing) => continue,
                Some(Mark::Empty) => Vec::new(),
                None => table.resolve(&mut symbols, written(alternative, reading)),
            };
            productions.push((lhs.clone(), rhs, alternative.span));
        }
    }
    let mut grammar = PhraseGrammar::new(&symbols);
    productions.into_iter().for_each(|(lhs, rhs, span)| grammar.add_production(lhs, rhs, span));
    Built { grammar, first_uses: table.first_uses }
}

/// The symbols of a side, less any `ε`.
fn written(side: &Side, reading: &Reading) -> Vec<Written> {
    let mut symbols = Vec::new();
    for chunk in &side.chunks {
        let whole = |name: &str, form| Written { name: name.to_owned(), form, span: chunk.span };
        match &chunk.kind {
            Kind::EmptyQuotes => {}
            Kind::Quoted(name) => symbols.push(whole(name, Form::Quoted)),
            Kind::Angled(name) if reading.angled => symbols.push(whole(name, Form::Angled)),
            _ => {
                for part in reading.split(&chunk.text) {
                    let name = normalize(&chunk.text[part.clone()]).into_owned();
                    if !is_epsilon(&name) {
                        symbols.push(Written { name, form: Form::Bare, span: chunk.part_span(part) });
                    }
                }
            }
        }
    }
    symbols
}

/// A whole alternative that is not a symbol.
enum Mark {
    /// `ε`.
    Empty,
    /// `∅`: no alternative at all.
    Nothing,
}

struct Table {
    /// The nonterminals so far, once there is one.
    symbols: Option<Bnf>,
    /// The nonterminals that are written with no angle brackets.
    bare: FxHashSet<String>,
    seen: FxHashSet<Symbol>,
    first_uses: Vec<(Symbol, Written)>,
}

impl Table {
    /// Adds the nonterminals of a left side, and says whether it has any.
    fn declare(&mut self, lhs: &[Written], reading: &Reading) -> bool {
        let is_nonterminal = |it: &&Written| match it.form {
            Form::Bare => {
                lhs.len() == 1 || it.name.starts_with(char::is_uppercase) || reading.names.contains(&it.name)
            }
            Form::Quoted => false,
            Form::Angled => true,
        };
        let mut any = false;
        for written in lhs.iter().filter(is_nonterminal) {
            let symbols = self.symbols.get_or_insert_with(|| Bnf::new(&written.name));
            let id = symbols.nonterminal(&written.name);
            symbols.declare_at(id, written.span);
            if written.form == Form::Bare {
                self.bare.insert(written.name.clone());
            }
            any = true;
        }
        any
    }

    fn lone_mark(&self, symbols: &Bnf, side: &Side) -> Option<Mark> {
        let [Chunk { kind, text, .. }] = &side.chunks[..] else { return None };
        match kind {
            Kind::Text if self.bare.contains(text) => None,
            Kind::Text if matches!(text.as_str(), "∅" | "Ø") => Some(Mark::Nothing),
            Kind::Text => is_lone_epsilon(text).then_some(Mark::Empty),
            Kind::Angled(name) if symbols.find_nonterminal(name).is_none() => {
                (name == "empty" || is_lone_epsilon(name)).then_some(Mark::Empty)
            }
            _ => None,
        }
    }

    fn resolve(&mut self, symbols: &mut Bnf, side: Vec<Written>) -> Vec<Symbol> {
        let resolve = |written: Written| {
            let may_be_nonterminal = written.form == Form::Angled
                || written.form == Form::Bare && self.bare.contains(&written.name);
            let symbol = match symbols.find_nonterminal(&written.name).filter(|_| may_be_nonterminal) {
                Some(id) => id.into(),
                None => symbols.terminal(&written.name).into(),
            };
            if self.seen.insert(symbol) {
                self.first_uses.push((symbol, written));
            }
            symbol
        };
        side.into_iter().map(resolve).collect()
    }
}
