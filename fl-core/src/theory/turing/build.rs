//! Machines of one tape for the languages of finite and pushdown automata.

use super::{Action, Move, Read, TapeSymbol, Tm};
use crate::automata::StateId;
use crate::bnf::Bnf;
use crate::theory::primed;
use crate::theory::{Fa, Pda, PdaMove, StackSymbolId, Step, Working, greibach_normal_form};
use crate::{Limit, LimitExceeded, Limits};

const BLANK: TapeSymbol = TapeSymbol::BLANK;

/// `name`, with primes until no list has it.
fn fresh(name: &str, lists: &[&[String]]) -> String {
    primed(name, |name| lists.iter().copied().flatten().any(|it| it == name))
}

/// A machine with no states whose inputs are words over `alphabet`, and the symbols of those letters.
fn over(alphabet: &[String], other_symbols: &[String]) -> (Tm, Vec<TapeSymbol>) {
    let mut tm = Tm::new(1, &fresh("_", &[alphabet, other_symbols]));
    let letters: Vec<_> = alphabet.iter().map(|letter| tm.symbol(letter)).collect();
    tm.set_input_alphabet(letters.clone());
    (tm, letters)
}

impl Tm {
    /// A machine that moves right as the automaton reads, and accepts on the blank where that accepts.
    /// It always halts, and is deterministic if the automaton is.
    ///
    /// # Errors
    /// If removing the ε-moves goes over a limit.
    pub fn from_fa(fa: &Fa, limits: &Limits, working: &mut Working) -> Result<Self, LimitExceeded> {
        let mut fa = fa.clone().with_one_start();
        if fa.has_epsilon() {
            fa = fa.remove_epsilon(limits, working)?;
        }
        working.add(|| Step::Stage("Turing machine".into()));
        working.add(|| {
            Step::Note("Each move goes right. An accepting state that reads the blank goes to h.".into())
        });
        let (mut tm, letters) = over(fa.alphabet(), &[]);
        for state in fa.states() {
            tm.add_state(fa.state_name(state));
        }
        let halt = tm.add_state("h");
        tm.set_start(fa.starts()[0]);
        tm.set_accepting(halt, true);
        for edge in fa.edges() {
            if let Some(letter) = edge.letter.map(|letter| letters[letter.index()]) {
                tm.add_transition(edge.from, [Action::new(letter, letter, Move::Right)], edge.to);
            }
        }
        for state in fa.states().filter(|&state| fa.is_accepting(state)) {
            tm.add_transition(state, [Action::new(BLANK, BLANK, Move::Stay)], halt);
        }
        Ok(tm)
    }

    /// A machine for the pushdown automaton of the grammar's Greibach normal form, so that it always halts.
    ///
    /// # Errors
    /// If the normal form or the machine goes over a limit.
    pub fn from_grammar(bnf: &Bnf, limits: &Limits, working: &mut Working) -> Result<Self, LimitExceeded> {
        let normal = greibach_normal_form(bnf, limits, working)?;
        Self::simulating(&Pda::from_grammar(&normal, working), limits, working)
    }

    /// A machine that makes the automaton's moves. If its ε-moves might go on for ever, the machine is that
    /// of its grammar instead, so that it always halts.
    ///
    /// # Errors
    /// If the grammar or the machine goes over a limit.
    pub fn from_pda(pda: &Pda, limits: &Limits, working: &mut Working) -> Result<Self, LimitExceeded> {
        if !may_run_for_ever(pda) {
            return Self::simulating(pda, limits, working);
        }
        working
            .add(|| Step::Note("The ε-moves might go on for ever, so the way is through a grammar.".into()));
        Self::from_grammar(&pda.to_grammar(limits, working)?, limits, working)
    }

    /// A machine that makes the automaton's moves. Its tape holds the stack, top first, then one or more `∇`,
    /// then the input that is left. In a state of the automaton the head is on the first of these cells.
    fn simulating(pda: &Pda, limits: &Limits, working: &mut Working) -> Result<Self, LimitExceeded> {
        let (mut tm, letters) = over(pda.alphabet(), pda.stack_alphabet());
        let mark = tm.symbol(&fresh("∇", &[pda.alphabet(), pda.stack_alphabet()]));
        working.add(|| Step::Stage("Turing machine".into()));
        working.add(|| {
            let mark = tm.symbol_name(mark);
            Step::Note(format!("The stack grows leftwards from a {mark} before the input. A letter that is read becomes {mark}."))
        });
        let stack = pda.stack_alphabet().iter().map(|name| tm.symbol(name)).collect();
        for state in pda.states() {
            tm.add_state(pda.state_name(state));
        }
        let (start, halt) = (tm.add_state("begin"), tm.add_state("h"));
        tm.set_start(start);
        tm.set_accepting(halt, true);
        let mut builder = Builder { tm, mark, stack, at: start };
        builder.push(mark);
        builder.push_all(pda.initial_stack());
        builder.enter(pda.start());
        let limits = limits.for_automata();
        for step in pda.moves() {
            builder.at = step.from;
            for symbol in &step.pop {
                builder.then(Read::Symbol(builder.stack[symbol.index()]), Some(BLANK), Move::Right);
            }
            step.read.iter().for_each(|letter| builder.read(letters[letter.index()]));
            builder.push_all(&step.push);
            builder.enter(step.to);
            limits.check(Limit::States, builder.tm.state_count())?;
        }
        let acceptance = pda.acceptance();
        for state in pda.states().filter(|&state| !acceptance.needs_final_state() || pda.is_accepting(state))
        {
            builder.at = state;
            if acceptance.needs_empty_stack() {
                builder.then(Read::Symbol(mark), None, Move::Stay);
            }
            builder.seek_input();
            builder.add(Read::Symbol(BLANK), None, Move::Stay, halt);
        }
        Ok(builder.tm)
    }
}

/// False only if every run of ε-moves ends. An endless one stays among the moves that another such can
/// follow, and has one that does not shrink the stack.
fn may_run_for_ever(pda: &Pda) -> bool {
    let mut by_state = vec![Vec::new(); pda.state_count()];
    pda.moves()
        .iter()
        .filter(|step| step.read.is_empty())
        .for_each(|step| by_state[step.from.index()].push(step));
    let mut has_shrunk = true;
    while std::mem::take(&mut has_shrunk) {
        for state in (0..by_state.len()).rev() {
            let goes_on = |step: &&PdaMove| {
                by_state[step.to.index()]
                    .iter()
                    .any(|next| step.push.iter().zip(&next.pop).all(|(a, b)| a == b))
            };
            let kept: Vec<_> = by_state[state].iter().copied().filter(goes_on).collect();
            has_shrunk |= kept.len() < by_state[state].len();
            by_state[state] = kept;
        }
    }
    by_state.iter().flatten().any(|step| step.push.len() >= step.pop.len())
}

/// Lays a path of new states from the state `at`.
struct Builder {
    tm: Tm,
    mark: TapeSymbol,
    stack: Vec<TapeSymbol>,
    at: StateId,
}

impl Builder {
    fn add(&mut self, read: Read, write: Option<TapeSymbol>, movement: Move, to: StateId) {
        self.tm.add_transition(self.at, [Action { read, write, movement }], to);
        self.at = to;
    }

    fn then(&mut self, read: Read, write: Option<TapeSymbol>, movement: Move) {
        let to = self.tm.add_state("");
        self.add(read, write, movement, to);
    }

    fn skip(&mut self, read: Read, movement: Move) {
        self.add(read, None, movement, self.at);
    }

    fn enter(&mut self, state: StateId) {
        self.add(Read::Any, None, Move::Stay, state);
    }

    fn push(&mut self, symbol: TapeSymbol) {
        self.then(Read::Any, None, Move::Left);
        self.then(Read::Symbol(BLANK), Some(symbol), Move::Stay);
    }

    fn push_all(&mut self, symbols: &[StackSymbolId]) {
        symbols.iter().rev().for_each(|symbol| self.push(self.stack[symbol.index()]));
    }

    /// Goes past the stack and the marks.
    fn seek_input(&mut self) {
        self.then(Read::Any, None, Move::Stay);
        self.skip(Read::Not(self.mark), Move::Right);
        self.then(Read::Symbol(self.mark), None, Move::Right);
        self.skip(Read::Symbol(self.mark), Move::Right);
    }

    /// Marks the next letter if it is this one, and comes back.
    fn read(&mut self, letter: TapeSymbol) {
        self.seek_input();
        self.then(Read::Symbol(letter), Some(self.mark), Move::Left);
        self.skip(Read::Not(BLANK), Move::Left);
        self.then(Read::Symbol(BLANK), None, Move::Right);
    }
}
