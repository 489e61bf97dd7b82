//! Decisions as acyclic automata over the next tokens, with equal parts shared.

use rustc_hash::FxHashMap;

use super::shape::DecisionId;
use crate::grammar::TokenId;

id! {
    /// A state of a lookahead automaton.
    pub LookaheadId
}

/// Where a token leads.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Outcome {
    /// To this arm.
    Arm(usize),
    /// To a look at the token after it.
    Further(LookaheadId),
}

/// A look at one token.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Lookahead {
    /// Tried first and in order, at the start of an automaton: with one of these tokens next and this
    /// guard true, this arm.
    pub guarded: Vec<(Vec<TokenId>, DecisionId, usize)>,
    /// Disjoint sets of tokens, each in ascending order, and where they lead.
    pub branches: Vec<(Vec<TokenId>, Outcome)>,
    /// The arm for every other token, if any. A wrong token is caught inside the arm.
    pub otherwise: Option<usize>,
    /// The most tokens looked at from here, this one included.
    pub depth: usize,
}

impl Lookahead {
    /// Every outcome of this look.
    pub(crate) fn outcomes(&self) -> impl Iterator<Item = Outcome> + '_ {
        let arms = self.guarded.iter().map(|guarded| guarded.2).chain(self.otherwise);
        self.branches.iter().map(|branch| branch.1).chain(arms.map(Outcome::Arm))
    }
}

/// The states of all lookahead automata of a grammar.
#[derive(Debug, Clone, Default)]
pub(super) struct Lookaheads {
    states: Vec<Lookahead>,
    ids: FxHashMap<Lookahead, LookaheadId>,
}

impl Lookaheads {
    pub(super) fn get(&self, id: LookaheadId) -> &Lookahead {
        &self.states[id.index()]
    }

    /// The tokens that must still be looked at after one with this outcome.
    pub(super) fn depth(&self, outcome: Outcome) -> usize {
        match outcome {
            Outcome::Arm(_) => 0,
            Outcome::Further(id) => self.get(id).depth,
        }
    }

    pub(super) fn add(&mut self, state: Lookahead) -> LookaheadId {
        *self.ids.entry(state).or_insert_with_key(|state| {
            self.states.push(state.clone());
            LookaheadId::new(self.states.len() - 1)
        })
    }

    /// The arms that the automaton from `start` can choose.
    pub(super) fn chosen_arms(&self, start: LookaheadId) -> impl Iterator<Item = usize> {
        let (mut seen, mut pending) = (rustc_hash::FxHashSet::default(), vec![Outcome::Further(start)]);
        std::iter::from_fn(move || {
            loop {
                match pending.pop()? {
                    outcome if !seen.insert(outcome) => {}
                    Outcome::Arm(arm) => return Some(arm),
                    Outcome::Further(id) => pending.extend(self.get(id).outcomes()),
                }
            }
        })
    }
}
