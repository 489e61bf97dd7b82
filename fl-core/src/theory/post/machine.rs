//! From a Turing machine and a word to a modified instance.
//!
//! The first pair puts the bottom one configuration ahead. To spell that configuration on top, the pairs
//! must spell a next one below, so the bottom stays ahead until an accepting state has eaten the tape.
//! A configuration stands between `[` and `]`, where a move past either end finds a blank.

use super::PostInstance;
use crate::theory::turing::{Move, TapeSymbol};
use crate::theory::{Step, Tm, Working};
use crate::{Limit, LimitExceeded, Limits};

/// The most letters in a pair that makes a move.
const MOVE_SIZE: usize = 8;

impl Tm {
    /// A modified instance that has a solution exactly when the machine accepts `word`, or none for a
    /// machine with several tapes. [`Limit::GrammarSize`] bounds its letters.
    pub fn to_post_instance(
        &self,
        word: &[TapeSymbol],
        limits: &Limits,
        working: &mut Working,
    ) -> Result<Option<PostInstance>, LimitExceeded> {
        if self.tape_count() > 1 {
            return Ok(None);
        }
        let mut instance = PostInstance { is_modified: true, ..PostInstance::default() };
        let cells: Vec<_> = self.symbols().iter().map(|name| instance.fresh_letter(name)).collect();
        let states: Vec<_> = self.states().map(|it| instance.fresh_letter(self.state_name(it))).collect();
        let [mark, open, close] = ["#", "[", "]"].map(|name| instance.fresh_letter(name));
        let blank = cells[TapeSymbol::BLANK.index()];
        let mut noted = 0;
        let mut note = |pairs: usize, purpose: &str| {
            if pairs > noted {
                let which = if pairs == noted + 1 {
                    format!("Pair {pairs}")
                } else {
                    format!("Pairs {} to {pairs}", noted + 1)
                };
                working.add(|| Step::Note(format!("{which}: {purpose}.")));
            }
            noted = pairs;
        };
        let pairs = &mut instance.pairs;

        let mut first = vec![mark, open];
        first.extend(states.get(self.start().index()));
        first.extend(word.iter().map(|symbol| cells[symbol.index()]).chain([close]));
        pairs.push([vec![mark], first]);
        note(pairs.len(), "the first configuration");
        if self.input_alphabet().is_some_and(|alphabet| word.iter().any(|it| !alphabet.contains(it))) {
            return Ok(Some(instance));
        }
        pairs.extend(cells.iter().chain(&[open, close]).map(|&letter| [vec![letter], vec![letter]]));
        note(pairs.len(), "copying what a move leaves alone");

        for transition in self.transitions().iter().filter(|it| !self.is_accepting(it.from)) {
            let (from, to) = (states[transition.from.index()], states[transition.to.index()]);
            let action = transition.actions[0];
            for read in (0..cells.len()).map(TapeSymbol::new).filter(|&it| action.read.matches(it)) {
                let written = cells[action.write.unwrap_or(read).index()];
                // What stands before the cell that is read, and what takes the place of both.
                let moves: Vec<_> = match action.movement {
                    Move::Right => vec![[vec![from], vec![written, to]]],
                    Move::Stay => vec![[vec![from], vec![to, written]]],
                    Move::Left => (cells.iter().map(|&left| [vec![left, from], vec![to, left, written]]))
                        .chain([[vec![open, from], vec![open, to, blank, written]]])
                        .collect(),
                };
                for [top, bottom] in moves {
                    pairs.push([[&top[..], &[cells[read.index()]]].concat(), bottom.clone()]);
                    if read == TapeSymbol::BLANK {
                        pairs.push([top, bottom].map(|word| [word, vec![close]].concat()));
                    }
                }
                limits.check(Limit::GrammarSize, pairs.len() * MOVE_SIZE)?;
            }
        }
        note(pairs.len(), "the moves");

        for state in self.states().filter(|&it| self.is_accepting(it)).map(|it| states[it.index()]) {
            for &cell in &cells {
                pairs.extend([[vec![cell, state], vec![state]], [vec![state, cell], vec![state]]]);
            }
            pairs.push([vec![open, state, close, mark], vec![mark]]);
            limits.check(Limit::GrammarSize, pairs.len() * MOVE_SIZE)?;
        }
        note(pairs.len(), "an accepting state eats the tape, and the top catches up");
        Ok(Some(instance))
    }
}
