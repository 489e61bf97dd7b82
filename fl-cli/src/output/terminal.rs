//! Documents as text for a terminal or a pipe.

use std::borrow::Cow;
use std::io::{self, Write};

use anstyle::{AnsiColor, Style};
use unicode_width::UnicodeWidthStr;

use super::document::Block;
use super::{Document, Table, Text, Tone, fit};

/// The spaces between two columns.
pub(super) const GAP: usize = 2;
const SPACES: [u8; 64] = [b' '; 64];
/// A wider cell pushes its own row along and leaves the other rows alone.
const WIDEST_COLUMN: usize = 60;

/// Tables are fitted into `width`, unless it is 0.
pub(super) fn write(
    out: &mut impl Write,
    document: &Document,
    colored: bool,
    width: Option<usize>,
) -> io::Result<()> {
    let mut terminal = Terminal { out, colored, width: width.filter(|&width| width > 0) };
    let mut needs_gap = false;
    for block in &document.blocks {
        if needs_gap {
            writeln!(terminal.out)?;
        }
        match block {
            Block::Heading(text) => terminal.row(&[Text::new(text, Tone::Strong)], &[])?,
            Block::Paragraph(text) => terminal.row(std::slice::from_ref(text), &[])?,
            Block::Table(table) => terminal.table(table)?,
            Block::Verbatim(lines) => terminal.out.write_all(lines.as_bytes())?,
            Block::Lines(lines) => lines.each(|line| writeln!(terminal.out, "{line}"))?,
            Block::Parts(parts) => parts.each(|part| terminal.table(part))?,
        }
        needs_gap = !matches!(block, Block::Heading(_));
    }
    Ok(())
}

struct Terminal<W> {
    out: W,
    colored: bool,
    width: Option<usize>,
}

impl<W: Write> Terminal<W> {
    fn table(&mut self, table: &Table) -> io::Result<()> {
        if let Some(bands) = self.width.and_then(|width| fit::bands(table, width)) {
            for (index, band) in bands.enumerate() {
                if index > 0 {
                    writeln!(self.out)?;
                }
                band.lines.iter().try_for_each(|line| self.row(line, &band.widths))?;
            }
            return Ok(());
        }
        let rows = || table.header.iter().chain(&table.rows);
        let mut widths = vec![0; table.columns()];
        for (column, cell) in rows().flat_map(|row| row.iter().enumerate()) {
            let width = measured(&cell.content).1;
            if width <= WIDEST_COLUMN {
                widths[column] = widths[column].max(width);
            }
        }
        rows().try_for_each(|row| self.row(row, &widths))
    }

    /// Padding is written only before more text, so no line ends in spaces.
    fn row(&mut self, cells: &[Text], widths: &[usize]) -> io::Result<()> {
        let mut padding = 0;
        for (column, cell) in cells.iter().enumerate() {
            let (content, used) = measured(&cell.content);
            if !content.is_empty() {
                while padding > 0 {
                    let spaces = &SPACES[..padding.min(SPACES.len())];
                    self.out.write_all(spaces)?;
                    padding -= spaces.len();
                }
                match self.colored.then(|| style(cell.tone)) {
                    Some(style) => write!(self.out, "{style}{content}{style:#}")?,
                    None => self.out.write_all(content.as_bytes())?,
                }
            }
            padding += widths.get(column).map_or(0, |width| width.saturating_sub(used)) + GAP;
        }
        self.out.write_all(b"\n")
    }
}

/// The printable text and its width. Most cells of a long table are plain ASCII.
fn measured(text: &str) -> (Cow<'_, str>, usize) {
    if text.bytes().fold(true, |plain, byte| plain & matches!(byte, b' '..=b'~')) {
        return (text.into(), text.len());
    }
    let text = printable(text);
    let width = text.width();
    (text, width)
}

fn style(tone: Tone) -> Style {
    match tone {
        Tone::Plain => Style::new(),
        Tone::Strong => Style::new().bold(),
        Tone::Good => AnsiColor::Green.on_default(),
        Tone::Bad => AnsiColor::Red.on_default().bold(),
        Tone::Unsure => AnsiColor::Yellow.on_default(),
    }
}

/// The text with its control characters escaped, so that a user's text cannot drive the terminal.
pub(super) fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(char::is_control) {
        return text.into();
    }
    text.chars().map(|c| if c.is_control() { c.escape_debug().to_string() } else { c.to_string() }).collect()
}
