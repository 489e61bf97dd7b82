//! Hopcroft's minimisation, in O(m log n) for m moves and n states.
//!
//! States that lead to no accepting state are dropped, so a missing move and a useless one are alike. The
//! rest start in one block for each label. A block is split whenever only some of its states move into a
//! splitter on some symbol. In a partial automaton, not moving into one block does not mean moving into the
//! others, so *every* first block is a splitter; after that, the smaller half of each split is enough.

use super::{Dfa, Grouped, NONE, StateId, state_of};
use crate::sort::Sort;

/// The result of [`Dfa::minimize`].
#[derive(Debug, Clone)]
pub struct Minimized<L> {
    dfa: Dfa<L>,
    images: Vec<u32>,
}

impl<L> Minimized<L> {
    /// The automaton.
    pub fn dfa(&self) -> &Dfa<L> {
        &self.dfa
    }

    /// The automaton alone.
    pub(crate) fn into_dfa(self) -> Dfa<L> {
        self.dfa
    }

    /// The state that is equivalent to a state of the original. A dead state has none, unless it is the
    /// start, and an unreachable state may have none.
    pub fn image(&self, original: StateId) -> Option<StateId> {
        state_of(self.images[original.index()])
    }
}

impl<L: Copy + Ord> Dfa<L> {
    /// The least automaton that gives every word the same label. It has no dead state, except for the start
    /// if nothing is accepted. States are numbered breadth first, so equivalent automata give equal results.
    pub fn minimize(&self) -> Minimized<L> {
        let incoming = self.incoming();
        let mut partition = Partition::new(self.state_count(), self.live_states_by_label(&incoming));
        let mut splitters: Vec<u32> = (0..partition.blocks.len() as u32).collect();
        let mut sources: Vec<Vec<u32>> = vec![Vec::new(); self.symbols];
        let (sources, mut symbols) = (&mut sources[..], Vec::new());
        while let Some(splitter) = splitters.pop() {
            for &state in partition.members(splitter) {
                let (moves, mut at) = (incoming.get(state), 0);
                while at < moves.len() {
                    let (from, symbol) = moves[at];
                    if sources[symbol as usize].is_empty() {
                        symbols.push(symbol as usize);
                    }
                    sources[symbol as usize].push(from);
                    at += 1;
                }
            }
            while let Some(symbol) = symbols.pop() {
                partition.split(&sources[symbol], &mut splitters);
                sources[symbol].clear();
            }
        }
        self.quotient(&partition)
    }

    /// For each state, the states and symbols that lead to it.
    fn incoming(&self) -> Grouped<(u32, u32)> {
        let mut moves = Vec::new();
        for from in 0..self.state_count() as u32 {
            let (row, mut symbol) = (self.row(from), 0);
            while symbol < row.len() {
                if row[symbol] != NONE {
                    moves.push((row[symbol], (from, symbol as u32)));
                }
                symbol += 1;
            }
        }
        Grouped::new(self.state_count(), &moves)
    }

    fn live_states_by_label(&self, incoming: &Grouped<(u32, u32)>) -> Vec<Vec<u32>> {
        let mut live: Vec<bool> = self.labels.iter().map(Option::is_some).collect();
        let live = &mut live[..];
        let mut pending: Vec<u32> = (0..live.len() as u32).filter(|&state| live[state as usize]).collect();
        while let Some(state) = pending.pop() {
            let (moves, mut at) = (incoming.get(state), 0);
            while at < moves.len() {
                if !live[moves[at].0 as usize] {
                    live[moves[at].0 as usize] = true;
                    pending.push(moves[at].0);
                }
                at += 1;
            }
        }
        let label = |state: &u32| self.labels[*state as usize];
        let mut states: Vec<u32> = (0..live.len() as u32).filter(|&state| live[state as usize]).collect();
        states.arrange_by_key(label);
        states.chunk_by(|a, b| label(a) == label(b)).map(<[u32]>::to_vec).collect()
    }

    /// One state for each block that can be reached.
    fn quotient(&self, partition: &Partition) -> Minimized<L> {
        let places = &partition.places[..];
        let mut dfa = Dfa::new(self.symbols);
        if places[0].block == NONE {
            let mut images = vec![NONE; places.len()];
            images[0] = 0;
            return Minimized { dfa, images };
        }
        let mut numbers = vec![NONE; partition.blocks.len()];
        let numbers = &mut numbers[..];
        numbers[places[0].block as usize] = 0;
        dfa.labels[0] = self.labels[0];
        let (mut originals, mut done) = (vec![0], 0);
        while let Some(&original) = originals.get(done) {
            let (row, mut symbol) = (self.row(original), 0);
            while symbol < row.len() {
                let to = row[symbol];
                if to != NONE && places[to as usize].block != NONE {
                    let number = &mut numbers[places[to as usize].block as usize];
                    if *number == NONE {
                        *number = dfa.add_state(self.labels[to as usize]).0;
                        originals.push(to);
                    }
                    dfa.table[done * self.symbols + symbol] = *number;
                }
                symbol += 1;
            }
            done += 1;
        }
        let image = |place: &Place| if place.block == NONE { NONE } else { numbers[place.block as usize] };
        Minimized { dfa, images: places.iter().map(image).collect() }
    }
}

/// Where a state stands in a [`Partition`].
#[derive(Clone, Copy)]
struct Place {
    block: u32,
    at: u32,
}

/// The states at `start..end`, of which those before `unmarked` are marked.
#[derive(Clone, Copy)]
struct Block {
    start: u32,
    unmarked: u32,
    end: u32,
}

/// A partition whose blocks are ranges of one array, so that a split costs only as much as the states marked.
struct Partition {
    states: Vec<u32>,
    places: Vec<Place>,
    blocks: Vec<Block>,
    touched: Vec<u32>,
}

impl Partition {
    fn new(count: usize, groups: Vec<Vec<u32>>) -> Self {
        let (mut states, mut blocks) = (Vec::new(), Vec::new());
        let mut places = vec![Place { block: NONE, at: 0 }; count];
        for group in groups {
            let start = states.len() as u32;
            for state in group {
                places[state as usize] = Place { block: blocks.len() as u32, at: states.len() as u32 };
                states.push(state);
            }
            blocks.push(Block { start, unmarked: start, end: states.len() as u32 });
        }
        Self { states, places, blocks, touched: Vec::new() }
    }

    fn members(&self, block: u32) -> &[u32] {
        let Block { start, end, .. } = self.blocks[block as usize];
        &self.states[start as usize..end as usize]
    }

    /// Moves the given distinct states to the front of their blocks.
    fn mark(&mut self, marked: &[u32]) {
        let (states, places, blocks) = (&mut self.states[..], &mut self.places[..], &mut self.blocks[..]);
        let mut index = 0;
        while index < marked.len() {
            let state = marked[index];
            index += 1;
            let place = places[state as usize];
            let block = &mut blocks[place.block as usize];
            if block.end - block.start == 1 {
                continue;
            }
            if block.unmarked == block.start {
                self.touched.push(place.block);
            }
            let displaced = states[block.unmarked as usize];
            states[place.at as usize] = displaced;
            places[displaced as usize].at = place.at;
            states[block.unmarked as usize] = state;
            places[state as usize].at = block.unmarked;
            block.unmarked += 1;
        }
    }

    /// Splits every block that `marked` holds only part of. The smaller part is a new block and a splitter.
    fn split(&mut self, marked: &[u32], splitters: &mut Vec<u32>) {
        self.mark(marked);
        while let Some(old) = self.touched.pop() {
            let Block { start, unmarked, end } = self.blocks[old as usize];
            let front = Block { start, unmarked: start, end: unmarked };
            let back = Block { start: unmarked, unmarked, end };
            let (small, large) =
                if unmarked - start <= end - unmarked { (front, back) } else { (back, front) };
            self.blocks[old as usize] = large;
            if small.start < small.end {
                let new = self.blocks.len() as u32;
                for &state in &self.states[small.start as usize..small.end as usize] {
                    self.places[state as usize].block = new;
                }
                self.blocks.push(small);
                splitters.push(new);
            }
        }
    }
}
