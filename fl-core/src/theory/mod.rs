//! The constructions of a course in formal languages. They are behind the feature `theory`, which no
//! generated parser needs.

mod working;

pub use working::{Step, Working};
