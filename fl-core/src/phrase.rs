//! Phrase-structure grammars, whose rules may have several symbols on the left, and their Chomsky type.
//!
//! The type is that of the rules as written. The language may have a grammar of a higher type.

use std::fmt;

use crate::Span;
use crate::bnf::{Bnf, NonterminalId, Symbol};

/// `lhs -> rhs`, where `lhs` holds a nonterminal.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct PhraseProduction {
    /// The left side.
    pub lhs: Vec<Symbol>,
    /// The right side, empty for ε.
    pub rhs: Vec<Symbol>,
    /// The author's text for the right side.
    pub span: Span,
}

impl PhraseProduction {
    /// The left side, if it is one nonterminal.
    pub(crate) fn head(&self) -> Option<NonterminalId> {
        match self.lhs[..] {
            [Symbol::Nonterminal(id)] => Some(id),
            _ => None,
        }
    }
}

/// An unrestricted grammar.
#[derive(Debug, Clone)]
pub struct PhraseGrammar {
    symbols: Bnf,
    productions: Vec<PhraseProduction>,
}

/// A level of the Chomsky hierarchy.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum ChomskyType {
    /// Type 0: any rules.
    Unrestricted,
    /// Type 1: no rule shortens, except `S -> ε` for a start symbol that is on no right side.
    ContextSensitive,
    /// Type 2: every left side is one nonterminal.
    ContextFree,
    /// Type 3: right-linear or left-linear.
    Regular,
}

impl ChomskyType {
    /// From 0 to 3.
    pub fn number(self) -> u8 {
        self as u8
    }
}

/// The adjective, such as `context-free`.
impl fmt::Display for ChomskyType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            ChomskyType::Unrestricted => "unrestricted",
            ChomskyType::ContextSensitive => "context-sensitive",
            ChomskyType::ContextFree => "context-free",
            ChomskyType::Regular => "regular",
        })
    }
}

/// Where a grammar stands in the Chomsky hierarchy.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Chomsky {
    /// The highest type that the rules fit.
    pub kind: ChomskyType,
    /// Why they do not fit the next one. A regular grammar has none.
    pub obstacle: Option<Obstacle>,
    /// Whether every rule is `A -> w B` or `A -> w`, for a string of terminals w.
    pub right_linear: bool,
    /// Whether every rule is `A -> B w` or `A -> w`.
    pub left_linear: bool,
    /// Whether every rule is `A -> a B`, `A -> a` or `A -> ε`, or every rule is the mirror image of one.
    pub strictly_regular: bool,
}

/// The rules that keep a grammar out of a type.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Obstacle {
    /// One or two indices into [`PhraseGrammar::productions`].
    pub productions: Vec<usize>,
    /// What is wrong with them, such as "`a B -> a b` has 2 symbols on the left".
    pub reason: String,
}

impl PhraseGrammar {
    /// A grammar with the symbols and the start symbol of `symbols`, and no productions.
    pub(crate) fn new(symbols: &Bnf) -> Self {
        Self { symbols: symbols.without_productions(), productions: Vec::new() }
    }

    /// Adds `lhs -> rhs`.
    pub(crate) fn add_production(&mut self, lhs: Vec<Symbol>, rhs: Vec<Symbol>, span: Span) {
        self.productions.push(PhraseProduction { lhs, rhs, span });
    }

    /// The symbols, their names and the start symbol, as a grammar with no productions.
    pub fn symbols(&self) -> &Bnf {
        &self.symbols
    }

    /// Every production, in the order added.
    pub fn productions(&self) -> &[PhraseProduction] {
        &self.productions
    }

    /// A production, as in `a B -> a b`.
    pub fn production_text(&self, index: usize) -> String {
        let PhraseProduction { lhs, rhs, .. } = &self.productions[index];
        format!("{} -> {}", self.symbols.string_text(lhs), self.symbols.string_text(rhs))
    }

    /// The same grammar under the same ids, if every left side is one nonterminal.
    pub fn as_context_free(&self) -> Option<Bnf> {
        let mut bnf = self.symbols.clone();
        for production in &self.productions {
            bnf.add_production(production.head()?, production.rhs.clone(), production.span);
        }
        Some(bnf)
    }

    /// The first rule whose left side is not one nonterminal.
    pub fn context_free_obstacle(&self) -> Option<Obstacle> {
        let index = self.find(|production| production.head().is_none())?;
        Some(match self.productions[index].lhs.len() {
            0 | 1 => self.obstacle(&[(index, "has no nonterminal on the left")]),
            length => self.obstacle(&[(index, &format!("has {length} symbols on the left"))]),
        })
    }

    /// The grammar's type, and why it is not of the next.
    pub fn chomsky(&self) -> Chomsky {
        let of_kind = |kind, obstacle| Chomsky {
            kind,
            obstacle,
            right_linear: false,
            left_linear: false,
            strictly_regular: false,
        };
        if let Some(obstacle) = self.context_free_obstacle() {
            return match self.contraction() {
                Some(contraction) => of_kind(ChomskyType::Unrestricted, Some(contraction)),
                None => of_kind(ChomskyType::ContextSensitive, Some(obstacle)),
            };
        }
        let not_right = self.find(|production| !is_right_linear(production.rhs.iter()));
        let not_left = self.find(|production| !is_right_linear(production.rhs.iter().rev()));
        if let (Some(not_right), Some(not_left)) = (not_right, not_left) {
            return of_kind(ChomskyType::ContextFree, Some(self.nonlinearity(not_right, not_left)));
        }
        let is_short = |production: &PhraseProduction| match production.rhs[..] {
            [] | [Symbol::Terminal(_)] => true,
            [one, other] => one.terminal().is_some() != other.terminal().is_some(),
            _ => false,
        };
        Chomsky {
            right_linear: not_right.is_none(),
            left_linear: not_left.is_none(),
            strictly_regular: self.productions.iter().all(is_short),
            ..of_kind(ChomskyType::Regular, None)
        }
    }

    /// A rule that makes a sentential form shorter.
    fn contraction(&self) -> Option<Obstacle> {
        let start = self.symbols.start();
        let erases_start = |it: &PhraseProduction| it.head() == Some(start) && it.rhs.is_empty();
        if let Some(index) = self.find(|it| it.rhs.len() < it.lhs.len() && !erases_start(it)) {
            return Some(self.obstacle(&[(index, "is shorter on the right than on the left")]));
        }
        let (erasing, using) = (self.find(erases_start)?, self.find(|it| it.rhs.contains(&start.into()))?);
        Some(self.obstacle(&[(erasing, "erases the start symbol"), (using, "has it on the right")]))
    }

    /// One rule that is linear on neither side if there is one, and else the two that disagree.
    fn nonlinearity(&self, not_right: usize, not_left: usize) -> Obstacle {
        let neither =
            self.find(|it| !is_right_linear(it.rhs.iter()) && !is_right_linear(it.rhs.iter().rev()));
        let Some(index) = neither else {
            return self.obstacle(&[(not_left, "is right-linear"), (not_right, "is left-linear")]);
        };
        match self.productions[index].rhs.iter().filter_map(|symbol| symbol.nonterminal()).count() {
            1 => self.obstacle(&[(index, "has terminals on both sides of its nonterminal")]),
            count => self.obstacle(&[(index, &format!("has {count} nonterminals on the right"))]),
        }
    }

    fn find(&self, test: impl Fn(&PhraseProduction) -> bool) -> Option<usize> {
        self.productions.iter().position(test)
    }

    fn obstacle(&self, faults: &[(usize, &str)]) -> Obstacle {
        let clauses =
            faults.iter().map(|&(index, fault)| format!("`{}` {fault}", self.production_text(index)));
        Obstacle {
            productions: faults.iter().map(|&(index, _)| index).collect(),
            reason: clauses.collect::<Vec<_>>().join(", but "),
        }
    }
}

/// Whether all but the last symbol are terminals.
fn is_right_linear<'a>(rhs: impl DoubleEndedIterator<Item = &'a Symbol>) -> bool {
    rhs.rev().skip(1).all(|symbol| symbol.terminal().is_some())
}

/// Symbols keep their ids, and productions their order.
impl From<&Bnf> for PhraseGrammar {
    fn from(bnf: &Bnf) -> Self {
        let mut grammar = Self::new(bnf);
        for production in bnf.productions() {
            grammar.add_production(vec![production.lhs.into()], production.rhs.clone(), production.span);
        }
        grammar
    }
}
