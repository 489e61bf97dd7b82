//! A table of precedence relations, as people type it or as `fl show precedence` prints it.
//!
//! The text is either a list of `a < b`, or a grid. The cells of a grid are parted by bars, tabs,
//! commas or semicolons if every line has them, and else by spaces. There a row that leaves cells
//! blank must have its signs under the names of their columns.

use std::collections::HashMap;
use std::ops::Range;
use std::path::Path;

use fl_core::precedence::{Matrix, Signs};
use fl_core::{Diagnostic, Span};
use unicode_width::UnicodeWidthStr;

use super::origin::Origin;
use super::title::Notation;
use crate::context::Context;
use crate::failure::Failure;

/// The symbols, in order of appearance, and the relations between them.
pub(crate) fn read_relations(path: &Path, cx: &mut Context) -> Result<(Vec<String>, Matrix), Failure> {
    let text = super::operand::text(path, cx)?;
    let titled = Notation::RELATIONS.split(&text, is_header);
    let file =
        Notation::RELATIONS.add(&Origin::new(path).name(), titled, &mut cx.sources, &mut cx.diagnostics);
    let table = match read(cx.sources.get(file).map_or("", |file| file.text())) {
        Ok(table) => table,
        Err(Fault { place, message, help }) => {
            let error = Diagnostic::error("relation-table", message).with_label(Span::new(file, place), "");
            cx.diagnostics.push(error.with_help(help));
            return Err(Failure::Unreadable);
        }
    };
    let mut matrix = Matrix::new(table.names.len(), &cx.limits)?;
    table.entries.into_iter().for_each(|(left, right, signs)| matrix.insert(left, right, signs));
    Ok((table.names, matrix))
}

/// Whether the first line names the columns, and is no title: a table begins with it, or a row follows
/// it and no table begins with that.
fn is_header(text: &str) -> bool {
    let rest = text.split_once('\n').map_or("", |(_, rest)| rest);
    let is_row =
        |line: &str| line.split_whitespace().skip(1).any(|cell| cell.starts_with(['<', '=', '>', '.']));
    read(text).is_ok() || rest.lines().next().is_some_and(is_row) && read(rest).is_err()
}

struct Fault {
    place: Range<usize>,
    message: String,
    help: &'static str,
}

struct Cell<'a> {
    text: &'a str,
    /// Its bytes in the file.
    place: Range<usize>,
    /// Its columns on the screen.
    columns: Range<usize>,
}

impl Cell<'_> {
    fn fault(&self, message: impl Into<String>, help: &'static str) -> Fault {
        Fault { place: self.place.clone(), message: message.into(), help }
    }

    fn signs(&self) -> Option<Signs> {
        if matches!(self.text, "-" | "–" | "—" | "_" | "0" | "∅") {
            return Some(Signs::NONE);
        }
        self.text.chars().try_fold(Signs::NONE, |signs, c| match c {
            '<' | '⋖' | '≺' => Some(signs | Signs::LESS),
            '=' | '≐' | '≡' | '≗' | '÷' | '±' => Some(signs | Signs::EQUAL),
            '>' | '⋗' | '≻' => Some(signs | Signs::GREATER),
            '≤' => Some(signs | Signs::LESS | Signs::EQUAL),
            '≥' => Some(signs | Signs::GREATER | Signs::EQUAL),
            '.' | '·' | '•' | '∙' | '⋅' | ',' | '/' | ' ' | '\\' | '`' => Some(signs),
            _ => None,
        })
    }

    /// The text less the marks of Markdown and the quotes around a terminal.
    fn name(&self) -> String {
        let mut name = self.text;
        for mark in ["**", "`"] {
            let inner = name.strip_prefix(mark).and_then(|rest| rest.strip_suffix(mark));
            name = inner.filter(|inner| !inner.is_empty()).unwrap_or(name);
        }
        let mut plain = String::new();
        let mut chars = name.chars().peekable();
        while let Some(c) = chars.next() {
            plain.push(chars.next_if(|next| c == '\\' && next.is_ascii_punctuation()).unwrap_or(c));
        }
        let inner = plain.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
        inner.filter(|inner| !inner.is_empty()).unwrap_or(&plain).to_owned()
    }
}

#[derive(Default)]
struct Table {
    names: Vec<String>,
    numbers: HashMap<String, usize>,
    entries: Vec<(usize, usize, Signs)>,
}

impl Table {
    fn symbol(&mut self, name: String) -> usize {
        *self.numbers.entry(name).or_insert_with_key(|name| {
            self.names.push(name.clone());
            self.names.len() - 1
        })
    }

    fn add(&mut self, left: usize, right: usize, cell: &Cell<'_>) -> Result<(), Fault> {
        let help = "write `<`, `=`, `>`, several of them together, or `.` for none";
        // A spreadsheet may put every cell in quotes.
        let bare = Cell { text: cell.text.trim_matches('"'), place: cell.place.clone(), columns: 0..0 };
        let signs =
            bare.signs().ok_or_else(|| cell.fault(format!("`{}` is not a relation", cell.text), help))?;
        if !signs.is_empty() {
            self.entries.push((left, right, signs));
        }
        Ok(())
    }

    /// A grid of signs alone, whose symbols are numbered from 1.
    fn add_bare_grid(&mut self, rows: &[Vec<Cell<'_>>], spaced: bool) -> Result<(), Fault> {
        for (row, cells) in rows.iter().enumerate() {
            if spaced && cells.len() != rows[0].len() {
                let message =
                    format!("this row has {} cells and the first has {}", cells.len(), rows[0].len());
                return Err(cells[0].fault(message, FILL_IN));
            }
            for (column, cell) in cells.iter().enumerate() {
                let [left, right] = [row, column].map(|index| self.symbol((index + 1).to_string()));
                self.add(left, right, cell)?;
            }
        }
        Ok(())
    }

    fn add_grid(&mut self, header: &[Cell<'_>], rows: &[Vec<Cell<'_>>], spaced: bool) -> Result<(), Fault> {
        let widest = rows.iter().map(Vec::len).max().unwrap_or(0);
        let labels_end = rows.iter().map(|cells| cells[0].columns.end).min().unwrap_or(0);
        let is_label = rows.iter().any(|cells| cells[0].text == header[0].text);
        let above_labels = !spaced || header[0].columns.start < labels_end && !is_label;
        let has_corner = header[0].text.is_empty() || above_labels && widest <= header.len();
        let header = &header[usize::from(has_corner)..];
        let mut columns = Vec::new();
        for cell in header {
            columns.push(self.symbol(cell.name()));
            if cell.text.is_empty() || self.names.len() < columns.len() {
                return Err(cell.fault("this column has no name of its own", "name each symbol once"));
            }
        }
        for cells in rows {
            let (label, cells) = (&cells[0], &cells[1..]);
            if label.text.is_empty() {
                return Err(label.fault("this row has no name", "begin each row with its symbol"));
            }
            if let Some(extra) = cells.get(header.len()) {
                let help = "name every column in the first line, and write no space inside a cell";
                return Err(extra.fault("this cell is beyond the last column", help));
            }
            let left = self.symbol(label.name());
            for (index, cell) in cells.iter().enumerate() {
                let column =
                    if spaced && cells.len() < header.len() { column_above(header, cell)? } else { index };
                self.add(left, columns[column], cell)?;
            }
        }
        Ok(())
    }
}

const FILL_IN: &str = "write `.` in each empty cell";

fn column_above(header: &[Cell<'_>], cell: &Cell<'_>) -> Result<usize, Fault> {
    let first = header.partition_point(|name| name.columns.end <= cell.columns.start);
    let end = header.partition_point(|name| name.columns.start < cell.columns.end);
    if end == first + 1 {
        Ok(first)
    } else {
        Err(cell.fault("this is not under the name of one column", FILL_IN))
    }
}

fn read(text: &str) -> Result<Table, Fault> {
    let mut offset = 0;
    let lines = text.split_inclusive('\n').map(|line| {
        offset += line.len();
        (offset - line.len(), line.trim_end_matches(['\r', '\n']))
    });
    let lines: Vec<(usize, &str)> =
        lines.filter(|(_, line)| !line.trim().is_empty() && !is_rule(line)).collect();
    let separator = ['|', '│', '\t', ';', ','].into_iter().find(|&separator| {
        let mut lines = lines.iter().map(|(_, line)| line);
        let parted = lines.clone().filter(|line| line.contains(separator)).count();
        parted > 1
            && lines.all(|line| line.contains(separator) || separator == '\t' && !line.trim().contains(' '))
    });
    let words: Vec<_> = lines.iter().map(|&(offset, line)| cells(offset, line, None)).collect();
    let mut table = Table::default();
    let is_relation = |cell: &Cell<'_>| cell.signs().is_some_and(|signs| !signs.is_empty());
    let is_list = words.iter().all(|line| line.len() == 3 && is_relation(&line[1]))
        && words.iter().any(|line| line[2].signs().is_none());
    if is_list {
        for line in &words {
            let [left, right] = [0, 2].map(|at| table.symbol(line[at].name()));
            table.add(left, right, &line[1])?;
        }
        return Ok(table);
    }
    let mut rows = match separator {
        Some(_) => lines.iter().map(|&(offset, line)| cells(offset, line, separator)).collect(),
        None => words,
    };
    let mut spaced = separator.is_none();
    if matches!(separator, Some('|' | '│')) {
        // Bars may frame the table, or only set off the names of the rows.
        if rows.iter().all(|cells| cells[0].text.is_empty()) {
            rows.iter_mut().for_each(|cells| _ = cells.remove(0));
        }
        if rows.iter().all(|cells| cells.len() > 1 && cells[cells.len() - 1].text.is_empty()) {
            rows.iter_mut().for_each(|cells| _ = cells.pop());
        }
        if rows.iter().all(|cells| cells.len() == 2) {
            let words = lines.iter().map(|&(offset, line)| cells(offset, line, None));
            let unbarred = |mut cells: Vec<_>| {
                cells.retain(|cell: &Cell<'_>| !matches!(cell.text, "|" | "│"));
                (!cells.is_empty()).then_some(cells)
            };
            (rows, spaced) = (words.filter_map(unbarred).collect(), true);
        }
    }
    let is_bare = rows.iter().flatten().all(|cell| cell.signs().is_some());
    if !is_bare {
        // A spreadsheet saves the empty rows and columns that were ever touched.
        rows.retain(|cells| cells.iter().any(|cell| !cell.text.is_empty()));
        while rows.iter().all(|cells| cells.last().is_some_and(|cell| cell.text.is_empty())) {
            rows.iter_mut().for_each(|cells| _ = cells.pop());
        }
    }
    match &rows[..] {
        [_, ..] if is_bare => table.add_bare_grid(&rows, spaced)?,
        [header, rows @ ..] if !rows.is_empty() => table.add_grid(header, rows, spaced)?,
        _ => {
            let help = "write a line of column names and a row for each symbol, or one `a < b` to a line";
            return Err(Fault { place: 0..0, message: "there is no table of relations".to_owned(), help });
        }
    }
    Ok(table)
}

/// Whether a line only draws a border.
fn is_rule(line: &str) -> bool {
    ["--", "──", "==="].iter().any(|dashes| line.contains(dashes))
        && line.chars().all(|c| "-=+|: \t".contains(c) || ('─'..='╿').contains(&c))
        && !line.split_whitespace().any(|word| matches!(word, "-" | "="))
}

/// Splits a line at `separator`, or else into words. Quotes and backslashes protect a separator.
fn cells(offset: usize, line: &str, separator: Option<char>) -> Vec<Cell<'_>> {
    let (mut cells, mut start, mut column) = (Vec::new(), 0, 0);
    while start <= line.len() {
        let rest = &line[start..];
        let end = cell_end(rest, separator);
        let (text, indent) = (rest[..end].trim(), end - rest[..end].trim_start().len());
        if separator.is_some() || !text.is_empty() {
            let from = offset + start + indent;
            cells.push(Cell { text, place: from..from + text.len(), columns: column..column + text.width() });
        }
        let after = rest[end..].chars().next();
        column += text.width();
        column = if after == Some('\t') { column / 8 * 8 + 8 } else { column + 1 };
        start += end + after.map_or(1, char::len_utf8);
    }
    cells
}

fn cell_end(text: &str, separator: Option<char>) -> usize {
    let parts = |c: char| separator.map_or(c.is_whitespace(), |separator| c == separator);
    let (mut quoted, mut escaped, mut begun) = (false, false, false);
    for (at, c) in text.char_indices() {
        if parts(c) && !quoted && (!escaped || c.is_whitespace()) {
            return at;
        }
        if c == '"' && !escaped {
            quoted = !begun && text[at + 1..].contains('"');
        }
        escaped = c == '\\' && !escaped;
        begun |= !c.is_whitespace();
    }
    text.len()
}
