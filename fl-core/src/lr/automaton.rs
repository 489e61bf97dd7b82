//! The canonical collections of LR(0) and of LR(1) item sets (Knuth).
//!
//! One construction makes both. A state is known by its kernel: items, each with the number of a
//! lookahead set. For LR(0) that set is always the empty one. States are numbered breadth first, and
//! successors in the order of the items, as textbooks do.

use std::hash::Hash;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::augmented::{Augmented, Closure, NONE};
use super::{Item, StateId};
use crate::bnf::ProductionId;
use crate::sort::Sort;
use crate::{Limit, LimitExceeded};

/// Lists that lie end to end in one array.
#[derive(Debug, Clone)]
pub(super) struct Lists<T> {
    pub(super) all: Vec<T>,
    starts: Vec<usize>,
}

impl<T> Default for Lists<T> {
    fn default() -> Self {
        Self { all: Vec::new(), starts: vec![0] }
    }
}

impl<T> Lists<T> {
    pub(super) fn push(&mut self, list: impl IntoIterator<Item = T>) {
        self.all.extend(list);
        self.starts.push(self.all.len());
    }

    pub(super) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub(super) fn range(&self, list: usize) -> Range<usize> {
        self.starts[list]..self.starts[list + 1]
    }

    pub(super) fn get(&self, list: usize) -> &[T] {
        &self.all[self.range(list)]
    }
}

/// Numbers distinct lists in the order they are met.
#[derive(Default)]
struct Numbering<T> {
    lists: Lists<T>,
    numbers: FxHashMap<Box<[T]>, u32>,
}

impl<T: Copy + Eq + Hash> Numbering<T> {
    fn number(&mut self, list: &[T]) -> u32 {
        if let Some(&number) = self.numbers.get(list) {
            return number;
        }
        let number = self.lists.len() as u32;
        self.lists.push(list.iter().copied());
        self.numbers.insert(list.into(), number);
        number
    }
}

/// Each field but `sets` has a list for each state. The start states come first.
#[derive(Debug, Clone, Default)]
pub(super) struct Automaton {
    /// Items, each with its lookahead set.
    pub(super) kernels: Lists<(u32, u32)>,
    /// Ordered by symbol.
    pub(super) transitions: Lists<(u32, StateId)>,
    /// Ordered by production, each with its lookahead set.
    pub(super) reductions: Lists<(ProductionId, u32)>,
    pub(super) sets: Lists<u64>,
}

impl Automaton {
    pub(super) fn lr0(grammar: &Augmented) -> Result<Self, LimitExceeded> {
        Self::new(grammar, false)
    }

    pub(super) fn lr1(grammar: &Augmented) -> Result<Self, LimitExceeded> {
        Self::new(grammar, true)
    }

    fn new(grammar: &Augmented, with_lookaheads: bool) -> Result<Self, LimitExceeded> {
        let (mut kernels, mut sets) = (Numbering::default(), Numbering::default());
        let empty = sets.number(grammar.lookahead_sets(1)?.row(0));
        for entry in 0..grammar.bnf.entries().len() {
            kernels.number(&[(grammar.start_item(entry), empty)]);
        }
        let (mut this, mut closure, mut item_count) = (Self::default(), Closure::new(grammar), 0);
        let mut successors = vec![Vec::new(); grammar.symbol_count()];
        let (mut transitions, mut reductions, mut set_of_row) = (Vec::new(), Vec::new(), Vec::new());
        while this.state_count() < kernels.lists.len() {
            let kernel = kernels.lists.get(this.state_count());
            closure.close(grammar, kernel.iter().map(|&(item, _)| item));
            item_count += closure.items.len();
            grammar.limits.check(Limit::States, kernels.lists.len())?;
            grammar.limits.check(Limit::LrSize, item_count + sets.lists.all.len())?;
            set_of_row.resize(closure.row_count(), empty);
            if with_lookaheads {
                let rows = closure.lookaheads(grammar, kernel.iter().map(|k| sets.lists.get(k.1 as usize)));
                set_of_row.iter_mut().enumerate().for_each(|(row, set)| *set = sets.number(rows.row(row)));
            }
            for &(item, row) in &closure.items {
                let (symbol, set) = (grammar.next[item as usize], set_of_row[row as usize]);
                if symbol != NONE {
                    if successors[symbol as usize].is_empty() {
                        transitions.push((symbol, StateId::default()));
                    }
                    successors[symbol as usize].push((item + 1, set));
                } else if let Item::Production(production, _) = grammar.item(item) {
                    reductions.push((production, set));
                }
            }
            for (symbol, target) in &mut transitions {
                let kernel = &mut successors[*symbol as usize];
                kernel.sort_unstable();
                *target = StateId::new(kernels.number(kernel) as usize);
                kernel.clear();
            }
            transitions.arrange_by_key(|&(symbol, _)| symbol);
            reductions.arrange();
            this.transitions.push(transitions.drain(..));
            this.reductions.push(reductions.drain(..));
        }
        Ok(Self { kernels: kernels.lists, sets: sets.lists, ..this })
    }

    pub(super) fn state_count(&self) -> usize {
        self.transitions.len()
    }

    /// The place of a transition among those of its state.
    pub(super) fn position(&self, state: StateId, symbol: u32) -> Option<usize> {
        self.transitions.get(state.index()).binary_search_by_key(&symbol, |&(symbol, _)| symbol).ok()
    }

    pub(super) fn target(&self, state: StateId, symbol: u32) -> Option<StateId> {
        self.position(state, symbol).map(|position| self.transitions.get(state.index())[position].1)
    }

    /// Makes `closure` the items of a state.
    pub(super) fn close(&self, grammar: &Augmented, state: StateId, closure: &mut Closure) {
        closure.close(grammar, self.kernels.get(state.index()).iter().map(|&(item, _)| item));
    }
}
