//! Lossless parsing with a plan and no compiling, by the code that generated parsers use.

use fl_runtime::__private::lossless::{Parser, RawKind};
use fl_runtime::lossless::Parsed;

use super::Plan;
use crate::Limit;
use crate::grammar::{RuleId, TokenId};
use crate::tree::NodeKind;

impl Plan {
    /// Parses `input` to a tree that holds all of it, and goes on after errors, as the parser of a
    /// `#![lossless]` grammar does. `None` for a shift-reduce plan, which cannot recover.
    ///
    /// # Panics
    /// If `entry` is not one of the grammar's entry points.
    pub fn parse_lossless<'input>(
        &self,
        entry: RuleId,
        input: &'input [u8],
    ) -> Option<Parsed<'input, NodeKind, [u8]>> {
        let super::Parser::Descent(descent) = &self.parser else { return None };
        let (grammar, program) = (&self.grammar, descent.program());
        let (mut tokens, mut skips) = (Vec::new(), Vec::new());
        for lexeme in self.lexer.scan(input) {
            let invalid = lexeme.fault.map_or(program.end + 1, |fault| fault.kind(program.end));
            let kind = lexeme.token.map_or(invalid, |token| token.index() as u16);
            match lexeme.token {
                Some(token) if grammar.token(token).skip => skips.push(lexeme.span),
                _ => tokens.push((kind, lexeme.span.start, lexeme.span.end)),
            }
        }
        let mut tokens = tokens.into_iter();
        let next = || (false, tokens.next().unwrap_or((program.end, input.len(), input.len())));
        // The lexer passes over a byte-order mark in silence, so that ends where the next skip starts.
        let trivia = |at: usize| {
            let skip = skips.get(skips.partition_point(|skip| skip.end <= at))?;
            Some(if skip.start > at { skip.start } else { skip.end })
        };
        let parser = Parser {
            program: &program,
            entry: descent.entry_address(self.entry_index(entry)),
            direct: None,
            max_depth: grammar.limits.get(Limit::Depth),
            kind: node_kind,
        };
        Some(
            parser.parse(input, next, trivia, |kind| {
                grammar.describe_expected(TokenId::new(kind.into())).into()
            }),
        )
    }
}

fn node_kind(kind: RawKind) -> NodeKind {
    match kind {
        RawKind::Rule(rule) => NodeKind::Rule(RuleId::new(rule)),
        RawKind::Token(token) => NodeKind::Token(TokenId::new(token)),
        RawKind::Whitespace => NodeKind::Whitespace,
        RawKind::Comment => NodeKind::Comment,
        RawKind::Invalid => NodeKind::Invalid,
        RawKind::Error => NodeKind::Error,
    }
}
