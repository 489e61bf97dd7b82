//! Grammars as a textbook prints them.

use std::borrow::Cow;
use std::fmt;

use super::{Bnf, ProductionId, Symbol};

/// Names that would be taken for notation if they stood bare.
const NOTATION: &[&str] = &["", "ε", "λ", "eps", "epsilon", "∅", "$", "\"", "'", "#"];
/// Text that would be taken for notation anywhere in a name.
const MARKS: &[&str] = &["|", "->", "→", "::=", "//"];

impl Bnf {
    /// A symbol as it is printed: its name, in quotes if it is a terminal that could be misread.
    pub fn symbol_text(&self, symbol: impl Into<Symbol>) -> Cow<'_, str> {
        let symbol = symbol.into();
        let name = self.name(symbol);
        let misread = symbol.terminal().is_some()
            && (NOTATION.contains(&name)
                || MARKS.iter().any(|mark| name.contains(mark))
                || name.contains(|c: char| c.is_whitespace() || c.is_control())
                || self.find_nonterminal(name).is_some());
        if misread { format!("{name:?}").into() } else { name.into() }
    }

    /// Symbols with spaces between them, or `ε` for none.
    pub fn string_text<S: Into<Symbol> + Copy>(&self, symbols: &[S]) -> String {
        if symbols.is_empty() {
            return "ε".to_owned();
        }
        symbols.iter().map(|&symbol| self.symbol_text(symbol)).collect::<Vec<_>>().join(" ")
    }

    /// A production, as in `S -> a S b`.
    pub fn production_text(&self, id: ProductionId) -> String {
        let production = self.production(id);
        format!("{} -> {}", self.name(production.lhs), self.string_text(&production.rhs))
    }
}

/// One line for each nonterminal that has productions, the start symbol first.
impl fmt::Display for Bnf {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let start = self.start();
        if self.productions_of(start).is_empty() {
            writeln!(f, "{} -> ∅", self.name(start))?;
        }
        for lhs in std::iter::once(start).chain(self.nonterminals().filter(|&id| id != start)) {
            let sides = self.productions_of(lhs).iter().map(|&id| self.string_text(&self.production(id).rhs));
            let sides: Vec<String> = sides.collect();
            if !sides.is_empty() {
                writeln!(f, "{} -> {}", self.name(lhs), sides.join(" | "))?;
            }
        }
        Ok(())
    }
}
