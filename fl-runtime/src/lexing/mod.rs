//! Support for generated lexers.

/// What people call.
pub(crate) mod api {}

/// What generated code calls.
pub(crate) mod support {}
