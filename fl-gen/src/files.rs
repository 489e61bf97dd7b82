//! Reading a grammar file and writing a generated one.

use std::fs::{self, File};
use std::io::{self, Read as _};
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};

use fl_core::Limit;

use crate::decode::unicode_text;

/// The text of a grammar file. If it is not Unicode, the error says on which line.
pub fn read_text(path: &Path) -> io::Result<String> {
    text_of(&read_bytes(path)?)
}

pub(crate) fn read_bytes(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)?.take(Limit::FileSize.ceiling() as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

pub(crate) fn text_of(bytes: &[u8]) -> io::Result<String> {
    unicode_text(bytes).map_err(|fault| {
        let help = "save the file as UTF-8, since only the `fl` command reads code pages, with `--encoding`";
        io::Error::new(
            io::ErrorKind::InvalidData,
            format!("line {} is not UTF-8 or UTF-16; {help}", fault.line),
        )
    })
}

/// Makes the file at `path` hold `text`, in one step, so that no reader ever sees a part of it.
///
/// A file that holds `text` already keeps its time stamp, and so causes no rebuild.
pub fn write_if_changed(path: &Path, text: &str) -> io::Result<()> {
    static WRITES: AtomicUsize = AtomicUsize::new(0);

    let old = fs::metadata(path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        // A device or pipe must not be replaced.
        return fs::write(path, text);
    }
    if fs::read(path).is_ok_and(|old| old == text.as_bytes()) {
        return Ok(());
    }
    // Write through a symbolic link, not over it.
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let unique = WRITES.fetch_add(1, Ordering::Relaxed);
    let temporary = path.with_file_name(format!(".fl-{}-{unique}.tmp", std::process::id()));
    fs::write(&temporary, text)
        .and_then(|()| old.map_or(Ok(()), |old| fs::set_permissions(&temporary, old.permissions())))
        .and_then(|()| fs::rename(&temporary, &path))
        .inspect_err(|_| drop(fs::remove_file(&temporary)))
}
