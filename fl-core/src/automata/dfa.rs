//! Deterministic automata, and the shortest word to each state.

use rustc_hash::FxHashMap;

use super::{NONE, StateId, state_of};

/// A deterministic automaton with labels of type `L`. A missing move rejects. State 0 is the start.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Dfa<L> {
    pub(super) symbols: usize,
    /// A row of targets for each state.
    pub(super) table: Vec<u32>,
    pub(super) labels: Vec<Option<L>>,
}

impl<L: Copy> Dfa<L> {
    /// An automaton over `0..symbols` with only a start state, which rejects.
    pub fn new(symbols: usize) -> Self {
        Self { symbols, table: vec![NONE; symbols], labels: vec![None] }
    }

    /// Adds a state, which accepts if it has a label.
    pub fn add_state(&mut self, label: Option<L>) -> StateId {
        self.table.resize(self.table.len() + self.symbols, NONE);
        self.labels.push(label);
        StateId::new(self.labels.len() - 1)
    }

    /// Makes a state accept with a label, or reject.
    pub fn set_label(&mut self, state: StateId, label: Option<L>) {
        self.labels[state.index()] = label;
    }

    /// Sets the move from `from` on `symbol`, which must be in the alphabet.
    pub fn set_next(&mut self, from: StateId, symbol: usize, to: StateId) {
        assert!(symbol < self.symbols, "{symbol} is not in the alphabet");
        self.table[from.index() * self.symbols + symbol] = to.0;
    }

    /// The start state.
    #[inline(always)]
    pub fn start(&self) -> StateId {
        StateId(0)
    }

    /// The size of the alphabet.
    pub fn symbol_count(&self) -> usize {
        self.symbols
    }

    /// The number of states.
    pub fn state_count(&self) -> usize {
        self.labels.len()
    }

    /// Every state, ascending.
    pub fn states(&self) -> impl Iterator<Item = StateId> + use<L> {
        (0..self.state_count()).map(StateId::new)
    }

    /// The label of an accepting state.
    #[inline(always)]
    pub fn label(&self, state: StateId) -> Option<L> {
        self.labels[state.index()]
    }

    /// The move from `state` on `symbol`, if there is one.
    #[inline(always)]
    pub fn next(&self, state: StateId, symbol: usize) -> Option<StateId> {
        if symbol < self.symbols { state_of(self.table[state.index() * self.symbols + symbol]) } else { None }
    }

    /// The state that `word` leads to from the start.
    pub fn run(&self, word: impl IntoIterator<Item = usize>) -> Option<StateId> {
        word.into_iter().try_fold(self.start(), |state, symbol| self.next(state, symbol))
    }

    /// Searches breadth first over the symbols in `order`. Of equally short words, the first in that order wins.
    pub fn shortest_words(&self, order: &[usize]) -> ShortestWords {
        let mut steps = vec![(NONE, 0); self.state_count()];
        steps[0].0 = 0;
        let mut states = vec![self.start()];
        let mut done = 0;
        while let Some(&state) = states.get(done) {
            done += 1;
            let (row, steps) = (self.row(state.0), &mut steps[..]);
            let mut at = 0;
            while at < order.len() {
                let to = row[order[at]];
                if to != NONE && steps[to as usize].0 == NONE {
                    steps[to as usize] = (state.0, order[at] as u32);
                    states.push(StateId(to));
                }
                at += 1;
            }
        }
        ShortestWords { states, steps }
    }

    pub(super) fn row(&self, state: u32) -> &[u32] {
        &self.table[state as usize * self.symbols..][..self.symbols]
    }

    /// Makes one symbol of all that no state tells apart, and gives each old symbol's new one.
    pub(crate) fn merge_symbols(&mut self) -> Vec<usize> {
        let (table, states) = (&self.table[..], self.labels.len());
        let mut known = FxHashMap::default();
        let mut merged = Vec::new();
        for symbol in 0..self.symbols {
            let mut column = vec![NONE; states];
            let (cells, mut state) = (&mut column[..], 0);
            while state < states {
                cells[state] = table[state * self.symbols + symbol];
                state += 1;
            }
            let fresh = known.len();
            merged.push(*known.entry(column).or_insert(fresh));
        }
        self.symbols = known.len();
        self.table = vec![NONE; states * self.symbols];
        let table = &mut self.table[..];
        for (column, &symbol) in &known {
            let (cells, mut state) = (&column[..], 0);
            while state < states {
                table[state * self.symbols + symbol] = cells[state];
                state += 1;
            }
        }
        merged
    }
}

/// A shortest word to each reachable state of a [`Dfa`].
#[derive(Debug, Clone)]
pub struct ShortestWords {
    states: Vec<StateId>,
    /// For each state, the state before it and the symbol between them.
    steps: Vec<(u32, u32)>,
}

impl ShortestWords {
    /// The reachable states, those with shorter words first.
    pub fn states(&self) -> &[StateId] {
        &self.states
    }

    /// The word that leads to `state`, if any does.
    pub fn word(&self, mut state: StateId) -> Option<Vec<usize>> {
        let mut word = Vec::new();
        while state.0 != 0 {
            let (before, symbol) = self.steps[state.index()];
            state = state_of(before)?;
            word.push(symbol as usize);
        }
        word.reverse();
        Some(word)
    }
}
