//! Readers: text in, [`Grammar`](crate::grammar::Grammar) out.

mod fl;

pub use fl::fl;
