//! Earley's parser behind a grammar's own lexer, with the trees and errors that a plan would give.

use std::fmt;
use std::ops::Range;

use super::{Earley, Outcome, Parse, Rejection};
use crate::bnf::{Bnf, Derivation, NonterminalId, TerminalId};
use crate::grammar::{Grammar, RuleId, TokenId};
use crate::lexer::Lexer;
use crate::plan::Tokens;
use crate::tree::Tree;
use crate::{Diagnostics, LimitExceeded, Span};

/// Parses text with any grammar. Attributes that settle conflicts have no effect, and no actions are run.
#[derive(Debug, Clone)]
pub struct Interpreter {
    grammar: Grammar,
    lexer: Lexer,
    bnf: Bnf,
    /// The terminal of each token but the skips.
    terminals: Vec<Option<TerminalId>>,
    /// The rule of each nonterminal that makes a node.
    rules: Vec<Option<RuleId>>,
}

/// The trees of a text. They show the author's rules only.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Trees {
    /// One tree.
    pub first: Tree,
    /// Another, exactly if the text can be read in more than one way.
    pub second: Option<SecondTree>,
}

/// A second reading of a text, and where it parts from the first.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct SecondTree {
    /// It equals the first if the readings differ only in what makes no node, as with `"a"* "a"*`.
    pub tree: Tree,
    /// The bytes that are read in two ways.
    pub span: Range<usize>,
    /// The rule, group or list that reads them.
    pub reader: Span,
}

/// Why a text has no tree.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum ParseError {
    /// It is not a sentence.
    Syntax(fl_runtime::Error),
    /// The work stopped before that was known.
    Limit(LimitExceeded),
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            ParseError::Syntax(error) => error.fmt(f),
            ParseError::Limit(exceeded) => exceeded.fmt(f),
        }
    }
}

impl std::error::Error for ParseError {}

impl From<LimitExceeded> for ParseError {
    fn from(exceeded: LimitExceeded) -> Self {
        ParseError::Limit(exceeded)
    }
}

impl Interpreter {
    /// Builds the lexer. `None` if that added errors to `diagnostics`; the rules cannot be at fault.
    pub fn build(grammar: Grammar, diagnostics: &mut Diagnostics) -> Option<Self> {
        if !Tokens::can_number(&grammar, diagnostics) {
            return None;
        }
        let (lexer, bnf) = (Lexer::build(&grammar, diagnostics)?, Bnf::from_grammar(&grammar));
        let mut terminals = vec![None; grammar.tokens.len()];
        for (terminal, token) in bnf.terminals().filter_map(|it| Some((it, bnf.token(it)?))) {
            terminals[token.index()] = Some(terminal);
        }
        let rules = bnf.nonterminals().map(|it| bnf.rule(it)).collect();
        Some(Self { grammar, lexer, bnf, terminals, rules })
    }

    /// Makes the levels of operators choose among the trees, as they do in a plan.
    #[cfg(feature = "import")]
    pub fn with_operators(mut self) -> Result<Self, LimitExceeded> {
        (self.bnf, self.rules) = super::operators::layered(&self.grammar)?;
        Ok(self)
    }

    /// The grammar.
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// Parses `input` as a whole, from any of the grammar's rules.
    pub fn parse(&self, rule: RuleId, input: &[u8]) -> Result<Trees, ParseError> {
        let (parse, tokens) = self.derive(rule, input)?;
        Ok(self.trees(parse, &tokens)?)
    }

    /// Like [`parse`](Self::parse), but with trees only if there are two.
    pub fn recognise(&self, rule: RuleId, input: &[u8]) -> Result<Option<Trees>, ParseError> {
        let (parse, tokens) = self.derive(rule, input)?;
        Ok(parse.ambiguity.is_some().then(|| self.trees(parse, &tokens)).transpose()?)
    }

    fn derive(&self, rule: RuleId, input: &[u8]) -> Result<(Parse, Tokens), ParseError> {
        let tokens = Tokens::new(&self.grammar, &self.lexer, input, &self.grammar.limits)?;
        // Invalid text is a position that offers no terminal.
        let kinds = tokens.kinds.iter().map(|&kind| usize::from(kind));
        let choices = kinds
            .filter(|&kind| kind != self.grammar.end_of_input().index())
            .map(|kind| self.terminals.get(kind).copied().flatten());
        let earley = Earley::with_start(&self.bnf, NonterminalId::new(rule.index()));
        match earley.parse_choices(choices, &self.grammar.limits)? {
            Outcome::Accepted(parse) => Ok((parse, tokens)),
            Outcome::Rejected(Rejection { position, expected, end_expected }) => {
                let expected = expected.into_iter().filter_map(|terminal| self.bnf.token(terminal));
                let expected = expected.chain(end_expected.then(|| self.grammar.end_of_input()));
                Err(ParseError::Syntax(tokens.unexpected(&self.grammar, input, position, expected)))
            }
        }
    }

    fn trees(&self, parse: Parse, tokens: &Tokens) -> Result<Trees, LimitExceeded> {
        let token = |_, position: usize| (TokenId::new(tokens.kinds[position].into()), tokens.span(position));
        let tree = |derivation: &Derivation| {
            derivation.project(&self.bnf, &self.grammar.limits, |it| self.rules[it.index()], token)
        };
        let second = parse.ambiguity.map(|ambiguity| {
            let Range { start, end } = ambiguity.positions;
            let last = end.checked_sub(1).map_or(0, |last| tokens.span(last).end);
            tree(&ambiguity.derivation).map(|tree| SecondTree {
                tree,
                span: tokens.span(start).start.min(last)..last,
                reader: self.bnf.span(ambiguity.nonterminal).unwrap_or_default(),
            })
        });
        Ok(Trees { first: tree(&parse.derivation)?, second: second.transpose()? })
    }
}
