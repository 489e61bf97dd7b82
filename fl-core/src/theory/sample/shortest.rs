//! The distinct sentences of a grammar, shortest first.
//!
//! The grammar becomes a graph of unions and pairs, and each node keeps, for each length, only its
//! first few strings in dictionary order. The first few of a union or a pair come from the first few of
//! its parts, so that loses nothing. When the caller wants more, the table is made again with more room.

use std::collections::VecDeque;

use crate::bnf::{Bnf, Symbol, TerminalId};
use crate::{Limit, LimitExceeded, Limits};

/// Terminals, each as its rank among the names.
type Word = Vec<u32>;

/// The symbols stored, or splits tried, that count as one string against [`Limit::SetSize`].
const WORK_PER_STRING: usize = 64;

#[derive(Debug, Clone)]
enum Node {
    Word(Word),
    Pair(usize, usize),
    Union(Vec<usize>),
}

/// An iterator over the sentences of a grammar, each once, by length and then by the terminals' names.
/// It ends after an error.
#[derive(Debug, Clone)]
pub struct Sentences {
    nodes: Vec<Node>,
    parents: Vec<Vec<usize>>,
    start: usize,
    terminals: Vec<TerminalId>,
    limits: Limits,
    /// For each node, the lengths of which it has strings, in ascending order, with the first `room` of them.
    table: Vec<Vec<(usize, Vec<Word>)>>,
    room: usize,
    /// How many lengths the table covers.
    filled: usize,
    work: usize,
    longest: usize,
    /// The length and index of the next sentence.
    next: (usize, usize),
}

impl Sentences {
    /// The sentences of `bnf`. [`Limit::SetSize`] bounds the work.
    pub fn new(bnf: &Bnf, limits: &Limits) -> Self {
        let mut terminals: Vec<TerminalId> = bnf.terminals().collect();
        terminals.sort_by_key(|&terminal| bnf.name(terminal));
        let mut ranks = vec![0; terminals.len()];
        (0..).zip(&terminals).for_each(|(rank, terminal)| ranks[terminal.index()] = rank);
        let mut nodes = vec![Node::Union(Vec::new()); bnf.nonterminals().len()];
        let (productive, useless) = (bnf.productive(), bnf.useless());
        for production in bnf.productions() {
            if useless.contains(&production.lhs)
                || !production.nonterminals().all(|it| productive.contains(it))
            {
                continue;
            }
            let mut add = |node| {
                nodes.push(node);
                nodes.len() - 1
            };
            let mut whole = None;
            for run in production.rhs.chunk_by(|a, b| a.terminal().and(b.terminal()).is_some()) {
                let part = match run[0] {
                    Symbol::Nonterminal(id) => id.index(),
                    _ => add(Node::Word(
                        run.iter().filter_map(|it| Some(ranks[it.terminal()?.index()])).collect(),
                    )),
                };
                whole = Some(whole.map_or(part, |before| add(Node::Pair(before, part))));
            }
            let whole = whole.unwrap_or_else(|| add(Node::Word(Vec::new())));
            if let Node::Union(parts) = &mut nodes[production.lhs.index()] {
                parts.push(whole);
            }
        }
        let mut parents = vec![Vec::new(); nodes.len()];
        for (index, node) in nodes.iter().enumerate() {
            match node {
                Node::Word(_) => {}
                Node::Pair(left, right) => [left, right].into_iter().for_each(|&it| parents[it].push(index)),
                Node::Union(parts) => parts.iter().for_each(|&it| parents[it].push(index)),
            }
        }
        let (table, start, limits) = (vec![Vec::new(); nodes.len()], bnf.start().index(), limits.clone());
        let (room, filled, work, longest, next) = (4, 0, 0, usize::MAX, (0, 0));
        Self { nodes, parents, start, terminals, limits, table, room, filled, work, longest, next }
    }

    /// Only those of at most `length` terminals.
    #[must_use]
    pub fn up_to(self, length: usize) -> Self {
        Self { longest: self.longest.min(length), ..self }
    }

    fn strings(&self, node: usize, length: usize) -> &[Word] {
        let cells = &self.table[node];
        cells.binary_search_by_key(&length, |cell| cell.0).map_or(&[], |at| &cells[at].1)
    }

    /// Whether no node has a string of `length` or more. The shortest such string would be a pair of
    /// two shorter ones, which are in the table.
    fn is_exhausted(&self, length: usize) -> bool {
        let longest = |node: usize| self.table[node].last().map(|cell| cell.0);
        self.nodes.iter().all(|node| match *node {
            Node::Word(ref word) => word.len() < length,
            Node::Pair(left, right) => longest(left).zip(longest(right)).is_none_or(|(a, b)| a + b < length),
            Node::Union(_) => true,
        })
    }

    /// Adds the next length to the table. Empty parts and unit rules make it a fixed point.
    fn fill(&mut self) -> Result<(), LimitExceeded> {
        let length = self.filled;
        let mut queue: VecDeque<usize> = (0..self.nodes.len()).rev().collect();
        let mut queued = vec![true; self.nodes.len()];
        while let Some(node) = queue.pop_front() {
            queued[node] = false;
            let (mut words, tried) = self.candidates(node, length);
            self.work += 1 + tried + words.len() * length;
            self.limits.check(Limit::SetSize, self.work / WORK_PER_STRING)?;
            words.sort();
            words.dedup();
            words.truncate(self.room);
            if words != self.strings(node, length) {
                self.table[node].pop_if(|cell| cell.0 == length);
                self.table[node].push((length, words));
                queue.extend(
                    self.parents[node].iter().filter(|&&it| !std::mem::replace(&mut queued[it], true)),
                );
            }
        }
        self.filled += 1;
        Ok(())
    }

    /// Strings of a node among which its first ones are, and the number of parts looked at.
    fn candidates(&self, node: usize, length: usize) -> (Vec<Word>, usize) {
        match &self.nodes[node] {
            Node::Word(word) => (Vec::from_iter((word.len() == length).then(|| word.clone())), 0),
            Node::Union(parts) => {
                (parts.iter().flat_map(|&it| self.strings(it, length)).cloned().collect(), parts.len())
            }
            Node::Pair(left, right) => {
                let splits = self.table[*left]
                    .iter()
                    .map(|(used, heads)| (heads, self.strings(*right, length - used)));
                let words = splits.filter(|split| !split.1.is_empty()).flat_map(|(heads, tails)| {
                    heads
                        .iter()
                        .flat_map(move |head| tails.iter().map(move |tail| [&head[..], tail].concat()))
                        .take(self.room)
                });
                (words.collect(), self.table[*left].len())
            }
        }
    }
}

impl Iterator for Sentences {
    type Item = Result<Vec<TerminalId>, LimitExceeded>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let (length, index) = self.next;
            if length > self.longest {
                return None;
            } else if index == self.room {
                self.table.iter_mut().for_each(Vec::clear);
                (self.room, self.filled) = (self.room * 4, 0);
            } else if length >= self.filled {
                if self.is_exhausted(self.filled) {
                    return None;
                } else if let Err(exceeded) = self.fill() {
                    (self.longest, self.next) = (0, (1, 0));
                    return Some(Err(exceeded));
                }
            } else if let Some(word) = self.strings(self.start, length).get(index) {
                let sentence = word.iter().map(|&rank| self.terminals[rank as usize]).collect();
                self.next.1 += 1;
                return Some(Ok(sentence));
            } else {
                self.next = (length + 1, 0);
            }
        }
    }
}
