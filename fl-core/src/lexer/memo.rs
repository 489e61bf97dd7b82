//! Where longest match needs Reps's memoisation to be linear.
//!
//! A scan *overruns* when it reads past the token that it returns, through states that do not accept. Only
//! overruns read a byte again. Call a state *shared* if an overrun and a later scan can be in it at the same
//! position. Every other state is entered by at most one overrun at each position, which is linear. So it is
//! enough to remember failures at states that cut every cycle of shared states.
//!
//! Shared states are found by running two scans side by side: an overrun, and the scans that follow it.

use rustc_hash::FxHashSet;

use crate::automata::{Dfa, StateId};
use crate::grammar::TokenId;

/// The moves of pairs to try before taking every state of an overrun to be shared, which is always sound.
const MAX_STEPS: usize = 4_000_000;

/// The memo states of a DFA with no dead state, ascending.
pub(super) fn memo_states(dfa: &Dfa<TokenId>) -> Vec<StateId> {
    let overruns = Overruns::new(dfa);
    let accepting: Vec<_> = dfa.states().filter(|&state| dfa.label(state).is_some()).collect();
    let Search { cuts, endless } = overruns.search(&accepting);
    if cuts.is_empty() {
        return cuts;
    }
    match overruns.meetings(&accepting, &endless, &cuts) {
        Some(shared) => overruns.search(&shared).cuts,
        None => cuts,
    }
}

/// The moves of a DFA into states that do not accept.
struct Overruns<'a> {
    dfa: &'a Dfa<TokenId>,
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

impl<'a> Overruns<'a> {
    fn new(dfa: &'a Dfa<TokenId>) -> Self {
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
        Self { dfa, successors: dfa.states().map(successors_of).collect() }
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
        Search { cuts: self.dfa.states().filter(|state| cut[state.index()]).collect(), endless }
    }

    /// The states in which a later scan first joins an overrun that may be endless. Gives `None` if all of
    /// `cuts` are shared, or if it takes too long to tell.
    fn meetings(&self, accepting: &[StateId], endless: &[bool], cuts: &[StateId]) -> Option<Vec<StateId>> {
        let (dfa, symbols) = (self.dfa, self.dfa.symbol_count());
        let ends = accepting.iter().filter(|state| endless[state.index()]);
        let mut pairs: Vec<_> = ends.map(|&state| (state, dfa.start())).collect();
        let mut seen = FxHashSet::default();
        let (mut meetings, mut shared) = (Vec::new(), vec![false; endless.len()]);
        let mut done = 0;
        while let Some(&(overrun, later)) = pairs.get(done) {
            done += 1;
            if done * symbols > MAX_STEPS {
                return None;
            }
            if shared[overrun.index()] {
                continue;
            }
            if overrun == later {
                meetings.push(overrun);
                self.spread(overrun, &mut shared);
                if cuts.iter().all(|cut| shared[cut.index()]) {
                    return None;
                }
                continue;
            }
            let mut previous = None;
            for symbol in 0..symbols {
                let Some(overrun) = dfa.next(overrun, symbol) else { continue };
                let Some(later) = dfa.next(later, symbol) else { continue };
                let repeated = previous.replace((overrun, later)) == Some((overrun, later));
                if repeated || !endless[overrun.index()] || dfa.label(overrun).is_some() {
                    continue;
                }
                // A later scan that accepts may go on, or end there and give way to the next.
                let restart = dfa.label(later).map(|_| (overrun, dfa.start()));
                pairs.extend(
                    [Some((overrun, later)), restart].into_iter().flatten().filter(|&p| seen.insert(p)),
                );
            }
        }
        Some(meetings)
    }

    /// Marks `state` and all that follow it: two scans that have met stay together.
    fn spread(&self, state: StateId, shared: &mut [bool]) {
        let mut pending = vec![state];
        while let Some(state) = pending.pop() {
            if !std::mem::replace(&mut shared[state.index()], true) {
                pending.extend(&self.successors[state.index()]);
            }
        }
    }
}
