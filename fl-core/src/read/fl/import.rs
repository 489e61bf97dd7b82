//! `import "other.fl";`: the declarations of every file that is reached, each once, in one tree.

use rustc_hash::FxHashSet;

use super::syntax::File;
use super::{header_limits, parse};
use crate::{Diagnostic, Diagnostics, FileId, Limit, LimitExceeded, Limits, Sources, Span};

/// Finds the files that a grammar imports.
pub trait Loader {
    /// Adds to `sources` the file that `importer` calls `path`. A file that was met before, under
    /// any path and the first file included, must give the same id again.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, or is too large for `overrides` and the limit that it sets itself.
    fn load(
        &mut self,
        sources: &mut Sources,
        importer: FileId,
        path: &str,
        overrides: &Limits,
    ) -> Result<FileId, LoadError>;
}

/// Why a [`Loader`] gives no file.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum LoadError {
    /// It cannot be read, for a reason that is part of a message.
    Unreadable(String),
    /// It is over [`Limit::FileSize`].
    TooLarge(LimitExceeded),
}

/// The loader for a grammar that is only a text.
pub(super) struct NoFiles;

impl Loader for NoFiles {
    fn load(&mut self, _: &mut Sources, _: FileId, _: &str, _: &Limits) -> Result<FileId, LoadError> {
        Err(LoadError::Unreadable("this grammar was read with no access to files".to_owned()))
    }
}

/// Parses `main` and all that it imports. `None` if a file is too large.
pub(super) fn parse_all(
    sources: &mut Sources,
    main: FileId,
    loader: &mut dyn Loader,
    overrides: &Limits,
    diagnostics: &mut Diagnostics,
) -> Option<File> {
    let (mut tree, mut files, mut followed) = (File::default(), vec![main], 0);
    let mut next = 0;
    while let Some(&file) = files.get(next) {
        next += 1;
        let text = sources.get(file).expect("the file is one of the sources").text();
        let limits = header_limits(text, overrides);
        if let Err(exceeded) =
            limits.check(Limit::FileSize, text.len()).and_then(|()| limits.check_words(text))
        {
            diagnostics.push(Diagnostic::from(exceeded).with_label(Span::new(file, 0..0), ""));
            return None;
        }
        tree = parse::parse_more(tree, text, file, diagnostics);
        for (path, span) in &tree.imports[std::mem::replace(&mut followed, tree.imports.len())..] {
            match loader.load(sources, file, path, overrides) {
                Ok(imported) if files.contains(&imported) => {}
                Ok(imported) => files.push(imported),
                Err(LoadError::TooLarge(exceeded)) => {
                    diagnostics.push(Diagnostic::from(exceeded).with_label(*span, "this file is too large"));
                    return None;
                }
                Err(LoadError::Unreadable(reason)) => {
                    tree.truncated = true;
                    diagnostics.push(
                        Diagnostic::error("import", format!("cannot import {path:?}: {reason}"))
                            .with_label(*span, "")
                            .with_help("the path is relative to the file that holds the `import`"),
                    );
                }
            }
        }
    }
    tree.imported = files.split_off(1);
    if !tree.imported.is_empty() {
        merge(&mut tree, main);
    }
    Some(tree)
}

/// Drops what an earlier file has said already, and the `pub` of imported rules.
fn merge(tree: &mut File, main: FileId) {
    tree.rules.iter_mut().for_each(|rule| rule.public &= rule.name.span.file() == main);
    let mut setters = rustc_hash::FxHashMap::default();
    tree.attributes
        .retain(|it| *setters.entry(it.name.text.clone()).or_insert(it.span.file()) == it.span.file());
    let mut uses = FxHashSet::default();
    tree.uses.retain(|item| uses.insert(item.text.split_whitespace().collect::<Vec<_>>().join(" ")));
    let mut skips = FxHashSet::default();
    tree.tokens.retain(|token| {
        let is_plain_skip = token.name.is_none() && token.foreign.is_none() && token.attributes.is_empty();
        !is_plain_skip || skips.insert(token.quoted.pattern.clone()) || token.quoted.span.file() == main
    });
}
