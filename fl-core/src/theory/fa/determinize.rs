//! The subset construction, and the crossing to and from dense tables.

use super::{Fa, LetterId};
use crate::automata::{Determinized, Dfa, Nfa, StateId, SubsetKind};
use crate::theory::{Step, Working};
use crate::{LimitExceeded, Limits};

/// Up to this many states are named after the sets that they stand for, and are shown in tables.
pub(super) const MOST_NAMED: usize = 200;
/// The most characters in the name of a set that serves as the name of a state.
const LONGEST_NAME: usize = 40;

impl Fa {
    /// A dense deterministic automaton for the same language, not always minimal. Its symbols are the letters' indices.
    ///
    /// # Errors
    /// If it has too many states.
    pub(crate) fn to_dfa(&self, limits: &Limits) -> Result<Dfa<()>, LimitExceeded> {
        Ok(self.subsets(SubsetKind::Important, limits)?.into_dfa())
    }

    /// The automaton of a dense table, whose symbols index the distinct letters of `alphabet`.
    pub fn from_dfa(dfa: &Dfa<()>, alphabet: &[String]) -> Self {
        let mut fa = Self::over(alphabet);
        fa.accepting = dfa.states().map(|state| dfa.label(state).is_some()).collect();
        fa.add_start(dfa.start());
        for from in dfa.states() {
            for symbol in 0..dfa.symbol_count() {
                if let Some(to) = dfa.next(from, symbol) {
                    fa.add_edge(from, Some(LetterId::new(symbol)), to);
                }
            }
        }
        fa
    }

    /// The subset construction. It makes only reachable states, and the empty set only as the start.
    /// An automaton that is deterministic already is left as it is.
    ///
    /// # Errors
    /// If there are too many states.
    pub fn determinize(&self, limits: &Limits, working: &mut Working) -> Result<Self, LimitExceeded> {
        if self.is_deterministic() {
            working.add(|| Step::Note("The automaton is deterministic already.".into()));
            return Ok(self.clone());
        }
        let subsets = self.subsets(SubsetKind::Closure, limits)?;
        let mut fa = Self::from_dfa(subsets.dfa(), &self.alphabet);
        working.add(|| Step::Stage("Subset construction".into()));
        if fa.state_count() > MOST_NAMED {
            working.add(|| fa.table_step());
            return Ok(fa);
        }
        let sets: Vec<_> = fa.states().map(|state| self.set_name(&subsets.subset(state))).collect();
        working.add(|| Step::Note("Each state is the set of old states that some word leads to.".into()));
        fa.name_after(&sets, working);
        working.add(|| fa.table_step());
        Ok(fa)
    }

    /// Names the states after what they stand for. If that is too long, they keep their numbers and get a legend.
    pub(super) fn name_after(&mut self, meanings: &[String], working: &mut Working) {
        if meanings.iter().all(|name| name.chars().count() <= LONGEST_NAME) {
            self.names = meanings.to_vec();
        } else {
            working.add(|| self.legend(meanings));
        }
    }

    pub(super) fn legend(&self, meanings: &[String]) -> Step {
        let line = |state: StateId| format!("{} = {}\n", self.state_name(state), meanings[state.index()]);
        Step::Listing(self.states().map(line).collect())
    }

    pub(super) fn subsets(
        &self,
        kind: SubsetKind,
        limits: &Limits,
    ) -> Result<Determinized<()>, LimitExceeded> {
        let mut nfa = Nfa::new(self.alphabet.len());
        for &accepting in &self.accepting {
            nfa.add_state(accepting.then_some(()));
        }
        self.starts.iter().for_each(|&state| nfa.add_start(state));
        for edge in &self.edges {
            match edge.letter {
                Some(letter) => nfa.add_edge(edge.from, letter.index()..=letter.index(), edge.to),
                None => nfa.add_epsilon(edge.from, edge.to),
            }
        }
        nfa.determinize(kind, &limits.for_automata())
    }

    /// The transition table as a step, with `→` at start states and `*` at accepting ones.
    pub fn table_step(&self) -> Step {
        let (states, letters) = (self.state_count(), self.alphabet.len());
        if states.max(letters) > MOST_NAMED {
            return Step::Note(format!("The table of {states} states and {letters} letters is left out."));
        }
        let (moves, deterministic) = (self.moves(), self.is_deterministic());
        let letters = (0..letters).map(|letter| Some(LetterId::new(letter)));
        let letters: Vec<_> = letters.chain(self.has_epsilon().then_some(None)).collect();
        let head = letters.iter().map(|letter| letter.map_or("ε", |letter| self.letter_name(letter)));
        let mut rows = vec![["", "state"].into_iter().chain(head).map(str::to_owned).collect()];
        for state in self.states() {
            let start = if self.starts.contains(&state) { "→" } else { "" };
            let accept = if self.is_accepting(state) { "*" } else { "" };
            let mut row = vec![format!("{start}{accept}"), self.state_name(state).into_owned()];
            row.extend(letters.iter().map(
                |&letter| match moves.targets(state, letter).collect::<Vec<_>>()[..] {
                    [] => "-".to_owned(),
                    [only] if deterministic => self.state_name(only).into_owned(),
                    ref targets => self.set_name(targets),
                },
            ));
            rows.push(row);
        }
        Step::Table(rows)
    }
}
