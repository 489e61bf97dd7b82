//! Grammars as a textbook prints them.
//!
//! The reader of textbook rules goes by the look of a whole file, so no rule for one name at a time
//! could be both plain and safe. A grammar is printed in the plainest [`Spelling`] that the reader
//! is seen to read back; the last spelling leaves nothing to judge.

use std::borrow::Cow;
use std::fmt::Write;

use super::{Bnf, NonterminalId, ProductionId, Symbol};
#[cfg(feature = "theory")]
use crate::read::read_without_doubt;

/// Names that would be taken for notation if they stood bare.
const NOTATION: &[&str] = &["", "ε", "λ", "eps", "epsilon", "∅", "$", "\"", "'", "#"];
/// Text that would be taken for notation anywhere in a name.
const MARKS: &[&str] = &["|", "->", "→", "::=", "//"];

/// How much of a grammar is in quotes and brackets.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Spelling {
    /// As [`Bnf::symbol_text`] gives it.
    Plain,
    /// Terminals are in quotes, but for single lower-case letters, digits, brackets and signs.
    QuotedWords,
    /// Nonterminals are in angle brackets too.
    Angled,
    /// Every terminal is in quotes.
    Explicit,
}

impl Bnf {
    /// A symbol as it is printed: its name, in quotes or angle brackets if it could be misread.
    pub fn symbol_text(&self, symbol: impl Into<Symbol>) -> Cow<'_, str> {
        let symbol = symbol.into();
        let name = self.name(symbol);
        let misread = NOTATION.contains(&name)
            || MARKS.iter().any(|mark| name.contains(mark))
            || name.contains(|c: char| c.is_whitespace() || c.is_control());
        match symbol {
            Symbol::Terminal(_) if misread || self.find_nonterminal(name).is_some() => quoted(name).into(),
            Symbol::Nonterminal(_) if misread => angled(name).into(),
            _ => name.into(),
        }
    }

    /// Symbols with spaces between them, or `ε` for none.
    pub fn string_text<S: Into<Symbol> + Copy>(&self, symbols: &[S]) -> String {
        self.spell_string(symbols, Spelling::Plain)
    }

    /// A production, as in `S -> a S b`.
    pub fn production_text(&self, id: ProductionId) -> String {
        let production = self.production(id);
        format!("{} -> {}", self.symbol_text(production.lhs), self.string_text(&production.rhs))
    }

    fn spell(&self, symbol: Symbol, spelling: Spelling) -> Cow<'_, str> {
        let name = self.name(symbol);
        let mut chars = name.chars();
        let is_simple = |c: char| c.is_lowercase() || c.is_ascii_digit() || "()[]+-*/".contains(c);
        let is_simple = chars.next().is_some_and(is_simple) && chars.next().is_none();
        match symbol {
            Symbol::Terminal(_) if spelling == Spelling::Explicit => quoted(name).into(),
            Symbol::Terminal(_) if spelling >= Spelling::QuotedWords && !is_simple => quoted(name).into(),
            Symbol::Nonterminal(_) if spelling >= Spelling::Angled => angled(name).into(),
            _ => self.symbol_text(symbol),
        }
    }

    fn spell_string<S: Into<Symbol> + Copy>(&self, symbols: &[S], spelling: Spelling) -> String {
        if symbols.is_empty() {
            return "ε".to_owned();
        }
        symbols.iter().map(|&symbol| self.spell(symbol.into(), spelling)).collect::<Vec<_>>().join(" ")
    }

    /// The nonterminals that get a line: the start symbol, then those with a production or a use.
    fn printed_nonterminals(&self) -> Vec<NonterminalId> {
        let uses = self.occurrences();
        let occurs = |id: NonterminalId| !self.productions_of(id).is_empty() || !uses[id.index()].is_empty();
        let others = self.nonterminals().filter(|&id| id != self.start() && occurs(id));
        std::iter::once(self.start()).chain(others).collect()
    }

    fn spell_rules(&self, spelling: Spelling) -> String {
        let mut text = String::new();
        for lhs in self.printed_nonterminals() {
            let sides = self.productions_of(lhs).iter().map(|&id| &self.production(id).rhs);
            let sides: Vec<String> = sides.map(|rhs| self.spell_string(rhs, spelling)).collect();
            let sides = if sides.is_empty() { "∅".to_owned() } else { sides.join(" | ") };
            let _ = writeln!(text, "{} -> {sides}", self.spell(lhs.into(), spelling));
        }
        text
    }
}

fn quoted(name: &str) -> String {
    match name.strip_prefix(' ') {
        _ if name.is_empty() => r#""\u{}""#.to_owned(),
        // With spaces inside both, the quotes would be terminals themselves.
        Some(rest) if rest.ends_with(' ') => format!(r#""\u{{20}}{}"#, &format!("{rest:?}")[1..]),
        _ => format!("{name:?}"),
    }
}

fn angled(name: &str) -> String {
    let is_word = |word: &str| {
        word.starts_with(char::is_alphanumeric)
            && word.chars().all(|c| c.is_alphanumeric() || "_'".contains(c))
    };
    if name.split([' ', '-']).all(is_word) { format!("<{name}>") } else { format!("<{}>", quoted(name)) }
}

/// One line for each nonterminal, the start symbol first, with `A -> ∅` for one that has no production.
/// [`read::cfg`](crate::read::cfg) reads it back as the same rules, whatever the names are.
#[cfg(feature = "theory")]
impl std::fmt::Display for Bnf {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let explicit = self.spell_rules(Spelling::Explicit);
        let reads_back = |text: &String| {
            read_without_doubt(text).is_some_and(|read| read.spell_rules(Spelling::Explicit) == explicit)
        };
        let plainer = [Spelling::Plain, Spelling::QuotedWords, Spelling::Angled];
        let plainest = plainer.into_iter().map(|spelling| self.spell_rules(spelling)).find(reads_back);
        f.write_str(plainest.as_ref().unwrap_or(&explicit))
    }
}
