//! Longest match by a transition table, in linear time.
//!
//! Longest match alone is quadratic when scans run far and then fail (`a` and `a*b` on `aaaa...`).
//! As in Reps's maximal-munch tokeniser, a [`Memo`] keeps the pairs of state and position from which
//! no token ends, and a scan that meets one stops. Only every [`STRIDE`]th position is kept: a scan
//! that has joined a failed one meets such a position within that many bytes.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::mem::ManuallyDrop;

use super::context::Context;
use super::extend::Refusals;
use super::tokens::Found;

/// The distance between the positions at which failures are kept.
const STRIDE: usize = 16;
/// A scan that fails within this many bytes is repeated rather than kept.
const SHORT: usize = 2 * STRIDE;
const BYTE_ORDER_MARK: &[u8] = "\u{FEFF}".as_bytes();

/// A deterministic automaton over bytes. State 0 is dead and state 1 is the start.
#[derive(Debug)]
pub struct Table<T: 'static, S: 'static> {
    /// Whether the input is UTF-8, and not any bytes.
    pub is_text: bool,
    /// The class of each byte.
    pub classes: [u8; 256],
    /// For each state: where its row starts in `targets`, and the first and last class in the row.
    pub rows: &'static [(u32, u8, u8)],
    /// The rows, without the dead entries at their ends.
    pub targets: &'static [S],
    /// For each state, 0 or one more than the index in `results` of what it accepts.
    pub accepts: &'static [u16],
    /// What the states accept.
    pub results: &'static [Found<T>],
}

impl<T: Copy, S: Copy + Into<u32>> Table<T, S> {
    /// The longest token at `start`, which is inside `bytes`, and its end; or else one invalid character or byte.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn longest_match(&self, bytes: &[u8], start: usize, memo: &mut Memo) -> (Found<T>, usize) {
        // The call sees only a local, so the struct that holds `memo` can stay in registers.
        let mut local = core::mem::take(memo);
        let result = self.scan(bytes, start, &mut local);
        core::mem::swap(memo, &mut local);
        result
    }

    #[cold]
    #[inline(never)]
    fn scan(&self, bytes: &[u8], start: usize, memo: &mut Memo) -> (Found<T>, usize) {
        let (mut state, mut at) = (1, start);
        let (mut last_state, mut end) = (state, start);
        while at < bytes.len() {
            state = self.next(state, bytes[at]);
            if state == 0 {
                break;
            }
            at += 1;
            if self.accepts[state as usize] != 0 {
                (last_state, end) = (state, at);
            } else if at <= memo.horizon && at % STRIDE == 0 && memo.contains(state, at) {
                at -= 1;
                break;
            }
        }
        if at - end > SHORT {
            let mut state = last_state;
            for (position, &byte) in (end + 1..).zip(&bytes[end..at]) {
                state = self.next(state, byte);
                if position % STRIDE == 0 {
                    memo.insert(state, position);
                }
            }
            memo.horizon = memo.horizon.max(at);
        }
        if end > start {
            (self.results[usize::from(self.accepts[last_state as usize]) - 1], end)
        } else if !self.is_text {
            (Found::Invalid, start + 1)
        } else if start == 0 && bytes.starts_with(BYTE_ORDER_MARK) {
            (Found::Trivia, BYTE_ORDER_MARK.len())
        } else {
            let width = (bytes[start].leading_ones() as usize).max(1);
            (Found::Invalid, bytes.len().min(start + width))
        }
    }

    #[inline(always)]
    fn next(&self, state: u32, byte: u8) -> u32 {
        let (offset, first, last) = self.rows[state as usize];
        let class = self.classes[byte as usize];
        if class < first || class > last {
            return 0;
        }
        self.targets[offset as usize + (class - first) as usize].into()
    }
}

/// What a lexer remembers of one input: the long scans that failed, and any modes and indentation.
/// It allocates when there first is something.
#[derive(Debug, Clone, Default)]
pub struct Memo {
    horizon: usize,
    kept: ManuallyDrop<Option<Box<Kept>>>,
}

/// Frees by value and out of line. The usual drop code is too large to be inlined, so it would take
/// the address of whatever holds the memo and keep that out of registers.
impl Drop for Memo {
    #[inline(always)]
    fn drop(&mut self) {
        #[cold]
        #[inline(never)]
        fn free(kept: Box<Kept>) {
            drop(kept);
        }
        if let Some(kept) = self.kept.take() {
            free(kept);
        }
    }
}

#[derive(Debug, Clone, Default)]
struct Kept {
    /// A linked list of failed states for each kept position. A link is an index in `nodes` plus one, or 0.
    heads: Vec<usize>,
    nodes: Vec<(u32, usize)>,
    refusals: Refusals,
    context: Context,
    modes: Vec<Memo>,
}

impl Memo {
    /// How far the failed scans reached. Direct code must leave to the table any token that starts
    /// before this and enters a loop that may fail. Its own failed scans then never overlap.
    #[inline(always)]
    pub fn horizon(&self) -> usize {
        self.horizon
    }

    /// The context of a lexer with this many modes, and a memo for the automaton of each.
    #[inline]
    pub fn context(&mut self, modes: usize) -> (&mut Context, &mut [Memo]) {
        let kept = &mut **self.kept.get_or_insert_default();
        if kept.modes.len() < modes {
            kept.modes.resize_with(modes, Memo::default);
        }
        (&mut kept.context, &mut kept.modes)
    }

    pub(super) fn refusals(&mut self) -> &mut Refusals {
        &mut self.kept.get_or_insert_default().refusals
    }

    fn contains(&self, state: u32, position: usize) -> bool {
        let Some(kept) = &*self.kept else { return false };
        let mut link = kept.heads.get(position / STRIDE).copied().unwrap_or(0);
        while link != 0 && kept.nodes[link - 1].0 != state {
            link = kept.nodes[link - 1].1;
        }
        link != 0
    }

    fn insert(&mut self, state: u32, position: usize) {
        let Kept { heads, nodes, .. } = &mut **self.kept.get_or_insert_default();
        let index = position / STRIDE;
        if heads.len() <= index {
            heads.resize(index + 1, 0);
        }
        nodes.push((state, heads[index]));
        heads[index] = nodes.len();
    }
}
