//! The coarsest partition of the characters in which every set of a grammar is a union of classes.
//!
//! The ends of all ranges cut the code points into intervals. Two intervals are in one class when the
//! same sets hold them.

use std::collections::BTreeMap;

use super::{Form, Node, Set, complement, merged, only_character};
use crate::grammar::Pattern;
use crate::{Diagnostic, Limit, Limits, Span};

/// Disjoint classes of characters.
pub(in crate::import) struct Partition {
    /// Each class, ascending, and the place of a set that holds it.
    pub(in crate::import) classes: Vec<(Set, Span)>,
    /// The classes that make up each set.
    pub(in crate::import) members: BTreeMap<Set, Vec<usize>>,
}

/// The partition for the sets of `nodes`.
pub(in crate::import) fn partition(nodes: &[&Node], limits: &Limits) -> Result<Partition, Diagnostic> {
    let mut first_uses = BTreeMap::new();
    for node in nodes {
        if let Form::Characters(sets) = &node.form {
            for set in sets {
                first_uses.entry(set).or_insert(node.span);
            }
        }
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
            limits.check(Limit::GrammarSize, size).map_err(|it| Diagnostic::from(it).with_label(span, ""))?;
            holders[intervals].iter_mut().for_each(|holders| holders.push(index));
        }
    }
    let mut classes: BTreeMap<&[usize], Set> = BTreeMap::new();
    for (ends, holders) in cuts.windows(2).zip(&holders).filter(|(_, holders)| !holders.is_empty()) {
        classes.entry(holders).or_default().push((ends[0], ends[1] - 1));
    }
    let mut classes: Vec<_> = classes.into_iter().map(|(holders, class)| (merged(class), holders)).collect();
    classes.sort();

    let mut members = vec![Vec::new(); sets.len()];
    for (class, (_, holders)) in classes.iter().enumerate() {
        holders.iter().for_each(|&index| members[index].push(class));
    }
    Ok(Partition {
        classes: classes.into_iter().map(|(class, holders)| (class, sets[holders[0]].1)).collect(),
        members: sets.iter().map(|it| it.0.clone()).zip(members).collect(),
    })
}

/// A literal for one character, and a bracketed class for more.
pub(super) fn pattern(class: &Set) -> Pattern {
    only_character(class).map_or_else(|| Pattern::Regex(bracketed(class)), |c| Pattern::Literal(c.into()))
}

/// A set in the syntax of the `regex` crate.
pub(in crate::import) fn bracketed(set: &Set) -> String {
    let spell = |code: u32| match char::from_u32(code).filter(char::is_ascii_graphic) {
        Some(c @ ('\\' | '[' | ']' | '^' | '-' | '&' | '~')) => format!("\\{c}"),
        Some(c) if !matches!(c, '"' | '{' | '}') => c.to_string(),
        _ if code < 0x80 => format!("\\x{code:02X}"),
        _ => format!("\\u{{{code:X}}}"),
    };
    let range = |&(low, high): &(u32, u32)| match high - low {
        0 => spell(low),
        1 => spell(low) + &spell(high),
        _ => format!("{}-{}", spell(low), spell(high)),
    };
    let others = complement(set);
    let is_negated = !others.is_empty() && others.len() < set.len();
    let (mark, ranges) = if is_negated { ("^", &others) } else { ("", set) };
    format!("[{mark}{}]", ranges.iter().map(range).collect::<String>())
}
