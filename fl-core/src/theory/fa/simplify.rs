//! Removing ε-moves, removing useless states, and adding a dead state. None changes the language.

use super::determinize::MOST_NAMED;
use super::{Edge, Fa, LetterId};
use crate::automata::StateId;
use crate::components;
use crate::theory::primed;
use crate::theory::{Step, Working};
use crate::{Limit, LimitExceeded, Limits};

/// The moves that may be made or looked at, for each state that the limit allows.
const MOVES_PER_STATE: usize = 16;

/// Fails if `moves` take the room of more states than the limit allows.
pub(in crate::theory) fn check_moves(moves: usize, limits: &Limits) -> Result<(), LimitExceeded> {
    limits.for_automata().check(Limit::States, moves / MOVES_PER_STATE)
}

impl Fa {
    /// The same states without ε-moves: each takes over the moves of its ε-closure, and accepts if any of that does.
    ///
    /// # Errors
    /// If there are too many moves.
    pub fn remove_epsilon(&self, limits: &Limits, working: &mut Working) -> Result<Self, LimitExceeded> {
        if !self.has_epsilon() {
            working.add(|| Step::Note("The automaton has no ε-moves.".into()));
            return Ok(self.clone());
        }
        let (mut fa, mut moves, mut work) = (self.without_edges(), self.moves(), 0);
        let mut rows = vec![vec!["state".to_owned(), "ε-closure".to_owned()]];
        for from in self.states() {
            let closure = moves.closure(vec![from]);
            fa.set_accepting(from, closure.iter().any(|&state| self.is_accepting(state)));
            let mut edges: Vec<_> = closure
                .iter()
                .flat_map(|&state| moves.of(state))
                .map(|&edge| Edge { from, ..edge })
                .collect();
            work += edges.len();
            check_moves(work, limits)?;
            edges.retain(|edge| edge.letter.is_some());
            edges.sort_unstable();
            edges.dedup();
            fa.edges.extend(edges);
            if working.is_on() && self.state_count() <= MOST_NAMED {
                rows.push(vec![self.state_name(from).into_owned(), self.set_name(&closure)]);
            }
        }
        working.add(|| Step::Stage("Removing ε-moves".into()));
        working.add(|| {
            Step::Note(
                "A state takes over the moves of its ε-closure, and accepts if any state of that does."
                    .into(),
            )
        });
        if rows.len() > 1 {
            working.add(|| Step::Table(rows));
        }
        working.add(|| fa.table_step());
        Ok(fa)
    }

    /// Only the states on a path from a start to an accepting state. If there is none, one start state stays.
    pub fn trim(&self, working: &mut Working) -> Self {
        let reachable = self.reached(self.starts.iter().copied());
        let mut reversed = self.without_edges();
        reversed.edges =
            self.edges.iter().map(|&edge| Edge { from: edge.to, to: edge.from, ..edge }).collect();
        let live = reversed.reached(self.states().filter(|&state| self.is_accepting(state)));
        for (kept, fault) in [(&reachable, "No word leads to"), (&live, "No word is accepted from")] {
            let lost: Vec<_> = self.states().filter(|state| !kept[state.index()]).collect();
            working.add(|| {
                Step::Note(match lost.len() {
                    0 if std::ptr::eq(kept, &live) => "Every state leads to an accepting one.".to_owned(),
                    0 => "Every state is reachable.".to_owned(),
                    1..=MOST_NAMED => format!("{fault} {}: removed.", self.set_name(&lost)),
                    count => format!("{fault} {count} states: removed."),
                })
            });
        }
        let mut fa = Self::over(self.alphabet());
        let keeps_names = !self.names.is_empty() || self.state_count() <= MOST_NAMED;
        let mut images = vec![None; self.state_count()];
        for state in self.states().filter(|state| reachable[state.index()] && live[state.index()]) {
            let image = fa.add_state(if keeps_names { self.state_name(state) } else { "".into() });
            fa.set_accepting(image, self.is_accepting(state));
            images[state.index()] = Some(image);
        }
        fa.starts = self.starts.iter().filter_map(|state| images[state.index()]).collect();
        let image = |edge: &Edge| {
            Some(Edge { from: images[edge.from.index()]?, to: images[edge.to.index()]?, ..*edge })
        };
        fa.edges = self.edges.iter().filter_map(image).collect();
        if fa.starts.is_empty() {
            let start =
                fa.add_state(self.starts.first().map(|&state| self.state_name(state)).unwrap_or_default());
            fa.add_start(start);
        }
        fa
    }

    /// For each state, whether moves lead to it from `roots`.
    fn reached(&self, roots: impl Iterator<Item = StateId>) -> Vec<bool> {
        let moves = self.moves();
        let targets = |state| moves.of(StateId::new(state)).iter().map(|edge| edge.to.index());
        components::reachable(self.state_count(), roots.map(StateId::index), targets)
    }

    /// A deterministic automaton with a move from every state on every letter. Missing moves go to a new dead state.
    ///
    /// # Errors
    /// If there are too many states or moves.
    pub fn complete(&self, limits: &Limits, working: &mut Working) -> Result<Self, LimitExceeded> {
        let mut fa = self.determinize(limits, working)?;
        check_moves(fa.state_count().saturating_mul(fa.alphabet.len()), limits)?;
        let moves = fa.moves();
        let letters = (0..fa.alphabet.len()).map(|letter| Some(LetterId::new(letter)));
        let is_dead = |state| !fa.is_accepting(state) && moves.of(state).is_empty();
        let only_dead = fa.states().next().filter(|&state| fa.state_count() == 1 && is_dead(state));
        let dead = only_dead.unwrap_or(StateId::new(fa.state_count()));
        working.add(|| Step::Stage("Completion".into()));
        let missing = fa.state_count() * fa.alphabet.len() - moves.edges.len();
        if missing == 0 {
            working.add(|| Step::Note("No move is missing.".into()));
            return Ok(fa);
        }
        for from in fa.states() {
            for letter in letters.clone().filter(|&letter| moves.targets(from, letter).next().is_none()) {
                fa.add_edge(from, letter, dead);
            }
        }
        if only_dead.is_none() {
            fa.add_state(primed("dead", |name| fa.names.iter().any(|it| it == name)));
            letters.for_each(|letter| fa.add_edge(dead, letter, dead));
        }
        working.add(|| {
            Step::Note(format!(
                "Every missing move goes to {}, which rejects and is never left.",
                fa.state_name(dead)
            ))
        });
        Ok(fa)
    }
}
