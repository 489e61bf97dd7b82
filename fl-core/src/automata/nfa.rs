//! Nondeterministic automata with ε-moves.

use std::ops::RangeInclusive;

use rustc_hash::FxHashSet;

use super::StateId;
use crate::sort::Sort;

/// A move on each of the symbols `first..=last`.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Edge {
    pub(super) first: u32,
    pub(super) last: u32,
    pub(super) to: u32,
}

/// A nondeterministic automaton with ε-moves, any number of start states, and labels of type `L`.
#[derive(Debug, Clone)]
pub struct Nfa<L> {
    symbols: usize,
    pub(super) starts: Vec<u32>,
    pub(super) labels: Vec<Option<L>>,
    pub(super) edges: Vec<(u32, Edge)>,
    pub(super) epsilons: Vec<(u32, u32)>,
}

impl<L: Copy> Nfa<L> {
    /// An automaton with no states, over the alphabet `0..symbols`.
    pub fn new(symbols: usize) -> Self {
        Self { symbols, starts: Vec::new(), labels: Vec::new(), edges: Vec::new(), epsilons: Vec::new() }
    }

    /// The size of the alphabet.
    pub fn symbol_count(&self) -> usize {
        self.symbols
    }

    /// The number of states.
    pub fn state_count(&self) -> usize {
        self.labels.len()
    }

    /// The label of an accepting state.
    pub fn label(&self, state: StateId) -> Option<L> {
        self.labels[state.index()]
    }

    /// Adds a state, which accepts if it has a label.
    pub fn add_state(&mut self, label: Option<L>) -> StateId {
        self.labels.push(label);
        StateId::new(self.labels.len() - 1)
    }

    /// Makes `state` a start state.
    pub fn add_start(&mut self, state: StateId) {
        self.starts.push(state.0);
    }

    /// Adds a move on each of `symbols`.
    ///
    /// # Panics
    /// If the range is empty or leaves the alphabet.
    pub fn add_edge(&mut self, from: StateId, symbols: RangeInclusive<usize>, to: StateId) {
        let (first, last) = symbols.into_inner();
        assert!(first <= last && last < self.symbols, "{first}..={last} is no range of the alphabet");
        self.edges.push((from.0, Edge { first: first as u32, last: last as u32, to: to.0 }));
    }

    /// Adds an ε-move.
    pub fn add_epsilon(&mut self, from: StateId, to: StateId) {
        self.epsilons.push((from.0, to.0));
    }

    /// The labels of the states that each of `words` leads to, by Thompson's simulation.
    pub(crate) fn labels_after(&self, words: &[&[u8]]) -> Vec<Vec<L>> {
        let mut moves = vec![(Vec::new(), Vec::new()); self.state_count()];
        self.edges.iter().for_each(|(from, edge)| moves[*from as usize].0.push(edge));
        self.epsilons.iter().for_each(|&(from, to)| moves[from as usize].1.push(to));
        let closure = |mut pending: Vec<u32>| {
            let (mut seen, mut states) = (FxHashSet::default(), Vec::new());
            while let Some(state) = pending.pop() {
                if seen.insert(state as usize) {
                    states.push(state as usize);
                    pending.extend(&moves[state as usize].1);
                }
            }
            states.arrange();
            states
        };
        let run = |word: &&[u8]| {
            let states = word.iter().fold(closure(self.starts.clone()), |states, &symbol| {
                let mut targets = Vec::new();
                for state in states {
                    let taken = moves[state]
                        .0
                        .iter()
                        .filter(|edge| (edge.first..=edge.last).contains(&symbol.into()));
                    targets.extend(taken.map(|edge| edge.to));
                }
                closure(targets)
            });
            states.into_iter().filter_map(|state| self.labels[state]).collect()
        };
        words.iter().map(run).collect()
    }

    /// Makes one symbol of each run of symbols that no edge tells apart, and gives each old symbol's new one.
    pub(crate) fn merge_symbols(&mut self) -> Vec<usize> {
        let mut begins_run = vec![false; self.symbols + 1];
        for (_, edge) in &self.edges {
            begins_run[edge.first as usize] = true;
            begins_run[edge.last as usize + 1] = true;
        }
        let mut merged = vec![0; self.symbols];
        for symbol in 1..self.symbols {
            merged[symbol] = merged[symbol - 1] + usize::from(begins_run[symbol]);
        }
        for (_, edge) in &mut self.edges {
            edge.first = merged[edge.first as usize] as u32;
            edge.last = merged[edge.last as usize] as u32;
        }
        self.symbols = merged.last().map_or(0, |last| last + 1);
        merged
    }
}
