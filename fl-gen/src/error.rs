//! Why no parser was generated.

use std::path::PathBuf;
use std::{fmt, io};

use crate::Report;

/// Why a [`Builder`](crate::Builder) failed.
///
/// `Debug` shows the same text as `Display`, so `?` and `unwrap` in a build script read well.
#[non_exhaustive]
pub enum Error {
    /// The grammar file could not be read.
    #[non_exhaustive]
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
    #[non_exhaustive]
    Write {
        /// The generated file.
        path: PathBuf,
        /// Why not.
        source: io::Error,
    },
}

/// The error for a grammar file that cannot be read.
pub fn read_error(path: PathBuf, source: io::Error) -> Error {
    Error::Read { path, source }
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
