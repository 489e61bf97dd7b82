//! Parses with a plan and no compiling.

use fl_runtime::__private::machine::{Listener, Mistake, State, Stop};
use fl_runtime::__private::nesting_error;
use fl_runtime::Error;

use super::{Descent, Parser, Plan, Tokens, Trace};
use crate::earley::ParseError;
use crate::grammar::{RuleId, TokenId};
use crate::tree::{Tree, TreeBuilder};
use crate::{Limit, LimitExceeded, Limits};

struct Builder<'a> {
    tokens: &'a Tokens,
    tree: &'a mut TreeBuilder,
    marks: Vec<u32>,
}

impl Listener for Builder<'_> {
    fn enter(&mut self) {
        self.marks.push(self.tree.mark());
    }

    fn token(&mut self, index: usize) {
        self.tree.token(TokenId::new(self.tokens.kinds[index].into()), self.tokens.span(index));
    }

    fn wrap(&mut self, rule: u32) {
        self.tree.close(RuleId::new(rule as usize), self.marks.last().copied().unwrap_or_default());
    }

    fn leave(&mut self, rule: u32) {
        self.tree.close(RuleId::new(rule as usize), self.marks.pop().unwrap_or_default());
    }

    fn is_full(&self) -> bool {
        self.tree.check().is_err()
    }
}

impl Plan {
    /// Parses `input` as a whole, with the same verdict and errors as the generated parser. Actions
    /// are not run.
    ///
    /// # Panics
    /// If `entry` is not one of the grammar's entry points, or the bytes or the nodes number 2³¹.
    pub fn parse(&self, entry: RuleId, input: &[u8]) -> Result<Tree, Error> {
        self.parse_within(entry, input, &Limits::highest()).map_err(|error| match error {
            ParseError::Syntax(error) => error,
            ParseError::Limit(exceeded) => panic!("{exceeded}"),
        })
    }

    /// Like [`parse`](Self::parse), within the [`Limit::Tokens`] and [`Limit::TreeSize`] of `limits`.
    pub fn parse_within(&self, entry: RuleId, input: &[u8], limits: &Limits) -> Result<Tree, ParseError> {
        let mut tree = TreeBuilder::new(limits);
        self.run(entry, input, self.tokens(input, limits)?, &mut tree)?;
        Ok(tree.finish()?)
    }

    /// Like [`parse_within`](Self::parse_within), with no tree.
    pub fn recognise(&self, entry: RuleId, input: &[u8], limits: &Limits) -> Result<(), ParseError> {
        self.run(entry, input, self.tokens(input, limits)?, &mut TreeBuilder::discarding(limits))
    }

    fn run(
        &self,
        entry: RuleId,
        input: &[u8],
        tokens: Tokens,
        tree: &mut TreeBuilder,
    ) -> Result<(), ParseError> {
        let entry = self.entry_index(entry);
        let result = match &self.parser {
            Parser::Descent(descent) => self.descend(descent, entry, input, tokens, tree),
            Parser::ShiftReduce(plan) => Trace::new(plan, entry, tokens).build(tree).map_err(|tokens| {
                let mistake = plan.lr_table().find_mistake(plan.entry_state(entry), &tokens.kinds);
                self.syntax_error(input, &tokens, mistake)
            }),
        };
        tree.check()?;
        result.map_err(ParseError::Syntax)
    }

    /// The steps by which a shift-reduce parser reads `input`; `None` for recursive descent, or for an
    /// input over [`Limit::Tokens`].
    ///
    /// # Panics
    /// If `entry` is not one of the grammar's entry points.
    pub fn trace(&self, entry: RuleId, input: &[u8]) -> Option<Trace<'_>> {
        Some(Trace::new(
            self.shift_reduce()?,
            self.entry_index(entry),
            self.tokens(input, &self.grammar.limits).ok()?,
        ))
    }

    pub(super) fn entry_index(&self, entry: RuleId) -> usize {
        self.grammar.entries.iter().position(|&rule| rule == entry).expect("the rule is an entry point")
    }

    fn descend(
        &self,
        descent: &Descent,
        entry: usize,
        input: &[u8],
        tokens: Tokens,
        tree: &mut TreeBuilder,
    ) -> Result<(), Error> {
        let (program, start) = (descent.program(), descent.entry_address(entry));
        let max_depth = self.grammar.limits.get(Limit::Depth);
        let mut builder = Builder { tokens: &tokens, tree, marks: Vec::new() };
        let mut state = State::new(start);
        match state.run(&program, &tokens.kinds, usize::MAX, max_depth, &mut builder) {
            Stop::Accepted => Ok(()),
            Stop::TooDeep => Err(nesting_error(input, tokens.span(state.at), max_depth)),
            _ => Err(self.syntax_error(input, &tokens, program.find_mistake(start, &tokens.kinds))),
        }
    }

    fn syntax_error(&self, input: &[u8], tokens: &Tokens, mistake: Option<Mistake>) -> Error {
        let Mistake { at, expected } = mistake.unwrap_or_default();
        tokens.unexpected(&self.grammar, input, at, expected.iter().map(|&kind| TokenId::new(kind.into())))
    }

    fn tokens(&self, input: &[u8], limits: &Limits) -> Result<Tokens, LimitExceeded> {
        Tokens::new(&self.grammar, &self.lexer, input, limits)
    }
}
