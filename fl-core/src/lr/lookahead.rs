//! The lookaheads on which each reduction of an automaton is made: all that the four methods differ in.
//!
//! LALR(1) is by DeRemer and Pennello (1982). `Read(p, A)` is what can be shifted once `A` has been
//! read in state `p`, perhaps after nullable symbols. `Follow(p, A)` adds `Follow(q, B)` where
//! `B -> β A γ`, `γ` is nullable and `β` leads from `q` to `p`. A reduction by `A -> ω` looks back to
//! each `(p, A)` from which `ω` leads to its state.

use super::augmented::Augmented;
use super::automaton::Automaton;
use super::{Item, Method, StateId};
use crate::bit_matrix::BitMatrix;
use crate::{Limit, LimitExceeded};

/// A row for each of the automaton's reductions.
pub(super) fn lookaheads(
    grammar: &Augmented,
    automaton: &Automaton,
    method: Method,
) -> Result<BitMatrix, LimitExceeded> {
    let reductions = automaton.reductions.all.iter().enumerate();
    let mut sets = grammar.lookahead_sets(reductions.len())?;
    match method {
        Method::Lr0 => {
            let mut all = grammar.lookahead_sets(1)?;
            (0..=grammar.end as usize).for_each(|column| all.set(0, column));
            reductions.for_each(|(row, _)| sets.add_to_row(row, all.row(0)));
        }
        Method::Slr1 => {
            let follow = follow_sets(grammar)?;
            for (row, &(production, _)) in reductions {
                sets.add_to_row(row, follow.row(grammar.bnf.production(production).lhs.index()));
            }
        }
        Method::Lalr1 => deremer_pennello(grammar, automaton, &mut sets)?,
        Method::Lr1 => reductions.for_each(|(row, r)| sets.add_to_row(row, automaton.sets.get(r.1 as usize))),
    }
    Ok(sets)
}

/// FOLLOW₁ of each nonterminal.
fn follow_sets(grammar: &Augmented) -> Result<BitMatrix, LimitExceeded> {
    let mut flows = vec![Vec::new(); grammar.bnf.nonterminals().len()];
    let mut follow = grammar.lookahead_sets(flows.len())?;
    for (item, &symbol) in grammar.next.iter().enumerate() {
        let Some(callee) = grammar.nonterminal(symbol) else { continue };
        follow.add_to_row(callee.index(), grammar.first.row(item + 1));
        if let (true, Item::Production(id, _)) = (grammar.nullable[item + 1], grammar.item(item as u32)) {
            flows[grammar.bnf.production(id).lhs.index()].push(callee.index());
        }
    }
    follow.propagate(&flows);
    Ok(follow)
}

/// `Read(p, A)` depends only on the state that `A` leads to: it is FIRST₁ of the rests of its kernel.
fn read_sets(grammar: &Augmented, automaton: &Automaton) -> Result<BitMatrix, LimitExceeded> {
    let mut read = grammar.lookahead_sets(automaton.state_count())?;
    for state in 0..automaton.state_count() {
        for &(item, _) in automaton.kernels.get(state) {
            read.add_to_row(state, grammar.first.row(item as usize));
        }
    }
    Ok(read)
}

fn deremer_pennello(
    grammar: &Augmented,
    automaton: &Automaton,
    sets: &mut BitMatrix,
) -> Result<(), LimitExceeded> {
    // The transitions on nonterminals are the last of their state, and are numbered in order.
    let (mut gotos, mut gotos_end) = (Vec::new(), Vec::new());
    for state in 0..automaton.state_count() {
        let transitions = automaton.transitions.get(state).iter();
        gotos.extend(transitions.filter_map(|&(symbol, to)| Some((state, grammar.nonterminal(symbol)?, to))));
        gotos_end.push(gotos.len());
    }
    let (read, mut follow) = (read_sets(grammar, automaton)?, grammar.lookahead_sets(gotos.len())?);
    let (mut included_in, mut lookback, mut steps) = (vec![Vec::new(); gotos.len()], Vec::new(), 0);
    for (goto, &(from, lhs, to)) in gotos.iter().enumerate() {
        follow.add_to_row(goto, read.row(to.index()));
        for &production in grammar.bnf.productions_of(lhs) {
            let mut state = StateId::new(from);
            for item in grammar.first_item(production) as usize..grammar.last_item(production) as usize {
                let transitions = automaton.transitions.get(state.index());
                let position = automaton.position(state, grammar.next[item]).expect("the state has the item");
                if grammar.next[item] > grammar.end && grammar.nullable[item + 1] {
                    included_in[goto].push(gotos_end[state.index()] - (transitions.len() - position));
                }
                state = transitions[position].1;
                steps += 1;
            }
            let position = automaton.reductions.get(state.index()).partition_point(|r| r.0 < production);
            lookback.push(((automaton.reductions.range(state.index()).start + position) as u32, goto as u32));
        }
        grammar.limits.check(Limit::LrSize, steps)?;
    }
    follow.propagate(&included_in);
    for (reduction, goto) in lookback {
        sets.add_to_row(reduction as usize, follow.row(goto as usize));
    }
    Ok(())
}
