//! Priorities under which the earlier of two tokens wins, and which most tokens do not need.
//!
//! Two tokens can match the same text only if they share a mode, a first character and a last one. A token
//! goes just low enough to lose to each earlier one of that kind. A literal beats a pattern of its priority.

use regex_syntax::hir::{Class, Hir, HirKind};

use super::pattern::parse;
use crate::grammar::{Pattern, Token};

/// Ranks `tokens`, which are in the order of their rules and in one mode each.
pub(super) fn assign(tokens: &mut [Token]) {
    let ends: Vec<_> = tokens.iter().map(ends).collect();
    let folded: Vec<_> = tokens.iter().map(|it| Some(it.literal()?.to_lowercase().to_uppercase())).collect();
    for at in 0..tokens.len() {
        let token = &tokens[at];
        let may_tie = |&other: &usize| match (&folded[other], &folded[at]) {
            _ if tokens[other].modes != token.modes => false,
            (Some(one), Some(another)) => one == another,
            _ => ends[other].iter().zip(ends[at]).all(|(one, another)| one & another != 0),
        };
        let below = |other: &Token| other.priority - i32::from(token.is_literal() || !other.is_literal());
        tokens[at].priority = (0..at).filter(may_tie).map(|other| below(&tokens[other])).min().unwrap_or(0);
    }
}

/// The characters that may begin and end a token.
fn ends(token: &Token) -> [u128; 2] {
    let hir = match &token.pattern {
        Pattern::Regex(pattern) => parse(pattern, token.ignore_case),
        Pattern::Literal(text) | Pattern::Bytes(text) => {
            parse(&regex_syntax::escape(text), token.ignore_case)
        }
    };
    hir.map_or([u128::MAX; 2], |hir| [false, true].map(|is_last| outermost(&hir, is_last)))
}

/// A bit for each ASCII character. The last bit also stands for all the others.
fn bits(first: u32, last: u32) -> u128 {
    (u128::MAX << first.min(127)) & (u128::MAX >> (127 - last.min(127)))
}

fn outermost(hir: &Hir, is_last: bool) -> u128 {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => 0,
        HirKind::Literal(text) => {
            let byte = if is_last { text.0.last() } else { text.0.first() };
            byte.map_or(0, |&byte| bits(byte.into(), byte.into()))
        }
        HirKind::Class(Class::Unicode(set)) => {
            set.iter().fold(0, |all, it| all | bits(it.start().into(), it.end().into()))
        }
        HirKind::Class(Class::Bytes(set)) => {
            set.iter().fold(0, |all, it| all | bits(it.start().into(), it.end().into()))
        }
        HirKind::Concat(parts) => {
            let join = |inner: u128, part: &Hir| {
                let hides = part.properties().minimum_len().is_some_and(|length| length > 0);
                outermost(part, is_last) | if hides { 0 } else { inner }
            };
            if is_last { parts.iter().fold(0, join) } else { parts.iter().rfold(0, join) }
        }
        other => other.subs().iter().fold(0, |all, part| all | outermost(part, is_last)),
    }
}
