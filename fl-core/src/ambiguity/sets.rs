//! Sets of terminals that tell early when two strings of symbols cannot derive the same text.

use std::ops::Range;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use crate::bnf::{Bnf, Dependencies, NonterminalId, NonterminalSet, Production, Symbol};

id! {
    /// A set of terminals and ε.
    pub(super) SetId
}

/// FIRST₁ and LAST₁ of symbols and strings.
pub(super) struct Sets<'g> {
    bnf: &'g Bnf,
    nullable: NonterminalSet,
    /// The set of each terminal alone, then that of ε alone, then the others.
    sets: Vec<FixedBitSet>,
    first: Vec<SetId>,
    last: Vec<SetId>,
    concatenations: FxHashMap<(SetId, SetId), SetId>,
    extensions: Vec<Option<FixedBitSet>>,
    /// From each nonterminal to those that it can begin with.
    pub(super) left_corners: Dependencies,
}

impl<'g> Sets<'g> {
    pub(super) fn new(bnf: &'g Bnf) -> Self {
        let (nullable, size) = (bnf.nullable(), bnf.terminals().len() + 1);
        let alone = |bit| {
            let mut set = FixedBitSet::with_capacity(size);
            set.insert(bit);
            set
        };
        let mut sets: Vec<FixedBitSet> = (0..size).map(alone).collect();
        let (first, left_corners) = corners(bnf, &nullable, &mut sets, Production::left_corners);
        let (last, _) = corners(bnf, &nullable, &mut sets, Production::right_corners);
        let (concatenations, extensions) = (FxHashMap::default(), vec![None; first.len()]);
        Self { bnf, nullable, sets, first, last, concatenations, extensions, left_corners }
    }

    /// The set of ε alone.
    pub(super) fn epsilon(&self) -> SetId {
        SetId::new(self.bnf.terminals().len())
    }

    pub(super) fn has_epsilon(&self, set: SetId) -> bool {
        self.sets[set.index()].contains(self.epsilon().index())
    }

    pub(super) fn meet(&self, one: SetId, other: SetId) -> bool {
        let (low, high) = (one.min(other), one.max(other));
        if low <= self.epsilon() {
            return self.sets[high.index()].contains(low.index());
        }
        !self.sets[low.index()].is_disjoint(&self.sets[high.index()])
    }

    /// FIRST₁ of a symbol followed by a string whose FIRST₁ is `rest`.
    pub(super) fn first(&mut self, symbol: Symbol, rest: SetId) -> SetId {
        self.concatenate(of(&self.first, symbol), rest)
    }

    /// FIRST₁ and LAST₁ of a string.
    pub(super) fn ends(&mut self, symbols: &[Symbol]) -> [SetId; 2] {
        let first = symbols.iter().rfold(self.epsilon(), |rest, &it| self.first(it, rest));
        let last =
            symbols.iter().fold(self.epsilon(), |rest, &it| self.concatenate(of(&self.last, it), rest));
        [first, last]
    }

    fn concatenate(&mut self, head: SetId, rest: SetId) -> SetId {
        if !self.has_epsilon(head) {
            return head;
        }
        let (epsilon, sets) = (self.epsilon().index(), &mut self.sets);
        *self.concatenations.entry((head, rest)).or_insert_with(|| {
            let mut set = sets[head.index()].clone();
            set.set(epsilon, false);
            set.union_with(&sets[rest.index()]);
            if set == sets[rest.index()] {
                return rest;
            }
            sets.push(set);
            SetId::new(sets.len() - 1)
        })
    }

    /// False only if `id` derives no two strings u and uav with a in `next`.
    pub(super) fn may_go_on(&mut self, id: NonterminalId, next: SetId, work: &mut usize) -> bool {
        let extensions = self.extensions[id.index()].take().unwrap_or_else(|| self.extensions(id, work));
        let possible = !extensions.is_disjoint(&self.sets[next.index()]);
        self.extensions[id.index()] = Some(extensions);
        possible
    }

    /// If u is empty, a begins a string of `id`. Otherwise the last terminal of u is in LAST₁, and in the
    /// tree of uav some production puts it next to a.
    fn extensions(&mut self, id: NonterminalId, work: &mut usize) -> FixedBitSet {
        /// This many symbols are scanned in the time of a step of the search.
        const SYMBOLS_PER_STEP: usize = 16;
        let (bnf, last) = (self.bnf, self.last[id.index()]);
        let mut found = self.sets[self.first[id.index()].index()].clone();
        if !self.nullable.contains(id) {
            found.clear();
        }
        let (mut seen, mut pending, mut scanned) = (NonterminalSet::new(bnf), vec![id], 0);
        seen.insert(id);
        while let Some(lhs) = pending.pop() {
            for production in bnf.productions_of(lhs).iter().map(|&it| bnf.production(it)) {
                let mut after_last = false;
                for &symbol in &production.rhs {
                    let first = of(&self.first, symbol);
                    if after_last {
                        found.union_with(&self.sets[first.index()]);
                    }
                    after_last =
                        after_last && self.has_epsilon(first) || self.meet(of(&self.last, symbol), last);
                }
                pending.extend(production.nonterminals().filter(|&it| seen.insert(it)));
                scanned += production.rhs.len() + 1;
            }
        }
        *work += scanned / SYMBOLS_PER_STEP;
        found.set(self.epsilon().index(), false);
        found
    }
}

fn of(table: &[SetId], symbol: Symbol) -> SetId {
    match symbol {
        Symbol::Terminal(id) => SetId::new(id.index()),
        Symbol::Nonterminal(id) => table[id.index()],
    }
}

/// The terminals at one end of each nonterminal, which all the members of a component share.
fn corners(
    bnf: &Bnf,
    nullable: &NonterminalSet,
    sets: &mut Vec<FixedBitSet>,
    positions: fn(&Production, &NonterminalSet) -> Range<usize>,
) -> (Vec<SetId>, Dependencies) {
    let graph = Dependencies::new(bnf, |production| positions(production, nullable));
    let epsilon = bnf.terminals().len();
    let mut order: Vec<NonterminalId> = bnf.nonterminals().collect();
    order.sort_by_key(|&id| graph.component(id));
    let mut shared = vec![FixedBitSet::with_capacity(epsilon + 1); order.len()];
    for lhs in order {
        let (below, own) = shared.split_at_mut(graph.component(lhs));
        for production in bnf.productions_of(lhs).iter().map(|&id| bnf.production(id)) {
            let symbols = &production.rhs[positions(production, nullable)];
            own[0].extend(symbols.iter().filter_map(|it| it.terminal()).map(|it| it.index()));
        }
        for set in graph.edges(lhs).iter().filter_map(|edge| below.get(graph.component(edge.1))) {
            own[0].union_with(set);
        }
    }
    let table = bnf.nonterminals().map(|id| {
        let mut set = shared[graph.component(id)].clone();
        set.set(epsilon, nullable.contains(id));
        sets.push(set);
        SetId::new(sets.len() - 1)
    });
    (table.collect(), graph)
}
