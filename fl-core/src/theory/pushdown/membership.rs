//! Membership by tabulation, after Lang.
//!
//! What happens while a symbol is on the stack does not depend on what lies below it. So the ways to
//! pop a symbol from a given state and position, a *frame*, are found once and shared by every stack
//! that has it on top. There are finitely many frames, so the search ends even where ε-moves push for
//! ever, after a number of steps that is at most cubic in the length of the word. The last symbol
//! that a move pushes stays in the frame of the symbol it replaces, which keeps loops linear.

use rustc_hash::{FxHashMap, FxHashSet};

use super::normal::{Normal, Top};
use super::{Pda, StackSymbolId};
use crate::automata::StateId;
use crate::theory::LetterId;
use crate::{Limit, LimitExceeded, Limits};

/// A state, and how many letters have been read.
type Place = (usize, usize);

/// What keeping an item costs, so that the limit on work bounds memory too.
const STEPS_PER_ITEM: usize = 4;

/// A rule has been applied in a frame, and `popped` of the symbols it pushed are gone again.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
struct Item {
    frame: usize,
    /// `None` stands for putting the initial stack in place.
    rule: Option<usize>,
    /// The symbol that the rule put back.
    kept: Option<StackSymbolId>,
    popped: usize,
    place: Place,
}

/// The first way in which an item was found: after an item of its frame, if any, and then by popping
/// a symbol in another frame, or else by its own rule.
#[derive(Debug, Clone, Copy)]
struct Link {
    before: Option<usize>,
    inner: Option<usize>,
}

#[derive(Debug, Clone, Default)]
struct Frame {
    waiting: Vec<usize>,
    /// An item for each place at which the symbol can be gone.
    ends: Vec<usize>,
}

struct Search<'a> {
    normal: &'a Normal<'a>,
    word: &'a [LetterId],
    rules: FxHashMap<(usize, Top), Vec<usize>>,
    items: Vec<(Item, Link)>,
    seen: FxHashSet<Item>,
    frames: Vec<Frame>,
    frame_ids: FxHashMap<(Place, StackSymbolId), usize>,
    ended: FxHashSet<(usize, Place)>,
    work: usize,
}

impl Search<'_> {
    /// The item that ends an accepting run.
    fn run(&mut self, limits: &Limits) -> Result<Option<usize>, LimitExceeded> {
        let mut id = 0;
        while let Some(&(item, _)) = self.items.get(id) {
            let pushed = item.rule.map_or(&self.normal.stack[..], |rule| self.normal.rules[rule].push);
            let length = pushed.len() + usize::from(item.kept.is_some());
            match pushed.get(item.popped).copied().or(item.kept).filter(|_| item.popped < length) {
                Some(top) if item.popped + 1 == length => {
                    self.apply_rules(item.frame, item.place, top, Some(id))
                }
                Some(top) => self.wait(id, top),
                None if item.frame == 0 => {
                    if self.normal.is_goal[item.place.0] && item.place.1 == self.word.len() {
                        return Ok(Some(id));
                    }
                }
                None => {
                    if self.ended.insert((item.frame, item.place)) {
                        self.frames[item.frame].ends.push(id);
                        for at in 0..self.frames[item.frame].waiting.len() {
                            self.advance(self.frames[item.frame].waiting[at], id);
                        }
                    }
                }
            }
            limits.check(Limit::PdaWork, self.work.max(STEPS_PER_ITEM * self.items.len()))?;
            id += 1;
        }
        Ok(None)
    }

    fn add(&mut self, item: Item, link: Link) {
        self.work += 1;
        if self.seen.insert(item) {
            self.items.push((item, link));
        }
    }

    fn apply_rules(&mut self, frame: usize, (state, at): Place, top: StackSymbolId, before: Option<usize>) {
        for key in [Top::Pop(top), Top::Keep, Top::Drop] {
            for index in self.rules.get(&(state, key)).cloned().unwrap_or_default() {
                let (rule, rest) = (&self.normal.rules[index], &self.word[at..]);
                if rest.starts_with(rule.read) && (rule.to != self.normal.end || rest.is_empty()) {
                    let (kept, place) = ((key == Top::Keep).then_some(top), (rule.to, at + rule.read.len()));
                    self.add(
                        Item { frame, rule: Some(index), kept, popped: 0, place },
                        Link { before, inner: None },
                    );
                }
            }
        }
    }

    /// Has an item wait for `top` to be popped.
    fn wait(&mut self, id: usize, top: StackSymbolId) {
        let place = self.items[id].0.place;
        let frame = *self.frame_ids.entry((place, top)).or_insert(self.frames.len());
        if frame == self.frames.len() {
            self.frames.push(Frame::default());
            self.apply_rules(frame, place, top, None);
        }
        self.frames[frame].waiting.push(id);
        for at in 0..self.frames[frame].ends.len() {
            self.advance(id, self.frames[frame].ends[at]);
        }
    }

    fn advance(&mut self, waiting: usize, end: usize) {
        let (item, place) = (self.items[waiting].0, self.items[end].0.place);
        self.add(
            Item { popped: item.popped + 1, place, ..item },
            Link { before: Some(waiting), inner: Some(end) },
        );
    }
}

/// A moment in a run of a [`Pda`].
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct PdaConfiguration {
    /// The position in [`Pda::moves`] of the move that led here, unless this is the start.
    pub by: Option<usize>,
    /// The state.
    pub state: StateId,
    /// How many letters have been read.
    pub read: usize,
    /// The stack, top first.
    pub stack: Vec<StackSymbolId>,
}

/// What a [`Pda`] does with a word.
#[derive(Debug, Clone)]
pub struct PdaRun<'a> {
    pda: &'a Pda,
    /// For each item, the move that it made and how it was found.
    links: Vec<(Option<usize>, Link)>,
    last: usize,
    is_accepting: bool,
    read: usize,
}

impl PdaRun<'_> {
    /// Whether the word is accepted.
    pub fn is_accepting(&self) -> bool {
        self.is_accepting
    }

    /// The most letters that any run reads.
    pub fn letters_read(&self) -> usize {
        self.read
    }

    /// The configurations of an accepting run; none if there is no such run. They are made on demand,
    /// since even the shortest run can be exponentially long.
    pub fn configurations(&self) -> impl Iterator<Item = PdaConfiguration> {
        let stack = self.pda.initial_stack.clone();
        let first = PdaConfiguration { by: None, state: self.pda.start, read: 0, stack };
        // An item, and whether what came before it has been told.
        let mut pending = vec![(self.last, false)];
        std::iter::successors(self.is_accepting.then_some(first), move |now| {
            loop {
                let (id, is_due) = pending.pop()?;
                let (by, link) = self.links[id];
                if !is_due {
                    pending.push(link.inner.map_or((id, true), |inner| (inner, false)));
                    pending.extend(link.before.map(|before| (before, false)));
                } else if let Some(step) = by.map(|index| &self.pda.moves[index]) {
                    let stack = [&step.push[..], &now.stack[step.pop.len()..]].concat();
                    return Some(PdaConfiguration {
                        by,
                        state: step.to,
                        read: now.read + step.read.len(),
                        stack,
                    });
                }
            }
        })
    }
}

impl Pda {
    /// Decides whether it accepts `word`.
    ///
    /// # Errors
    /// [`Limit::PdaWork`].
    pub fn run(&self, word: &[LetterId], limits: &Limits) -> Result<PdaRun<'_>, LimitExceeded> {
        let normal = Normal::of(self);
        let mut search = Search {
            normal: &normal,
            word,
            rules: FxHashMap::default(),
            items: Vec::new(),
            seen: FxHashSet::default(),
            frames: vec![Frame::default()],
            frame_ids: FxHashMap::default(),
            ended: FxHashSet::default(),
            work: 0,
        };
        for (index, rule) in normal.rules.iter().enumerate() {
            search.rules.entry((rule.from, rule.top)).or_default().push(index);
        }
        let first = Item { frame: 0, rule: None, kept: None, popped: 0, place: (self.start.index(), 0) };
        search.add(first, Link { before: None, inner: None });
        let last = search.run(limits)?;
        let read = search.items.iter().map(|(item, _)| item.place.1).max().unwrap_or(0);
        let origin = |item: Item| normal.rules[item.rule?].origin;
        let links = search.items.into_iter().map(|(item, link)| (origin(item), link)).collect();
        Ok(PdaRun { pda: self, links, last: last.unwrap_or(0), is_accepting: last.is_some(), read })
    }
}
