//! Source texts and places in them.

use std::ops::Range;

id! {
    /// A file of [`Sources`].
    pub FileId
}

/// A range of bytes in a source file.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    file: FileId,
    start: u32,
    end: u32,
}

impl Span {
    /// The bytes `range` of `file`.
    pub fn new(file: FileId, range: Range<usize>) -> Self {
        Self { file, start: range.start as u32, end: range.end as u32 }
    }

    /// The file.
    pub fn file(self) -> FileId {
        self.file
    }

    /// The bytes.
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// The least span that covers both, which must be in one file.
    #[must_use]
    pub fn to(self, other: Span) -> Span {
        Span { file: self.file, start: self.start.min(other.start), end: self.end.max(other.end) }
    }
}

/// Lines are counted for each block of this many bytes, so a text of empty lines needs no more room than another.
const BLOCK: usize = 64;

/// A named text.
#[derive(Debug, Clone)]
pub struct SourceFile {
    name: String,
    text: String,
    /// The number of line breaks before each [`BLOCK`] of the text.
    breaks: Vec<u32>,
}

impl SourceFile {
    /// The name that messages show, usually a path.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The whole text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The line that holds a byte offset, from 1.
    pub fn line(&self, offset: usize) -> usize {
        let offset = offset.min(self.text.len());
        let block = &self.text.as_bytes()[offset - offset % BLOCK..offset];
        self.breaks[offset / BLOCK] as usize + block.split(|&byte| byte == b'\n').count()
    }

    /// The column of a byte offset, in characters from 1.
    pub fn column(&self, offset: usize) -> usize {
        let before = (0..=offset.min(self.text.len())).rfind(|&at| self.text.is_char_boundary(at));
        let start = self.text[..before.unwrap_or(0)].rfind('\n').map_or(0, |at| at + 1);
        fl_runtime::__private::line_column(&self.text.as_bytes()[start..], offset - start).1
    }
}

/// The texts that [`Span`]s refer to.
#[derive(Debug, Clone, Default)]
pub struct Sources {
    files: Vec<SourceFile>,
}

impl Sources {
    /// No files yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a text under the name that messages should show.
    pub fn add(&mut self, name: impl Into<String>, text: impl Into<String>) -> FileId {
        let text = text.into();
        let (mut breaks, mut count) = (Vec::with_capacity(text.len() / BLOCK + 1), 0);
        for (at, _) in text.match_indices('\n') {
            breaks.resize(at / BLOCK + 1, count);
            count += 1;
        }
        breaks.resize(text.len() / BLOCK + 1, count);
        self.files.push(SourceFile { name: name.into(), text, breaks });
        FileId::new(self.files.len() - 1)
    }

    /// The file with this id, if it was added here.
    pub fn get(&self, file: FileId) -> Option<&SourceFile> {
        self.files.get(file.index())
    }

    /// Every file, in the order added.
    pub fn files(&self) -> &[SourceFile] {
        &self.files
    }
}
