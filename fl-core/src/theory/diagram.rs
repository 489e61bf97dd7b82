//! A state diagram as data, for whatever draws it.

use std::collections::BTreeMap;

/// A state of a [`Diagram`].
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct DiagramState {
    /// What is written in it.
    pub label: String,
    /// Whether an arrow from nowhere leads to it.
    pub is_start: bool,
    /// Whether it has a double ring.
    pub is_accepting: bool,
}

/// The states and moves of an automaton or machine.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Diagram {
    states: Vec<DiagramState>,
    arrows: BTreeMap<(usize, usize), Vec<String>>,
}

impl Diagram {
    /// A diagram with no states.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a state. States are numbered from 0 in the order added.
    pub fn add_state(&mut self, label: impl Into<String>, is_start: bool, is_accepting: bool) {
        self.states.push(DiagramState { label: label.into(), is_start, is_accepting });
    }

    /// Adds a move. Moves between the same states share an arrow.
    pub fn add_move(&mut self, from: usize, to: usize, label: impl Into<String>) {
        self.arrows.entry((from, to)).or_default().push(label.into());
    }

    /// The states.
    pub fn states(&self) -> &[DiagramState] {
        &self.states
    }

    /// Each arrow's two ends and the labels of its moves.
    pub fn arrows(&self) -> impl Iterator<Item = (usize, usize, &[String])> {
        self.arrows.iter().map(|(&(from, to), labels)| (from, to, &labels[..]))
    }
}
