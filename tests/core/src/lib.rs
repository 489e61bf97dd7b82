//! Support code for the tests of the analyses.

pub mod random_grammar;
pub mod read;
#[path = "../../src/rng.rs"]
pub mod rng;
pub mod rules;
pub mod words;
