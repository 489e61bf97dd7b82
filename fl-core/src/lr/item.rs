//! Items and lookaheads, and how they are printed.

use crate::bnf::{Bnf, NonterminalId, ProductionId, TerminalId};

/// What a parser can see next.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Lookahead {
    /// A terminal.
    Terminal(TerminalId),
    /// The end of the input, `$`.
    End,
}

impl Lookahead {
    /// Every terminal of `bnf`, then the end.
    pub fn all(bnf: &Bnf) -> impl Iterator<Item = Lookahead> + Clone + use<> {
        bnf.terminals().map(Lookahead::Terminal).chain([Lookahead::End])
    }

    /// The terminal as it is printed, or `$`.
    pub fn text(self, bnf: &Bnf) -> String {
        match self {
            Lookahead::Terminal(terminal) => bnf.symbol_text(terminal).into_owned(),
            Lookahead::End => "$".to_owned(),
        }
    }
}

impl From<TerminalId> for Lookahead {
    fn from(terminal: TerminalId) -> Self {
        Lookahead::Terminal(terminal)
    }
}

impl From<Option<TerminalId>> for Lookahead {
    fn from(terminal: Option<TerminalId>) -> Self {
        terminal.map_or(Lookahead::End, Lookahead::Terminal)
    }
}

/// A production, and how many symbols of its right side have been read.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Item {
    /// In the added production `S' -> S $` of this entry.
    Start(NonterminalId, usize),
    /// In a production of the grammar.
    Production(ProductionId, usize),
}

impl Item {
    /// Its production, unless that is an added one.
    pub fn production(self) -> Option<ProductionId> {
        match self {
            Item::Start(..) => None,
            Item::Production(id, _) => Some(id),
        }
    }

    /// The item as in `S -> a • S b`.
    pub fn text(self, bnf: &Bnf) -> String {
        /// Of a longer right side, only this many symbols on each side of the dot are written.
        const REACH: usize = 50;

        let (lhs, mut rhs, dot) = match self {
            Item::Start(entry, dot) => {
                let mut name = format!("{}'", bnf.name(entry));
                while bnf.find_nonterminal(&name).is_some() || bnf.find_terminal(&name).is_some() {
                    name.push('\'');
                }
                (name, vec![bnf.symbol_text(entry), "$".into()], dot)
            }
            Item::Production(id, dot) => {
                let production = bnf.production(id);
                let (first, end) = (dot.saturating_sub(REACH), production.rhs.len().min(dot + REACH));
                let shown = production.rhs[first..end].iter().map(|&symbol| bnf.symbol_text(symbol));
                let cut = |is_cut: bool| is_cut.then(|| "...".into());
                let rhs = cut(first > 0).into_iter().chain(shown).chain(cut(end < production.rhs.len()));
                (bnf.name(production.lhs).to_owned(), rhs.collect(), dot - first + usize::from(first > 0))
            }
        };
        rhs.insert(dot.min(rhs.len()), "•".into());
        format!("{lhs} -> {}", rhs.join(" "))
    }
}
