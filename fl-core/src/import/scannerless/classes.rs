//! The coarsest partition of the characters in which every set of a grammar is a union of classes.
//!
//! The ends of all ranges cut the code points into intervals. Two intervals are in one class when the
//! same sets hold them.

use std::collections::BTreeMap;

use super::{Definition, Set};
use crate::grammar::{Grammar, Pattern, Token, TokenId};
use crate::{Diagnostic, Limit, Span};

/// Adds a token for each class, and gives the tokens that make up each set.
pub(super) fn add_tokens<'a>(
    definitions: &'a [Definition],
    grammar: &mut Grammar,
) -> Result<BTreeMap<&'a Set, Vec<TokenId>>, Diagnostic> {
    let mut first_uses = BTreeMap::new();
    for (set, span) in definitions.iter().flat_map(|definition| &definition.sets) {
        first_uses.entry(set).or_insert(*span);
    }
    let sets: Vec<(&Set, Span)> = first_uses.into_iter().collect();
    let mut cuts: Vec<u32> =
        sets.iter().flat_map(|it| it.0).flat_map(|&(low, high)| [low, high + 1]).collect();
    cuts.sort_unstable();
    cuts.dedup();

    let (mut holders, mut size) = (vec![Vec::new(); cuts.len()], 0);
    for (index, &(set, span)) in sets.iter().enumerate() {
        for &(low, high) in set {
            let intervals = cuts.partition_point(|&cut| cut < low)..cuts.partition_point(|&cut| cut <= high);
            size += intervals.len();
            grammar
                .limits
                .check(Limit::GrammarSize, size)
                .map_err(|it| Diagnostic::from(it).with_label(span, ""))?;
            holders[intervals].iter_mut().for_each(|holders| holders.push(index));
        }
    }
    let mut classes: BTreeMap<&[usize], Set> = BTreeMap::new();
    for (ends, holders) in cuts.windows(2).zip(&holders).filter(|(_, holders)| !holders.is_empty()) {
        classes.entry(holders).or_default().push((ends[0], ends[1] - 1));
    }
    let mut classes: Vec<_> = classes.into_iter().map(|(holders, class)| (class, holders)).collect();
    classes.sort();

    let mut tokens: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for (class, holders) in classes {
        let token = grammar.add_token(Token::new(pattern(&class), sets[holders[0]].1));
        holders.iter().for_each(|&index| tokens.entry(sets[index].0).or_default().push(token));
    }
    Ok(tokens)
}

/// A literal for one character, and a bracketed class for more.
fn pattern(class: &Set) -> Pattern {
    let spell = |code: u32| match char::from_u32(code).filter(char::is_ascii_alphanumeric) {
        Some(c) => c.to_string(),
        None if code < 0x80 => format!("\\x{code:02X}"),
        None => format!("\\u{{{code:X}}}"),
    };
    let range = |&(low, high): &(u32, u32)| match low == high {
        true => spell(low),
        false => format!("{}-{}", spell(low), spell(high)),
    };
    let single =
        if let [(low, high)] = class[..] { char::from_u32(low).filter(|_| low == high) } else { None };
    match single {
        Some(c) => Pattern::Literal(c.into()),
        None => Pattern::Regex(format!("[{}]", class.iter().map(range).collect::<String>())),
    }
}
