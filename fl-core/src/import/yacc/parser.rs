//! Parses text as the parser that Bison writes would: by the LALR(1) table, with conflicts settled by
//! precedence, or else for the shift, or else for the earliest production.

use std::fmt;

use super::Precedence;
use crate::bnf::{Bnf, ProductionId};
use crate::grammar::{Grammar, RuleId, TokenId};
use crate::lexer::Lexer;
use crate::lr::{ConflictCounts, Driver, Halt, Lookahead, StateId};
use crate::plan::Tokens;
use crate::tree::{Tree, TreeBuilder};
use crate::{Diagnostics, Limit, LimitExceeded, Span};

/// A grammar's lexer and its settled LALR(1) table. No actions are run, and no error is recovered from.
#[derive(Debug, Clone)]
pub struct Parser {
    grammar: Grammar,
    lexer: Lexer,
    bnf: Bnf,
    driver: Driver,
    conflicts: ConflictCounts,
    /// The lookahead for each kind of token. A token that no useful rule has is none.
    lookaheads: Vec<Option<Lookahead>>,
}

/// Why a text has no tree.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum ParseError {
    /// The table has no action for one of its tokens.
    Syntax(fl_runtime::Error),
    /// The settled table reduces without end, by the alternative at this place among others.
    Loop(Span),
    /// The work stopped before the end.
    Limit(LimitExceeded),
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            ParseError::Syntax(error) => error.fmt(f),
            ParseError::Loop(_) => f.write_str("the parser would reduce for ever on this input"),
            ParseError::Limit(exceeded) => exceeded.fmt(f),
        }
    }
}

impl std::error::Error for ParseError {}

impl Parser {
    /// Builds the lexer and the table. `None` if that added errors to `diagnostics`.
    pub fn build(grammar: Grammar, precedence: &Precedence, diagnostics: &mut Diagnostics) -> Option<Self> {
        if !Tokens::can_number(&grammar, diagnostics) {
            return None;
        }
        let lexer = Lexer::build(&grammar, diagnostics)?;
        let bnf = super::in_file_order(Bnf::from_grammar(&grammar).reduced());
        let table = precedence.table(&bnf, &grammar.limits).map_err(|it| diagnostics.push(it.into())).ok()?;
        let (driver, conflicts) = (Driver::new(&table), table.conflict_counts());
        let mut lookaheads = vec![None; grammar.end_of_input().index() + 1];
        for next in Lookahead::all(&bnf) {
            lookaheads[token(&grammar, &bnf, next).index()] = Some(next);
        }
        Some(Self { grammar, lexer, bnf, driver, conflicts, lookaheads })
    }

    /// The grammar.
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// The conflicts that precedence has left to be settled by default.
    pub fn conflict_counts(&self) -> ConflictCounts {
        self.conflicts
    }

    /// Parses `input` as a whole from one of the grammar's entries, within [`Limit::Tokens`] and
    /// [`Limit::TreeSize`].
    ///
    /// # Errors
    ///
    /// The first token that cannot be shifted, with exactly those that could have been.
    pub fn parse(&self, entry: RuleId, input: &[u8]) -> Result<Tree, ParseError> {
        let mut tree = TreeBuilder::new(&self.grammar.limits);
        self.run(entry, input, &mut tree)?;
        tree.finish().map_err(ParseError::Limit)
    }

    /// Like [`parse`](Self::parse), with no tree.
    pub fn recognise(&self, entry: RuleId, input: &[u8]) -> Result<(), ParseError> {
        self.run(entry, input, &mut TreeBuilder::discarding(&self.grammar.limits))
    }

    fn run(&self, entry: RuleId, input: &[u8], tree: &mut TreeBuilder) -> Result<(), ParseError> {
        let (bnf, limits) = (&self.bnf, &self.grammar.limits);
        let tokens = Tokens::new(&self.grammar, &self.lexer, input, limits).map_err(ParseError::Limit)?;
        let Some(start) = bnf.entries().iter().position(|&id| bnf.rule(id) == Some(entry)).map(StateId::new)
        else {
            return Err(ParseError::Syntax(tokens.unexpected(&self.grammar, input, 0, [].into_iter())));
        };
        // Each symbol on the stack has the mark at which its subtree begins.
        let (mut stack, mut marks) = (vec![start], Vec::new());
        for (at, &kind) in tokens.kinds.iter().enumerate() {
            let reduce = |id: ProductionId| {
                let production = bnf.production(id);
                let mark = marks.drain(marks.len() - production.rhs.len()..).next().unwrap_or(tree.mark());
                marks.push(mark);
                bnf.rule(production.lhs).into_iter().for_each(|rule| tree.close(rule, mark));
                tree.check()
            };
            match self.advance(&mut stack, kind, reduce) {
                Ok(()) if at + 1 == tokens.kinds.len() => {}
                Ok(()) => {
                    marks.push(tree.mark());
                    tree.token(TokenId::new(kind.into()), tokens.span(at));
                }
                Err(Halt::Loop(id)) => return Err(ParseError::Loop(bnf.production(id).span)),
                Err(Halt::Limit(exceeded)) => return Err(ParseError::Limit(exceeded)),
                Err(Halt::Error) => {
                    let expected = self.expected(start, &tokens.kinds[..at]).map_err(ParseError::Limit)?;
                    let error = tokens.unexpected(&self.grammar, input, at, expected.into_iter());
                    return Err(ParseError::Syntax(error));
                }
            }
        }
        Ok(())
    }

    fn advance(
        &self,
        stack: &mut Vec<StateId>,
        kind: u16,
        on_reduction: impl FnMut(ProductionId) -> Result<(), LimitExceeded>,
    ) -> Result<(), Halt> {
        let next = self.lookaheads.get(usize::from(kind)).copied().flatten().ok_or(Halt::Error)?;
        self.driver.advance(&self.bnf, stack, next, on_reduction)
    }

    /// The tokens that can be shifted after `read`, which is parsed again because LALR(1) may have
    /// reduced on the wrong token.
    fn expected(&self, start: StateId, read: &[u16]) -> Result<Vec<TokenId>, LimitExceeded> {
        let mut stack = vec![start];
        for &kind in read {
            self.advance(&mut stack, kind, |_| Ok(())).expect("it was shifted before");
        }
        let mut expected = Vec::new();
        for next in self.driver.lookaheads(stack[stack.len() - 1]) {
            let mut nodes = 0;
            let count = |_| {
                nodes += 1;
                self.grammar.limits.check(Limit::TreeSize, nodes)
            };
            match self.driver.advance(&self.bnf, &mut stack.clone(), next, count) {
                Ok(()) => expected.push(token(&self.grammar, &self.bnf, next)),
                Err(Halt::Limit(exceeded)) => return Err(exceeded),
                Err(Halt::Error | Halt::Loop(_)) => {}
            }
        }
        Ok(expected)
    }
}

fn token(grammar: &Grammar, bnf: &Bnf, next: Lookahead) -> TokenId {
    match next {
        Lookahead::Terminal(id) => bnf.token(id).expect("the terminals are the grammar's tokens"),
        Lookahead::End => grammar.end_of_input(),
    }
}
