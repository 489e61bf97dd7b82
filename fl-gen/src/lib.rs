//! Generates Rust parsers from fl grammars.
//!
//! In `build.rs`, this writes `$OUT_DIR/json.rs`:
//!
//! ```no_run
//! fl_gen::build("src/json.fl");
//! ```
//!
//! The crate includes that file in a module, and depends on `fl-runtime`. The module has one
//! `parse_*` function for each `pub` rule. [`Builder`] has the options, and also gives the
//! parser as a string:
//!
//! ```
//! let path = std::env::temp_dir().join(format!("fl-list-{}.fl", std::process::id()));
//! std::fs::write(&path, r#"pub List -> Vec<&'input str> = r"[a-z]+"* % ",";"#)?;
//!
//! let generated = fl_gen::Builder::new(&path).generate()?;
//! assert!(generated.code.contains("pub fn parse_list"));
//! assert!(generated.warnings.is_empty());
//! # std::fs::remove_file(path)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
#![forbid(unsafe_code)]

mod builder;
mod decode;
mod deep;
mod emit;
mod error;
mod files;
mod imports;
mod render;
mod report;
mod tree;
#[cfg(feature = "typed")]
mod typed;

pub use builder::{Builder, Generated, build};
pub use error::Error;
#[doc(inline)]
pub use fl_core::{Limit, Severity};
pub use render::Style;
pub use report::{Diagnostic, Label, Report};

/// What `fl-derive` and the `fl` command are built on. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::builder::{compile, source};
    pub use crate::decode::{NotText, is_marked_unicode, plain_text, unicode_text};
    pub use crate::emit::Target;
    pub use crate::error::read_error;
    pub use crate::files::{read_text, write_if_changed};
    pub use crate::imports::Imports;
    pub use crate::render::render;
    pub use crate::report::report_parts;
    #[cfg(feature = "typed")]
    pub use crate::typed::*;

    /// The source of a module that parses by `plan`, or `None` if that added errors to `diagnostics`.
    pub fn module_source(
        plan: &fl_core::plan::Plan,
        sources: &fl_core::Sources,
        diagnostics: &mut fl_core::Diagnostics,
    ) -> Option<String> {
        if !plan.grammar().rules.iter().any(crate::tree::is_generated) {
            return crate::emit::module(plan, sources, &Target::Module, diagnostics);
        }
        // The tree's actions take a plan of their own, whose warnings were given for this one.
        let mut again = fl_core::Diagnostics::new();
        let code = crate::builder::source(plan.grammar().clone(), sources, &Target::Module, &mut again);
        diagnostics.extend(again.errors().cloned());
        code
    }
}
