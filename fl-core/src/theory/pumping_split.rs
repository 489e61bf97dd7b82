//! The split uvwxy of the pumping lemma for context-free languages.
//!
//! Where a nonterminal `A` stands below itself in a tree, A ⇒⁺ vAx and A ⇒⁺ w, so the upper part can
//! be repeated or cut out. In Chomsky normal form vx is not empty. With n nonterminals, a tree of 2ⁿ
//! leaves has such a pair, and the smallest has at most 2ⁿ leaves.

use std::ops::Range;

use super::{Step, Working, chomsky_normal_form};
use crate::bnf::{Bnf, Derivation, NonterminalId, TerminalId};
use crate::earley::{Earley, Outcome};
use crate::{LimitExceeded, Limits};

/// What [`pumping_split`] finds.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum SentenceSplit {
    /// The word is not in the language.
    NotASentence,
    /// No nonterminal stands below itself in the tree that was found, so the word is shorter than the
    /// pumping length.
    TooShort,
    /// uvⁱwxⁱy is a sentence for every i, and vx is not empty.
    Found {
        /// The name of the repeated nonterminal in the Chomsky normal form.
        nonterminal: String,
        /// The positions of u, v, w, x and y.
        parts: [Range<usize>; 5],
    },
}

/// Splits a sentence where a nonterminal stands below itself, with vwx as short as its tree allows.
pub fn pumping_split(
    bnf: &Bnf,
    word: &[TerminalId],
    limits: &Limits,
    working: &mut Working,
) -> Result<SentenceSplit, LimitExceeded> {
    let normal = chomsky_normal_form(bnf, limits, working)?;
    let input = word.iter().map(|&terminal| normal.find_terminal(bnf.name(terminal)));
    let Outcome::Accepted(parse) = Earley::new(&normal).parse_choices(input, limits)? else {
        return Ok(SentenceSplit::NotASentence);
    };
    working.add(|| Step::Stage("Pumping".to_owned()));
    let count = normal.nonterminals().len();
    working.add(|| Step::Note(format!("There are {count} nonterminals, so 2^{count} is a pumping length.")));
    let Some((id, outer, inner)) = smallest_repeat(&normal, &parse.derivation) else {
        return Ok(SentenceSplit::TooShort);
    };
    let cuts = [0, outer.start, inner.start, inner.end, outer.end, word.len()];
    let parts: [Range<usize>; 5] = std::array::from_fn(|index| cuts[index]..cuts[index + 1]);
    working.add(|| {
        let [u, v, w, x, y] = parts.clone().map(|part| bnf.string_text(&word[part]));
        let (start, name) = (normal.symbol_text(normal.start()), normal.symbol_text(id));
        Step::Listing(format!("{start} ⇒* {u} {name} {y}\n{name} ⇒+ {v} {name} {x}\n{name} ⇒+ {w}\n"))
    });
    Ok(SentenceSplit::Found { nonterminal: normal.name(id).to_owned(), parts })
}

/// A nonterminal that stands below itself, with the leaves of the upper and of the lower node.
fn smallest_repeat(
    normal: &Bnf,
    derivation: &Derivation,
) -> Option<(NonterminalId, Range<usize>, Range<usize>)> {
    let rules: Vec<_> = derivation.productions().iter().map(|&id| normal.production(id)).collect();
    // In preorder, the subtree of a node with k leaves is the next 2k - 1 nodes.
    let mut widths = vec![1; rules.len()];
    for node in (0..rules.len()).rev().filter(|&node| rules[node].rhs.len() == 2) {
        widths[node] = widths[node + 1] + widths[node + 2 * widths[node + 1]];
    }
    // If any node of a nonterminal is above another, some node is above the next in preorder.
    let mut latest = vec![0..0; normal.nonterminals().len()];
    let (mut position, mut repeats) = (0, Vec::new());
    for (rule, width) in rules.iter().zip(widths) {
        let inner = position..position + width;
        let outer = std::mem::replace(&mut latest[rule.lhs.index()], inner.clone());
        if inner.end <= outer.end {
            repeats.push((rule.lhs, outer, inner));
        }
        position += usize::from(rule.rhs.len() == 1);
    }
    repeats.into_iter().min_by_key(|repeat| repeat.1.len())
}
