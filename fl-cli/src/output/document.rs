//! A result for people to read, in no particular format yet.

use super::{Stream, Table};

/// What a piece of text means, which a format may show by colour or weight.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Tone {
    #[default]
    Plain,
    /// A heading or a name.
    Strong,
    /// A yes.
    Good,
    /// A no, or a conflict.
    Bad,
    /// An undecided answer.
    Unsure,
}

/// One line of text in one tone. It holds no markup: each format escapes it.
#[derive(Debug, Clone, Default)]
pub(crate) struct Text {
    pub(super) content: String,
    pub(super) tone: Tone,
}

impl Text {
    pub(crate) fn new(content: impl Into<String>, tone: Tone) -> Self {
        Self { content: content.into(), tone }
    }
}

impl<S: Into<String>> From<S> for Text {
    fn from(content: S) -> Self {
        Self::new(content, Tone::Plain)
    }
}

#[derive(Debug)]
pub(super) enum Block {
    Heading(String),
    Paragraph(Text),
    Table(Table),
    /// Whole lines that are printed exactly as they are.
    Verbatim(String),
    /// The same, one line at a time and without the line breaks.
    Lines(Stream<str>),
    /// A long table in parts, of which the first has the header. Each part is aligned by itself.
    Parts(Stream<Table>),
}

/// Blocks, from top to bottom.
#[derive(Debug, Default)]
pub(crate) struct Document {
    pub(super) blocks: Vec<Block>,
}

impl Document {
    pub(crate) fn new() -> Self {
        Self::default()
    }

    pub(crate) fn heading(self, text: impl Into<String>) -> Self {
        self.with(Block::Heading(text.into()))
    }

    pub(crate) fn paragraph(self, text: impl Into<Text>) -> Self {
        self.with(Block::Paragraph(text.into()))
    }

    pub(crate) fn table(self, table: Table) -> Self {
        self.with(Block::Table(table))
    }

    pub(crate) fn verbatim(self, lines: impl Into<String>) -> Self {
        self.with(Block::Verbatim(lines.into()))
    }

    pub(crate) fn lines(self, lines: Stream<str>) -> Self {
        self.with(Block::Lines(lines))
    }

    pub(crate) fn table_in_parts(self, parts: Stream<Table>) -> Self {
        self.with(Block::Parts(parts))
    }

    fn with(mut self, block: Block) -> Self {
        self.blocks.push(block);
        self
    }
}
