//! Symbols, productions and the grammar that holds them.

use rustc_hash::FxHashMap;

use crate::Span;
use crate::grammar::{RuleId, TokenId};

id! {
    /// A terminal of a [`Bnf`].
    pub TerminalId
}

id! {
    /// A nonterminal of a [`Bnf`].
    pub NonterminalId
}

id! {
    /// A production of a [`Bnf`].
    pub ProductionId
}

/// What a right side is made of.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    /// A terminal.
    Terminal(TerminalId),
    /// A nonterminal.
    Nonterminal(NonterminalId),
}

impl Symbol {
    /// The terminal, if it is one.
    pub fn terminal(self) -> Option<TerminalId> {
        match self {
            Symbol::Terminal(id) => Some(id),
            Symbol::Nonterminal(_) => None,
        }
    }

    /// The nonterminal, if it is one.
    pub fn nonterminal(self) -> Option<NonterminalId> {
        match self {
            Symbol::Terminal(_) => None,
            Symbol::Nonterminal(id) => Some(id),
        }
    }
}

impl From<TerminalId> for Symbol {
    fn from(id: TerminalId) -> Self {
        Symbol::Terminal(id)
    }
}

impl From<NonterminalId> for Symbol {
    fn from(id: NonterminalId) -> Self {
        Symbol::Nonterminal(id)
    }
}

/// `lhs -> rhs`.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Production {
    /// The left side.
    pub lhs: NonterminalId,
    /// The right side, empty for ε.
    pub rhs: Vec<Symbol>,
    /// The author's text that it comes from.
    pub span: Span,
}

impl Production {
    /// The nonterminals of the right side, once for each occurrence.
    pub fn nonterminals(&self) -> impl Iterator<Item = NonterminalId> + '_ {
        self.rhs.iter().filter_map(|symbol| symbol.nonterminal())
    }
}

/// Some of the nonterminals of a [`Bnf`].
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct NonterminalSet(Vec<bool>);

impl NonterminalSet {
    /// None of the nonterminals that `bnf` has now.
    pub(crate) fn new(bnf: &Bnf) -> Self {
        Self(vec![false; bnf.nonterminals.len()])
    }

    /// Adds one, and says whether it is new.
    pub(crate) fn insert(&mut self, id: NonterminalId) -> bool {
        !std::mem::replace(&mut self.0[id.index()], true)
    }

    /// Whether `id` is a member.
    pub fn contains(&self, id: NonterminalId) -> bool {
        id.index() < self.0.len() && self.0[id.index()]
    }

    /// The members, in the grammar's order.
    pub(crate) fn iter(&self) -> impl Iterator<Item = NonterminalId> + '_ {
        (0..self.0.len()).filter(|&index| self.0[index]).map(NonterminalId::new)
    }
}

#[derive(Debug, Clone)]
pub(super) struct Terminal {
    pub(super) name: String,
    pub(super) token: Option<TokenId>,
}

#[derive(Debug, Clone)]
pub(super) struct Nonterminal {
    pub(super) name: String,
    pub(super) rule: Option<RuleId>,
    pub(super) span: Option<Span>,
    pub(super) productions: Vec<ProductionId>,
}

/// A context-free grammar with no EBNF. No two terminals share a name, and no two nonterminals.
#[derive(Debug, Clone)]
pub struct Bnf {
    pub(super) terminals: Vec<Terminal>,
    pub(super) nonterminals: Vec<Nonterminal>,
    productions: Vec<Production>,
    pub(super) start: NonterminalId,
    pub(super) entries: Vec<NonterminalId>,
    terminal_ids: FxHashMap<String, TerminalId>,
    nonterminal_ids: FxHashMap<String, NonterminalId>,
    /// How many variants of each name are known to be taken, so that fresh names take constant time.
    variants_taken: FxHashMap<String, usize>,
}

impl Bnf {
    /// A grammar with a start symbol and no productions.
    pub fn new(start: &str) -> Self {
        let mut bnf = Self::without_symbols();
        let start = bnf.nonterminal(start);
        bnf.set_start(start);
        bnf
    }

    /// The caller must add a nonterminal and make it the start symbol.
    pub(super) fn without_symbols() -> Self {
        Self {
            terminals: Vec::new(),
            nonterminals: Vec::new(),
            productions: Vec::new(),
            start: NonterminalId::new(0),
            entries: Vec::new(),
            terminal_ids: FxHashMap::default(),
            nonterminal_ids: FxHashMap::default(),
            variants_taken: FxHashMap::default(),
        }
    }

    /// The same symbols under the same ids, with no productions: where a transformation begins.
    #[must_use]
    pub fn without_productions(&self) -> Self {
        let mut bnf = self.clone();
        bnf.productions.clear();
        bnf.nonterminals.iter_mut().for_each(|nonterminal| nonterminal.productions.clear());
        bnf.set_start(self.start);
        bnf
    }

    /// The terminal with this name, which is added if it is new.
    pub fn terminal(&mut self, name: &str) -> TerminalId {
        self.find_terminal(name).unwrap_or_else(|| {
            let id = TerminalId::new(self.terminals.len());
            self.terminals.push(Terminal { name: name.to_owned(), token: None });
            self.terminal_ids.insert(name.to_owned(), id);
            id
        })
    }

    /// The nonterminal with this name, which is added if it is new.
    pub fn nonterminal(&mut self, name: &str) -> NonterminalId {
        self.find_nonterminal(name).unwrap_or_else(|| {
            let id = NonterminalId::new(self.nonterminals.len());
            let productions = Vec::new();
            self.nonterminals.push(Nonterminal {
                name: name.to_owned(),
                rule: None,
                span: None,
                productions,
            });
            self.nonterminal_ids.insert(name.to_owned(), id);
            id
        })
    }

    /// Adds a nonterminal whose name no symbol has: `wanted` if that is free, or else a variant
    /// such as `List2` for `List` and `A''` for `A'`.
    pub fn fresh_nonterminal(&mut self, wanted: &str) -> NonterminalId {
        let name = self.fresh_name(wanted);
        self.nonterminal(&name)
    }

    pub(super) fn is_taken(&self, name: &str) -> bool {
        self.terminal_ids.contains_key(name) || self.nonterminal_ids.contains_key(name)
    }

    pub(super) fn fresh_name(&mut self, wanted: &str) -> String {
        let mut number = self.variants_taken.get(wanted).copied().unwrap_or(0);
        loop {
            number += 1;
            let stem = wanted.trim_end_matches('\'');
            let primes = &wanted[stem.len()..];
            let name = match number {
                1 => wanted.to_owned(),
                2 | 3 if !primes.is_empty() => format!("{wanted}{}", "'".repeat(number - 1)),
                _ if stem.ends_with(|c: char| c.is_ascii_digit()) => format!("{stem}_{number}{primes}"),
                _ => format!("{stem}{number}{primes}"),
            };
            if !self.is_taken(&name) {
                self.variants_taken.insert(wanted.to_owned(), number);
                return name;
            }
        }
    }

    /// Adds `lhs -> rhs`. A production that is added twice is there twice.
    pub fn add_production(&mut self, lhs: NonterminalId, rhs: Vec<Symbol>, span: Span) -> ProductionId {
        let id = ProductionId::new(self.productions.len());
        self.productions.push(Production { lhs, rhs, span });
        self.nonterminals[lhs.index()].productions.push(id);
        id
    }

    /// Renumbers the productions in the order of `key`.
    #[cfg(feature = "import")]
    pub(crate) fn sort_productions<K: Ord>(&mut self, key: impl FnMut(&Production) -> K) {
        let mut productions = std::mem::take(&mut self.productions);
        productions.sort_by_key(key);
        self.nonterminals.iter_mut().for_each(|nonterminal| nonterminal.productions.clear());
        for Production { lhs, rhs, span } in productions {
            self.add_production(lhs, rhs, span);
        }
    }

    /// Makes `start` the start symbol and the only entry.
    pub fn set_start(&mut self, start: NonterminalId) {
        self.start = start;
        self.entries = vec![start];
    }

    /// The start symbol.
    pub fn start(&self) -> NonterminalId {
        self.start
    }

    /// Where a parser may begin: the start symbol, unless that only joins
    /// several entries.
    pub fn entries(&self) -> &[NonterminalId] {
        &self.entries
    }

    /// Whether the start symbol was added, with a production for each of the author's entries.
    /// The caller of a parser makes that choice, so it is no conflict.
    pub(crate) fn joins_entries(&self) -> bool {
        self.entries != [self.start]
    }

    /// Every terminal.
    pub fn terminals(&self) -> impl ExactSizeIterator<Item = TerminalId> + Clone + use<> {
        (0..self.terminals.len()).map(TerminalId::new)
    }

    /// Every nonterminal.
    pub fn nonterminals(&self) -> impl ExactSizeIterator<Item = NonterminalId> + Clone + use<> {
        (0..self.nonterminals.len()).map(NonterminalId::new)
    }

    /// Every production, indexed by [`ProductionId`].
    pub fn productions(&self) -> &[Production] {
        &self.productions
    }

    /// The production with this id.
    pub fn production(&self, id: ProductionId) -> &Production {
        &self.productions[id.index()]
    }

    /// The productions whose left side is `lhs`, in the order added.
    pub fn productions_of(&self, lhs: NonterminalId) -> &[ProductionId] {
        &self.nonterminals[lhs.index()].productions
    }

    /// The name of a terminal or nonterminal.
    pub fn name(&self, symbol: impl Into<Symbol>) -> &str {
        match symbol.into() {
            Symbol::Terminal(id) => &self.terminals[id.index()].name,
            Symbol::Nonterminal(id) => &self.nonterminals[id.index()].name,
        }
    }

    /// The terminal with this name.
    pub fn find_terminal(&self, name: &str) -> Option<TerminalId> {
        self.terminal_ids.get(name).copied()
    }

    /// The nonterminal with this name.
    pub fn find_nonterminal(&self, name: &str) -> Option<NonterminalId> {
        self.nonterminal_ids.get(name).copied()
    }

    /// The token that a terminal was made from.
    pub fn token(&self, terminal: TerminalId) -> Option<TokenId> {
        self.terminals[terminal.index()].token
    }

    /// The rule that a nonterminal was made from. Helpers have none.
    pub fn rule(&self, nonterminal: NonterminalId) -> Option<RuleId> {
        self.nonterminals[nonterminal.index()].rule
    }

    /// The author's text for a nonterminal: its rule's name, or else its first production.
    pub fn span(&self, nonterminal: NonterminalId) -> Option<Span> {
        let Nonterminal { span, productions, .. } = &self.nonterminals[nonterminal.index()];
        span.or_else(|| productions.first().map(|&id| self.production(id).span))
    }

    /// Records where a nonterminal is defined, unless that is known.
    pub(crate) fn declare_at(&mut self, nonterminal: NonterminalId, span: Span) {
        self.nonterminals[nonterminal.index()].span.get_or_insert(span);
    }

    /// For each nonterminal, the productions that have it on the right, once for each occurrence.
    pub(crate) fn occurrences(&self) -> Vec<Vec<ProductionId>> {
        let mut occurrences = vec![Vec::new(); self.nonterminals.len()];
        for (index, production) in self.productions.iter().enumerate() {
            for nonterminal in production.nonterminals() {
                occurrences[nonterminal.index()].push(ProductionId::new(index));
            }
        }
        occurrences
    }
}
