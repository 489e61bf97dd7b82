//! What a build script can see of the errors and warnings about a grammar.
//!
//! These are views of the diagnostics of `fl-core`, whose own types are free to change.

use std::fmt;
use std::ops::Range;

use fl_core::{Diagnostics, Limit, Severity, SourceFile, Sources};

use crate::render::{Style, render};

/// The errors and warnings about a grammar. It displays as rustc would show them.
///
/// ```
/// use fl_gen::{Builder, Error, Severity};
///
/// let path = std::env::temp_dir().join(format!("fl-report-{}.fl", std::process::id()));
/// std::fs::write(&path, "pub List = Item*;")?;
/// let Err(Error::Grammar(report)) = Builder::new(&path).generate() else { panic!("`Item` is undefined") };
///
/// let diagnostic = report.diagnostics().next().unwrap();
/// assert_eq!((diagnostic.severity(), diagnostic.code()), (Severity::Error, "undefined-name"));
/// let place = diagnostic.labels().next().unwrap();
/// assert_eq!((place.line(), place.column(), place.span()), (1, 12, 11..15));
/// # std::fs::remove_file(path)?;
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Report {
    pub(crate) sources: Sources,
    pub(crate) diagnostics: Diagnostics,
}

/// One error or warning of a [`Report`]. It displays as rustc would show it.
#[derive(Clone, Copy)]
pub struct Diagnostic<'report> {
    sources: &'report Sources,
    data: &'report fl_core::Diagnostic,
}

/// A place in a grammar file, with what a [`Diagnostic`] says of it.
#[derive(Clone, Copy)]
pub struct Label<'report> {
    file: &'report SourceFile,
    data: &'report fl_core::Label,
}

impl Report {
    /// The errors and warnings, in the order of the source text.
    pub fn diagnostics(&self) -> impl ExactSizeIterator<Item = Diagnostic<'_>> {
        self.diagnostics.iter().map(|data| Diagnostic { sources: &self.sources, data })
    }

    /// Whether there is nothing to report.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.diagnostics.is_empty()
    }

    /// The text that it displays as, plain or in colour.
    ///
    /// Of more than a hundred diagnostics, errors are shown before warnings, and a last line counts the others.
    #[must_use]
    pub fn render(&self, style: Style) -> String {
        render(&self.sources, &self.diagnostics, style).trim_end().to_owned()
    }
}

/// The data behind a report.
pub fn report_parts(report: &Report) -> (&Sources, &[fl_core::Diagnostic]) {
    (&report.sources, &report.diagnostics)
}

impl<'report> Diagnostic<'report> {
    /// Error or warning.
    #[must_use]
    pub fn severity(&self) -> Severity {
        self.data.severity
    }

    /// A stable name for the kind of fault, such as `conflict` or `unused-token`.
    #[must_use]
    pub fn code(&self) -> &'report str {
        self.data.code
    }

    /// What is wrong, in one line.
    #[must_use]
    pub fn message(&self) -> &'report str {
        &self.data.message
    }

    /// The places involved. The first is the place of the fault.
    pub fn labels(&self) -> impl Iterator<Item = Label<'report>> + use<'report> {
        let sources = self.sources;
        self.data.labels.iter().filter_map(|data| Some(Label { file: sources.get(data.span.file())?, data }))
    }

    /// Evidence and background.
    pub fn notes(&self) -> impl Iterator<Item = &'report str> + use<'report> {
        self.data.notes.iter().map(String::as_str)
    }

    /// Ways to mend the fault.
    pub fn help(&self) -> impl Iterator<Item = &'report str> + use<'report> {
        self.data.help.iter().map(String::as_str)
    }

    /// The limit that was hit, if that is the fault.
    #[must_use]
    pub fn limit(&self) -> Option<Limit> {
        self.data.limit
    }
}

impl<'report> Label<'report> {
    /// The name of the grammar file, as messages show it.
    #[must_use]
    pub fn file(&self) -> &'report str {
        self.file.name()
    }

    /// The bytes, counted in the file's text as UTF-8 with LF and no byte-order mark.
    #[must_use]
    pub fn span(&self) -> Range<usize> {
        self.data.span.range()
    }

    /// The line on which the span starts, from 1.
    #[must_use]
    pub fn line(&self) -> usize {
        self.file.line(self.span().start)
    }

    /// The column at which the span starts, in characters from 1.
    #[must_use]
    pub fn column(&self) -> usize {
        self.file.column(self.span().start)
    }

    /// The remark, possibly empty.
    #[must_use]
    pub fn message(&self) -> &'report str {
        &self.data.message
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(Style::Plain))
    }
}

impl fmt::Display for Diagnostic<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(render(self.sources, std::slice::from_ref(self.data), Style::Plain).trim_end())
    }
}

impl fmt::Debug for Diagnostic<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.data.fmt(f)
    }
}

impl fmt::Debug for Label<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.data.fmt(f)
    }
}
