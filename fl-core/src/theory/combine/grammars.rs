//! The operations that context-free languages are closed under.
//!
//! Union, concatenation and star put a new start symbol over the operands, whose nonterminals are
//! kept apart. Terminals are the same if their names are.

use super::triples::{Keep, product};
use crate::bnf::{Bnf, NonterminalId, Symbol};
use crate::theory::{Fa, Step, Working};
use crate::{LimitExceeded, Limits, Span};

/// A grammar for the sentences of either.
pub fn union(left: &Bnf, right: &Bnf, working: &mut Working) -> Bnf {
    join("Union", [left, right], working, |_, [left, right]| vec![vec![left], vec![right]])
}

/// A grammar for a sentence of `left` followed by one of `right`.
pub fn concat(left: &Bnf, right: &Bnf, working: &mut Working) -> Bnf {
    join("Concatenation", [left, right], working, |_, both| vec![both.to_vec()])
}

/// A grammar for any number of sentences in a row.
pub fn star(bnf: &Bnf, working: &mut Working) -> Bnf {
    join("Star", [bnf], working, |start, [old]| vec![vec![old, start], Vec::new()])
}

/// A grammar for the sentences read backwards. A right-linear grammar becomes left-linear.
pub fn reverse(bnf: &Bnf, working: &mut Working) -> Bnf {
    working.add(|| Step::Stage("Reversal".to_owned()));
    working.add(|| Step::Note("Every right side is written backwards.".to_owned()));
    let mut result = bnf.without_productions();
    for production in bnf.productions() {
        result.add_production(
            production.lhs,
            production.rhs.iter().rev().copied().collect(),
            production.span,
        );
    }
    result
}

/// A grammar with no useless symbol for the sentences that `fa` accepts.
pub fn intersect(bnf: &Bnf, fa: &Fa, limits: &Limits, working: &mut Working) -> Result<Bnf, LimitExceeded> {
    filter(bnf, fa, Keep::Accepted, limits, working)
}

/// A grammar with no useless symbol for the sentences that `fa` rejects.
pub fn difference(bnf: &Bnf, fa: &Fa, limits: &Limits, working: &mut Working) -> Result<Bnf, LimitExceeded> {
    filter(bnf, fa, Keep::Rejected, limits, working)
}

fn filter(
    bnf: &Bnf,
    fa: &Fa,
    keep: Keep,
    limits: &Limits,
    working: &mut Working,
) -> Result<Bnf, LimitExceeded> {
    let dfa = super::automata::prepared(fa, "The automaton", limits, working)?;
    Ok(product(bnf, &dfa, keep, limits, working)?.reduced())
}

/// The operands side by side, under a new start symbol whose right sides come from `sides`.
fn join<const N: usize>(
    title: &str,
    operands: [&Bnf; N],
    working: &mut Working,
    sides: impl FnOnce(Symbol, [Symbol; N]) -> Vec<Vec<Symbol>>,
) -> Bnf {
    working.add(|| Step::Stage(title.to_owned()));
    // New names avoid every name of an operand, so that only those that clash change.
    let mut names = Bnf::new(operands[0].name(operands[0].start()));
    for bnf in operands {
        bnf.terminals().for_each(|id| _ = names.terminal(bnf.name(id)));
        bnf.nonterminals().for_each(|id| _ = names.nonterminal(bnf.name(id)));
    }
    let start = names.fresh_nonterminal("S0");
    let mut result = Bnf::new(names.name(start));
    let starts = operands.map(|bnf| {
        let mut rename = |id| {
            let mut name = bnf.name(id);
            if result.find_nonterminal(name).is_some() || names.find_terminal(name).is_some() {
                let fresh = names.fresh_nonterminal(name);
                name = names.name(fresh);
                working
                    .add(|| Step::Note(format!("The name {} is taken, and becomes {name}.", bnf.name(id))));
            }
            result.nonterminal(name)
        };
        let ids: Vec<NonterminalId> = bnf.nonterminals().map(&mut rename).collect();
        for production in bnf.productions() {
            let rhs = production.rhs.iter().map(|&symbol| match symbol {
                Symbol::Terminal(id) => result.terminal(bnf.name(id)).into(),
                Symbol::Nonterminal(id) => ids[id.index()].into(),
            });
            let rhs = rhs.collect();
            result.add_production(ids[production.lhs.index()], rhs, production.span);
        }
        Symbol::from(ids[bnf.start().index()])
    });
    for rhs in sides(result.start().into(), starts) {
        let id = result.add_production(result.start(), rhs, Span::default());
        working.add(|| Step::Note(format!("Add {}.", result.production_text(id))));
    }
    result
}
