//! The recogniser: one set of items for each position of the input.
//!
//! Three things are added to Earley's algorithm.
//! - The dot passes over a nullable symbol at once (Aycock and Horspool), so only completions that
//!   have read something are carried out, and those look only at sets that are finished.
//! - A production is predicted only if it can begin with the next terminal.
//! - Where just one item waits for a nonterminal, and ends with it, completing the one completes
//!   the other. Only the top of such a chain is added (Leo), so right recursion is linear.
//!
//! Each item keeps the first two [`Link`]s that made it. Different links stand for different
//! derivations, and a first link leads only to older items.

use std::collections::hash_map::Entry;
use std::ops::Range;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::Rejection;
use super::dotted::{Dot, DottedRules};
use crate::bnf::{NonterminalId, Symbol, TerminalId};
use crate::{Limit, LimitExceeded, Limits};

id! {
    pub(super) ItemId
}

id! {
    pub(super) WaiterId
}

/// How an item came about.
#[derive(Debug, Clone, Copy)]
pub(super) enum Link {
    Predicted,
    /// From this item, by a terminal.
    Scanned(ItemId),
    /// From this item, by a nonterminal that derives ε.
    Passed(ItemId),
    /// From the top of the waiter's chain, because the complete item is what it waited for.
    Completed(WaiterId, ItemId),
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Item {
    pub(super) dot: Dot,
    origin: u32,
    pub(super) link: Link,
}

/// An item with a nonterminal after its dot.
#[derive(Debug, Clone, Copy)]
pub(super) struct Waiter {
    awaited: NonterminalId,
    pub(super) item: ItemId,
    /// The item that advances when the nonterminal is complete: `item`, or the top of its chain.
    pub(super) top: ItemId,
}

pub(super) struct Chart<'a> {
    pub(super) rules: &'a DottedRules<'a>,
    limits: &'a Limits,
    /// Set after set.
    items: Vec<Item>,
    second_links: FxHashMap<ItemId, Link>,
    /// Set after set, each sorted by what is awaited.
    waiters: Vec<Waiter>,
    /// Where the waiters of each set begin, the current one included.
    waiters_from: Vec<u32>,
    /// Where the items of the current set begin.
    current: usize,
    /// Its items whose dot has just passed a nonterminal. No others can be made twice.
    advanced: FxHashMap<(Dot, u32), ItemId>,
    /// The dots whose rest can begin with a terminal at the current position.
    viable: FixedBitSet,
    /// For each nonterminal, the last set that predicted it.
    predicted: Vec<u32>,
    /// The items made, each as often as it was made: a bound on time as well as on memory.
    work: usize,
}

impl<'a> Chart<'a> {
    pub(super) fn new(rules: &'a DottedRules<'a>, limits: &'a Limits) -> Self {
        Self {
            rules,
            limits,
            items: vec![Item { dot: Dot::START, origin: 0, link: Link::Predicted }],
            second_links: FxHashMap::default(),
            waiters: Vec::new(),
            waiters_from: vec![0],
            current: 0,
            advanced: FxHashMap::default(),
            viable: rules.no_dots(),
            predicted: vec![u32::MAX; rules.bnf.nonterminals().len()],
            work: 0,
        }
    }

    pub(super) fn item(&self, id: ItemId) -> Item {
        self.items[id.index()]
    }

    pub(super) fn second_link(&self, id: ItemId) -> Option<Link> {
        self.second_links.get(&id).copied()
    }

    pub(super) fn waiter(&self, id: WaiterId) -> Waiter {
        self.waiters[id.index()]
    }

    fn position(&self) -> u32 {
        self.waiters_from.len() as u32 - 1
    }

    /// Finishes the current set and moves over one of `terminals`. If none fits, it stays and gives false.
    pub(super) fn read(
        &mut self,
        terminals: impl IntoIterator<Item = TerminalId>,
    ) -> Result<bool, LimitExceeded> {
        self.viable.clear();
        for terminal in terminals {
            self.viable.union_with(self.rules.beginning_with(terminal));
        }
        let (first_waiter, mut scanned, mut next) = (self.waiters.len(), Vec::new(), self.current);
        while let Some(&Item { dot, origin, .. }) = self.items.get(next) {
            let (id, viable) = (ItemId::new(next), self.viable.contains(dot.index()));
            match self.rules.next(dot) {
                Some(Symbol::Terminal(_)) if viable => {
                    scanned.push(Item { dot: dot.advanced(), origin, link: Link::Scanned(id) });
                }
                Some(Symbol::Nonterminal(awaited)) => {
                    if viable {
                        self.waiters.push(Waiter { awaited, item: id, top: id });
                        self.predict(awaited);
                    }
                    if self.rules.is_nullable(awaited) {
                        self.advance(id, Link::Passed(id));
                    }
                }
                None if origin < self.position() => self.complete(id),
                _ => {}
            }
            self.limits.check(Limit::EarleyWork, self.work)?;
            // A second link takes the room of two items.
            self.limits.check(Limit::ChartSize, self.items.len() + 2 * self.second_links.len())?;
            next += 1;
        }
        if scanned.is_empty() {
            return Ok(false);
        }
        self.waiters_from.push(self.waiters.len() as u32);
        self.chain_waiters(first_waiter);
        self.advanced.clear();
        self.current = self.items.len();
        self.work += scanned.len();
        self.items.append(&mut scanned);
        Ok(true)
    }

    fn predict(&mut self, nonterminal: NonterminalId) {
        let origin = self.position();
        if std::mem::replace(&mut self.predicted[nonterminal.index()], origin) == origin {
            return;
        }
        for &dot in self.rules.initial(nonterminal) {
            if self.viable.contains(dot.index()) {
                self.items.push(Item { dot, origin, link: Link::Predicted });
                self.work += 1;
            }
        }
    }

    fn complete(&mut self, item: ItemId) {
        for index in self.waiting_for(item) {
            self.advance(self.waiters[index].top, Link::Completed(WaiterId::new(index), item));
        }
    }

    /// Adds `from` to the current set with its dot past the next nonterminal.
    fn advance(&mut self, from: ItemId, link: Link) {
        let Item { dot, origin, .. } = self.item(from);
        self.work += 1;
        match self.advanced.entry((dot.advanced(), origin)) {
            Entry::Occupied(known) => {
                self.second_links.entry(*known.get()).or_insert(link);
            }
            Entry::Vacant(place) => {
                place.insert(ItemId::new(self.items.len()));
                self.items.push(Item { dot: dot.advanced(), origin, link });
            }
        }
    }

    /// The waiters for the left side of `item`, in the set where it began.
    fn waiting_for(&self, item: ItemId) -> Range<usize> {
        let Item { dot, origin, .. } = self.item(item);
        self.rules.lhs(dot).map_or(0..0, |lhs| self.waiting(origin as usize, lhs))
    }

    fn waiting(&self, set: usize, awaited: NonterminalId) -> Range<usize> {
        let (from, to) = (self.waiters_from[set] as usize, self.waiters_from[set + 1] as usize);
        let set = &self.waiters[from..to];
        from + set.partition_point(|it| it.awaited < awaited)
            ..from + set.partition_point(|it| it.awaited <= awaited)
    }

    /// The waiter among `waiting`, if there is just one and nothing but ε can follow what it awaits.
    fn chainable(&self, waiting: Range<usize>) -> Option<WaiterId> {
        let [only] = self.waiters[waiting.clone()] else { return None };
        self.rules.is_finished(self.item(only.item).dot.advanced()).then(|| WaiterId::new(waiting.start))
    }

    /// The waiter that completing `item` would complete in turn.
    pub(super) fn above(&self, item: ItemId) -> Option<WaiterId> {
        self.chainable(self.waiting_for(item))
    }

    /// Sorts the waiters of the set just finished and finds their tops. They are taken oldest first,
    /// since an item is younger than the only one that can have predicted it.
    fn chain_waiters(&mut self, from: usize) {
        let by_age = self.waiters[from..].to_vec();
        self.waiters[from..].sort_by_key(|waiter| waiter.awaited);
        for Waiter { awaited, item, .. } in by_age {
            let Some(waiter) = self.chainable(self.waiting(self.position() as usize - 1, awaited)) else {
                continue;
            };
            if let Some(above) = self.above(item) {
                self.waiters[waiter.index()].top = self.waiter(above).top;
            }
        }
    }

    /// The item which says that all that was read is a sentence.
    pub(super) fn accepting_item(&self) -> Option<ItemId> {
        self.advanced.get(&(Dot::ACCEPT, 0)).copied()
    }

    /// What could have come at the position where [`read`](Self::read) failed.
    pub(super) fn rejection(&self) -> Rejection {
        Rejection {
            position: self.position() as usize,
            expected: self.rules.first(self.items[self.current..].iter().map(|item| item.dot).collect()),
            end_expected: self.accepting_item().is_some(),
        }
    }
}
