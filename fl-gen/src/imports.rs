//! The files that a grammar imports, read from disk.

use std::path::{Path, PathBuf};
use std::{fs, io};

use fl_core::read::{LoadError, Loader};
use fl_core::{FileId, Limits, Sources};

use crate::files::{read_bytes, text_of};

/// Loads each imported file once, and remembers which were asked for.
#[derive(Debug)]
pub struct Imports {
    /// What paths are relative to.
    base: PathBuf,
    /// The grammar that does the importing, if it is a file.
    main: Option<PathBuf>,
    /// The files met so far, each with its path and its canonical path. The first is the main one.
    known: Vec<(FileId, PathBuf, Option<PathBuf>)>,
    /// Every path that was asked for, and whether it was read.
    asked: Vec<(PathBuf, bool)>,
}

impl Imports {
    /// For the grammar at `main`, a path from `base`. With none, imports are looked for in `base`.
    pub fn new(base: &Path, main: Option<&Path>) -> Self {
        Self { base: base.to_owned(), main: main.map(Path::to_owned), known: Vec::new(), asked: Vec::new() }
    }

    /// The paths on which the parser depends, each with whether it could be read.
    pub fn paths(&self) -> &[(PathBuf, bool)] {
        &self.asked
    }

    fn read(
        &mut self,
        sources: &mut Sources,
        path: &Path,
        overrides: &Limits,
        add: impl FnOnce(&mut Sources, &str, &[u8]) -> io::Result<FileId>,
    ) -> io::Result<FileId> {
        let canonical = fs::canonicalize(self.base.join(path))?;
        if let Some(known) = self.known.iter().find(|known| known.2.as_ref() == Some(&canonical)) {
            return Ok(known.0);
        }
        if !canonical.is_file() {
            return Err(io::Error::other("it is not a regular file"));
        }
        let file = add(sources, &path.display().to_string(), &read_bytes(&canonical, overrides)?)?;
        self.known.push((file, path.to_owned(), Some(canonical)));
        Ok(file)
    }

    /// As [`Loader::load`], with `add` to make a source of the name and bytes of a new file.
    pub fn load_with(
        &mut self,
        sources: &mut Sources,
        importer: FileId,
        path: &str,
        overrides: &Limits,
        add: impl FnOnce(&mut Sources, &str, &[u8]) -> io::Result<FileId>,
    ) -> Result<FileId, LoadError> {
        if self.known.is_empty() {
            let canonical = self.main.as_ref().and_then(|main| fs::canonicalize(self.base.join(main)).ok());
            self.known.push((importer, self.main.clone().unwrap_or_default(), canonical));
        }
        let folder = self.known.iter().find(|known| known.0 == importer).and_then(|known| known.1.parent());
        let path = folder.unwrap_or(Path::new("")).join(path);
        let file = self.read(sources, &path, overrides, add);
        let asked = (self.base.join(&path), file.is_ok());
        if !self.asked.contains(&asked) {
            self.asked.push(asked);
        }
        file.map_err(|error| match (error.kind(), error.get_ref().and_then(|it| it.downcast_ref())) {
            (_, Some(&exceeded)) => LoadError::TooLarge(exceeded),
            (io::ErrorKind::NotFound, _) => {
                LoadError::Unreadable(format!("there is no file `{}`", path.display()))
            }
            _ => LoadError::Unreadable(error.to_string()),
        })
    }
}

impl Loader for Imports {
    fn load(
        &mut self,
        sources: &mut Sources,
        importer: FileId,
        path: &str,
        overrides: &Limits,
    ) -> Result<FileId, LoadError> {
        self.load_with(sources, importer, path, overrides, |sources, name, bytes| {
            Ok(sources.add(name, text_of(bytes)?))
        })
    }
}
