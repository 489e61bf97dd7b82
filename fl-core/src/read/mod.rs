//! Readers: text in, a grammar out.

#[cfg(feature = "theory")]
mod cfg;
mod fl;

#[cfg(feature = "theory")]
pub(crate) use cfg::read_without_doubt;
#[cfg(feature = "theory")]
pub use cfg::{Symbols, cfg};
pub use fl::{LoadError, Loader, fl, fl_with_imports};
#[doc(hidden)]
pub use fl::{header_limits, outline, pieces::Fragment, pieces::Pieces};
