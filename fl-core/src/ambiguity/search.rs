//! An A* search through pairs of leftmost derivations that read the same text.
//!
//! Two trees of one sentence have a topmost node at which they differ. There they take two productions
//! (vertical ambiguity), or they divide the text differently among the symbols of one (horizontal
//! ambiguity). Each such possibility starts a pair of stacks that must derive the same string.
//!
//! A state is the two stacks and not the text read, so all texts that lead to it are one. The longer
//! of the stacks' shortest strings never overestimates what is left, so the first pair to run empty
//! gives a shortest sentence. A nonterminal on top of both stacks either derives the same string
//! twice, and then its shortest will do, or one string and a longer one, which [`Sets`] mostly rules
//! out. Every sentence that uses a cyclic nonterminal is ambiguous, so these are never expanded; no
//! other stack can grow without its shortest string growing, so each length has finitely many states.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::context::Contexts;
use super::sets::{SetId, Sets};
use crate::bnf::{Bnf, Dependencies, NonterminalId, Symbol};
use crate::{Limit, LimitExceeded, Limits};

id! {
    /// A stack. Equal stacks have the same id.
    StackId
}

/// What comes first among the states.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Order {
    /// A short sentence.
    Sentence,
    /// A short ambiguous phrase, however much text it takes to get there.
    Phrase,
}

pub(super) enum Outcome {
    /// An entry, and a sentential form of it whose shortest sentence is ambiguous.
    Found(NonterminalId, Vec<Symbol>),
    /// No pair is left, at any length.
    Exhausted,
    /// There is nothing shorter than this length.
    Stopped(usize, LimitExceeded),
}

/// A symbol, or `None` for the end of the symbol whose text is divided in two ways.
type Top = Option<Symbol>;

#[derive(Clone, Copy)]
struct Stack {
    top: Top,
    rest: StackId,
    shortest: usize,
    first: SetId,
}

/// In a horizontal ambiguity, the first stack must pass its mark at least a terminal before the second.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Phase {
    BeforeMark,
    AtMark,
    Apart,
}

#[derive(Clone, Copy)]
struct State {
    stacks: [StackId; 2],
    phase: Phase,
    /// The length of the text read, context included.
    length: usize,
    /// The index of its origin, and of the state before it with the symbol read since.
    origin: usize,
    parent: Option<(usize, Option<Symbol>)>,
}

/// The node at which two trees differ, and the children of it that they share.
struct Origin<'g> {
    nonterminal: NonterminalId,
    shared: &'g [Symbol],
    /// The part of a state's length that the order ignores.
    discount: usize,
}

pub(super) struct Search<'a, 'g> {
    bnf: &'g Bnf,
    contexts: &'a Contexts<'g>,
    limits: &'a Limits,
    sets: Sets<'g>,
    /// FIRST₁ and LAST₁ of each right side.
    ends: Vec<[SetId; 2]>,
    cyclic: Vec<bool>,
    stacks: Vec<Stack>,
    stack_ids: FxHashMap<(Top, StackId), StackId>,
    origins: Vec<Origin<'g>>,
    states: Vec<State>,
    least_lengths: FxHashMap<([StackId; 2], Phase), usize>,
    /// By estimate; then the state that has read most, and then the oldest.
    queue: BinaryHeap<(Reverse<usize>, usize, Reverse<usize>)>,
    work: usize,
    /// Whether a state was dropped for its length.
    cut: bool,
}

impl<'a, 'g> Search<'a, 'g> {
    pub(super) fn new(bnf: &'g Bnf, contexts: &'a Contexts<'g>, limits: &'a Limits) -> Self {
        let (mut sets, nullable) = (Sets::new(bnf), bnf.nullable());
        let units = Dependencies::new(bnf, |production| production.sole_symbols(&nullable));
        Self {
            bnf,
            contexts,
            limits,
            ends: bnf.productions().iter().map(|production| sets.ends(&production.rhs)).collect(),
            cyclic: bnf.nonterminals().map(|id| units.returning(id).next().is_some()).collect(),
            stacks: vec![Stack { top: None, rest: empty(), shortest: 0, first: sets.epsilon() }],
            sets,
            stack_ids: FxHashMap::default(),
            origins: Vec::new(),
            states: Vec::new(),
            least_lengths: FxHashMap::default(),
            queue: BinaryHeap::new(),
            work: 0,
            cut: false,
        }
    }

    pub(super) fn run(mut self, order: Order) -> Outcome {
        // A nonterminal's pairs are made when the search comes to the least length they can have.
        let mut waiting = Vec::new();
        for id in self.bnf.nonterminals() {
            let Some(around) = self.contexts.around(id) else { continue };
            let discount = if order == Order::Phrase { around } else { 0 };
            let least = around.saturating_add(self.contexts.length(id.into()));
            if least > self.limits.get(Limit::Length) {
                self.cut = true;
            } else {
                waiting.push((least - discount, id, around, discount));
            }
        }
        waiting.sort_unstable_by_key(|&it| Reverse(it));
        loop {
            let next = self.queue.peek().map(|entry| entry.0.0);
            let (estimate, step) = match waiting.last() {
                Some(&(least, id, around, discount)) if next.is_none_or(|next| least <= next) => {
                    waiting.pop();
                    (least, self.begin(id, around, discount))
                }
                _ => match self.queue.pop() {
                    Some((_, _, Reverse(index))) if self.states[index].stacks == [empty(); 2] => {
                        return self.found(index);
                    }
                    Some((Reverse(estimate), _, Reverse(index))) => (estimate, self.advance(index)),
                    None if self.cut => {
                        let value = self.limits.get(Limit::Length);
                        return Outcome::Stopped(value + 1, LimitExceeded { limit: Limit::Length, value });
                    }
                    None => return Outcome::Exhausted,
                },
            };
            if let Err(exceeded) = step {
                return Outcome::Stopped(estimate, exceeded);
            }
        }
    }

    fn charge(&mut self) -> Result<(), LimitExceeded> {
        self.work += 1;
        self.limits.check(Limit::AmbiguityWork, self.work)
    }

    /// Offers every way in which two trees can first differ at this nonterminal.
    fn begin(&mut self, id: NonterminalId, around: usize, discount: usize) -> Result<(), LimitExceeded> {
        let (bnf, contexts) = (self.bnf, self.contexts);
        let offer = |search: &mut Self, stacks, phase, shared: &'g [Symbol], length| {
            search.origins.push(Origin { nonterminal: id, shared, discount });
            search.offer(State { stacks, phase, length, origin: search.origins.len() - 1, parent: None });
        };
        if self.cyclic[id.index()] {
            let shortest = contexts.shortest.production(id).map_or(&[][..], |it| &bnf.production(it).rhs);
            offer(self, [empty(); 2], Phase::Apart, shortest, around + contexts.length(id.into()));
            return Ok(());
        }
        let productions = bnf.productions_of(id);
        for (index, &production) in productions.iter().enumerate() {
            let (rhs, ends) = (&bnf.production(production).rhs, self.ends[production.index()]);
            let whole = self.push_all(rhs, empty());
            self.work += index / TESTS_PER_STEP;
            self.charge()?;
            for &other in &productions[..index] {
                let [first, last] = self.ends[other.index()];
                if self.sets.meet(ends[0], first) && self.sets.meet(ends[1], last) {
                    self.charge()?;
                    let other = self.push_all(&bnf.production(other).rhs, empty());
                    offer(self, [other, whole], Phase::Apart, &[], around);
                }
            }
            let (mut rest, mut length) = (whole, around);
            for (position, &symbol) in rhs.iter().enumerate() {
                rest = self.stacks[rest.index()].rest;
                if symbol.nonterminal().is_some() && rest != empty() {
                    let marked = self.push(None, rest);
                    let stack = self.push(Some(symbol), marked);
                    offer(self, [stack; 2], Phase::BeforeMark, &rhs[..position], length);
                }
                length = length.saturating_add(contexts.length(symbol));
            }
        }
        Ok(())
    }

    /// Offers the states that follow one.
    fn advance(&mut self, index: usize) -> Result<(), LimitExceeded> {
        self.charge()?;
        let state = State { parent: Some((index, None)), ..self.states[index] };
        if self.least_lengths[&(state.stacks, state.phase)] < state.length {
            return Ok(());
        }
        let [one, other] = state.stacks.map(|id| self.stacks[id.index()]);
        let marked = [0, 1].map(|side| state.stacks[side] != empty() && [one, other][side].top.is_none());
        if marked[1] {
            if state.phase == Phase::Apart {
                self.offer(State { stacks: [state.stacks[0], other.rest], ..state });
            }
            return Ok(());
        }
        if marked[0] {
            self.offer(State { stacks: [one.rest, state.stacks[1]], phase: Phase::AtMark, ..state });
            return Ok(());
        }
        if let Some(symbol) = one.top.filter(|_| one.top == other.top) {
            let length = self.contexts.length(symbol);
            // Just after the mark it matters whether the string is empty, so the shortest will not do.
            if state.phase != Phase::AtMark || length > 0 {
                self.offer(State {
                    stacks: [one.rest, other.rest],
                    phase: if state.phase == Phase::AtMark { Phase::Apart } else { state.phase },
                    length: state.length + length,
                    parent: Some((index, Some(symbol))),
                    ..state
                });
                let Symbol::Nonterminal(id) = symbol else { return Ok(()) };
                let next = [one, other].map(|stack| self.stacks[stack.rest.index()].first);
                if !next.into_iter().any(|next| self.sets.may_go_on(id, next, &mut self.work)) {
                    return Ok(());
                }
            }
        }
        // A nonterminal that can begin with the other is expanded first, so that the two meet again.
        let tops = [one, other].map(|stack| stack.top.and_then(Symbol::nonterminal));
        let ranks = tops.map(|top| top.map(|id| self.sets.left_corners.component(id)));
        let side = usize::from(ranks[1] > ranks[0]);
        tops[side].map_or(Ok(()), |id| self.expand(state, side, id))
    }

    fn expand(&mut self, state: State, side: usize, id: NonterminalId) -> Result<(), LimitExceeded> {
        if self.cyclic[id.index()] {
            return Ok(());
        }
        let (bnf, rest) = (self.bnf, self.stacks[state.stacks[side].index()].rest);
        let wanted = self.stacks[state.stacks[1 - side].index()].first;
        self.work += bnf.productions_of(id).len() / TESTS_PER_STEP;
        for &production in bnf.productions_of(id) {
            let first = self.ends[production.index()][0];
            if self.sets.meet(first, wanted) || self.sets.has_epsilon(first) {
                self.charge()?;
                let mut stacks = state.stacks;
                stacks[side] = self.push_all(&bnf.production(production).rhs, rest);
                self.offer(State { stacks, ..state });
            }
        }
        Ok(())
    }

    fn offer(&mut self, state: State) {
        let [one, other] = state.stacks.map(|id| self.stacks[id.index()]);
        if !self.sets.meet(one.first, other.first) {
            return;
        }
        let key = (state.stacks, state.phase);
        if self.least_lengths.get(&key).is_some_and(|&least| least <= state.length) {
            return;
        }
        let estimate = state.length.saturating_add(one.shortest.max(other.shortest));
        if estimate > self.limits.get(Limit::Length) {
            self.cut = true;
            return;
        }
        self.least_lengths.insert(key, state.length);
        let discount = self.origins[state.origin].discount;
        self.queue.push((Reverse(estimate - discount), state.length - discount, Reverse(self.states.len())));
        self.states.push(state);
    }

    fn push_all(&mut self, symbols: &[Symbol], rest: StackId) -> StackId {
        self.work += symbols.len();
        symbols.iter().rfold(rest, |rest, &symbol| self.push(Some(symbol), rest))
    }

    fn push(&mut self, top: Top, rest: StackId) -> StackId {
        *self.stack_ids.entry((top, rest)).or_insert_with(|| {
            let mut stack = Stack { top, rest, ..self.stacks[rest.index()] };
            if let Some(symbol) = top {
                stack.shortest = stack.shortest.saturating_add(self.contexts.length(symbol));
                stack.first = self.sets.first(symbol, stack.first);
            }
            self.stacks.push(stack);
            StackId::new(self.stacks.len() - 1)
        })
    }

    fn found(&self, index: usize) -> Outcome {
        let origin = &self.origins[self.states[index].origin];
        let steps = std::iter::successors(self.states[index].parent, |step| self.states[step.0].parent);
        let mut phrase: Vec<Symbol> = steps.filter_map(|step| step.1).collect();
        phrase.extend(origin.shared.iter().rev());
        phrase.reverse();
        let (entry, form) = self.contexts.surround(origin.nonterminal, phrase);
        Outcome::Found(entry, form)
    }
}

/// This many sets are compared in the time of one step.
const TESTS_PER_STEP: usize = 16;

fn empty() -> StackId {
    StackId::new(0)
}
