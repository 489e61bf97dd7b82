//! Seeded copies of a source with one piece removed.

use std::ops::Range;

/// SplitMix64.
pub(crate) struct Random(pub(crate) u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        ((mixed ^ (mixed >> 31)) % bound as u64) as usize
    }

    /// Up to `count` different pieces, each as likely as any other.
    pub(crate) fn choose(&mut self, mut pieces: Vec<Range<usize>>, count: usize) -> Vec<Range<usize>> {
        (0..count.min(pieces.len())).map(|_| pieces.swap_remove(self.below(pieces.len()))).collect()
    }
}

/// The lines that are not blank, without their ends.
pub(crate) fn lines(source: &[u8]) -> Vec<Range<usize>> {
    let (mut lines, mut start) = (Vec::new(), 0);
    for line in source.split(|&byte| byte == b'\n') {
        if !line.trim_ascii().is_empty() {
            lines.push(start..start + line.len());
        }
        start += line.len() + 1;
    }
    lines
}

/// A space takes the piece's place, so that its neighbours do not join into one token.
pub(crate) fn without(source: &[u8], piece: Range<usize>) -> Vec<u8> {
    [&source[..piece.start], b" ", &source[piece.end..]].concat()
}
