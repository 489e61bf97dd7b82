//! Where longest match needs Reps's memoisation to be linear.
//!
//! A scan *overruns* when it reads past the token that it returns, through states that do not accept. Only
//! overruns read a byte again. Call a state *crowded* if there is no bound on how many overruns can be in it
//! at one position. The other states cost linear time in all, so it is enough to remember failures at states
//! that cut every cycle of crowded ones.
//!
//! Crowded states are found by running two scans side by side: an overrun, and the scans that follow it.
//! If more than n + 1 overruns are in one state at one position, the first has lived through n restarts of
//! the others when the last joins it. So for any n, the states where that can happen include the crowded ones.

use rustc_hash::FxHashMap;

use crate::automata::{Dfa, StateId};
use crate::grammar::TokenId;

/// The moves of pairs to try before settling for more memo states than needed, which is always sound.
const MAX_STEPS: usize = 4_000_000;

/// The memo states of a DFA with no dead state, ascending.
pub(super) fn memo_states(dfa: &Dfa<TokenId>) -> Vec<StateId> {
    let overruns = Overruns::new(dfa);
    let accepting: Vec<_> = dfa.states().filter(|&state| dfa.label(state).is_some()).collect();
    let Search { cuts, endless } = overruns.search(&accepting);
    if cuts.is_empty() {
        return cuts;
    }
    match Pairs::new(dfa, &accepting, &endless) {
        Some(pairs) => overruns.search(&pairs.crowded()).cuts,
        None => cuts,
    }
}

/// The moves of a DFA into states that do not accept.
struct Overruns {
    /// The distinct targets of each state's moves.
    successors: Vec<Vec<StateId>>,
}

/// What a depth-first search of [`Overruns`] finds.
struct Search {
    /// The targets of back edges, ascending. Every cycle that was reached holds one.
    cuts: Vec<StateId>,
    /// For each state, whether it was reached and leads to a cycle.
    endless: Vec<bool>,
}

impl Overruns {
    fn new(dfa: &Dfa<TokenId>) -> Self {
        let mut last_source = vec![usize::MAX; dfa.state_count()];
        let (last_source, symbols) = (&mut last_source[..], dfa.symbol_count());
        let successors_of = |state: StateId| {
            let (mut successors, mut symbol) = (Vec::new(), 0);
            while symbol < symbols {
                if let Some(to) = dfa.next(state, symbol)
                    && last_source[to.index()] != state.index()
                {
                    last_source[to.index()] = state.index();
                    successors.extend(dfa.label(to).is_none().then_some(to));
                }
                symbol += 1;
            }
            successors
        };
        Self { successors: dfa.states().map(successors_of).collect() }
    }

    fn search(&self, roots: &[StateId]) -> Search {
        let count = self.successors.len();
        let (mut seen, mut open) = (vec![false; count], vec![false; count]);
        let (mut cut, mut endless) = (vec![false; count], vec![false; count]);
        let mut path = Vec::new();
        for root in roots {
            if !seen[root.index()] {
                path.push((root.index(), 0));
            }
            while let Some((state, done)) = path.pop() {
                let successors = &self.successors[state];
                seen[state] = true;
                open[state] = done < successors.len();
                if let Some(to) = successors.get(done).map(|to| to.index()) {
                    path.push((state, done + 1));
                    if open[to] {
                        (cut[to], endless[state]) = (true, true);
                    } else if !seen[to] {
                        path.push((to, 0));
                    }
                } else {
                    endless[state] |= successors.iter().any(|to| endless[to.index()]);
                }
            }
        }
        Search { cuts: (0..count).filter(|&state| cut[state]).map(StateId::new).collect(), endless }
    }
}

/// The states that an overrun which may be endless and a later scan can be in at one position.
struct Pairs {
    pairs: Vec<(StateId, StateId)>,
    /// For each pair, those that it moves to, and whether the later scan ends and restarts on the way.
    moves: Vec<Vec<(usize, bool)>>,
    /// The pairs below this are those in which an overrun begins.
    roots: usize,
}

impl Pairs {
    /// Gives `None` if there are too many.
    fn new(dfa: &Dfa<TokenId>, accepting: &[StateId], endless: &[bool]) -> Option<Self> {
        let ends = accepting.iter().filter(|state| endless[state.index()]);
        let mut pairs: Vec<_> = ends.map(|&state| (state, dfa.start())).collect();
        let (roots, symbols) = (pairs.len(), dfa.symbol_count());
        let (mut numbers, mut moves) = (FxHashMap::default(), Vec::new());
        while let Some(&(overrun, later)) = pairs.get(moves.len()) {
            if moves.len() * symbols > MAX_STEPS {
                return None;
            }
            let mut number = |pair| {
                *numbers.entry(pair).or_insert_with(|| {
                    pairs.push(pair);
                    pairs.len() - 1
                })
            };
            let (mut row, mut previous) = (Vec::new(), None);
            for symbol in 0..symbols {
                let Some(later) = dfa.next(later, symbol) else { continue };
                let Some(overrun) = dfa.next(overrun, symbol) else { continue };
                let repeated = previous.replace((overrun, later)) == Some((overrun, later));
                if !repeated && endless[overrun.index()] && dfa.label(overrun).is_none() {
                    row.push((number((overrun, later)), false));
                    row.extend(dfa.label(later).map(|_| (number((overrun, dfa.start())), true)));
                }
            }
            moves.push(row);
        }
        Some(Self { pairs, moves, roots })
    }

    /// The states in which the two scans can meet after any number of restarts.
    fn crowded(&self) -> Vec<StateId> {
        // In round n, `restarts` are the pairs that can be entered by an n-th restart. From round 1 they shrink.
        let (mut restarts, mut steps) = (Vec::from_iter(0..self.roots), 0);
        loop {
            let (mut reached, mut next) = (vec![false; self.pairs.len()], Vec::new());
            let mut pending = restarts.clone();
            while let Some(pair) = pending.pop() {
                if !std::mem::replace(&mut reached[pair], true) {
                    for &(to, restart) in &self.moves[pair] {
                        pending.push(to);
                        next.extend(restart.then_some(to));
                    }
                    steps += self.moves[pair].len();
                }
            }
            next.sort_unstable();
            next.dedup();
            steps += self.pairs.len();
            if next == restarts || steps > MAX_STEPS {
                let met =
                    self.pairs.iter().zip(reached).filter(|(pair, reached)| *reached && pair.0 == pair.1);
                return met.map(|(pair, _)| pair.0).collect();
            }
            restarts = next;
        }
    }
}
