//! Passes over a run of bytes a vector at a time.
//!
//! The caller describes a set of bytes by tests on a [`Vector`], and again for one byte. The last
//! bytes of the input, which do not fill a vector, are read one by one, so nothing is read past the end.

use core::ops::{BitAnd, BitOr};

#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(feature = "portable")))]
use super::sse2::Sse2 as Native;
#[cfg(any(feature = "portable", not(all(target_arch = "x86_64", target_feature = "sse2"))))]
use super::swar::Swar as Native;

/// Several bytes that are tested at once. A test gives a mask with an answer for each byte.
pub trait Vector: Copy + BitAnd<Output = Self> + BitOr<Output = Self> {
    /// The number of bytes.
    const WIDTH: usize;

    /// The bytes from `at` on, if there are enough.
    fn load(bytes: &[u8], at: usize) -> Option<Self>;

    /// The mask of the bytes that equal `byte`.
    fn is(self, byte: u8) -> Self;

    /// The mask of the bytes in `low..=high`, where `low <= high`.
    fn within(self, low: u8, high: u8) -> Self;

    /// Every byte with bit 5 set, which turns ASCII capitals into small letters.
    fn fold_case(self) -> Self;

    /// The index of the first byte for which this mask holds `answer`.
    fn position(self, answer: bool) -> Option<usize>;
}

/// The position of the first byte from `at` on that is not `inside`, or the end of `bytes`.
/// `mask` is the same test for a vector.
#[inline(always)]
pub fn skip_while(
    bytes: &[u8],
    at: usize,
    mask: impl Fn(Native) -> Native,
    inside: impl Fn(u8) -> bool,
) -> usize {
    skip(bytes, at, |vector| mask(vector).position(false), inside)
}

/// Like [`skip_while`], but `mask` tests for the bytes that are not `inside`.
#[inline(always)]
pub fn skip_until(
    bytes: &[u8],
    at: usize,
    mask: impl Fn(Native) -> Native,
    inside: impl Fn(u8) -> bool,
) -> usize {
    skip(bytes, at, |vector| mask(vector).position(true), inside)
}

/// A position from `at` on before which `pair` does not start. It is where `pair` first starts, unless
/// that is too near the end of `bytes`.
#[inline(always)]
pub fn skip_toward_pair(bytes: &[u8], at: usize, pair: [u8; 2]) -> usize {
    toward_pair::<Native>(bytes, at, pair)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn toward_pair<V: Vector>(bytes: &[u8], mut at: usize, [first, second]: [u8; 2]) -> usize {
    while let Some(here) = V::load(bytes, at)
        && let Some(next) = V::load(bytes, at + 1)
    {
        if let Some(index) = (here.is(first) & next.is(second)).position(true) {
            return at + index;
        }
        at += V::WIDTH;
    }
    at
}

/// Whether `prefix` stands at `at`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn has_prefix<const N: usize>(bytes: &[u8], at: usize, prefix: &[u8; N]) -> bool {
    bytes.get(at..at.wrapping_add(N)).is_some_and(|text| text == prefix)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn skip<V: Vector>(
    bytes: &[u8],
    mut at: usize,
    stop: impl Fn(V) -> Option<usize>,
    inside: impl Fn(u8) -> bool,
) -> usize {
    while let Some(vector) = V::load(bytes, at) {
        if let Some(index) = stop(vector) {
            return at + index;
        }
        at += V::WIDTH;
    }
    unlikely();
    while at < bytes.len() && inside(bytes[at]) {
        at += 1;
    }
    at
}

/// Tells the optimiser that the path that calls it is rare.
#[cold]
#[inline]
fn unlikely() {}

#[cfg(test)]
mod tests {
    use alloc::vec;
    use alloc::vec::Vec;

    use super::*;

    /// Every range against every byte, in a lane that varies and between neighbours that could carry.
    fn tests_are_exact<V: Vector>() {
        let bytes: Vec<u8> = (0..=255).flat_map(|byte| [byte, !byte, 0xFF]).collect();
        let agree = |test: &dyn Fn(V) -> V, holds: &dyn Fn(u8) -> bool| {
            for answer in [false, true] {
                let mut at = 0;
                while at < bytes.len() {
                    let expected = (at..bytes.len()).find(|&at| holds(bytes[at]) == answer);
                    let found = skip(&bytes, at, |v| test(v).position(answer), |byte| holds(byte) != answer);
                    assert_eq!(found, expected.unwrap_or(bytes.len()));
                    at = found + 1;
                }
            }
        };
        for byte in 0..=255 {
            agree(&|v| v.is(byte), &|b| b == byte);
            agree(&|v| v.fold_case().is(byte), &|b| b | 0x20 == byte);
            for bound in [0, 0x7F, 0x80, 0xFF] {
                let (low, high) = (byte.min(bound), byte.max(bound));
                agree(&|v| v.within(low, high), &|b| (low..=high).contains(&b));
            }
        }
    }

    /// Every length, alignment and place of the stop.
    fn runs_end_in_the_right_place<V: Vector>() {
        let word_end = |v: V| (v.is(b'_') | v.within(b'a', b'z')).position(false);
        let in_word = |byte: u8| byte == b'_' || byte.is_ascii_lowercase();
        for offset in 0..V::WIDTH {
            for length in 0..=3 * V::WIDTH {
                for stop in 0..=length {
                    // The input ends where its allocation does, so that a memory checker sees a stray read.
                    let mut buffer = vec![b'a'; offset + length];
                    let bytes = &mut buffer[offset..];
                    bytes.get_mut(stop).into_iter().for_each(|byte| *byte = b'"');
                    for at in [0, stop / 2, stop] {
                        assert_eq!(
                            skip(bytes, at, |v: V| v.is(b'"').position(true), |byte| byte != b'"'),
                            stop
                        );
                        assert_eq!(skip(bytes, at, word_end, in_word), stop);
                    }
                }
            }
        }
        for at in [41, 100, usize::MAX - 16, usize::MAX - 7, usize::MAX] {
            assert_eq!(skip(&[b'a'; 40], at, word_end, in_word), at);
            assert!(!has_prefix(&[b'a'; 40], at, b"aa"));
        }
    }

    fn no_pair_is_passed<V: Vector>() {
        for length in 2..=4 * V::WIDTH {
            for place in 0..length - 1 {
                let mut bytes: Vec<u8> = b"/**a".iter().copied().cycle().take(length).collect();
                bytes[place..place + 2].copy_from_slice(b"*/");
                let found = toward_pair::<V>(&bytes, 0, *b"*/");
                assert!(found == place || (found < place && found + V::WIDTH >= length));
            }
        }
    }

    #[test]
    fn swar() {
        no_pair_is_passed::<crate::lexing::swar::Swar>();
        tests_are_exact::<crate::lexing::swar::Swar>();
        runs_end_in_the_right_place::<crate::lexing::swar::Swar>();
    }

    #[test]
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    fn sse2() {
        tests_are_exact::<crate::lexing::sse2::Sse2>();
    }

    /// `.ci/memcheck` runs it under Valgrind.
    #[test]
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    fn sse2_stays_within_the_input() {
        no_pair_is_passed::<crate::lexing::sse2::Sse2>();
        runs_end_in_the_right_place::<crate::lexing::sse2::Sse2>();
    }
}
