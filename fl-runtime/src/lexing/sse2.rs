//! Sixteen bytes at a time with SSE2. This is the only unsafe code in fl.
//!
//! The module is compiled only for targets that have SSE2, which is all that the arithmetic
//! intrinsics ask. The one access to memory is in `load`, behind its own bounds check.
#![allow(unsafe_code)]

use core::arch::x86_64::{
    __m128i, _mm_add_epi8, _mm_and_si128, _mm_cmpeq_epi8, _mm_cmplt_epi8, _mm_loadu_si128, _mm_movemask_epi8,
    _mm_or_si128, _mm_set1_epi8,
};
use core::ops::{BitAnd, BitOr};

use super::scan::Vector;

/// Sixteen bytes. In a mask, each is all ones or all zeros.
#[derive(Debug, Clone, Copy)]
#[allow(unreachable_pub, reason = "generated code sees only the vector of its target")]
pub struct Sse2(__m128i);

#[inline(always)]
fn splat(byte: u8) -> __m128i {
    // SAFETY: the target has SSE2.
    unsafe { _mm_set1_epi8(byte as i8) }
}

impl BitAnd for Sse2 {
    type Output = Self;

    #[inline(always)]
    fn bitand(self, other: Self) -> Self {
        // SAFETY: the target has SSE2.
        Self(unsafe { _mm_and_si128(self.0, other.0) })
    }
}

impl BitOr for Sse2 {
    type Output = Self;

    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        // SAFETY: the target has SSE2.
        Self(unsafe { _mm_or_si128(self.0, other.0) })
    }
}

impl Vector for Sse2 {
    const WIDTH: usize = 16;

    #[inline(always)]
    fn load(bytes: &[u8], at: usize) -> Option<Self> {
        if at < bytes.len().saturating_sub(Self::WIDTH - 1) {
            // SAFETY: `at + 16 <= bytes.len()`, and this load needs no alignment.
            Some(Self(unsafe { _mm_loadu_si128(bytes.as_ptr().add(at).cast()) }))
        } else {
            None
        }
    }

    #[inline(always)]
    fn is(self, byte: u8) -> Self {
        // SAFETY: the target has SSE2.
        Self(unsafe { _mm_cmpeq_epi8(self.0, splat(byte)) })
    }

    #[inline(always)]
    fn within(self, low: u8, high: u8) -> Self {
        let Some(count) = high.wrapping_sub(low).checked_add(1) else { return Self(splat(0xFF)) };
        // The comparison is signed, so the range is first moved to start at -128.
        let (shift, limit) = (splat(0x80u8.wrapping_sub(low)), splat(0x80u8.wrapping_add(count)));
        // SAFETY: the target has SSE2.
        Self(unsafe { _mm_cmplt_epi8(_mm_add_epi8(self.0, shift), limit) })
    }

    #[inline(always)]
    fn fold_case(self) -> Self {
        self | Self(splat(0x20))
    }

    #[inline(always)]
    fn position(self, answer: bool) -> Option<usize> {
        // SAFETY: the target has SSE2.
        let bits = unsafe { _mm_movemask_epi8(self.0) } as u32;
        let bits = if answer { bits } else { bits ^ 0xFFFF };
        if bits == 0 { None } else { Some(bits.trailing_zeros() as usize) }
    }
}
