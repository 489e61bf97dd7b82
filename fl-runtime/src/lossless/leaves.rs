//! An input cut into leaves: the tokens that the lexer gives, and the trivia between them.

use alloc::vec::Vec;
use core::ops::Range;

/// The kinds of the leaves that are no tokens. No grammar has this many tokens.
pub(super) const WHITESPACE: u16 = u16::MAX;
pub(super) const COMMENT: u16 = u16::MAX - 1;
/// The kind that a lexer may give for a skip, where it does not leave a gap.
pub const SKIP: u16 = u16::MAX - 2;

const BYTE_ORDER_MARK: &[u8] = "\u{FEFF}".as_bytes();

/// Pieces that tile an input.
#[derive(Debug, Clone, Default)]
pub(super) struct Leaves {
    pub(super) kinds: Vec<u16>,
    /// Each ends where the next starts, and the last where the input ends.
    starts: Vec<u32>,
    length: usize,
    /// The kind of the end of the input. Higher kinds, other than those of trivia, are invalid text.
    pub(super) end: u16,
}

/// The leaves that the parser reads, and then the end of the input.
#[derive(Debug)]
pub(super) struct Tokens {
    pub(super) kinds: Vec<u16>,
    /// The index of each among the leaves.
    pub(super) leaves: Vec<u32>,
}

impl Leaves {
    /// Reads `input`, whose offsets fit in 32 bits. `next` gives the kind, start and end of each token
    /// in turn, up to the kind `end`. `trivia` gives the end of the skip at an offset in a gap.
    #[inline]
    pub(super) fn read(
        input: &[u8],
        end: u16,
        mut next: impl FnMut() -> (u16, usize, usize),
        mut trivia: impl FnMut(usize) -> Option<usize>,
    ) -> (Self, Tokens) {
        let room = input.len() / 8;
        let mut leaves = Self {
            kinds: Vec::with_capacity(room),
            starts: Vec::with_capacity(room),
            length: input.len(),
            end,
        };
        let mut tokens = Tokens { kinds: Vec::with_capacity(room), leaves: Vec::with_capacity(room) };
        let mut covered = 0;
        loop {
            let (kind, from, to) = next();
            let from = if kind == end { input.len() } else { from.max(covered) };
            if covered < from {
                if is_blank(input, covered..from) {
                    leaves.push(WHITESPACE, covered);
                } else {
                    leaves.push_trivia(input, covered..from, &mut trivia);
                }
            }
            covered = to.max(from);
            if kind == SKIP {
                leaves.push_trivia(input, from..covered, &mut |_| None);
                continue;
            }
            tokens.kinds.push(kind.min(end + 1));
            tokens.leaves.push(leaves.kinds.len() as u32);
            if kind == end {
                return (leaves, tokens);
            }
            leaves.push(kind, from);
        }
    }

    /// All of an input as one invalid leaf.
    pub(super) fn unread(length: usize) -> Self {
        Self { kinds: alloc::vec![1], starts: alloc::vec![0], length, end: 0 }
    }

    #[inline(always)]
    fn push(&mut self, kind: u16, start: usize) {
        self.kinds.push(kind);
        self.starts.push(start as u32);
    }

    /// Adds a leaf for each comment in `gap` and for each run of white space.
    #[inline(never)]
    fn push_trivia(
        &mut self,
        input: &[u8],
        gap: Range<usize>,
        trivia: &mut dyn FnMut(usize) -> Option<usize>,
    ) {
        let mut at = gap.start;
        while at < gap.end {
            let to = trivia(at).filter(|&to| at < to && to <= gap.end).unwrap_or(gap.end);
            if !is_white(&input[at..to]) {
                self.push(COMMENT, at);
            } else if self.kinds.last() != Some(&WHITESPACE) {
                self.push(WHITESPACE, at);
            }
            at = to;
        }
    }

    /// The bytes of the leaves with these indices.
    pub(super) fn span(&self, leaves: Range<u32>) -> Range<usize> {
        let start = |leaf: u32| self.starts.get(leaf as usize).map_or(self.length, |&start| start as usize);
        start(leaves.start)..start(leaves.end)
    }
}

/// Whether `gap` is ASCII white space.
#[inline(always)]
fn is_blank(input: &[u8], gap: Range<usize>) -> bool {
    const SPACES: u64 = u64::from_ne_bytes([b' '; 8]);
    let is_blank = |byte: &u8| matches!(byte, b' ' | b'\t'..=b'\r');
    // Most gaps are one blank and then spaces, which are compared eight at a time.
    let mut at = gap.start + 1;
    while at < gap.end {
        let Some(&word) = input[at..].first_chunk() else { break };
        if (u64::from_le_bytes(word) ^ SPACES) << (8 * (at + 8).saturating_sub(gap.end)) != 0 {
            break;
        }
        at += 8;
    }
    is_blank(&input[gap.start]) && input[at.min(gap.end)..gap.end].iter().all(is_blank)
}

fn is_white(text: &[u8]) -> bool {
    let text = text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(text);
    text.utf8_chunks().all(|it| it.invalid().is_empty() && it.valid().chars().all(char::is_whitespace))
}
