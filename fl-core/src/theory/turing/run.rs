//! Running a machine.
//!
//! A deterministic machine changes one configuration in place, by a table if it has one tape. A
//! nondeterministic one is searched breadth first, so a shortest accepting run is found even where other
//! runs never end. A configuration is searched from once: if none is left, no run accepts.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::tape::{Configuration, Tape};
use super::{Move, Read, TapeSymbol, Tm, Transition};
use crate::automata::StateId;
use crate::{Limit, LimitExceeded, Limits};

/// The most entries in the table of a deterministic machine. A larger one searches its transitions.
const MOST_ENTRIES: usize = 1 << 22;
/// The most configurations in a trace, and the most cells in them.
const MOST_TRACED: (usize, usize) = (1_000, 1 << 20);
/// What a tape that a search keeps costs beside its cells, counted in cells.
const TAPE_OVERHEAD: usize = 16;

/// What became of an input.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Outcome {
    /// Whether it is accepted, or the limit that came first.
    pub accepted: Result<bool, LimitExceeded>,
    /// The moves made. Where there was a choice, they are those of a shortest accepting run, or else of
    /// the run to the last configuration found.
    pub steps: usize,
    /// Where that run ends.
    pub last: Configuration,
    /// If they were asked for, its first configurations, which are at most a thousand.
    pub trace: Vec<Configuration>,
    /// The names of the symbols on the tapes: the machine's, then any others of the input.
    pub symbols: Vec<String>,
}

impl Tm {
    /// Whether no two transitions apply in the same configuration.
    pub fn is_deterministic(&self) -> bool {
        self.choice().is_none()
    }

    /// Two transitions that apply in the same configuration, if there are any.
    pub fn choice(&self) -> Option<(&Transition, &Transition)> {
        let meet = |a: Read, b: Read| match (a, b) {
            (Read::Symbol(symbol), other) | (other, Read::Symbol(symbol)) => other.matches(symbol),
            _ => true,
        };
        self.by_state().into_iter().find_map(|own| {
            own.iter().enumerate().find_map(|(at, &a)| {
                let clashes =
                    |b: &&&Transition| a.actions.iter().zip(&b.actions).all(|(a, b)| meet(a.read, b.read));
                own[at + 1..].iter().find(clashes).map(|&b| (a, b))
            })
        })
    }

    /// The distinct transitions that can be taken from each state.
    fn by_state(&self) -> Vec<Vec<&Transition>> {
        let (mut by_state, mut seen) = (vec![Vec::new(); self.state_count()], FxHashSet::default());
        for transition in &self.transitions {
            if !self.is_accepting(transition.from) && seen.insert(transition) {
                by_state[transition.from.index()].push(transition);
            }
        }
        by_state
    }

    /// Runs it on `word`, within [`Limit::Steps`] and [`Limit::TapeSize`].
    ///
    /// # Panics
    /// If it has no states.
    pub fn run<S: AsRef<str>>(
        &self,
        word: impl IntoIterator<Item = S>,
        traced: bool,
        limits: &Limits,
    ) -> Outcome {
        let mut tm = self.clone();
        let word: Vec<_> = word.into_iter().map(|letter| tm.symbol(letter.as_ref())).collect();
        let is_word =
            self.input_alphabet().is_none_or(|letters| word.iter().all(|letter| letters.contains(letter)));
        let mut tapes = vec![Tape::holding(Vec::new()); self.tape_count];
        tapes[0] = Tape::holding(word);
        let last = Configuration { state: self.start, tapes };
        let outcome =
            Outcome { accepted: Ok(false), steps: 0, last, trace: Vec::new(), symbols: tm.symbols.to_vec() };
        let mut runner = Runner { tm: self, by_state: self.by_state(), limits, outcome, room: 0 };
        runner.room = if traced { MOST_TRACED.1 } else { 0 };
        runner.record();
        if is_word {
            runner.outcome.accepted = if self.is_deterministic() { runner.follow() } else { runner.search() };
        }
        runner.outcome
    }
}

/// What a deterministic machine of one tape does in a state on a symbol.
#[derive(Clone, Copy)]
struct Entry {
    /// Where the row of the next state begins, or [`HALT`].
    row: u32,
    write: TapeSymbol,
    shift: i32,
}

const HALT: u32 = u32::MAX;

struct Runner<'a> {
    tm: &'a Tm,
    by_state: Vec<Vec<&'a Transition>>,
    limits: &'a Limits,
    outcome: Outcome,
    /// The cells that the trace may still take.
    room: usize,
}

impl Runner<'_> {
    fn record(&mut self) {
        let Outcome { last, trace, .. } = &mut self.outcome;
        if self.room > 0 {
            trace.push(last.clone());
            self.room = if trace.len() < MOST_TRACED.0 { self.room.saturating_sub(last.size()) } else { 0 };
        }
    }

    /// Follows the one run of a deterministic machine.
    fn follow(&mut self) -> Result<bool, LimitExceeded> {
        let has_table =
            self.tm.tape_count == 1 && self.tm.state_count() * self.outcome.symbols.len() <= MOST_ENTRIES;
        let table = has_table.then(|| self.table());
        loop {
            if let (Some(table), 0) = (&table, self.room) {
                self.sprint(table);
            }
            let Outcome { last, steps, .. } = &mut self.outcome;
            let Some(transition) = self.by_state[last.state.index()].iter().find(|next| last.allows(next))
            else {
                return Ok(self.tm.is_accepting(last.state));
            };
            self.limits.check(Limit::Steps, *steps + 1)?;
            self.limits.check(Limit::TapeSize, last.size())?;
            last.apply(transition);
            *steps += 1;
            self.record();
        }
    }

    fn table(&self) -> Vec<Entry> {
        let width = self.outcome.symbols.len();
        let mut table =
            vec![Entry { row: HALT, write: TapeSymbol::BLANK, shift: 0 }; self.tm.state_count() * width];
        for transition in self.by_state.iter().flatten() {
            let action = transition.actions[0];
            let shift = match action.movement {
                Move::Left => -1,
                Move::Right => 1,
                Move::Stay => 0,
            };
            for symbol in (0..width).map(TapeSymbol::new).filter(|&symbol| action.read.matches(symbol)) {
                let (row, write) = ((transition.to.index() * width) as u32, action.write.unwrap_or(symbol));
                table[transition.from.index() * width + symbol.index()] = Entry { row, write, shift };
            }
        }
        table
    }

    /// Moves by the table until the machine halts, the steps run out or the tape must grow.
    fn sprint(&mut self, table: &[Entry]) {
        let Outcome { last, steps, symbols, .. } = &mut self.outcome;
        let (width, most, tape) = (symbols.len(), self.limits.get(Limit::Steps), &mut last.tapes[0]);
        let (mut row, mut head, mut count) = (last.state.index() * width, tape.head, *steps);
        let cells = &mut tape.cells[..];
        let length = cells.len();
        while count < most {
            let entry = table[row + cells[head].index()];
            let next = head.wrapping_add(entry.shift as usize);
            if entry.row == HALT || next >= length {
                break;
            }
            cells[head] = entry.write;
            (row, head, count) = (entry.row as usize, next, count + 1);
        }
        (last.state, tape.head, *steps) = (StateId::new(row / width), head, count);
    }

    /// Searches all runs, and leaves the one to the last configuration found in the outcome.
    fn search(&mut self) -> Result<bool, LimitExceeded> {
        let mut found = vec![(Rc::new(self.outcome.last.trimmed()), 0)];
        let accepted = self.breadth_first(&mut found);
        let parent = |&at: &usize| (at > 0).then(|| found[at].1);
        let path: Vec<_> = std::iter::successors(Some(found.len() - 1), parent).collect();
        for &at in path.iter().rev().skip(1) {
            self.outcome.last.clone_from(&found[at].0);
            self.outcome.steps += 1;
            self.record();
        }
        accepted
    }

    /// Adds configurations to `found`, each with the index of the one before it, until one accepts.
    fn breadth_first(&self, found: &mut Vec<(Rc<Configuration>, usize)>) -> Result<bool, LimitExceeded> {
        if self.tm.is_accepting(self.tm.start) {
            return Ok(true);
        }
        let mut seen = FxHashSet::from_iter([Rc::clone(&found[0].0)]);
        let (mut level, mut steps, mut cells) = (0..1, 0, 0);
        while !level.is_empty() {
            steps += 1;
            for at in level.clone() {
                let from = Rc::clone(&found[at].0);
                for transition in self.by_state[from.state.index()].iter().filter(|next| from.allows(next)) {
                    let mut next = Configuration::clone(&from);
                    next.apply(transition);
                    let next = Rc::new(next.trimmed());
                    if !seen.insert(Rc::clone(&next)) {
                        continue;
                    }
                    cells += next.size() + TAPE_OVERHEAD * self.tm.tape_count;
                    self.limits.check(Limit::Steps, steps)?;
                    self.limits.check(Limit::TapeSize, cells)?;
                    found.push((next, at));
                    if self.tm.is_accepting(transition.to) {
                        return Ok(true);
                    }
                }
            }
            level = level.end..found.len();
        }
        Ok(false)
    }
}
