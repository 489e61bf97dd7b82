//! A shortest solution of an instance, or a proof that it has none.
//!
//! All that matters of a partial solution is its overhang: the side that is ahead, and the letters by
//! which it is. Pairs are edges between overhangs, and a solution is a path to the empty one, which is
//! searched for from both ends. Before that, counting rules out pairs: both sides of a solution have as
//! many of each letter, so a surplus that no pair makes up for is in no solution.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use super::{Pair, PostInstance};
use crate::theory::two_way_search::{Direction, shortest_path};
use crate::theory::{Step, Working};
use crate::{Limit, LimitExceeded, Limits};

const SIDES: [&str; 2] = ["top", "bottom"];

/// What is known of an instance.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum PostOutcome {
    /// A solution with the fewest pairs, as their indices from 0.
    Solved(Vec<usize>),
    /// There is no solution, as these sentences prove.
    Impossible(Vec<String>),
}

impl PostInstance {
    /// Searches for a shortest solution, within [`Limit::SearchWork`].
    pub fn solve(&self, limits: &Limits, working: &mut Working) -> Result<PostOutcome, LimitExceeded> {
        let mut usable: Vec<usize> = (0..self.pairs.len()).collect();
        let mut proof = Vec::new();
        let size: usize = self.pairs.iter().flatten().map(Vec::len).sum();
        loop {
            if let Some(reason) = self.missing_end(&usable, !proof.is_empty()) {
                proof.push(reason);
                return Ok(PostOutcome::Impossible(proof));
            }
            let Some(reason) = self.drop_unbalanced(&mut usable) else { break };
            proof.push(reason);
            if usable.is_empty() || (self.is_modified && usable[0] != 0) {
                return Ok(PostOutcome::Impossible(proof));
            }
            limits.check(Limit::SearchWork, proof.len().saturating_mul(size))?;
        }

        let mut next = Vec::new();
        let mut sources = Vec::new();
        for &index in self.openers(&usable) {
            if follow(&[], &self.pairs[index], Direction::Forward, &mut next) {
                sources.push((index, next.clone()));
            }
        }
        let path = shortest_path(&sources, &[], limits, |search, direction, overhang| {
            search.spend(usable.len())?;
            for &index in &usable {
                if follow(overhang, &self.pairs[index], direction, &mut next) {
                    search.reach(index, &next)?;
                }
            }
            Ok(())
        })?;
        let Some(path) = path else {
            proof.push("Every partial solution comes to a dead end or repeats an overhang.".to_owned());
            return Ok(PostOutcome::Impossible(proof));
        };
        proof.into_iter().for_each(|reason| working.add(|| Step::Note(reason)));
        working.add(|| {
            let mut rows = vec![["Pair", "Top", "Bottom", "Ahead", "By"].map(str::to_owned).to_vec()];
            rows.extend(path.iter().map(|(index, overhang)| self.row(*index, overhang)));
            Step::Table(rows)
        });
        Ok(PostOutcome::Solved(path.iter().map(|(index, _)| *index).collect()))
    }

    fn row(&self, index: usize, overhang: &[u32]) -> Vec<String> {
        let [top, bottom] = self.pairs[index].each_ref().map(|word| self.word_text(word));
        let (side, by) = overhang.split_last().map_or(("", &[][..]), |(&it, by)| (SIDES[it as usize], by));
        vec![(index + 1).to_string(), top, bottom, side.to_owned(), self.word_text(by)]
    }

    /// The pairs that are allowed to come first.
    fn openers<'a>(&self, usable: &'a [usize]) -> &'a [usize] {
        if self.is_modified { &usable[..usable.len().min(1)] } else { usable }
    }

    /// Why no solution can begin, or none can end.
    fn missing_end(&self, usable: &[usize], are_left: bool) -> Option<String> {
        let none_fits = |pairs: &[usize], direction| {
            !pairs.iter().any(|&index| follow(&[], &self.pairs[index], direction, &mut Vec::new()))
        };
        let no_pair = if are_left { "No other pair can" } else { "No pair can" };
        if none_fits(self.openers(usable), Direction::Forward) {
            let subject = if self.is_modified { "Pair 1 cannot" } else { no_pair };
            Some(format!("{subject} begin a solution: neither word is a prefix of the other."))
        } else {
            none_fits(usable, Direction::Backward)
                .then(|| format!("{no_pair} end a solution: neither word is a suffix of the other."))
        }
    }

    /// Drops the pairs with a surplus of length, or of one letter, that no pair makes up for.
    fn drop_unbalanced(&self, usable: &mut Vec<usize>) -> Option<String> {
        // For the length (`None`) and for each letter, the pairs with more on top and with more below.
        let mut surpluses: BTreeMap<Option<u32>, [Vec<usize>; 2]> = BTreeMap::new();
        for &index in usable.iter() {
            let mut counts: BTreeMap<Option<u32>, [usize; 2]> = BTreeMap::new();
            for (side, word) in self.pairs[index].iter().enumerate() {
                counts.entry(None).or_default()[side] = word.len();
                word.iter().for_each(|&letter| counts.entry(Some(letter)).or_default()[side] += 1);
            }
            for (measure, [top, bottom]) in counts.into_iter().filter(|(_, [top, bottom])| top != bottom) {
                surpluses.entry(measure).or_default()[usize::from(top < bottom)].push(index);
            }
        }
        let (measure, pairs) = surpluses.into_iter().find(|(_, pairs)| pairs.iter().any(Vec::is_empty))?;
        let side = usize::from(pairs[0].is_empty());
        usable.retain(|index| pairs[side].binary_search(index).is_err());
        let numbers: Vec<_> = pairs[side].iter().map(|index| (index + 1).to_string()).collect();
        let what = measure.map_or("letters".to_owned(), |it| format!("of `{}`", self.word_text(&[it])));
        let (noun, verb) = if numbers.len() == 1 { ("pair", "has") } else { ("pairs", "have") };
        Some(format!(
            "No solution uses {noun} {}, which {verb} more {what} at the {}: no pair makes up for that.",
            numbers.join(", "),
            SIDES[side]
        ))
    }
}

/// Sets `next` to the overhang after or before `pair`, if the pair fits there. An overhang is its letters
/// and then the side that is ahead, or nothing if the sides are level.
fn follow(overhang: &[u32], pair: &Pair, direction: Direction, next: &mut Vec<u32>) -> bool {
    let (ahead, letters) = overhang.split_last().map_or((0, overhang), |(&side, rest)| (side as usize, rest));
    let (own, other) = (&pair[ahead][..], &pair[1 - ahead][..]);
    let is_forward = direction == Direction::Forward;
    let (parts, rival) = if is_forward { ([letters, own], other) } else { ([other, letters], own) };
    let joined = parts[0].iter().chain(parts[1]);
    let fits = if is_forward {
        joined.zip(rival).all(|(one, two)| one == two)
    } else {
        joined.rev().zip(rival.iter().rev()).all(|(one, two)| one == two)
    };
    if !fits {
        return false;
    }
    next.clear();
    let length = parts[0].len() + parts[1].len();
    let (longer, side) = match length.cmp(&rival.len()) {
        Ordering::Equal => return true,
        Ordering::Greater => (parts, ahead),
        Ordering::Less => ([rival, &[]], 1 - ahead),
    };
    longer.iter().for_each(|part| next.extend_from_slice(part));
    let matched = length.min(rival.len());
    next.drain(if is_forward { 0..matched } else { next.len() - matched..next.len() });
    next.push(side as u32);
    true
}
