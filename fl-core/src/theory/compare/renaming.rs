//! Whether two grammars are the same but for the names of nonterminals and the order of rules.
//!
//! The nonterminals of both are split into blocks until those of one block have the same right
//! sides, block for block. Then a derivation from one can be copied from any other of its block, so
//! they have the same language. A renaming never parts a nonterminal from its image.

use rustc_hash::FxHashMap;

use crate::bnf::{Bnf, Symbol};
use crate::{Limit, Limits};

#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Shape<'g> {
    Terminal(&'g str),
    Block(usize),
}

/// True proves that two reduced grammars have one language. False proves nothing.
pub(super) fn is_renaming(grammars: [&Bnf; 2], limits: &Limits) -> bool {
    // Beginning with the lengths of shortest sentences spares a round for each link of a chain.
    let mut blocks: [Vec<usize>; 2] = grammars.map(|bnf| {
        let shortest = bnf.shortest_sentences();
        bnf.nonterminals().map(|id| shortest.length(id).unwrap_or(usize::MAX)).collect()
    });
    let size: usize = grammars.iter().map(|bnf| bnf.productions().len()).sum();
    let (mut count, mut work) = (0, 0);
    while blocks[0][grammars[0].start().index()] == blocks[1][grammars[1].start().index()] {
        let mut signatures = FxHashMap::default();
        blocks = [0, 1].map(|side| {
            let (bnf, old) = (grammars[side], &blocks[side]);
            let shape = |&symbol: &Symbol| match symbol {
                Symbol::Terminal(id) => Shape::Terminal(bnf.name(id)),
                Symbol::Nonterminal(id) => Shape::Block(old[id.index()]),
            };
            let block = |id| {
                let sides = bnf.productions_of(id).iter().map(|&it| &bnf.production(it).rhs);
                let mut sides: Vec<Vec<Shape>> = sides.map(|rhs| rhs.iter().map(shape).collect()).collect();
                sides.sort();
                sides.dedup();
                let next = signatures.len();
                *signatures.entry((old[id.index()], sides)).or_insert(next)
            };
            bnf.nonterminals().map(block).collect()
        });
        if signatures.len() == count {
            return true;
        }
        (count, work) = (signatures.len(), work + size);
        if limits.check(Limit::SetSize, work).is_err() {
            break;
        }
    }
    false
}
