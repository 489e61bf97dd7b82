//! A grammar that is being rewritten, with a count of the symbols written.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::bnf::{Bnf, NonterminalId, Symbol};
use crate::theory::{Step, Working};
use crate::{Limit, LimitExceeded, Limits};

/// The right sides of one nonterminal.
pub(super) type Sides = Vec<Vec<Symbol>>;

/// Rules that can be replaced one nonterminal at a time. Ids are those of the grammar it began with.
pub(super) struct Draft<'a> {
    pub(super) symbols: Bnf,
    sides: Vec<Sides>,
    written: usize,
    limits: &'a Limits,
    /// The last number that was put after each stem.
    numbers: FxHashMap<String, usize>,
}

impl<'a> Draft<'a> {
    /// The symbols of `bnf` with no rules.
    pub(super) fn blank(bnf: &Bnf, limits: &'a Limits) -> Self {
        let sides = vec![Vec::new(); bnf.nonterminals().len()];
        Self { symbols: bnf.without_productions(), sides, written: 0, limits, numbers: FxHashMap::default() }
    }

    /// The rules of `bnf`, each once.
    pub(super) fn of(bnf: &Bnf, limits: &'a Limits) -> Self {
        let mut draft = Self::blank(bnf, limits);
        bnf.nonterminals().for_each(|id| draft.set(id, sides_of(bnf, id).map(<[_]>::to_vec).collect()));
        draft
    }

    pub(super) fn sides(&self, id: NonterminalId) -> &Sides {
        &self.sides[id.index()]
    }

    /// Replaces the rules of `id`, leaving out repeats.
    pub(super) fn set(&mut self, id: NonterminalId, mut sides: Sides) {
        let mut seen = FxHashSet::default();
        sides.retain(|side| seen.insert(side.clone()));
        self.sides[id.index()] = sides;
    }

    /// Counts work towards the limit.
    pub(super) fn spend(&mut self, symbols: usize) -> Result<(), LimitExceeded> {
        self.written += symbols;
        self.limits.check(Limit::GrammarSize, self.written)
    }

    /// A new right side, which counts towards the limit.
    pub(super) fn join(&mut self, head: &[Symbol], tail: &[Symbol]) -> Result<Vec<Symbol>, LimitExceeded> {
        self.spend(1 + head.len() + tail.len())?;
        Ok([head, tail].concat())
    }

    /// Adds to `sides` what `first rest` becomes when `first` is replaced by each of its right sides.
    pub(super) fn substitute(
        &mut self,
        first: NonterminalId,
        rest: &[Symbol],
        sides: &mut Sides,
    ) -> Result<(), LimitExceeded> {
        self.spend(self.sides(first).iter().map(|head| 1 + head.len() + rest.len()).sum())?;
        sides.extend(self.sides(first).iter().map(|head| [head, rest].concat()));
        Ok(())
    }

    /// A new nonterminal, called `wanted` or nearly so.
    pub(super) fn fresh(&mut self, wanted: &str) -> NonterminalId {
        self.sides.push(Vec::new());
        self.symbols.fresh_nonterminal(wanted)
    }

    /// A new nonterminal such as `A'`.
    pub(super) fn primed(&mut self, base: NonterminalId) -> NonterminalId {
        self.fresh(&format!("{}'", self.symbols.name(base).trim_end_matches('\'')))
    }

    /// A new nonterminal such as `A_1`.
    pub(super) fn numbered(&mut self, base: NonterminalId) -> NonterminalId {
        let stem = self.symbols.name(base).trim_end_matches('\'').to_owned();
        let number = self.numbers.entry(stem.clone()).or_default();
        loop {
            *number += 1;
            let name = format!("{stem}_{number}");
            if self.symbols.find_nonterminal(&name).is_none() {
                return self.fresh(&name);
            }
        }
    }

    /// Shows the rules of some nonterminals, after a sentence about them.
    pub(super) fn show(&self, ids: &[NonterminalId], working: &mut Working, note: impl FnOnce() -> String) {
        let line = |&id: &NonterminalId| {
            let sides: Vec<_> = self.sides(id).iter().map(|side| self.symbols.string_text(side)).collect();
            format!("{} -> {}\n", self.symbols.symbol_text(id), sides.join(" | "))
        };
        working.add(|| Step::Note(note()));
        working.add(|| Step::Listing(ids.iter().map(line).collect()));
    }

    /// The grammar as it now stands.
    pub(super) fn finish(self) -> Bnf {
        let mut bnf = self.symbols;
        for (id, sides) in bnf.nonterminals().zip(self.sides) {
            let span = bnf.span(id).unwrap_or_default();
            for side in sides {
                bnf.add_production(id, side, span);
            }
        }
        bnf
    }
}

pub(super) fn sides_of(bnf: &Bnf, id: NonterminalId) -> impl Iterator<Item = &[Symbol]> {
    bnf.productions_of(id).iter().map(|&production| &bnf.production(production).rhs[..])
}

/// The nonterminal that a right side begins with.
pub(super) fn leader(side: &[Symbol]) -> Option<NonterminalId> {
    side.first()?.nonterminal()
}

/// Nonterminals as in `{A, B}`.
pub(super) fn set_text(bnf: &Bnf, ids: impl IntoIterator<Item = NonterminalId>) -> String {
    format!("{{{}}}", ids.into_iter().map(|id| bnf.symbol_text(id)).collect::<Vec<_>>().join(", "))
}

/// Ends a stage: leaves out what has become useless, and shows the rest.
pub(super) fn conclude(bnf: &Bnf, working: &mut Working) -> Bnf {
    let reduced = bnf.reduced();
    if reduced.nonterminals().len() < bnf.nonterminals().len() {
        working.add(|| Step::Note(format!("Now useless, and left out: {}.", set_text(bnf, bnf.useless()))));
    }
    working.add(|| Step::Note("The grammar is now:".to_owned()));
    working.add(|| Step::Listing(reduced.to_string()));
    reduced
}

/// Runs a textbook's method, which can take exponential space, for as long as its result could still
/// be read. Gives `None`, and no steps, if it outgrows that.
pub(super) fn attempt(
    bnf: &Bnf,
    limits: &Limits,
    working: &mut Working,
    method: impl Fn(&Limits, &mut Working) -> Result<Bnf, LimitExceeded>,
) -> Option<Bnf> {
    const GROWTH: usize = 10;
    const ALLOWANCE: usize = 2_000;
    let size: usize = bnf.productions().iter().map(|production| 1 + production.rhs.len()).sum();
    let mut modest = limits.clone();
    modest.set(Limit::GrammarSize, limits.get(Limit::GrammarSize).min(ALLOWANCE + GROWTH * size));
    let mut steps = working.clone();
    let result = method(&modest, &mut steps).ok()?;
    *working = steps;
    Some(result)
}
