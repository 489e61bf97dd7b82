//! Derivations from the links of a chart.
//!
//! Following first links gives one derivation. Any other must leave it somewhere, so the sentence
//! is ambiguous exactly if that walk meets a choice. Taking the other way at the first choice, and
//! first links from then on, gives a second derivation, which is finite even in a cyclic grammar.

use super::chart::{Chart, ItemId, Link, WaiterId};
use super::{Ambiguity, Parse};
use crate::bnf::{Derivation, NonterminalId, ProductionId, Symbol};
use crate::{Limit, LimitExceeded, Limits};

/// A subtree that is still to be derived.
#[derive(Debug, Clone, Copy)]
enum Subtree {
    Complete(ItemId),
    Empty(NonterminalId),
    /// An index into [`Walk::skipped`].
    Skipped(usize),
}

struct Walk<'a> {
    chart: &'a Chart<'a>,
    /// The leftmost is on top.
    pending: Vec<Subtree>,
    /// The complete items inside Leo chains, each as the item that waited and what it waited for.
    skipped: Vec<(ItemId, Subtree)>,
    /// Whether to take the other way at the first choice.
    deviate: bool,
    met_choice: bool,
}

pub(super) fn parse(chart: &Chart<'_>, root: ItemId, limits: &Limits) -> Result<Parse, LimitExceeded> {
    let walk = |deviate| Walk { chart, pending: Vec::new(), skipped: Vec::new(), deviate, met_choice: false };
    let mut first = walk(false);
    let derivation = first.derive(root, limits)?;
    let second = first.met_choice.then(|| walk(true).derive(root, limits)).transpose()?;
    let ambiguity = second.and_then(|second| {
        let (nonterminal, positions) = derivation.parting(&second, chart.rules.bnf)?;
        Some(Ambiguity { derivation: second, nonterminal, positions })
    });
    Ok(Parse { derivation, ambiguity })
}

impl Walk<'_> {
    fn derive(&mut self, root: ItemId, limits: &Limits) -> Result<Derivation, LimitExceeded> {
        let mut productions = Vec::new();
        self.push_children(root);
        while let Some(subtree) = self.pending.pop() {
            productions.extend(self.expand(subtree));
            // A derivation of ε can be exponentially larger than the chart.
            limits.check(Limit::EarleyWork, productions.len())?;
        }
        Ok(Derivation::new(productions))
    }

    fn choose<T>(&mut self, first: T, second: Option<T>) -> T {
        let is_first_choice = second.is_some() && !std::mem::replace(&mut self.met_choice, true);
        second.filter(|_| is_first_choice && self.deviate).unwrap_or(first)
    }

    /// Pushes the children of `subtree` and gives its production.
    fn expand(&mut self, subtree: Subtree) -> Option<ProductionId> {
        let rules = self.chart.rules;
        let item = match subtree {
            Subtree::Empty(nonterminal) => {
                let ways = rules.empty_productions(nonterminal);
                let production = self.choose(ways[0], ways.get(1).copied());
                self.push_empty(&rules.bnf.production(production).rhs);
                return Some(production);
            }
            Subtree::Complete(item) => item,
            Subtree::Skipped(index) => {
                let (item, awaited) = self.skipped[index];
                let after = self.chart.item(item).dot.advanced();
                let dots = std::iter::successors(Some(after), |dot| Some(dot.advanced()));
                self.push_empty(&dots.map_while(|dot| rules.next(dot)).collect::<Vec<_>>());
                self.pending.push(awaited);
                item
            }
        };
        self.push_children(item);
        rules.production(self.chart.item(item).dot)
    }

    fn push_empty(&mut self, symbols: &[Symbol]) {
        self.pending.extend(symbols.iter().rev().filter_map(|it| it.nonterminal()).map(Subtree::Empty));
    }

    /// Pushes the subtrees before the dot of `item`, from right to left.
    fn push_children(&mut self, mut item: ItemId) {
        let chart = self.chart;
        loop {
            item = match self.choose(chart.item(item).link, chart.second_link(item)) {
                Link::Predicted => return,
                Link::Scanned(previous) => previous,
                Link::Passed(previous) => {
                    self.push_empty(chart.rules.next(chart.item(previous).dot).as_slice());
                    previous
                }
                Link::Completed(waiter, complete) => self.push_chain(waiter, complete),
            };
        }
    }

    /// Pushes the subtree that the top of a chain waited for, and gives that top.
    fn push_chain(&mut self, bottom: WaiterId, complete: ItemId) -> ItemId {
        let (mut waiter, mut subtree) = (self.chart.waiter(bottom), Subtree::Complete(complete));
        while waiter.item != waiter.top {
            self.skipped.push((waiter.item, subtree));
            subtree = Subtree::Skipped(self.skipped.len() - 1);
            waiter = self.chart.waiter(self.chart.above(waiter.item).expect("a chain leads to its top"));
        }
        self.pending.push(subtree);
        waiter.top
    }
}
