//! The subset construction: a DFA state is the set of NFA states that some word leads to.
//!
//! Sets are never sorted. A set's hash is a sum over its members, so their order does not matter, and a
//! stored set equals the closure just computed if it is as large and the closure visited all its members.

use super::nfa::Edge;
use super::{Dfa, Grouped, NONE, Nfa, StateId};
use crate::{Limit, LimitExceeded, Limits};

/// The set members and table cells that may be stored, for each state that the limit allows.
const CELLS_PER_STATE: usize = 128;
/// The steps that may be taken, for each state that the limit allows.
const STEPS_PER_STATE: usize = 512;
/// A limit below this does not lower the bounds on cells and steps.
const SMALL_LIMIT: usize = 10_000;

/// Which NFA states make up a DFA state.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum SubsetKind {
    /// The whole ε-closure, as textbooks have it.
    Closure,
    /// Only the states of the closure that accept or read a symbol. The sets are smaller and fewer.
    Important,
}

/// The result of [`Nfa::determinize`].
#[derive(Debug, Clone)]
pub struct Determinized<L> {
    dfa: Dfa<L>,
    sets: Sets,
}

impl<L> Determinized<L> {
    /// The automaton.
    pub fn dfa(&self) -> &Dfa<L> {
        &self.dfa
    }

    /// The automaton, without the memory that the sets take.
    pub(crate) fn into_dfa(self) -> Dfa<L> {
        self.dfa
    }

    /// The NFA states that a DFA state stands for, ascending.
    pub fn subset(&self, state: StateId) -> Vec<StateId> {
        let mut subset: Vec<_> = self.sets.get(state.0).iter().map(|&member| StateId(member)).collect();
        subset.sort_unstable();
        subset
    }
}

impl<L: Copy + Ord> Nfa<L> {
    /// The subset construction. States are numbered breadth first, and each has the least label of its set.
    /// The empty set is a state only if it is the start.
    ///
    /// # Errors
    /// If there are more states than [`Limit::States`], or their sets take the memory or time of that many.
    pub fn determinize(&self, kind: SubsetKind, limits: &Limits) -> Result<Determinized<L>, LimitExceeded> {
        let symbols = self.symbol_count();
        let edges = Grouped::new(self.state_count(), &self.edges);
        let mut builder = Builder::new(self, &edges, kind, limits.get(Limit::States));
        builder.intern(&self.starts)?;
        let mut moves: Vec<Vec<u32>> = vec![Vec::new(); symbols];
        let moves = &mut moves[..];
        let mut state = 0;
        while state < builder.dfa.labels.len() {
            builder.steps += collect_moves(builder.sets.get(state as u32), &edges, moves);
            let (mut symbol, mut target, mut previous) = (0, NONE, 0);
            while symbol < symbols {
                if !moves[symbol].is_empty() {
                    if target == NONE || moves[symbol] != moves[previous] {
                        target = builder.target(&moves[symbol])?;
                        previous = symbol;
                    } else {
                        moves[symbol].clear();
                    }
                    builder.dfa.table[state * symbols + symbol] = target;
                }
                symbol += 1;
            }
            moves.iter_mut().for_each(Vec::clear);
            state += 1;
        }
        Ok(Determinized { dfa: builder.dfa, sets: builder.sets })
    }
}

/// Lists under each symbol where the members of `set` go on it. Returns how many moves that is.
fn collect_moves(set: &[u32], edges: &Grouped<Edge>, moves: &mut [Vec<u32>]) -> usize {
    let (starts, edges, mut count) = (&edges.starts[..], &edges.values[..], 0);
    for &member in set {
        let mut at = starts[member as usize];
        while at < starts[member as usize + 1] {
            let Edge { mut first, last, to } = edges[at];
            while first <= last {
                moves[first as usize].push(to);
                first += 1;
                count += 1;
            }
            at += 1;
        }
    }
    count
}

/// Sets of states, end to end.
#[derive(Debug, Clone)]
struct Sets {
    starts: Vec<usize>,
    members: Vec<u32>,
}

impl Sets {
    fn get(&self, set: u32) -> &[u32] {
        &self.members[self.starts[set as usize]..self.starts[set as usize + 1]]
    }
}

struct Builder<'a, L> {
    labels: &'a [Option<L>],
    epsilons: Grouped<u32>,
    /// For each NFA state, what it adds to a set's hash; 0 if sets leave it out.
    weights: Vec<u64>,
    /// For each NFA state, the number of the last closure that visited it.
    visited: Vec<u64>,
    closures: u64,
    /// The closure being computed, and those of its states that sets keep. Both have room for every state.
    queue: Vec<u32>,
    kept: Vec<u32>,
    /// For each NFA state, the DFA state of its own closure, once known.
    singletons: Vec<u32>,
    /// An open-addressed table of hashes and DFA states, at most half full.
    slots: Vec<(u32, u32)>,
    sets: Sets,
    dfa: Dfa<L>,
    steps: usize,
    limit: usize,
}

impl<'a, L: Copy + Ord> Builder<'a, L> {
    fn new(nfa: &'a Nfa<L>, edges: &Grouped<Edge>, kind: SubsetKind, limit: usize) -> Self {
        let count = nfa.state_count();
        let weight = |state: usize| {
            let important = nfa.labels[state].is_some() || edges.starts[state] < edges.starts[state + 1];
            if important || kind == SubsetKind::Closure { scramble(state as u64 + 1) } else { 0 }
        };
        Self {
            labels: &nfa.labels,
            epsilons: Grouped::new(count, &nfa.epsilons),
            weights: (0..count).map(weight).collect(),
            visited: vec![0; count],
            closures: 0,
            queue: vec![0; count],
            kept: vec![0; count],
            singletons: vec![NONE; count],
            slots: vec![(0, NONE); 64],
            sets: Sets { starts: vec![0], members: Vec::new() },
            dfa: Dfa { symbols: nfa.symbol_count(), table: Vec::new(), labels: Vec::new() },
            steps: 0,
            limit,
        }
    }

    /// Like `intern`, but remembers the answer for a single state.
    fn target(&mut self, seeds: &[u32]) -> Result<u32, LimitExceeded> {
        let &[only] = seeds else { return self.intern(seeds) };
        if self.singletons[only as usize] == NONE {
            self.singletons[only as usize] = self.intern(seeds)?;
        }
        Ok(self.singletons[only as usize])
    }

    /// Leaves the closure of `seeds` in `kept`, and returns its size and hash.
    fn close(&mut self, seeds: &[u32]) -> (usize, u32) {
        self.closures += 1;
        let (visited, queue, kept) = (&mut self.visited[..], &mut self.queue[..], &mut self.kept[..]);
        let (starts, targets) = (&self.epsilons.starts[..], &self.epsilons.values[..]);
        let weights = &self.weights[..];
        let (mut done, mut queued, mut size, mut hash) = (0, 0, 0, 0u64);
        let (mut list, mut at, mut end) = (seeds, 0, seeds.len());
        loop {
            self.steps += end - at;
            while at < end {
                if visited[list[at] as usize] != self.closures {
                    visited[list[at] as usize] = self.closures;
                    queue[queued] = list[at];
                    queued += 1;
                }
                at += 1;
            }
            if done == queued {
                return (size, (hash >> 32) as u32);
            }
            let state = queue[done] as usize;
            done += 1;
            if weights[state] != 0 {
                hash = hash.wrapping_add(weights[state]);
                kept[size] = state as u32;
                size += 1;
            }
            (list, at, end) = (targets, starts[state], starts[state + 1]);
        }
    }

    /// The DFA state for the closure of `seeds`, added if it is new; `NONE` for the empty set, unless it is the start.
    fn intern(&mut self, seeds: &[u32]) -> Result<u32, LimitExceeded> {
        let (size, hash) = self.close(seeds);
        let (exceeded, scale) = (LimitExceeded { limit: Limit::States, value: self.limit }, self.scale());
        if self.steps / STEPS_PER_STATE > scale {
            return Err(exceeded);
        }
        if size == 0 && !self.dfa.labels.is_empty() {
            return Ok(NONE);
        }
        let mask = self.slots.len() - 1;
        let mut slot = hash as usize & mask;
        while self.slots[slot].1 != NONE {
            let (known_hash, known) = self.slots[slot];
            if known_hash == hash && self.is_last_closure(known, size) {
                return Ok(known);
            }
            slot = (slot + 1) & mask;
        }
        let cells = self.sets.members.len() + self.dfa.table.len();
        if self.dfa.labels.len() == self.limit || cells / CELLS_PER_STATE > scale {
            return Err(exceeded);
        }
        let members = &self.kept[..size];
        let state = self.dfa.add_state(least_label(self.labels, members)).0;
        self.sets.members.extend_from_slice(members);
        self.sets.starts.push(self.sets.members.len());
        self.slots[slot] = (hash, state);
        if self.dfa.labels.len() * 2 > mask {
            self.grow();
        }
        Ok(state)
    }

    fn scale(&self) -> usize {
        self.limit.max(SMALL_LIMIT)
    }

    fn is_last_closure(&self, state: u32, size: usize) -> bool {
        let (set, visited, mut at) = (self.sets.get(state), &self.visited[..], 0);
        while at < set.len() && visited[set[at] as usize] == self.closures {
            at += 1;
        }
        at == size && set.len() == size
    }

    fn grow(&mut self) {
        let mask = self.slots.len() * 2 - 1;
        for entry in std::mem::replace(&mut self.slots, vec![(0, NONE); mask + 1]) {
            if entry.1 != NONE {
                let mut slot = entry.0 as usize & mask;
                while self.slots[slot].1 != NONE {
                    slot = (slot + 1) & mask;
                }
                self.slots[slot] = entry;
            }
        }
    }
}

fn least_label<L: Copy + Ord>(labels: &[Option<L>], members: &[u32]) -> Option<L> {
    let (mut least, mut at) = (None, 0);
    while at < members.len() {
        if let Some(label) = labels[members[at] as usize] {
            least = Some(least.map_or(label, |other| label.min(other)));
        }
        at += 1;
    }
    least
}

/// A bijection that spreads every bit of its argument over the result, and maps only 0 to 0.
fn scramble(value: u64) -> u64 {
    const ODD: u64 = 0x9E37_79B9_7F4A_7C15;
    let value = value.wrapping_mul(ODD);
    let value = (value ^ (value >> 32)).wrapping_mul(ODD);
    (value ^ (value >> 29)).wrapping_mul(ODD)
}
