//! LR(1) item sets straight from the definition, and the weaker tables by merging their cores.

use std::collections::{BTreeMap, BTreeSet};

use fl_core::Limits;
use fl_core::bnf::{Bnf, FirstSets, FollowSets, ProductionId, Symbol};
use fl_core::lr::{Item, Lookahead, Method};

pub(crate) type ItemSet = BTreeSet<(Item, Lookahead)>;

/// A state as its items, and its reductions with their lookaheads.
pub(crate) type State = (BTreeSet<Item>, BTreeSet<(ProductionId, Lookahead)>);

pub(crate) struct Definition<'g> {
    bnf: &'g Bnf,
    first: FirstSets,
    follow: FollowSets,
}

impl<'g> Definition<'g> {
    pub(crate) fn new(bnf: &'g Bnf) -> Self {
        let first = bnf.first_sets(1, &Limits::new()).unwrap();
        Self { bnf, follow: bnf.follow_sets(&first).unwrap(), first }
    }

    /// What stands after the dot, less `$`.
    fn rest(&self, item: Item) -> Vec<Symbol> {
        match item {
            Item::Start(entry, 0) => vec![entry.into()],
            Item::Start(..) => Vec::new(),
            Item::Production(id, dot) => self.bnf.production(id).rhs[dot..].to_vec(),
        }
    }

    fn closure(&self, mut pending: Vec<(Item, Lookahead)>) -> ItemSet {
        let mut set = ItemSet::new();
        while let Some((item, after)) = pending.pop() {
            if let (true, [Symbol::Nonterminal(id), rest @ ..]) =
                (set.insert((item, after)), &self.rest(item)[..])
            {
                for string in self.first.of_string(rest).unwrap() {
                    let next = string.first().map_or(after, |&terminal| terminal.into());
                    pending
                        .extend(self.bnf.productions_of(*id).iter().map(|&p| (Item::Production(p, 0), next)));
                }
            }
        }
        set
    }

    pub(crate) fn start(&self) -> ItemSet {
        self.closure(vec![(Item::Start(self.bnf.start(), 0), Lookahead::End)])
    }

    pub(crate) fn goto(&self, set: &ItemSet, symbol: Symbol) -> ItemSet {
        let moved = set.iter().filter(|(item, _)| self.rest(*item).first() == Some(&symbol));
        let moved = moved.map(|&(item, next)| match item {
            Item::Start(entry, dot) => (Item::Start(entry, dot + 1), next),
            Item::Production(id, dot) => (Item::Production(id, dot + 1), next),
        });
        self.closure(moved.collect())
    }

    /// Each item set but the one after `$`, with the length of its shortest viable prefix.
    pub(crate) fn collection(&self) -> Vec<(ItemSet, usize)> {
        let (mut sets, mut done) = (vec![(self.start(), 0)], 0);
        while let Some((set, depth)) = sets.get(done).cloned() {
            done += 1;
            let symbols: BTreeSet<Symbol> =
                set.iter().filter_map(|it| self.rest(it.0).first().copied()).collect();
            for next in symbols.into_iter().map(|symbol| self.goto(&set, symbol)) {
                if sets.iter().all(|(other, _)| *other != next) {
                    sets.push((next, depth + 1));
                }
            }
        }
        sets
    }

    pub(crate) fn state(&self, set: &ItemSet, method: Method) -> State {
        let mut reductions = BTreeSet::new();
        for &(item, next) in set.iter().filter(|(item, _)| self.rest(*item).is_empty()) {
            let Some(id) = item.production() else { continue };
            let follow = self.follow.of(self.bnf.production(id).lhs);
            match method {
                Method::Lr0 => reductions.extend(Lookahead::all(self.bnf).map(|next| (id, next))),
                Method::Slr1 => reductions.extend(follow.iter().map(|it| (id, it.first().copied().into()))),
                _ => reductions.extend([(id, next)]),
            }
        }
        (set.iter().map(|&(item, _)| item).collect(), reductions)
    }

    /// The states of a method's table, sorted.
    pub(crate) fn states(&self, collection: &[(ItemSet, usize)], method: Method) -> Vec<State> {
        let mut states: Vec<State> = collection.iter().map(|(set, _)| self.state(set, method)).collect();
        if method != Method::Lr1 {
            let mut merged: BTreeMap<_, BTreeSet<_>> = BTreeMap::new();
            states
                .into_iter()
                .for_each(|(core, reductions)| merged.entry(core).or_default().extend(reductions));
            states = merged.into_iter().collect();
        }
        states.push(([Item::Start(self.bnf.start(), 2)].into(), BTreeSet::new()));
        states.sort();
        states
    }

    /// The number of actions in a cell.
    pub(crate) fn actions(&self, (items, reductions): &State, next: Lookahead) -> usize {
        let shifts = items.iter().any(|&item| match next {
            Lookahead::Terminal(terminal) => self.rest(item).first() == Some(&terminal.into()),
            Lookahead::End => matches!(item, Item::Start(_, 1)),
        });
        usize::from(shifts) + reductions.iter().filter(|it| it.1 == next).count()
    }
}
