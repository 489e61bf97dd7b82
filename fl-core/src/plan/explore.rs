//! The strong LL(k) test of one decision in one instance, which yields its lookahead automaton.
//!
//! A state is the set of parser stacks that each arm can have after the tokens seen so far. Bit sets
//! settle every next token that only one arm accepts; just the others are followed, depth first, and
//! equal states are followed once. No set of k-tuples is ever built. Beneath the stacks lies any
//! caller of the instance, which is what makes the test the strong one.

use rustc_hash::{FxHashMap, FxHashSet};

use super::contexts::{Contexts, InstanceId};
use super::first::First;
use super::guards::guards_before;
use super::lookahead::{Lookahead, LookaheadId, Lookaheads, Outcome};
use super::network::{NEVER, Network, Node, NodeId, add_lengths};
use super::shape::DecisionId;
use crate::bit_matrix::ones;
use crate::grammar::TokenId;
use crate::sort::Sort;

/// Why there is no automaton.
#[derive(Debug)]
pub(super) enum Obstacle {
    /// Two arms accept these tokens. `certain` if at most one needed a caller for that, so that
    /// knowing the caller cannot help.
    Conflict { word: Vec<TokenId>, certain: bool },
    /// The work or the states allowed ran out.
    Exhausted,
}

/// What to look for.
#[derive(Debug, Clone, Copy)]
pub(super) struct Search<'a> {
    pub(super) k: usize,
    /// Arms that win, strongest first, once `patience` tokens have not told them from the others.
    pub(super) preferred: &'a [usize],
    pub(super) patience: usize,
    /// The most states to follow.
    pub(super) max_states: usize,
    /// With the fewest tokens that can follow each instance, short conflicts are sought first.
    pub(super) distances: Option<&'a [u64]>,
}

id! { StackId }

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
enum Stack {
    /// Whatever can follow the instance.
    After(InstanceId),
    /// The rest of a procedure from a node, and then another stack.
    At(InstanceId, NodeId, StackId),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Thread {
    arm: usize,
    stack: StackId,
    /// Whether a token was taken from a caller.
    escaped: bool,
}

pub(super) struct Explorer<'a> {
    network: &'a Network,
    first: &'a First,
    contexts: &'a Contexts,
    lookaheads: &'a mut Lookaheads,
    search: Search<'a>,
    work: &'a mut usize,
    stacks: Vec<Stack>,
    stack_ids: FxHashMap<Stack, StackId>,
    /// Keyed by the depth too where patience makes it matter.
    solved: FxHashMap<(Vec<Thread>, usize), Outcome>,
    word: Vec<TokenId>,
    /// Whether a preferred arm won a conflict.
    pub(super) settled: bool,
}

impl<'a> Explorer<'a> {
    /// An explorer that counts `work` down.
    pub(super) fn new(
        (network, first, contexts): (&'a Network, &'a First, &'a Contexts),
        lookaheads: &'a mut Lookaheads,
        search: Search<'a>,
        work: &'a mut usize,
    ) -> Self {
        let (stacks, stack_ids, solved, word, settled) = Default::default();
        Self { network, first, contexts, lookaheads, search, work, stacks, stack_ids, solved, word, settled }
    }

    pub(super) fn decide(&mut self, instance: InstanceId, at: DecisionId) -> Result<LookaheadId, Obstacle> {
        let (arms, below) = (self.network.arms(at), self.intern(Stack::After(instance)));
        let start = |(arm, node)| Thread { arm, stack: self.push(instance, node, below), escaped: false };
        let threads: Vec<Thread> = arms.map(start).collect();
        let state = self.look(&threads)?;
        Ok(self.lookaheads.add(state))
    }

    /// Looks at the token after `self.word`. The threads are sorted.
    fn look(&mut self, threads: &[Thread]) -> Result<Lookahead, Obstacle> {
        let width = (self.network.end.index() + 1).div_ceil(64);
        let (mut seen, mut shared) = (vec![0; width], vec![0; width]);
        let mut sets: Vec<(Outcome, Vec<u64>)> = Vec::new();
        for arm in threads.chunk_by(|left, right| left.arm == right.arm) {
            let mut set = vec![0; width];
            arm.iter().for_each(|thread| self.add_next_tokens(thread.stack, &mut set));
            for (index, word) in set.iter().enumerate() {
                shared[index] |= seen[index] & word;
                seen[index] |= word;
            }
            sets.push((Outcome::Arm(arm[0].arm), set));
        }
        for (_, set) in &mut sets {
            set.iter_mut().zip(&shared).for_each(|(word, shared)| *word &= !shared);
        }
        let mut tokens: Vec<TokenId> = ones(&shared).map(TokenId::new).collect();
        if let Some(distances) = self.search.distances {
            tokens = self.nearest_first(threads, &tokens, distances)?;
        }
        let mut guarded = Vec::new();
        for token in tokens {
            let mut next = self.advance(threads, token)?;
            if self.word.is_empty() && !self.network.guards.is_empty() {
                self.ask_guards(threads, token, &mut next, &mut guarded);
            }
            self.word.push(token);
            let outcome = match (next.first(), next.last()) {
                (Some(first), Some(last)) if first.arm == last.arm => Outcome::Arm(first.arm),
                _ => self.follow(next, token)?,
            };
            self.word.pop();
            let branch = sets.iter().position(|set| set.0 == outcome).unwrap_or_else(|| {
                sets.push((outcome, vec![0; width]));
                sets.len() - 1
            });
            sets[branch].1[token.index() / 64] |= 1 << (token.index() % 64);
        }
        guarded.arrange_by_key(|&(_, guard, arm)| (arm, guard));
        Ok(Lookahead { guarded, ..self.compact(sets) })
    }

    /// Takes out of `next` each arm, but for a last one, that only guards let begin with `token`.
    fn ask_guards(
        &self,
        starts: &[Thread],
        token: TokenId,
        next: &mut Vec<Thread>,
        guarded: &mut Vec<(Vec<TokenId>, DecisionId, usize)>,
    ) {
        for start in starts {
            let Stack::At(instance, node, _) = self.stacks[start.stack.index()] else { continue };
            let may_follow =
                self.network.nullable(node) && self.contexts.follow.get(instance.index(), token.index());
            if may_follow || next.iter().all(|thread| thread.arm == start.arm) {
                continue;
            }
            for guard in guards_before(self.network, self.first, node, token).unwrap_or_default() {
                next.retain(|thread| thread.arm != start.arm);
                match guarded.iter_mut().find(|known| (known.1, known.2) == (guard, start.arm)) {
                    Some(known) => known.0.insert(known.0.partition_point(|&it| it < token), token),
                    None => guarded.push((vec![token], guard, start.arm)),
                }
            }
        }
    }

    /// The outcome of a token that left several arms alive.
    fn follow(&mut self, threads: Vec<Thread>, token: TokenId) -> Result<Outcome, Obstacle> {
        let Search { k, preferred, patience, max_states, .. } = self.search;
        let (depth, ended) = (self.word.len(), token == self.network.end);
        let alive = |arm: &&usize| threads.iter().any(|thread| thread.arm == **arm);
        if let Some(&arm) = preferred.iter().find(alive).filter(|_| ended || depth >= patience) {
            self.settled = true;
            return Ok(Outcome::Arm(arm));
        }
        if ended || depth == k {
            let certain = threads.iter().any(|thread| !thread.escaped);
            return Err(Obstacle::Conflict { word: self.word.clone(), certain });
        }
        let key = (threads, if preferred.is_empty() { 0 } else { depth });
        match self.solved.get(&key) {
            Some(&outcome) if depth + self.lookaheads.depth(outcome) <= k => return Ok(outcome),
            _ if self.solved.len() >= max_states => return Err(Obstacle::Exhausted),
            _ => {}
        }
        let state = self.look(&key.0)?;
        let outcome = match state.outcomes().collect::<Vec<_>>()[..] {
            [only @ Outcome::Arm(_)] => only,
            _ => Outcome::Further(self.lookaheads.add(state)),
        };
        self.solved.insert(key, outcome);
        Ok(outcome)
    }

    /// Lists the sets, leaving out the largest where that shortens the test.
    fn compact(&self, mut sets: Vec<(Outcome, Vec<u64>)>) -> Lookahead {
        let size = |set: &[u64]| set.iter().map(|word| word.count_ones()).sum::<u32>();
        sets.retain(|set| size(&set.1) > 0);
        let depth = 1 + sets.iter().map(|set| self.lookaheads.depth(set.0)).max().unwrap_or(0);
        let arms = sets.iter().filter_map(|(outcome, set)| match outcome {
            Outcome::Arm(arm) => Some((size(set), *arm)),
            Outcome::Further(_) => None,
        });
        let otherwise = arms.max().filter(|&(size, _)| size > 1 || sets.len() <= 2).map(|(_, arm)| arm);
        sets.retain(|set| Some(set.0) != otherwise.map(Outcome::Arm));
        let branches = sets.iter().map(|(outcome, set)| (ones(set).map(TokenId::new).collect(), *outcome));
        Lookahead { guarded: Vec::new(), branches: branches.collect(), otherwise, depth }
    }

    /// Sorts tokens by how soon two arms can both reach the end of the input after them.
    fn nearest_first(
        &mut self,
        threads: &[Thread],
        tokens: &[TokenId],
        distances: &[u64],
    ) -> Result<Vec<TokenId>, Obstacle> {
        let mut keyed = Vec::new();
        for &token in tokens {
            let next = self.advance(threads, token)?;
            let nearest = |arm: &[Thread]| arm.iter().map(|it| self.distance(it.stack, distances)).min();
            let mut lengths: Vec<_> = next.chunk_by(|a, b| a.arm == b.arm).filter_map(nearest).collect();
            lengths.arrange();
            keyed.push((lengths.get(1).copied().unwrap_or(NEVER), token));
        }
        keyed.arrange();
        Ok(keyed.into_iter().map(|(_, token)| token).collect())
    }

    fn distance(&self, mut stack: StackId, distances: &[u64]) -> u64 {
        let mut length = 0;
        loop {
            match self.stacks[stack.index()] {
                Stack::After(instance) => return add_lengths(length, distances[instance.index()]),
                Stack::At(_, node, below) => {
                    (length, stack) = (add_lengths(length, self.network.shortest[node.index()]), below);
                }
            }
        }
    }

    fn add_next_tokens(&self, mut stack: StackId, set: &mut [u64]) {
        let mut add = |row: &[u64]| set.iter_mut().zip(row).for_each(|(word, more)| *word |= more);
        loop {
            match self.stacks[stack.index()] {
                Stack::After(instance) => return add(self.contexts.follow.row(instance.index())),
                Stack::At(_, node, below) => {
                    add(self.first.sets.row(node.index()));
                    if !self.network.nullable(node) {
                        return;
                    }
                    stack = below;
                }
            }
        }
    }

    /// The threads after one more token, sorted.
    fn advance(&mut self, threads: &[Thread], token: TokenId) -> Result<Vec<Thread>, Obstacle> {
        let (network, first, contexts) = (self.network, self.first, self.contexts);
        let starts = |node: NodeId| first.sets.get(node.index(), token.index());
        let (mut pending, mut seen, mut advanced) = (threads.to_vec(), FxHashSet::default(), Vec::new());
        while let Some(thread) = pending.pop() {
            *self.work = self.work.checked_sub(1).ok_or(Obstacle::Exhausted)?;
            match self.stacks[thread.stack.index()] {
                Stack::At(_, node, below) if !starts(node) => {
                    pending.extend(network.nullable(node).then_some(Thread { stack: below, ..thread }));
                }
                _ if !seen.insert(thread) => {}
                Stack::After(instance) if contexts.follow.get(instance.index(), token.index()) => {
                    for &(caller, site) in &contexts.instance(instance).callers {
                        let next = network.site(site).next;
                        if starts(next) || network.nullable(next) {
                            let below = self.intern(Stack::After(caller));
                            pending.push(Thread {
                                stack: self.push(caller, next, below),
                                escaped: true,
                                ..thread
                            });
                        }
                    }
                }
                Stack::After(_) => {}
                Stack::At(instance, node, below) => match *network.node(node) {
                    Node::Token(_, next) => {
                        advanced.push(Thread { stack: self.push(instance, next, below), ..thread })
                    }
                    Node::Call(site) => {
                        let below = self.push(instance, network.site(site).next, below);
                        let callee = contexts.callee(network, instance, site).unwrap_or_default();
                        pending
                            .push(Thread { stack: self.push(callee, network.target(site), below), ..thread });
                    }
                    Node::Split(_, ref arms) => {
                        for &arm in arms.iter().flatten().filter(|&&arm| starts(arm) || network.nullable(arm))
                        {
                            pending.push(Thread { stack: self.push(instance, arm, below), ..thread });
                        }
                    }
                    Node::Return(_) => {}
                },
            }
        }
        advanced.sort_unstable();
        advanced.dedup_by_key(|thread| (thread.arm, thread.stack));
        Ok(advanced)
    }

    fn push(&mut self, instance: InstanceId, node: NodeId, below: StackId) -> StackId {
        match self.network.node(node) {
            Node::Return(_) => below,
            _ => self.intern(Stack::At(instance, node, below)),
        }
    }

    fn intern(&mut self, stack: Stack) -> StackId {
        *self.stack_ids.entry(stack).or_insert_with(|| {
            self.stacks.push(stack);
            StackId::new(self.stacks.len() - 1)
        })
    }
}
