//! Pushdown automata, in a form that holds every textbook's: a move reads, pops and pushes strings,
//! each of which may be empty, and the stack may start with anything. The top is always on the left.

mod grammar;
mod membership;
mod normal;
mod product;
mod text;

use std::borrow::Cow;

pub use self::membership::{PdaConfiguration, PdaRun};
use super::{Alphabet, Diagram, Fa, LetterId};
use crate::automata::StateId;

id! {
    /// A symbol of the stack alphabet of a [`Pda`].
    pub StackSymbolId
}

/// What must hold once a [`Pda`] has read the whole word.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum Acceptance {
    /// The state is accepting.
    #[default]
    FinalState,
    /// The stack is empty.
    EmptyStack,
    /// The state is accepting and the stack is empty.
    Both,
}

impl Acceptance {
    /// Whether the last state must be accepting.
    pub fn needs_final_state(self) -> bool {
        self != Self::EmptyStack
    }

    /// Whether the stack must be empty at the end.
    pub fn needs_empty_stack(self) -> bool {
        self != Self::FinalState
    }
}

/// A move of a [`Pda`].
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct PdaMove {
    /// The state before.
    pub from: StateId,
    /// The letters that it reads.
    pub read: Vec<LetterId>,
    /// What it takes off the stack, top first.
    pub pop: Vec<StackSymbolId>,
    /// What it puts there instead, top first.
    pub push: Vec<StackSymbolId>,
    /// The state after.
    pub to: StateId,
}

/// A nondeterministic pushdown automaton.
#[derive(Debug, Clone)]
pub struct Pda {
    /// The states and letters. It has no edges.
    control: Fa,
    start: StateId,
    stack_alphabet: Alphabet,
    initial_stack: Vec<StackSymbolId>,
    moves: Vec<PdaMove>,
    acceptance: Acceptance,
}

impl Pda {
    /// An automaton with only its start state. Its stack starts empty, and it accepts by final state.
    pub(crate) fn new(start: impl Into<String>) -> Self {
        let mut control = Fa::new();
        Self {
            start: control.add_state(start),
            control,
            stack_alphabet: Alphabet::default(),
            initial_stack: Vec::new(),
            moves: Vec::new(),
            acceptance: Acceptance::default(),
        }
    }

    /// Adds a state that does not accept.
    pub(crate) fn add_state(&mut self, name: impl Into<String>) -> StateId {
        self.control.add_state(name)
    }

    /// How many states there are.
    pub fn state_count(&self) -> usize {
        self.control.state_count()
    }

    /// The states, in the order added.
    pub fn states(&self) -> impl Iterator<Item = StateId> + use<> {
        self.control.states()
    }

    /// The name of a state.
    pub fn state_name(&self, state: StateId) -> Cow<'_, str> {
        self.control.state_name(state)
    }

    /// The start state.
    pub fn start(&self) -> StateId {
        self.start
    }

    /// Makes another state the start.
    #[cfg(feature = "import")]
    pub(crate) fn set_start(&mut self, state: StateId) {
        self.start = state;
    }

    /// Whether a state is marked as accepting, which [`Acceptance::EmptyStack`] ignores.
    pub fn is_accepting(&self, state: StateId) -> bool {
        self.control.is_accepting(state)
    }

    /// Marks a state as accepting, or not.
    pub fn set_accepting(&mut self, state: StateId, accepting: bool) {
        self.control.set_accepting(state, accepting);
    }

    /// How it accepts.
    pub fn acceptance(&self) -> Acceptance {
        self.acceptance
    }

    /// Changes how it accepts, and so in general its language.
    pub fn set_acceptance(&mut self, acceptance: Acceptance) {
        self.acceptance = acceptance;
    }

    /// The letters of the input, by [`LetterId`].
    pub fn alphabet(&self) -> &[String] {
        self.control.alphabet()
    }

    /// The letter of this name, which is added if it is new.
    pub(crate) fn letter(&mut self, name: &str) -> LetterId {
        self.control.letter(name)
    }

    /// The letter of this name, if there is one.
    pub fn find_letter(&self, name: &str) -> Option<LetterId> {
        self.control.find_letter(name)
    }

    /// The name of a letter.
    pub fn letter_name(&self, letter: LetterId) -> &str {
        self.control.letter_name(letter)
    }

    /// The symbols of the stack, by [`StackSymbolId`].
    pub fn stack_alphabet(&self) -> &[String] {
        &self.stack_alphabet
    }

    /// The stack symbol of this name, which is added if it is new.
    pub(crate) fn stack_symbol(&mut self, name: &str) -> StackSymbolId {
        StackSymbolId::new(self.stack_alphabet.add(name))
    }

    /// The name of a stack symbol.
    pub fn stack_symbol_name(&self, symbol: StackSymbolId) -> &str {
        &self.stack_alphabet[symbol.index()]
    }

    /// What the stack starts with, top first.
    pub fn initial_stack(&self) -> &[StackSymbolId] {
        &self.initial_stack
    }

    /// Sets what the stack starts with, top first.
    #[cfg(feature = "import")]
    pub(crate) fn set_initial_stack(&mut self, stack: Vec<StackSymbolId>) {
        self.initial_stack = stack;
    }

    /// Adds a move.
    pub(crate) fn add_move(&mut self, step: PdaMove) {
        self.moves.push(step);
    }

    /// The moves, in the order added.
    pub fn moves(&self) -> &[PdaMove] {
        &self.moves
    }

    /// The positions in [`Pda::moves`] of two different moves that some configuration allows both of.
    /// The automaton is deterministic if there are none.
    pub fn clash(&self) -> Option<(usize, usize)> {
        // In this order a move is followed by those whose pops extend its own.
        let mut order: Vec<_> = self.moves.iter().zip(0..).collect();
        order.sort_by_key(|&(step, _)| (step.from, &step.pop));
        order.iter().enumerate().find_map(|(at, &(a, first))| {
            let later = order[at + 1..].iter();
            let mut rivals = later.take_while(|(b, _)| b.from == a.from && b.pop.starts_with(&a.pop));
            let &(_, second) =
                rivals.find(|&&(b, _)| a != b && a.read.iter().zip(&b.read).all(|(x, y)| x == y))?;
            Some((usize::min(first, second), usize::max(first, second)))
        })
    }

    /// Its state diagram, with moves labelled as in `a, Z → A Z`.
    pub fn diagram(&self) -> Diagram {
        let mut diagram = Diagram::new();
        for (state, name) in self.states().zip(self.control.distinct_names()) {
            let is_accepting = self.acceptance.needs_final_state() && self.is_accepting(state);
            diagram.add_state(name, state == self.start, is_accepting);
        }
        for step in &self.moves {
            let (pop, push) = (self.stack_text(&step.pop), self.stack_text(&step.push));
            let label = format!("{}, {pop} → {push}", self.word_text(&step.read));
            diagram.add_move(step.from.index(), step.to.index(), label);
        }
        diagram
    }
}
