//! An LR recogniser, which explains the errors of shift-reduce parsers.
//!
//! A precedence parser may read on past the first wrong token. An LR parser never shifts one, and
//! precedence grammars are LALR(1), so the tokens of a failed parse are read again by that table.

use alloc::vec::Vec;

use crate::machine::Mistake;

/// A position in [`Table::rows`].
pub type State = u32;

/// A state of an LR automaton.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Row {
    /// The range of its [`Table::shifts`].
    pub shifts: (u32, u32),
    /// The range of its [`Table::reductions`]. The last also stands for every kind that is not listed.
    pub reductions: (u32, u32),
}

/// The LR table of a grammar with no ε-rule and no cycle. Tokens are numbered by their kinds.
#[derive(Debug, Clone, Copy)]
pub struct Table<'a> {
    /// The states.
    pub rows: &'a [Row],
    /// A symbol and the state after it, each run sorted. The end of the input is shifted to accept.
    pub shifts: &'a [(u32, State)],
    /// A kind, the length of the right side that is reduced before it, and the left side.
    pub reductions: &'a [(u16, u32, u32)],
    /// The kind of the end of the input. Tokens have lower kinds, and invalid text a higher one.
    pub end: u16,
}

impl Table<'_> {
    /// Finds the mistake in `tokens`, from the state `entry`.
    #[cold]
    pub fn find_mistake(&self, entry: State, tokens: &[u16]) -> Option<Mistake> {
        let mut stack = alloc::vec![entry];
        for (at, &kind) in tokens.iter().enumerate() {
            let Some((kept, top, next)) = self.read(&stack, kind) else {
                let expected: Vec<u16> =
                    (0..=self.end).filter(|&it| self.read(&stack, it).is_some()).collect();
                return Some(Mistake { at, expected });
            };
            stack.truncate(kept);
            stack.extend([top, next]);
        }
        None
    }

    /// Reduces until `kind` is shifted, with no change to `stack`. Gives how many of its states
    /// stay, and the two that go on top of them.
    fn read(&self, stack: &[State], kind: u16) -> Option<(usize, State, State)> {
        let (mut kept, mut top) = (stack.len() - 1, *stack.last()?);
        loop {
            if let Some(next) = self.shift(top, kind.into()) {
                return Some((kept, top, next));
            }
            let (from, to) = self.rows[top as usize].reductions;
            let reductions = &self.reductions[from as usize..to as usize];
            let &(_, length, lhs) = reductions.iter().find(|it| it.0 == kind).or(reductions.last())?;
            kept -= length as usize - 1;
            top = self.shift(stack[kept - 1], lhs)?;
        }
    }

    fn shift(&self, state: State, symbol: u32) -> Option<State> {
        let (from, to) = self.rows[state as usize].shifts;
        let shifts = &self.shifts[from as usize..to as usize];
        shifts.binary_search_by_key(&symbol, |it| it.0).ok().map(|at| shifts[at].1)
    }
}
