//! An input as the interpreters read it, and the error for a bad token in it.

use std::ops::Range;

use fl_runtime::__private::{Fault, naming_empty_token, unexpected};
use fl_runtime::Error;

use crate::grammar::{Grammar, TokenId};
#[cfg(feature = "theory")]
use crate::lexer::Lexer;
use crate::{Diagnostic, Diagnostics};
#[cfg(feature = "theory")]
use crate::{Limit, LimitExceeded, Limits};

/// Kinds of token are 16 bits wide, and two of them stand for the end and for invalid text.
const MOST_TOKENS: usize = u16::MAX as usize - 16;

/// The tokens of an input, and then its end or its first invalid text.
#[derive(Debug)]
pub(crate) struct Tokens {
    pub(crate) kinds: Vec<u16>,
    spans: Vec<Range<u32>>,
    /// What is wrong with the invalid text.
    fault: Option<Fault>,
}

impl Tokens {
    /// Whether every token of the grammar can have a kind. If not, that is reported.
    pub(crate) fn can_number(grammar: &Grammar, diagnostics: &mut Diagnostics) -> bool {
        let Some(token) = grammar.tokens.get(MOST_TOKENS) else { return true };
        let error = Diagnostic::error("too-many-tokens", format!("a grammar can have {MOST_TOKENS} tokens"));
        diagnostics.push(
            error.with_label(token.span, "this is one more").with_help("merge literals into a pattern"),
        );
        false
    }

    /// Splits an input, within [`Limit::Tokens`] and the ceiling of [`Limit::InputSize`].
    #[cfg(feature = "theory")]
    pub(crate) fn new(
        grammar: &Grammar,
        lexer: &Lexer,
        input: &[u8],
        limits: &Limits,
    ) -> Result<Self, LimitExceeded> {
        Limits::highest().check(Limit::InputSize, input.len())?;
        let narrow = |span: Range<usize>| span.start as u32..span.end as u32;
        let end = grammar.end_of_input().index() as u16;
        let mut tokens = Tokens { kinds: Vec::new(), spans: Vec::new(), fault: None };
        let mut last = (end, input.len()..input.len());
        for lexeme in lexer.scan(input) {
            match lexeme.token {
                Some(token) if grammar.token(token).skip => {}
                Some(token) => {
                    tokens.kinds.push(token.index() as u16);
                    tokens.spans.push(narrow(lexeme.span));
                    limits.check(Limit::Tokens, tokens.kinds.len())?;
                }
                None => {
                    (last, tokens.fault) = ((end + 1, lexeme.span), lexeme.fault);
                    break;
                }
            }
        }
        tokens.kinds.push(last.0);
        tokens.spans.push(narrow(last.1));
        Ok(tokens)
    }

    /// The bytes of the token at index `at`.
    pub(crate) fn span(&self, at: usize) -> Range<usize> {
        self.spans[at].start as usize..self.spans[at].end as usize
    }

    /// The error for the token at index `at`, where one of `expected` had to come.
    pub(crate) fn unexpected(
        &self,
        grammar: &Grammar,
        input: &[u8],
        at: usize,
        expected: impl Iterator<Item = TokenId>,
    ) -> Error {
        let expected = expected.map(|token| grammar.describe_expected(token).into()).collect();
        let end = grammar.end_of_input().index() as u16;
        let kind =
            self.fault.filter(|_| self.kinds[at] > end).map_or(self.kinds[at], |fault| fault.kind(end));
        let error = unexpected(input, end, (kind, self.span(at)), expected);
        naming_empty_token(error, &grammar.describe(TokenId::new(kind.into())))
    }
}
