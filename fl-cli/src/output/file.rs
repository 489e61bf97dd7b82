//! Files that are written whole or not at all.

use std::path::Path;

use crate::failure::Failure;

/// Makes `path` hold `text` in one step, so that a failure leaves the old file.
pub(crate) fn write_atomically(path: &Path, text: &str) -> Result<(), Failure> {
    fl_gen::__private::write_if_changed(path, text)
        .map_err(|error| Failure::Write { name: path.display().to_string(), error })
}
