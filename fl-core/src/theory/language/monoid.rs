//! Transition monoids, the syntactic monoid, and star-free languages.
//!
//! A word maps states to states. The maps of all words are found breadth first from the identity, so
//! each is named by its first shortest word. Two words have one map in the minimal automaton exactly if
//! they have the same contexts, so its monoid is the syntactic one. By Schützenberger's theorem a
//! language is star-free exactly if that monoid is aperiodic: no map moves states round a cycle.

use rustc_hash::FxHashMap;

use super::RegularLanguage;
use crate::automata::{Dfa, StateId};
use crate::theory::{Step, Working};
use crate::{Limit, LimitExceeded, Limits};

/// In a map: the word gets stuck.
const STUCK: u32 = u32::MAX;

/// A finite monoid of maps on states. Its elements are `0..size`, and 0 is the identity.
#[derive(Debug, Clone)]
pub struct Monoid {
    states: usize,
    letters: usize,
    /// A row of `states` for each element.
    maps: Vec<u32>,
    /// For each element but the identity, the element and the letter whose product it first was.
    origins: Vec<(usize, usize)>,
    /// The right Cayley graph: a row of `letters` for each element.
    times_letter: Vec<usize>,
}

/// A word that moves states round a cycle, so that no power of it equals the next.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counter {
    /// The word.
    pub word: Vec<usize>,
    /// The states of the cycle, in order. There are at least two.
    pub cycle: Vec<StateId>,
}

impl Monoid {
    /// The transition monoid of an automaton, on all its states.
    pub fn of_automaton(dfa: &Dfa<()>, limits: &Limits) -> Result<Self, LimitExceeded> {
        Self::generate(dfa, dfa.state_count(), limits, |_| false)
    }

    /// Stops early, with a part of the monoid, after a map that passes `is_enough`.
    fn generate(
        dfa: &Dfa<()>,
        states: usize,
        limits: &Limits,
        is_enough: impl Fn(&[u32]) -> bool,
    ) -> Result<Self, LimitExceeded> {
        let letters = dfa.symbol_count();
        let maps: Vec<u32> = (0..states as u32).collect();
        let mut known = FxHashMap::from_iter([(Box::<[u32]>::from(&maps[..]), 0)]);
        let mut monoid = Self { states, letters, maps, origins: Vec::new(), times_letter: Vec::new() };
        let (mut element, mut map) = (0, Vec::new());
        while element < monoid.size() {
            for letter in 0..letters {
                map.clear();
                map.extend(monoid.map(element).iter().map(|&state| {
                    let next = (state != STUCK).then(|| dfa.next(StateId::new(state as usize), letter));
                    next.flatten().map_or(STUCK, |state| state.index() as u32)
                }));
                let product = known.get(&map[..]).copied().unwrap_or(monoid.size());
                monoid.times_letter.push(product);
                if product == monoid.size() {
                    known.insert(Box::from(&map[..]), product);
                    monoid.maps.extend(&map);
                    monoid.origins.push((element, letter));
                    if is_enough(&map) {
                        return Ok(monoid);
                    }
                    limits.check(Limit::MonoidSize, monoid.size().saturating_mul(states + letters))?;
                }
            }
            element += 1;
        }
        Ok(monoid)
    }

    /// The number of elements.
    pub fn size(&self) -> usize {
        self.origins.len() + 1
    }

    /// The first of the shortest words that stand for an element.
    pub fn representative(&self, mut element: usize) -> Vec<usize> {
        let mut word = Vec::new();
        while element > 0 {
            word.push(self.origins[element - 1].1);
            element = self.origins[element - 1].0;
        }
        word.reverse();
        word
    }

    /// Where an element takes each state, or `None` where it gets stuck.
    pub fn images(&self, element: usize) -> impl Iterator<Item = Option<StateId>> {
        self.map(element).iter().map(|&state| (state != STUCK).then(|| StateId::new(state as usize)))
    }

    /// The element of a word.
    pub fn element(&self, word: &[usize]) -> usize {
        word.iter().fold(0, |element, &letter| self.times(element, letter))
    }

    /// A row of the multiplication table: `left` times each element.
    pub fn products(&self, left: usize) -> Vec<usize> {
        let mut row = vec![left];
        for &(before, letter) in &self.origins {
            row.push(self.times(row[before], letter));
        }
        row
    }

    /// Whether an element is its own square.
    pub fn is_idempotent(&self, element: usize) -> bool {
        let map = self.map(element);
        map.iter().all(|&state| state == STUCK || map[state as usize] == state)
    }

    /// The first element that shows that the monoid is not aperiodic.
    pub fn counter(&self) -> Option<Counter> {
        (0..self.size()).find_map(|element| {
            cycle(self.map(element)).map(|cycle| Counter { word: self.representative(element), cycle })
        })
    }

    /// Shows how the elements are found, with words written by `spell`.
    pub fn explain(&self, spell: impl Fn(&[usize]) -> String, working: &mut Working) {
        working.add(|| Step::Stage("Each element times each letter, until nothing is new".to_owned()));
        for element in 0..self.size() {
            working.add(|| {
                let word = self.representative(element);
                let products = (0..self.letters).map(|letter| {
                    let longer = [&word[..], &[letter]].concat();
                    match self.representative(self.times(element, letter)) {
                        known if known == longer => format!("{} is new", spell(&longer)),
                        known => format!("{} = {}", spell(&longer), spell(&known)),
                    }
                });
                Step::Note(format!("From {}: {}.", spell(&word), products.collect::<Vec<_>>().join(", ")))
            });
        }
    }

    fn times(&self, element: usize, letter: usize) -> usize {
        self.times_letter[element * self.letters..][..self.letters][letter]
    }

    fn map(&self, element: usize) -> &[u32] {
        &self.maps[element * self.states..][..self.states]
    }
}

/// A cycle of two or more states in a map.
fn cycle(map: &[u32]) -> Option<Vec<StateId>> {
    let mut reached_from = vec![STUCK; map.len()];
    for first in 0..map.len() as u32 {
        let mut state = first;
        while state != STUCK && reached_from[state as usize] == STUCK {
            reached_from[state as usize] = first;
            state = map[state as usize];
        }
        if state != STUCK && reached_from[state as usize] == first && map[state as usize] != state {
            let next = |&at: &u32| Some(map[at as usize]).filter(|&next| next != state);
            return Some(
                std::iter::successors(Some(state), next).map(|at| StateId::new(at as usize)).collect(),
            );
        }
    }
    None
}

impl RegularLanguage {
    /// The syntactic monoid, as maps on the states of the minimal automaton.
    pub fn syntactic_monoid(&self, limits: &Limits) -> Result<Monoid, LimitExceeded> {
        Monoid::generate(&self.dfa, self.state_count(), limits, |_| false)
    }

    /// A shortest word that shows that the language is not star-free.
    pub fn counter(&self, limits: &Limits) -> Result<Option<Counter>, LimitExceeded> {
        if self.is_finite() {
            return Ok(None);
        }
        Ok(Monoid::generate(&self.dfa, self.state_count(), limits, |map| cycle(map).is_some())?.counter())
    }
}
