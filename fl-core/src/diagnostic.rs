//! Errors and warnings about a grammar, as data.

use crate::sort::Sort;
use crate::{Limit, LimitExceeded, Span};

/// Whether a diagnostic stops the build.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// The grammar is refused.
    Error,
    /// The grammar works, but probably not as meant.
    Warning,
}

/// A remark on a piece of source text.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Label {
    /// The text remarked on.
    pub span: Span,
    /// The remark, possibly empty.
    pub message: String,
}

/// One error or warning.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// Error or warning.
    pub severity: Severity,
    /// A stable name for the kind of fault, such as `conflict` or `unused-token`.
    pub code: &'static str,
    /// What is wrong, in one line.
    pub message: String,
    /// The places involved. The first is the place of the fault.
    pub labels: Vec<Label>,
    /// Evidence and background.
    pub notes: Vec<String>,
    /// Ways to mend the fault.
    pub help: Vec<String>,
    /// The limit that was hit, where the question is undecided and not answered with no.
    pub limit: Option<Limit>,
}

impl Diagnostic {
    /// An error with no place yet.
    pub fn error(code: &'static str, message: impl Into<String>) -> Self {
        let (labels, notes, help) = Default::default();
        Self { severity: Severity::Error, code, message: message.into(), labels, notes, help, limit: None }
    }

    /// A fault of notation at `span`, and how to mend it.
    #[cfg(feature = "theory")]
    pub(crate) fn syntax(span: Span, message: impl Into<String>, help: impl Into<String>) -> Self {
        Self::error("syntax", message).with_label(span, "").with_help(help)
    }

    /// A warning with no place yet.
    pub fn warning(code: &'static str, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(code, message) }
    }

    /// Adds a place.
    #[must_use]
    pub fn with_label(mut self, span: Span, message: impl Into<String>) -> Self {
        self.labels.push(Label { span, message: message.into() });
        self
    }

    /// Adds evidence or background.
    #[must_use]
    pub fn with_note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    /// Adds a way to mend the fault.
    #[must_use]
    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.help.push(help.into());
        self
    }

    /// The place of the fault, if it has one.
    pub fn span(&self) -> Option<Span> {
        self.labels.first().map(|label| label.span)
    }
}

impl From<LimitExceeded> for Diagnostic {
    fn from(exceeded: LimitExceeded) -> Self {
        let error = Self::error("limit", exceeded.what()).with_help(exceeded.remedy());
        Self { limit: Some(exceeded.limit), ..error }
    }
}

/// Collects what every stage has to say, so that a file's errors are reported at once.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Diagnostics(Vec<Diagnostic>);

impl Diagnostics {
    /// An empty collection.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds one.
    pub fn push(&mut self, diagnostic: Diagnostic) {
        self.0.push(diagnostic);
    }

    /// The errors, in the order added.
    pub fn errors(&self) -> impl Iterator<Item = &Diagnostic> {
        self.0.iter().filter(|diagnostic| diagnostic.severity == Severity::Error)
    }

    /// Whether any is an error.
    pub fn has_errors(&self) -> bool {
        self.errors().next().is_some()
    }

    /// Runs a reader, and adds what it reports in the order of the source text. Gives nothing if that is an error.
    pub(crate) fn reading<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mut found = Self::new();
        let result = read(&mut found).filter(|_| !found.has_errors());
        found.sort();
        self.extend(found);
        result
    }

    /// Puts them in the order of the source text.
    pub fn sort(&mut self) {
        self.0.arrange_by_key(Diagnostic::span);
    }
}

impl std::ops::Deref for Diagnostics {
    type Target = [Diagnostic];

    fn deref(&self) -> &[Diagnostic] {
        &self.0
    }
}

impl Extend<Diagnostic> for Diagnostics {
    fn extend<I: IntoIterator<Item = Diagnostic>>(&mut self, diagnostics: I) {
        self.0.extend(diagnostics);
    }
}

impl IntoIterator for Diagnostics {
    type Item = Diagnostic;
    type IntoIter = std::vec::IntoIter<Diagnostic>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}
