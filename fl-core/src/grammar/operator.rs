//! Operators: alternatives with a precedence, and the check that each has the form it claims.

use super::rule::each_expr;
use super::{Alternative, ExprKind, Grammar, Item, RuleId};
use crate::sort::Sort;
use crate::{Diagnostic, Diagnostics, Span};

/// Where an operator stands among its operands, and how a run of equal ones groups.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Fixity {
    /// Between them; `a - b - c` is `(a - b) - c`.
    Left,
    /// Between them; `a ^ b ^ c` is `a ^ (b ^ c)`.
    Right,
    /// Between them; `a < b < c` is an error.
    NonAssoc,
    /// Before its operand.
    Prefix,
    /// After its operand.
    Postfix,
}

impl Fixity {
    /// Every fixity.
    pub const ALL: &'static [Fixity] =
        &[Self::Left, Self::Right, Self::NonAssoc, Self::Prefix, Self::Postfix];

    /// The name of its attribute.
    pub fn name(self) -> &'static str {
        match self {
            Self::Left => "left",
            Self::Right => "right",
            Self::NonAssoc => "nonassoc",
            Self::Prefix => "prefix",
            Self::Postfix => "postfix",
        }
    }

    /// Whether an operand comes first, and whether one comes last.
    pub(crate) fn operands(self) -> (bool, bool) {
        (self != Self::Prefix, self != Self::Postfix)
    }
}

/// `#[left(n)]` and the like.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Operator {
    /// Its form.
    pub fixity: Fixity,
    /// Its precedence, at most `MAX_LEVEL`. Higher binds tighter.
    pub level: u16,
    /// The attribute.
    pub(crate) span: Span,
}

impl Operator {
    /// The highest precedence.
    pub(crate) const MAX_LEVEL: u16 = 60_000;

    /// An operator whose attribute stands at `span`.
    pub(crate) fn new(fixity: Fixity, level: u16, span: Span) -> Self {
        Self { fixity, level: level.min(Self::MAX_LEVEL), span }
    }
}

impl Alternative {
    /// Whether it begins with `rule`, and whether it also or only ends with it.
    pub(crate) fn operands(&self, rule: RuleId) -> (bool, bool) {
        let is_rule = |item: &Item| matches!(item.expr.kind, ExprKind::Rule(id) if id == rule);
        let rest = self.items.get(1..).unwrap_or_default();
        (self.items.first().is_some_and(is_rule), rest.last().is_some_and(is_rule))
    }
}

fn error(message: String, operator: Operator) -> Diagnostic {
    Diagnostic::error("operator", message).with_label(operator.span, "")
}

impl Grammar {
    /// Reports operators of the wrong form, and pairs of them whose order nothing settles.
    pub(super) fn check_operators(&self, id: RuleId, diagnostics: &mut Diagnostics) {
        let rule = self.rule(id);
        each_expr(&rule.alternatives, &mut |expr| {
            let ExprKind::Group(alternatives) = &expr.kind else { return };
            diagnostics.extend(alternatives.iter().filter_map(|it| it.operator).map(|operator| {
                error("an operator cannot stand inside a group".into(), operator)
                    .with_help("make it an alternative of the rule itself")
            }));
        });
        let mut operators = Vec::new();
        for alternative in &rule.alternatives {
            match alternative.operator {
                Some(operator) if operator.fixity.operands() == alternative.operands(id) => {
                    operators.push(operator)
                }
                Some(operator) => diagnostics.push(self.wrong_form(id, alternative, operator)),
                None => {}
            }
        }
        if let Some(open) = operators.iter().find(|operator| operator.fixity != Fixity::Postfix) {
            for bare in rule.alternatives.iter().filter(|it| it.operator.is_none() && it.operands(id).0) {
                let fixity = if bare.operands(id).1 { "left" } else { "postfix" };
                diagnostics.push(
                    Diagnostic::error("operator", "this operator has no precedence")
                        .with_label(bare.span, "")
                        .with_label(open.span, "it must bind tighter or looser than this one")
                        .with_help(format!("put `#[{fixity}(n)]` before it")),
                );
            }
        }
        operators.arrange_by_key(|operator| operator.level);
        diagnostics
            .extend(operators.chunk_by(|left, right| left.level == right.level).filter_map(unsettled_level));
    }

    fn wrong_form(&self, id: RuleId, alternative: &Alternative, operator: Operator) -> Diagnostic {
        let name = &self.rule(id).name.text;
        let form = match operator.fixity.operands() {
            (true, true) => format!("begin and end with `{name}`"),
            (true, false) => format!("begin with `{name}` and end with something else"),
            _ => format!("end with `{name}` and begin with something else"),
        };
        let help = match alternative.operands(id) {
            (true, true) => "this form takes `#[left(n)]`, `#[right(n)]` or `#[nonassoc(n)]`",
            (true, false) => "this form takes `#[postfix(n)]`",
            (false, true) => "this form takes `#[prefix(n)]`",
            (false, false) => "this form has no operand at either end, so remove the attribute",
        };
        let message = format!("a `{}` operator must {form}", operator.fixity.name());
        error(message, operator).with_label(alternative.span, "").with_help(help)
    }
}

/// The infix operators of a level say how all of it groups, so they must agree. With none, a prefix
/// and a postfix operator have no order.
fn unsettled_level(operators: &[Operator]) -> Option<Diagnostic> {
    let mut rivals: Vec<_> = operators.iter().filter(|it| it.fixity.operands() == (true, true)).collect();
    if rivals.is_empty() {
        rivals.extend(operators);
    }
    let (first, second) = (rivals.first()?, **rivals.iter().find(|it| it.fixity != rivals[0].fixity)?);
    let (one, other, level) = (first.fixity.name(), second.fixity.name(), first.level);
    Some(
        error(
            format!("level {level} has both `{one}` and `{other}` operators, so neither binds first"),
            second,
        )
        .with_label(first.span, "the other one")
        .with_help("give them different levels"),
    )
}
