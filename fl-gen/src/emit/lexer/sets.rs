//! Tests for a set of bytes, and functions that pass over a run of them. Each is written once.

use super::INLINE;
use super::bytes::{ByteSet, byte_literal};
use crate::emit::writer::{Writer, put};

/// A set of more ranges than this is tested by table.
const MAX_COMPARED_RANGES: usize = 2;
/// A run that needs more vector tests than this is scanned byte by byte.
const MAX_VECTOR_TESTS: usize = 8;
/// So is a run of so few different bytes, which is seldom long.
const MAX_SCALAR_BYTES: u32 = 1;

/// The sets that the code written so far refers to.
#[derive(Debug, Default)]
pub(super) struct Sets {
    /// Each has one bit in a table.
    tabled: Vec<ByteSet>,
    runs: Vec<ByteSet>,
}

impl Sets {
    /// A condition that holds if the variable `byte` is in `set`.
    pub(super) fn test(&mut self, set: ByteSet) -> String {
        if set.ranges().len() <= MAX_COMPARED_RANGES {
            return format!("matches!(byte, {})", set.pattern());
        }
        let index = intern(&mut self.tabled, set);
        format!("SETS_{}[byte as usize] & {} != 0", index / 8, 1 << (index % 8))
    }

    /// A pattern, perhaps with a guard, that matches an `Option<&u8>` in `set`.
    pub(super) fn arm(&mut self, set: ByteSet) -> String {
        if set.ranges().len() <= MAX_COMPARED_RANGES {
            format!("Some({})", set.pattern())
        } else {
            format!("Some(&byte) if {}", self.test(set))
        }
    }

    /// The name of a `fn(&[u8], usize) -> usize` that passes over the bytes in `set`.
    pub(super) fn run(&mut self, set: ByteSet) -> String {
        format!("run_{}", intern(&mut self.runs, set))
    }

    /// Writes the functions and tables that were asked for.
    pub(super) fn emit(mut self, w: &mut Writer) {
        for (index, set) in std::mem::take(&mut self.runs).into_iter().enumerate() {
            let (inside, outside) = (vector_tests(set), vector_tests(!set));
            let (function, tests) = match outside.len() {
                0 => ("skip_while", inside),
                count if count <= inside.len() => ("skip_until", outside),
                _ => ("skip_while", inside),
            };
            put!(w, "\n{INLINE}");
            if set.len() > MAX_SCALAR_BYTES && tests.len() <= MAX_VECTOR_TESTS {
                put!(w, "fn run_{index}(bytes: &[u8], at: usize) -> usize {{");
                let (mask, inside) = (tests.join(" | "), self.test(set));
                put!(w, "use rt::Vector as _;\nrt::{function}(bytes, at, |v| {mask}, |byte| {inside})\n}}");
            } else {
                put!(w, "fn run_{index}(bytes: &[u8], mut at: usize) -> usize {{");
                put!(w, "while matches!(bytes.get(at), {}) {{\nat += 1;\n}}\nat\n}}", self.arm(set));
            }
        }
        for (index, sets) in self.tabled.chunks(8).enumerate() {
            w.line("");
            for (bit, set) in sets.iter().enumerate() {
                put!(w, "// {}: {}", 1 << bit, set.pattern());
            }
            put!(w, "const SETS_{index}: &[u8; 256] = &[");
            let bits = |byte| sets.iter().rev().fold(0, |bits, set| bits << 1 | u8::from(set.contains(byte)));
            w.values((0..=u8::MAX).map(bits));
            w.line("];");
        }
    }
}

fn intern(sets: &mut Vec<ByteSet>, set: ByteSet) -> usize {
    sets.iter().position(|&known| known == set).unwrap_or_else(|| {
        sets.push(set);
        sets.len() - 1
    })
}

/// Tests on a vector `v` whose union is `set`. A range of letters in both cases takes one.
fn vector_tests(set: ByteSet) -> Vec<String> {
    let ranges = set.ranges();
    let in_both_cases =
        |first: u8, last: u8| first & 0xE0 == last & 0xE0 && ranges.contains(&(first ^ 0x20, last ^ 0x20));
    let mut tests = Vec::new();
    for &(first, last) in &ranges {
        let vector = match (in_both_cases(first, last), first & 0x20) {
            (false, _) => "v",
            (true, 0) => continue,
            (true, _) => "v.fold_case()",
        };
        tests.push(match last - first {
            0 => format!("{vector}.is({})", byte_literal(first)),
            _ => format!("{vector}.within({}, {})", byte_literal(first), byte_literal(last)),
        });
    }
    tests
}
