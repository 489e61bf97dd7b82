//! Earley's parser, for any context-free grammar: ambiguous, cyclic, left-recursive or with ε-rules.
//!
//! It takes cubic time at worst, and linear time on LR(k) grammars.
//!
//! ```
//! use fl_core::earley::{Earley, Outcome};
//! use fl_core::{Limits, Span, bnf::Bnf};
//!
//! let mut bnf = Bnf::new("S");
//! let (s, a) = (bnf.start(), bnf.terminal("a"));
//! bnf.add_production(s, vec![s.into(), s.into()], Span::default());
//! bnf.add_production(s, vec![a.into()], Span::default());
//! let Outcome::Accepted(parse) = Earley::new(&bnf).parse(&[a, a, a], &Limits::new())? else { panic!() };
//! assert_eq!(parse.ambiguity.unwrap().positions, 0..3);
//! # Ok::<(), fl_core::LimitExceeded>(())
//! ```

mod chart;
mod dotted;
mod extract;
#[cfg(feature = "theory")]
mod interpret;
#[cfg(feature = "import")]
mod operators;

use std::ops::Range;

use self::chart::Chart;
use self::dotted::DottedRules;
#[cfg(feature = "theory")]
pub use self::interpret::{Interpreter, ParseError, SecondTree, Trees};
use crate::bnf::{Bnf, Derivation, NonterminalId, TerminalId};
use crate::{LimitExceeded, Limits};

/// A grammar made ready for any number of parses.
#[derive(Debug, Clone)]
pub struct Earley<'g> {
    rules: DottedRules<'g>,
}

/// Whether an input is a sentence.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Outcome {
    /// It is.
    Accepted(Parse),
    /// It is not.
    Rejected(Rejection),
}

/// How a sentence is derived.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Parse {
    /// One way.
    pub derivation: Derivation,
    /// Another, exactly if there is more than one.
    pub ambiguity: Option<Ambiguity>,
}

/// A second derivation of a sentence, and the first place where it parts from the other.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ambiguity {
    /// The second derivation.
    pub derivation: Derivation,
    /// Both derive `positions` from this, but by different productions or divided differently.
    pub nonterminal: NonterminalId,
    /// The part of the input that is read in two ways.
    pub positions: Range<usize>,
}

/// The first place at which an input cannot become a sentence.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rejection {
    /// The position of the bad terminal, or the length of an input that ends too early.
    pub position: usize,
    /// Exactly the terminals that some sentence has there, in ascending order.
    pub expected: Vec<TerminalId>,
    /// Whether the input could have ended there.
    pub end_expected: bool,
}

impl<'g> Earley<'g> {
    /// A parser for the start symbol.
    pub fn new(bnf: &'g Bnf) -> Self {
        Self::with_start(bnf, bnf.start())
    }

    /// A parser for what `start` derives.
    pub(crate) fn with_start(bnf: &'g Bnf, start: NonterminalId) -> Self {
        Self { rules: DottedRules::new(bnf, start) }
    }

    /// Parses a string of terminals, within [`Limit::EarleyWork`](crate::Limit::EarleyWork) and
    /// [`Limit::ChartSize`](crate::Limit::ChartSize).
    pub fn parse(&self, input: &[TerminalId], limits: &Limits) -> Result<Outcome, LimitExceeded> {
        self.parse_choices(input.iter().map(|&terminal| [terminal]), limits)
    }

    /// Parses an input in which each position can be read as any of several terminals, or as none.
    pub fn parse_choices(
        &self,
        input: impl IntoIterator<Item = impl IntoIterator<Item = TerminalId>>,
        limits: &Limits,
    ) -> Result<Outcome, LimitExceeded> {
        let mut chart = Chart::new(&self.rules, limits);
        for terminals in input {
            if !chart.read(terminals)? {
                return Ok(Outcome::Rejected(chart.rejection()));
            }
        }
        chart.read([])?;
        Ok(match chart.accepting_item() {
            Some(root) => Outcome::Accepted(extract::parse(&chart, root, limits)?),
            None => Outcome::Rejected(chart.rejection()),
        })
    }
}
