//! Support code for the tests of the analyses.

pub mod random_grammar;
#[path = "../../src/rng.rs"]
pub mod rng;
