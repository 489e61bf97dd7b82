//! fl and its peers on the same workloads, one module per peer.
//!
//! To add a peer, write its module and add a row to `JSON_PEERS` or `C_PEERS` in [`lex`],
//! or to `PEERS` in [`json`] or [`expr`].
pub mod check;
pub mod expr;
pub mod inputs;
pub mod json;
pub mod lex;
pub mod precedence;
pub mod process;
pub mod report;
pub mod scan;
pub mod suite;

// The generated code of fl and of parol looks for these at the crate root.
use json::Value;
#[cfg(feature = "parol")]
use json::{parol as parol_json, parol::generated_trait as parol_json_trait};
