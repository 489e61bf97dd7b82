//! Why no parser was generated.

use std::path::PathBuf;
use std::{fmt, io};

use fl_core::{Diagnostic, Diagnostics, Sources};

use crate::{Style, render};

/// Diagnostics together with the texts that they refer to. It displays as rustc would show them.
#[derive(Debug, Clone)]
pub struct Report {
    pub(crate) sources: Sources,
    pub(crate) diagnostics: Diagnostics,
}

impl Report {
    /// The errors and warnings, in the order of the source text.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// The texts that their spans refer to.
    pub fn sources(&self) -> &Sources {
        &self.sources
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(render(&self.sources, &self.diagnostics, Style::Plain).trim_end())
    }
}

/// Why a [`Builder`](crate::Builder) failed.
///
/// `Debug` shows the same text as `Display`, so `?` and `unwrap` in a build script read well.
#[non_exhaustive]
pub enum Error {
    /// The grammar file could not be read.
    Read {
        /// The grammar file.
        path: PathBuf,
        /// Why not.
        source: io::Error,
    },
    /// The grammar has errors, or warnings that are denied.
    Grammar(Report),
    /// No output directory was given, and `OUT_DIR` is not set.
    NoOutDir,
    /// The generated file could not be written.
    Write {
        /// The generated file.
        path: PathBuf,
        /// Why not.
        source: io::Error,
    },
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Read { path, source } => {
                write!(f, "cannot read `{}`: {source}", path.display())?;
                if source.kind() == io::ErrorKind::NotFound && path.is_relative() {
                    write!(f, "; the path is relative to the folder that holds Cargo.toml")?;
                }
                Ok(())
            }
            Self::Grammar(report) => report.fmt(f),
            Self::NoOutDir => {
                f.write_str("`OUT_DIR` is not set; outside a build script, call `Builder::out_dir`")
            }
            Self::Write { path, source } => write!(f, "cannot write `{}`: {source}", path.display()),
        }
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}
