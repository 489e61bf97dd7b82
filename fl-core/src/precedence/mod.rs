//! Precedence relations, precedence functions, and the three precedence classes.
//!
//! Everything here takes a [reduced](crate::bnf::Bnf::reduced) grammar.
//!
//! ```
//! use fl_core::precedence::{self, Relations, Signs};
//! use fl_core::{Limits, Span, bnf::Bnf};
//!
//! let mut bnf = Bnf::new("S");
//! let (s, a) = (bnf.start().into(), bnf.terminal("a").into());
//! bnf.add_production(bnf.start(), vec![a, s], Span::default());
//! bnf.add_production(bnf.start(), vec![a], Span::default());
//!
//! let relations = Relations::new(&bnf, &Limits::new())?;
//! assert_eq!(relations.get(a, a), Signs::LESS);
//! let functions = relations.functions().unwrap();
//! assert!(functions.f(a) < functions.g(a));
//! assert!(precedence::simple(&bnf, &Limits::new())?.is_ok());
//! # Ok::<(), fl_core::LimitExceeded>(())
//! ```

mod classes;
mod conflict;
mod functions;
mod matrix;
mod relations;
mod report;
#[cfg(feature = "theory")]
mod steps;
mod stratify;

pub use crate::bit_matrix::BitMatrix;
pub use classes::{Violation, operator, simple, weak};
pub use conflict::{Conflict, Reason, Stratum};
pub use functions::{Cycle, Functions, Link};
pub use matrix::{Matrix, Signs};
pub use relations::Relations;
#[cfg(feature = "theory")]
pub use steps::Step;
#[cfg(feature = "theory")]
pub use stratify::stratify;
