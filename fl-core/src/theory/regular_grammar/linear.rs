//! A linear grammar with its side set apart, so that each construction is written once for both.

use rustc_hash::FxHashSet;

use super::Error;
use crate::Span;
use crate::bnf::{Bnf, NonterminalId, Side, Symbol, TerminalId};
use crate::theory::{Step, Working};

/// `lhs -> word next`, or its mirror image in a left-linear grammar.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) struct Rule {
    pub(super) lhs: NonterminalId,
    /// The letters, the one nearest to `next` last.
    pub(super) word: Vec<TerminalId>,
    pub(super) next: Option<NonterminalId>,
}

impl Rule {
    pub(super) fn new(lhs: NonterminalId, word: &[TerminalId], next: Option<NonterminalId>) -> Self {
        Self { lhs, word: word.to_vec(), next }
    }

    pub(super) fn is_epsilon(&self) -> bool {
        self.word.is_empty() && self.next.is_none()
    }

    /// The B of `A -> B`.
    pub(super) fn unit(&self) -> Option<NonterminalId> {
        self.next.filter(|_| self.word.is_empty())
    }
}

#[derive(Debug, Clone)]
pub(super) struct Linear {
    /// The names and the start symbol, with no productions.
    pub(super) symbols: Bnf,
    pub(super) side: Side,
    pub(super) rules: Vec<Rule>,
}

impl Linear {
    /// The useful rules of a grammar. One that is linear on both sides is read on the `preferred`.
    pub(super) fn read(bnf: &Bnf, preferred: Side) -> Result<Self, Error> {
        let bnf = bnf.reduced();
        let side = if bnf.is_linear(preferred) { Some(preferred) } else { bnf.linear_side() };
        Ok(Self::on_side(&bnf, side.ok_or(Error::NotLinear)?))
    }

    /// All the rules of a grammar that is linear on `side`.
    pub(super) fn on_side(bnf: &Bnf, side: Side) -> Self {
        let rules = bnf.productions().iter().map(|production| {
            let mut word: Vec<_> = production.rhs.iter().filter_map(|symbol| symbol.terminal()).collect();
            if side == Side::Left {
                word.reverse();
            }
            Rule { lhs: production.lhs, word, next: production.nonterminals().next() }
        });
        Self { symbols: bnf.without_productions(), side, rules: rules.collect() }
    }

    pub(super) fn start(&self) -> NonterminalId {
        self.symbols.start()
    }

    pub(super) fn has_start_on_right(&self) -> bool {
        self.rules.iter().any(|rule| rule.next == Some(self.start()))
    }

    /// A new nonterminal that is named after `old`, with a prime.
    pub(super) fn primed(&mut self, old: NonterminalId) -> NonterminalId {
        let name = format!("{}'", self.symbols.name(old));
        self.symbols.fresh_nonterminal(&name)
    }

    /// The grammar, with no rule twice and no useless symbol.
    pub(super) fn to_bnf(&self) -> Bnf {
        self.written().reduced()
    }

    fn written(&self) -> Bnf {
        let mut bnf = self.symbols.clone();
        let mut seen = FxHashSet::default();
        for rule in self.rules.iter().filter(|&rule| seen.insert(rule)) {
            let letters = rule.word.iter().map(|&letter| Symbol::from(letter));
            let mut rhs: Vec<Symbol> = letters.chain(rule.next.map(Symbol::from)).collect();
            if self.side == Side::Left {
                rhs.reverse();
            }
            bnf.add_production(rule.lhs, rhs, Span::default());
        }
        bnf
    }

    /// Shows the grammar as the outcome of a stage.
    pub(super) fn shown(self, stage: &str, note: &str, working: &mut Working) -> Self {
        working.add(|| Step::Stage(stage.to_owned()));
        working.add(|| Step::Note(note.to_owned()));
        working.add(|| Step::Listing(self.written().to_string()));
        self
    }

    /// A word and a nonterminal in the order of this side, for notes.
    pub(super) fn form(&self, word: &str, next: &str) -> String {
        if self.side == Side::Right { format!("{word} {next}") } else { format!("{next} {word}") }
    }
}
