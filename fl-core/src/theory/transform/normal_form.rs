//! The normal forms of Chomsky and Greibach.
//!
//! Both begin with a grammar that has no ε-rules and no unit rules. For Greibach's, once no left
//! recursion is left, leading nonterminals are replaced from the bottom up. That can double the rules
//! at every level. After the left-corner transform there is only one level, so the size is polynomial.

use rustc_hash::FxHashMap;

use super::draft::{Draft, Sides, attempt, conclude, leader};
use super::left_recursion::{corner_graph, left_corner, paull};
use super::simplify::{without_epsilon_rules, without_unit_rules};
use crate::bnf::{Bnf, NonterminalId, Symbol};
use crate::theory::{Step, Working, spelled_out};
use crate::{LimitExceeded, Limits};

/// Whether every rule is `A -> B C` or `A -> a`, or `S -> ε` for a start symbol on no right side.
pub fn is_chomsky_normal_form(bnf: &Bnf) -> bool {
    let is_start_used = bnf.productions().iter().any(|it| it.rhs.contains(&bnf.start().into()));
    bnf.productions().iter().all(|production| match production.rhs[..] {
        [] => production.lhs == bnf.start() && !is_start_used,
        [Symbol::Terminal(_)] | [Symbol::Nonterminal(_), Symbol::Nonterminal(_)] => true,
        _ => false,
    })
}

/// A grammar in [Chomsky normal form](is_chomsky_normal_form).
pub fn chomsky_normal_form(bnf: &Bnf, limits: &Limits, working: &mut Working) -> Result<Bnf, LimitExceeded> {
    let bnf = without_unit_rules(&without_epsilon_rules(bnf, limits, working)?, limits, working)?;
    let bnf = lift_terminals(&bnf, |side| usize::from(side.len() == 1), limits, working);
    working.add(|| Step::Stage("Long rules".to_owned()));
    let mut draft = Draft::of(&bnf, limits);
    // Rules that end alike share their pairs.
    let mut pairs = FxHashMap::<Vec<Symbol>, NonterminalId>::default();
    for id in bnf.nonterminals() {
        let mut sides = draft.sides(id).clone();
        for side in &mut sides {
            while side.len() > 2 {
                let pair = draft.join(&side.split_off(side.len() - 2), &[])?;
                let link = *pairs.entry(pair).or_insert_with_key(|pair| {
                    let link = draft.numbered(id);
                    draft.set(link, vec![pair.clone()]);
                    link
                });
                side.push(link.into());
            }
        }
        draft.set(id, sides);
    }
    Ok(conclude(&draft.finish(), working))
}

/// A grammar whose every rule is a terminal and then nonterminals, but for `S -> ε` where the
/// language holds ε. Then the start symbol `S` is on no right side.
pub fn greibach_normal_form(bnf: &Bnf, limits: &Limits, working: &mut Working) -> Result<Bnf, LimitExceeded> {
    let bnf = without_unit_rules(&without_epsilon_rules(bnf, limits, working)?, limits, working)?;
    let by_textbook = |limits: &Limits, working: &mut Working| {
        replace_leaders(&paull(&bnf, limits, working)?, limits, working)
    };
    let bnf = match attempt(&bnf, limits, working, by_textbook) {
        Some(result) => result,
        None => replace_leaders(&left_corner(&bnf, |_, _| true, limits, working)?, limits, working)?,
    };
    Ok(lift_terminals(&bnf, |_| 1, limits, working))
}

/// Makes the rules of a grammar with no left recursion begin with terminals.
fn replace_leaders(bnf: &Bnf, limits: &Limits, working: &mut Working) -> Result<Bnf, LimitExceeded> {
    let has_epsilon = bnf.productions().iter().any(|it| it.rhs.is_empty() && it.lhs != bnf.start());
    let bnf = if has_epsilon { without_epsilon_rules(bnf, limits, working)? } else { bnf.clone() };
    working.add(|| Step::Stage("Leading nonterminals".to_owned()));
    let (graph, mut draft) = (corner_graph(&bnf), Draft::of(&bnf, limits));
    let mut order: Vec<_> = bnf.nonterminals().filter(|&id| !graph.edges(id).is_empty()).collect();
    order.sort_by_key(|&id| graph.component(id));
    for id in order {
        let mut sides = Sides::new();
        for side in draft.sides(id).clone() {
            match leader(&side) {
                Some(first) => draft.substitute(first, &side[1..], &mut sides)?,
                None => sides.push(side),
            }
        }
        draft.set(id, sides);
        draft
            .show(&[id], working, || format!("Replace the leading nonterminals of {}:", bnf.symbol_text(id)));
    }
    Ok(conclude(&draft.finish(), working))
}

/// Replaces each terminal `a` after the first `kept(side)` symbols of a side by a new `T_a -> a`.
fn lift_terminals(
    bnf: &Bnf,
    kept: impl Fn(&[Symbol]) -> usize,
    limits: &Limits,
    working: &mut Working,
) -> Bnf {
    working.add(|| Step::Stage("Terminals within rules".to_owned()));
    let (mut draft, mut stand_ins) = (Draft::of(bnf, limits), vec![None; bnf.terminals().len()]);
    for id in bnf.nonterminals() {
        let mut sides = draft.sides(id).clone();
        for side in &mut sides {
            let kept = kept(side);
            for symbol in side.iter_mut().skip(kept) {
                let Some(terminal) = symbol.terminal() else { continue };
                *symbol = Symbol::from(*stand_ins[terminal.index()].get_or_insert_with(|| {
                    let stand_in = draft.fresh(&format!("T_{}", spelled_out(bnf.name(terminal))));
                    draft.set(stand_in, vec![vec![terminal.into()]]);
                    stand_in
                }));
            }
        }
        draft.set(id, sides);
    }
    conclude(&draft.finish(), working)
}
