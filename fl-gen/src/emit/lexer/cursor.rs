//! The `Cursor` through which a generated parser reads tokens.
//!
//! Where a first byte can start only one token, the cursor reports that token's kind from a table and
//! scans nothing. The parser branches on the kind once, and the scan happens inside that branch, in
//! `take_N`. Such a token is *lazy*. Any other is scanned at once, and its end is kept.

use fl_core::grammar::{Grammar, TokenId};
use fl_core::sort::Sort;

use super::bytes::ByteSet;
use super::{INLINE, Scanner, Takes};
use crate::emit::writer::{Writer, put};

/// A parser that takes tokens in at most this many places has the step to the next token in each.
const MAX_INLINED_SITES: usize = 48;
/// In a larger parser, the scan of a lazy token is still inlined if it is taken in this few places.
const MAX_INLINED_SCANS: usize = 2;
/// A token that is one run of at most this many different bytes is short, and an action will most often
/// loop over it. A vector scan would only put off the jump that its length makes hard to predict.
const MAX_SHORT_RUN_BYTES: u32 = 10;

/// How the end of a token is found once the parser takes it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Take {
    OneByte,
    /// It was scanned at once.
    Scanned,
    /// By the function of this group.
    Lazy(usize),
    /// It is a run of these few bytes and no more, as a whole number is.
    Short(ByteSet),
}

impl Take {
    /// An expression for the end, in a method of the cursor.
    fn end(self) -> String {
        match self {
            Take::OneByte => "self.start + 1".to_string(),
            Take::Scanned => "self.end".to_string(),
            Take::Short(bytes) => format!(
                "{{
                    let mut at = self.start + 1;
                    while matches!(as_bytes(self.input).get(at), Some({})) {{
                        at += 1;
                    }}
                    at
                }}",
                bytes.pattern()
            ),
            Take::Lazy(group) => format!(
                "match scan_{group}(as_bytes(self.input), self.start, self.memo.horizon()) {{
                    Some((_, end)) => end,
                    None => self.end_by_table()?,
                }}"
            ),
        }
    }
}

pub(super) fn emit(w: &mut Writer, scanner: &Scanner<'_>, parser: &Takes) {
    let (graph, count) = (&scanner.graph, scanner.grammar.tokens.len());
    let (blank, shared) = (count + 2, count + 3);
    let mut takes = vec![Take::Scanned; count];
    let mut first = [shared; 256];
    let starts_nothing = |byte: &u8| scanner.automaton.next(scanner.automaton.start(), *byte).is_none();
    (0..=u8::MAX).filter(starts_nothing).for_each(|byte| first[usize::from(byte)] = count + 1);
    graph.blanks.iter().for_each(|byte| first[usize::from(byte)] = blank);
    for (index, group) in graph.groups.iter().enumerate() {
        if let (Some(&token), 1) = (group.tokens.first(), group.tokens.len())
            && scanner.is_plain(token)
            && graph.strays.binary_search(&token).is_err()
        {
            takes[token.index()] = match graph.plain_run(group) {
                Some(bytes) if bytes.is_empty() => Take::OneByte,
                Some(bytes) if bytes.len() <= MAX_SHORT_RUN_BYTES => Take::Short(bytes),
                _ => Take::Lazy(index),
            };
            group.first_bytes().iter().for_each(|byte| first[usize::from(byte)] = token.index());
        }
    }

    put!(w, "\nconst END: u16 = {count};\nconst INVALID: u16 = {};", count + 1);
    put!(w, "const BLANK: u16 = {blank};\nconst SHARED: u16 = {shared};");
    w.line("\n/// The token that each byte must start, or else `INVALID`, `BLANK` or `SHARED`.");
    put!(w, "const FIRST: &[u{}; 256] = &[", if shared < 256 { 8 } else { 16 });
    w.values(first);
    put!(w, "];\nconst ANY_SHARED: bool = {};", first.contains(&shared));

    let is_small = parser.sites.iter().sum::<usize>() <= MAX_INLINED_SITES;
    let is_extended = scanner.grammar.tokens.iter().any(|token| token.extension.is_some());
    emit_common(w, if is_small { INLINE } else { "#[inline(never)]" }, is_extended);
    for (index, (&take, &sites)) in takes.iter().zip(&parser.sites).enumerate() {
        let token = TokenId::new(index);
        if sites > 0 && !scanner.grammar.token(token).skip {
            let is_inlined = is_small || sites <= MAX_INLINED_SCANS || !matches!(take, Take::Lazy(_));
            put!(
                w,
                "\n/// {}\n{}",
                scanner.name(token),
                if is_inlined { INLINE } else { "#[inline(never)]" }
            );
            put!(w, "pub(super) fn take_{index}(&mut self) -> Option<usize> {{\nlet end = {};", take.end());
            w.line("self.advance(end);\nSome(end)\n}");
        }
    }
    emit_take_operator(
        w,
        parser.operators.iter().map(|token| (takes[token.index()], token.index())).collect(),
    );
    w.line("}");
}

/// Writes the method that takes any of these kinds, with one arm for all that end in the same way.
fn emit_take_operator(w: &mut Writer, mut operators: Vec<(Take, usize)>) {
    operators.arrange();
    operators.dedup();
    let mut alike = operators.chunk_by(|a, b| a.0 == b.0);
    let Some(&[(commonest, _), ..]) = alike.next() else { return };
    put!(
        w,
        "\n{INLINE}\npub(super) fn take_operator(&mut self) -> Option<usize> {{\nlet end = match self.kind {{"
    );
    for arm in alike {
        let kinds: Vec<_> = arm.iter().map(|it| it.1.to_string()).collect();
        put!(w, "{} => {},", kinds.join(" | "), arm[0].0.end());
    }
    put!(w, "_ => {},\n}};\nself.advance(end);\nSome(end)\n}}", commonest.end());
}

/// Writes the struct and opens its `impl` with the methods that are the same for every grammar.
fn emit_common(w: &mut Writer, inline_advance: &str, is_extended: bool) {
    w.line("\n/// The kind, start and end of the first token from `at` on.\n#[inline(never)]");
    w.line(if is_extended {
        "fn next_kind(input: &Input, at: usize, memo: &mut rt::Memo) -> (u16, usize, usize) {
            let (kind, start, end) = next_piece(input, at, memo, false);
            (kind.min(INVALID), start, end)
        }"
    } else {
        "fn next_kind(bytes: &[u8], at: usize, memo: &mut rt::Memo) -> (u16, usize, usize) {
            match next(bytes, at, memo) {
                (Found::Token(token), start, end) => (token as u16, start, end),
                (Found::End, start, end) => (END, start, end),
                (_, start, end) => (INVALID, start, end),
            }
        }"
    });
    // A callback is given the input in its own type, and an error is told which fault it was.
    let (given, held, at_hand, exactly) = if is_extended {
        ("input", "self.input", "self.input", "next_piece(self.input, self.start, &mut self.memo, false)")
    } else {
        (
            "as_bytes(input)",
            "as_bytes(self.input)",
            "bytes",
            "next_kind(as_bytes(self.input), self.start, &mut self.memo)",
        )
    };
    put!(
        w,
        "
        {INLINE}
        fn first(bytes: &[u8], at: usize) -> u16 {{
            match bytes.get(at) {{
                Some(&byte) => FIRST[byte as usize] as u16,
                None => END,
            }}
        }}

        #[repr(C)]
        pub(super) struct Cursor<'input> {{
            pub(super) input: &'input Input,
            /// Where the current token starts.
            pub(super) start: usize,
            /// Keeps `kind` off a word's edge. There it would be read as a word, which stalls after a write of half.
            gap: u16,
            /// What the current token is, if it is a token at all.
            pub(super) kind: u16,
            /// Where it ends, unless its first byte gave its kind.
            end: usize,
            memo: rt::Memo,
            lookahead: rt::Lookahead,
        }}

        impl<'input> Cursor<'input> {{
            pub(super) fn new(input: &'input Input) -> Self {{
                let mut memo = rt::Memo::default();
                let (kind, start, end) = next_kind({given}, 0, &mut memo);
                Self {{ input, start, gap: 0, kind, end, memo, lookahead: rt::Lookahead::default() }}
            }}

            /// Moves to the first token from `at` on.
            {inline_advance}
            fn advance(&mut self, mut at: usize) {{
                let bytes = as_bytes(self.input);
                let mut kind = first(bytes, at);
                if kind == BLANK {{
                    at += 1;
                    kind = first(bytes, at);
                    if kind == BLANK {{
                        at = after_blanks(bytes, at + 1);
                        kind = first(bytes, at);
                    }}
                }}
                if ANY_SHARED && kind == SHARED {{
                    (kind, at, self.end) = next_kind({at_hand}, at, &mut self.memo);
                }}
                (self.kind, self.start) = (kind, at);
            }}

            #[cold]
            #[inline(never)]
            fn end_by_table(&mut self) -> Option<usize> {{
                match scan_by_table(as_bytes(self.input), self.start, &mut self.memo) {{
                    (Found::Token(_), end) => Some(end),
                    _ => None,
                }}
            }}

            /// Where the current token ends.
            pub(super) fn current_end(&mut self) -> usize {{
                next_kind(self.input.as_ref(), self.start, &mut self.memo).2
            }}

            /// The kind of the `n`th token after the current one.
            pub(super) fn peek(&mut self, n: usize) -> u16 {{
                let (bytes, memo) = ({held}, &mut self.memo);
                self.lookahead.peek(self.start, n, |at| {{
                    let (kind, _, end) = next_kind(bytes, at, memo);
                    (kind, end)
                }})
            }}

            /// Takes the current token, whatever it is, and gives its kind, start and end.
            pub(super) fn next_token(&mut self) -> (u16, usize, usize) {{
                let token = {exactly};
                self.advance(token.2);
                token
            }}"
    );
}

/// Writes the cursor of a lexer with modes or indentation. It cannot scan a token twice, so it keeps those
/// that it has looked at.
pub(super) fn emit_eager(w: &mut Writer, grammar: &Grammar, parser: &Takes) {
    w.line(
        "
        pub(super) struct Cursor<'input> {
            pub(super) input: &'input Input,
            /// Where the current token starts.
            pub(super) start: usize,
            /// What the current token is, if it is a token at all.
            pub(super) kind: u16,
            current: rt::Piece,
            ahead: rt::VecDeque<rt::Piece>,
            memo: rt::Memo,
        }

        impl<'input> Cursor<'input> {
            pub(super) fn new(input: &'input Input) -> Self {
                let (ahead, memo) = (rt::VecDeque::new(), rt::Memo::default());
                let mut cursor = Self { input, start: 0, kind: END, current: (END, 0, 0), ahead, memo };
                cursor.next_token();
                cursor
            }

            /// The kind of the `n`th token after the current one.
            pub(super) fn peek(&mut self, n: usize) -> u16 {
                while self.ahead.len() < n {
                    self.ahead.push_back(next_piece(self.input, 0, &mut self.memo, false));
                }
                n.checked_sub(1).map_or(self.kind, |index| self.ahead[index].0.min(END + 1))
            }

            /// Takes the current token, whatever it is, and gives its kind, start and end.
            pub(super) fn next_token(&mut self) -> (u16, usize, usize) {
                let next = self.ahead.pop_front().unwrap_or_else(|| next_piece(self.input, 0, &mut self.memo, false));
                (self.kind, self.start) = (next.0.min(END + 1), next.1);
                ::core::mem::replace(&mut self.current, next)
            }",
    );
    if !parser.operators.is_empty() {
        w.line("\npub(super) fn take_operator(&mut self) -> Option<usize> {\nSome(self.next_token().2)\n}");
    }
    for (index, _) in parser.sites.iter().enumerate().filter(|&(_, &sites)| sites > 0) {
        put!(w, "\n/// {}\n{INLINE}", grammar.tokens[index].symbol().escape_default());
        put!(w, "pub(super) fn take_{index}(&mut self) -> Option<usize> {{\nSome(self.next_token().2)\n}}");
    }
    w.line("}");
}
