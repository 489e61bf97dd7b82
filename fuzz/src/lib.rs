//! What the fuzz targets share: small limits, and the checks of whatever a reader gives.

pub mod grammar;
pub mod parser;
pub mod theory;

use fl_core::{Diagnostic, Diagnostics, FileId, Limit, Limits, Sources};
use fl_gen::__private::render;
use fl_gen::Style;

/// Limits under which no input should take long. They win over those that an input sets.
pub fn limits() -> Limits {
    let mut limits = Limits::new();
    for &limit in Limit::ALL {
        let most = match limit {
            Limit::K => 3,
            Limit::FileSize | Limit::CodeSize => continue,
            Limit::PlanWork => 50_000,
            Limit::States => 500,
            _ => 5_000,
        };
        limits.set(limit, limit.default_value().min(most));
    }
    limits
}

/// A text to read, and what is said about it.
pub struct Reading {
    pub sources: Sources,
    pub file: FileId,
    pub diagnostics: Diagnostics,
}

impl Reading {
    pub fn new(text: &str) -> Self {
        let mut sources = Sources::new();
        let file = sources.add("input", text);
        Self { sources, file, diagnostics: Diagnostics::new() }
    }

    /// The value, with the error put among the diagnostics.
    pub fn keep<T>(&mut self, result: Result<T, Diagnostic>) -> Option<T> {
        result.map_err(|error| self.diagnostics.push(error)).ok()
    }

    /// Checks that a failure has a reason and that every place lies in its file, and renders the first.
    pub fn finish<T>(&self, value: Option<T>) -> Option<T> {
        assert!(value.is_some() || self.diagnostics.has_errors(), "refused with no error");
        for diagnostic in self.diagnostics.iter() {
            for label in &diagnostic.labels {
                let text = self.sources.get(label.span.file()).map(|file| file.text());
                assert!(text.and_then(|it| it.get(label.span.range())).is_some(), "stray: {diagnostic:?}");
            }
        }
        render(&self.sources, &self.diagnostics[..self.diagnostics.len().min(1)], Style::Plain);
        value
    }

    /// The value read from what fl itself has printed, which only a limit may refuse.
    #[track_caller]
    pub fn expect<T>(&self, value: Option<T>) -> Option<T> {
        let is_limit = |error: &Diagnostic| error.limit.is_some() || error.code == "limit";
        assert!(
            value.is_some() || self.diagnostics.errors().any(is_limit),
            "does not read back:\n{}\n{}",
            render(&self.sources, &self.diagnostics, Style::Plain),
            self.sources.files()[0].text(),
        );
        value
    }
}

/// Runs a reader that stops at its first error, and checks what it says.
pub fn read<T>(
    text: &str,
    reader: impl FnOnce(FileId, &mut Diagnostics) -> Result<T, Diagnostic>,
) -> Option<T> {
    let mut reading = Reading::new(text);
    let result = reader(reading.file, &mut reading.diagnostics);
    let value = reading.keep(result);
    reading.finish(value)
}

/// Runs such a reader on what fl has printed.
#[track_caller]
pub fn read_back<T>(
    text: &str,
    reader: impl FnOnce(FileId, &mut Diagnostics) -> Result<T, Diagnostic>,
) -> Option<T> {
    let mut reading = Reading::new(text);
    let result = reader(reading.file, &mut reading.diagnostics);
    let value = reading.keep(result);
    reading.expect(value)
}

/// An input's two parts, which its first NUL divides: a grammar, and a second file or a sentence.
pub fn split(text: &str) -> (&str, &str) {
    text.split_once('\0').unwrap_or((text, ""))
}
