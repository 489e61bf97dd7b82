//! Support code for the tests of the analyses.

#[path = "../../src/rng.rs"]
pub mod rng;
