//! Mealy and Moore machines: deterministic automata that write as they read.
//!
//! A Moore machine writes the output of each state that it enters, so past its first output it is the
//! Mealy machine whose moves write what their targets do. One type holds both, and every algorithm sees
//! them through `Transducer::step`.

mod compare;
mod convert;
mod text;

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

pub use self::compare::OutputDifference;
use super::{Alphabet, Diagram, LetterId, Step, Working};
use crate::automata::StateId;

/// Where a [`Transducer`] has its outputs.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TransducerKind {
    /// On its moves.
    Mealy,
    /// In its states.
    Moore,
}

impl TransducerKind {
    /// `mealy` or `moore`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Mealy => "mealy",
            Self::Moore => "moore",
        }
    }
}

/// A Mealy or a Moore machine. An output is any text, even none. A missing move rejects.
///
/// It starts in its first state unless it is told another, and must have a state before it is used.
#[derive(Debug, Clone)]
pub struct Transducer {
    kind: TransducerKind,
    alphabet: Alphabet,
    names: Vec<String>,
    /// Those of the states, which count only in a Moore machine.
    outputs: Vec<String>,
    start: StateId,
    /// The outputs here count only in a Mealy machine.
    moves: BTreeMap<(StateId, LetterId), (StateId, String)>,
}

/// What a [`Transducer`] made of a word.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Translation {
    /// Its outputs, joined.
    pub output: String,
    /// How many letters it read: all, unless a move is missing.
    pub read: usize,
    /// The state that it stopped in.
    pub state: StateId,
}

impl Transducer {
    /// A machine with no states and no letters.
    pub fn new(kind: TransducerKind) -> Self {
        let (alphabet, names, outputs, moves) = Default::default();
        Self { kind, alphabet, names, outputs, start: StateId::new(0), moves }
    }

    /// Whether it is a Mealy or a Moore machine.
    pub fn kind(&self) -> TransducerKind {
        self.kind
    }

    /// The input letters, indexed by [`LetterId`].
    pub fn alphabet(&self) -> &[String] {
        &self.alphabet
    }

    /// The input letter of this name, which is added to the alphabet if it is new.
    pub fn letter(&mut self, name: &str) -> LetterId {
        LetterId::new(self.alphabet.add(name))
    }

    /// The input letter of this name, if the alphabet has it.
    pub fn find_letter(&self, name: &str) -> Option<LetterId> {
        self.alphabet.find(name).map(LetterId::new)
    }

    /// Adds a state, with an output that only a Moore machine writes.
    pub fn add_state(&mut self, name: impl Into<String>, output: impl Into<String>) -> StateId {
        self.names.push(name.into());
        self.outputs.push(output.into());
        StateId::new(self.state_count() - 1)
    }

    /// The number of states.
    pub fn state_count(&self) -> usize {
        self.names.len()
    }

    /// Every state, ascending.
    pub fn states(&self) -> impl Iterator<Item = StateId> + use<> {
        (0..self.state_count()).map(StateId::new)
    }

    /// The name of a state.
    pub fn state_name(&self, state: StateId) -> &str {
        &self.names[state.index()]
    }

    /// What a state writes, which in a Mealy machine is nothing.
    pub fn state_output(&self, state: StateId) -> &str {
        if self.kind == TransducerKind::Moore { &self.outputs[state.index()] } else { "" }
    }

    /// The start state.
    pub fn start(&self) -> StateId {
        self.start
    }

    /// Makes a state the start state.
    pub fn set_start(&mut self, state: StateId) {
        self.start = state;
    }

    /// Adds a move, with an output that only a Mealy machine writes. If the state has another move on
    /// that letter, nothing changes and the answer is false.
    pub fn add_move(&mut self, from: StateId, letter: LetterId, to: StateId, output: &str) -> bool {
        let result = (to, if self.kind == TransducerKind::Mealy { output } else { "" }.to_owned());
        match self.moves.entry((from, letter)) {
            Entry::Occupied(old) => *old.get() == result,
            Entry::Vacant(place) => {
                place.insert(result);
                true
            }
        }
    }

    /// Where a letter leads from a state, and what is written on the way.
    pub(crate) fn step(&self, from: StateId, letter: LetterId) -> Option<(StateId, &str)> {
        self.moves.get(&(from, letter)).map(|result| self.effect(result))
    }

    /// The moves of a state in the order of their letters, each with its target and what is written.
    pub fn moves(&self, from: StateId) -> impl Iterator<Item = (LetterId, StateId, &str)> {
        let all = (from, LetterId::new(0))..(from, LetterId::new(self.alphabet.len()));
        self.moves.range(all).map(|(&(_, letter), result)| (letter, result.0, self.effect(result).1))
    }

    fn effect<'a>(&'a self, (to, output): &'a (StateId, String)) -> (StateId, &'a str) {
        (*to, if self.kind == TransducerKind::Mealy { output } else { self.state_output(*to) })
    }

    /// The number of moves.
    pub fn move_count(&self) -> usize {
        self.moves.len()
    }

    /// A state and a letter that have no move, if there are any.
    pub fn missing_move(&self) -> Option<(StateId, LetterId)> {
        let letters = |state| (0..self.alphabet.len()).map(move |letter| (state, LetterId::new(letter)));
        self.states().flat_map(letters).find(|cause| !self.moves.contains_key(cause))
    }

    /// Reads a word for as long as there are moves. The working is a table of the configurations.
    pub fn translate(&self, word: &[LetterId], working: &mut Working) -> Translation {
        /// The most moves in the table.
        const MOST_ROWS: usize = 2_000;
        let (mut state, mut read) = (self.start, 0);
        let mut output = self.state_output(state).to_owned();
        let row = |cells: [&str; 3]| cells.map(str::to_owned).to_vec();
        let mut rows = vec![row(["read", "state", "written"]), row(["", self.state_name(state), &output])];
        for &letter in word {
            let Some((to, written)) = self.step(state, letter) else { break };
            if working.is_on() && read <= MOST_ROWS {
                let cells = [&self.alphabet[letter.index()], self.state_name(to), written];
                rows.push(row(if read < MOST_ROWS { cells } else { ["..."; 3] }));
            }
            output.push_str(written);
            (state, read) = (to, read + 1);
        }
        working.add(|| Step::Stage("Run".into()));
        working.add(|| Step::Table(rows));
        Translation { output, read, state }
    }

    /// Its state diagram, with outputs after a slash.
    pub fn diagram(&self) -> Diagram {
        let label = |name: &str, output: &str, kind| match self.kind == kind {
            true => format!("{name}/{}", or_epsilon(output)),
            false => name.to_owned(),
        };
        let mut diagram = Diagram::new();
        for state in self.states() {
            let name = label(self.state_name(state), self.state_output(state), TransducerKind::Moore);
            diagram.add_state(name, state == self.start, false);
            for (letter, to, output) in self.moves(state) {
                let name = label(&self.alphabet[letter.index()], output, TransducerKind::Mealy);
                diagram.add_move(state.index(), to.index(), name);
            }
        }
        diagram
    }

    /// A machine with the same letters and no states.
    fn blank(&self, kind: TransducerKind) -> Self {
        Self { alphabet: self.alphabet.clone(), ..Self::new(kind) }
    }
}

fn or_epsilon(output: &str) -> &str {
    if output.is_empty() { "ε" } else { output }
}
