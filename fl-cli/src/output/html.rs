//! Documents as HTML, and a page of them that needs no other file and no script.

use super::document::Block;
use super::words::count;
use super::{Document, Table, Text, Tone};
use crate::picture::{self, railroad};

/// What a browser still lays out at once, and a reader can still scan.
const MOST_COLUMNS: usize = 150;
const MOST_CELLS: usize = 25_000;
const MOST_CELL_CHARS: usize = 600;
/// With more columns than this, their titles are turned upright.
const MOST_LEVEL_TITLES: usize = 30;
/// A section with more bytes than this starts closed.
const LARGEST_OPEN: usize = 200_000;

/// A page of sections that can be closed, under a list of links to them.
#[derive(Debug, Default)]
pub(crate) struct Page {
    links: String,
    sections: String,
}

impl Page {
    /// Adds a section whose `body` is HTML. A large one starts closed.
    pub(crate) fn section(&mut self, title: &str, body: &str) {
        self.add(title, body, body.len() <= LARGEST_OPEN);
    }

    /// Adds a section that starts open, whatever its size.
    pub(crate) fn open_section(&mut self, title: &str, body: &str) {
        self.add(title, body, true);
    }

    /// The id is inside, since a browser opens a section for a link that leads into it.
    fn add(&mut self, title: &str, body: &str, is_open: bool) {
        let id = title.to_lowercase().replace(' ', "-");
        self.links += &(link(&id, title) + "\n");
        let (id, title, open) = (escape(&id), escape(title), if is_open { " open" } else { "" });
        self.sections += &format!(
            "<details{open}><summary><h2>{title}</h2></summary>\n<section id=\"{id}\">\n{body}</section></details>\n"
        );
    }

    pub(crate) fn finish(self, title: &str) -> String {
        format!(
            "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <title>{title}</title>\n<style>\n{}{}</style>\n<h1>{title}</h1>\n<nav>\n{}</nav>\n{}</html>\n",
            include_str!("page.css"),
            railroad::STYLE,
            self.links,
            self.sections,
            title = escape(title),
        )
    }
}

/// A picture under its caption. Links can lead to one that has an `id`.
pub(crate) fn figure(id: Option<&str>, caption: &str, body: &str) -> String {
    let id = id.map(|id| format!(" id=\"{}\"", escape(id))).unwrap_or_default();
    format!("<figure{id}><figcaption>{}</figcaption>{body}</figure>\n", escape(caption))
}

/// Figures in a row, as far as they fit.
pub(crate) fn side_by_side(figures: &str) -> String {
    format!("<div class=\"row\">{figures}</div>\n")
}

/// HTML under a title that opens and closes it.
pub(crate) fn fold(title: &str, body: &str, is_open: bool) -> String {
    let open = if is_open { " open" } else { "" };
    format!("<details class=\"fold\"{open}><summary>{}</summary>\n{body}</details>\n", escape(title))
}

pub(crate) fn link(id: &str, text: &str) -> String {
    format!("<a href=\"#{}\">{}</a>", escape(id), escape(text))
}

/// A paragraph of links after some words, or nothing if there is no link.
pub(crate) fn links(words: &str, links: &[String]) -> String {
    if links.is_empty() {
        String::new()
    } else {
        format!("<p class=\"links\">{} {}</p>", escape(words), links.join(" "))
    }
}

/// The document's blocks. A huge table is cut, with a note that `command`, if any, prints it all.
pub(crate) fn render(document: &Document, command: &str) -> String {
    let block = |block: &Block| match block {
        Block::Heading(text) => format!("<h3>{}</h3>\n", escape(text)),
        Block::Paragraph(text) => element("p", text.tone, &text.content) + "\n",
        Block::Table(it) => table(it, command),
        Block::Verbatim(lines) => {
            format!("<pre>{}</pre>\n", lines.lines().map(escape).collect::<Vec<_>>().join("\n"))
        }
        Block::Lines(_) | Block::Parts(_) => unreachable!("a page has no tokens or tree of an input"),
    };
    document.blocks.iter().map(block).collect()
}

fn table(table: &Table, command: &str) -> String {
    let columns = table.columns().clamp(1, MOST_COLUMNS);
    let rows = table.rows.len().min(MOST_CELLS / columns);
    let mut is_cut = rows < table.rows.len() || columns < table.columns();
    let mut row = |tag, cells: &[Text]| {
        let mut html = "<tr>".to_owned();
        for Text { content, tone } in cells.iter().take(columns) {
            let end = content.char_indices().nth(MOST_CELL_CHARS).map(|(end, _)| end);
            is_cut |= end.is_some();
            html += &match end {
                Some(end) => element(tag, *tone, &format!("{}…", &content[..end])),
                None => element(tag, *tone, content),
            };
        }
        html + "</tr>\n"
    };
    let header: String = table.header.iter().map(|titles| row("th", titles)).collect();
    let body: String = table.rows[..rows].iter().map(|cells| row("td", cells)).collect();
    let mut note = String::new();
    if is_cut && !command.is_empty() {
        let size = format!("{} and {}", count(table.rows.len(), "row"), count(table.columns(), "column"));
        note =
            element("p", Tone::Unsure, &format!("This table of {size} is cut. `{command}` prints it all."));
    }
    let class = match table.header {
        Some(_) if columns > MOST_LEVEL_TITLES => "table grid wide",
        Some(_) => "table grid",
        None => "table",
    };
    format!("{note}<div class=\"{class}\"><table>\n{header}{body}</table></div>\n")
}

fn element(tag: &str, tone: Tone, content: &str) -> String {
    let class = match tone {
        Tone::Plain => "",
        Tone::Strong => " class=\"strong\"",
        Tone::Good => " class=\"good\"",
        Tone::Bad => " class=\"bad\"",
        Tone::Unsure => " class=\"unsure\"",
    };
    format!("<{tag}{class}>{}</{tag}>", escape(content))
}

fn escape(text: &str) -> String {
    picture::escape(&picture::visible(text))
}
