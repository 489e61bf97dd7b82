//! The subset construction on demand, for searches that visit little of a large automaton.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Fa, LetterId, Moves};
use crate::automata::StateId;
use crate::{Limit, LimitExceeded, Limits};

/// How many members of sets count as one state against [`Limit::States`].
const MEMBERS_PER_STATE: usize = 64;

/// An automaton that reads somebody else's letters, by their indices.
pub(crate) struct Reader<'a> {
    fa: &'a Fa,
    moves: Moves,
    letters: Vec<Option<LetterId>>,
}

impl<'a> Reader<'a> {
    pub(crate) fn new(fa: &'a Fa, letters: &[&str]) -> Self {
        Self { fa, moves: fa.moves(), letters: letters.iter().map(|name| fa.find_letter(name)).collect() }
    }

    pub(crate) fn starts(&mut self) -> Vec<StateId> {
        self.important(self.fa.starts.clone())
    }

    pub(crate) fn after(&mut self, states: &[StateId], letter: usize) -> Vec<StateId> {
        let Some(letter) = self.letters[letter] else { return Vec::new() };
        self.important(states.iter().flat_map(|&state| self.moves.targets(state, Some(letter))).collect())
    }

    pub(crate) fn accepts(&self, states: &[StateId]) -> bool {
        states.iter().any(|&state| self.fa.is_accepting(state))
    }

    /// The ε-closure, less the states that neither accept nor read a letter.
    fn important(&mut self, states: Vec<StateId>) -> Vec<StateId> {
        let mut states = self.moves.closure(states);
        let reads = |state| self.moves.of(state).last().is_some_and(|edge| edge.letter.is_some());
        states.retain(|&state| self.fa.is_accepting(state) || reads(state));
        states
    }
}

/// A complete deterministic automaton whose states are numbered as they are met.
pub(crate) struct LazyDfa<'a> {
    reader: Reader<'a>,
    sets: Vec<Rc<[StateId]>>,
    ids: FxHashMap<Rc<[StateId]>, usize>,
    next: FxHashMap<(usize, usize), usize>,
    members: usize,
}

impl<'a> LazyDfa<'a> {
    pub(crate) const START: usize = 0;

    pub(crate) fn new(fa: &'a Fa, letters: &[&str]) -> Self {
        let mut reader = Reader::new(fa, letters);
        let start: Rc<[StateId]> = reader.starts().into();
        let ids = [(start.clone(), Self::START)].into_iter().collect();
        Self { reader, sets: vec![start], ids, next: FxHashMap::default(), members: 0 }
    }

    pub(crate) fn next(
        &mut self,
        state: usize,
        letter: usize,
        limits: &Limits,
    ) -> Result<usize, LimitExceeded> {
        if let Some(&next) = self.next.get(&(state, letter)) {
            return Ok(next);
        }
        let set: Rc<[StateId]> = self.reader.after(&self.sets[state], letter).into();
        let next = *self.ids.entry(set).or_insert_with_key(|set| {
            self.members += set.len();
            self.sets.push(set.clone());
            self.sets.len() - 1
        });
        self.next.insert((state, letter), next);
        let size = self.sets.len().max((self.members + self.next.len()) / MEMBERS_PER_STATE);
        limits.check(Limit::States, size).map(|()| next)
    }

    pub(crate) fn accepts(&self, state: usize) -> bool {
        self.reader.accepts(&self.sets[state])
    }

    pub(crate) fn is_dead(&self, state: usize) -> bool {
        self.sets[state].is_empty()
    }

    /// The name of the one state that it stands for, or of the set.
    pub(crate) fn name(&self, state: usize) -> String {
        match *self.sets[state] {
            [only] => self.reader.fa.state_name(only).into_owned(),
            ref set => self.reader.fa.set_name(set),
        }
    }

    /// A name of letters and digits only.
    pub(crate) fn word(&self, state: usize) -> String {
        match self.name(state) {
            _ if self.is_dead(state) => "dead".to_owned(),
            name if name.chars().all(char::is_alphanumeric) => name,
            _ => format!("s{state}"),
        }
    }
}
