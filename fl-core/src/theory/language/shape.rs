//! Whether an automaton, as it is given, is deterministic, complete and minimal.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::automata::{Dfa, StateId};
use crate::theory::{Fa, LetterId};
use crate::{Limit, LimitExceeded, Limits};

/// How many cells of a table count as one state against [`Limit::States`].
const CELLS_PER_STATE: usize = 32;

/// Why an automaton is not deterministic, complete or minimal.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ShapeFault {
    /// It has this many start states, and not one.
    Starts(usize),
    /// A state has an ε-move.
    Epsilon(StateId),
    /// A state has two moves on a letter.
    Choice(StateId, LetterId),
    /// A state has no move on a letter.
    Missing(StateId, LetterId),
    /// No word leads to a state.
    Unreachable(StateId),
    /// No word is accepted from a state, and the automaton is not complete.
    Dead(StateId),
    /// Two states accept the same words.
    Equivalent(StateId, StateId),
}

impl Fa {
    /// Why it is not deterministic.
    pub fn nondeterminism(&self) -> Option<ShapeFault> {
        if self.starts().len() != 1 {
            return Some(ShapeFault::Starts(self.starts().len()));
        }
        let mut targets = FxHashMap::default();
        self.edges().iter().find_map(|edge| {
            let Some(letter) = edge.letter else { return Some(ShapeFault::Epsilon(edge.from)) };
            let other = *targets.entry((edge.from, letter)).or_insert(edge.to);
            (other != edge.to).then_some(ShapeFault::Choice(edge.from, letter))
        })
    }

    /// Fails if the table that [`dense`](Self::dense) and [`redundancy`](Self::redundancy) make would be too large.
    pub fn check_table(&self, limits: &Limits) -> Result<(), LimitExceeded> {
        let cells = self.state_count().saturating_mul(self.alphabet().len());
        limits.for_automata().check(Limit::States, cells / CELLS_PER_STATE)
    }

    /// Why it is not complete: the first state and letter with no move.
    pub fn missing_move(&self) -> Option<ShapeFault> {
        let moves: FxHashSet<_> = self.edges().iter().map(|edge| (edge.from, edge.letter)).collect();
        self.states().find_map(|state| {
            let mut letters = (0..self.alphabet().len()).map(LetterId::new);
            Some(ShapeFault::Missing(state, letters.find(|&letter| !moves.contains(&(state, Some(letter))))?))
        })
    }

    /// Why it is not a minimal deterministic automaton. A complete one may keep one dead state.
    pub fn redundancy(&self) -> Option<ShapeFault> {
        let (dfa, own) = match self.dense() {
            Ok(dense) => dense,
            Err(fault) => return Some(fault),
        };
        let words = dfa.shortest_words(&(0..dfa.symbol_count()).collect::<Vec<_>>());
        let reached: FxHashSet<_> = words.states().iter().collect();
        if let Some(state) = dfa.states().find(|state| !reached.contains(state)) {
            return Some(ShapeFault::Unreachable(own[state.index()]));
        }
        let (minimized, mut classes) = (dfa.minimize(), FxHashMap::default());
        let is_empty = dfa.states().all(|state| dfa.label(state).is_none());
        for state in dfa.states() {
            let class = minimized.image(state).filter(|_| !is_empty);
            if let Some(twin) = classes.insert(class, own[state.index()]) {
                return Some(ShapeFault::Equivalent(twin, own[state.index()]));
            }
        }
        let dead = classes.get(&None).filter(|_| !is_empty && self.missing_move().is_some());
        dead.map(|&state| ShapeFault::Dead(state))
    }

    /// A deterministic automaton's table with all its states, and its own state for each of the table's.
    pub fn dense(&self) -> Result<(Dfa<()>, Vec<StateId>), ShapeFault> {
        if let Some(fault) = self.nondeterminism() {
            return Err(fault);
        }
        let start = self.starts()[0];
        // The start and state 0 change places, so this list is its own inverse.
        let mut own: Vec<StateId> = self.states().collect();
        own.swap(0, start.index());
        let mut dfa = Dfa::new(self.alphabet().len());
        dfa.set_label(dfa.start(), self.is_accepting(start).then_some(()));
        for &state in &own[1..] {
            dfa.add_state(self.is_accepting(state).then_some(()));
        }
        for edge in self.edges() {
            let letter = edge.letter.ok_or(ShapeFault::Epsilon(edge.from))?;
            let (from, to) = (own[edge.from.index()], own[edge.to.index()]);
            dfa.set_next(from, letter.index(), to);
        }
        Ok((dfa, own))
    }
}
