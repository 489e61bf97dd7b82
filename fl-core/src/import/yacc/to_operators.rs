//! From the precedence of yacc to the operators of fl.
//!
//! yacc compares a production with the next token, and fl two alternatives of one rule. The attributes
//! are chosen from the levels alone. Then every choice that precedence makes in the LALR(1) table is
//! compared with what the attributes say, so the list of what is lost is complete.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use super::Precedence;
use crate::bnf::{Bnf, ProductionId, TerminalId};
use crate::grammar::{Alternative, ExprKind, Fixity, Grammar, Operator, RuleId};
use crate::lr::{Method, Resolution, Table};
use crate::{Diagnostic, Diagnostics, LimitExceeded};

/// How many of the tokens that an alternative has lost its precedence to are named.
const TOKENS_NAMED: usize = 5;

/// An operator's place: 0 is below every level, and the second number orders the operators of a level.
type Rank = (usize, u8);

impl Precedence {
    /// Gives operator attributes to the alternatives of the file's grammar that have the form for one,
    /// and warns of each conflict that the attributes do not settle as Bison does.
    ///
    /// # Errors
    ///
    /// A limit of the LALR(1) table.
    pub fn add_operators(
        &self,
        grammar: &mut Grammar,
        warnings: &mut Diagnostics,
    ) -> Result<(), LimitExceeded> {
        for (index, rule) in grammar.rules.iter_mut().enumerate() {
            self.mark(RuleId::new(index), &mut rule.alternatives);
        }
        let bnf = super::in_file_order(Bnf::from_grammar(grammar).reduced());
        let first = bnf.first_sets(1, &grammar.limits)?;
        // The operator of a production, and those that a terminal can begin after an operand.
        let operator = |id: ProductionId| {
            let production = bnf.production(id);
            let alternatives = &grammar.rule(bnf.rule(production.lhs)?).alternatives;
            alternatives.iter().find(|it| it.span == production.span)?.operator
        };
        let mut begun = BTreeMap::<_, Vec<Operator>>::new();
        for (index, production) in bnf.productions().iter().enumerate() {
            let Some(it) = operator(ProductionId::new(index)).filter(|it| it.fixity.operands().0) else {
                continue;
            };
            for &next in first.of_string(&production.rhs[1..])?.iter().flatten() {
                begun.entry((production.lhs, next)).or_default().push(it);
            }
        }
        let mut lost = BTreeMap::<ProductionId, Vec<TerminalId>>::new();
        let table = Table::new(&bnf, Method::Lalr1, &grammar.limits)?.resolved(|id, next| {
            let choice = self.choose(&bnf, id, next)?;
            let left = operator(id).filter(|it| it.fixity.operands().1);
            let rivals = left.zip(begun.get(&(bnf.production(id).lhs, next)));
            let agrees = |left, &right| {
                let rule = bnf.rule(bnf.production(id).lhs);
                rule.and_then(|it| order(&grammar.rule(it).alternatives, left, right)) == Some(choice)
            };
            if !rivals.is_some_and(|(left, rights)| rights.iter().all(|right| agrees(left, right))) {
                lost.entry(id).or_default().push(next);
            }
            Some(choice)
        });
        warnings.extend(lost_precedence(&bnf, lost));
        warnings.extend(table.conflicts().next().map(|conflict| {
            let counts = table.conflict_counts();
            let message = format!(
                "the default choice in {} shift/reduce and {} reduce/reduce conflicts is left out",
                counts.shift_reduce, counts.reduce_reduce
            );
            Diagnostic::warning("left-out", message)
                .with_label(bnf.production(conflict.reductions[0]).span, "the first of them")
                .with_help("`fl show lr --conflicts` lists them")
        }));
        Ok(())
    }

    /// Sets the operators of a rule in which an operand can stand between two of them.
    fn mark(&self, rule: RuleId, alternatives: &mut [Alternative]) {
        let forms: Vec<_> = alternatives.iter().map(|it| it.operands(rule)).collect();
        let levels: Vec<_> = alternatives.iter().map(|it| self.operator_level(rule, it)).collect();
        let has = |test: fn(&(bool, bool)) -> bool| forms.iter().any(test);
        if !has(|form| form.0) || !has(|form| form.1) || levels.iter().all(Option::is_none) {
            return;
        }
        let is_shared = |level| forms.iter().zip(&levels).any(|it| it == (&(true, true), &Some(level)));
        // With no level Bison shifts, so such an operator is loosest to its right and tightest to its left.
        let placed = forms.iter().zip(&levels).map(|(&form, &level)| -> Option<(Fixity, Rank)> {
            let tie = level.and_then(|level| self.levels[level].0);
            let fixity = match (form, tie) {
                ((false, false), _) => return None,
                ((false, true), _) => Fixity::Prefix,
                ((true, false), _) => Fixity::Postfix,
                (_, Some(Resolution::Reduce)) => Fixity::Left,
                (_, Some(Resolution::Error)) => Fixity::NonAssoc,
                (_, Some(Resolution::Shift) | None) => Fixity::Right,
            };
            let rank = match (level, fixity) {
                (None, Fixity::Postfix) => (usize::MAX, 0),
                (None, _) => (0, 0),
                (Some(level), Fixity::Postfix) if !is_shared(level) => {
                    (level + 1, if tie == Some(Resolution::Reduce) { 0 } else { 2 })
                }
                (Some(level), _) => (level + 1, 1),
            };
            Some((fixity, rank))
        });
        let placed: Vec<_> = placed.collect();
        let mut ranks: Vec<Rank> = placed.iter().flatten().map(|it| it.1).collect();
        ranks.sort_unstable();
        ranks.dedup();
        for (alternative, placed) in alternatives.iter_mut().zip(placed) {
            alternative.operator = placed.map(|(fixity, rank)| {
                let level = ranks.partition_point(|&it| it <= rank).try_into().unwrap_or(u16::MAX);
                Operator::new(fixity, level, alternative.span)
            });
        }
    }

    /// An operator that has an operand before it takes the level of its token, and any other its own.
    fn operator_level(&self, rule: RuleId, alternative: &Alternative) -> Option<usize> {
        let own = self.of_alternative.get(&(rule, alternative.span));
        let token = match alternative.items.get(1).map(|item| &item.expr.kind) {
            Some(ExprKind::Token(id)) => self.of_token.get(id),
            _ => None,
        };
        match alternative.operands(rule) {
            (true, _) => token.or(own).copied(),
            (false, true) => own.copied(),
            (false, false) => None,
        }
    }
}

/// What fl does with an operand between two operators of a rule.
fn order(alternatives: &[Alternative], left: Operator, right: Operator) -> Option<Resolution> {
    match left.level.cmp(&right.level) {
        Ordering::Less => Some(Resolution::Shift),
        Ordering::Greater => Some(Resolution::Reduce),
        Ordering::Equal => {
            let operators = alternatives.iter().filter_map(|it| it.operator);
            operators.filter(|it| it.level == left.level).find_map(|it| super::precedence::tie(it.fixity))
        }
    }
}

fn lost_precedence(bnf: &Bnf, lost: BTreeMap<ProductionId, Vec<TerminalId>>) -> Option<Diagnostic> {
    let message = match lost.len() {
        0 => return None,
        1 => "the precedence of 1 alternative does not carry over".to_owned(),
        count => format!("the precedence of {count} alternatives does not carry over"),
    };
    let mut warning = Diagnostic::warning("left-out", message);
    for (id, mut tokens) in lost {
        tokens.sort_unstable();
        tokens.dedup();
        let named = tokens.iter().take(TOKENS_NAMED).map(|&it| format!("`{}`", bnf.name(it)));
        let more = (tokens.len() > TOKENS_NAMED).then(|| format!("{} more", tokens.len() - TOKENS_NAMED));
        let tokens: Vec<_> = named.chain(more).collect();
        warning = warning.with_label(bnf.production(id).span, format!("before {}", tokens.join(", ")));
    }
    let help = "levels order only the operators of one rule; settle the rest with `#[prefer]` or `#[greedy]`";
    Some(warning.with_help(help))
}
