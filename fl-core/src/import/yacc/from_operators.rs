//! From the operators of fl to the precedence of yacc.
//!
//! Each operator's production gets its level, and so does each token that can come after its left
//! operand. fl's levels are a rule's own, while a token has one level in all of a yacc file. So the
//! levels of each rule are merged in order into one list, and share a place where they share a token.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::Precedence;
use super::precedence::tie;
use crate::bnf::Bnf;
use crate::grammar::{Grammar, RuleId, TokenId};
use crate::lr::Resolution;
use crate::{Diagnostic, Diagnostics, LimitExceeded, Span};

#[derive(Default)]
struct Level {
    tie: Option<Resolution>,
    tokens: Vec<TokenId>,
    alternatives: Vec<(RuleId, Span)>,
}

impl Precedence {
    /// The precedence that says what the operator attributes of `grammar` do, where `bnf` is its plain
    /// form. It warns of each level that another rule has put elsewhere.
    ///
    /// # Errors
    ///
    /// A limit of the FIRST sets.
    pub fn from_operators(
        grammar: &Grammar,
        bnf: &Bnf,
        warnings: &mut Diagnostics,
    ) -> Result<Self, LimitExceeded> {
        let mut merged = Vec::new();
        for levels in levels_of_rules(grammar, bnf)? {
            merge(&mut merged, levels, warnings);
        }
        let mut precedence = Self::default();
        for (index, level) in merged.into_iter().enumerate() {
            precedence.levels.push((level.tie, level.alternatives[0].1));
            precedence.of_token.extend(level.tokens.into_iter().map(|it| (it, index)));
            precedence.of_alternative.extend(level.alternatives.into_iter().map(|it| (it, index)));
        }
        Ok(precedence)
    }
}

/// The levels of each rule that has operators, from the loosest to the tightest.
fn levels_of_rules(grammar: &Grammar, bnf: &Bnf) -> Result<Vec<Vec<Level>>, LimitExceeded> {
    let mut operators = FxHashMap::default();
    for (index, rule) in grammar.rules.iter().enumerate() {
        let alternatives = rule.alternatives.iter();
        operators.extend(alternatives.filter_map(|it| Some(((RuleId::new(index), it.span), it.operator?))));
    }
    if operators.is_empty() {
        return Ok(Vec::new());
    }
    let first = bnf.first_sets(1, &grammar.limits)?;
    let mut rules = BTreeMap::<RuleId, BTreeMap<u16, Level>>::new();
    for production in bnf.productions() {
        let Some(key) = bnf.rule(production.lhs).map(|rule| (rule, production.span)) else { continue };
        let Some(operator) = operators.get(&key) else { continue };
        let level = rules.entry(key.0).or_default().entry(operator.level).or_default();
        level.tie = level.tie.or(tie(operator.fixity));
        level.alternatives.push(key);
        if let ((true, _), [_, rest @ ..]) = (operator.fixity.operands(), &production.rhs[..]) {
            level.tokens.extend(first.of_string(rest)?.iter().flatten().filter_map(|&it| bnf.token(it)));
        }
    }
    Ok(rules.into_values().map(|levels| levels.into_values().collect()).collect())
}

fn merge(merged: &mut Vec<Level>, levels: Vec<Level>, warnings: &mut Diagnostics) {
    // The first place that is above the rule's looser levels.
    let mut floor = 0;
    for mut level in levels {
        let shares = |other: &Level| other.tokens.iter().any(|it| level.tokens.contains(it));
        let fits = |other: &Level| other.tie.zip(level.tie).is_none_or(|(one, other)| one == other);
        let at = (floor..merged.len()).find(|&at| shares(&merged[at]) && fits(&merged[at]));
        let at = at.unwrap_or_else(|| {
            merged.insert(floor, Level::default());
            floor
        });
        if let Some((_, other)) = merged.iter().enumerate().find(|&(index, it)| index != at && shares(it)) {
            let warning = Diagnostic::warning("left-out", "a token can have only one precedence in yacc")
                .with_label(level.alternatives[0].1, "a token on the level of this operator")
                .with_label(other.alternatives[0].1, "keeps the level of this one");
            warnings.push(warning.with_help("`fl convert --to stratified` needs no precedence"));
        }
        level.tokens.retain(|token| merged.iter().all(|other| !other.tokens.contains(token)));
        let place = &mut merged[at];
        place.tie = place.tie.or(level.tie);
        place.tokens.extend(level.tokens);
        place.alternatives.extend(level.alternatives);
        floor = at + 1;
    }
}
