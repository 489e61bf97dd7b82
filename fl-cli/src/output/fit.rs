//! Tables laid out within a width.
//!
//! A table of few columns wraps its widest cells. A grid is cut into bands of columns, each of which
//! repeats the row heads and leaves out the rows that have nothing in it. No entry is ever lost.

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::terminal::{GAP, printable};
use super::{Table, Text};

/// A column is not wrapped to less than this while bands can avoid it.
const NARROWEST: usize = 16;
/// A table with no more columns is a list, whose rows must stay whole.
const MOST_LIST_COLUMNS: usize = 4;
/// Where a cell is best broken, best first: between the members of a set, between moves, between words.
const BREAKS: [&str; 3] = [" | ", "  ", " "];

/// Lines of cells, and the widths of their columns.
pub(super) struct Band {
    pub(super) lines: Vec<Vec<Text>>,
    pub(super) widths: Vec<usize>,
}

/// The bands of a table, or nothing if it fits as it is.
pub(super) fn bands(table: &Table, width: usize) -> Option<impl Iterator<Item = Band>> {
    let mut widths = vec![0; table.columns()];
    for (column, cell) in table.header.iter().chain(&table.rows).flat_map(|row| row.iter().enumerate()) {
        widths[column] = widths[column].max(printable(&cell.content).width());
    }
    if total(widths.iter().copied()) <= width {
        return None;
    }
    let is_list = table.header.is_none() || widths.len() <= MOST_LIST_COLUMNS;
    let groups = if is_list || total(widths.iter().map(|&it| it.min(NARROWEST))) <= width {
        vec![(0..widths.len()).collect()]
    } else {
        widths[0] = widths[0].min(NARROWEST.max(width / 3));
        groups(&widths, width)
    };
    let is_cut = groups.len() > 1;
    Some(groups.into_iter().map(move |columns| {
        let widths = shrunk(columns.iter().map(|&column| widths[column]).collect(), width);
        let has_entry = |row: &&Vec<Text>| {
            let mut cells = columns[1..].iter().filter_map(|&column| row.get(column));
            !is_cut || cells.any(|cell| !matches!(&*cell.content, "" | "."))
        };
        let rows = table.header.iter().chain(table.rows.iter().filter(has_entry));
        Band { lines: rows.flat_map(|row| lines(row, &columns, &widths)).collect(), widths }
    }))
}

fn total(widths: impl Iterator<Item = usize>) -> usize {
    widths.map(|width| width + GAP).sum::<usize>().saturating_sub(GAP)
}

/// The columns of each band: the first, and as many more as fit.
fn groups(widths: &[usize], width: usize) -> Vec<Vec<usize>> {
    let (mut groups, mut used) = (Vec::<Vec<usize>>::new(), 0);
    for (column, next) in widths.iter().enumerate().skip(1) {
        used += GAP + next;
        match groups.last_mut().filter(|_| used <= width) {
            Some(group) => group.push(column),
            None => {
                groups.push(vec![0, column]);
                used = widths[0] + GAP + next;
            }
        }
    }
    groups
}

/// The widths under the highest cap that makes them fit.
fn shrunk(widths: Vec<usize>, width: usize) -> Vec<usize> {
    let capped = |cap: usize| widths.iter().map(move |&it| it.min(cap));
    let widest = widths.iter().copied().max().unwrap_or(0).min(width);
    capped((1..=widest).rev().find(|&cap| total(capped(cap)) <= width).unwrap_or(1)).collect()
}

/// The lines that some columns of a row take.
fn lines(row: &[Text], columns: &[usize], widths: &[usize]) -> Vec<Vec<Text>> {
    let mut lines = vec![vec![Text::default(); columns.len()]];
    for (at, cell) in columns.iter().map_while(|&column| row.get(column)).enumerate() {
        for (line, piece) in wrap(&printable(&cell.content), widths[at]).into_iter().enumerate() {
            if line == lines.len() {
                lines.push(vec![Text::default(); columns.len()]);
            }
            lines[line][at] = Text::new(piece, cell.tone);
        }
    }
    lines
}

/// The text in pieces no wider than `width`. Those after the first are indented, to set them apart from
/// the cell of the next row.
fn wrap(mut text: &str, width: usize) -> Vec<String> {
    let (mut pieces, mut indent) = (Vec::new(), "");
    loop {
        let mut used = indent.len();
        let overflow = text.char_indices().find(|&(at, c)| {
            used += c.width().unwrap_or(0);
            used > width && at > 0
        });
        let Some((end, next)) = overflow else {
            pieces.push(format!("{indent}{text}"));
            return pieces;
        };
        let window = &text[..end + next.len_utf8()];
        let at = BREAKS.iter().find_map(|it| window.rfind(it).filter(|&at| at > 1)).unwrap_or(end);
        pieces.push(format!("{indent}{}", text[..at].trim_end()));
        text = text[at..].trim_start();
        indent = if width > 4 * GAP { "  " } else { "" };
    }
}
