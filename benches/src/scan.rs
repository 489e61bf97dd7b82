//! Skip loops shared by the hand-written peers, in a scalar and an SSE2 version.
//! Each takes a position and returns the position of the first byte it does not skip.

pub trait Scan {
    /// Whether the C lexer finds keywords by perfect hash instead of a `match`.
    const HASH_KEYWORDS: bool;
    fn whitespace(b: &[u8], i: usize) -> usize;
    fn digits(b: &[u8], i: usize) -> usize;
    fn ident(b: &[u8], i: usize) -> usize;
    /// Stops at `"`, `\` or a control byte.
    fn json_text(b: &[u8], i: usize) -> usize;
    /// Stops at `quote`, `\` or a newline.
    fn c_text(b: &[u8], i: usize, quote: u8) -> usize;
    fn until(b: &[u8], i: usize, stop: u8) -> usize;
}

const SPACE: u8 = 1;
const IDENT: u8 = 2;
const JSON_TEXT: u8 = 4;

static CLASS: [u8; 256] = {
    let mut t = [0; 256];
    let mut i = 0;
    while i < 256 {
        let c = i as u8;
        t[i] = (matches!(c, b' ' | b'\t' | b'\r' | b'\n') as u8 * SPACE)
            | ((c.is_ascii_alphanumeric() || c == b'_') as u8 * IDENT)
            | ((c >= 0x20 && c != b'"' && c != b'\\') as u8 * JSON_TEXT);
        i += 1;
    }
    t
};

#[inline(always)]
fn is(c: u8, class: u8) -> bool {
    CLASS[c as usize] & class != 0
}

/// The byte at `i`, or 0 past the end.
#[inline(always)]
pub fn at(b: &[u8], i: usize) -> u8 {
    b.get(i).copied().unwrap_or(0)
}

#[inline(always)]
fn skip(b: &[u8], mut i: usize, keep: impl Fn(u8) -> bool) -> usize {
    while i < b.len() && keep(b[i]) {
        i += 1;
    }
    i
}

/// One byte at a time, safe code.
pub struct Scalar;

#[rustfmt::skip]
impl Scan for Scalar {
    const HASH_KEYWORDS: bool = false;
    #[inline(always)] fn whitespace(b: &[u8], i: usize) -> usize { skip(b, i, |c| is(c, SPACE)) }
    #[inline(always)] fn digits(b: &[u8], i: usize) -> usize { skip(b, i, |c| c.is_ascii_digit()) }
    #[inline(always)] fn ident(b: &[u8], i: usize) -> usize { skip(b, i, |c| is(c, IDENT)) }
    #[inline(always)] fn json_text(b: &[u8], i: usize) -> usize { skip(b, i, |c| is(c, JSON_TEXT)) }
    #[inline(always)] fn c_text(b: &[u8], i: usize, quote: u8) -> usize { skip(b, i, |c| c != quote && c != b'\\' && c != b'\n') }
    #[inline(always)] fn until(b: &[u8], i: usize, stop: u8) -> usize { skip(b, i, |c| c != stop) }
}

/// Eight bytes at a time in a `u64`, safe and portable code.
pub struct Swar;

mod swar {
    use super::{SPACE, Scalar, Scan, Swar, at, is};

    const LO: u64 = 0x0101_0101_0101_0101;
    const HI: u64 = LO * 0x80;

    // Each mask has the top bit of a byte set where the test holds, exactly; other bits are noise.
    #[inline(always)]
    fn ge(w: u64, c: u8) -> u64 {
        ((w & !HI) + LO * (0x80 - c as u64)) | w
    }
    #[inline(always)]
    fn ne(w: u64, c: u8) -> u64 {
        ge(w ^ (LO * c as u64), 1)
    }
    #[inline(always)]
    fn within(w: u64, lo: u8, hi: u8) -> u64 {
        ge(w, lo) & !ge(w, hi + 1)
    }
    #[inline(always)]
    fn skip(b: &[u8], mut i: usize, keep: impl Fn(u64) -> u64, tail: impl Fn(&[u8], usize) -> usize) -> usize {
        while let Some(chunk) = b.get(i..i + 8) {
            let stop = !keep(u64::from_le_bytes(chunk.try_into().unwrap())) & HI;
            if stop != 0 {
                return i + stop.trailing_zeros() as usize / 8;
            }
            i += 8;
        }
        tail(b, i)
    }

    impl Scan for Swar {
        const HASH_KEYWORDS: bool = true;
        #[inline(always)]
        fn whitespace(b: &[u8], mut i: usize) -> usize {
            // Runs of 0 or 1 are the common case; longer ones are mostly indentation.
            while is(at(b, i), SPACE) {
                i += 1;
                if at(b, i) == b' ' {
                    i = skip(b, i, |w| !ne(w, b' '), Scalar::whitespace);
                }
            }
            i
        }
        #[inline(always)]
        fn digits(b: &[u8], i: usize) -> usize {
            skip(b, i, |w| within(w, b'0', b'9'), Scalar::digits)
        }
        #[inline(always)]
        fn ident(b: &[u8], i: usize) -> usize {
            skip(b, i, |w| within(w | (LO * 0x20), b'a', b'z') | within(w, b'0', b'9') | !ne(w, b'_'), Scalar::ident)
        }
        #[inline(always)]
        fn json_text(b: &[u8], i: usize) -> usize {
            skip(b, i, |w| ne(w, b'"') & ne(w, b'\\') & ge(w, 0x20), Scalar::json_text)
        }
        #[inline(always)]
        fn c_text(b: &[u8], i: usize, quote: u8) -> usize {
            skip(b, i, |w| ne(w, quote) & ne(w, b'\\') & ne(w, b'\n'), |b, i| Scalar::c_text(b, i, quote))
        }
        #[inline(always)]
        fn until(b: &[u8], i: usize, stop: u8) -> usize {
            skip(b, i, |w| ne(w, stop), |b, i| Scalar::until(b, i, stop))
        }
    }
}

/// Sixteen bytes at a time with baseline x86-64 instructions.
#[cfg(target_arch = "x86_64")]
pub struct Sse2;

// SAFETY (whole module): SSE2 is part of x86-64, and the only load is bounds-checked in `skip`.
#[cfg(target_arch = "x86_64")]
mod sse2 {
    use super::{SPACE, Scalar, Scan, Sse2, at, is};
    use std::arch::x86_64::*;

    #[inline(always)]
    fn eq(v: __m128i, c: u8) -> __m128i {
        unsafe { _mm_cmpeq_epi8(v, _mm_set1_epi8(c as i8)) }
    }
    #[inline(always)]
    fn or(a: __m128i, b: __m128i) -> __m128i {
        unsafe { _mm_or_si128(a, b) }
    }
    #[inline(always)]
    fn within(v: __m128i, lo: u8, hi: u8) -> __m128i {
        unsafe {
            let shifted = _mm_add_epi8(v, _mm_set1_epi8(0x80u8.wrapping_sub(lo) as i8));
            _mm_cmplt_epi8(shifted, _mm_set1_epi8((0x80 + (hi - lo) + 1) as i8))
        }
    }
    #[inline(always)]
    fn hits(v: __m128i) -> u32 {
        unsafe { _mm_movemask_epi8(v) as u32 }
    }
    #[inline(always)]
    fn misses(v: __m128i) -> u32 {
        hits(v) ^ 0xFFFF
    }
    #[inline(always)]
    fn skip(b: &[u8], mut i: usize, stop: impl Fn(__m128i) -> u32, tail: impl Fn(&[u8], usize) -> usize) -> usize {
        while i + 16 <= b.len() {
            let mask = stop(unsafe { _mm_loadu_si128(b.as_ptr().add(i).cast()) });
            if mask != 0 {
                return i + mask.trailing_zeros() as usize;
            }
            i += 16;
        }
        tail(b, i)
    }

    impl Scan for Sse2 {
        const HASH_KEYWORDS: bool = true;
        #[inline(always)]
        fn whitespace(b: &[u8], i: usize) -> usize {
            // Runs of 0 or 1 are the common case.
            if !is(at(b, i), SPACE) {
                return i;
            }
            if !is(at(b, i + 1), SPACE) {
                return i + 1;
            }
            let space = |v| or(or(eq(v, b' '), eq(v, b'\n')), or(eq(v, b'\t'), eq(v, b'\r')));
            skip(b, i + 2, |v| misses(space(v)), Scalar::whitespace)
        }
        #[inline(always)]
        fn digits(b: &[u8], i: usize) -> usize {
            skip(b, i, |v| misses(within(v, b'0', b'9')), Scalar::digits)
        }
        #[inline(always)]
        fn ident(b: &[u8], i: usize) -> usize {
            let letter = |v| within(or(v, unsafe { _mm_set1_epi8(0x20) }), b'a', b'z');
            skip(b, i, |v| misses(or(or(letter(v), within(v, b'0', b'9')), eq(v, b'_'))), Scalar::ident)
        }
        #[inline(always)]
        fn json_text(b: &[u8], i: usize) -> usize {
            skip(b, i, |v| hits(or(or(eq(v, b'"'), eq(v, b'\\')), within(v, 0, 0x1F))), Scalar::json_text)
        }
        #[inline(always)]
        fn c_text(b: &[u8], i: usize, quote: u8) -> usize {
            skip(b, i, |v| hits(or(or(eq(v, quote), eq(v, b'\\')), eq(v, b'\n'))), |b, i| Scalar::c_text(b, i, quote))
        }
        #[inline(always)]
        fn until(b: &[u8], i: usize, stop: u8) -> usize {
            skip(b, i, |v| hits(eq(v, stop)), |b, i| Scalar::until(b, i, stop))
        }
    }
}
