//! Readers of grammar notations.
