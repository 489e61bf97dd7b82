//! A grammar with `S' -> S $` added, laid out so that an item is one number, and the closure of items.
//!
//! Right sides lie end to end, each followed by a mark, so moving the dot adds 1. Symbols are numbered
//! too: the terminals, then `$`, then the nonterminals.

use super::{Item, Lookahead};
use crate::bit_matrix::BitMatrix;
use crate::bnf::{Bnf, NonterminalId, ProductionId, Symbol, TerminalId};
use crate::{Limit, LimitExceeded, Limits};

/// Stands where there is no symbol, item or row.
pub(super) const NONE: u32 = u32::MAX;

#[derive(Debug, Clone)]
pub(super) struct Augmented<'g> {
    pub(super) bnf: &'g Bnf,
    pub(super) limits: Limits,
    /// The number of `$`.
    pub(super) end: u32,
    /// For each item, the symbol after its dot, or `NONE`.
    pub(super) next: Vec<u32>,
    /// For each item, its production. The added ones come last, in the order of the entries.
    production: Vec<u32>,
    /// For each production, its first item.
    first_item: Vec<u32>,
    /// For each item, FIRST₁ of what stands after its dot.
    pub(super) first: BitMatrix,
    /// For each item, whether what stands after its dot derives ε.
    pub(super) nullable: Vec<bool>,
}

/// The closure of a kernel. The items of one nonterminal share a lookahead set, so they share a row.
#[derive(Debug)]
pub(super) struct Closure {
    /// Items with their rows. The kernel comes first, and has a row for each item.
    pub(super) items: Vec<(u32, u32)>,
    kernel_size: usize,
    added: Vec<NonterminalId>,
    row_of: Vec<u32>,
}

impl<'g> Augmented<'g> {
    pub(super) fn new(bnf: &'g Bnf, limits: &Limits) -> Result<Self, LimitExceeded> {
        let (next, production, first_item, first, nullable) = Default::default();
        let (end, limits) = (bnf.terminals().len() as u32, limits.clone());
        let mut this = Self { bnf, limits, end, next, production, first_item, first, nullable };
        for production in bnf.productions() {
            this.push(production.rhs.iter().map(|&symbol| this.number(symbol)).collect());
        }
        for &entry in bnf.entries() {
            this.push(vec![this.number(entry), end]);
        }
        this.find_first_sets()?;
        Ok(this)
    }

    fn push(&mut self, rhs: Vec<u32>) {
        let start = self.next.len() as u32;
        self.next.extend(rhs.into_iter().chain([NONE]));
        self.production.resize(self.next.len(), self.first_item.len() as u32);
        self.first_item.push(start);
    }

    /// The rows after the items' are those of the nonterminals.
    fn find_first_sets(&mut self) -> Result<(), LimitExceeded> {
        let (items, nullable) = (self.next.len(), self.bnf.nullable());
        let mut flows = vec![Vec::new(); items + self.bnf.nonterminals().len()];
        self.first = self.lookahead_sets(flows.len())?;
        self.nullable = vec![true; items];
        for item in (0..items).rev().filter(|&item| self.next[item] != NONE) {
            let nonterminal = self.nonterminal(self.next[item]);
            let vanishes = nonterminal.is_some_and(|id| nullable.contains(id));
            self.nullable[item] = vanishes && self.nullable[item + 1];
            match nonterminal {
                Some(id) => flows[items + id.index()].push(item),
                None => self.first.set(item, self.next[item] as usize),
            }
            if vanishes {
                flows[item + 1].push(item);
            }
        }
        for (production, &item) in self.bnf.productions().iter().zip(&self.first_item) {
            flows[item as usize].push(items + production.lhs.index());
        }
        self.first.propagate(&flows);
        Ok(())
    }

    /// So many empty sets of lookaheads.
    pub(super) fn lookahead_sets(&self, count: usize) -> Result<BitMatrix, LimitExceeded> {
        let columns = self.end as usize + 1;
        self.limits.check(Limit::LrSize, count.saturating_mul(columns.div_ceil(64)))?;
        Ok(BitMatrix::new(count, columns))
    }

    pub(super) fn symbol_count(&self) -> usize {
        self.end as usize + 1 + self.bnf.nonterminals().len()
    }

    pub(super) fn number(&self, symbol: impl Into<Symbol>) -> u32 {
        match symbol.into() {
            Symbol::Terminal(id) => id.index() as u32,
            Symbol::Nonterminal(id) => self.end + 1 + id.index() as u32,
        }
    }

    pub(super) fn column(&self, lookahead: Lookahead) -> u32 {
        match lookahead {
            Lookahead::Terminal(id) => id.index() as u32,
            Lookahead::End => self.end,
        }
    }

    pub(super) fn lookahead(&self, column: usize) -> Lookahead {
        (column < self.end as usize).then(|| TerminalId::new(column)).into()
    }

    #[inline(always)]
    pub(super) fn nonterminal(&self, symbol: u32) -> Option<NonterminalId> {
        (symbol > self.end && symbol != NONE).then(|| NonterminalId::new((symbol - self.end - 1) as usize))
    }

    /// The symbol with this number; none for `$`.
    pub(super) fn symbol(&self, number: u32) -> Option<Symbol> {
        let terminal = (number < self.end).then(|| TerminalId::new(number as usize).into());
        terminal.or(self.nonterminal(number).map(Symbol::from))
    }

    /// The first item of the added production of the `entry`th entry.
    pub(super) fn start_item(&self, entry: usize) -> u32 {
        self.first_item[self.bnf.productions().len() + entry]
    }

    pub(super) fn first_item(&self, production: ProductionId) -> u32 {
        self.first_item[production.index()]
    }

    pub(super) fn last_item(&self, production: ProductionId) -> u32 {
        self.first_item[production.index() + 1] - 1
    }

    pub(super) fn item(&self, item: u32) -> Item {
        let production = self.production[item as usize] as usize;
        let dot = (item - self.first_item[production]) as usize;
        match production.checked_sub(self.bnf.productions().len()) {
            Some(entry) => Item::Start(self.bnf.entries()[entry], dot),
            None => Item::Production(ProductionId::new(production), dot),
        }
    }
}

impl Closure {
    pub(super) fn new(grammar: &Augmented) -> Self {
        let row_of = vec![NONE; grammar.bnf.nonterminals().len()];
        Self { items: Vec::new(), kernel_size: 0, added: Vec::new(), row_of }
    }

    /// Becomes the closure of `kernel`.
    pub(super) fn close(&mut self, grammar: &Augmented, kernel: impl Iterator<Item = u32>) {
        self.added.drain(..).for_each(|id| self.row_of[id.index()] = NONE);
        self.items.clear();
        self.items.extend(kernel.zip(0..));
        self.kernel_size = self.items.len();
        let mut done = 0;
        while let Some(&(item, _)) = self.items.get(done) {
            done += 1;
            let Some(id) = grammar.nonterminal(grammar.next[item as usize]) else { continue };
            if self.row_of[id.index()] == NONE {
                let row = self.row_count() as u32;
                self.row_of[id.index()] = row;
                self.added.push(id);
                self.items
                    .extend(grammar.bnf.productions_of(id).iter().map(|&p| (grammar.first_item(p), row)));
            }
        }
    }

    pub(super) fn row_count(&self) -> usize {
        self.kernel_size + self.added.len()
    }

    /// The LR(1) lookaheads of each row, given those of the kernel.
    pub(super) fn lookaheads<'a>(
        &self,
        grammar: &Augmented,
        kernel: impl Iterator<Item = &'a [u64]>,
    ) -> BitMatrix {
        let mut sets = BitMatrix::new(self.row_count(), grammar.end as usize + 1);
        kernel.enumerate().for_each(|(row, set)| sets.add_to_row(row, set));
        let mut flows = vec![Vec::new(); self.row_count()];
        for &(item, row) in &self.items {
            if let Some(id) = grammar.nonterminal(grammar.next[item as usize]) {
                let (rest, callee) = (item as usize + 1, self.row_of[id.index()] as usize);
                sets.add_to_row(callee, grammar.first.row(rest));
                if grammar.nullable[rest] {
                    flows[row as usize].push(callee);
                }
            }
        }
        sets.propagate(&flows);
        sets
    }
}
