//! Documents as GitHub's Markdown.

use std::io::{self, Write};

use super::document::Block;
use super::terminal::printable;
use super::{Document, Table, Text, Tone};

pub(super) fn write(out: &mut impl Write, document: &Document) -> io::Result<()> {
    for (index, block) in document.blocks.iter().enumerate() {
        if index > 0 {
            writeln!(out)?;
        }
        match block {
            Block::Heading(text) => writeln!(out, "### {}", escape(text))?,
            Block::Paragraph(text) => writeln!(out, "{}", guard_line_start(styled(text)))?,
            Block::Table(table) => write_table(out, table, true)?,
            Block::Verbatim(lines) => {
                let fence = fence(most_backticks(lines));
                writeln!(out, "{fence}text\n{}\n{fence}", lines.trim_end_matches('\n'))?;
            }
            Block::Lines(lines) => {
                let mut most = 0;
                lines.each(|line| {
                    most = most.max(most_backticks(line));
                    Ok(())
                })?;
                writeln!(out, "{}text", fence(most))?;
                lines.each(|line| writeln!(out, "{line}"))?;
                writeln!(out, "{}", fence(most))?;
            }
            Block::Parts(parts) => parts.each(|part| write_table(out, part, part.header.is_some()))?,
        }
    }
    Ok(())
}

fn most_backticks(text: &str) -> usize {
    text.split(|c| c != '`').map(str::len).max().unwrap_or(0)
}

/// A fence that no run of so many backticks can close.
fn fence(backticks: usize) -> String {
    "`".repeat(backticks.max(2) + 1)
}

/// Markdown has no table without a header, so such a table gets an empty one.
fn write_table(out: &mut impl Write, table: &Table, is_first_part: bool) -> io::Result<()> {
    let columns = table.columns();
    if columns == 0 {
        return Ok(());
    }
    let mut line = |mut cells: Vec<String>| {
        cells.resize(columns, String::new());
        writeln!(out, "| {} |", cells.join(" | "))
    };
    if is_first_part {
        line(table.header.iter().flatten().map(|title| escape(&title.content)).collect())?;
        line(vec!["---".to_owned(); columns])?;
    }
    table.rows.iter().try_for_each(|row| line(row.iter().map(styled).collect()))
}

fn styled(text: &Text) -> String {
    let content = escape(text.content.trim());
    let is_bold = matches!(text.tone, Tone::Strong | Tone::Bad) && !content.is_empty();
    if is_bold { format!("**{content}**") } else { content }
}

/// Keeps a paragraph from being read as an item of a list.
fn guard_line_start(mut line: String) -> String {
    let mark = line.find(|c: char| !c.is_ascii_digit()).unwrap_or(0);
    if line[mark..].starts_with(['-', '+', '.', ')', '=']) {
        line.insert(mark, '\\');
    }
    line
}

fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in printable(text).chars() {
        let opens_quote = c == '>' && escaped.is_empty();
        if opens_quote || "\\`*_[]<|&~$#".contains(c) {
            escaped.push('\\');
        }
        escaped.push(c);
    }
    escaped
}
