//! Plain context-free grammars, and the textbook algorithms on them.
//!
//! A [`Bnf`] comes from a [`Grammar`](crate::grammar::Grammar) by [`Bnf::from_grammar`], or is built
//! symbol by symbol:
//!
//! ```
//! use fl_core::{Span, bnf::Bnf};
//!
//! let mut bnf = Bnf::new("S");
//! let (s, a, b) = (bnf.start(), bnf.terminal("a"), bnf.terminal("b"));
//! bnf.add_production(s, vec![a.into(), s.into(), b.into()], Span::default());
//! bnf.add_production(s, vec![], Span::default());
//! assert_eq!(bnf.to_string(), "S -> a S b | ε\n");
//! ```

mod dependencies;
mod derivation;
mod display;
mod ebnf;
mod first_follow;
mod linear;
mod ll_table;
mod model;
mod recursion;
mod rounds;
mod shortest;
mod useful;

pub(crate) use dependencies::Dependencies;
pub use derivation::Derivation;
pub use first_follow::{FirstSets, FollowSets, LookaheadSet};
pub use linear::Side;
pub use ll_table::{LlRow, LlTable};
pub use model::{Bnf, NonterminalId, NonterminalSet, Production, ProductionId, Symbol, TerminalId};
pub use recursion::Recursion;
pub use rounds::Gain;
pub use shortest::ShortestSentences;
