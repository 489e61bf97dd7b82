//! Derivation trees of a [`Bnf`], kept flat: the productions in preorder are the leftmost derivation.

use std::ops::Range;

use super::{Bnf, NonterminalId, ProductionId, Symbol, TerminalId};
use crate::grammar::{RuleId, TokenId};
use crate::tree::{Tree, TreeBuilder};
use crate::{LimitExceeded, Limits};

/// A leftmost derivation of a string of terminals, which is the same as a derivation tree.
///
/// Its methods take the grammar that it was made in.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Derivation {
    productions: Vec<ProductionId>,
}

/// A step of a walk over a derivation tree, depth first and from left to right.
#[derive(Debug, Clone, Copy)]
enum Event {
    Enter(ProductionId),
    Terminal(TerminalId),
    Leave(NonterminalId),
}

/// An inner node of a derivation tree.
struct Phrase {
    production: ProductionId,
    positions: Range<usize>,
    /// Its index in preorder. The root is its own parent.
    parent: usize,
}

impl Derivation {
    /// Each production must rewrite the leftmost nonterminal, and the last must leave none.
    pub(crate) fn new(productions: Vec<ProductionId>) -> Self {
        Self { productions }
    }

    /// The productions in the order in which they are applied.
    pub fn productions(&self) -> &[ProductionId] {
        &self.productions
    }

    /// The string that is derived.
    pub fn sentence(&self, bnf: &Bnf) -> Vec<TerminalId> {
        let terminal = |event| if let Event::Terminal(id) = event { Some(id) } else { None };
        self.events(bnf).filter_map(terminal).collect()
    }

    /// The tree, with the rules and tokens of [`Bnf::to_grammar`]. Its spans count terminals.
    pub fn tree(&self, bnf: &Bnf) -> Tree {
        self.project(
            bnf,
            &Limits::highest(),
            |nonterminal| Some(RuleId::new(nonterminal.index())),
            |terminal, position| (TokenId::new(terminal.index()), position..position + 1),
        )
        .expect("a tree has fewer than 2³¹ nodes")
    }

    /// A tree in which a nonterminal with no `rule` gives its children to its parent. The root must have one.
    pub(crate) fn project(
        &self,
        bnf: &Bnf,
        limits: &Limits,
        rule: impl Fn(NonterminalId) -> Option<RuleId>,
        token: impl Fn(TerminalId, usize) -> (TokenId, Range<usize>),
    ) -> Result<Tree, LimitExceeded> {
        let (mut tree, mut marks, mut position) = (TreeBuilder::new(limits), Vec::new(), 0);
        for event in self.events(bnf) {
            match event {
                Event::Enter(_) => marks.push(tree.mark()),
                Event::Terminal(terminal) => {
                    let (token, span) = token(terminal, position);
                    tree.token(token, span);
                    position += 1;
                }
                Event::Leave(nonterminal) => {
                    if let Some((rule, mark)) = rule(nonterminal).zip(marks.pop()) {
                        tree.close(rule, mark);
                    }
                }
            }
        }
        tree.finish()
    }

    /// The first node that two derivations of one input share but expand or divide differently.
    pub(crate) fn parting(&self, other: &Self, bnf: &Bnf) -> Option<(NonterminalId, Range<usize>)> {
        let (own, others) = (self.phrases(bnf), other.phrases(bnf));
        let differ = |(a, b): &(&Phrase, &Phrase)| a.production != b.production || a.positions != b.positions;
        let (a, b) = own.iter().zip(&others).find(differ)?;
        let shared = if a.positions == b.positions { a } else { &own[a.parent] };
        Some((bnf.production(shared.production).lhs, shared.positions.clone()))
    }

    fn phrases(&self, bnf: &Bnf) -> Vec<Phrase> {
        let (mut phrases, mut open, mut position) = (Vec::<Phrase>::new(), 0, 0);
        for event in self.events(bnf) {
            match event {
                Event::Enter(production) => {
                    phrases.push(Phrase { production, positions: position..position, parent: open });
                    open = phrases.len() - 1;
                }
                Event::Terminal(_) => position += 1,
                Event::Leave(_) => {
                    phrases[open].positions.end = position;
                    open = phrases[open].parent;
                }
            }
        }
        phrases
    }

    fn events<'a>(&'a self, bnf: &'a Bnf) -> impl Iterator<Item = Event> + 'a {
        let mut productions = self.productions.iter();
        let mut open: Vec<(NonterminalId, std::slice::Iter<'a, Symbol>)> = Vec::new();
        std::iter::from_fn(move || match open.last_mut().map(|(_, rest)| rest.next()) {
            Some(Some(&Symbol::Terminal(terminal))) => Some(Event::Terminal(terminal)),
            Some(None) => open.pop().map(|(lhs, _)| Event::Leave(lhs)),
            _ => {
                let &id = productions.next()?;
                open.push((bnf.production(id).lhs, bnf.production(id).rhs.iter()));
                Some(Event::Enter(id))
            }
        })
    }
}
