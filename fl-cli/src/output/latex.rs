//! Documents as LaTeX, to be pasted into a body. No package is needed but those for other alphabets.

use std::io::{self, Write};

use super::document::Block;
use super::stream::Sink;
use super::terminal::printable;
use super::{Document, Table, Text, Tone};

/// A column with a longer cell wraps.
const WIDEST_COLUMN: usize = 60;

/// Characters that text mode lacks or, in its default encoding, prints as others.
#[rustfmt::skip]
const MATH: &[(char, &str)] = &[
    ('<', "<"), ('>', ">"), ('|', "|"), ('\\', "\\backslash"), ('{', "\\{"), ('}', "\\}"),
    ('ε', "\\varepsilon"), ('ϵ', "\\epsilon"), ('λ', "\\lambda"), ('Λ', "\\Lambda"), ('∅', "\\emptyset"),
    ('α', "\\alpha"), ('β', "\\beta"), ('γ', "\\gamma"), ('δ', "\\delta"), ('σ', "\\sigma"), ('Σ', "\\Sigma"),
    ('→', "\\rightarrow"), ('←', "\\leftarrow"), ('⇒', "\\Rightarrow"), ('⊢', "\\vdash"), ('⊥', "\\bot"),
    ('⊕', "\\oplus"), ('∪', "\\cup"), ('∩', "\\cap"), ('∈', "\\in"), ('⊇', "\\supseteq"), ('×', "\\times"),
    ('∨', "\\vee"), ('∧', "\\wedge"), ('¬', "\\neg"), ('≤', "\\le"), ('≥', "\\ge"), ('≠', "\\ne"),
    ('·', "\\cdot"), ('•', "\\bullet"), ('…', "\\ldots"), ('′', "'"), ('⁺', "{}^+"), ('ᵀ', "{}^T"),
    ('⋖', "<\\!\\cdot"), ('⋗', "\\cdot\\!>"), ('≐', "\\doteq"), ('⟨', "\\langle"), ('⟩', "\\rangle"),
];

pub(super) fn write(out: &mut impl Write, document: &Document) -> io::Result<()> {
    for (index, block) in document.blocks.iter().enumerate() {
        if index > 0 {
            writeln!(out)?;
        }
        match block {
            Block::Heading(text) => writeln!(out, "\\subsection*{{{}}}", escape(text))?,
            Block::Paragraph(text) => writeln!(out, "{}", styled(text))?,
            Block::Table(table) => write_table(out, table)?,
            Block::Parts(parts) => parts.each(|part| write_table(out, part).and_then(|()| writeln!(out)))?,
            Block::Verbatim(lines) => write_lines(out, |take| lines.lines().try_for_each(take))?,
            Block::Lines(lines) => write_lines(out, |take| lines.each(take))?,
        }
    }
    Ok(())
}

/// Not `verbatim`, which its own text could end and which cannot hold an ε.
fn write_lines(out: &mut impl Write, lines: impl FnOnce(Sink<'_, str>) -> io::Result<()>) -> io::Result<()> {
    writeln!(out, "\\begin{{flushleft}}\\ttfamily")?;
    lines(&mut |line| writeln!(out, "\\mbox{{}}{}\\par", escape(line).replace(' ', "~")))?;
    writeln!(out, "\\end{{flushleft}}")
}

fn write_table(out: &mut impl Write, table: &Table) -> io::Result<()> {
    let columns = table.columns();
    if columns == 0 {
        return Ok(());
    }
    let is_wide = |column: usize| {
        let mut cells = table.rows.iter().filter_map(|row| row.get(column));
        cells.any(|cell| cell.content.chars().count() > WIDEST_COLUMN)
    };
    let layout: String = (0..columns).map(|it| if is_wide(it) { "p{0.6\\linewidth}" } else { "l" }).collect();
    let line = |row: &[Text]| {
        let mut cells: Vec<String> = row.iter().map(styled).collect();
        cells.resize(columns, String::new());
        let line = cells.join(" & ");
        // The `\\` of the line above would take these as its own.
        let guard = if line.trim_start().starts_with(['[', '*']) { "{}" } else { "" };
        format!("{guard}{line} \\\\")
    };
    writeln!(out, "\\begin{{tabular}}{{{layout}}}\n\\hline")?;
    if let Some(header) = &table.header {
        writeln!(out, "{}\n\\hline", line(header))?;
    }
    table.rows.iter().try_for_each(|row| writeln!(out, "{}", line(row)))?;
    writeln!(out, "\\hline\n\\end{{tabular}}")
}

fn styled(text: &Text) -> String {
    let content = escape(&text.content);
    let is_bold = matches!(text.tone, Tone::Strong | Tone::Bad) && !content.is_empty();
    if is_bold { format!("\\textbf{{{content}}}") } else { content }
}

fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in printable(text).replace(" -> ", " → ").chars() {
        match c {
            '#' | '$' | '%' | '&' | '_' => escaped.extend(['\\', c]),
            '~' => escaped.push_str("\\textasciitilde{}"),
            '^' => escaped.push_str("\\textasciicircum{}"),
            '"' => escaped.push_str("\\texttt{\\char34}"),
            '`' => escaped.push_str("{`}"),
            // Two in a row would be set as one dash or quotation mark.
            '-' | '\'' | ',' if escaped.ends_with(c) => escaped.extend(['{', '}', c]),
            '₀'..='₉' => escaped.push_str(&format!("\\ensuremath{{{{}}_{}}}", c as u32 - '₀' as u32)),
            _ => match MATH.iter().find(|&&(sign, _)| sign == c) {
                Some((_, math)) => escaped.push_str(&format!("\\ensuremath{{{math}}}")),
                None => escaped.push(c),
            },
        }
    }
    escaped
}
