//! Tapes and configurations.

use std::iter::repeat_n;

use super::{Move, TapeSymbol, Transition};
use crate::automata::StateId;

/// A tape and its head.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Tape {
    /// A stretch that has the head and all that is not blank.
    pub(super) cells: Vec<TapeSymbol>,
    pub(super) head: usize,
}

impl Tape {
    pub(super) fn holding(mut cells: Vec<TapeSymbol>) -> Self {
        cells.resize(cells.len().max(1), TapeSymbol::BLANK);
        Self { cells, head: 0 }
    }

    /// The cells from the first that is not blank to the last.
    pub fn content(&self) -> &[TapeSymbol] {
        self.written().map_or(&[], |(first, last)| &self.cells[first..=last])
    }

    /// The shortest stretch that has the content and the head, and the place of the head in it.
    pub fn window(&self) -> (&[TapeSymbol], usize) {
        let (first, last) = self.written().unwrap_or((self.head, self.head));
        let first = first.min(self.head);
        (&self.cells[first..=last.max(self.head)], self.head - first)
    }

    /// The number of cells that are not blank.
    pub fn nonblank(&self) -> usize {
        self.cells.iter().filter(|&&cell| cell != TapeSymbol::BLANK).count()
    }

    fn written(&self) -> Option<(usize, usize)> {
        let is_written = |&cell: &TapeSymbol| cell != TapeSymbol::BLANK;
        self.cells.iter().position(is_written).zip(self.cells.iter().rposition(is_written))
    }

    /// Moves the head. The stretch grows by a share of its length, so that a move takes constant time on average.
    fn shift(&mut self, movement: Move) {
        let more = self.cells.len() / 4 + 1;
        match movement {
            Move::Left if self.head == 0 => {
                self.cells.splice(..0, repeat_n(TapeSymbol::BLANK, more));
                self.head = more - 1;
            }
            Move::Left => self.head -= 1,
            Move::Right => {
                self.head += 1;
                if self.head == self.cells.len() {
                    self.cells.resize(self.head + more, TapeSymbol::BLANK);
                }
            }
            Move::Stay => {}
        }
    }
}

/// A machine at one moment of a run.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Configuration {
    /// Its state.
    pub state: StateId,
    /// Its tapes.
    pub tapes: Vec<Tape>,
}

impl Configuration {
    /// Whether the heads are on what a transition reads.
    pub(super) fn allows(&self, transition: &Transition) -> bool {
        self.tapes
            .iter()
            .zip(&transition.actions)
            .all(|(tape, action)| action.read.matches(tape.cells[tape.head]))
    }

    pub(super) fn apply(&mut self, transition: &Transition) {
        self.state = transition.to;
        for (tape, action) in self.tapes.iter_mut().zip(&transition.actions) {
            if let Some(symbol) = action.write {
                tape.cells[tape.head] = symbol;
            }
            tape.shift(action.movement);
        }
    }

    /// The number of cells held.
    pub(super) fn size(&self) -> usize {
        self.tapes.iter().map(|tape| tape.cells.len()).sum()
    }

    /// The same with no spare blanks, so that configurations with the same future are equal.
    pub(super) fn trimmed(&self) -> Self {
        let tapes =
            self.tapes.iter().map(Tape::window).map(|(cells, head)| Tape { cells: cells.to_vec(), head });
        Self { state: self.state, tapes: tapes.collect() }
    }
}
