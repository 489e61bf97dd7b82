//! Parses with a plan and no compiling.

use std::ops::Range;

use fl_runtime::__private::machine::{Listener, Mistake, State, Stop};
use fl_runtime::__private::{nesting_error, unexpected};
use fl_runtime::Error;

use super::Plan;
use crate::Limit;
use crate::grammar::{RuleId, TokenId};
use crate::tree::{Tree, TreeBuilder};

/// The tokens of an input, up to its end or its first invalid text.
struct Tokens {
    kinds: Vec<u16>,
    spans: Vec<Range<usize>>,
}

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
        let entry =
            self.grammar.entries.iter().position(|&rule| rule == entry).expect("the rule is an entry point");
        let (program, start) = (self.descent.program(), self.descent.entry_address(entry));
        let (tokens, max_depth) = (self.tokens(input), self.grammar.limits.get(Limit::Depth));
        let mut builder = Builder { tokens: &tokens, tree: TreeBuilder::default(), marks: Vec::new() };
        let mut state = State::new(start);
        match state.run(&program, &tokens.kinds, usize::MAX, max_depth, &mut builder) {
            Stop::Accepted => Ok(builder.tree.finish()),
            Stop::TooDeep => Err(nesting_error(input, tokens.spans[state.at].clone(), max_depth)),
            _ => {
                let Mistake { at, expected } = program.find_mistake(start, &tokens.kinds).unwrap_or_default();
                let expected =
                    expected.iter().map(|&kind| self.grammar.describe(TokenId::new(kind.into())).into());
                Err(unexpected(
                    input,
                    &program,
                    (tokens.kinds[at], tokens.spans[at].clone()),
                    expected.collect(),
                ))
            }
        }
    }

    fn tokens(&self, input: &[u8]) -> Tokens {
        let end = self.grammar.end_of_input().index() as u16;
        let mut tokens = Tokens { kinds: Vec::new(), spans: Vec::new() };
        let mut last = (end, input.len()..input.len());
        for lexeme in self.lexer.scan(input) {
            match lexeme.token {
                Some(token) if self.grammar.token(token).skip => {}
                Some(token) => {
                    tokens.kinds.push(token.index() as u16);
                    tokens.spans.push(lexeme.span);
                }
                None => {
                    last = (end + 1, lexeme.span);
                    break;
                }
            }
        }
        tokens.kinds.push(last.0);
        tokens.spans.push(last.1);
        tokens
    }
}
