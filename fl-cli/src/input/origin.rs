//! Files and standard input, read up to a bound.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use crate::context::Context;
use crate::failure::Failure;
use crate::output::progress::while_waiting;

/// Where bytes come from.
#[derive(Debug, Clone, Copy)]
pub(super) enum Origin<'a> {
    Stdin,
    File(&'a Path),
}

impl<'a> Origin<'a> {
    /// The file at `path`, or standard input for `-`.
    pub(super) fn new(path: &'a Path) -> Self {
        if path == Path::new("-") { Origin::Stdin } else { Origin::File(path) }
    }

    /// The name that messages show.
    pub(super) fn name(self) -> String {
        match self {
            Origin::Stdin => "<stdin>".to_owned(),
            Origin::File(path) => path.display().to_string(),
        }
    }

    /// All the bytes, if `check` passes their number. It must fail for any number over `most`.
    ///
    /// A file that is too large is not read at all, and a stream no further than needed to tell.
    pub(super) fn read(
        self,
        cx: &mut Context,
        most: usize,
        check: impl Fn(usize) -> Result<(), Failure>,
    ) -> Result<Vec<u8>, Failure> {
        let unreadable = |error| Failure::Read { name: self.name(), error };
        let stream: Box<dyn Read> = match self {
            Origin::Stdin if std::mem::replace(&mut cx.stdin_taken, true) => {
                return Err(Failure::usage(
                    "standard input can be read only once",
                    "name a file for the grammar or for the input, or give the input with `--text`",
                ));
            }
            Origin::Stdin => Box::new(io::stdin().lock()),
            Origin::File(path) => {
                let file = File::open(path).map_err(unreadable)?;
                let metadata = file.metadata().map_err(unreadable)?;
                if metadata.is_file() {
                    check(usize::try_from(metadata.len()).unwrap_or(usize::MAX))?;
                }
                Box::new(file)
            }
        };
        let mut bytes = Vec::new();
        while_waiting(|| stream.take(most as u64 + 1).read_to_end(&mut bytes)).map_err(unreadable)?;
        check(bytes.len())?;
        Ok(bytes)
    }
}
