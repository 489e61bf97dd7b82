//! Why a relation holds, and which split of a rule would remove a conflict.
//!
//! Every relation stems from two neighbours in a right side. The symbols of the pair are those
//! neighbours, or are reached from them by a chain of rules, of which a search finds a shortest.

use std::collections::VecDeque;
use std::ops::Range;

use super::relations::{End, is_terminal};
use super::{Relations, Signs};
use crate::bnf::{Bnf, ProductionId, Symbol};
use crate::sort::Sort;

/// Two symbols in more than one relation.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conflict {
    /// The symbol on the left.
    pub(crate) left: Symbol,
    /// The symbol on the right.
    pub(crate) right: Symbol,
    /// One for each relation, in the order `<=>`.
    pub reasons: Vec<Reason>,
    /// The splits that together leave the pair with one relation. Floyd's relations have none.
    pub strata: Vec<Stratum>,
}

/// The rules behind one relation between two symbols.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reason {
    /// The relation.
    pub sign: Signs,
    /// The rule that has the neighbours.
    pub production: ProductionId,
    /// The position of the left neighbour in its right side.
    pub position: usize,
    /// The rules by which the left neighbour ends with the left symbol, from the top down.
    pub ends: Vec<ProductionId>,
    /// The rules by which the right neighbour begins with the right symbol, from the top down.
    pub begins: Vec<ProductionId>,
}

/// A part of a right side that is to get a nonterminal of its own.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stratum {
    /// The rule to split.
    pub production: ProductionId,
    /// The positions in its right side.
    pub part: Range<usize>,
}

impl Relations {
    /// The reasons for the relations of one of the [`conflicts`](Self::conflicts). `bnf` is the
    /// grammar that the relations were made from.
    pub fn explain(&self, bnf: &Bnf, left: Symbol, right: Symbol) -> Conflict {
        let signs = self.get(left, right);
        let reasons = signs.iter().filter_map(|sign| self.reason(bnf, left, sign, right)).collect();
        let mut strata = Vec::new();
        if signs.is_conflict() && !self.floyd {
            let closes = signs.contains(Signs::GREATER);
            for (production, at) in self.sites(bnf, left, Signs::EQUAL, right) {
                let length = bnf.production(production).rhs.len();
                let end = if self.wraps(left, right) { at + 2 } else { length };
                strata.push(Stratum { production, part: if closes { 0..at + 1 } else { at + 1..end } });
            }
            if closes {
                let sites = self.sites(bnf, left, Signs::LESS, right);
                strata.extend(sites.map(|(production, at)| Stratum { production, part: 0..at + 1 }));
            }
            strata.arrange_by_key(|stratum| (stratum.production, stratum.part.start, stratum.part.end));
            strata.dedup();
        }
        Conflict { left, right, reasons, strata }
    }

    /// Whether `left <= right` is the textbook's case of left recursion, where `right` alone gets a
    /// new nonterminal and not the whole rest of the rule.
    pub(super) fn wraps(&self, left: Symbol, right: Symbol) -> bool {
        left != right && right.nonterminal().is_some_and(|id| self.begins_with(id, right))
    }

    pub(super) fn reason(&self, bnf: &Bnf, left: Symbol, sign: Signs, right: Symbol) -> Option<Reason> {
        let (production, position) = self.sites(bnf, left, sign, right).next()?;
        let rhs = &bnf.production(production).rhs;
        let (mut ends, mut begins) = (Vec::new(), Vec::new());
        if sign == Signs::GREATER {
            ends = self.chain(bnf, End::Last, rhs[position], left);
        }
        if sign == Signs::LESS || sign == Signs::GREATER && rhs[position + 1] != right {
            begins = self.chain(bnf, End::First, rhs[position + 1], right);
        }
        Some(Reason { sign, production, position, ends, begins })
    }

    /// The places in right sides that give `left sign right`.
    fn sites<'a>(
        &'a self,
        bnf: &'a Bnf,
        left: Symbol,
        sign: Signs,
        right: Symbol,
    ) -> impl Iterator<Item = (ProductionId, usize)> + 'a {
        let gives = move |rest: &[Symbol]| {
            let begins = rest[1].nonterminal().is_some_and(|id| self.begins_with(id, right));
            match sign {
                Signs::LESS => rest[0] == left && begins,
                Signs::EQUAL if self.floyd => {
                    rest[0] == left && End::First.terminal(&rest[1..]) == Some(right)
                }
                Signs::EQUAL => rest[0] == left && rest[1] == right,
                _ => {
                    rest[0].nonterminal().is_some_and(|id| self.ends_with(id, left))
                        && (rest[1] == right || begins && !self.floyd)
                }
            }
        };
        bnf.productions().iter().enumerate().flat_map(move |(index, production)| {
            let positions = 0..production.rhs.len().saturating_sub(1);
            positions
                .filter(move |&at| gives(&production.rhs[at..]))
                .map(move |at| (ProductionId::new(index), at))
        })
    }

    fn chain(&self, bnf: &Bnf, end: End, from: Symbol, to: Symbol) -> Vec<ProductionId> {
        let past_nonterminal = self.floyd && is_terminal(to);
        let arrives =
            |rhs: &[Symbol]| Some(to) == if past_nonterminal { end.terminal(rhs) } else { end.symbol(rhs) };
        shortest_chain(bnf, from, |rhs| end.symbol(rhs), arrives)
    }
}

/// The fewest rules that lead from `from`, each time to the symbol that `step` picks, to a right
/// side that `arrives`. It is empty if none do.
pub(super) fn shortest_chain(
    bnf: &Bnf,
    from: Symbol,
    step: impl Fn(&[Symbol]) -> Option<Symbol>,
    arrives: impl Fn(&[Symbol]) -> bool,
) -> Vec<ProductionId> {
    let mut reached_by = vec![None; bnf.nonterminals().len()];
    let mut queue: VecDeque<_> = from.nonterminal().into_iter().collect();
    while let Some(lhs) = queue.pop_front() {
        for &id in bnf.productions_of(lhs) {
            let rhs = &bnf.production(id).rhs;
            if arrives(rhs) {
                let above = |&id: &ProductionId| reached_by[bnf.production(id).lhs.index()];
                let mut chain: Vec<_> = std::iter::successors(Some(id), above).collect();
                chain.reverse();
                return chain;
            }
            if let Some(next) = step(rhs).filter(|&next| next != from).and_then(Symbol::nonterminal)
                && reached_by[next.index()].is_none()
            {
                reached_by[next.index()] = Some(id);
                queue.push_back(next);
            }
        }
    }
    Vec::new()
}
