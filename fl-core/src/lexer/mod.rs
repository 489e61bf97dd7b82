//! Tokens as one minimal automaton.
