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
//! assert_eq!(bnf.production_text(bnf.productions_of(s)[0]), "S -> a S b");
//! ```

#[cfg(feature = "theory")]
mod dependencies;
#[cfg(feature = "theory")]
mod derivation;
mod display;
mod ebnf;
#[cfg(feature = "theory")]
mod first_follow;
#[cfg(feature = "theory")]
mod linear;
#[cfg(feature = "theory")]
mod ll_table;
mod model;
#[cfg(feature = "theory")]
mod recursion;
#[cfg(feature = "theory")]
mod rounds;
mod shortest;
mod useful;

#[cfg(feature = "theory")]
pub(crate) use dependencies::Dependencies;
#[cfg(feature = "theory")]
pub use derivation::Derivation;
#[cfg(feature = "theory")]
pub use first_follow::{FirstSets, FollowSets, LookaheadSet};
#[cfg(feature = "theory")]
pub use linear::Side;
#[cfg(feature = "theory")]
pub use ll_table::{LlRow, LlTable};
pub use model::{Bnf, NonterminalId, NonterminalSet, Production, ProductionId, Symbol, TerminalId};
#[cfg(feature = "theory")]
pub use recursion::Recursion;
#[cfg(feature = "theory")]
pub use rounds::Gain;
pub use shortest::ShortestSentences;
