//! Sentences made by steering a leftmost derivation. Wherever nothing steers, the derivation takes the
//! productions of a shortest sentence, and so it ends, cycles or not.

use std::collections::VecDeque;

use crate::bnf::{Bnf, NonterminalId, ProductionId, ShortestSentences, Symbol, TerminalId};
use crate::{Limit, LimitExceeded, Limits};

/// The length of a shortest sentence of a production; none if it has no sentence.
fn least_length(bnf: &Bnf, shortest: &ShortestSentences<'_>, id: ProductionId) -> Option<usize> {
    let length = |symbol: &Symbol| symbol.nonterminal().map_or(Some(1), |it| shortest.length(it));
    bnf.production(id).rhs.iter().try_fold(0usize, |sum, symbol| Some(sum.saturating_add(length(symbol)?)))
}

/// An endless iterator over random sentences, or an empty one for the empty language. The same seed
/// gives the same sentences.
#[derive(Debug, Clone)]
pub struct RandomSentences<'g> {
    bnf: &'g Bnf,
    shortest: ShortestSentences<'g>,
    /// For each nonterminal, whether a recursion can be reached from it.
    grows: Vec<bool>,
    limits: Limits,
    size: usize,
    state: u64,
}

impl<'g> RandomSentences<'g> {
    /// Sentences of up to `size` terminals, or else as short as they can be.
    pub fn new(bnf: &'g Bnf, seed: u64, size: usize, limits: &Limits) -> Self {
        let shortest = bnf.shortest_sentences();
        // Peels off the nonterminals that use only those already peeled off.
        let (mut uses, mut users) =
            (vec![0; bnf.nonterminals().len()], vec![Vec::new(); bnf.nonterminals().len()]);
        for production in
            bnf.productions().iter().filter(|it| it.nonterminals().all(|it| shortest.length(it).is_some()))
        {
            for used in production.nonterminals() {
                uses[production.lhs.index()] += 1;
                users[used.index()].push(production.lhs.index());
            }
        }
        let mut bounded: Vec<usize> = (0..uses.len()).filter(|&it| uses[it] == 0).collect();
        while let Some(peeled) = bounded.pop() {
            for &user in &users[peeled] {
                uses[user] -= 1;
                bounded.extend((uses[user] == 0).then_some(user));
            }
        }
        Self {
            bnf,
            shortest,
            grows: uses.iter().map(|&left| left > 0).collect(),
            limits: limits.clone(),
            size,
            state: seed,
        }
    }

    /// A number below `bound`, by SplitMix64.
    fn below(&mut self, bound: usize) -> usize {
        self.state = self.state.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.state ^ self.state >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        ((mixed ^ mixed >> 31) % bound as u64) as usize
    }

    /// A production that is at most `slack` longer than it must be, and by how much it is.
    fn choose(&mut self, nonterminal: NonterminalId, slack: usize) -> Option<(ProductionId, usize)> {
        let least = self.shortest.length(nonterminal)?;
        let extra = |&id| Some((id, least_length(self.bnf, &self.shortest, id)? - least));
        let mut fitting: Vec<_> = self
            .bnf
            .productions_of(nonterminal)
            .iter()
            .filter_map(extra)
            .filter(|it| it.1 <= slack)
            .collect();
        // The more room there is, the less likely is a production that cannot use it.
        let insist = self.below(slack + 1) > 1;
        let grows = |it: &(ProductionId, usize)| {
            self.bnf.production(it.0).nonterminals().any(|it| self.grows[it.index()])
        };
        if insist && fitting.iter().any(grows) {
            fitting.retain(grows);
        }
        Some(fitting[self.below(fitting.len())])
    }
}

impl Iterator for RandomSentences<'_> {
    type Item = Result<Vec<TerminalId>, LimitExceeded>;

    fn next(&mut self) -> Option<Self::Item> {
        let (bnf, least) = (self.bnf, self.shortest.length(self.bnf.start())?);
        if let Err(exceeded) = self.limits.check(Limit::SetSize, least.max(self.size)) {
            return Some(Err(exceeded));
        }
        // Each symbol has a share of the room to spare, and hands on what it does not use.
        let mut pending = vec![(Symbol::from(bnf.start()), self.size.saturating_sub(least))];
        let (mut sentence, mut unused) = (Vec::new(), 0);
        let mut choices_left =
            (self.size + 1) * 4 * bnf.nonterminals().len().min(64) + bnf.nonterminals().len();
        while let Some((symbol, share)) = pending.pop() {
            let Some(nonterminal) = symbol.nonterminal() else {
                sentence.extend(symbol.terminal());
                continue;
            };
            if choices_left == 0 {
                sentence.extend(self.shortest.sentence(nonterminal, &self.limits).ok().flatten()?);
                continue;
            }
            choices_left -= 1;
            let (id, extra) = self.choose(nonterminal, share + unused)?;
            unused = share + unused - extra;
            let mut growing = bnf.production(id).nonterminals().filter(|it| self.grows[it.index()]).count();
            for &symbol in bnf.production(id).rhs.iter().rev() {
                let mut share = 0;
                if symbol.nonterminal().is_some_and(|it| self.grows[it.index()]) {
                    share =
                        if growing == 1 { unused } else { self.below(2 * unused / growing + 1).min(unused) };
                    (unused, growing) = (unused - share, growing - 1);
                }
                pending.push((symbol, share));
            }
        }
        Some(Ok(sentence))
    }
}

/// Short sentences whose derivations together use every useful production.
pub fn covering_sentences(bnf: &Bnf, limits: &Limits) -> Result<Vec<Vec<TerminalId>>, LimitExceeded> {
    let shortest = bnf.shortest_sentences();
    // A breadth-first search notes the production and position by which it first reaches each nonterminal.
    let mut reached_by = vec![None; bnf.nonterminals().len()];
    let (mut queue, mut useful) = (VecDeque::from([bnf.start()]), Vec::new());
    while let Some(nonterminal) = queue.pop_front() {
        for &id in
            bnf.productions_of(nonterminal).iter().filter(|&&id| least_length(bnf, &shortest, id).is_some())
        {
            useful.push(id);
            for (at, symbol) in bnf.production(id).rhs.iter().enumerate() {
                if let Some(used) =
                    symbol.nonterminal().filter(|&it| it != bnf.start() && reached_by[it.index()].is_none())
                {
                    reached_by[used.index()] = Some((id, at));
                    queue.push_back(used);
                }
            }
        }
    }
    let (mut covered, mut sentences, mut size) = (vec![false; bnf.productions().len()], Vec::new(), 0);
    for &target in useful.iter().rev() {
        if covered[target.index()] {
            continue;
        }
        let above = |&(id, _): &(ProductionId, usize)| reached_by[bnf.production(id).lhs.index()];
        let mut path: Vec<_> = std::iter::successors(Some((target, usize::MAX)), above).collect();
        let (mut pending, mut sentence) = (vec![(Symbol::from(bnf.start()), true)], Vec::new());
        while let Some((symbol, is_on_path)) = pending.pop() {
            sentence.extend(symbol.terminal());
            let Some(nonterminal) = symbol.nonterminal() else { continue };
            let step = if is_on_path {
                path.pop()
            } else {
                shortest.production(nonterminal).map(|id| (id, usize::MAX))
            };
            let Some((id, onward)) = step else { continue };
            covered[id.index()] = true;
            size += 1;
            limits.check(Limit::SetSize, size / 16)?;
            pending
                .extend(bnf.production(id).rhs.iter().enumerate().rev().map(|(at, &it)| (it, at == onward)));
        }
        sentences.push(sentence);
    }
    sentences.sort_by(|left, right| (left.len(), left).cmp(&(right.len(), right)));
    sentences.dedup();
    Ok(sentences)
}
