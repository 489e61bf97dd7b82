//! Two trees of a sentence in brackets, spelled out only where they differ.

use std::ops::Range;

use rustc_hash::FxHashSet;

use crate::bnf::{Bnf, Derivation, ProductionId, Symbol};

/// A subtree: the terminals that it covers, and its leftmost derivation.
type Subtree<'d> = (Range<usize>, &'d [ProductionId]);

pub(super) fn bracketed(bnf: &Bnf, derivations: &[Derivation; 2]) -> [String; 2] {
    let sentence = derivations[0].sentence(bnf);
    let trees = derivations.each_ref().map(|derivation| subtrees(bnf, derivation.productions()));
    [0, 1].map(|side| {
        let shared: FxHashSet<_> = trees[1 - side].iter().filter(|it| !it.0.is_empty()).collect();
        let (mut text, mut next) = (String::new(), 0);
        // `None` closes a bracket.
        let mut pending = vec![Some(Symbol::from(bnf.production(trees[side][0].1[0]).lhs))];
        while let Some(symbol) = pending.pop() {
            let Some(symbol) = symbol else {
                text.push(')');
                continue;
            };
            if !text.is_empty() && !text.ends_with('(') {
                text.push(' ');
            }
            let name = bnf.name(symbol);
            if symbol.terminal().is_some() {
                let is_word = name.chars().all(|c| c.is_alphanumeric() || c == '_');
                text.push_str(&if is_word { bnf.symbol_text(symbol) } else { format!("{name:?}").into() });
                continue;
            }
            let subtree = &trees[side][next];
            let rhs = &bnf.production(subtree.1[0]).rhs;
            text.extend([name, if rhs.is_empty() { "(ε" } else { "(" }]);
            pending.push(None);
            if shared.contains(subtree) {
                pending.extend(sentence[subtree.0.clone()].iter().rev().map(|&id| Some(id.into())));
                next += subtree.1.len();
            } else {
                pending.extend(rhs.iter().rev().copied().map(Some));
                next += 1;
            }
        }
        text
    })
}

/// The subtree that each production of a leftmost derivation begins.
fn subtrees<'d>(bnf: &Bnf, productions: &'d [ProductionId]) -> Vec<Subtree<'d>> {
    let mut found = vec![(0..0, productions)];
    let (mut open, mut position) = (vec![(0, bnf.production(productions[0]).rhs.iter())], 0);
    while let Some((index, rest)) = open.last_mut() {
        match rest.next() {
            Some(Symbol::Terminal(_)) => position += 1,
            Some(Symbol::Nonterminal(_)) => {
                open.push((found.len(), bnf.production(productions[found.len()]).rhs.iter()));
                found.push((position..position, productions));
            }
            None => {
                found[*index] = (found[*index].0.start..position, &productions[*index..found.len()]);
                open.pop();
            }
        }
    }
    found
}
