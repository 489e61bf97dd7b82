//! An error shown in its line of the input, as rustc would show it.
//!
//! Only the bytes near the error are looked at, so the cost does not depend on the size of the input.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::ops::{Range, RangeInclusive};

use crate::Error;

/// The most columns of a line that are shown, and how many of them a cut keeps before the error.
const COLUMNS: usize = 100;
const COLUMNS_BEFORE: usize = 40;
/// How far from the start of the error bytes are looked at.
const REACH: usize = 8 * COLUMNS;
const CUT: &str = "...";

/// The main blocks of combining marks and of other characters with no width.
const NO_WIDTH: [RangeInclusive<char>; 8] = [
    '\u{300}'..='\u{36F}',
    '\u{1AB0}'..='\u{1AFF}',
    '\u{1DC0}'..='\u{1DFF}',
    '\u{200B}'..='\u{200F}',
    '\u{20D0}'..='\u{20FF}',
    '\u{3099}'..='\u{309A}',
    '\u{FE00}'..='\u{FE0F}',
    '\u{FE20}'..='\u{FE2F}',
];

/// The main blocks of East Asian characters and emoji, which take two columns.
const WIDE: [RangeInclusive<char>; 13] = [
    '\u{1100}'..='\u{115F}',
    '\u{2E80}'..='\u{303E}',
    '\u{3041}'..='\u{A4CF}',
    '\u{AC00}'..='\u{D7A3}',
    '\u{F900}'..='\u{FAFF}',
    '\u{FE30}'..='\u{FE6F}',
    '\u{FF01}'..='\u{FF60}',
    '\u{FFE0}'..='\u{FFE6}',
    '\u{1F300}'..='\u{1F64F}',
    '\u{1F680}'..='\u{1F6FF}',
    '\u{1F900}'..='\u{1F9FF}',
    '\u{1FA70}'..='\u{1FAFF}',
    '\u{20000}'..='\u{3FFFD}',
];

impl Error {
    /// Shows the error under its line of `source`, the text or bytes that were parsed, which go by `name`.
    ///
    /// ```
    /// let source = "let x;\nprint y;";
    /// let error = fl_runtime::Error::new(source, 13..14, "`y` is not declared");
    /// let shown = "\
    /// error: `y` is not declared
    ///  --> main.txt:2:7
    ///   |
    /// 2 | print y;
    ///   |       ^";
    /// assert_eq!(error.snippet("main.txt", source).to_string(), shown);
    /// ```
    #[must_use]
    pub fn snippet<'a, S>(&'a self, name: impl fmt::Display + 'a, source: &'a S) -> impl fmt::Display + 'a
    where
        S: AsRef<[u8]> + ?Sized,
    {
        Snippet { error: self, name, source: source.as_ref() }
    }
}

struct Snippet<'a, N> {
    error: &'a Error,
    name: N,
    source: &'a [u8],
}

impl<N: fmt::Display> fmt::Display for Snippet<'_, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { error, name, source } = self;
        let number = format!("{}", error.line());
        let margin = " ".repeat(number.len());
        let (text, marked) = excerpt(source, error.span());
        writeln!(f, "error: {}", error.message())?;
        writeln!(f, "{margin}--> {name}:{number}:{}\n{margin} |", error.column())?;
        writeln!(f, "{}", format!("{number} | {text}").trim_end())?;
        write!(f, "{margin} | {}{}", " ".repeat(marked.start), "^".repeat(marked.len().max(1)))?;
        let inside = source.get(error.span()).and_then(<[u8]>::split_last).map_or(&[][..], |(_, rest)| rest);
        match inside.iter().filter(|&&byte| byte == b'\n').count() {
            0 => Ok(()),
            more => write!(f, " and on to line {}", error.line() + more),
        }
    }
}

/// A character or stray byte as it is shown.
struct Cell {
    offset: usize,
    text: String,
    width: usize,
}

/// The line on which `span` starts, cut to size, and the columns of it that `span` covers.
fn excerpt(source: &[u8], span: Range<usize>) -> (String, Range<usize>) {
    let start = span.start.min(source.len());
    let near = start.saturating_sub(REACH)..source.len().min(start + REACH);
    let first = source[near.start..start].iter().rposition(|&byte| byte == b'\n');
    let last = source[start..near.end].iter().position(|&byte| byte == b'\n');
    let line = first.map_or(near.start, |at| near.start + at + 1)..last.map_or(near.end, |at| start + at);
    let bytes = &source[line.clone()];
    let cells = cells(bytes.strip_suffix(b"\r").unwrap_or(bytes), line.start);
    let width = |cells: &[Cell]| cells.iter().map(|cell| cell.width).sum::<usize>();

    let at = cells.partition_point(|cell| cell.offset < start);
    let cut_before = width(&cells) > COLUMNS && width(&cells[..at]) > COLUMNS_BEFORE + CUT.len();
    let from = if cut_before { at - fitting(cells[..at].iter().rev(), COLUMNS_BEFORE) } else { 0 };
    let to = from + fitting(cells[from..].iter(), COLUMNS);
    let end = cells.partition_point(|cell| cell.offset < span.end).clamp(at, to.max(at));

    let mut text = String::from(if cut_before { CUT } else { "" });
    let column = text.len() + width(&cells[from..at]);
    text.extend(cells[from..to].iter().map(|cell| cell.text.as_str()));
    text += if to < cells.len() { CUT } else { "" };
    (text, column..column + width(&cells[at..end]))
}

/// How many of `cells` fit in `columns`.
fn fitting<'a>(cells: impl Iterator<Item = &'a Cell>, columns: usize) -> usize {
    cells.scan(columns, |left, cell| left.checked_sub(cell.width).inspect(|&rest| *left = rest)).count()
}

fn cells(bytes: &[u8], mut offset: usize) -> Vec<Cell> {
    let mut cells = Vec::new();
    let mut add = |length: usize, (text, width)| {
        cells.push(Cell { offset, text, width });
        offset += length;
    };
    for chunk in bytes.utf8_chunks() {
        chunk.valid().chars().for_each(|c| add(c.len_utf8(), shown(c)));
        chunk.invalid().iter().for_each(|byte| add(1, (format!("\\x{byte:02X}"), 4)));
    }
    cells
}

/// A character with its width. One that would move the cursor or reorder the line is escaped.
fn shown(c: char) -> (String, usize) {
    let within = |ranges: &[RangeInclusive<char>]| ranges.iter().any(|range| range.contains(&c));
    match c {
        '\t' => ("    ".into(), 4),
        '\u{FEFF}' => (String::new(), 0),
        _ if c.is_control() || within(&['\u{2028}'..='\u{202E}', '\u{2066}'..='\u{2069}']) => {
            (c.escape_default().collect(), c.escape_default().len())
        }
        _ if within(&NO_WIDTH) => (c.into(), 0),
        _ => (c.into(), 1 + usize::from(within(&WIDE))),
    }
}
