//! An input cut into leaves: the tokens that the lexer gives, and the trivia between them.

use alloc::vec::Vec;
use core::ops::Range;

use crate::lexing::support::Piece;

/// The kinds of the leaves that are no tokens. No grammar has this many tokens.
pub(super) const WHITESPACE: u16 = u16::MAX;
pub(super) const COMMENT: u16 = u16::MAX - 1;
/// The kind that a lexer may give for a skip, where it does not leave a gap.
pub const SKIP: u16 = u16::MAX - 2;

const BYTE_ORDER_MARK: &[u8] = "\u{FEFF}".as_bytes();

/// Whether nothing but white space is known to lie between a token and the one before it, and that token.
pub(super) type Spaced = (bool, Piece);

/// A token or trivia. It ends where the next starts, and the last where the input ends.
#[derive(Debug, Clone, Copy)]
#[repr(Rust, packed(2))]
pub(super) struct Leaf {
    start: u32,
    pub(super) kind: u16,
}

/// Pieces that tile an input.
#[derive(Debug, Clone)]
pub(super) struct Leaves {
    pub(super) list: Vec<Leaf>,
    length: usize,
    /// The kind of the end of the input. Higher kinds, other than those of trivia, are invalid text.
    pub(super) end: u16,
}

/// The leaves that the machine reads, and then the end of the input.
#[derive(Debug)]
pub(super) struct Tokens {
    pub(super) kinds: Vec<u16>,
    /// The index of each among the leaves.
    pub(super) leaves: Vec<u32>,
}

impl Leaves {
    /// Reads `input`, whose offsets fit in 32 bits. `next` gives each token in turn, up to the kind `end`.
    /// `trivia` gives the end of the skip at an offset in a gap.
    #[inline(never)]
    pub(super) fn read(
        input: &[u8],
        end: u16,
        mut next: impl FnMut() -> Spaced,
        mut trivia: impl FnMut(usize) -> Option<usize>,
    ) -> Self {
        let mut leaves = Self { list: Vec::with_capacity(input.len() / 4), length: input.len(), end };
        let mut covered = 0;
        loop {
            let (is_after_white, (kind, from, to)) = next();
            if is_after_white && kind < end {
                if covered < from {
                    leaves.push(WHITESPACE, covered);
                }
                leaves.push(kind, from);
                covered = to;
                continue;
            }
            let from = if kind == end { input.len() } else { from.max(covered) };
            if covered < from {
                leaves.push_trivia(input, covered..from, &mut trivia);
            }
            covered = to.max(from);
            match kind {
                SKIP => leaves.push_trivia(input, from..covered, &mut |_| None),
                _ if kind == end => return leaves,
                _ => leaves.push(kind, from),
            }
        }
    }

    /// The leaves that are no trivia.
    pub(super) fn tokens(&self) -> Tokens {
        let tokens = (0..).zip(&self.list).filter(|(_, leaf)| leaf.kind < COMMENT);
        let tokens = tokens.map(|(index, leaf)| (leaf.kind.min(self.end + 1), index));
        let (kinds, leaves) = tokens.chain([(self.end, self.list.len() as u32)]).unzip();
        Tokens { kinds, leaves }
    }

    /// All of an input as one invalid leaf.
    pub(super) fn unread(length: usize) -> Self {
        Self { list: alloc::vec![Leaf { start: 0, kind: 1 }], length, end: 0 }
    }

    #[inline(always)]
    fn push(&mut self, kind: u16, start: usize) {
        self.list.push(Leaf { start: start as u32, kind });
    }

    /// Adds a leaf for each comment in `gap` and for each run of white space.
    #[inline(never)]
    fn push_trivia(
        &mut self,
        input: &[u8],
        gap: Range<usize>,
        trivia: &mut dyn FnMut(usize) -> Option<usize>,
    ) {
        let (mut at, is_one_run) = (gap.start, input[gap.clone()].iter().all(u8::is_ascii_whitespace));
        while at < gap.end {
            let to = if is_one_run { None } else { trivia(at) };
            let to = to.filter(|&to| at < to && to <= gap.end).unwrap_or(gap.end);
            if !is_white(&input[at..to]) {
                self.push(COMMENT, at);
            } else if self.list.last().is_none_or(|last| last.kind != WHITESPACE) {
                self.push(WHITESPACE, at);
            }
            at = to;
        }
    }

    /// The bytes of the leaves with these indices.
    pub(super) fn span(&self, leaves: Range<u32>) -> Range<usize> {
        let start = |leaf: u32| self.list.get(leaf as usize).map_or(self.length, |leaf| leaf.start as usize);
        start(leaves.start)..start(leaves.end)
    }
}

fn is_white(text: &[u8]) -> bool {
    match text.iter().find(|byte| !matches!(byte, b' ' | b'\t'..=b'\r')) {
        None => true,
        Some(byte) if byte.is_ascii() => false,
        Some(_) => {
            let text = text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(text);
            core::str::from_utf8(text).is_ok_and(|text| text.chars().all(char::is_whitespace))
        }
    }
}
