//! Parses with a plan and no compiling.

use fl_runtime::__private::machine::{Listener, Mistake, State, Stop};
use fl_runtime::__private::nesting_error;
use fl_runtime::Error;

use super::{Descent, Parser, Plan, Tokens, Trace};
use crate::Limit;
use crate::grammar::{RuleId, TokenId};
use crate::tree::{Tree, TreeBuilder};

struct Builder<'a> {
    tokens: &'a Tokens,
    tree: TreeBuilder,
    marks: Vec<usize>,
}

impl Listener for Builder<'_> {
    fn enter(&mut self) {
        self.marks.push(self.tree.mark());
    }

    fn token(&mut self, index: usize) {
        self.tree.token(TokenId::new(self.tokens.kinds[index].into()), self.tokens.spans[index].clone());
    }

    fn wrap(&mut self, rule: u32) {
        self.tree.close(RuleId::new(rule as usize), self.marks.last().copied().unwrap_or_default());
    }

    fn leave(&mut self, rule: u32) {
        self.tree.close(RuleId::new(rule as usize), self.marks.pop().unwrap_or_default());
    }
}

impl Plan {
    /// Parses `input` as a whole, with the same verdict and errors as the generated parser. Actions
    /// are not run.
    ///
    /// # Panics
    /// If `entry` is not one of the grammar's entry points.
    pub fn parse(&self, entry: RuleId, input: &[u8]) -> Result<Tree, Error> {
        let (entry, tokens) = (self.entry_index(entry), self.tokens(input));
        match &self.parser {
            Parser::Descent(descent) => self.descend(descent, entry, input, tokens),
            Parser::ShiftReduce(plan) => Trace::new(plan, entry, tokens).into_tree().map_err(|tokens| {
                self.syntax_error(
                    input,
                    &tokens,
                    plan.lr_table().find_mistake(plan.entry_state(entry), &tokens.kinds),
                )
            }),
        }
    }

    /// The steps by which a shift-reduce parser reads `input`; `None` for recursive descent.
    ///
    /// # Panics
    /// If `entry` is not one of the grammar's entry points.
    pub fn trace(&self, entry: RuleId, input: &[u8]) -> Option<Trace<'_>> {
        Some(Trace::new(self.shift_reduce()?, self.entry_index(entry), self.tokens(input)))
    }

    pub(super) fn entry_index(&self, entry: RuleId) -> usize {
        self.grammar.entries.iter().position(|&rule| rule == entry).expect("the rule is an entry point")
    }

    fn descend(&self, descent: &Descent, entry: usize, input: &[u8], tokens: Tokens) -> Result<Tree, Error> {
        let (program, start) = (descent.program(), descent.entry_address(entry));
        let max_depth = self.grammar.limits.get(Limit::Depth);
        let mut builder = Builder { tokens: &tokens, tree: TreeBuilder::default(), marks: Vec::new() };
        let mut state = State::new(start);
        match state.run(&program, &tokens.kinds, usize::MAX, max_depth, &mut builder) {
            Stop::Accepted => Ok(builder.tree.finish()),
            Stop::TooDeep => Err(nesting_error(input, tokens.spans[state.at].clone(), max_depth)),
            _ => Err(self.syntax_error(input, &tokens, program.find_mistake(start, &tokens.kinds))),
        }
    }

    fn syntax_error(&self, input: &[u8], tokens: &Tokens, mistake: Option<Mistake>) -> Error {
        let Mistake { at, expected } = mistake.unwrap_or_default();
        tokens.unexpected(&self.grammar, input, at, expected.iter().map(|&kind| TokenId::new(kind.into())))
    }

    fn tokens(&self, input: &[u8]) -> Tokens {
        Tokens::new(&self.grammar, &self.lexer, input)
    }
}
