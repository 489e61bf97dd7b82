//! Inclusion of regular languages, by a breadth-first search of their product.
//!
//! Only the including side is made deterministic, and only as far as the search goes. Words are
//! tried by length and then in order, and each keeps just the pairs of states that no earlier word
//! led to. So the first witness is the least.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::sentence_text;
use crate::theory::fa::lazy::{LazyDfa, Reader};
use crate::theory::{Fa, Step, Working};
use crate::{Limit, LimitExceeded, Limits};

/// How many pairs count as one state against [`Limit::States`].
const PAIRS_PER_STATE: usize = 16;
/// The most words in the table of the working.
const MOST_ROWS: usize = 100;

/// The least word that `inner` accepts and `outer` does not.
pub(super) fn witness(
    inner: &Fa,
    outer: &Fa,
    limits: &Limits,
    working: &mut Working,
) -> Result<Option<Vec<String>>, LimitExceeded> {
    let (inner, outer) = (inner.trim(&mut Working::off()), outer.trim(&mut Working::off()));
    let mut letters: Vec<&str> = inner.alphabet().iter().map(String::as_str).collect();
    letters.sort_unstable();
    let (mut reader, mut dfa) = (Reader::new(&inner, &letters), LazyDfa::new(&outer, &letters));
    // Each word but ε is an earlier one and a letter.
    let mut words: Vec<Option<(usize, usize)>> = vec![None];
    let spell = |words: &[Option<(usize, usize)>], word: usize| {
        let backwards = std::iter::successors(words[word], |&(earlier, _)| words[earlier]);
        let mut word: Vec<String> = backwards.map(|(_, letter)| letters[letter].to_owned()).collect();
        word.reverse();
        word
    };
    let starts = reader.starts();
    let mut seen: FxHashSet<_> = starts.iter().map(|&state| (state, LazyDfa::START)).collect();
    let mut queue = VecDeque::from([(0, starts, LazyDfa::START)]);
    let mut rows = vec![["word", "new states of the one", "state of the other"].map(String::from).to_vec()];
    let mut found = None;
    while let Some((word, states, other)) = queue.pop_front() {
        if working.is_on() && word < MOST_ROWS {
            let mark = |name: String, accepts| if accepts { name + " *" } else { name };
            let names = [
                mark(inner.set_name(&states), reader.accepts(&states)),
                mark(dfa.name(other), dfa.accepts(other)),
            ];
            rows.push([sentence_text(&spell(&words, word))].into_iter().chain(names).collect());
        }
        if reader.accepts(&states) && !dfa.accepts(other) {
            found = Some(spell(&words, word));
            break;
        }
        for letter in 0..letters.len() {
            let mut next = reader.after(&states, letter);
            if next.is_empty() {
                continue;
            }
            let other = dfa.next(other, letter, limits)?;
            next.retain(|&state| seen.insert((state, other)));
            if !next.is_empty() {
                queue.push_back((words.len(), next, other));
                words.push(Some((word, letter)));
            }
        }
        limits.check(Limit::States, seen.len() / PAIRS_PER_STATE)?;
    }
    working.add(|| {
        Step::Note(
            "Both automata read each word that leads somewhere new. A star marks acceptance.".to_owned(),
        )
    });
    if rows.len() > MOST_ROWS {
        working.add(|| Step::Note(format!("Only the first {MOST_ROWS} words are shown.")));
    }
    working.add(|| Step::Table(rows));
    Ok(found)
}
