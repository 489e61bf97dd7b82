//! Expressions that are simplified as they are built.
//!
//! Equal terms share one node, so comparing them is comparing ids. Each rewriting is an identity of
//! Kleene algebra, and looks only so deep into its operands, so nothing recurses on their size.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::theory::{Expression, Node, NodeId};
use crate::{Limit, LimitExceeded, Limits};

/// How many levels of a term an inclusion looks into.
const INCLUSION_DEPTH: usize = 4;
/// How many factorings may lie within one another.
const FACTORING_DEPTH: usize = 24;
/// Alternatives are compared with each other only in a union of at most so many.
const MOST_COMPARED: usize = 48;
/// The terms handled on the way may be so many times the limit on the size of one.
const WORK_PER_SYMBOL: usize = 40;

#[derive(Debug, Clone, Copy)]
struct Facts {
    /// The letters, operators and brackets that it is written with.
    width: usize,
    nullable: bool,
}

#[derive(Debug)]
pub(super) struct Terms<'a> {
    expression: Expression,
    ids: FxHashMap<Node, NodeId>,
    facts: Vec<Facts>,
    factorings: FxHashMap<(NodeId, NodeId), Option<NodeId>>,
    depth: usize,
    work: usize,
    limits: &'a Limits,
    pub(super) empty: NodeId,
    pub(super) epsilon: NodeId,
}

impl<'a> Terms<'a> {
    pub(super) fn new(limits: &'a Limits) -> Self {
        let mut expression = Expression::new();
        let (empty, epsilon) = (expression.root(), expression.add(Node::Epsilon));
        let facts = [false, true].map(|nullable| Facts { width: 1, nullable }).to_vec();
        let (ids, factorings) = Default::default();
        Self { expression, ids, facts, factorings, depth: 0, work: 0, limits, empty, epsilon }
    }

    pub(super) fn finish(mut self, root: NodeId) -> Expression {
        self.expression.set_root(root);
        self.expression
    }

    /// Counts work that makes no term.
    pub(super) fn spend(&mut self, work: usize) {
        self.work += work;
    }

    /// The term, unless it or the work so far is over the limit.
    pub(super) fn checked(&mut self, term: NodeId) -> Result<NodeId, LimitExceeded> {
        self.work += 1;
        self.limits.check(Limit::ExpressionSize, self.width(term))?;
        // A low limit is about the result alone.
        let spent = self.work / WORK_PER_SYMBOL;
        if spent > Limit::ExpressionSize.default_value() {
            self.limits.check(Limit::ExpressionSize, spent)?;
        }
        Ok(term)
    }

    pub(super) fn width(&self, term: NodeId) -> usize {
        self.facts[term.index()].width
    }

    pub(super) fn text(&self, term: NodeId) -> String {
        self.expression.text(term)
    }

    /// Its text as a factor of a product.
    pub(super) fn factor_text(&self, term: NodeId) -> String {
        let text = self.text(term);
        if matches!(self.node(term), Node::Union(_)) { format!("({text})") } else { text }
    }

    pub(super) fn letter(&mut self, name: &str) -> NodeId {
        self.intern(Node::Letter(name.to_owned()))
    }

    pub(super) fn concat(&mut self, terms: &[NodeId]) -> NodeId {
        if terms.contains(&self.empty) {
            return self.empty;
        }
        let mut factors: Vec<NodeId> = Vec::new();
        for &term in terms {
            for mut factor in self.factors(term) {
                while let Some(merged) = factors.last().and_then(|&last| self.merged(last, factor)) {
                    factors.pop();
                    factor = merged;
                }
                factors.push(factor);
            }
        }
        self.product(&factors)
    }

    pub(super) fn union(&mut self, terms: &[NodeId]) -> NodeId {
        // A union may be a factor of the other operand, which is not seen once it is taken apart.
        if let [one, other] = *terms {
            if one == other || other == self.empty {
                return one;
            } else if one == self.empty {
                return other;
            } else if let Some(factored) = self.factored(one, other) {
                return factored;
            }
        }
        let mut seen = FxHashSet::default();
        let all = terms.iter().flat_map(|&term| self.alternatives(term));
        let mut pending: Vec<NodeId> = all.filter(|&term| seen.insert(term)).collect();
        if pending.len() > MOST_COMPARED {
            return self.sum(pending);
        }
        if pending.iter().any(|&term| self.nullable(term)) {
            // ε ∨ xx* = x*
            pending = pending.iter().map(|&term| self.repeated(term).unwrap_or(term)).collect();
        }
        pending.reverse();
        let mut kept: Vec<NodeId> = Vec::new();
        while let Some(term) = pending.pop() {
            self.work += kept.len();
            if kept.iter().any(|&other| self.includes(other, term, INCLUSION_DEPTH)) {
                continue;
            }
            kept.retain(|&other| !self.includes(term, other, INCLUSION_DEPTH));
            match (0..kept.len()).find_map(|at| Some((at, self.factored(kept[at], term)?))) {
                Some((at, factored)) => {
                    kept.remove(at);
                    pending.push(factored);
                }
                None => kept.push(term),
            }
        }
        self.sum(kept)
    }

    pub(super) fn star(&mut self, term: NodeId) -> NodeId {
        // Under a star, x* and xx* are as good as x, and a product of nullables as their union.
        let (mut pending, mut parts) = (vec![term], Vec::new());
        while let Some(part) = pending.pop() {
            self.work += 1;
            let part = self.repeated(part).unwrap_or(part);
            let node = self.node(part);
            if self.nullable(part) || matches!(node, Node::Union(_) | Node::Empty) {
                pending.extend(node.children().iter().rev());
            } else {
                parts.push(part);
            }
        }
        match self.union(&parts) {
            body if body == self.empty => self.epsilon,
            body => self.intern(Node::Star(body)),
        }
    }

    /// One star that equals the product of two neighbouring factors.
    fn merged(&mut self, left: NodeId, right: NodeId) -> Option<NodeId> {
        if !self.nullable(left) || !self.nullable(right) {
            return None;
        }
        for (star, other, is_first) in [(left, right, true), (right, left, false)] {
            let Node::Star(x) = *self.node(star) else { continue };
            if self.includes(star, other, INCLUSION_DEPTH) {
                return Some(star);
            }
            // x*(yx*)* = (x*y)*x* = (x ∨ y)*
            let Node::Star(body) = *self.node(other) else { continue };
            let factors = self.factors(body);
            let (&end, y) = if is_first { factors.split_last() } else { factors.split_first() }?;
            if end == star {
                let y = self.product(y);
                let either = self.union(&[x, y]);
                return Some(self.star(either));
            }
        }
        None
    }

    /// `p(x ∨ y)s` for `pxs ∨ pys`, unless that is clearly longer.
    fn factored(&mut self, one: NodeId, other: NodeId) -> Option<NodeId> {
        if let Some(&known) = self.factorings.get(&(one, other)) {
            return known;
        }
        let (x, y) = (self.factors(one), self.factors(other));
        let prefix = x.iter().zip(&y).take_while(|(x, y)| x == y).count();
        let ends = x[prefix..].iter().rev().zip(y[prefix..].iter().rev());
        let suffix = ends.take_while(|(x, y)| x == y).count();
        if prefix + suffix == 0 || self.depth == FACTORING_DEPTH {
            return None;
        }
        self.depth += 1;
        let middles = [&x, &y].map(|factors| self.product(&factors[prefix..factors.len() - suffix]));
        let middle = self.union(&middles);
        let whole = self.concat(&[&x[..prefix], &[middle], &x[x.len() - suffix..]].concat());
        self.depth -= 1;
        let result = (self.width(whole) <= self.width(one) + self.width(other) + 2).then_some(whole);
        self.factorings.insert((one, other), result);
        result
    }

    /// The `x*` of `xx*` or `x*x`.
    fn repeated(&self, term: NodeId) -> Option<NodeId> {
        let Node::Concat(factors) = self.node(term) else { return None };
        [factors.split_last()?, factors.split_first()?].into_iter().find_map(|(&star, rest)| {
            matches!(*self.node(star), Node::Star(body) if self.factors(body) == rest).then_some(star)
        })
    }

    /// Whether it is plain from their shapes that `big` has every word of `small`.
    fn includes(&self, big: NodeId, small: NodeId, depth: usize) -> bool {
        if big == small || (small == self.epsilon && self.nullable(big)) {
            return true;
        }
        if depth == 0 || (self.nullable(small) && !self.nullable(big)) {
            return false;
        }
        let includes = |big, small| self.includes(big, small, depth - 1);
        match (self.node(big), self.node(small)) {
            (_, Node::Union(parts)) => parts.iter().all(|&part| includes(big, part)),
            (Node::Union(parts), _) => parts.iter().any(|&part| includes(part, small)),
            (&Node::Star(body), node) => {
                let parts = node.children();
                includes(body, small) || (!parts.is_empty() && parts.iter().all(|&part| includes(big, part)))
            }
            (Node::Concat(factors), _) => {
                let parts = self.factors(small);
                let mut parts = parts.iter().peekable();
                let mut fits = |factor| parts.next_if(|&&part| includes(factor, part)).is_some();
                factors.iter().all(|&factor| fits(factor) || self.nullable(factor)) && parts.next().is_none()
            }
            _ => false,
        }
    }

    fn node(&self, term: NodeId) -> &Node {
        self.expression.node(term)
    }

    fn nullable(&self, term: NodeId) -> bool {
        self.facts[term.index()].nullable
    }

    fn factors(&self, term: NodeId) -> Vec<NodeId> {
        match self.node(term) {
            node @ (Node::Concat(_) | Node::Epsilon) => node.children().to_vec(),
            _ => vec![term],
        }
    }

    fn alternatives(&self, term: NodeId) -> Vec<NodeId> {
        match self.node(term) {
            node @ (Node::Union(_) | Node::Empty) => node.children().to_vec(),
            _ => vec![term],
        }
    }

    fn product(&mut self, factors: &[NodeId]) -> NodeId {
        match *factors {
            [] => self.epsilon,
            [only] => only,
            _ => self.intern(Node::Concat(factors.to_vec())),
        }
    }

    /// The union in one fixed order: the shorter first, and ε last.
    fn sum(&mut self, mut terms: Vec<NodeId>) -> NodeId {
        terms.sort_unstable_by_key(|&term| (term == self.epsilon, self.width(term), term));
        match *terms {
            [] => self.empty,
            [only] => only,
            _ => self.intern(Node::Union(terms)),
        }
    }

    fn intern(&mut self, node: Node) -> NodeId {
        let children = node.children();
        self.work += children.len();
        if let Some(&known) = self.ids.get(&node) {
            return known;
        }
        let inner = children.iter().fold(0_usize, |sum, &child| sum.saturating_add(self.width(child)));
        let unions = children.iter().filter(|&&child| matches!(self.node(child), Node::Union(_))).count();
        let (own, nullable) = match node {
            Node::Union(_) => (children.len() - 1, children.iter().any(|&child| self.nullable(child))),
            Node::Concat(_) => (2 * unions, children.iter().all(|&child| self.nullable(child))),
            Node::Star(body) => (if self.node(body).children().is_empty() { 1 } else { 3 }, true),
            _ => (1, false),
        };
        self.facts.push(Facts { width: inner.saturating_add(own), nullable });
        let id = self.expression.add(node.clone());
        self.ids.insert(node, id);
        id
    }
}
