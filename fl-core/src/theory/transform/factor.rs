//! Left factoring: the right sides of a nonterminal become a trie, with a nonterminal at each fork.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::draft::{Draft, Sides, conclude};
use super::simplify::tidy;
use crate::bnf::{Bnf, Symbol};
use crate::theory::{Step, Working};
use crate::{LimitExceeded, Limits};

/// A grammar in which no two right sides of a nonterminal begin with the same symbol.
pub fn left_factored(bnf: &Bnf, limits: &Limits, working: &mut Working) -> Result<Bnf, LimitExceeded> {
    let bnf = tidy(bnf, working);
    working.add(|| Step::Stage("Left factoring".to_owned()));
    let mut draft = Draft::of(&bnf, limits);
    for root in bnf.nonterminals() {
        let original = draft.sides(root).clone();
        let mut pending = VecDeque::from([(root, original.iter().map(Vec::as_slice).collect::<Vec<_>>())]);
        let mut changed = Vec::new();
        while let Some((id, rests)) = pending.pop_front() {
            let mut sides = Sides::new();
            for group in by_first_symbol(&rests) {
                let first = group[0];
                if group.len() == 1 {
                    sides.push(draft.join(first, &[])?);
                    continue;
                }
                let agree = |&at: &usize| group.iter().all(|side| side.get(at) == Some(&first[at]));
                let (shared, fork) = ((0..first.len()).take_while(agree).count(), draft.primed(root));
                sides.push(draft.join(&first[..shared], &[fork.into()])?);
                pending.push_back((fork, group.iter().map(|side| &side[shared..]).collect()));
            }
            draft.set(id, sides);
            changed.push(id);
        }
        if changed.len() > 1 {
            draft
                .show(&changed, working, || format!("Right sides of {} begin alike:", bnf.symbol_text(root)));
        }
    }
    Ok(conclude(&draft.finish(), working))
}

/// The groups, in the order of their first members.
fn by_first_symbol<'a>(sides: &[&'a [Symbol]]) -> Vec<Vec<&'a [Symbol]>> {
    let (mut groups, mut places) = (Vec::<Vec<_>>::new(), FxHashMap::default());
    for &side in sides {
        let place = *places.entry(side.first()).or_insert(groups.len());
        groups.resize_with(groups.len().max(place + 1), Vec::new);
        groups[place].push(side);
    }
    groups
}
