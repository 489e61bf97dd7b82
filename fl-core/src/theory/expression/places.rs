//! Place marking: Glushkov's automaton, with Butakov's rule for places that can share an index.
//!
//! The start and the place after each letter are the main places, and the states. The place before a letter
//! is marked with the main places that can come just before it, and each of those moves on that letter to
//! the place after it. Equal letters with equal marks are reached by the same words, so they share a state.

use rustc_hash::FxHashMap;

use super::thompson::MOST_SHOWN;
use super::{Expression, Node};
use crate::automata::StateId;
use crate::theory::fa::check_moves;
use crate::theory::{Fa, Step, Working};
use crate::{Limit, LimitExceeded, Limits};

/// The places that the words of a part can begin and end with, and whether it holds ε.
#[derive(Default)]
struct Ends {
    first: Vec<usize>,
    last: Vec<usize>,
    is_nullable: bool,
}

/// For each main place, the letter before it and the marks before that letter.
struct Marking<'a> {
    places: Vec<(&'a str, Vec<usize>)>,
    marks: usize,
    limits: Limits,
}

impl Expression {
    /// An automaton with no ε-moves, by marking places. Its states are named by their indices.
    ///
    /// # Errors
    /// If it has too many states or moves.
    pub fn mark_places(&self, limits: &Limits, working: &mut Working) -> Result<Fa, LimitExceeded> {
        let mut marking = Marking { places: vec![("", Vec::new())], marks: 0, limits: limits.for_automata() };
        marking.limits.check(Limit::States, self.size() / 2)?;
        let whole = marking.mark(self)?;
        marking.link(&[0], &whole.first)?;
        let places = marking.places;
        let (mut indices, mut known): (Vec<_>, _) = ((0..places.len()).collect(), FxHashMap::default());
        let mut fa = Fa::over(self.letters());
        let mut states: Vec<StateId> = Vec::new();
        for (place, (letter, marks)) in places.iter().enumerate() {
            let index =
                *known.entry((letter, distinct(marks.iter().map(|&mark| indices[mark])))).or_insert(place);
            indices[place] = index;
            states.push(if index == place { fa.add_state(place.to_string()) } else { states[index] });
        }
        for (place, (letter, marks)) in
            places.iter().enumerate().skip(1).filter(|&(place, _)| indices[place] == place)
        {
            let letter = fa.letter(letter);
            for mark in distinct(marks.iter().map(|&mark| indices[mark])) {
                fa.add_edge(states[mark], Some(letter), states[place]);
            }
        }
        let last = distinct(whole.last.into_iter().chain(whole.is_nullable.then_some(0)));
        fa.add_start(states[0]);
        last.iter().for_each(|&place| fa.set_accepting(states[place], true));
        working.add(|| Step::Stage("Place marking".into()));
        if places.len() <= MOST_SHOWN {
            let note = "Place 0 is the start, and place n follows the nth letter. Equal letters with equal marks share an index.";
            working.add(|| Step::Note(note.into()));
            working.add(|| table(&places, &indices, &last));
        }
        working.add(|| fa.table_step());
        Ok(fa)
    }
}

fn distinct(places: impl Iterator<Item = usize>) -> Vec<usize> {
    let mut places: Vec<_> = places.collect();
    places.sort_unstable();
    places.dedup();
    places
}

fn table(places: &[(&str, Vec<usize>)], indices: &[usize], last: &[usize]) -> Step {
    let list = |marks: &[usize]| {
        distinct(marks.iter().copied()).iter().map(usize::to_string).collect::<Vec<_>>().join(",")
    };
    let mut rows = vec![["marks before", "letter", "place after", "index"].map(str::to_owned).to_vec()];
    for (place, (letter, marks)) in places.iter().enumerate().skip(1) {
        rows.push(vec![list(marks), (*letter).to_owned(), place.to_string(), indices[place].to_string()]);
    }
    rows.push(vec![list(last), "(end)".to_owned(), String::new(), String::new()]);
    Step::Table(rows)
}

/// Unites two disjoint sets in the time of the smaller.
fn unite(set: &mut Vec<usize>, mut other: Vec<usize>) {
    if set.len() < other.len() {
        std::mem::swap(set, &mut other);
    }
    set.append(&mut other);
}

impl<'a> Marking<'a> {
    /// Numbers the places and marks them, children before parents.
    fn mark(&mut self, tree: &'a Expression) -> Result<Ends, LimitExceeded> {
        let (mut pending, mut done) = (vec![(tree.root, false)], Vec::<Ends>::new());
        while let Some((id, is_ready)) = pending.pop() {
            let node = tree.node(id);
            if !is_ready {
                pending.push((id, true));
                pending.extend(node.children().iter().rev().map(|&child| (child, false)));
                continue;
            }
            let is_nullable = matches!(node, Node::Epsilon | Node::Concat(_) | Node::Star(_));
            let mut ends = Ends { is_nullable, ..Ends::default() };
            if let Node::Letter(letter) = node {
                (ends.first, ends.last) = (vec![self.places.len()], vec![self.places.len()]);
                self.places.push((letter, Vec::new()));
                self.limits.check(Limit::States, self.places.len())?;
            }
            for part in done.split_off(done.len() - node.children().len()) {
                if let Node::Concat(_) = node {
                    self.link(&ends.last, &part.first)?;
                    if ends.is_nullable {
                        unite(&mut ends.first, part.first);
                    }
                    if !part.is_nullable {
                        ends.last.clear();
                    }
                    ends.is_nullable &= part.is_nullable;
                } else {
                    if let Node::Star(_) = node {
                        self.link(&part.last, &part.first)?;
                    }
                    unite(&mut ends.first, part.first);
                    ends.is_nullable |= part.is_nullable;
                }
                unite(&mut ends.last, part.last);
            }
            done.push(ends);
        }
        Ok(done.pop().unwrap_or_default())
    }

    /// Adds `marks` before the letter of each of `places`.
    fn link(&mut self, marks: &[usize], places: &[usize]) -> Result<(), LimitExceeded> {
        self.marks = self.marks.saturating_add(marks.len().saturating_mul(places.len()));
        check_moves(self.marks, &self.limits)?;
        places.iter().for_each(|&place| self.places[place].1.extend(marks));
        Ok(())
    }
}
