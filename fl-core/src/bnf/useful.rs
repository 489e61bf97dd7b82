//! Nullable, productive, reachable and useless symbols, in time linear in the grammar.
//!
//! Nullable and productive are least models of Horn clauses: each production counts the symbols it
//! still waits for, and fires at zero. A symbol is useful if it is reachable through productions
//! whose symbols are all productive. The other order of the two tests would keep too much.

use super::{Bnf, NonterminalId, NonterminalSet, Production, Symbol};

impl Bnf {
    /// The nonterminals that derive ε.
    pub fn nullable(&self) -> NonterminalSet {
        self.least_model(|production| production.rhs.len())
    }

    /// The nonterminals that derive a string of terminals.
    pub fn productive(&self) -> NonterminalSet {
        self.least_model(|production| production.nonterminals().count())
    }

    /// The nonterminals that occur in a sentential form.
    pub fn reachable(&self) -> NonterminalSet {
        self.reachable_through(|_| true)
    }

    /// The nonterminals that occur in no derivation of a sentence, in the grammar's order.
    pub fn useless(&self) -> Vec<NonterminalId> {
        let useful = self.useful(&self.productive());
        self.nonterminals().filter(|&id| !useful.contains(id)).collect()
    }

    /// Whether there is no sentence at all.
    pub fn is_empty_language(&self) -> bool {
        !self.productive().contains(self.start)
    }

    /// The grammar less its useless symbols, terminals included. The start symbol always stays.
    ///
    /// Names, spans, order, [`token`](Self::token) and [`rule`](Self::rule) are kept; ids are not.
    #[must_use]
    pub fn reduced(&self) -> Bnf {
        let useful = self.useful(&self.productive());
        let kept: Vec<&Production> = (self.productions().iter())
            .filter(|p| useful.contains(p.lhs) && p.nonterminals().all(|id| useful.contains(id)))
            .collect();
        let mut used = vec![false; self.terminals.len()];
        for production in &kept {
            production
                .rhs
                .iter()
                .filter_map(|symbol| symbol.terminal())
                .for_each(|id| used[id.index()] = true);
        }

        let mut reduced = Bnf::without_symbols();
        let mut terminals = vec![Default::default(); self.terminals.len()];
        for old in self.terminals().filter(|id| used[id.index()]) {
            let new = reduced.terminal(self.name(old));
            reduced.terminals[new.index()].token = self.token(old);
            terminals[old.index()] = new;
        }
        let mut nonterminals = vec![Default::default(); self.nonterminals.len()];
        for old in self.nonterminals().filter(|&id| useful.contains(id) || id == self.start) {
            let new = reduced.nonterminal(self.name(old));
            reduced.nonterminals[new.index()].rule = self.rule(old);
            reduced.nonterminals[new.index()].span = self.span(old);
            nonterminals[old.index()] = new;
        }
        for production in kept {
            let rhs = production.rhs.iter().map(|&symbol| match symbol {
                Symbol::Terminal(id) => Symbol::Terminal(terminals[id.index()]),
                Symbol::Nonterminal(id) => Symbol::Nonterminal(nonterminals[id.index()]),
            });
            reduced.add_production(nonterminals[production.lhs.index()], rhs.collect(), production.span);
        }
        reduced.set_start(nonterminals[self.start.index()]);
        if useful.contains(self.start) {
            let entries = self.entries.iter().filter(|&&id| useful.contains(id));
            reduced.entries = entries.map(|id| nonterminals[id.index()]).collect();
        }
        reduced
    }

    pub(super) fn useful(&self, productive: &NonterminalSet) -> NonterminalSet {
        if !productive.contains(self.start) {
            return NonterminalSet::new(self);
        }
        self.reachable_through(|production| production.nonterminals().all(|id| productive.contains(id)))
    }

    fn reachable_through(&self, allowed: impl Fn(&Production) -> bool) -> NonterminalSet {
        let mut reached = NonterminalSet::new(self);
        reached.insert(self.start);
        let mut pending = vec![self.start];
        while let Some(lhs) = pending.pop() {
            for production in self.productions_of(lhs).iter().map(|&id| self.production(id)) {
                if allowed(production) {
                    pending.extend(production.nonterminals().filter(|&id| reached.insert(id)));
                }
            }
        }
        reached
    }

    /// The least set that holds a left side once it holds `needed` symbols of the right side.
    fn least_model(&self, needed: impl Fn(&Production) -> usize) -> NonterminalSet {
        let occurrences = self.occurrences();
        let mut waiting: Vec<usize> = self.productions().iter().map(needed).collect();
        let mut model = NonterminalSet::new(self);
        let facts = self.productions().iter().zip(&waiting).filter(|&(_, &count)| count == 0);
        let mut pending: Vec<NonterminalId> = facts.map(|(production, _)| production.lhs).collect();
        while let Some(nonterminal) = pending.pop() {
            if !model.insert(nonterminal) {
                continue;
            }
            for &id in &occurrences[nonterminal.index()] {
                waiting[id.index()] -= 1;
                if waiting[id.index()] == 0 {
                    pending.push(self.production(id).lhs);
                }
            }
        }
        model
    }
}
