//! What a shift-reduce parser keeps beside its stack of symbols: a stack of values for each type,
//! and a stack of spans. A symbol has an entry in either only if something reads it.

use fl_core::bnf::Symbol;
use fl_core::grammar::{Alternative, Code, Count, Expr, ExprKind, Repeat, TokenId};
use fl_core::plan::detail::{Lowered, Origin};
use rustc_hash::FxHashMap;
use rustc_hash::FxHashSet;

use crate::emit::action::{Actions, Wanted, type_of};
use crate::emit::foreign::value_of;

/// The stack of the texts of tokens.
pub(super) const TEXTS: usize = 0;

pub(super) struct Stacks<'a> {
    lowered: &'a Lowered,
    actions: &'a Actions<'a>,
    /// The stack of each type that the rules name.
    pub(super) typed: Vec<(usize, Code)>,
    /// The stack of each nonterminal that has a value.
    values: Vec<Option<usize>>,
    /// Whether the text of each token is kept.
    texts: Vec<bool>,
    spanned: FxHashSet<Symbol>,
}

impl<'a> Stacks<'a> {
    pub(super) fn new(lowered: &'a Lowered, actions: &'a Actions<'a>) -> Self {
        let (typed, spanned) = Default::default();
        let values = vec![None; lowered.bnf.nonterminals().len()];
        let texts = vec![false; actions.grammar.tokens.len()];
        let mut stacks = Self { lowered, actions, typed, values, texts, spanned };
        let mut by_type = FxHashMap::default();
        for (id, rule) in lowered.bnf.nonterminals().zip(&actions.grammar.rules) {
            if rule.has_value() {
                let stack = *by_type.entry(type_of(rule).text).or_insert_with(|| {
                    stacks.typed.push((id.index() + 1, type_of(rule)));
                    id.index() + 1
                });
                stacks.values[id.index()] = Some(stack);
            }
            rule.alternatives
                .iter()
                .for_each(|alternative| stacks.need_items(alternative, Wanted::Rule(rule)));
        }
        for token in (0..actions.grammar.tokens.len()).map(TokenId::new) {
            if let Some((_, (ty, _))) = value_of(actions.grammar, token) {
                stacks.typed.push((stacks.of_token(token), ty.clone()));
            }
        }
        stacks.find_spanned();
        stacks
    }

    /// The stack that holds the values of a symbol, if they are kept.
    pub(super) fn of(&self, symbol: impl Into<Symbol>) -> Option<usize> {
        match symbol.into() {
            Symbol::Terminal(id) => {
                self.lowered.bnf.token(id).filter(|it| self.texts[it.index()]).map(|it| self.of_token(it))
            }
            Symbol::Nonterminal(id) => self.values[id.index()],
        }
    }

    /// The stack that would hold the values of a token.
    pub(super) fn of_token(&self, token: TokenId) -> usize {
        let after_rules = self.lowered.bnf.nonterminals().len() + 1;
        value_of(self.actions.grammar, token).map_or(TEXTS, |_| after_rules + token.index())
    }

    /// Whether the span of a symbol is kept.
    pub(super) fn has_span(&self, symbol: impl Into<Symbol>) -> bool {
        self.spanned.contains(&symbol.into())
    }

    fn need_items(&mut self, alternative: &Alternative, wanted: Wanted<'_>) {
        for (item, needed) in alternative.items.iter().zip(self.actions.needs(alternative, wanted)) {
            self.need(&item.expr, needed);
        }
    }

    fn need(&mut self, expr: &Expr, needed: bool) {
        match &expr.kind {
            ExprKind::Token(token) if needed => self.texts[token.index()] = true,
            ExprKind::Group(alternatives) => {
                let wanted = if needed { Wanted::Group } else { Wanted::Nothing };
                alternatives.iter().for_each(|alternative| self.need_items(alternative, wanted));
            }
            ExprKind::Repeat(repeat) => {
                if needed && repeat.count != Count::Optional {
                    let list = &self.lowered.lists[self.lowered.list_of(repeat)];
                    for id in [list.whole.unwrap_or(list.items), list.items] {
                        self.values[id.index()] = Some(list.items.index() + 1);
                    }
                }
                self.need(&repeat.item, needed);
                repeat.separator.iter().for_each(|separator| self.need(&separator.expr, false));
            }
            _ => {}
        }
    }

    /// An action that can fail or asks for a span needs the spans of its symbols, and each of those the spans of the
    /// first and last symbols of its own productions.
    fn find_spanned(&mut self) {
        let Lowered { bnf, recipes, lists, .. } = self.lowered;
        let mut pending = Vec::new();
        for (production, recipe) in bnf.productions().iter().zip(recipes) {
            let needed = match recipe.origin {
                Origin::Alternative(rule, index) => {
                    needs_spans(&self.actions.grammar.rule(rule).alternatives[index])
                }
                Origin::FirstItem(list) | Origin::NextItem(list) | Origin::WholeList(list) => {
                    repeat_needs_spans(&lists[list].repeat)
                }
            };
            if needed {
                pending.extend_from_slice(&production.rhs);
            }
        }
        while let Some(symbol) = pending.pop() {
            if let (true, Some(id)) = (self.spanned.insert(symbol), symbol.nonterminal()) {
                for &production in bnf.productions_of(id) {
                    let rhs = &bnf.production(production).rhs;
                    pending.extend(rhs.first());
                    pending.extend(rhs.last());
                }
            }
        }
    }
}

fn needs_spans(alternative: &Alternative) -> bool {
    Actions::needs_span(alternative) || alternative.items.iter().any(|item| expr_needs_spans(&item.expr))
}

fn repeat_needs_spans(repeat: &Repeat) -> bool {
    expr_needs_spans(&repeat.item) || repeat.separator.as_ref().is_some_and(|it| expr_needs_spans(&it.expr))
}

fn expr_needs_spans(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Group(alternatives) => alternatives.iter().any(needs_spans),
        ExprKind::Repeat(repeat) => repeat_needs_spans(repeat),
        _ => false,
    }
}
