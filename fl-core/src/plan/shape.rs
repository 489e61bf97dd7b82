//! The control flow of each rule: its EBNF with every decision and call numbered.
//!
//! The emitter follows this tree beside the grammar's own, and the analyses use the
//! [`Network`](super::network::Network) made from it, so both speak of the same decisions.
//!
//! Direct left recursion becomes a [`Tail`]: the other alternatives give a first value, and a loop
//! extends it. Operators are that loop with levels, which is precedence climbing.

use std::ops::Range;

use super::factor::{Form, gather};
use crate::Span;
use crate::grammar::{
    Alternative, Code, Count, Expr, ExprKind, Fixity, Grammar, Operator, Repeat, RuleId, TokenId,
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

/// Alternatives are factored only this many choices deep, which bounds the recursion over a [`Body`].
const MOST_OPEN_CHOICES: usize = 64;

/// The steps that some alternatives share, and what follows them.
#[derive(Debug, Clone)]
pub struct Body {
    /// The indices of the alternatives that come this way.
    pub alternatives: Vec<usize>,
    /// The guard that must hold first, if there is one alternative and this is its beginning.
    pub guard: Option<DecisionId>,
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
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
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
    /// The arm of an earlier choice whose alternatives, after what they share, this one tells apart.
    pub(super) within: Option<(DecisionId, usize)>,
}

#[derive(Debug, Clone)]
pub(super) enum ForkKind {
    /// Between alternatives, with the text of each arm.
    Choice(Vec<Span>),
    /// Between reading on and stopping.
    Repeat(Count),
    /// Between left-recursive alternatives, with the text of each, and last the end of the rule.
    Tail(Vec<Span>),
    /// No choice of the grammar's: the one arm needs the user's condition to hold.
    Guard(Code),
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
    /// With `as_written`, left recursion stays a call, nothing is factored and guards are left out.
    pub(super) fn new(grammar: &Grammar, as_written: bool) -> Self {
        let mut shape = Self::default();
        for (index, rule) in grammar.rules.iter().enumerate() {
            let (forks, sites) = (shape.forks.len(), shape.sites.len());
            let mut lowering =
                Lowering { shape: &mut shape, rule: RuleId::new(index), as_written, open_choices: 0 };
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
    open_choices: usize,
}

impl Lowering<'_> {
    fn fork(&mut self, span: Span, kind: ForkKind, preferred: Vec<(usize, Span)>) -> DecisionId {
        self.shape.forks.push(Fork { rule: self.rule, span, kind, preferred, within: None });
        DecisionId::new(self.shape.forks.len() - 1)
    }

    fn rule(&mut self, all: &[Alternative], span: Span) -> (Body, Option<Tail>) {
        let recursive = |&index: &usize| !self.as_written && all[index].operands(self.rule).0;
        let (tails, heads): (Vec<usize>, Vec<usize>) = (0..all.len()).partition(recursive);
        let body = self.alternatives(all, heads, span);
        if tails.is_empty() {
            return (body, None);
        }
        let groups = self.groups(all, &tails, 1, true);
        let (decision, arms) = self.choice(all, groups, (1, true), span, ForkKind::Tail);
        let arms = arms.into_iter().map(|arm| (all[arm.alternatives[0]].operator, arm));
        (body, Some(Tail { decision, arms: arms.map(|(operator, arm)| (arm, operator)).collect() }))
    }

    fn alternatives(&mut self, all: &[Alternative], alternatives: Vec<usize>, span: Span) -> Body {
        self.body(all, alternatives, (0, true), span)
    }

    /// The flow of the chosen alternatives from their item `from` on. `is_start` if none has been read.
    fn body(
        &mut self,
        all: &[Alternative],
        alternatives: Vec<usize>,
        (mut from, is_start): (usize, bool),
        span: Span,
    ) -> Body {
        let mut body = Body { alternatives, guard: None, steps: Vec::new(), choice: None };
        if let (&[only], true, false) = (&body.alternatives[..], is_start, self.as_written) {
            body.guard =
                all[only].guard.clone().map(|code| self.fork(code.span, ForkKind::Guard(code), Vec::new()));
        }
        loop {
            let is_start = is_start && body.steps.is_empty();
            if body.alternatives.len() != 1 {
                let groups = self.groups(all, &body.alternatives, from, is_start);
                if groups.len() != 1 {
                    body.choice = Some(self.choice(all, groups, (from, is_start), span, ForkKind::Choice));
                    return body;
                }
            }
            let first = body.alternatives[0];
            let Some(item) = all[first].items.get(from) else { return body };
            let step = self.step(&item.expr);
            from += 1;
            if let (Step::Call(_, site), true) = (&step, from == all[first].items.len()) {
                self.shape.operands[site.index()] = self.last_operand(all, first);
            }
            body.steps.push(step);
        }
    }

    /// The alternatives gathered by their item `at`.
    fn groups(
        &self,
        all: &[Alternative],
        alternatives: &[usize],
        at: usize,
        is_start: bool,
    ) -> Vec<Vec<usize>> {
        gather(alternatives, |index| {
            let alternative = &all[index];
            if self.as_written
                || self.open_choices >= MOST_OPEN_CHOICES
                || is_start && alternative.guard.is_some()
            {
                return None;
            }
            // A left operand is handed over by the operator's level, and a last one is called by it.
            let level = alternative.operator.filter(|_| is_start && at > 0);
            let level = level.map(|it| (it.level, it.fixity == Fixity::NonAssoc));
            let operand =
                (at + 1 == alternative.items.len()).then(|| self.last_operand(all, index)).flatten();
            Some((Form::of(&alternative.items.get(at)?.expr), level, operand))
        })
    }

    fn choice(
        &mut self,
        all: &[Alternative],
        groups: Vec<Vec<usize>>,
        from: (usize, bool),
        span: Span,
        kind: fn(Vec<Span>) -> ForkKind,
    ) -> (DecisionId, Vec<Body>) {
        let prefer =
            |(arm, group): (usize, &Vec<usize>)| Some((arm, group.iter().find_map(|&it| all[it].prefer)?));
        let preferred = groups.iter().enumerate().filter_map(prefer).collect();
        let decision =
            self.fork(span, kind(groups.iter().map(|group| all[group[0]].span).collect()), preferred);
        self.open_choices += 1;
        let arms: Vec<Body> = groups.into_iter().map(|group| self.body(all, group, from, span)).collect();
        self.open_choices -= 1;
        for (arm, body) in arms.iter().enumerate() {
            if let Some((inner, _)) = body.choice {
                self.shape.forks[inner.index()].within = Some((decision, arm));
            }
        }
        (decision, arms)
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
                Step::Group(self.alternatives(alternatives, (0..alternatives.len()).collect(), expr.span))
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
