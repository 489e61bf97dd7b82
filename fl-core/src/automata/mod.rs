//! Finite automata.
