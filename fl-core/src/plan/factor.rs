//! Left factoring: which alternatives begin alike, so that the parser reads that beginning once and
//! chooses after it.
//!
//! No action runs before its alternative ends, so the values of a shared beginning serve whichever
//! alternative it turns out to be. Factoring adds no conflict: two readings that agree on k tokens
//! after a shared beginning also agree on k tokens from its start.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::grammar::{Count, Expr, ExprKind, RuleId, TokenId};

/// An expression with no spans. Equal forms match the same input and give the same value.
#[derive(PartialEq, Eq, Hash)]
pub(super) enum Form<'a> {
    Token(TokenId),
    Rule(RuleId),
    Group(Vec<Branch<'a>>),
    Repeat { parts: Vec<Form<'a>>, count: Count, trailing: bool, greedy: bool },
}

#[derive(PartialEq, Eq, Hash)]
pub(super) struct Branch<'a> {
    /// Labels matter only to an action.
    items: Vec<(Option<&'a str>, Form<'a>)>,
    action: Option<(&'a str, bool)>,
    guard: Option<&'a str>,
    preferred: bool,
}

impl<'a> Form<'a> {
    pub(super) fn of(expr: &'a Expr) -> Self {
        match &expr.kind {
            ExprKind::Token(token) => Self::Token(*token),
            ExprKind::Rule(rule) => Self::Rule(*rule),
            ExprKind::Group(alternatives) => {
                Self::Group(Vec::from_iter(alternatives.iter().map(|alternative| {
                    let action =
                        alternative.action.as_ref().map(|action| (&*action.code.text, action.fallible));
                    let items = alternative.items.iter().map(|item| {
                        (action.and(item.label.as_ref()).map(|label| &*label.text), Self::of(&item.expr))
                    });
                    let guard = alternative.guard.as_ref().map(|guard| &*guard.text);
                    Branch { items: items.collect(), action, guard, preferred: alternative.prefer.is_some() }
                })))
            }
            ExprKind::Repeat(repeat) => Self::Repeat {
                parts: [&repeat.item]
                    .into_iter()
                    .chain(repeat.separator.iter().map(|it| &it.expr))
                    .map(Self::of)
                    .collect(),
                count: repeat.count,
                trailing: repeat.separator.as_ref().is_some_and(|separator| separator.trailing),
                greedy: repeat.greedy.is_some(),
            },
        }
    }
}

/// Gathers the alternatives with equal keys, in the order of their first members. One with no key stays alone.
pub(super) fn gather<Key: Eq + Hash>(
    alternatives: &[usize],
    key: impl Fn(usize) -> Option<Key>,
) -> Vec<Vec<usize>> {
    let (mut groups, mut positions) = (Vec::<Vec<usize>>::new(), FxHashMap::default());
    for &alternative in alternatives {
        let position =
            key(alternative).map_or(groups.len(), |key| *positions.entry(key).or_insert(groups.len()));
        if position == groups.len() {
            groups.push(Vec::new());
        }
        groups[position].push(alternative);
    }
    groups
}
