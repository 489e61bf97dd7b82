//! The normal form that the algorithms work on: a move pops exactly one symbol, and an accepting
//! run ends with an empty stack.
//!
//! A longer pop goes through new states. A move that pops nothing pops whatever is on top and puts
//! it back, for which the stack gets a bottom marker. Where the automaton could accept, it may go
//! to a new last state, which empties the stack. Accepting runs correspond one to one.

use super::{Acceptance, Pda, StackSymbolId};
use crate::theory::LetterId;

/// What a rule does with the top of the stack.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Top {
    /// Pops this symbol.
    Pop(StackSymbolId),
    /// Pops any symbol.
    Drop,
    /// Pops any symbol, and puts it back under what is pushed.
    Keep,
}

/// A move of the normal form.
#[derive(Debug, Clone)]
pub(super) struct Rule<'a> {
    pub(super) from: usize,
    pub(super) read: &'a [LetterId],
    pub(super) top: Top,
    pub(super) push: &'a [StackSymbolId],
    pub(super) to: usize,
    /// The move of the automaton that this rule completes.
    pub(super) origin: Option<usize>,
}

/// An automaton in normal form. Its first states are those of the original.
#[derive(Debug, Clone)]
pub(super) struct Normal<'a> {
    pub(super) rules: Vec<Rule<'a>>,
    pub(super) stack: Vec<StackSymbolId>,
    pub(super) bottom: Option<StackSymbolId>,
    /// The state that empties the stack. The states of longer pops come after it.
    pub(super) end: usize,
    /// For each state, whether a run may end in it.
    pub(super) is_goal: Vec<bool>,
}

impl<'a> Normal<'a> {
    pub(super) fn of(pda: &'a Pda) -> Self {
        let silent = |from, top, to| Rule { from, read: &[], top, push: &[], to, origin: None };
        let end = pda.state_count();
        let may_end = |state| !pda.acceptance.needs_final_state() || pda.is_accepting(state);
        let mut is_goal: Vec<bool> = pda.states().map(may_end).chain([true]).collect();
        let mut rules = Vec::new();
        for (index, step) in pda.moves.iter().enumerate() {
            let (mut from, mut top) = (step.from.index(), Top::Keep);
            if let Some((&last, before)) = step.pop.split_last() {
                for &symbol in before {
                    rules.push(silent(from, Top::Pop(symbol), is_goal.len()));
                    from = is_goal.len();
                    is_goal.push(false);
                }
                top = Top::Pop(last);
            }
            let (read, push, to) = (&step.read[..], &step.push[..], step.to.index());
            rules.push(Rule { from, read, top, push, to, origin: Some(index) });
        }
        let needs_bottom = rules.iter().any(|rule| rule.top == Top::Keep);
        let bottom = needs_bottom.then(|| StackSymbolId::new(pda.stack_alphabet.len()));
        let goals = (0..=end).filter(|&state| is_goal[state]);
        if pda.acceptance == Acceptance::FinalState {
            rules.extend(goals.map(|state| silent(state, Top::Drop, end)));
        } else if let Some(bottom) = bottom {
            rules.extend(
                goals.filter(|&state| state != end).map(|state| silent(state, Top::Pop(bottom), end)),
            );
        }
        Self { rules, stack: pda.initial_stack.iter().copied().chain(bottom).collect(), bottom, end, is_goal }
    }
}
