//! What a lossless parser needs to tell white space from comments in the gaps between tokens.

use fl_core::grammar::Grammar;

use super::{INLINE, Scanner};
use crate::emit::writer::{Writer, put};

/// Writes `skip_white` and `scan_trivia` if `grammar` is lossless. The scanner's own grammar may have made
/// tokens of some skips.
pub(super) fn emit(w: &mut Writer, grammar: &Grammar, scanner: &Scanner<'_>) {
    if grammar.lossless.is_none() {
        return;
    }
    let graph = &scanner.graph;
    let blanks_are_white =
        graph.blanks.iter().all(|byte| byte.is_ascii() && char::from(byte).is_whitespace());
    put!(
        w,
        "
        /// Passes over skipped text that is sure to be white space.
        {INLINE}
        fn skip_white(bytes: &[u8], at: usize) -> usize {{
            {}
        }}

        /// The skip that begins at `start`, and its end.
        fn scan_trivia(bytes: &[u8], start: usize, memo: &mut rt::Memo) -> (Found, usize) {{
            let matched = match bytes[start] {{",
        if blanks_are_white { "skip_blanks(bytes, at)" } else { "at" }
    );
    for (index, group) in graph.groups.iter().enumerate() {
        if group.tokens.iter().any(|&token| grammar.token(token).skip)
            && graph.single_byte_token(group).is_none()
        {
            put!(w, "{} => scan_{index}(bytes, start, memo.horizon()),", group.first_bytes().pattern());
        }
    }
    w.line("_ => None,\n};\nmatched.unwrap_or_else(|| scan_by_table(bytes, start, memo))\n}");
}
