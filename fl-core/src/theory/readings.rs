//! The readings of a conflict: for each of the choices that compete, a tree in which it is right.
//!
//! A tree has a spine of productions from an entry down to the choice. A breadth-first search
//! upwards finds a shortest one. It may owe the lookahead: a parent `B -> α A β` pays if `β` can
//! begin with it, and passes the debt on if `β` is nullable. For an LR conflict, the `α` must also
//! spell the stack. Beside the spine, only what it takes to show the lookahead is expanded.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use crate::bnf::{Bnf, Derivation, NonterminalId, ProductionId, ShortestSentences, Symbol};
use crate::lr::{Example, Item, Lookahead};
use crate::precedence::Reason;
use crate::{Limit, Limits};

/// A step of a walk over a [`Reading`], depth first and from left to right.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ReadingPart {
    /// A node begins, whose children are this production's right side.
    Open(ProductionId),
    /// A terminal, or a nonterminal that is not expanded.
    Leaf(Symbol),
    /// The place of the choice, among the children of the production that is at stake.
    Dot,
    /// The last open node ends.
    Close,
}

/// The derivation tree of a sentential form.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Reading {
    parts: Vec<ReadingPart>,
}

impl Reading {
    /// The tree of a whole sentence. It has no dot.
    pub fn of_derivation(bnf: &Bnf, derivation: &Derivation) -> Self {
        let (mut parts, mut productions) = (Vec::new(), derivation.productions().iter());
        let root = derivation.productions().first().map(|&id| bnf.production(id).lhs.into());
        expand(bnf, root.as_slice(), &mut parts, |_| productions.next().copied());
        Self { parts }
    }

    /// The walk over it.
    pub fn parts(&self) -> &[ReadingPart] {
        &self.parts
    }

    /// The leaves before the dot, and those after it.
    pub fn form(&self) -> [Vec<Symbol>; 2] {
        let mut sides = self.parts.split(|&part| part == ReadingPart::Dot);
        let leaf = |part: &ReadingPart| if let ReadingPart::Leaf(it) = *part { Some(it) } else { None };
        [(); 2].map(|()| sides.next().unwrap_or_default().iter().filter_map(leaf).collect())
    }
}

/// A position in a right side.
type Place = (ProductionId, usize);

/// Finds the [`Reading`]s of a reduced grammar's conflicts.
///
/// A method gives `None` if there is no such tree, or if it has more parts than [`Limit::SetSize`].
#[derive(Debug)]
pub struct Readings<'g> {
    bnf: &'g Bnf,
    shortest: ShortestSentences<'g>,
    places: FxHashMap<Symbol, Vec<Place>>,
    most_parts: usize,
}

/// A lookahead, and for each nonterminal that can begin with it, the place that leads to it.
struct Debt {
    next: Lookahead,
    sources: Vec<Option<Place>>,
}

impl<'g> Readings<'g> {
    /// Takes linear time, as each reading then does for each symbol of its stack.
    pub fn new(bnf: &'g Bnf, limits: &Limits) -> Self {
        let mut places: FxHashMap<Symbol, Vec<Place>> = FxHashMap::default();
        for (index, production) in bnf.productions().iter().enumerate() {
            for (position, &symbol) in production.rhs.iter().enumerate() {
                places.entry(symbol).or_default().push((ProductionId::new(index), position));
            }
        }
        Self { bnf, shortest: bnf.shortest_sentences(), places, most_parts: limits.get(Limit::SetSize) }
    }

    /// For productions that share a cell of the LL(1) table, a tree each, all in one context.
    pub fn ll(&self, productions: &[ProductionId], next: Lookahead) -> Option<Vec<Reading>> {
        let debt = self.debt(next);
        let owes = productions.iter().any(|&id| self.payer(&debt, &self.bnf.production(id).rhs).is_none());
        let spine =
            self.spine(self.bnf.production(*productions.first()?).lhs, None, owes.then_some(&debt))?;
        productions.iter().map(|&id| self.reading(&spine, (id, 0), Some(&debt))).collect()
    }

    /// A tree in which `item` stands after the example's stack, and before `next`.
    pub fn lr(&self, example: &Example, item: Item, next: Lookahead) -> Option<Reading> {
        let Item::Production(id, dot) = item else {
            let parts = example.prefix.iter().map(|&it| ReadingPart::Leaf(it)).chain([ReadingPart::Dot]);
            return Some(Reading { parts: parts.collect() });
        };
        let (debt, production) = (self.debt(next), self.bnf.production(id));
        let stack = example.prefix.strip_suffix(&production.rhs[..dot])?;
        let owed = self.payer(&debt, &production.rhs[dot..]).is_none().then_some(&debt);
        let spine = self.spine(production.lhs, Some((example.entry, stack)), owed)?;
        self.reading(&spine, (id, dot), Some(&debt))
    }

    /// A tree in which the two symbols of a simple precedence relation stand on each side of the dot.
    pub fn precedence(&self, reason: &Reason) -> Option<Reading> {
        let (production, dot) = (self.bnf.production(reason.production), reason.position + 1);
        let spine = self.spine(production.lhs, None, None)?;
        let mut parts = self.reading(&spine, (reason.production, dot), None)?.parts;
        let at = parts.iter().position(|&part| part == ReadingPart::Dot)?;
        // From the bottom up, each rule of a chain wraps the tree so far.
        for (at, chain, is_last) in [(at + 1, &reason.begins, false), (at - 1, &reason.ends, true)] {
            let mut inner = Vec::new();
            for &id in chain.iter().rev() {
                let mut children = leaves(&self.bnf.production(id).rhs).collect::<Vec<_>>();
                if !inner.is_empty() {
                    let end = if is_last { children.len() - 1 } else { 0 };
                    children.splice(end..=end, inner);
                }
                inner = [&[ReadingPart::Open(id)], &children[..], &[ReadingPart::Close]].concat();
            }
            if !inner.is_empty() {
                parts.splice(at..=at, inner);
            }
        }
        Some(Reading { parts })
    }

    fn places(&self, symbol: Symbol) -> &[Place] {
        self.places.get(&symbol).map_or(&[], Vec::as_slice)
    }

    fn is_nullable(&self, symbols: &[Symbol]) -> bool {
        symbols.iter().all(|it| it.nonterminal().is_some_and(|id| self.shortest.length(id) == Some(0)))
    }

    fn debt(&self, next: Lookahead) -> Debt {
        let (mut sources, mut queue) = (vec![None; self.bnf.nonterminals().len()], VecDeque::new());
        if let Lookahead::Terminal(terminal) = next {
            queue.push_back(Symbol::from(terminal));
        }
        while let Some(symbol) = queue.pop_front() {
            for &(id, position) in self.places(symbol) {
                let production = self.bnf.production(id);
                if sources[production.lhs.index()].is_none() && self.is_nullable(&production.rhs[..position])
                {
                    sources[production.lhs.index()] = Some((id, position));
                    queue.push_back(production.lhs.into());
                }
            }
        }
        Debt { next, sources }
    }

    /// The first of `symbols` that can begin with the lookahead, if those before it are nullable.
    fn payer(&self, debt: &Debt, symbols: &[Symbol]) -> Option<usize> {
        let pays = |&symbol: &Symbol| match symbol {
            Symbol::Terminal(id) => debt.next == Lookahead::Terminal(id),
            Symbol::Nonterminal(id) => debt.sources[id.index()].is_some(),
        };
        symbols.iter().position(pays).filter(|&at| self.is_nullable(&symbols[..at]))
    }

    /// The places from an entry down to `bottom`. `left` gives the entry and all that stands before.
    fn spine(
        &self,
        bottom: NonterminalId,
        left: Option<(NonterminalId, &[Symbol])>,
        debt: Option<&Debt>,
    ) -> Option<Vec<Place>> {
        let first = (bottom, left.map_or(0, |it| it.1.len()), debt.is_some());
        let (mut below, mut queue) = (FxHashMap::from_iter([(first, None)]), VecDeque::from([first]));
        let must_end = debt.is_some_and(|it| it.next == Lookahead::End);
        while let Some(state @ (id, height, owes)) = queue.pop_front() {
            let is_entry = left.map_or_else(|| self.bnf.entries().contains(&id), |it| it.0 == id);
            if is_entry && height == 0 && (!owes || must_end) {
                let steps = std::iter::successors(below[&state], |(_, state)| below[state]);
                return Some(steps.map(|step| step.0).collect());
            }
            for &(parent, position) in self.places(id.into()) {
                let production = self.bnf.production(parent);
                let (before, after) = (&production.rhs[..position], &production.rhs[position + 1..]);
                let rest = left.map_or(Some(0), |it| it.1[..height].strip_suffix(before).map(<[_]>::len));
                let owes = owes && debt.is_some_and(|debt| self.payer(debt, after).is_none());
                if let Some(rest) = rest.filter(|_| !owes || self.is_nullable(after))
                    && let Entry::Vacant(entry) = below.entry((production.lhs, rest, owes))
                {
                    queue.push_back(*entry.key());
                    entry.insert(Some(((parent, position), state)));
                }
            }
        }
        None
    }

    fn reading(&self, spine: &[Place], choice: Place, mut debt: Option<&Debt>) -> Option<Reading> {
        let mut parts = Vec::new();
        for &(id, position) in spine.iter().chain([&choice]) {
            parts.push(ReadingPart::Open(id));
            parts.extend(leaves(&self.bnf.production(id).rhs[..position]));
        }
        parts.push(ReadingPart::Dot);
        for (id, from) in [choice].into_iter().chain(spine.iter().rev().map(|&(id, at)| (id, at + 1))) {
            let rest = &self.bnf.production(id).rhs[from..];
            match debt.map(|debt| (debt, self.payer(debt, rest))) {
                None => parts.extend(leaves(rest)),
                Some((_, None)) => self.erase(rest, &mut parts)?,
                Some((owed, Some(at))) => {
                    self.pay(owed, rest, at, &mut parts)?;
                    debt = None;
                }
            }
            parts.push(ReadingPart::Close);
        }
        Some(Reading { parts })
    }

    /// Expands `symbols` until the one `at` begins them with the lookahead.
    fn pay(&self, debt: &Debt, symbols: &[Symbol], at: usize, parts: &mut Vec<ReadingPart>) -> Option<()> {
        self.erase(&symbols[..at], parts)?;
        let (mut symbol, mut rests) = (symbols[at], Vec::new());
        while let Symbol::Nonterminal(id) = symbol {
            let (id, at) = debt.sources[id.index()]?;
            let rhs = &self.bnf.production(id).rhs;
            parts.push(ReadingPart::Open(id));
            self.erase(&rhs[..at], parts)?;
            rests.push(&rhs[at + 1..]);
            symbol = rhs[at];
        }
        parts.push(ReadingPart::Leaf(symbol));
        parts.extend(rests.into_iter().rev().flat_map(|rest| leaves(rest).chain([ReadingPart::Close])));
        parts.extend(leaves(&symbols[at + 1..]));
        Some(())
    }

    /// Expands nullable symbols to ε, which can take exponentially many nodes.
    fn erase(&self, symbols: &[Symbol], parts: &mut Vec<ReadingPart>) -> Option<()> {
        let mut room = self.most_parts.saturating_sub(parts.len()) / 2;
        let from = parts.len();
        expand(self.bnf, symbols, parts, |id| {
            room = room.checked_sub(1)?;
            self.shortest.production(id)
        });
        parts[from..].iter().all(|part| !matches!(part, ReadingPart::Leaf(_))).then_some(())
    }
}

fn leaves(symbols: &[Symbol]) -> impl Iterator<Item = ReadingPart> {
    symbols.iter().map(|&symbol| ReadingPart::Leaf(symbol))
}

/// Adds the trees of `symbols`, in which `choose` gives each leftmost nonterminal its production.
fn expand(
    bnf: &Bnf,
    symbols: &[Symbol],
    parts: &mut Vec<ReadingPart>,
    mut choose: impl FnMut(NonterminalId) -> Option<ProductionId>,
) {
    let mut pending: Vec<_> = symbols.iter().rev().map(|&it| ReadingPart::Leaf(it)).collect();
    while let Some(mut part) = pending.pop() {
        if let ReadingPart::Leaf(Symbol::Nonterminal(id)) = part
            && let Some(id) = choose(id)
        {
            pending.push(ReadingPart::Close);
            pending.extend(bnf.production(id).rhs.iter().rev().map(|&it| ReadingPart::Leaf(it)));
            part = ReadingPart::Open(id);
        }
        parts.push(part);
    }
}
