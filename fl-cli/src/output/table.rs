//! The one table type.

use super::{Text, Tone};

/// Rows of cells, perhaps under a header. A row may be shorter than the others.
#[derive(Debug, Default)]
pub(crate) struct Table {
    pub(super) header: Option<Vec<Text>>,
    pub(super) rows: Vec<Vec<Text>>,
}

impl Table {
    /// A table whose columns have these titles.
    pub(crate) fn new<S: Into<String>>(titles: impl IntoIterator<Item = S>) -> Self {
        let header = titles.into_iter().map(|title| Text::new(title, Tone::Strong)).collect();
        Self { header: Some(header), rows: Vec::new() }
    }

    /// A table with no titles, such as a list of questions and answers.
    pub(crate) fn without_header() -> Self {
        Self::default()
    }

    /// The number of cells in the longest row.
    pub(super) fn columns(&self) -> usize {
        self.header.iter().chain(&self.rows).map(Vec::len).max().unwrap_or(0)
    }

    pub(crate) fn row<T: Into<Text>>(&mut self, cells: impl IntoIterator<Item = T>) {
        self.rows.push(cells.into_iter().map(Into::into).collect());
    }
}
