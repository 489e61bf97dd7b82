//! Readers: text in, a grammar out.

mod cfg;
mod fl;

pub(crate) use cfg::read_without_doubt;
pub use cfg::{Symbols, cfg};
pub use fl::{Loader, fl, fl_with_imports};
#[doc(hidden)]
pub use fl::{outline, pieces::Fragment, pieces::Pieces};
