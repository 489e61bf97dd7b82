//! The shortest text around each nonterminal, by Dijkstra's algorithm from the entries.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::bnf::{Bnf, NonterminalId, ProductionId, ShortestSentences, Symbol};

/// A position in a right side.
type Place = (ProductionId, usize);

/// For each nonterminal A, a derivation of uAv from an entry with uv as short as can be.
pub(super) struct Contexts<'g> {
    bnf: &'g Bnf,
    pub(super) shortest: ShortestSentences<'g>,
    /// The length of uv, and where A stands unless it is the entry.
    best: Vec<Option<(usize, Option<Place>)>>,
}

impl<'g> Contexts<'g> {
    /// The grammar must be reduced.
    pub(super) fn new(bnf: &'g Bnf) -> Self {
        let best = vec![None; bnf.nonterminals().len()];
        let mut contexts = Self { bnf, shortest: bnf.shortest_sentences(), best };
        let mut queue: BinaryHeap<_> = bnf.entries().iter().map(|&id| Reverse((0usize, id, None))).collect();
        while let Some(Reverse((around, lhs, place))) = queue.pop() {
            if contexts.best[lhs.index()].is_some() {
                continue;
            }
            contexts.best[lhs.index()] = Some((around, place));
            for &id in bnf.productions_of(lhs) {
                let rhs = &bnf.production(id).rhs;
                let whole = rhs.iter().fold(around, |sum, &it| sum.saturating_add(contexts.length(it)));
                for (position, &symbol) in rhs.iter().enumerate() {
                    // A length that has overflowed stays as high as it can be.
                    let rest = if whole == usize::MAX { whole } else { whole - contexts.length(symbol) };
                    queue.extend(symbol.nonterminal().map(|it| Reverse((rest, it, Some((id, position))))));
                }
            }
        }
        contexts
    }

    /// The length of a shortest string of terminals that a symbol derives.
    pub(super) fn length(&self, symbol: Symbol) -> usize {
        symbol.nonterminal().map_or(1, |id| self.shortest.length(id).unwrap_or(usize::MAX))
    }

    /// The length of the context. A start symbol that only joins the entries has none.
    pub(super) fn around(&self, id: NonterminalId) -> Option<usize> {
        self.best[id.index()].map(|best| best.0)
    }

    /// The entry and its sentential form in which `id` has been replaced by `inner`.
    pub(super) fn surround(
        &self,
        mut id: NonterminalId,
        mut inner: Vec<Symbol>,
    ) -> (NonterminalId, Vec<Symbol>) {
        let mut form = Vec::new();
        while let Some((_, Some((production, position)))) = self.best[id.index()] {
            let production = self.bnf.production(production);
            form.extend(production.rhs[..position].iter().rev());
            inner.extend(&production.rhs[position + 1..]);
            id = production.lhs;
        }
        form.reverse();
        form.extend(inner);
        (id, form)
    }
}
