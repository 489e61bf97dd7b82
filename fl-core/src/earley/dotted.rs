//! The dotted rules of a grammar, and what can be known of them before there is an input.
//!
//! Productions that derive no string are left out. Every item in a chart can therefore be completed
//! to a sentence, which makes the place of an error and the expected terminals exact.

use std::sync::OnceLock;

use fixedbitset::FixedBitSet;

use crate::bnf::{Bnf, NonterminalId, ProductionId, Symbol, TerminalId};

id! {
    /// A production with a dot in its right side. Those of one production are consecutive.
    pub(super) Dot
}

impl Dot {
    /// `-> • S`, which stands above the start symbol and belongs to no production.
    pub(super) const START: Dot = Dot::new(0);
    /// `-> S •`.
    pub(super) const ACCEPT: Dot = Dot::new(1);

    pub(super) fn advanced(self) -> Dot {
        Dot::new(self.index() + 1)
    }
}

#[derive(Debug, Clone, Copy)]
struct DottedRule {
    production: Option<ProductionId>,
    next: Option<Symbol>,
}

#[derive(Debug, Clone)]
pub(super) struct DottedRules<'g> {
    pub(super) bnf: &'g Bnf,
    rules: Vec<DottedRule>,
    /// For each nonterminal, its productions with the dot in front.
    initial: Vec<Vec<Dot>>,
    /// For each nonterminal, and each terminal, the dots in front of it.
    before_nonterminal: Vec<Vec<Dot>>,
    before_terminal: Vec<Vec<Dot>>,
    /// For each nonterminal, the productions that derive ε. Following the first always ends.
    empty: Vec<Vec<ProductionId>>,
    /// For each terminal that has been seen, the dots whose rest can begin with it.
    beginning_with: Vec<OnceLock<FixedBitSet>>,
    /// The dots whose rest can derive more than ε.
    unfinished: FixedBitSet,
}

impl<'g> DottedRules<'g> {
    pub(super) fn new(bnf: &'g Bnf, start: NonterminalId) -> Self {
        let (terminals, nonterminals) = (bnf.terminals().len(), bnf.nonterminals().len());
        let mut this = Self {
            bnf,
            rules: Vec::new(),
            initial: vec![Vec::new(); nonterminals],
            before_nonterminal: vec![Vec::new(); nonterminals],
            before_terminal: vec![Vec::new(); terminals],
            empty: vec![Vec::new(); nonterminals],
            beginning_with: vec![OnceLock::new(); terminals],
            unfinished: FixedBitSet::new(),
        };
        this.add(None, &[start.into()]);
        let shortest = bnf.shortest_sentences();
        let nullable =
            |symbol: &Symbol| symbol.nonterminal().is_some_and(|it| shortest.length(it) == Some(0));
        for (index, production) in bnf.productions().iter().enumerate() {
            let (id, lhs) = (ProductionId::new(index), production.lhs);
            if production.nonterminals().all(|it| shortest.length(it).is_some()) {
                this.initial[lhs.index()].push(Dot::new(this.rules.len()));
                this.add(Some(id), &production.rhs);
            }
            if production.rhs.iter().all(nullable) {
                let empty = &mut this.empty[lhs.index()];
                empty.insert(if shortest.production(lhs) == Some(id) { 0 } else { empty.len() }, id);
            }
        }
        this.unfinished = this.reaching(this.before_terminal.concat());
        this
    }

    fn add(&mut self, production: Option<ProductionId>, rhs: &[Symbol]) {
        for &symbol in rhs {
            let before = match symbol {
                Symbol::Terminal(id) => &mut self.before_terminal[id.index()],
                Symbol::Nonterminal(id) => &mut self.before_nonterminal[id.index()],
            };
            before.push(Dot::new(self.rules.len()));
            self.rules.push(DottedRule { production, next: Some(symbol) });
        }
        self.rules.push(DottedRule { production, next: None });
    }

    /// The symbol after the dot.
    pub(super) fn next(&self, dot: Dot) -> Option<Symbol> {
        self.rules[dot.index()].next
    }

    pub(super) fn production(&self, dot: Dot) -> Option<ProductionId> {
        self.rules[dot.index()].production
    }

    pub(super) fn lhs(&self, dot: Dot) -> Option<NonterminalId> {
        self.production(dot).map(|id| self.bnf.production(id).lhs)
    }

    pub(super) fn initial(&self, nonterminal: NonterminalId) -> &[Dot] {
        &self.initial[nonterminal.index()]
    }

    pub(super) fn empty_productions(&self, nonterminal: NonterminalId) -> &[ProductionId] {
        &self.empty[nonterminal.index()]
    }

    pub(super) fn is_nullable(&self, nonterminal: NonterminalId) -> bool {
        !self.empty[nonterminal.index()].is_empty()
    }

    /// Whether what follows the dot derives only ε.
    pub(super) fn is_finished(&self, dot: Dot) -> bool {
        !self.unfinished.contains(dot.index())
    }

    /// A set of dots with none in it.
    pub(super) fn no_dots(&self) -> FixedBitSet {
        FixedBitSet::with_capacity(self.rules.len())
    }

    /// The dots whose rest can begin with `terminal`.
    pub(super) fn beginning_with(&self, terminal: TerminalId) -> &FixedBitSet {
        let index = terminal.index();
        self.beginning_with[index].get_or_init(|| self.reaching(self.before_terminal[index].clone()))
    }

    /// The dots that lead to one of `pending` by predicting and by passing over nullable symbols.
    fn reaching(&self, mut pending: Vec<Dot>) -> FixedBitSet {
        let (mut found, mut entered) = (self.no_dots(), FixedBitSet::with_capacity(self.initial.len()));
        while let Some(dot) = pending.pop() {
            if found.put(dot.index()) || dot == Dot::START {
                continue;
            }
            let previous = Dot::new(dot.index() - 1);
            match (self.next(previous), self.lhs(dot)) {
                (Some(Symbol::Nonterminal(passed)), _) if self.is_nullable(passed) => pending.push(previous),
                (None, Some(lhs)) if !entered.put(lhs.index()) => {
                    pending.extend(&self.before_nonterminal[lhs.index()]);
                }
                _ => {}
            }
        }
        found
    }

    /// The terminals with which the rest of one of `pending` can begin, in ascending order.
    pub(super) fn first(&self, mut pending: Vec<Dot>) -> Vec<TerminalId> {
        let (mut seen, mut entered) = (self.no_dots(), FixedBitSet::with_capacity(self.initial.len()));
        let mut first = FixedBitSet::with_capacity(self.before_terminal.len());
        while let Some(dot) = pending.pop() {
            match self.next(dot).filter(|_| !seen.put(dot.index())) {
                Some(Symbol::Terminal(terminal)) => first.insert(terminal.index()),
                Some(Symbol::Nonterminal(next)) => {
                    if !entered.put(next.index()) {
                        pending.extend(self.initial(next));
                    }
                    pending.extend(self.is_nullable(next).then(|| dot.advanced()));
                }
                None => {}
            }
        }
        first.ones().map(TerminalId::new).collect()
    }
}
