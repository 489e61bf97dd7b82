//! Questions about one regular language, answered on its minimal automaton.
//!
//! That automaton has no dead state, so every state lies on the way to a word. Hence the language is
//! finite exactly if there is no cycle, and universal exactly if no move is missing and all states accept.

mod codes;
mod monoid;
mod pumping;
mod search;
mod shape;

pub use codes::{CodeFault, CodeKind};
pub use monoid::{Counter, Monoid};
pub use pumping::WordSplit;
pub use shape::ShapeFault;

use crate::automata::{Dfa, StateId};
use crate::theory::{Fa, Step, Working};
use crate::{LimitExceeded, Limits};

/// A regular language. Its words are lists of indices into its [letters](Self::letters).
#[derive(Debug, Clone)]
pub struct RegularLanguage {
    dfa: Dfa<()>,
    letters: Vec<String>,
}

impl RegularLanguage {
    /// The language of `dfa`, whose symbols are named by `letters`.
    ///
    /// # Panics
    /// If there is not one letter for each symbol.
    pub fn new(dfa: &Dfa<()>, letters: Vec<String>) -> Self {
        assert_eq!(dfa.symbol_count(), letters.len(), "each symbol needs a letter");
        Self { dfa: dfa.minimize().into_dfa(), letters }
    }

    /// The language of an automaton. The working is the minimal automaton, whose states later steps name.
    pub fn of(fa: &Fa, limits: &Limits, working: &mut Working) -> Result<Self, LimitExceeded> {
        let language = Self::new(&fa.to_dfa(limits)?, fa.alphabet().to_vec());
        working.add(|| Step::Stage("The minimal automaton".to_owned()));
        working.add(|| Fa::from_dfa(&language.dfa, &language.letters).table_step());
        Ok(language)
    }

    /// The alphabet.
    pub fn letters(&self) -> &[String] {
        &self.letters
    }

    /// The minimal automaton. Only that of the empty language has a dead state: its start.
    pub fn dfa(&self) -> &Dfa<()> {
        &self.dfa
    }

    /// The states of the minimal automaton, less the dead one. Every word this long can be pumped.
    pub fn state_count(&self) -> usize {
        if self.is_empty() { 0 } else { self.dfa.state_count() }
    }

    /// Whether the language has no word.
    pub fn is_empty(&self) -> bool {
        !self.dfa.states().any(|state| self.accepts(state))
    }

    /// Whether `word` is in the language.
    pub fn contains(&self, word: &[usize]) -> bool {
        self.dfa.run(word.iter().copied()).is_some_and(|state| self.accepts(state))
    }

    /// A word as text: `ε` if it is empty, and with spaces unless every letter is one character.
    pub fn spell(&self, word: &[usize]) -> String {
        let gap = if self.letters.iter().all(|letter| letter.chars().count() == 1) { "" } else { " " };
        let letters: Vec<&str> = word.iter().map(|&letter| &*self.letters[letter]).collect();
        if word.is_empty() { "ε".to_owned() } else { letters.join(gap) }
    }

    /// The first of the shortest words, unless the language is empty.
    pub fn shortest_word(&self) -> Option<Vec<usize>> {
        let words = self.dfa.shortest_words(&self.order());
        words.word(*words.states().iter().find(|&&state| self.accepts(state))?)
    }

    /// A shortest word over the alphabet that is not in the language, unless that is universal.
    pub fn shortest_rejected(&self) -> Option<Vec<usize>> {
        let words = self.dfa.shortest_words(&self.order());
        let states = || words.states().iter().copied();
        let rejected = states().find(|&state| !self.accepts(state)).and_then(|state| words.word(state));
        let stuck = states().find_map(|state| {
            let letter = (0..self.letters.len()).find(|&letter| self.dfa.next(state, letter).is_none())?;
            Some([words.word(state)?, vec![letter]].concat())
        });
        rejected.into_iter().chain(stuck).min_by(|a, b| (a.len(), a).cmp(&(b.len(), b)))
    }

    /// Whether there are finitely many words.
    pub fn is_finite(&self) -> bool {
        self.is_empty() || self.topological_order().is_some()
    }

    /// A longest word, if the language is finite and not empty.
    pub fn longest_word(&self) -> Option<Vec<usize>> {
        let mut height = vec![0; self.dfa.state_count()];
        for state in self.topological_order().filter(|_| !self.is_empty())?.into_iter().rev() {
            height[state.index()] = self.moves(state).map(|it| height[it.1.index()] + 1).max().unwrap_or(0);
        }
        let (mut state, mut word) = (self.dfa.start(), Vec::new());
        while let Some((letter, next)) =
            self.moves(state).find(|it| height[it.1.index()] + 1 == height[state.index()])
        {
            word.push(letter);
            state = next;
        }
        Some(word)
    }

    /// Kahn's algorithm. There is no order if there is a cycle.
    fn topological_order(&self) -> Option<Vec<StateId>> {
        let mut entering = vec![0_usize; self.dfa.state_count()];
        for (_, to) in self.dfa.states().flat_map(|state| self.moves(state)) {
            entering[to.index()] += 1;
        }
        let mut order: Vec<StateId> = self.dfa.states().filter(|it| entering[it.index()] == 0).collect();
        let mut done = 0;
        while let Some(&state) = order.get(done) {
            done += 1;
            for (_, to) in self.moves(state) {
                entering[to.index()] -= 1;
                order.extend((entering[to.index()] == 0).then_some(to));
            }
        }
        (order.len() == entering.len()).then_some(order)
    }

    fn order(&self) -> Vec<usize> {
        (0..self.letters.len()).collect()
    }

    fn accepts(&self, state: StateId) -> bool {
        self.dfa.label(state).is_some()
    }

    fn moves(&self, state: StateId) -> impl Iterator<Item = (usize, StateId)> {
        (0..self.letters.len()).filter_map(move |letter| Some((letter, self.dfa.next(state, letter)?)))
    }
}
