//! Indented source text.

/// Appends one formatted line to a [`Writer`].
macro_rules! put {
    ($writer:expr, $($format:tt)*) => { $writer.line(&format!($($format)*)) };
}
pub(crate) use put;

/// Collects lines of Rust and indents them by their brackets.
#[derive(Debug, Default)]
pub(crate) struct Writer {
    text: String,
    depth: usize,
    /// The size in bytes past which nothing more is kept.
    most: Option<usize>,
}

impl Writer {
    /// A writer that drops what comes once it has more than `most` bytes.
    pub(crate) fn within(most: usize) -> Self {
        Self { most: Some(most), ..Self::default() }
    }

    /// The bytes written so far.
    pub(crate) fn size(&self) -> usize {
        self.text.len()
    }

    /// Whether it drops what comes.
    pub(crate) fn is_full(&self) -> bool {
        matches!(self.most, Some(most) if self.text.len() > most)
    }

    /// Appends each line of `text`. A line that ends in an opening bracket indents what follows, up
    /// to the line that starts with a closing one.
    pub(crate) fn line(&mut self, text: &str) {
        for line in text.split('\n').map(str::trim) {
            if line.starts_with(['}', ']', ')']) {
                self.depth = self.depth.saturating_sub(1);
            }
            self.verbatim(line);
            if line.ends_with(['{', '[', '(']) && !line.starts_with("//") {
                self.depth += 1;
            }
        }
    }

    /// Appends `text` unchanged at the current indentation, for code that the user wrote.
    pub(crate) fn verbatim(&mut self, text: &str) {
        if self.is_full() {
            return;
        }
        if !text.is_empty() {
            self.text.extend(std::iter::repeat_n("    ", self.depth.min(24)));
            self.text.push_str(text);
        }
        self.text.push('\n');
    }

    /// Appends `text` as a doc comment.
    pub(crate) fn doc(&mut self, text: &str) {
        text.lines().for_each(|line| self.verbatim(format!("/// {line}").trim_end()));
    }

    /// Appends `values` separated by commas, as many on a line as fit.
    pub(crate) fn values<T: std::fmt::Display>(&mut self, values: impl IntoIterator<Item = T>) {
        use std::fmt::Write as _;
        let mut line = String::new();
        for value in values {
            let _ = write!(line, "{value}, ");
            if line.len() > 90 {
                self.verbatim(line.trim_end());
                line.clear();
            }
        }
        if !line.is_empty() {
            self.verbatim(line.trim_end());
        }
    }

    /// The source written so far.
    pub(crate) fn finish(self) -> String {
        self.text
    }
}
