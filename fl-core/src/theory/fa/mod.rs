//! Finite automata as a textbook has them: named states, letters that are strings, and ε-moves.
//!
//! The heavy work is done by [`crate::automata`] on dense tables; `Fa::to_dfa` and [`Fa::from_dfa`] cross over.

mod determinize;
pub(super) mod lazy;
mod minimize;
mod simplify;
mod text;

use std::borrow::Cow;

pub(super) use self::simplify::check_moves;
use crate::automata::StateId;
use crate::theory::Alphabet;

id! {
    /// A letter of an automaton's alphabet.
    pub LetterId
}

/// A move of an automaton.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Edge {
    /// The state that it leaves.
    pub from: StateId,
    /// The letter that it reads; none for an ε-move.
    pub letter: Option<LetterId>,
    /// The state that it enters.
    pub to: StateId,
}

/// A finite automaton, with any number of start states and ε-moves. A missing move rejects.
///
/// Where nothing sets [`Limit::States`](crate::Limit::States), its constructions may make 1,200,000 states.
#[derive(Debug, Clone, Default)]
pub struct Fa {
    alphabet: Alphabet,
    /// The names of the first states. Any other, and one whose name is empty, goes by its number.
    names: Vec<String>,
    accepting: Vec<bool>,
    starts: Vec<StateId>,
    edges: Vec<Edge>,
}

impl Fa {
    /// An automaton with no states and no letters.
    pub fn new() -> Self {
        Self::default()
    }

    /// An automaton with no states, whose letters are numbered in the given order.
    pub fn over<S: AsRef<str>>(alphabet: impl IntoIterator<Item = S>) -> Self {
        let mut fa = Self::new();
        for letter in alphabet {
            fa.letter(letter.as_ref());
        }
        fa
    }

    /// The letters, indexed by [`LetterId`].
    pub fn alphabet(&self) -> &[String] {
        &self.alphabet
    }

    /// The letter of this name, which is added to the alphabet if it is new.
    pub fn letter(&mut self, name: &str) -> LetterId {
        LetterId::new(self.alphabet.add(name))
    }

    /// The letter of this name, if the alphabet has it.
    pub fn find_letter(&self, name: &str) -> Option<LetterId> {
        self.alphabet.find(name).map(LetterId::new)
    }

    /// The name of a letter.
    pub fn letter_name(&self, letter: LetterId) -> &str {
        &self.alphabet[letter.index()]
    }

    /// The same automaton over `alphabet`, in that order, followed by any other letters of its own.
    pub fn with_alphabet<S: AsRef<str>>(self, alphabet: impl IntoIterator<Item = S>) -> Self {
        let mut fa = Self::over(alphabet);
        let letters: Vec<_> = self.alphabet.iter().map(|name| fa.letter(name)).collect();
        let mut fa = Self { alphabet: fa.alphabet, ..self };
        for edge in &mut fa.edges {
            edge.letter = edge.letter.map(|letter| letters[letter.index()]);
        }
        fa
    }

    /// Adds a state that rejects. With an empty name it is called `q` and its number.
    pub fn add_state(&mut self, name: impl Into<String>) -> StateId {
        let name = name.into();
        if !name.is_empty() {
            self.names.resize(self.state_count(), String::new());
            self.names.push(name);
        }
        self.accepting.push(false);
        StateId::new(self.state_count() - 1)
    }

    /// The number of states.
    pub fn state_count(&self) -> usize {
        self.accepting.len()
    }

    /// Every state, ascending.
    pub fn states(&self) -> impl Iterator<Item = StateId> + use<> {
        (0..self.state_count()).map(StateId::new)
    }

    /// The name of a state.
    pub fn state_name(&self, state: StateId) -> Cow<'_, str> {
        match self.names.get(state.index()) {
            Some(name) if !name.is_empty() => Cow::Borrowed(name),
            _ => Cow::Owned(format!("q{}", state.index())),
        }
    }

    /// A set of states as `{q0,q1}`, or `∅`.
    pub fn set_name(&self, states: &[StateId]) -> String {
        let names: Vec<_> = states.iter().map(|&state| self.state_name(state)).collect();
        if names.is_empty() { "∅".to_owned() } else { format!("{{{}}}", names.join(",")) }
    }

    /// Makes a state accept or reject.
    pub fn set_accepting(&mut self, state: StateId, accepting: bool) {
        self.accepting[state.index()] = accepting;
    }

    /// Whether a state accepts.
    pub fn is_accepting(&self, state: StateId) -> bool {
        self.accepting[state.index()]
    }

    /// Makes a state a start state.
    pub fn add_start(&mut self, state: StateId) {
        if let Err(at) = self.starts.binary_search(&state) {
            self.starts.insert(at, state);
        }
    }

    /// The start states, ascending.
    pub fn starts(&self) -> &[StateId] {
        &self.starts
    }

    /// The same automaton if it has one start state, and else with a new one that has ε-moves to the old.
    pub fn with_one_start(mut self) -> Self {
        if self.starts.len() != 1 {
            let start = self.add_state("start");
            for old in std::mem::replace(&mut self.starts, vec![start]) {
                self.add_edge(start, None, old);
            }
        }
        self
    }

    /// Adds a move, which is an ε-move if it has no letter.
    pub fn add_edge(&mut self, from: StateId, letter: Option<LetterId>, to: StateId) {
        self.edges.push(Edge { from, letter, to });
    }

    /// The moves, in the order in which they were added.
    pub fn edges(&self) -> &[Edge] {
        &self.edges
    }

    /// Whether there is an ε-move.
    pub fn has_epsilon(&self) -> bool {
        self.edges.iter().any(|edge| edge.letter.is_none())
    }

    /// Whether there is one start state, no ε-move, and no choice of moves.
    pub fn is_deterministic(&self) -> bool {
        let same_cause = |pair: &[Edge]| (pair[0].from, pair[0].letter) == (pair[1].from, pair[1].letter);
        self.starts.len() == 1 && !self.has_epsilon() && !self.moves().edges.windows(2).any(same_cause)
    }

    /// Whether it accepts `word`. A letter outside the alphabet rejects.
    pub fn accepts<S: AsRef<str>>(&self, word: impl IntoIterator<Item = S>) -> bool {
        let mut run = self.run();
        word.into_iter().for_each(|letter| run.read(letter.as_ref()));
        run.is_accepting()
    }

    /// A run that has read nothing yet.
    pub fn run(&self) -> Run<'_> {
        let mut moves = self.moves();
        Run { fa: self, states: moves.closure(self.starts.clone()), moves }
    }

    fn moves(&self) -> Moves {
        let mut edges = self.edges.clone();
        edges.sort_unstable();
        edges.dedup();
        let mut starts = vec![0; self.state_count() + 1];
        edges.iter().for_each(|edge| starts[edge.from.index() + 1] += 1);
        (0..self.state_count()).for_each(|state| starts[state + 1] += starts[state]);
        Moves { edges, starts, seen: vec![false; self.state_count()] }
    }

    /// The same letters and states, with no moves.
    fn without_edges(&self) -> Self {
        let (names, accepting, starts) = (self.names.clone(), self.accepting.clone(), self.starts.clone());
        Self { names, accepting, starts, ..Self::over(self.alphabet()) }
    }
}

/// The distinct moves of an automaton, sorted by state and letter.
#[derive(Debug, Clone)]
struct Moves {
    edges: Vec<Edge>,
    starts: Vec<usize>,
    /// All false between closures.
    seen: Vec<bool>,
}

impl Moves {
    fn of(&self, state: StateId) -> &[Edge] {
        &self.edges[self.starts[state.index()]..self.starts[state.index() + 1]]
    }

    fn targets(&self, state: StateId, letter: Option<LetterId>) -> impl Iterator<Item = StateId> {
        let edges = self.of(state);
        let edges = &edges[edges.partition_point(|edge| edge.letter < letter)..];
        edges.iter().take_while(move |edge| edge.letter == letter).map(|edge| edge.to)
    }

    /// The states that ε-moves lead to from `pending`, ascending.
    fn closure(&mut self, mut pending: Vec<StateId>) -> Vec<StateId> {
        let mut closure = Vec::new();
        while let Some(state) = pending.pop() {
            if !std::mem::replace(&mut self.seen[state.index()], true) {
                closure.push(state);
                pending.extend(self.targets(state, None));
            }
        }
        closure.iter().for_each(|state| self.seen[state.index()] = false);
        closure.sort_unstable();
        closure
    }
}

/// An automaton part of the way through a word: the set of states that it can be in.
#[derive(Debug, Clone)]
pub struct Run<'a> {
    fa: &'a Fa,
    moves: Moves,
    states: Vec<StateId>,
}

impl Run<'_> {
    /// Reads a letter.
    pub fn read(&mut self, letter: &str) {
        let mut targets = Vec::new();
        if let Some(letter) = self.fa.find_letter(letter) {
            self.states.iter().for_each(|&state| targets.extend(self.moves.targets(state, Some(letter))));
        }
        self.states = self.moves.closure(targets);
    }

    /// The states, ascending and closed under ε-moves.
    pub fn states(&self) -> &[StateId] {
        &self.states
    }

    /// Whether the word so far is accepted.
    pub fn is_accepting(&self) -> bool {
        self.states.iter().any(|&state| self.fa.is_accepting(state))
    }
}
