//! Whether a grammar is finite, cyclic or left-recursive, less its useless symbols.
//!
//! Each is a question about cycles in a graph of nonterminals. A ⇒⁺ Aγ follows the symbols that only
//! nullable ones precede, and A ⇒⁺ A those that only nullable ones surround. The language is infinite
//! exactly when some cycle passes a symbol that can derive a terminal, since that cycle can be pumped.

use std::ops::Range;

use super::{Bnf, Dependencies, NonterminalId, NonterminalSet, Production, ProductionId, Symbol};

/// Productions that lead from a nonterminal back to itself.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Recursion {
    /// The nonterminal.
    pub(crate) nonterminal: NonterminalId,
    /// Each has the left side of the next on its right, and the last has that of the first.
    pub productions: Vec<ProductionId>,
}

impl Recursion {
    /// The first few productions, as in "`A -> B x`, `B -> A`".
    pub fn text(&self, bnf: &Bnf) -> String {
        const MOST: usize = 4;
        let shown = self.productions.iter().take(MOST).map(|&id| format!("`{}`", bnf.production_text(id)));
        let more = self.productions.len().saturating_sub(MOST);
        let shown = shown.collect::<Vec<_>>().join(", ");
        if more == 0 { shown } else { format!("{shown} and {more} more") }
    }
}

impl Bnf {
    /// A derivation A ⇒⁺ Aγ of a useful nonterminal, if there is one.
    pub fn left_recursion(&self) -> Option<Recursion> {
        let nullable = self.nullable();
        self.recursion(|production| production.left_corners(&nullable), |_, _| true)
    }

    /// A derivation A ⇒⁺ A of a useful nonterminal, if there is one.
    pub fn cycle(&self) -> Option<Recursion> {
        let nullable = self.nullable();
        self.recursion(|production| production.sole_symbols(&nullable), |_, _| true)
    }

    /// A derivation A ⇒⁺ uAv of a useful nonterminal in which uv is not empty. There is one exactly
    /// when the language is infinite.
    pub fn pumping_recursion(&self) -> Option<Recursion> {
        let solid = self.deriving_a_terminal();
        self.recursion(
            |production| 0..production.rhs.len(),
            |production, through| {
                let is_solid = |symbol: &&Symbol| symbol.nonterminal().is_none_or(|id| solid.contains(id));
                let enough = 1 + usize::from(solid.contains(through));
                production.rhs.iter().filter(is_solid).nth(enough - 1).is_some()
            },
        )
    }

    /// Whether there are finitely many sentences.
    pub fn is_finite_language(&self) -> bool {
        self.pumping_recursion().is_none()
    }

    /// A cycle through the given positions of useful productions, with an edge that is `wanted`.
    fn recursion(
        &self,
        positions: impl Fn(&Production) -> Range<usize>,
        wanted: impl Fn(&Production, NonterminalId) -> bool,
    ) -> Option<Recursion> {
        let useful = self.useful(&self.productive());
        let graph = Dependencies::new(self, |production| {
            if production.nonterminals().all(|id| useful.contains(id)) { positions(production) } else { 0..0 }
        });
        useful.iter().find_map(|nonterminal| {
            let edge = graph.returning(nonterminal).find(|edge| wanted(self.production(edge.0), edge.1))?;
            Some(Recursion { nonterminal, productions: graph.cycle(nonterminal, edge) })
        })
    }

    /// The nonterminals that derive a string of terminals other than ε.
    fn deriving_a_terminal(&self) -> NonterminalSet {
        let (productive, occurrences) = (self.productive(), self.occurrences());
        let ends: Vec<bool> =
            self.productions().iter().map(|it| it.nonterminals().all(|id| productive.contains(id))).collect();
        let mut pending: Vec<usize> = (0..ends.len())
            .filter(|&index| self.productions()[index].rhs.iter().any(|it| it.terminal().is_some()))
            .collect();
        let mut solid = NonterminalSet::new(self);
        while let Some(index) = pending.pop() {
            let lhs = self.productions()[index].lhs;
            if ends[index] && solid.insert(lhs) {
                pending.extend(occurrences[lhs.index()].iter().map(|id| id.index()));
            }
        }
        solid
    }
}

impl Production {
    /// The positions that only nullable symbols precede.
    pub(crate) fn left_corners(&self, nullable: &NonterminalSet) -> Range<usize> {
        0..self.rhs.iter().position(|&it| stays(it, nullable)).map_or(self.rhs.len(), |first| first + 1)
    }

    /// The positions that only nullable symbols follow.
    pub(crate) fn right_corners(&self, nullable: &NonterminalSet) -> Range<usize> {
        self.rhs.iter().rposition(|&it| stays(it, nullable)).unwrap_or(0)..self.rhs.len()
    }

    /// The positions that only nullable symbols surround.
    pub(crate) fn sole_symbols(&self, nullable: &NonterminalSet) -> Range<usize> {
        let (start, end) = (self.right_corners(nullable).start, self.left_corners(nullable).end);
        start.min(end)..end
    }
}

fn stays(symbol: Symbol, nullable: &NonterminalSet) -> bool {
    symbol.nonterminal().is_none_or(|id| !nullable.contains(id))
}
