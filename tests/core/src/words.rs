//! All the short words of an alphabet or of a grammar, from the definitions.

use std::collections::BTreeSet;

use fl_core::bnf::Bnf;

/// Every word of at most `longest` letters: the shorter first, and else in the order of `letters`.
pub fn words<T: Clone>(letters: &[T], longest: usize) -> Vec<Vec<T>> {
    let mut lengths = vec![vec![Vec::new()]];
    for length in 0..longest {
        let longer =
            lengths[length].iter().flat_map(|word| letters.chunks(1).map(|last| [&word[..], last].concat()));
        lengths.push(longer.collect());
    }
    lengths.concat()
}

/// The [`words`] over the characters of `letters`.
pub fn strings(letters: &str, longest: usize) -> Vec<String> {
    words(&Vec::from_iter(letters.chars()), longest).into_iter().map(String::from_iter).collect()
}

/// The sentences of at most `most` terminals, as the least fixed point of the rules.
pub fn sentences(bnf: &Bnf, most: usize) -> BTreeSet<Vec<String>> {
    let mut known = vec![BTreeSet::<Vec<_>>::new(); bnf.nonterminals().len()];
    let mut grew = true;
    while std::mem::take(&mut grew) {
        for production in bnf.productions().iter().rev() {
            let mut words = BTreeSet::from([Vec::new()]);
            for &symbol in &production.rhs {
                let single = symbol.terminal().map(|it| BTreeSet::from([vec![it]]));
                let tails = single.as_ref().unwrap_or_else(|| &known[symbol.nonterminal().unwrap().index()]);
                let pairs = words.iter().flat_map(|head| tails.iter().map(move |tail| (head, tail)));
                words = pairs
                    .filter(|(a, b)| a.len() + b.len() <= most)
                    .map(|(a, b)| [&a[..], b].concat())
                    .collect();
            }
            words.into_iter().for_each(|word| grew |= known[production.lhs.index()].insert(word));
        }
    }
    known[bnf.start().index()]
        .iter()
        .map(|word| word.iter().map(|&it| bnf.name(it).to_owned()).collect())
        .collect()
}
