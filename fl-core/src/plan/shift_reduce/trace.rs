//! The shift-reduce parser, interpreted: to a tree, or step by step.

use std::ops::Range;

use super::{Origin, ShiftReduce};
use crate::bnf::{Bnf, ProductionId, Symbol, TerminalId};
use crate::grammar::TokenId;
use crate::plan::Tokens;
use crate::precedence::Signs;
use crate::tree::TreeBuilder;

/// What a shift-reduce parser does in one step.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Move {
    /// It pushes the next token.
    Shift,
    /// It replaces the right side of this production by the left.
    Reduce(ProductionId),
    /// It stops, for the input is a sentence.
    Accept,
    /// It stops, for no relation holds or no right side is on the stack.
    Reject,
}

/// A configuration of a shift-reduce parser, and the move that it makes there.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct TraceStep {
    /// The stack, from the bottom up, without the end marker.
    pub stack: Vec<Symbol>,
    /// How the top of the stack stands to the next token. The end marker is below every symbol.
    pub relation: Signs,
    /// The next token; none at the end of the input or at invalid text.
    pub(crate) next: Option<TerminalId>,
    /// Its bytes, with which the unread input begins.
    pub(crate) span: Range<usize>,
    /// The move.
    pub action: Move,
}

/// The steps of a shift-reduce parse, from [`Plan::trace`](crate::plan::Plan::trace). The last accepts or rejects.
#[derive(Debug)]
pub struct Trace<'plan> {
    plan: &'plan ShiftReduce,
    goal: Symbol,
    tokens: Tokens,
    at: usize,
    stack: Vec<Symbol>,
    has_stopped: bool,
}

impl<'plan> Trace<'plan> {
    pub(in crate::plan) fn new(plan: &'plan ShiftReduce, entry: usize, tokens: Tokens) -> Self {
        let goal = plan.lowered.bnf.entries()[entry].into();
        Self { plan, goal, tokens, at: 0, stack: Vec::new(), has_stopped: false }
    }

    /// The grammar whose symbols and productions the steps name. It has the parser's own form of any EBNF.
    pub fn bnf(&self) -> &'plan Bnf {
        &self.plan.lowered.bnf
    }

    fn kind(&self) -> usize {
        self.tokens.kinds[self.at].into()
    }

    fn terminal(&self) -> Option<TerminalId> {
        self.plan.terminals.get(self.kind()).copied().flatten()
    }

    fn decide(&self) -> (Signs, Move) {
        let top = self.stack.last().copied();
        let relation = self.plan.relation(top, self.kind());
        let action = match top {
            _ if relation.is_empty() => Move::Reject,
            _ if self.kind() == self.plan.terminals.len() && self.stack == [self.goal] => Move::Accept,
            Some(top) if relation == Signs::GREATER => {
                let fits = |&&id: &&ProductionId| self.stack.ends_with(&self.bnf().production(id).rhs);
                self.plan.handles(top).iter().find(fits).map_or(Move::Reject, |&id| Move::Reduce(id))
            }
            _ => Move::Shift,
        };
        (relation, action)
    }

    fn make(&mut self, action: Move) {
        match action {
            Move::Shift => {
                self.stack.extend(self.terminal().map(Symbol::from));
                self.at += 1;
            }
            Move::Reduce(id) => {
                let production = self.bnf().production(id);
                self.stack.truncate(self.stack.len() - production.rhs.len());
                self.stack.push(production.lhs.into());
            }
            Move::Accept | Move::Reject => self.has_stopped = true,
        }
    }

    /// Runs to the end, or until `tree` is full. A rejection gives the tokens back.
    pub(in crate::plan) fn build(mut self, tree: &mut TreeBuilder) -> Result<(), Tokens> {
        let mut marks = Vec::new();
        while tree.check().is_ok() {
            let action = self.decide().1;
            match action {
                Move::Shift => {
                    marks.push(tree.mark());
                    tree.token(TokenId::new(self.kind()), self.tokens.span(self.at));
                }
                Move::Reduce(id) => {
                    let first = marks.len() - self.bnf().production(id).rhs.len();
                    marks.truncate(first + 1);
                    if let Origin::Alternative(rule, _) = self.plan.lowered.recipes[id.index()].origin {
                        tree.close(rule, marks[first]);
                    }
                }
                Move::Accept => break,
                Move::Reject => return Err(self.tokens),
            }
            self.make(action);
        }
        Ok(())
    }
}

impl Iterator for Trace<'_> {
    type Item = TraceStep;

    fn next(&mut self) -> Option<TraceStep> {
        if self.has_stopped {
            return None;
        }
        let ((relation, action), span) = (self.decide(), self.tokens.span(self.at));
        let step = TraceStep { stack: self.stack.clone(), relation, next: self.terminal(), span, action };
        self.make(action);
        Some(step)
    }
}
