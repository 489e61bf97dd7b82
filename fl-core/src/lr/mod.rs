//! LR(0), SLR(1), LALR(1) and canonical LR(1): tables, conflicts and verdicts.
//!
//! Grammars should be [reduced](crate::bnf::Bnf::reduced). `S' -> S $` is added, and the state after
//! `$` is counted, as Bison does. A grammar with several entries gets a start state for each.
//!
//! ```
//! use fl_core::lr::{Method, Table};
//! use fl_core::{Limits, Span, bnf::Bnf};
//!
//! let mut bnf = Bnf::new("E");
//! let (e, plus, n) = (bnf.start(), bnf.terminal("+"), bnf.terminal("n"));
//! bnf.add_production(e, vec![e.into(), plus.into(), e.into()], Span::default());
//! bnf.add_production(e, vec![n.into()], Span::default());
//!
//! let table = Table::new(&bnf, Method::Lalr1, &Limits::new())?;
//! assert_eq!((table.state_count(), table.conflict_counts().shift_reduce), (6, 1));
//! let conflict = table.conflicts().next().unwrap();
//! assert_eq!(bnf.string_text(&table.example(&conflict)?.input), "n + n");
//! # Ok::<(), fl_core::LimitExceeded>(())
//! ```

mod augmented;
mod automaton;
#[cfg(feature = "classes")]
mod classes;
mod conflict;
#[cfg(feature = "import")]
mod driver;
mod example;
mod item;
mod lookahead;
#[cfg(feature = "theory")]
mod resolve;
mod table;

#[cfg(feature = "classes")]
pub use classes::{Classes, Verdict};
pub use conflict::{Conflict, ConflictCounts};
#[cfg(feature = "import")]
pub(crate) use driver::{Driver, Halt};
pub use example::Example;
pub use item::{Item, Lookahead};
#[cfg(feature = "theory")]
pub use resolve::Resolution;
pub use table::{Action, Method, StateItem, Table};

id! {
    /// A state of a [`Table`].
    pub StateId
}
