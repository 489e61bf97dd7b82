//! Parsing plans.
