//! Sets of bytes, and how bytes are written in Rust.

use std::ops::{BitOr, BitOrAssign, Not, RangeInclusive};

/// A set of bytes.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct ByteSet {
    ascii: u128,
    high: u128,
}

impl ByteSet {
    pub(super) const NON_ASCII: Self = Self { ascii: 0, high: u128::MAX };

    pub(super) fn contains(self, byte: u8) -> bool {
        (if byte < 0x80 { self.ascii } else { self.high }) >> (byte & 0x7F) & 1 == 1
    }

    pub(super) fn len(self) -> u32 {
        self.ascii.count_ones() + self.high.count_ones()
    }

    pub(super) fn is_empty(self) -> bool {
        self.len() == 0
    }

    pub(super) fn without(self, other: Self) -> Self {
        Self { ascii: self.ascii & !other.ascii, high: self.high & !other.high }
    }

    pub(super) fn iter(self) -> impl Iterator<Item = u8> {
        (0..=u8::MAX).filter(move |&byte| self.contains(byte))
    }

    /// The byte of a set of one.
    pub(super) fn only(self) -> Option<u8> {
        if self.len() == 1 { self.iter().next() } else { None }
    }

    /// The longest ranges that make up the set, each as its first and last byte.
    pub(super) fn ranges(self) -> Vec<(u8, u8)> {
        let mut ranges: Vec<(u8, u8)> = Vec::new();
        for byte in self.iter() {
            match ranges.last_mut() {
                Some((_, last)) if *last + 1 == byte => *last = byte,
                _ => ranges.push((byte, byte)),
            }
        }
        ranges
    }

    /// A pattern of ranges: `b'0'..=b'9' | b'_'`.
    pub(super) fn pattern(self) -> String {
        let range = |(first, last): (u8, u8)| match last - first {
            0 => byte_literal(first),
            _ => format!("{}..={}", byte_literal(first), byte_literal(last)),
        };
        self.ranges().into_iter().map(range).collect::<Vec<_>>().join(" | ")
    }
}

impl From<RangeInclusive<u8>> for ByteSet {
    fn from(range: RangeInclusive<u8>) -> Self {
        let below = |bound: u32| Self {
            ascii: !u128::MAX.checked_shl(bound).unwrap_or(0),
            high: !u128::MAX.checked_shl(bound.saturating_sub(128)).unwrap_or(0),
        };
        below(u32::from(*range.end()) + 1).without(below(u32::from(*range.start())))
    }
}

impl BitOr for ByteSet {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self { ascii: self.ascii | other.ascii, high: self.high | other.high }
    }
}

impl BitOrAssign for ByteSet {
    fn bitor_assign(&mut self, other: Self) {
        *self = *self | other;
    }
}

impl Not for ByteSet {
    type Output = Self;

    fn not(self) -> Self {
        Self { ascii: !self.ascii, high: !self.high }
    }
}

/// `b'a'`, or `0x80` for a byte with no readable form.
pub(super) fn byte_literal(byte: u8) -> String {
    match byte {
        b'"' => "b'\"'".to_string(),
        b'\t' | b'\n' | b'\r' | b' '..=b'~' => format!("b'{}'", byte.escape_ascii()),
        _ => format!("0x{byte:02X}"),
    }
}

/// `b"text"`.
pub(super) fn string_literal(bytes: &[u8]) -> String {
    format!("b\"{}\"", bytes.escape_ascii())
}
