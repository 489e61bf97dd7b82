//! Right- and left-linear grammars: their normal forms, and the operations that keep them regular.
//!
//! A grammar is *linear* on a [`Side`] if its rules are `A -> x B` (or all `A -> B x`) and `A -> x`,
//! for words `x`. It is *regular* if each `x` is one letter, but for `S -> ε` with S on no right side.
//! Useless symbols are dropped first, so their rules may have any form.
//!
//! ```
//! use fl_core::bnf::{Bnf, Side};
//! use fl_core::theory::{Working, regular_grammar};
//! use fl_core::{Limits, Span};
//!
//! let mut bnf = Bnf::new("S");
//! let (s, a, b) = (bnf.start(), bnf.terminal("a"), bnf.terminal("b"));
//! bnf.add_production(s, vec![s.into(), b.into()], Span::default());
//! bnf.add_production(s, vec![a.into()], Span::default());
//! let right = regular_grammar::regular(&bnf, Side::Right, &Limits::new(), &mut Working::off())?;
//! assert_eq!(right.to_string(), "S' -> a S | a\nS -> b S | b\n");
//! # Ok::<(), regular_grammar::Error>(())
//! ```

mod automaton;
mod closure;
mod forms;
mod linear;

use std::fmt;

pub use self::closure::{concat, star, union};
use self::linear::Linear;
use super::Working;
use crate::bnf::{Bnf, Side};
use crate::{LimitExceeded, Limits};

/// Why a construction gave no grammar.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// An operand is neither right- nor left-linear.
    NotLinear,
    /// The result would be too large.
    Limit(LimitExceeded),
}

impl From<LimitExceeded> for Error {
    fn from(exceeded: LimitExceeded) -> Self {
        Error::Limit(exceeded)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::NotLinear => f.write_str("the grammar is neither right-linear nor left-linear"),
            Error::Limit(exceeded) => exceeded.fmt(f),
        }
    }
}

impl std::error::Error for Error {}

/// A grammar for the same language that is regular on `side`, from one that is linear on either.
pub fn regular(bnf: &Bnf, side: Side, limits: &Limits, working: &mut Working) -> Result<Bnf, Error> {
    let grammar = Linear::read(bnf, side)?.regular(limits, working)?;
    Ok(grammar.turned_to(side, working).to_bnf())
}

/// A grammar on the same side whose rules are `A -> a B` (or `A -> B a`) and `A -> ε`. It is the graph
/// of an automaton.
pub fn without_final_rules(bnf: &Bnf, limits: &Limits, working: &mut Working) -> Result<Bnf, Error> {
    let grammar = Linear::read(bnf, Side::Right)?.split(working).without_unit_rules(limits, working)?;
    Ok(grammar.without_final_rules(working).to_bnf())
}

/// The same grammar with a copy of the start symbol in its place on every right side.
pub fn without_start_on_right(bnf: &Bnf, working: &mut Working) -> Result<Bnf, Error> {
    Ok(Linear::read(bnf, Side::Right)?.without_start_on_right(working).to_bnf())
}
