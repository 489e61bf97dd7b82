//! Tokens that go on past their match: to the closer that pairs with it, or as far as a callback says.
//!
//! A search that fails may have read all the rest of the input, and the lexer goes on after an error.
//! To keep that linear, an unclosed token takes the rest with it. So does a refused one, once a
//! callback has refused [`MOST_REFUSALS`] others.

use core::ops::Range;

use super::fault::Fault;
use super::lexeme::Source;
use super::table::Memo;

/// How many errors of callbacks cover only their match.
const MOST_REFUSALS: usize = 64;

/// The end of the token that is opened by `bytes[opener]`, or a fault and the end of that.
///
/// Where both a closer and an opener could start, it is the closer.
pub fn nested(bytes: &[u8], opener: Range<usize>, closer: &[u8]) -> Result<usize, (Fault, usize)> {
    let (mut at, opener, mut depth) = (opener.end, &bytes[opener], 1_usize);
    let may_start = |byte: &u8| Some(byte) == opener.first() || Some(byte) == closer.first();
    while let Some(distance) = bytes[at..].iter().position(may_start) {
        at += distance;
        if bytes[at..].starts_with(closer) {
            (at, depth) = (at + closer.len(), depth - 1);
            if depth == 0 {
                return Ok(at);
            }
        } else if bytes[at..].starts_with(opener) {
            (at, depth) = (at + opener.len(), depth + 1);
        } else {
            at += 1;
        }
    }
    Err((Fault::Unclosed, bytes.len()))
}

/// The same for a token whose `callback` says how many more bytes it takes.
#[inline]
pub fn extended<I: Source + ?Sized>(
    input: &I,
    matched: Range<usize>,
    memo: &mut Memo,
    callback: impl FnOnce(&I, &I) -> Option<usize>,
) -> Result<usize, (Fault, usize)> {
    let length = input.as_ref().len();
    let rest = input.part(matched.end..length);
    let fault = match callback(input.part(matched.clone()), rest) {
        Some(more) if rest.is_boundary(more) => return Ok(matched.end + more),
        Some(_) => Fault::BadLength,
        None => Fault::Refused,
    };
    Err((fault, if memo.refusals().excuses(matched.end) { matched.end } else { length }))
}

/// The first errors of callbacks in one input. A token may be scanned again, so each counts only once.
#[derive(Debug, Clone, Default)]
pub(super) struct Refusals {
    count: usize,
    /// Where the last of them ends.
    end: usize,
}

impl Refusals {
    /// Whether the error that ends at `end` is among the first.
    #[cold]
    fn excuses(&mut self, end: usize) -> bool {
        if end > self.end && self.count < MOST_REFUSALS {
            (self.count, self.end) = (self.count + 1, end);
        }
        end <= self.end
    }
}
