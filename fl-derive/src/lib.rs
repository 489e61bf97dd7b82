//! Derive macros of the fl parser generator.
