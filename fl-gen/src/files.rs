//! Reading a grammar file and writing a generated one.

use std::fs::{self, File};
use std::io::{self, Read as _};
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};

use fl_core::read::header_limits;
use fl_core::{Limit, Limits};

use crate::decode::unicode_text;

/// The bytes that hold the header of a grammar in any encoding.
const HEAD: u64 = 16 << 10;

/// The text of a grammar file. If it is not Unicode, the error says on which line.
pub fn read_text(path: &Path, overrides: &Limits) -> io::Result<String> {
    text_of(&read_bytes(path, overrides)?)
}

/// The bytes of a grammar file. Of one that is too large only the head is read, which may raise the
/// limit, and the error holds a [`fl_core::LimitExceeded`].
pub(crate) fn read_bytes(path: &Path, overrides: &Limits) -> io::Result<Vec<u8>> {
    let (file, mut bytes) = (File::open(path)?, Vec::new());
    (&file).take(HEAD).read_to_end(&mut bytes)?;
    if (bytes.len() as u64) < HEAD {
        return Ok(bytes);
    }
    // The head may end within a character.
    let whole = (0..=4).find_map(|cut| unicode_text(&bytes[..bytes.len() - cut]).ok());
    let limits =
        header_limits(&whole.unwrap_or_else(|| String::from_utf8_lossy(&bytes).into_owned()), overrides);
    let check = |size| {
        limits.check(Limit::FileSize, size).map_err(|it| io::Error::new(io::ErrorKind::FileTooLarge, it))
    };
    check(usize::try_from(file.metadata()?.len()).unwrap_or(usize::MAX))?;
    // A pipe or device tells no size.
    file.take(limits.get(Limit::FileSize) as u64).read_to_end(&mut bytes)?;
    check(bytes.len())?;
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
