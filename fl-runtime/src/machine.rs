//! A table-driven form of a recursive-descent parser, with its stack on the heap.
//!
//! Generated parsers keep no record of what they expected. When one fails, this machine reads the
//! tokens again and works that out. The interpreter is the same machine with a [`Listener`].

mod completion;

use alloc::vec::Vec;

pub(crate) use self::completion::Completion;

/// A position in [`Program::ops`].
pub type Address = u32;

/// An instruction.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Op {
    /// The input is wrong.
    Fail,
    /// The whole input was read.
    Accept,
    /// Consumes a token of this kind and goes to the address.
    Token(u16, Address),
    /// Runs the rule at the first address, then goes to the second. True if that is a level of nesting.
    /// The rule takes in no operator below the given level.
    Call(Address, Address, bool, u16),
    /// In the rule with this number, makes what was read so far the left operand of an operator of this
    /// level, and goes to the address; or ends the rule if the level is too low. True if non-associative.
    Operator(u32, u16, bool, Address),
    /// Goes to the first address if the guard with this number holds for the next token, else to the second.
    Guard(u32, Address, Address),
    /// Ends the rule with this number.
    Return(u32),
    /// Looks this many tokens ahead, finds the kind in that range of the cases, or else goes to the address.
    Switch(u8, u32, u32, Address),
}

/// A parser as data.
#[derive(Debug, Clone, Copy)]
pub struct Program<'a> {
    /// The instructions.
    pub ops: &'a [Op],
    /// The branches of the switches, each run sorted by kind.
    pub cases: &'a [(u16, Address)],
    /// The kind of the end of the input. Tokens have lower kinds, and invalid text a higher one.
    pub end: u16,
    /// The most tokens that one decision looks at, and at least 1.
    pub lookahead: usize,
}

/// Hears what the machine recognises.
pub trait Listener {
    /// What the guard with this number says before the token with this index.
    fn guard(&mut self, _guard: u32, _index: usize) -> Verdict {
        Verdict::Guess
    }
    /// A rule begins.
    fn enter(&mut self) {}
    /// The token with this index is consumed.
    fn token(&mut self, _index: usize) {}
    /// What the innermost rule, which has this number, has read so far becomes a left operand.
    fn wrap(&mut self, _rule: u32) {}
    /// The innermost rule, which has this number, ends.
    fn leave(&mut self, _rule: u32) {}
    /// Whether no more rules may begin. The next call then gives [`Stop::TooDeep`].
    fn is_full(&self) -> bool {
        false
    }
}

impl Listener for () {}

/// The machine cannot run a guard, which is the user's Rust, so it asks its listener.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    /// The guard gave this.
    Known(bool),
    /// Take the way that reads further.
    Guess,
    /// Stop with [`Stop::Undecided`].
    Undecided,
}

/// The most cases of a switch that are tried one by one.
const SCANNED_CASES: usize = 16;
/// How many tokens a guess at a guard looks at.
const GUESS_TOKENS: usize = 64;

/// A listener that only answers for guards. It is a trait object, so that a guess, which runs the
/// machine, makes no new instance of it.
struct Answers<'a>(&'a dyn Fn(u32, usize) -> Verdict);

impl Listener for Answers<'_> {
    fn guard(&mut self, guard: u32, index: usize) -> Verdict {
        self.0(guard, index)
    }
}

/// Why [`State::run`] came back.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Stop {
    /// The input is a sentence.
    Accepted,
    /// The input is not.
    Stuck,
    /// A call would nest too deep.
    TooDeep,
    /// The token at which to pause is next.
    Paused,
    /// A switch wants to see past the tokens given.
    Undecided,
}

/// What belongs to one call of a rule.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
struct Frame {
    address: Address,
    depth: u32,
    least_level: u16,
    /// The level of the last operator, if it was non-associative.
    barred: Option<u16>,
}

/// A machine between two steps. Its stack is `below` and then `frames`, so a trial run can borrow
/// the stack of another state.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct State<'a> {
    now: Frame,
    /// The index of the next token.
    pub at: usize,
    below: &'a [Frame],
    frames: Vec<Frame>,
}

impl State<'_> {
    /// The state before the first token.
    pub fn new(entry: Address) -> Self {
        Self { now: Frame { address: entry, ..Frame::default() }, at: 0, below: &[], frames: Vec::new() }
    }

    /// A copy, in constant time, of a state that is no such copy itself, with its next token renumbered to 0.
    fn trial(&self) -> State<'_> {
        debug_assert!(self.below.is_empty());
        State { at: 0, below: &self.frames, frames: Vec::new(), ..*self }
    }

    /// The same, with the token at `at` next.
    pub(crate) fn trial_at(&self, at: usize) -> State<'_> {
        State { at, ..self.trial() }
    }

    /// A copy that borrows nothing.
    pub(crate) fn owned(&self) -> State<'static> {
        State { now: self.now, at: self.at, below: &[], frames: [self.below, &self.frames].concat() }
    }

    /// Runs over `tokens` until it ends, or has consumed those before `pause`.
    pub fn run(
        &mut self,
        program: &Program<'_>,
        tokens: &[u16],
        pause: usize,
        max_depth: usize,
        listener: &mut impl Listener,
    ) -> Stop {
        if self.at >= pause {
            return Stop::Paused;
        }
        // Locals stay in registers.
        let (mut now, mut at) = (self.now, self.at);
        let stop = loop {
            now.address = match program.ops[now.address as usize] {
                Op::Fail => break Stop::Stuck,
                Op::Accept => break Stop::Accepted,
                Op::Token(kind, next) => {
                    if tokens.get(at) != Some(&kind) {
                        break Stop::Stuck;
                    }
                    if kind != program.end {
                        listener.token(at);
                    }
                    at += 1;
                    if at == pause {
                        now.address = next;
                        break Stop::Paused;
                    }
                    next
                }
                Op::Call(entry, resume, nests, least_level) => {
                    if nests && now.depth as usize >= max_depth || listener.is_full() {
                        break Stop::TooDeep;
                    }
                    self.frames.push(Frame { address: resume, ..now });
                    let depth = now.depth.wrapping_add(nests.into());
                    now = Frame { address: entry, depth, least_level, barred: None };
                    listener.enter();
                    entry
                }
                Op::Operator(rule, level, bars, next) if level >= now.least_level => {
                    if bars && now.barred == Some(level) {
                        break Stop::Stuck;
                    }
                    now.barred = bars.then_some(level);
                    listener.wrap(rule);
                    next
                }
                Op::Return(rule) | Op::Operator(rule, ..) => {
                    let Some(frame) = self.pop() else { break Stop::Stuck };
                    now = frame;
                    listener.leave(rule);
                    frame.address
                }
                Op::Guard(guard, then, otherwise) => match listener.guard(guard, at) {
                    Verdict::Known(true) => then,
                    Verdict::Known(false) => otherwise,
                    Verdict::Guess => {
                        (self.now, self.at) = (now, at);
                        self.guess(program, tokens, then, otherwise)
                    }
                    Verdict::Undecided => break Stop::Undecided,
                },
                Op::Switch(ahead, from, to, otherwise) => {
                    let Some(kind) = tokens.get(at + usize::from(ahead)) else { break Stop::Undecided };
                    let cases = &program.cases[from as usize..to as usize];
                    // A short scan is predicted, where a binary search waits for each load.
                    let case = match cases.len() {
                        ..=SCANNED_CASES => cases.iter().position(|case| case.0 == *kind),
                        _ => cases.binary_search_by_key(kind, |case| case.0).ok(),
                    };
                    case.map_or(otherwise, |case| cases[case].1)
                }
            };
        };
        (self.now, self.at) = (now, at);
        stop
    }

    /// The way past a guard that reads further, with later guards first all true and then all false.
    #[cold]
    fn guess(&self, program: &Program<'_>, tokens: &[u16], then: Address, otherwise: Address) -> Address {
        let reach = |address, later| {
            let mut state = if self.below.is_empty() { self.trial() } else { self.clone() };
            (state.at, state.now.address) = (self.at, address);
            let mut answers =
                Answers(&|_, index| Verdict::Known(if index == self.at { address == then } else { later }));
            state.run(program, tokens, self.at + GUESS_TOKENS, usize::MAX, &mut answers);
            state.at
        };
        let best = |address| reach(address, true).max(reach(address, false));
        if program.ops[otherwise as usize] == Op::Fail || best(then) >= best(otherwise) {
            then
        } else {
            otherwise
        }
    }

    #[inline]
    fn pop(&mut self) -> Option<Frame> {
        self.frames.pop().or_else(|| self.below.split_off_last().copied())
    }

    /// Whether some sentence goes on from here with `tokens`. Where a decision depends on what comes
    /// after them, every outcome is tried. Whatever is consumed can be completed, since every rule is
    /// productive.
    fn can_read(
        &self,
        program: &Program<'_>,
        tokens: &[u16],
        guards: &dyn Fn(u32, usize) -> Option<bool>,
    ) -> bool {
        let mut answers =
            Answers(&|guard, index| guards(guard, index).map_or(Verdict::Undecided, Verdict::Known));
        let mut pending = alloc::vec![self.trial()];
        while let Some(mut state) = pending.pop() {
            match state.run(program, tokens, tokens.len(), usize::MAX, &mut answers) {
                Stop::Paused => return true,
                Stop::Undecided => {
                    let mut outcomes = program.outcomes(state.now.address);
                    outcomes.retain(|&address| program.ops[address as usize] != Op::Fail);
                    pending.extend(
                        outcomes
                            .into_iter()
                            .map(|address| State { now: Frame { address, ..state.now }, ..state.clone() }),
                    );
                }
                _ => {}
            }
        }
        false
    }
}

/// The first token that no sentence has after those before it.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Mistake {
    /// Its index.
    pub at: usize,
    /// Exactly the kinds that could stand there, in ascending order.
    pub expected: Vec<u16>,
}

impl Program<'_> {
    /// Where the decision that goes on with the switch at `address` can end up.
    fn outcomes(&self, address: Address) -> Vec<Address> {
        let (mut seen, mut outcomes) = (alloc::collections::BTreeSet::new(), Vec::new());
        let mut pending = alloc::vec![address];
        while let Some(next) = pending.pop() {
            match self.ops[next as usize] {
                _ if !seen.insert(next) => {}
                Op::Switch(ahead, from, to, otherwise) if ahead > 0 || next == address => {
                    pending.push(otherwise);
                    pending.extend(self.cases[from as usize..to as usize].iter().map(|case| case.1));
                }
                Op::Guard(_, then, otherwise) if next == address => outcomes.extend([then, otherwise]),
                _ => outcomes.push(next),
            }
        }
        outcomes
    }

    /// Finds the mistake in `tokens`, which end with the end of the input or with invalid text.
    #[cold]
    pub fn find_mistake(&self, entry: Address, tokens: &[u16]) -> Option<Mistake> {
        self.find_guarded_mistake(entry, tokens, &|_, _| None)
    }

    /// The same, where `guards` may know what a guard said before the token with an index.
    pub(crate) fn find_guarded_mistake(
        &self,
        entry: Address,
        tokens: &[u16],
        guards: &dyn Fn(u32, usize) -> Option<bool>,
    ) -> Option<Mistake> {
        let mut state = State::new(entry);
        if self.run_guarded(&mut state, tokens, usize::MAX, guards) == Stop::Accepted {
            return None;
        }
        self.mistake_near(State::new(entry), tokens, state.at, guards)
    }

    fn run_guarded(
        &self,
        state: &mut State<'_>,
        tokens: &[u16],
        pause: usize,
        guards: &dyn Fn(u32, usize) -> Option<bool>,
    ) -> Stop {
        let mut answers =
            Answers(&|guard, index| guards(guard, index).map_or(Verdict::Guess, Verdict::Known));
        state.run(self, tokens, pause, usize::MAX, &mut answers)
    }

    /// Finds the mistake for which `state`, if it runs on, is stuck at the token `stuck`.
    pub(crate) fn mistake_near(
        &self,
        mut state: State<'_>,
        tokens: &[u16],
        stuck: usize,
        guards: &dyn Fn(u32, usize) -> Option<bool>,
    ) -> Option<Mistake> {
        // The last decisions may have been misled by a bad token further on, so go back to before
        // any of them could have seen it.
        let safe = (stuck + 1).saturating_sub(self.lookahead).max(state.at);
        self.run_guarded(&mut state, tokens, safe, guards);
        let last = (stuck + self.lookahead).min(tokens.len()).checked_sub(1)?;
        let at = (stuck..last)
            .find(|&at| {
                !state.can_read(self, &tokens[safe..=at], &|guard, index| guards(guard, safe + index))
            })
            .unwrap_or(last);
        let mut window = tokens[safe..=at].to_vec();
        let fits = |&kind: &u16| {
            window[at - safe] = kind;
            kind != tokens[at]
                && state.can_read(self, &window, &|guard, index| {
                    guards(guard, safe + index).filter(|_| safe + index < at)
                })
        };
        Some(Mistake { at, expected: (0..=self.end).filter(fits).collect() })
    }
}
