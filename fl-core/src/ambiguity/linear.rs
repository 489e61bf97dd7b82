//! The ambiguity of a right- or left-linear grammar, decided exactly.
//!
//! A derivation is a path through the places of the rules. Two derivations of one sentence share a
//! beginning, part at a nonterminal by two of its rules, and then spell the same letters to the end.
//! So the sentence is a path in the product of the grammar with itself, which is finite. Searching
//! it in order of the letters read gives a shortest sentence, or shows that there is none.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use crate::bnf::{Bnf, NonterminalId, ProductionId, Side, Symbol, TerminalId};
use crate::{Limit, LimitExceeded, Limits};

/// Where a derivation stands.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Place {
    /// About to choose a rule.
    Choice(NonterminalId),
    /// In a rule, after so many letters and before this one.
    Letter(ProductionId, usize, TerminalId),
    End,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
enum Pair {
    Together(Place),
    Apart(Place, Place),
}

impl Pair {
    fn apart(one: Place, other: Place) -> Self {
        Pair::Apart(one.min(other), one.max(other))
    }
}

/// A pair, the letter read on the way to it, and the number of the visit before.
struct Visit {
    pair: Pair,
    letter: Option<TerminalId>,
    before: Option<usize>,
}

/// A shortest sentence with two derivations, and its entry, in a reduced grammar linear on `side`.
pub(super) fn shortest_ambiguous(
    bnf: &Bnf,
    side: Side,
    limits: &Limits,
) -> Result<Option<(NonterminalId, Vec<TerminalId>)>, LimitExceeded> {
    let place = |id: ProductionId, read: usize| {
        let rhs = &bnf.production(id).rhs;
        match if side == Side::Right { rhs.get(read) } else { rhs.iter().nth_back(read) } {
            Some(&Symbol::Terminal(letter)) => Place::Letter(id, read, letter),
            Some(&Symbol::Nonterminal(next)) => Place::Choice(next),
            None => Place::End,
        }
    };
    let choices = |lhs| bnf.productions_of(lhs).iter().map(|&id| place(id, 0));
    let entries = bnf.entries().iter().map(|&entry| Pair::Together(Place::Choice(entry)));
    let mut queue: VecDeque<Visit> = entries.map(|pair| Visit { pair, letter: None, before: None }).collect();
    let (mut visits, mut seen, mut work) = (Vec::new(), FxHashSet::default(), 0);
    while let Some(visit) = queue.pop_front() {
        let (pair, before) = (visit.pair, Some(visits.len()));
        if !seen.insert(pair) {
            continue;
        }
        visits.push(visit);
        let mut go = |pair, letter: Option<TerminalId>| {
            let visit = Visit { pair, letter, before };
            match pair {
                Pair::Apart(Place::Letter(.., a), Place::Letter(.., b)) if a != b => {}
                _ if letter.is_some() => queue.push_back(visit),
                _ => queue.push_front(visit),
            }
            work += 1;
            limits.check(Limit::AmbiguityWork, work)
        };
        match pair {
            Pair::Apart(Place::End, Place::End) => return Ok(Some(spelled(&visits, side))),
            Pair::Together(Place::Choice(lhs)) => {
                for (index, one) in choices(lhs).enumerate() {
                    go(Pair::Together(one), None)?;
                    choices(lhs).take(index).try_for_each(|other| go(Pair::apart(one, other), None))?;
                }
            }
            Pair::Together(Place::Letter(id, read, letter)) => {
                go(Pair::Together(place(id, read + 1)), Some(letter))?;
            }
            // A choice sorts before the other places.
            Pair::Apart(Place::Choice(lhs), other) => {
                choices(lhs).try_for_each(|one| go(Pair::apart(one, other), None))?;
            }
            Pair::Apart(Place::Letter(one, read, letter), Place::Letter(other, other_read, _)) => {
                go(Pair::apart(place(one, read + 1), place(other, other_read + 1)), Some(letter))?;
            }
            Pair::Together(Place::End) | Pair::Apart(..) => {}
        }
    }
    Ok(None)
}

/// The entry and the sentence of the path to the last visit.
fn spelled(visits: &[Visit], side: Side) -> (NonterminalId, Vec<TerminalId>) {
    let path: Vec<&Visit> =
        std::iter::successors(visits.last(), |visit| visit.before.map(|index| &visits[index])).collect();
    let mut sentence: Vec<TerminalId> = path.iter().filter_map(|visit| visit.letter).collect();
    if side == Side::Right {
        sentence.reverse();
    }
    let Pair::Together(Place::Choice(entry)) = path[path.len() - 1].pair else {
        unreachable!("every path begins at an entry")
    };
    (entry, sentence)
}
