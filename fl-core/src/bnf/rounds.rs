//! FIRST_k and FOLLOW_k round by round, as they are worked by hand.
//!
//! This is Kleene iteration: each round evaluates the equations on the sets of the round before, and
//! the first round that adds nothing has reached the least solution. An equation none of whose inputs
//! grew would give what it gave before, so it is skipped.

use std::collections::{BTreeMap, BTreeSet};

use super::first_follow::only_empty_string;
use super::{Bnf, FirstSets, LookaheadSet, NonterminalId, ProductionId};
use crate::{Limit, LimitExceeded, Limits};

/// What one production adds to one set in one round.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Gain {
    /// The round, from 1. In round 0 the end of the input comes to follow the start symbol.
    pub round: usize,
    /// Whose set grows.
    pub nonterminal: NonterminalId,
    /// The production whose equation gives the strings. Round 0 has none.
    pub production: Option<ProductionId>,
    /// The strings that are new.
    pub strings: LookaheadSet,
}

struct Log<'a> {
    limits: &'a Limits,
    sets: Vec<LookaheadSet>,
    size: usize,
    gains: Vec<Gain>,
}

impl<'a> Log<'a> {
    fn new(bnf: &Bnf, limits: &'a Limits) -> Self {
        Self { limits, sets: vec![LookaheadSet::new(); bnf.nonterminals().len()], size: 0, gains: Vec::new() }
    }

    /// Records the part of `gain` that is new.
    fn add(&mut self, mut gain: Gain) -> Result<(), LimitExceeded> {
        gain.strings.retain(|string| self.sets[gain.nonterminal.index()].insert(string.clone()));
        self.size += gain.strings.len();
        self.gains.extend(Some(gain).filter(|gain| !gain.strings.is_empty()));
        self.limits.check(Limit::SetSize, self.size)
    }
}

impl Bnf {
    /// How FIRST_k grows from empty sets, in order.
    pub fn first_rounds(&self, k: usize, limits: &Limits) -> Result<Vec<Gain>, LimitExceeded> {
        let (mut log, mut before) = (Log::new(self, limits), FirstSets::empty(self, k, limits));
        let occurrences = self.occurrences();
        let mut due: BTreeSet<_> = (0..self.productions().len()).map(ProductionId::new).collect();
        let mut round = 0;
        while !due.is_empty() {
            round += 1;
            let first_gain = log.gains.len();
            for id in std::mem::take(&mut due) {
                let (nonterminal, strings) =
                    (self.production(id).lhs, before.of_string(&self.production(id).rhs)?);
                log.add(Gain { round, nonterminal, production: Some(id), strings })?;
            }
            for gain in &log.gains[first_gain..] {
                before.extend(gain.nonterminal, &gain.strings);
                due.extend(&occurrences[gain.nonterminal.index()]);
            }
        }
        Ok(log.gains)
    }

    /// How FOLLOW_k grows from empty sets, in order.
    pub fn follow_rounds(&self, k: usize, limits: &Limits) -> Result<Vec<Gain>, LimitExceeded> {
        let (mut log, first) = (Log::new(self, limits), self.first_sets(k, limits)?);
        log.add(Gain {
            round: 0,
            nonterminal: self.start(),
            production: None,
            strings: only_empty_string(),
        })?;
        let (mut round, mut passed_on) = (0, 0);
        while passed_on < log.gains.len() {
            round += 1;
            let mut news: BTreeMap<NonterminalId, LookaheadSet> = BTreeMap::new();
            for gain in &log.gains[passed_on..] {
                news.entry(gain.nonterminal).or_default().extend(gain.strings.iter().cloned());
            }
            passed_on = log.gains.len();
            for (lhs, after) in news {
                for &id in self.productions_of(lhs) {
                    for (nonterminal, strings) in first.local_follows(&self.production(id).rhs, &after)? {
                        log.add(Gain { round, nonterminal, production: Some(id), strings })?;
                    }
                }
            }
        }
        Ok(log.gains)
    }
}
