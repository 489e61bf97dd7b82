//! Error recovery: Burke and Fisher's repair of one token, and then Röhrich's continuation.
//!
//! A scout runs to the next mistake, and the machine that builds the tree follows it to a [`WINDOW`] of
//! tokens before that. The candidates are one token inserted, deleted or replaced at any place in the
//! window, and the first few tokens of the shortest way to finish. If none lets [`PROOF`] more tokens
//! parse, ever more tokens are skipped until one of those partial finishes does. The end of the input
//! always fits the whole finish, so recovery ends. Candidates that pass race on, and the furthest wins.
//!
//! Time is linear. Windows do not overlap, a skipped token costs a bounded number of short trials, and
//! none of the [`MOST_RIVALS`] in a race goes further than the parse itself then does. The nesting
//! limit bounds every stack that is copied or compared.

use alloc::vec::Vec;
use core::cell::Cell;

use super::build::Mender;
use crate::machine::{Address, Completion, Listener, Program, State, Stop};

/// How many tokens before a mistake a repair may lie.
const WINDOW: usize = 64;
/// How many tokens must parse after a repair. Mistakes that are closer together count as one.
const PROOF: usize = 3;
/// The most tokens that are made up to close constructs, other than at the end of the input.
const MOST_CLOSERS: usize = 24;
/// The most candidates that race.
const MOST_RIVALS: usize = 64;
/// The progress of a run that accepts.
const ACCEPTED: usize = usize::MAX;

/// A token at which the parser could not go on.
#[derive(Debug)]
pub(super) struct Fault {
    pub(super) at: usize,
    /// The kinds that could stand there, or `None` if it is nested too deep.
    pub(super) expected: Option<Vec<u16>>,
}

/// Tokens that are not in the input.
#[derive(Debug, Clone, Copy)]
enum Insert {
    Nothing,
    Token(u16),
    /// This many from the shortest way to finish.
    Closers(usize),
}

/// Puts `insert` in the place of the tokens `from..to`.
#[derive(Debug, Clone, Copy)]
struct Repair {
    from: usize,
    to: usize,
    insert: Insert,
}

/// A repair that passed, and the machine after it.
struct Rival {
    repair: Repair,
    /// The lowest wins a tie.
    cost: usize,
    state: State<'static>,
}

/// Parses all of `tokens` into `tree`. Gives the faults, and the number of steps in trials.
#[cold]
pub(super) fn recover(
    program: &Program<'_>,
    entry: Address,
    max_depth: usize,
    tokens: &[u16],
    tree: &mut Mender<'_>,
) -> (Vec<Fault>, usize) {
    let recovery =
        Recovery { program, max_depth, tokens, completion: Completion::new(program), steps: Cell::new(0) };
    let (mut state, mut faults, mut was_too_deep) = (State::new(entry), Vec::new(), false);
    loop {
        let mut scout = state.clone();
        let stop = recovery.run(&mut scout, usize::MAX, &mut &recovery);
        if stop == Stop::Accepted {
            recovery.run(&mut state, usize::MAX, tree);
            return (faults, recovery.steps.get());
        }
        let stuck = scout.at;
        recovery.run(&mut state, stuck.saturating_sub(WINDOW + program.lookahead), tree);
        let fault = if stop == Stop::TooDeep {
            Fault { at: stuck, expected: None }
        } else {
            let mistake =
                program.mistake_near(state.clone(), tokens, stuck, &|_, _| None).unwrap_or_default();
            Fault { at: mistake.at.max(stuck), expected: Some(mistake.expected) }
        };
        let repair = recovery.choose(state.clone(), stuck, fault.at);
        // What lies too deep is one mistake, however often the parser comes back to it.
        if stop != Stop::TooDeep || !core::mem::replace(&mut was_too_deep, true) {
            faults.push(fault);
        }
        recovery.run(&mut state, repair.map_or(stuck, |it| recovery.base(it, stuck)), tree);
        let Some(repair) = repair else {
            tree.skipped += tokens.len() - 1 - state.at;
            while recovery.close(&mut state, tree) {}
            return (faults, recovery.steps.get());
        };
        recovery.apply(&mut state, repair, tree);
    }
}

struct Recovery<'a> {
    program: &'a Program<'a>,
    max_depth: usize,
    tokens: &'a [u16],
    completion: Completion,
    steps: Cell<usize>,
}

/// Hears of repairs as well as of what is recognised.
trait Repairs: Listener {
    /// This many tokens are left out.
    fn skip(&mut self, _count: usize) {}
    /// Whether the next token is made up.
    fn invent(&mut self, _next: bool) {}
}

impl Repairs for Mender<'_> {
    fn skip(&mut self, count: usize) {
        self.skipped += count;
    }

    fn invent(&mut self, next: bool) {
        self.invented = next;
    }
}

/// Trials are only counted.
impl Listener for &Recovery<'_> {
    fn token(&mut self, _: usize) {
        self.steps.set(self.steps.get() + 1);
    }

    fn leave(&mut self, _: u32) {
        self.steps.set(self.steps.get() + 1);
    }
}

impl Repairs for &Recovery<'_> {}

impl Recovery<'_> {
    fn run(&self, state: &mut State<'_>, pause: usize, listener: &mut impl Listener) -> Stop {
        state.run(self.program, self.tokens, pause, self.max_depth, listener)
    }

    /// Runs up to the token `pause`, and says how far that came.
    fn progress(&self, state: &mut State<'_>, pause: usize) -> usize {
        let pause = if pause < self.tokens.len() { pause } else { usize::MAX };
        if self.run(state, pause, &mut &*self) == Stop::Accepted { ACCEPTED } else { state.at }
    }

    /// The token from which a repair is parsed. No decision before it has seen what the repair changes,
    /// except that closers go on from the decisions that were made.
    fn base(&self, repair: Repair, stuck: usize) -> usize {
        match repair.insert {
            Insert::Closers(_) => stuck,
            _ => (repair.from + 1).saturating_sub(self.program.lookahead).min(stuck),
        }
    }

    /// Makes up the next token of the shortest way to finish. False if the entry rule has ended.
    fn close(&self, state: &mut State<'_>, listener: &mut impl Repairs) -> bool {
        listener.invent(true);
        let closed = self.completion.step(self.program, state, listener);
        listener.invent(false);
        closed
    }

    /// Takes `state` from the base of `repair` to its end, if the grammar allows. Up to there it reads a
    /// short mended copy of the tokens.
    fn apply(&self, state: &mut State<'_>, repair: Repair, listener: &mut impl Repairs) -> bool {
        let Repair { from, to, insert } = repair;
        let (kept, mut text) = (from - state.at, Vec::new());
        let mut read = |state: &mut State<'_>, token: Option<u16>, pause: usize, listener: &mut _| {
            if text.is_empty() {
                let ahead = &self.tokens[to..self.tokens.len().min(to + self.program.lookahead + WINDOW)];
                text = [&self.tokens[from - kept..from], token.as_slice(), ahead].concat();
                state.at = 0;
            }
            state.run(self.program, &text, pause, self.max_depth, listener) == Stop::Paused
        };
        let token = if let Insert::Token(kind) = insert { Some(kind) } else { None };
        if kept > 0 && !read(state, token, kept, listener) {
            return false;
        }
        listener.skip(to - from);
        let fits = match insert {
            Insert::Nothing => true,
            Insert::Token(_) => {
                listener.invent(true);
                read(state, token, kept + 1, listener)
            }
            Insert::Closers(count) => (0..count).all(|_| self.close(state, listener)),
        };
        state.at = to;
        fits
    }

    /// The best repair for the mistake at the token `at`, which stops the machine at the token `stuck`.
    /// `None` if only the end of the input is a place to go on from.
    fn choose(&self, mut state: State<'static>, stuck: usize, at: usize) -> Option<Repair> {
        let (last, mut rivals) = (self.tokens.len() - 1, Vec::new());
        let proof = PROOF.max(self.program.lookahead);
        let enter = |rivals: &mut Vec<Rival>, mut trial: State<'_>, repair: Repair, cost| {
            let goal = at.max(repair.to) + proof;
            if self.progress(&mut trial, goal) >= goal {
                admit(rivals, Rival { repair, cost, state: trial.owned() });
            }
        };

        for from in (state.at + self.program.lookahead - 1).min(stuck).max(at.saturating_sub(WINDOW))..=at {
            let deletion = Repair { from, to: from + 1, insert: Insert::Nothing };
            self.progress(&mut state, self.base(deletion, stuck));
            let insertions = (0..self.program.end).flat_map(|kind| {
                [(from, 0), (from + 1, 5)]
                    .map(|(to, cost)| (Repair { from, to, insert: Insert::Token(kind) }, cost))
            });
            for (repair, cost) in insertions.chain([(deletion, 1)]).filter(|it| it.0.to <= last) {
                let mut trial = state.trial_at(state.at);
                if self.apply(&mut trial, repair, &mut &*self) {
                    enter(&mut rivals, trial, repair, cost + 2 * (at - from));
                }
            }
        }

        self.progress(&mut state, stuck);
        let mut finishes = alloc::vec![state.clone()];
        while finishes.len() <= MOST_CLOSERS && self.close(&mut state, &mut &*self) {
            finishes.push(state.clone());
        }
        for to in stuck..=last {
            for (count, finish) in finishes.iter().enumerate() {
                let repair = Repair { from: stuck, to, insert: Insert::Closers(count) };
                enter(&mut rivals, finish.trial_at(to), repair, 4 * count);
            }
            if !rivals.is_empty() {
                break;
            }
        }
        self.race(rivals)
    }

    /// The repair that parses furthest, and of those the cheapest.
    fn race(&self, mut rivals: Vec<Rival>) -> Option<Repair> {
        let (mut line, mut stride) = (rivals.iter().map(|rival| rival.state.at).max()?, 1);
        while rivals.len() > 1 {
            let reached: Vec<usize> =
                rivals.iter_mut().map(|it| self.progress(&mut it.state, line)).collect();
            let furthest = reached.iter().copied().max()?;
            let leaders = core::mem::take(&mut rivals).into_iter().zip(reached).filter(|it| it.1 == furthest);
            leaders.for_each(|(rival, _)| admit(&mut rivals, rival));
            if furthest != line {
                break;
            }
            (line, stride) = (line + stride, stride * 2);
        }
        rivals.first().map(|rival| rival.repair)
    }
}

/// Adds `rival` to a list that is sorted by cost. Of two in the same state, which must fare alike from
/// there on, the cheaper stays.
fn admit(rivals: &mut Vec<Rival>, rival: Rival) {
    if let Some(twin) = rivals.iter().position(|other| other.state == rival.state) {
        if rivals[twin].cost <= rival.cost {
            return;
        }
        rivals.remove(twin);
    }
    rivals.insert(rivals.partition_point(|other| other.cost <= rival.cost), rival);
    rivals.truncate(MOST_RIVALS);
}
