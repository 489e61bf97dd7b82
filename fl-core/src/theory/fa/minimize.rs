//! Minimisation. Hopcroft's algorithm gives the result; the working is the table of marked pairs.
//!
//! Round 0 marks the pairs of which just one state accepts. Each later round marks the pairs that some
//! letter takes to a pair marked before, so round n finds the pairs told apart by a word of n letters.

use super::Fa;
use super::determinize::MOST_NAMED;
use crate::automata::{StateId, SubsetKind};
use crate::theory::{Step, Working};
use crate::{LimitExceeded, Limits};

/// The most states for which the table of pairs is drawn.
const MOST_PAIRED: usize = 40;

impl Fa {
    /// The minimal deterministic automaton. It has no dead state, except for the start if nothing is
    /// accepted. The states of a small deterministic automaton lend their names to their classes.
    ///
    /// # Errors
    /// If the subset construction makes too many states.
    pub fn minimize(&self, limits: &Limits, working: &mut Working) -> Result<Self, LimitExceeded> {
        let is_named = self.state_count() <= MOST_NAMED && self.is_deterministic();
        if !is_named && !working.is_on() {
            let minimal = self.to_dfa(limits)?.minimize().into_dfa();
            return Ok(Self::from_dfa(&minimal, &self.alphabet));
        }
        let source = if is_named { self.clone() } else { self.determinize(limits, working)? };
        let singletons = source.subsets(SubsetKind::Closure, limits)?;
        let minimized = singletons.dfa().minimize();
        let mut fa = Self::from_dfa(minimized.dfa(), &self.alphabet);
        working.add(|| Step::Stage("Minimisation".into()));
        if source.state_count() > MOST_NAMED {
            let (before, after) = (source.state_count(), fa.state_count());
            working.add(|| Step::Note(format!("Hopcroft's algorithm leaves {after} of {before} states.")));
            return Ok(fa);
        }
        if working.is_on() {
            show_pairs(&source.trim(working).complete(limits, &mut Working::off())?, working);
        }
        let mut classes = vec![Vec::new(); fa.state_count()];
        for state in singletons.dfa().states() {
            if let Some(class) = minimized.image(state) {
                classes[class.index()].extend(singletons.subset(state));
            }
        }
        let name = |class: &mut Vec<StateId>| {
            class.sort_unstable();
            if let [only] = class[..] { source.state_name(only).into_owned() } else { source.set_name(class) }
        };
        let names: Vec<_> = classes.iter_mut().map(name).collect();
        working.add(|| Step::Note("Each class of equivalent states becomes one state.".into()));
        if is_named {
            fa.name_after(&names, working);
        } else {
            working.add(|| fa.legend(&names));
        }
        working.add(|| fa.table_step());
        Ok(fa)
    }
}

/// Shows the table of marked pairs of a complete deterministic automaton.
fn show_pairs(fa: &Fa, working: &mut Working) {
    let count = fa.state_count();
    if !(2..=MOST_PAIRED).contains(&count) {
        return;
    }
    let words = distinguishing_words(fa);
    let name = |state: usize| fa.state_name(StateId::new(state)).into_owned();
    let separator = if fa.alphabet.iter().all(|letter| letter.chars().count() == 1) { "" } else { " " };
    let cell = |p: usize, q: usize| match &words[p][q] {
        _ if q >= p => String::new(),
        None => "≡".to_owned(),
        Some(word) if word.is_empty() => "ε".to_owned(),
        Some(word) => word.join(separator),
    };
    let mut rows = vec![std::iter::once(String::new()).chain((0..count - 1).map(name)).collect()];
    rows.extend(
        (1..count).map(|p| std::iter::once(name(p)).chain((0..count - 1).map(|q| cell(p, q))).collect()),
    );
    let note = "A pair is marked with a shortest word that only one of its states accepts: first ε, then, \
                round by round, a letter that leads to a marked pair. Pairs left unmarked (≡) are equivalent.";
    working.add(|| Step::Note(note.into()));
    working.add(|| Step::Table(rows));
}

/// For each pair of states, a shortest word that tells them apart.
fn distinguishing_words(fa: &Fa) -> Vec<Vec<Option<Vec<&str>>>> {
    let moves = fa.moves();
    let by_empty_word = |p| fa.accepting.iter().map(|q| (p != q).then(Vec::new)).collect();
    let mut words: Vec<Vec<Option<Vec<&str>>>> = fa.accepting.iter().map(by_empty_word).collect();
    loop {
        let before = words.clone();
        for (p, q) in fa.states().flat_map(|p| fa.states().map(move |q| (p, q))) {
            if before[p.index()][q.index()].is_none() {
                words[p.index()][q.index()] =
                    moves.of(p).iter().zip(moves.of(q)).find_map(|(left, right)| {
                        let rest = before[left.to.index()][right.to.index()].as_ref()?;
                        Some([&[fa.letter_name(left.letter?)], &rest[..]].concat())
                    });
            }
        }
        if words == before {
            return words;
        }
    }
}
