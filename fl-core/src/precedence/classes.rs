//! Simple, weak and operator precedence: each is a list of conditions, and the first that fails is
//! the answer.
//!
//! The rules of a start symbol that only joins several entries are never reduced by a parser, so
//! they clash with no other right side.

use rustc_hash::FxHashMap;

use super::conflict::shortest_chain;
use super::relations::is_terminal;
use super::{Conflict, Reason, Relations, Signs};
use crate::bnf::{Bnf, Production, ProductionId, Symbol};
use crate::{LimitExceeded, Limits};

/// Why a grammar is not in a precedence class.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Violation {
    /// Two symbols are in relations that exclude each other.
    Conflict(Conflict),
    /// A right side is empty.
    EmptyRule(ProductionId),
    /// Two rules have the same right side.
    EqualRightSides(ProductionId, ProductionId),
    /// A nonterminal derives itself by these rules.
    Cycle(Vec<ProductionId>),
    /// Two nonterminals stand side by side.
    AdjacentNonterminals {
        /// The rule.
        production: ProductionId,
        /// The position of the first in the right side.
        position: usize,
    },
    /// `A -> α X β` and `B -> β` both fit the top of the stack, since `X < B` or `X = B`.
    Suffix {
        /// `A -> α X β`.
        long: ProductionId,
        /// `B -> β`.
        short: ProductionId,
        /// Why `B` can follow `X`.
        reason: Reason,
    },
}

/// Simple precedence: no ε-rule, no cycle, at most one relation for a pair, distinct right sides.
pub fn simple(bnf: &Bnf, limits: &Limits) -> Result<Result<(), Violation>, LimitExceeded> {
    judge(
        bnf,
        || Relations::new(bnf, limits),
        |relations| {
            no_cycle(bnf, relations)?;
            no_conflict(bnf, relations, relations.conflicts())?;
            distinct_right_sides(bnf)
        },
    )
}

/// Weak precedence: as [`simple`], but a pair may have both `<` and `=`, provided that the longest
/// right side that fits the stack is always the one to reduce.
pub fn weak(bnf: &Bnf, limits: &Limits) -> Result<Result<(), Violation>, LimitExceeded> {
    judge(
        bnf,
        || Relations::new(bnf, limits),
        |relations| {
            no_cycle(bnf, relations)?;
            no_conflict(bnf, relations, relations.pairs(|less, equal, greater| (less | equal) & greater))?;
            distinct_right_sides(bnf)?;
            longest_match_is_right(bnf, relations)
        },
    )
}

/// Operator precedence: no ε-rule, no two nonterminals side by side, and at most one of Floyd's
/// relations for a pair of terminals.
pub fn operator(bnf: &Bnf, limits: &Limits) -> Result<Result<(), Violation>, LimitExceeded> {
    if let Some(violation) = adjacent_nonterminals(bnf) {
        return Ok(Err(violation));
    }
    judge(
        bnf,
        || Relations::floyd(bnf, limits),
        |relations| no_conflict(bnf, relations, relations.conflicts()),
    )
}

/// Every class forbids ε-rules, which takes no matrix to see.
fn judge(
    bnf: &Bnf,
    relations: impl FnOnce() -> Result<Relations, LimitExceeded>,
    conditions: impl FnOnce(&Relations) -> Result<(), Violation>,
) -> Result<Result<(), Violation>, LimitExceeded> {
    Ok(match empty_rule(bnf) {
        Some(violation) => Err(violation),
        None => conditions(&relations()?),
    })
}

impl Relations {
    /// A rule of `bnf` that these relations do not describe: an ε-rule or, for Floyd's, one with
    /// two nonterminals side by side.
    pub fn misfit(&self, bnf: &Bnf) -> Option<Violation> {
        empty_rule(bnf).or_else(|| adjacent_nonterminals(bnf).filter(|_| self.floyd))
    }
}

fn empty_rule(bnf: &Bnf) -> Option<Violation> {
    rules(bnf).find(|(_, rule)| rule.rhs.is_empty()).map(|(id, _)| Violation::EmptyRule(id))
}

fn adjacent_nonterminals(bnf: &Bnf) -> Option<Violation> {
    rules(bnf).find_map(|(production, rule)| {
        let position = rule.rhs.windows(2).position(|pair| !is_terminal(pair[0]) && !is_terminal(pair[1]))?;
        Some(Violation::AdjacentNonterminals { production, position })
    })
}

/// The rules that a parser reduces by.
fn rules(bnf: &Bnf) -> impl Iterator<Item = (ProductionId, &Production)> {
    let joining = bnf.joins_entries().then(|| bnf.start());
    let all = bnf.productions().iter().enumerate().map(|(index, rule)| (ProductionId::new(index), rule));
    all.filter(move |(_, rule)| Some(rule.lhs) != joining)
}

fn no_conflict(
    bnf: &Bnf,
    relations: &Relations,
    mut pairs: impl Iterator<Item = (Symbol, Symbol)>,
) -> Result<(), Violation> {
    pairs.next().map_or(Ok(()), |(left, right)| Err(Violation::Conflict(relations.explain(bnf, left, right))))
}

/// With no ε-rule a cycle is made of unit rules, so its nonterminals begin and end with themselves.
fn no_cycle(bnf: &Bnf, relations: &Relations) -> Result<(), Violation> {
    for id in bnf.nonterminals() {
        let symbol = id.into();
        if relations.begins_with(id, symbol) && relations.ends_with(id, symbol) {
            let chain =
                shortest_chain(bnf, symbol, |rhs| (rhs.len() == 1).then(|| rhs[0]), |rhs| rhs == [symbol]);
            if !chain.is_empty() {
                return Err(Violation::Cycle(chain));
            }
        }
    }
    Ok(())
}

fn distinct_right_sides(bnf: &Bnf) -> Result<(), Violation> {
    let mut seen = FxHashMap::default();
    for (id, production) in rules(bnf) {
        if let Some(earlier) = seen.insert(&production.rhs, id) {
            return Err(Violation::EqualRightSides(earlier, id));
        }
    }
    Ok(())
}

/// In a trie of the reversed right sides, the suffixes of a rule lie on its own path.
fn longest_match_is_right(bnf: &Bnf, relations: &Relations) -> Result<(), Violation> {
    let (mut children, mut complete) = (FxHashMap::default(), FxHashMap::default());
    for (id, production) in rules(bnf) {
        let node = production.rhs.iter().rev().fold(0, |node, &symbol| {
            let fresh = children.len() + 1;
            *children.entry((node, symbol)).or_insert(fresh)
        });
        complete.insert(node, id);
    }
    for (long, production) in rules(bnf) {
        let mut node = 0;
        for &before in production.rhs.iter().rev() {
            if let Some(&short) = complete.get(&node) {
                let lhs = bnf.production(short).lhs.into();
                let sign = relations.get(before, lhs).iter().find(|&sign| sign != Signs::GREATER);
                if let Some(reason) = sign.and_then(|sign| relations.reason(bnf, before, sign, lhs)) {
                    return Err(Violation::Suffix { long, short, reason });
                }
            }
            node = children[&(node, before)];
        }
    }
    Ok(())
}
