//! The product of a pushdown automaton and a finite one, which run side by side on the same word.
//!
//! The finite automaton is made deterministic as far as it is needed, so the product of a
//! deterministic pushdown automaton is deterministic.

use rustc_hash::FxHashMap;

use super::{Acceptance, Pda, PdaMove};
use crate::automata::StateId;
use crate::theory::fa::check_moves;
use crate::theory::fa::lazy::LazyDfa;
use crate::theory::{Fa, Step, Working};
use crate::{Limit, LimitExceeded, Limits};

impl Pda {
    /// An automaton for the words that both it and `fa` accept, with only the reachable pairs of states.
    ///
    /// # Errors
    /// [`Limit::States`].
    pub fn intersect(&self, fa: &Fa, limits: &Limits, working: &mut Working) -> Result<Pda, LimitExceeded> {
        let limits = &limits.for_automata();
        let letters: Vec<&str> = self.alphabet().iter().map(String::as_str).collect();
        let mut dfa = LazyDfa::new(fa, &letters);
        let mut leaving = vec![Vec::new(); self.state_count()];
        self.moves.iter().for_each(|step| leaving[step.from.index()].push(step));
        let mut pairs = vec![(self.start, LazyDfa::START)];
        let mut ids = FxHashMap::from_iter([(pairs[0], 0)]);
        let (mut moves, mut done) = (Vec::new(), 0);
        while let Some(&(state, other)) = pairs.get(done) {
            for &step in &leaving[state.index()] {
                let next =
                    step.read.iter().try_fold(other, |at, letter| dfa.next(at, letter.index(), limits))?;
                if !dfa.is_dead(next) {
                    let to = *ids.entry((step.to, next)).or_insert_with(|| {
                        pairs.push((step.to, next));
                        pairs.len() - 1
                    });
                    moves.push(PdaMove { from: StateId::new(done), to: StateId::new(to), ..step.clone() });
                }
            }
            limits.check(Limit::States, pairs.len())?;
            check_moves(moves.len(), limits)?;
            done += 1;
        }
        let mut control = Fa::over(&letters);
        for (state, other) in pairs {
            let pair = control.add_state(format!("({},{})", self.state_name(state), dfa.name(other)));
            let may_end = !self.acceptance.needs_final_state() || self.is_accepting(state);
            control.set_accepting(pair, may_end && dfa.accepts(other));
        }
        let acceptance = if self.acceptance.needs_empty_stack() { Acceptance::Both } else { self.acceptance };
        working.add(|| Step::Stage("Product".to_owned()));
        working.add(|| {
            Step::Note(
                "In the state (p,q), the pushdown automaton is in p and the finite one in q. It accepts if both do."
                    .to_owned(),
            )
        });
        Ok(Pda { control, start: StateId::new(0), moves, acceptance, ..self.clone() })
    }
}
