//! Stratification: parts of right sides get nonterminals of their own, until no pair conflicts.
//!
//! Naming a part keeps the language, and the trees but for the new nodes. Two passes are enough:
//!
//! 1. Where `X` stands before `Y` and is `>` something that `Y` is or begins with, the rule up to `X`
//!    is split off. That turns the `=` and `<` of this place into `>`. The new nonterminal ends no
//!    rule, so it is `>` nothing, and afterwards no `>` conflicts.
//! 2. Where `X = Y` and `X < Y`, the rule from `Y` on is split off, which leaves `X < Y`. The new
//!    nonterminal begins no rule, so nothing is `<` it.
//!
//! Two refinements give the grammar that a textbook would, and are kept only if nothing conflicts
//! then: a left-recursive `Y` is split off alone, and a rule whose right side is that of a new
//! nonterminal uses the nonterminal, so that right sides stay distinct.

use rustc_hash::FxHashMap;

use super::relations::neighbours;
use super::{Relations, Signs};
use crate::bit_matrix::{BitMatrix, unite};
use crate::bnf::{Bnf, NonterminalId, Symbol};
use crate::sort::Sort;
use crate::{LimitExceeded, Limits, Span};

/// A grammar for the same language in which no two symbols are in more than one relation.
///
/// It is of [`simple`](super::simple) precedence unless it has an ε-rule, a cycle or equal right
/// sides. The symbols of `bnf` keep their ids.
pub fn stratify(bnf: &Bnf, limits: &Limits) -> Result<Bnf, LimitExceeded> {
    let closed = split_prefixes(bnf, &Relations::new(bnf, limits)?);
    let relations = Relations::new(&closed, limits)?;
    let [wrapped, plain] = [true, false].map(|wrap| split_suffixes(&closed, &relations, wrap));
    let authors = bnf.nonterminals().len();
    for candidate in [reuse_helpers(&wrapped, authors), reuse_helpers(&plain, authors), wrapped] {
        if Relations::new(&candidate, limits)?.conflicts().next().is_none() {
            return Ok(candidate);
        }
    }
    Ok(plain)
}

/// A new nonterminal for a part of a rule of `lhs`, named after the part if that is a nonterminal.
pub(super) fn helper_for(bnf: &mut Bnf, lhs: NonterminalId, part: &[Symbol]) -> NonterminalId {
    let namesake = if let [Symbol::Nonterminal(only)] = *part { only } else { lhs };
    let name = bnf.name(namesake);
    let wanted = match name.strip_suffix('>') {
        Some(open) => format!("{open}'>"),
        None => format!("{name}'"),
    };
    bnf.fresh_nonterminal(&wanted)
}

/// A grammar under construction, in which equal parts share one new nonterminal.
struct Splitter {
    bnf: Bnf,
    helpers: FxHashMap<Vec<Symbol>, NonterminalId>,
    /// The rules of the new nonterminals, which come last.
    added: Vec<(NonterminalId, Vec<Symbol>, Span)>,
}

impl Splitter {
    fn new(bnf: &Bnf) -> Self {
        Self { bnf: bnf.without_productions(), helpers: FxHashMap::default(), added: Vec::new() }
    }

    fn name(&mut self, lhs: NonterminalId, part: Vec<Symbol>, span: Span) -> Symbol {
        let helper = self.helpers.entry(part).or_insert_with_key(|part| {
            let helper = helper_for(&mut self.bnf, lhs, part);
            self.added.push((helper, part.clone(), span));
            helper
        });
        (*helper).into()
    }

    fn finish(mut self) -> Bnf {
        for (helper, part, span) in self.added {
            self.bnf.add_production(helper, part, span);
        }
        self.bnf
    }
}

/// The neighbours to split between in the first pass. A split adds to the `>` of its left symbol
/// alone, so each symbol has a fixed point of its own.
fn places_to_close(bnf: &Bnf, relations: &Relations) -> BitMatrix {
    let (size, numbering) = (relations.matrix.size(), relations.numbering);
    let begins = relations.first.reflexive();
    let mut followers = vec![Vec::new(); size];
    neighbours(bnf).for_each(|(left, right)| followers[numbering.index(left)].push(numbering.index(right)));
    let mut places = BitMatrix::new(size, size);
    for (left, mut open) in followers.into_iter().enumerate() {
        open.arrange();
        open.dedup();
        let mut greater = relations.matrix.greater.row(left).to_vec();
        let mut before = usize::MAX;
        while open.len() < before {
            before = open.len();
            open.retain(|&right| {
                let clashes = begins.row(right).iter().zip(&greater).any(|(a, b)| a & b != 0);
                if clashes {
                    unite(&mut greater, begins.row(right));
                    places.set(left, right);
                }
                !clashes
            });
        }
    }
    places
}

fn split_prefixes(bnf: &Bnf, relations: &Relations) -> Bnf {
    let (places, numbering) = (places_to_close(bnf, relations), relations.numbering);
    let mut splitter = Splitter::new(bnf);
    for rule in bnf.productions() {
        let mut rhs = Vec::new();
        for (at, &symbol) in rule.rhs.iter().enumerate() {
            if at > 0 && places.get(numbering.index(rule.rhs[at - 1]), numbering.index(symbol)) {
                rhs = vec![splitter.name(rule.lhs, rhs, rule.span)];
            }
            rhs.push(symbol);
        }
        splitter.bnf.add_production(rule.lhs, rhs, rule.span);
    }
    splitter.finish()
}

fn split_suffixes(bnf: &Bnf, relations: &Relations, wrap: bool) -> Bnf {
    let mut splitter = Splitter::new(bnf);
    for rule in bnf.productions() {
        let mut rhs = rule.rhs.clone();
        for at in (1..rhs.len()).rev() {
            let (left, right) = (rhs[at - 1], rhs[at]);
            if relations.get(left, right).contains(Signs::LESS) {
                let end = if wrap && relations.wraps(left, right) { at + 1 } else { rhs.len() };
                let helper = splitter.name(rule.lhs, rhs[at..end].to_vec(), rule.span);
                rhs.splice(at..end, [helper]);
            }
        }
        splitter.bnf.add_production(rule.lhs, rhs, rule.span);
    }
    splitter.finish()
}

/// Makes `A -> N` of `A -> γ` where `N -> γ` is the rule of a nonterminal after the first `authors`.
fn reuse_helpers(bnf: &Bnf, authors: usize) -> Bnf {
    let helpers = bnf.productions().iter().filter(|rule| rule.lhs.index() >= authors);
    let helpers: FxHashMap<_, _> = helpers.map(|rule| (&rule.rhs, rule.lhs)).collect();
    let mut result = bnf.without_productions();
    for rule in bnf.productions() {
        let helper = helpers.get(&rule.rhs).filter(|&&helper| helper != rule.lhs);
        let rhs = helper.map_or_else(|| rule.rhs.clone(), |&helper| vec![helper.into()]);
        result.add_production(rule.lhs, rhs, rule.span);
    }
    result
}
