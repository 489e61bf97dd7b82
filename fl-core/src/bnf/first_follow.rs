//! FIRST_k and FOLLOW_k as whole sets, for display. The planner never builds these.
//!
//! Both are least solutions of equations over `⊕`, concatenation cut to k terminals:
//! `FIRST(A) ⊇ FIRST(X1) ⊕ ... ⊕ FIRST(Xn)` for `A -> X1 ... Xn`, and
//! `FOLLOW(B) ⊇ FIRST(β) ⊕ FOLLOW(A)` for `A -> α B β`. A work list revisits an equation when one of
//! its inputs has grown. `⊕` distributes over union, so FOLLOW passes on only what is new.

use std::collections::{BTreeSet, VecDeque};

use super::{Bnf, NonterminalId, ProductionId, Symbol, TerminalId};
use crate::{Limit, LimitExceeded, Limits};

/// Strings of at most k terminals, in the order of the terminals' ids.
pub type LookaheadSet = BTreeSet<Vec<TerminalId>>;

/// FIRST_k of every nonterminal: the first k terminals of each of its sentences.
#[derive(Debug, Clone)]
pub struct FirstSets {
    k: usize,
    sets: Vec<LookaheadSet>,
    limits: Limits,
}

/// FOLLOW_k of every nonterminal. After a string shorter than k, the input ends.
#[derive(Debug, Clone)]
pub struct FollowSets {
    sets: Vec<LookaheadSet>,
}

/// `{ε}`: the unit of `⊕`, and what follows an entry.
pub(super) fn only_empty_string() -> LookaheadSet {
    LookaheadSet::from([Vec::new()])
}

impl Bnf {
    /// FIRST_k. [`Limit::SetSize`] bounds the strings of all the sets together.
    pub fn first_sets(&self, k: usize, limits: &Limits) -> Result<FirstSets, LimitExceeded> {
        let mut first = FirstSets::empty(self, k, limits);
        let occurrences = self.occurrences();
        let mut pending: VecDeque<_> = (0..self.productions().len()).rev().map(ProductionId::new).collect();
        let mut is_pending = vec![true; pending.len()];
        let mut size = 0;
        while let Some(id) = pending.pop_front() {
            is_pending[id.index()] = false;
            let production = self.production(id);
            let strings = first.of_string(&production.rhs)?;
            let set = &mut first.sets[production.lhs.index()];
            let before = set.len();
            set.extend(strings);
            if set.len() > before {
                size += set.len() - before;
                limits.check(Limit::SetSize, size)?;
                let users = occurrences[production.lhs.index()].iter();
                pending.extend(users.filter(|user| !std::mem::replace(&mut is_pending[user.index()], true)));
            }
        }
        Ok(first)
    }

    /// FOLLOW_k, with the k and the limits of `first`, which must be of this grammar.
    pub fn follow_sets(&self, first: &FirstSets) -> Result<FollowSets, LimitExceeded> {
        let mut sets = vec![LookaheadSet::new(); self.nonterminals().len()];
        let mut unsent = sets.clone();
        sets[self.start().index()] = only_empty_string();
        unsent[self.start().index()] = only_empty_string();
        let mut pending = VecDeque::from([self.start()]);
        let mut size = 1;
        while let Some(lhs) = pending.pop_front() {
            let news = std::mem::take(&mut unsent[lhs.index()]);
            for &id in self.productions_of(lhs) {
                for (callee, strings) in first.local_follows(&self.production(id).rhs, &news)? {
                    for string in strings {
                        if sets[callee.index()].insert(string.clone()) {
                            if unsent[callee.index()].is_empty() {
                                pending.push_back(callee);
                            }
                            unsent[callee.index()].insert(string);
                            size += 1;
                        }
                    }
                    first.limits.check(Limit::SetSize, size)?;
                }
            }
        }
        Ok(FollowSets { sets })
    }
}

impl FirstSets {
    /// Where the fixed point begins.
    pub(super) fn empty(bnf: &Bnf, k: usize, limits: &Limits) -> Self {
        Self { k, sets: vec![LookaheadSet::new(); bnf.nonterminals().len()], limits: limits.clone() }
    }

    pub(super) fn extend(&mut self, nonterminal: NonterminalId, strings: &LookaheadSet) {
        self.sets[nonterminal.index()].extend(strings.iter().cloned());
    }

    /// FIRST_k of a nonterminal. It is empty if the nonterminal is unproductive.
    pub fn of(&self, nonterminal: NonterminalId) -> &LookaheadSet {
        &self.sets[nonterminal.index()]
    }

    /// FIRST_k of a string of symbols.
    pub fn of_string(&self, symbols: &[Symbol]) -> Result<LookaheadSet, LimitExceeded> {
        if symbols.iter().filter_map(|symbol| symbol.nonterminal()).any(|id| self.of(id).is_empty()) {
            return Ok(LookaheadSet::new());
        }
        let mut strings = only_empty_string();
        for &symbol in symbols {
            if strings.iter().all(|string| string.len() == self.k) {
                break;
            }
            strings = match symbol {
                Symbol::Terminal(terminal) => self.concat(&strings, &self.of_terminal(terminal))?,
                Symbol::Nonterminal(id) => self.concat(&strings, self.of(id))?,
            };
        }
        Ok(strings)
    }

    fn of_terminal(&self, terminal: TerminalId) -> LookaheadSet {
        LookaheadSet::from([vec![terminal; self.k.min(1)]])
    }

    /// For each nonterminal of `rhs`, in order: FIRST_k of what stands after it, `⊕ after`.
    pub(super) fn local_follows(
        &self,
        rhs: &[Symbol],
        after: &LookaheadSet,
    ) -> Result<Vec<(NonterminalId, LookaheadSet)>, LimitExceeded> {
        let Some(leftmost) = rhs.iter().position(|symbol| symbol.nonterminal().is_some()) else {
            return Ok(Vec::new());
        };
        let (mut follows, mut size) = (Vec::new(), 0);
        let mut after = after.clone();
        for (position, &symbol) in rhs.iter().enumerate().skip(leftmost).rev() {
            match symbol {
                Symbol::Terminal(terminal) => after = self.concat(&self.of_terminal(terminal), &after)?,
                Symbol::Nonterminal(id) => {
                    size += after.len();
                    self.limits.check(Limit::SetSize, size)?;
                    let before = if position > leftmost {
                        self.concat(self.of(id), &after)?
                    } else {
                        LookaheadSet::new()
                    };
                    follows.push((id, std::mem::replace(&mut after, before)));
                }
            }
        }
        follows.reverse();
        Ok(follows)
    }

    /// `left ⊕ right`. Only distinct prefixes of `right` are tried, so no string is made over k + 1 times.
    pub(super) fn concat(
        &self,
        left: &LookaheadSet,
        right: &LookaheadSet,
    ) -> Result<LookaheadSet, LimitExceeded> {
        let mut prefixes: Vec<Option<Vec<&[TerminalId]>>> = vec![None; self.k + 1];
        let mut strings = LookaheadSet::new();
        for head in left {
            let room = self.k - head.len();
            let tails = prefixes[room].get_or_insert_with(|| {
                let mut tails: Vec<_> = right.iter().map(|tail| &tail[..room.min(tail.len())]).collect();
                tails.dedup();
                tails
            });
            strings.extend(tails.iter().map(|tail| [head.as_slice(), tail].concat()));
            self.limits.check(Limit::SetSize, strings.len())?;
        }
        Ok(strings)
    }
}

impl FollowSets {
    /// FOLLOW_k of a nonterminal. It is empty if the nonterminal is unreachable.
    pub fn of(&self, nonterminal: NonterminalId) -> &LookaheadSet {
        &self.sets[nonterminal.index()]
    }
}
