//! Turing machines, deterministic or not, with any number of tapes that are infinite both ways.
//!
//! The input is on the first tape, from its head rightwards. A machine accepts, and halts, as soon as it is
//! in an accepting state; it rejects where no transition applies.

mod build;
mod code;
mod compact;
mod run;
mod tape;
mod text;

use rustc_hash::FxHashSet;

pub use self::code::EncodeError;
pub use self::run::Outcome;
pub use self::tape::{Configuration, Tape};
use crate::automata::StateId;
use crate::theory::Alphabet;

id! {
    /// A symbol that a cell of a tape can hold.
    pub TapeSymbol
}

impl TapeSymbol {
    /// The symbol of a cell that nothing was written in.
    pub const BLANK: Self = Self::new(0);
}

/// Where a head goes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Move {
    /// One cell to the left.
    Left,
    /// One cell to the right.
    Right,
    /// Nowhere.
    Stay,
}

impl Move {
    /// `L`, `R` or `S`.
    pub fn letter(self) -> &'static str {
        match self {
            Move::Left => "L",
            Move::Right => "R",
            Move::Stay => "S",
        }
    }
}

/// What a transition wants to find under a head.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Read {
    /// This symbol.
    Symbol(TapeSymbol),
    /// Any symbol, the blank included.
    Any,
    /// Any symbol but this.
    Not(TapeSymbol),
}

impl Read {
    /// Whether `symbol` will do.
    pub fn matches(self, symbol: TapeSymbol) -> bool {
        match self {
            Read::Symbol(wanted) => symbol == wanted,
            Read::Any => true,
            Read::Not(unwanted) => symbol != unwanted,
        }
    }
}

/// What a transition does on one tape.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Action {
    /// What must be under the head.
    pub read: Read,
    /// What is written there; none leaves the cell as it is.
    pub write: Option<TapeSymbol>,
    /// Where the head then goes.
    pub movement: Move,
}

impl Action {
    /// The action that reads one symbol and writes one.
    pub fn new(read: TapeSymbol, write: TapeSymbol, movement: Move) -> Self {
        Self { read: Read::Symbol(read), write: Some(write), movement }
    }
}

/// A rule of a machine.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Transition {
    /// The state that it leaves.
    pub from: StateId,
    /// An action for each tape.
    pub actions: Vec<Action>,
    /// The state that it enters.
    pub to: StateId,
}

/// A Turing machine. It starts in its first state unless `set_start` names another.
#[derive(Debug, Clone)]
pub struct Tm {
    tape_count: usize,
    symbols: Alphabet,
    input_alphabet: Option<Vec<TapeSymbol>>,
    input: Option<Vec<TapeSymbol>>,
    names: Vec<String>,
    taken_names: FxHashSet<String>,
    accepting: Vec<bool>,
    start: StateId,
    transitions: Vec<Transition>,
}

impl Tm {
    /// A machine with no states and at least one tape, whose blank is called `blank`.
    pub fn new(tape_count: usize, blank: &str) -> Self {
        let mut symbols = Alphabet::default();
        symbols.add(blank);
        Self {
            tape_count: tape_count.max(1),
            symbols,
            input_alphabet: None,
            input: None,
            names: Vec::new(),
            taken_names: FxHashSet::default(),
            accepting: Vec::new(),
            start: StateId::new(0),
            transitions: Vec::new(),
        }
    }

    /// The number of tapes.
    pub fn tape_count(&self) -> usize {
        self.tape_count
    }

    /// The names of the tape symbols, indexed by [`TapeSymbol`]. The blank is the first.
    pub fn symbols(&self) -> &[String] {
        &self.symbols
    }

    /// The symbol of this name, which is added if it is new.
    pub fn symbol(&mut self, name: &str) -> TapeSymbol {
        TapeSymbol::new(self.symbols.add(name))
    }

    /// The symbol of this name, if the machine has it.
    #[cfg(feature = "import")]
    pub(crate) fn find_symbol(&self, name: &str) -> Option<TapeSymbol> {
        self.symbols.find(name).map(TapeSymbol::new)
    }

    /// The name of a symbol.
    pub fn symbol_name(&self, symbol: TapeSymbol) -> &str {
        &self.symbols[symbol.index()]
    }

    /// The symbols that an input may have, if they are given. Any other input is rejected at once.
    pub fn input_alphabet(&self) -> Option<&[TapeSymbol]> {
        self.input_alphabet.as_deref()
    }

    /// Gives the symbols that an input may have.
    pub(crate) fn set_input_alphabet(&mut self, alphabet: Vec<TapeSymbol>) {
        self.input_alphabet = Some(alphabet);
    }

    /// The input that came with the machine, in an `input` line or after its code.
    pub fn input(&self) -> Option<&[TapeSymbol]> {
        self.input.as_deref()
    }

    /// Adds a state that does not accept. With an empty name it is called `q` and its number, and a name
    /// that is taken gets a number behind it.
    pub fn add_state(&mut self, name: impl Into<String>) -> StateId {
        let (mut name, number) = (name.into(), self.names.len());
        if name.is_empty() {
            name = format!("q{number}");
        }
        while !self.taken_names.insert(name.clone()) {
            name = format!("{name}_{number}");
        }
        self.names.push(name);
        self.accepting.push(false);
        StateId::new(number)
    }

    /// The number of states.
    pub fn state_count(&self) -> usize {
        self.names.len()
    }

    /// Every state, ascending.
    pub fn states(&self) -> impl Iterator<Item = StateId> + use<> {
        (0..self.state_count()).map(StateId::new)
    }

    /// The name of a state, which no other has.
    pub fn state_name(&self, state: StateId) -> &str {
        &self.names[state.index()]
    }

    /// Makes a state accept or not.
    pub fn set_accepting(&mut self, state: StateId, accepting: bool) {
        self.accepting[state.index()] = accepting;
    }

    /// Whether a state accepts. The transitions that leave one that does are never taken.
    pub fn is_accepting(&self, state: StateId) -> bool {
        self.accepting[state.index()]
    }

    /// Makes a state the start state.
    pub(crate) fn set_start(&mut self, state: StateId) {
        self.start = state;
    }

    /// The start state.
    pub fn start(&self) -> StateId {
        self.start
    }

    /// Adds a transition.
    ///
    /// # Panics
    /// Unless there is an action for each tape.
    pub fn add_transition(&mut self, from: StateId, actions: impl Into<Vec<Action>>, to: StateId) {
        let actions = actions.into();
        assert_eq!(actions.len(), self.tape_count, "a transition has an action for each tape");
        self.transitions.push(Transition { from, actions, to });
    }

    /// The transitions, in the order in which they were added.
    pub fn transitions(&self) -> &[Transition] {
        &self.transitions
    }
}
