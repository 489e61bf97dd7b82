//! The pumping lemma for regular languages.
//!
//! A run on n letters passes n + 1 states. If the automaton has only n, one comes twice, and the
//! letters between its two visits can be left out or repeated.

use super::RegularLanguage;
use super::search::shortest_path;
use crate::automata::StateId;
use crate::theory::{Step, Working};
use crate::{LimitExceeded, Limits};

/// A word `x y z` such that `x yⁱ z` is in the language for every i.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct WordSplit {
    /// What comes before the loop.
    pub x: Vec<usize>,
    /// The loop, which is not empty.
    pub y: Vec<usize>,
    /// What comes after it.
    pub z: Vec<usize>,
}

impl WordSplit {
    /// The word with `y` taken this many times.
    pub fn pumped(&self, times: usize) -> Vec<usize> {
        [&self.x[..], &self.y.repeat(times), &self.z].concat()
    }
}

/// Where a run is with respect to its loop.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Phase {
    Before,
    Since(StateId),
    After,
}

impl RegularLanguage {
    /// Splits a word at the first state that its run visits twice, so that `x y` is no longer than
    /// [`state_count`](Self::state_count). There is none for a word that is not in the language, and
    /// there may be none for one that is shorter than that.
    pub fn pumping_split(&self, word: &[usize], working: &mut Working) -> Option<WordSplit> {
        if !self.contains(word) {
            return None;
        }
        let mut run = vec![self.dfa.start()];
        for &letter in word {
            run.push(self.dfa.next(run[run.len() - 1], letter)?);
        }
        working.add(|| Step::Stage("The run of the minimal automaton".to_owned()));
        working.add(|| {
            let row = |(at, state): (usize, &StateId)| {
                let letter = at.checked_sub(1).map_or("", |at| &self.letters[word[at]]);
                vec![at.to_string(), letter.to_owned(), format!("q{}", state.index())]
            };
            let head = ["Position", "Letter", "State"].map(String::from).to_vec();
            Step::Table([head].into_iter().chain(run.iter().enumerate().map(row)).collect())
        });
        let mut visited = vec![None; self.dfa.state_count()];
        let (from, to) =
            run.iter().enumerate().find_map(|(at, state)| Some((visited[state.index()].replace(at)?, at)))?;
        let state = run[to].index();
        working.add(|| {
            Step::Note(format!("State q{state} is the first to recur, at positions {from} and {to}."))
        });
        Some(WordSplit { x: word[..from].to_vec(), y: word[from..to].to_vec(), z: word[to..].to_vec() })
    }

    /// A shortest word whose run has a loop, which shows that the language is infinite.
    pub fn shortest_pumpable(&self, limits: &Limits) -> Result<Option<WordSplit>, LimitExceeded> {
        if self.is_finite() {
            return Ok(None);
        }
        let edges = |(state, phase), edges: &mut Vec<_>| {
            for (letter, to) in self.moves(state) {
                let since = |anchor| if anchor == to { Phase::After } else { Phase::Since(anchor) };
                match phase {
                    Phase::Before => edges.extend([(letter, (to, since(state))), (letter, (to, phase))]),
                    Phase::Since(anchor) => edges.push((letter, (to, since(anchor)))),
                    Phase::After => edges.push((letter, (to, phase))),
                }
            }
        };
        let is_goal = |(state, phase)| phase == Phase::After && self.accepts(state);
        let path = shortest_path(&[(self.dfa.start(), Phase::Before)], edges, is_goal, limits)?;
        Ok(path.and_then(|path| self.pumping_split(&path.word(), &mut Working::off())))
    }
}
