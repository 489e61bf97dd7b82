//! The cold paths of a generated parser: its nesting guard and its errors.

use alloc::borrow::Cow;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::Display;
use core::ops::Range;

use crate::error::{END, syntax_error};
use crate::machine::{Address, Mistake, Program};
use crate::{Error, ErrorKind, Fault, lr};

/// The stack that a parser may use for each level of its nesting limit. At the default limit that
/// leaves a quarter of a 2 MiB thread to its callers and its innermost actions.
const STACK_PER_LEVEL: usize = 6 << 10;
/// A lower nesting limit does not lower the stack allowance.
const LEAST_STACK: usize = 256 * STACK_PER_LEVEL;
/// Watches the nesting of one parse and remembers a failure that is not a syntax error.
#[derive(Debug)]
pub struct Guard {
    max_depth: usize,
    stack_base: usize,
    /// The most links on a way down any value that was made since the innermost chain began.
    tallest: usize,
    /// The offset, number and result of each of the grammar's guards that was asked, in order.
    verdicts: Vec<(usize, u32, bool)>,
    failure: Option<(ErrorKind, Range<usize>, String)>,
}

impl Guard {
    /// A guard for a parse that starts in the caller's stack frame.
    #[inline]
    pub fn new(max_depth: usize) -> Self {
        Self { max_depth, stack_base: stack_position(), tallest: 0, verdicts: Vec::new(), failure: None }
    }

    /// Allows one level more than `depth`, for the token at `offset`, or fails.
    #[inline(never)]
    pub fn descend(&mut self, depth: usize, offset: usize) -> Option<()> {
        let allowance = self.max_depth.saturating_mul(STACK_PER_LEVEL).max(LEAST_STACK);
        if depth < self.max_depth && stack_position().abs_diff(self.stack_base) <= allowance {
            return Some(());
        }
        self.failure = Some((ErrorKind::TooDeep, offset..offset, too_deep(depth, self.max_depth)));
        None
    }

    /// Begins a left-leaning chain of values of type `T`, and returns what [`end_chain`](Self::end_chain) needs.
    ///
    /// The parser builds such a chain in a loop, but dropping it recurses. A type with nothing to drop
    /// costs nothing here and has no limit.
    #[inline(always)]
    pub fn begin_chain<T>(&mut self) -> usize {
        if core::mem::needs_drop::<T>() { core::mem::take(&mut self.tallest) } else { 0 }
    }

    /// Adds a link above all that the chain holds so far, if one was made, before the token at `offset`, or fails.
    #[inline(always)]
    pub fn extend_chain<T>(&mut self, link: &Option<T>, offset: usize, max_chain: usize) -> Option<()> {
        if core::mem::needs_drop::<T>() && link.is_some() {
            self.tallest += 1;
            if self.tallest > max_chain {
                return self.too_long(offset, max_chain);
            }
        }
        Some(())
    }

    /// Ends a chain.
    #[inline(always)]
    pub fn end_chain<T>(&mut self, outer: usize) {
        if core::mem::needs_drop::<T>() {
            self.tallest = self.tallest.max(outer);
        }
    }

    /// Fails because a value is more than `max_chain` links tall at the token at `offset`.
    #[cold]
    pub fn too_long<T>(&mut self, offset: usize, max_chain: usize) -> Option<T> {
        let message = alloc::format!(
            "the tree is deeper than the limit of {max_chain} levels; the grammar's `max_chain` raises it"
        );
        self.failure = Some((ErrorKind::TooDeep, offset..offset, message));
        None
    }

    /// Notes what a guard of the grammar said at `offset`, for an error's replay, and hands it on.
    #[inline]
    pub fn note(&mut self, offset: usize, guard: u32, holds: bool) -> bool {
        self.verdicts.push((offset, guard, holds));
        holds
    }

    /// Fails with the error of the action for the text at `span`.
    #[cold]
    pub fn reject<T>(&mut self, span: Range<usize>, error: &dyn Display) -> Option<T> {
        self.failure = Some((ErrorKind::Action, span, error.to_string()));
        None
    }

    /// The error of a parse that failed. `lexer` starts the input afresh, as a function that gives
    /// each token's kind, start and end in turn.
    #[cold]
    pub fn into_error<L: FnMut() -> (u16, usize, usize)>(
        self,
        input: &[u8],
        program: &Program<'_>,
        entry: Address,
        names: &[&'static str],
        lexer: impl Fn() -> L,
    ) -> Error {
        let tokens = || tokens(lexer(), program.end);
        match self.failure {
            Some(failure) => failure_error(input, failure, tokens()),
            None => {
                let kinds: Vec<u16> = tokens().map(|token| token.0.min(program.end + 1)).collect();
                let asked = tokens().take_while(|_| !self.verdicts.is_empty());
                let starts: Vec<usize> = asked.map(|token| token.1.start).collect();
                let verdict = |guard, index: usize| {
                    let offset = *starts.get(index)?;
                    let from_here = &self.verdicts[self.verdicts.partition_point(|it| it.0 < offset)..];
                    from_here.iter().take_while(|it| it.0 == offset).find(|it| it.1 == guard).map(|it| it.2)
                };
                mistake_error(
                    input,
                    program.end,
                    program.find_guarded_mistake(entry, &kinds, &verdict),
                    names,
                    tokens(),
                )
            }
        }
    }

    /// The same for a shift-reduce parser that stopped before the token at `stop`. Such a parser may
    /// go on past a wrong token, so any other failure counts only if all is well up to that one.
    #[cold]
    pub fn into_lr_error<L: FnMut() -> (u16, usize, usize)>(
        self,
        input: &[u8],
        stop: usize,
        table: &lr::Table<'_>,
        entry: lr::State,
        names: &[&'static str],
        lexer: impl Fn() -> L,
    ) -> Error {
        let tokens = || tokens(lexer(), table.end);
        let seen = tokens().take_while(|token| self.failure.is_none() || token.1.start <= stop);
        let kinds: Vec<u16> = seen.map(|token| token.0.min(table.end + 1)).collect();
        match (table.find_mistake(entry, &kinds), self.failure) {
            (None, Some(failure)) => failure_error(input, failure, tokens()),
            (mistake, _) => mistake_error(input, table.end, mistake, names, tokens()),
        }
    }
}

/// The kind and span of each token, up to the end of the input or the first invalid text.
fn tokens(
    mut next: impl FnMut() -> (u16, usize, usize),
    end: u16,
) -> impl Iterator<Item = (u16, Range<usize>)> {
    let mut ended = false;
    core::iter::from_fn(move || {
        let token = (!ended).then(&mut next)?;
        ended = token.0 >= end;
        Some((token.0, token.1..token.2))
    })
}

fn failure_error(
    input: &[u8],
    (kind, mut span, message): (ErrorKind, Range<usize>, String),
    tokens: impl Iterator<Item = (u16, Range<usize>)>,
) -> Error {
    if kind == ErrorKind::TooDeep {
        span = tokens.map(|token| token.1).find(|token| token.start >= span.start).unwrap_or(span);
    }
    Error::custom(kind, input, span, message)
}

fn mistake_error(
    input: &[u8],
    end: u16,
    mistake: Option<Mistake>,
    names: &[&'static str],
    tokens: impl Iterator<Item = (u16, Range<usize>)>,
) -> Error {
    let mistake = mistake.unwrap_or(Mistake { at: usize::MAX, expected: Vec::new() });
    let found = tokens.take(mistake.at.saturating_add(1)).last().unwrap_or_default();
    let expected = mistake.expected.iter().map(|&kind| names[usize::from(kind)].into());
    let name = names.get(usize::from(found.0)).copied().unwrap_or_default();
    unexpected(input, end, found, expected.collect()).naming_empty_token(name)
}

/// In the name of a soft keyword, what comes before the name of the token that it can stand for.
pub const STANDS_FOR: &str = "\0or\0";

/// Each name once, and no soft keyword beside the token that it stands for.
fn distinct(names: &[Cow<'static, str>]) -> Vec<Cow<'static, str>> {
    let mut seen = alloc::collections::BTreeSet::new();
    let shown = |name: &Cow<'static, str>| match name.split_once(STANDS_FOR) {
        Some((_, host)) if names.iter().any(|name| name == host) => None,
        Some((keyword, _)) => Some(Cow::Owned(keyword.into())),
        None => Some(name.clone()),
    };
    names.iter().filter_map(shown).filter(|name| seen.insert(name.clone())).collect()
}

/// The error for finding a token of this kind and span, where `end` is the kind of the end.
pub fn unexpected(
    input: &[u8],
    end: u16,
    (kind, span): (u16, Range<usize>),
    expected: Vec<Cow<'static, str>>,
) -> Error {
    let mut expected = distinct(&expected);
    // A comma is hard to make out in the middle of a list with commas.
    expected.sort_by_key(|name| matches!(&**name, "\",\"" | END));
    let fault = Fault::of_kind(kind, end).unwrap_or(Fault::NoMatch);
    let kind = match kind.cmp(&end) {
        core::cmp::Ordering::Less => ErrorKind::UnexpectedToken,
        core::cmp::Ordering::Equal => ErrorKind::UnexpectedEnd,
        core::cmp::Ordering::Greater => ErrorKind::InvalidToken,
    };
    syntax_error(kind, input, span, expected).because(fault)
}

/// The error for a token at `span` that lies deeper than `max_depth`.
pub fn nesting_error(input: &[u8], span: Range<usize>, max_depth: usize) -> Error {
    Error::custom(ErrorKind::TooDeep, input, span, too_deep(max_depth, max_depth))
}

fn too_deep(depth: usize, max_depth: usize) -> String {
    let remedy = "the grammar's `max_depth` raises it";
    if depth < max_depth {
        alloc::format!(
            "nesting of {depth} levels has used up the stack that the nesting limit allows; {remedy}"
        )
    } else {
        alloc::format!("nesting is deeper than the limit of {max_depth} levels; {remedy}")
    }
}

/// An address in the newest stack frame. Always a frame of this one function, so that two results
/// stay close even where a sanitizer keeps locals elsewhere.
#[inline(never)]
pub(crate) fn stack_position() -> usize {
    let marker = 0u8;
    if cfg!(miri) { 0 } else { core::ptr::from_ref(core::hint::black_box(&marker)).addr() }
}

/// The error type of a fallible action that uses `?`: anything that displays converts to it.
#[derive(Debug)]
pub struct ActionError(pub String);

impl<E: Display> From<E> for ActionError {
    #[cold]
    fn from(error: E) -> Self {
        Self(error.to_string())
    }
}

/// The bytes of a match, given where its first token would start and where the last token read ends.
#[inline]
pub fn span(start: usize, end: usize) -> Range<usize> {
    start.min(end)..end
}
