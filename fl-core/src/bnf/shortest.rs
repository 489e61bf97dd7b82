//! A shortest sentence of each nonterminal, by Knuth's generalisation of Dijkstra's algorithm.
//!
//! A production is weighed once all its nonterminals are settled, and is no lighter than any of
//! them, so the lightest waiting production settles its left side. Each production passes through
//! the heap once. Only the choice is stored, since a shortest sentence can be exponentially long.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Bnf, NonterminalId, ProductionId, Symbol, TerminalId};
use crate::{Limit, LimitExceeded, Limits};

/// The result of [`Bnf::shortest_sentences`].
#[derive(Debug, Clone)]
pub struct ShortestSentences<'g> {
    bnf: &'g Bnf,
    best: Vec<Option<(usize, ProductionId)>>,
}

impl Bnf {
    /// Finds a shortest string of terminals for every productive nonterminal.
    pub fn shortest_sentences(&self) -> ShortestSentences<'_> {
        let occurrences = self.occurrences();
        let mut waiting: Vec<usize> = self.productions().iter().map(|p| p.nonterminals().count()).collect();
        let mut lengths: Vec<usize> =
            self.productions().iter().zip(&waiting).map(|(p, waiting)| p.rhs.len() - waiting).collect();
        let mut ready: BinaryHeap<_> = (0..waiting.len())
            .filter(|&index| waiting[index] == 0)
            .map(|index| Reverse((lengths[index], ProductionId::new(index))))
            .collect();
        let mut best = vec![None; self.nonterminals().len()];
        while let Some(Reverse((length, production))) = ready.pop() {
            let lhs = self.production(production).lhs.index();
            if best[lhs].is_some() {
                continue;
            }
            best[lhs] = Some((length, production));
            for &user in &occurrences[lhs] {
                lengths[user.index()] = lengths[user.index()].saturating_add(length);
                waiting[user.index()] -= 1;
                if waiting[user.index()] == 0 {
                    ready.push(Reverse((lengths[user.index()], user)));
                }
            }
        }
        ShortestSentences { bnf: self, best }
    }
}

impl ShortestSentences<'_> {
    /// The length of a shortest sentence, at most `usize::MAX`; none for an unproductive nonterminal.
    pub fn length(&self, nonterminal: NonterminalId) -> Option<usize> {
        self.best[nonterminal.index()].map(|(length, _)| length)
    }

    /// The production that a shortest derivation begins with. Following these always ends.
    pub(crate) fn production(&self, nonterminal: NonterminalId) -> Option<ProductionId> {
        self.best[nonterminal.index()].map(|(_, production)| production)
    }

    /// A shortest sentence; none for an unproductive nonterminal. [`Limit::SetSize`] bounds its length.
    pub fn sentence(
        &self,
        nonterminal: NonterminalId,
        limits: &Limits,
    ) -> Result<Option<Vec<TerminalId>>, LimitExceeded> {
        let Some(length) = self.length(nonterminal) else { return Ok(None) };
        limits.check(Limit::SetSize, length)?;
        let mut sentence = Vec::with_capacity(length);
        let mut pending = vec![Symbol::from(nonterminal)];
        while let Some(symbol) = pending.pop() {
            match symbol {
                Symbol::Terminal(terminal) => sentence.push(terminal),
                Symbol::Nonterminal(id) => {
                    // A derivation of ε is left out: it can be exponentially large too.
                    if let Some((1.., production)) = self.best[id.index()] {
                        pending.extend(self.bnf.production(production).rhs.iter().rev());
                    }
                }
            }
        }
        Ok(Some(sentence))
    }
}
