//! From one kind of machine to the other, and to the least of its kind.
//!
//! To minimise, each state is labelled with what it writes: its own output, or the row of its moves'
//! outputs. Two states are equivalent just if every word leads them to equal labels, which is what
//! Hopcroft's algorithm on a labelled automaton decides.

use rustc_hash::FxHashMap;

use super::{Transducer, TransducerKind, or_epsilon};
use crate::automata::{Dfa, StateId};
use crate::theory::fa::check_moves;
use crate::theory::{Step, Working};
use crate::{Limit, LimitExceeded, Limits};

/// The most states in a class that is named by listing them.
const MOST_LISTED: usize = 8;

impl Transducer {
    /// The Mealy machine with the same states, which writes the same but for a Moore machine's first output.
    pub fn to_mealy(&self, working: &mut Working) -> Self {
        let mut mealy = self.blank(TransducerKind::Mealy);
        for state in self.states() {
            mealy.add_state(self.state_name(state), "");
            for (letter, to, output) in self.moves(state) {
                mealy.add_move(state, letter, to, output);
            }
        }
        mealy.start = self.start;
        if self.kind == TransducerKind::Moore {
            working.add(|| Step::Stage("From Moore to Mealy".into()));
            let note = "Each move writes the output of the state that it enters. The first output is lost.";
            working.add(|| Step::Note(note.into()));
            working.add(|| mealy.table());
        }
        mealy
    }

    /// A Moore machine that writes the same. A Mealy machine's state is split by the outputs that it is
    /// entered with, and the new start state writes nothing.
    ///
    /// # Errors
    /// If there are too many states or moves.
    pub fn to_moore(&self, limits: &Limits, working: &mut Working) -> Result<Self, LimitExceeded> {
        if self.kind == TransducerKind::Moore {
            return Ok(self.clone());
        }
        let (mut moore, limits) = (self.blank(TransducerKind::Moore), limits.for_automata());
        let mut pairs = vec![(self.start, "")];
        let mut ids = FxHashMap::from_iter([(pairs[0], moore.start)]);
        while let Some(&(state, output)) = pairs.get(moore.state_count()) {
            let name = self.state_name(state);
            let from = moore.add_state(
                if output.is_empty() { name.to_owned() } else { format!("({name},{output})") },
                output,
            );
            for (letter, to, output) in self.moves(state) {
                let to = *ids.entry((to, output)).or_insert_with(|| {
                    pairs.push((to, output));
                    StateId::new(pairs.len() - 1)
                });
                moore.add_move(from, letter, to, "");
            }
            limits.check(Limit::States, pairs.len())?;
            check_moves(moore.move_count(), &limits)?;
        }
        working.add(|| Step::Stage("From Mealy to Moore".into()));
        let note =
            "A state is split into a copy for each output that it is entered with. The start writes nothing.";
        working.add(|| Step::Note(note.into()));
        working.add(|| moore.table());
        Ok(moore)
    }

    /// The least machine of the same kind that writes the same and rejects the same.
    ///
    /// # Errors
    /// If the table of states and letters is too large.
    pub fn minimize(&self, limits: &Limits, working: &mut Working) -> Result<Self, LimitExceeded> {
        check_moves(self.state_count().saturating_mul(self.alphabet.len()), limits)?;
        let (dfa, originals) = self.labelled();
        let minimized = dfa.minimize();
        let image = |state| minimized.image(state).expect("every state is reachable and has a label");
        let mut classes = vec![Vec::new(); minimized.dfa().state_count()];
        dfa.states().for_each(|state| classes[image(state).index()].push(originals[state.index()]));
        let mut least = self.blank(self.kind);
        for class in &mut classes {
            class.sort_unstable();
            let is_listed = (2..=MOST_LISTED).contains(&class.len());
            let name = if is_listed { self.set_name(class) } else { self.state_name(class[0]).to_owned() };
            let from = least.add_state(name, self.state_output(class[0]));
            for (letter, _, output) in self.moves(class[0]) {
                let to = minimized.dfa().next(from, letter.index()).expect("a class has its members' moves");
                least.add_move(from, letter, to, output);
            }
        }
        let line = |classes: &[Vec<StateId>]| {
            Step::Listing(classes.iter().map(|class| self.set_name(class)).collect::<Vec<_>>().join(" "))
        };
        working.add(|| Step::Stage("Minimisation".into()));
        working.add(|| Step::Note("The reachable states are parted by what they write:".into()));
        working.add(|| {
            let label = |state| dfa.label(state).unwrap_or_default();
            let mut blocks = vec![Vec::new(); dfa.states().map(label).max().unwrap_or_default() + 1];
            dfa.states().for_each(|state| blocks[label(state)].push(originals[state.index()]));
            blocks.iter_mut().for_each(|block| block.sort_unstable());
            line(&blocks)
        });
        working.add(|| {
            Step::Note("A class is split while some letter takes its states to different classes:".into())
        });
        working.add(|| line(&classes));
        working.add(|| least.table());
        Ok(least)
    }

    /// The reachable part as an automaton labelled by outputs, and the original of each of its states.
    fn labelled(&self) -> (Dfa<usize>, Vec<StateId>) {
        let (mut dfa, mut originals) = (Dfa::new(self.alphabet.len()), vec![self.start]);
        let mut ids = FxHashMap::from_iter([(self.start, dfa.start())]);
        let (mut labels, mut done) = (FxHashMap::default(), 0);
        while let Some(&state) = originals.get(done) {
            let (from, mut row) = (StateId::new(done), Vec::new());
            for (letter, to, output) in self.moves(state) {
                let to = *ids.entry(to).or_insert_with(|| {
                    originals.push(to);
                    dfa.add_state(None)
                });
                dfa.set_next(from, letter.index(), to);
                row.extend((self.kind == TransducerKind::Mealy).then_some((letter, output)));
            }
            let fresh = labels.len();
            dfa.set_label(from, Some(*labels.entry((self.state_output(state), row)).or_insert(fresh)));
            done += 1;
        }
        (dfa, originals)
    }

    fn set_name(&self, states: &[StateId]) -> String {
        let names: Vec<_> = states.iter().map(|&state| self.state_name(state)).collect();
        format!("{{{}}}", names.join(","))
    }

    /// The table of moves and outputs.
    fn table(&self) -> Step {
        /// The most cells that are drawn.
        const MOST_CELLS: usize = 10_000;
        if self.state_count().saturating_mul(self.alphabet.len()) > MOST_CELLS {
            return Step::Note(format!("The result has {} states.", self.state_count()));
        }
        let cell = |state, output, kind| match self.kind == kind {
            true => format!("{} / {}", self.state_name(state), or_epsilon(output)),
            false => self.state_name(state).to_owned(),
        };
        let mut rows = vec![[&["state".to_owned()], &self.alphabet[..]].concat()];
        for state in self.states() {
            let mut row = vec![String::new(); self.alphabet.len() + 1];
            row[0] = cell(state, self.state_output(state), TransducerKind::Moore);
            for (letter, to, output) in self.moves(state) {
                row[letter.index() + 1] = cell(to, output, TransducerKind::Mealy);
            }
            rows.push(row);
        }
        Step::Table(rows)
    }
}
