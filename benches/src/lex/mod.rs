//! Lexing only. Whitespace and comments are skipped; every token's kind and span are consumed.
pub mod c_hand;
pub mod c_logos;
pub mod fl;
pub mod json_hand;
pub mod json_logos;
pub mod rust_logos;

use crate::inputs::Language;
#[cfg(target_arch = "x86_64")]
use crate::scan::Sse2;
use crate::scan::{Scalar, Swar};

/// Summing the kinds keeps the optimiser from deleting keyword recognition.
#[derive(Debug, Default, PartialEq, Clone, Copy)]
pub struct Totals {
    pub tokens: usize,
    pub bytes: usize,
    pub kinds: usize,
}

impl Totals {
    #[inline(always)]
    fn add(&mut self, kind: u8, len: usize) {
        self.tokens += 1;
        self.bytes += len;
        self.kinds += kind as usize;
    }
}

/// `None` is a lexical error.
pub type Peer = fn(&str) -> Option<Totals>;

pub const JSON_PEERS: &[(&str, Peer)] = &[
    ("fl", fl::count_json),
    ("fl-derive", fl::count_json_derived),
    ("fl-derive-bytes", fl::count_json_bytes),
    ("logos", json_logos::count),
    ("logos-bytes", json_logos::count_bytes),
    ("hand-scalar", json_hand::count::<Scalar>),
    ("hand-swar", json_hand::count::<Swar>),
    #[cfg(target_arch = "x86_64")]
    ("hand-sse2", json_hand::count::<Sse2>),
    #[cfg(target_arch = "x86_64")]
    ("hand-sse2-call", json_hand::count_by_call::<Sse2>),
];

pub const C_PEERS: &[(&str, Peer)] = &[
    ("fl", fl::count_c),
    ("fl-derive", fl::count_c_derived),
    ("fl-derive-bytes", fl::count_c_bytes),
    ("logos", c_logos::count),
    ("logos-bytes", c_logos::count_bytes),
    ("hand-scalar", c_hand::count::<Scalar>),
    ("hand-swar", c_hand::count::<Swar>),
    #[cfg(target_arch = "x86_64")]
    ("hand-sse2", c_hand::count::<Sse2>),
    #[cfg(target_arch = "x86_64")]
    ("hand-sse2-call", c_hand::count_by_call::<Sse2>),
];

pub const RUST_PEERS: &[(&str, Peer)] = &[("fl", fl::count_rust), ("logos", rust_logos::count)];

/// The lexers for a language.
pub fn peers(language: Language) -> &'static [(&'static str, Peer)] {
    match language {
        Language::Json => JSON_PEERS,
        Language::C => C_PEERS,
        Language::Rust => RUST_PEERS,
        Language::Expr => &[],
    }
}

/// Defines `fn $name(&str) -> Option<Totals>` around a logos lexer.
macro_rules! logos_counter {
    ($name:ident, $token:ty) => {
        pub fn $name(src: &str) -> Option<super::Totals> {
            let mut lexer = <$token as logos::Logos>::lexer(src.as_ref());
            let mut totals = super::Totals::default();
            while let Some(token) = lexer.next() {
                let span = lexer.span();
                totals.add(token.ok()? as u8, span.end - span.start);
            }
            Some(totals)
        }
    };
}
use logos_counter;

/// Defines `count` (lexer inlined into the loop) and `count_by_call` (one real call per token,
/// as from a parser) around the calling module's `token` function.
macro_rules! hand_counters {
    () => {
        pub fn count<S: Scan>(src: &str) -> Option<super::Totals> {
            let (b, mut pos, mut totals) = (src.as_bytes(), 0, super::Totals::default());
            while let Some((kind, start)) = token::<S>(b, &mut pos) {
                totals.add(kind as u8, pos - start);
            }
            (pos == b.len()).then_some(totals)
        }

        pub fn count_by_call<S: Scan>(src: &str) -> Option<super::Totals> {
            #[inline(never)]
            fn next<S: Scan>(b: &[u8], pos: &mut usize) -> Option<(Token, usize)> {
                token::<S>(b, pos)
            }
            let (b, mut pos, mut totals) = (src.as_bytes(), 0, super::Totals::default());
            while let Some((kind, start)) = next::<S>(b, &mut pos) {
                totals.add(kind as u8, pos - start);
            }
            (pos == b.len()).then_some(totals)
        }
    };
}
use hand_counters;
