//! The control flow of each rule: its EBNF with every decision and call numbered.
//!
//! The emitter follows this tree beside the grammar's own, and the analyses use the
//! [`Network`](super::network::Network) made from it, so both speak of the same decisions.
//!
//! Direct left recursion becomes a [`Tail`]: the other alternatives give a first value, and a loop
//! extends it. Operators are that loop with levels, which is precedence climbing.

use std::ops::Range;

use crate::Span;
use crate::grammar::{
    Alternative, Count, Expr, ExprKind, Fixity, Grammar, Operator, Repeat, RuleId, TokenId,
};

id! {
    /// A place where the parser must choose.
    pub DecisionId
}

id! {
    /// A place where one rule calls another.
    pub SiteId
}

/// The arm of a repetition's decision that reads on. The other one stops.
pub const GO_ON: usize = 0;

/// The steps that some alternatives share, and what follows them.
#[derive(Debug, Clone)]
pub struct Body {
    /// The indices of the alternatives that come this way.
    pub alternatives: Vec<usize>,
    /// One step for each of their next items.
    pub steps: Vec<Step>,
    /// How they part. With no choice there is one alternative, and it is complete.
    pub choice: Option<(DecisionId, Vec<Body>)>,
}

impl Body {
    /// Visits every step, nested ones too.
    pub fn visit(&self, visit: &mut dyn FnMut(&Step)) {
        self.steps.iter().for_each(|step| step.visit(visit));
        self.choice.iter().flat_map(|choice| &choice.1).for_each(|arm| arm.visit(visit));
    }
}

impl Step {
    fn visit(&self, visit: &mut dyn FnMut(&Step)) {
        visit(self);
        match self {
            Step::Token(_) | Step::Call(..) => {}
            Step::Group(body) => body.visit(visit),
            Step::Repeat(repeat) => {
                [&repeat.item].into_iter().chain(&repeat.separator).for_each(|it| it.visit(visit))
            }
        }
    }
}

/// What matches one item.
#[derive(Debug, Clone)]
pub enum Step {
    /// Consumes a token.
    Token(TokenId),
    /// Calls a rule.
    Call(RuleId, SiteId),
    /// Matches a group.
    Group(Body),
    /// Matches an option or a list.
    Repeat(Box<Loop>),
}

/// `if enter { loop { item; if !again { break } separator; if !resume { break } } }`.
#[derive(Debug, Clone)]
pub struct Loop {
    /// Whether there is a first item. `None` where there must be.
    pub enter: Option<DecisionId>,
    /// The item.
    pub item: Step,
    /// Whether to go on after an item. `None` for an option.
    pub again: Option<DecisionId>,
    /// The separator.
    pub separator: Option<Step>,
    /// Whether an item follows a separator. `None` where one must.
    pub resume: Option<DecisionId>,
}

/// The loop that a rule's left-recursive alternatives make.
#[derive(Debug, Clone)]
pub struct Tail {
    /// Which of them comes next. The arm after the last ends the loop.
    pub decision: DecisionId,
    /// Each from its second item on, with its precedence if it has one.
    pub arms: Vec<(Body, Option<Operator>)>,
}

/// A call of a rule by itself for the last operand of an operator.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Operand {
    /// The lowest level of operator that the operand takes in.
    pub least_level: u16,
    /// Whether such calls can pile up without bound, and so count as nesting.
    pub nests: bool,
}

/// What the author wrote at a decision.
#[derive(Debug, Clone)]
pub(super) struct Fork {
    pub(super) rule: RuleId,
    pub(super) span: Span,
    pub(super) kind: ForkKind,
    /// The arms that win conflicts, strongest first, each with the attribute that says so.
    pub(super) preferred: Vec<(usize, Span)>,
}

#[derive(Debug, Clone)]
pub(super) enum ForkKind {
    /// Between alternatives, with the text of each arm.
    Choice(Vec<Span>),
    /// Between reading on and stopping.
    Repeat(Count),
    /// Between left-recursive alternatives, with the text of each, and last the end of the rule.
    Tail(Vec<Span>),
}

/// A rule's control flow.
#[derive(Debug, Clone)]
pub(super) struct Procedure {
    pub(super) body: Body,
    pub(super) tail: Option<Tail>,
    pub(super) decisions: Range<usize>,
    pub(super) sites: Range<usize>,
}

/// The control flow of a whole grammar.
#[derive(Debug, Clone, Default)]
pub(super) struct Shape {
    pub(super) procedures: Vec<Procedure>,
    pub(super) forks: Vec<Fork>,
    /// The text of each call.
    pub(super) sites: Vec<Span>,
    /// For each call, whether it is for an operand.
    pub(super) operands: Vec<Option<Operand>>,
}

impl Shape {
    /// With `as_written`, left recursion stays a call.
    pub(super) fn new(grammar: &Grammar, as_written: bool) -> Self {
        let mut shape = Self::default();
        for (index, rule) in grammar.rules.iter().enumerate() {
            let (forks, sites) = (shape.forks.len(), shape.sites.len());
            let mut lowering = Lowering { shape: &mut shape, rule: RuleId::new(index), as_written };
            let (body, tail) = lowering.rule(&rule.alternatives, rule.name.span);
            let (decisions, sites) = (forks..shape.forks.len(), sites..shape.sites.len());
            shape.procedures.push(Procedure { body, tail, decisions, sites });
        }
        shape
    }
}

struct Lowering<'a> {
    shape: &'a mut Shape,
    rule: RuleId,
    as_written: bool,
}

impl Lowering<'_> {
    fn fork(&mut self, span: Span, kind: ForkKind, preferred: Vec<(usize, Span)>) -> DecisionId {
        self.shape.forks.push(Fork { rule: self.rule, span, kind, preferred });
        DecisionId::new(self.shape.forks.len() - 1)
    }

    fn rule(&mut self, all: &[Alternative], span: Span) -> (Body, Option<Tail>) {
        let recursive = |&index: &usize| !self.as_written && all[index].operands(self.rule).0;
        let (tails, heads): (Vec<usize>, Vec<usize>) = (0..all.len()).partition(recursive);
        let body = self.body(all, heads, 0, span);
        if tails.is_empty() {
            return (body, None);
        }
        let (decision, arms) = self.choice(all, &tails, 1, span, ForkKind::Tail);
        let arms = arms.into_iter().map(|arm| (all[arm.alternatives[0]].operator, arm));
        (body, Some(Tail { decision, arms: arms.map(|(operator, arm)| (arm, operator)).collect() }))
    }

    /// The flow of the chosen alternatives from their item `from` on.
    fn body(&mut self, all: &[Alternative], alternatives: Vec<usize>, from: usize, span: Span) -> Body {
        let &[only] = &alternatives[..] else {
            let choice = self.choice(all, &alternatives, from, span, ForkKind::Choice);
            return Body { alternatives, steps: Vec::new(), choice: Some(choice) };
        };
        let steps: Vec<Step> = all[only].items[from..].iter().map(|item| self.step(&item.expr)).collect();
        if let Some(Step::Call(_, site)) = steps.last() {
            self.shape.operands[site.index()] = self.last_operand(all, only);
        }
        Body { alternatives, steps, choice: None }
    }

    fn choice(
        &mut self,
        all: &[Alternative],
        alternatives: &[usize],
        from: usize,
        span: Span,
        kind: fn(Vec<Span>) -> ForkKind,
    ) -> (DecisionId, Vec<Body>) {
        let each = || alternatives.iter().map(|&index| &all[index]);
        let preferred = each().enumerate().filter_map(|(arm, it)| Some((arm, it.prefer?))).collect();
        let decision = self.fork(span, kind(each().map(|it| it.span).collect()), preferred);
        (decision, alternatives.iter().map(|&index| self.body(all, vec![index], from, span)).collect())
    }

    fn last_operand(&self, all: &[Alternative], index: usize) -> Option<Operand> {
        let operator =
            all[index].operator.filter(|_| !self.as_written && all[index].operands(self.rule).1)?;
        let mut level = all.iter().filter_map(|it| it.operator).filter(|it| it.level == operator.level);
        let groups_right = level.any(|it| it.fixity == Fixity::Right);
        let least_level = operator.level + u16::from(!groups_right);
        Some(Operand { least_level, nests: groups_right || operator.fixity == Fixity::Prefix })
    }

    fn step(&mut self, expr: &Expr) -> Step {
        match &expr.kind {
            ExprKind::Token(token) => Step::Token(*token),
            ExprKind::Rule(rule) => {
                self.shape.sites.push(expr.span);
                self.shape.operands.push(None);
                Step::Call(*rule, SiteId::new(self.shape.sites.len() - 1))
            }
            ExprKind::Group(alternatives) => {
                Step::Group(self.body(alternatives, (0..alternatives.len()).collect(), 0, expr.span))
            }
            ExprKind::Repeat(repeat) => Step::Repeat(Box::new(self.repeat(repeat, expr.span))),
        }
    }

    fn repeat(&mut self, repeat: &Repeat, span: Span) -> Loop {
        let preferred = Vec::from_iter(repeat.greedy.map(|attribute| (GO_ON, attribute)));
        let mut fork = || self.fork(span, ForkKind::Repeat(repeat.count), preferred.clone());
        // Places that choose between an item and the end of the list share one decision.
        let enter = (repeat.count != Count::OneOrMore).then(&mut fork);
        let (again, resume) = match &repeat.separator {
            _ if repeat.count == Count::Optional => (None, None),
            None => (Some(enter.unwrap_or_else(&mut fork)), None),
            Some(separator) => (Some(fork()), separator.trailing.then(|| enter.unwrap_or_else(&mut fork))),
        };
        let item = self.step(&repeat.item);
        let separator = repeat.separator.as_ref().map(|separator| self.step(&separator.expr));
        Loop { enter, item, again, separator, resume }
    }
}
