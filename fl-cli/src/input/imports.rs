//! The files that a `.fl` file imports, read like the operand itself.

use std::path::Path;

use fl_core::grammar::Grammar;
use fl_core::read::{self, LoadError, Loader};
use fl_core::{Diagnostics, FileId, Limits, Sources};
use fl_gen::__private::Imports;

use super::decode;
use super::title::Notation;
use crate::context::Context;
use crate::failure::Failure;

/// Reads a `.fl` file with what it imports. `path` is where it is, unless it is standard input.
pub(super) fn read(cx: &mut Context, file: FileId, path: Option<&Path>) -> Result<Grammar, Failure> {
    let imports = Imports::new(Path::new(""), path);
    let mut loader = SavedFiles { imports, encoding: cx.reading.encoding, titles: Diagnostics::new() };
    let grammar = read::fl_with_imports(&mut cx.sources, file, &mut loader, &cx.limits, &mut cx.diagnostics);
    cx.diagnostics.extend(loader.titles);
    grammar.ok_or(Failure::Refused)
}

struct SavedFiles {
    imports: Imports,
    encoding: Option<&'static encoding_rs::Encoding>,
    /// The warnings of titles.
    titles: Diagnostics,
}

impl Loader for SavedFiles {
    fn load(
        &mut self,
        sources: &mut Sources,
        importer: FileId,
        path: &str,
        overrides: &Limits,
    ) -> Result<FileId, LoadError> {
        self.imports.load_with(sources, importer, path, overrides, |sources, name, bytes| {
            let text = decode::operand_text(name, bytes, self.encoding).map(decode::unwrapped).map_err(
                |failure| {
                    let mut said = Diagnostics::new();
                    failure.report(&mut said);
                    let parts = said.into_iter().flat_map(|it| [it.message].into_iter().chain(it.help));
                    std::io::Error::other(parts.collect::<Vec<_>>().join("; "))
                },
            )?;
            Ok(Notation::FL.add(name, Notation::FL.split(&text, |_| false), sources, &mut self.titles))
        })
    }
}
