//! Diagnostics as text, in the style of rustc.
//!
//! The drawing is left to `annotate-snippets`. It gets only excerpts of bounded size and spans that
//! lie within them, so neither a huge file nor a stray span can slow it down or make it panic.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Element, Group, Level, Origin, Renderer, Snippet};
use fl_core::sort::Sort;
use fl_core::{Diagnostic, FileId, Label, Severity, SourceFile, Sources};

/// How many diagnostics are shown. The rest are counted.
const MOST_SHOWN: usize = 100;
/// How many places of one diagnostic are shown.
const MOST_LABELS: usize = 32;
/// The size in bytes above which a line, or the lines of a span, are cut.
const LONGEST_LINE: usize = 2000;
/// How many bytes are kept on each side of a place in a line that is cut.
const CONTEXT: usize = 40;
/// How many bytes apart the places of one excerpt may be.
const LONGEST_EXCERPT: usize = 1 << 16;

/// Whether rendered text has colours.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Style {
    /// No escape codes.
    #[default]
    Plain,
    /// ANSI colours.
    Colored,
}

/// Shows diagnostics with their source lines. Each ends in a newline, and a blank line parts them.
///
/// Of more than a hundred, errors are shown before warnings, and a last line counts the others.
pub fn render(sources: &Sources, diagnostics: &[Diagnostic], style: Style) -> String {
    let renderer = match style {
        Style::Plain => Renderer::plain(),
        Style::Colored => Renderer::styled(),
    };
    let mut shown: Vec<usize> = (0..diagnostics.len()).collect();
    shown.arrange_by_key(|&index| diagnostics[index].severity != Severity::Error);
    shown.truncate(MOST_SHOWN);
    shown.arrange();
    let mut groups: Vec<Group<'_>> = shown.iter().map(|&index| group(sources, &diagnostics[index])).collect();
    if diagnostics.len() > MOST_SHOWN {
        let title = format!("{} more not shown", diagnostics.len() - MOST_SHOWN);
        groups.push(Group::with_title(Level::NOTE.primary_title(title)));
    }
    let texts: Vec<String> = groups.into_iter().map(|group| renderer.render(&[group]) + "\n").collect();
    texts.join("\n")
}

fn group<'a>(sources: &'a Sources, diagnostic: &'a Diagnostic) -> Group<'a> {
    let level = if diagnostic.severity == Severity::Error { Level::ERROR } else { Level::WARNING };
    let notes = diagnostic.notes.iter().map(|note| Level::NOTE.message(printable(note)));
    let help = diagnostic.help.iter().map(|help| Level::HELP.message(printable(help)));
    Group::with_title(level.primary_title(&diagnostic.message).id(diagnostic.code))
        .elements(excerpts(sources, &diagnostic.labels).into_iter().flat_map(Excerpt::into_elements))
        .elements(notes.chain(help))
}

/// `text` with its control characters escaped, so that a grammar cannot drive the terminal.
fn printable(text: &str) -> String {
    let escape =
        |c: char| if c.is_control() && c != '\n' { c.escape_debug().collect() } else { c.to_string() };
    text.chars().map(escape).collect()
}

/// A piece of a file and the labels in it.
struct Excerpt<'a> {
    id: FileId,
    file: &'a SourceFile,
    window: Range<usize>,
    /// Whether the window is a part of one line, and not whole lines.
    cut: bool,
    marks: Vec<(AnnotationKind, Range<usize>, &'a str)>,
}

fn excerpts<'a>(sources: &'a Sources, labels: &'a [Label]) -> Vec<Excerpt<'a>> {
    let mut excerpts: Vec<Excerpt<'a>> = Vec::new();
    for (index, label) in labels.iter().enumerate().take(MOST_LABELS) {
        let kind = if index == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
        let Some(new) = Excerpt::around(sources, label, kind) else { continue };
        if !excerpts.iter_mut().any(|excerpt| excerpt.absorb(&new)) {
            excerpts.push(new);
        }
    }
    excerpts
}

impl<'a> Excerpt<'a> {
    fn around(sources: &'a Sources, label: &'a Label, kind: AnnotationKind) -> Option<Self> {
        let (id, span) = (label.span.file(), label.span.range());
        let file = sources.get(id)?;
        let text = file.text();
        let first = if text.starts_with('\u{feff}') { '\u{feff}'.len_utf8() } else { 0 };
        let floor =
            |at: usize| (first..=at.min(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap_or(first);
        let line_end = |at: usize| text[at..].find('\n').map_or(text.len(), |length| at + length);

        let start = floor(span.start);
        let mut end = floor(span.end).max(start);
        let line_start = text[..start].rfind('\n').map_or(first, |at| at + 1);
        if line_end(end) - line_start > LONGEST_LINE {
            end = end.min(line_end(start));
        }
        let mut window = line_start..line_end(end);
        let cut = window.len() > LONGEST_LINE;
        if cut {
            end = end.min(floor(start + CONTEXT));
            window =
                floor(start.saturating_sub(CONTEXT)).max(window.start)..floor(end + CONTEXT).min(window.end);
        } else if window.end < text.len() {
            window.end += 1;
        }
        Some(Self { id, file, window, cut, marks: vec![(kind, start..end, &label.message)] })
    }

    /// Takes over the labels of `other`, if the two can be shown as one.
    fn absorb(&mut self, other: &Self) -> bool {
        let both = self.window.start.min(other.window.start)..self.window.end.max(other.window.end);
        let near = self.id == other.id && !self.cut && !other.cut && both.len() <= LONGEST_EXCERPT;
        if near {
            self.window = both;
            self.marks.extend_from_slice(&other.marks);
        }
        near
    }

    fn into_elements(self) -> Vec<Element<'a>> {
        let Self { file, window, cut, marks, .. } = self;
        let (line, first_mark) = (file.line(window.start), marks[0].1.start);
        let annotations = marks.into_iter().map(|(kind, span, message)| {
            let annotation = kind.span(span.start - window.start..span.end - window.start);
            annotation.label((!message.is_empty()).then(|| printable(message)))
        });
        let snippet = Snippet::source(&file.text()[window.clone()]).line_start(line).annotations(annotations);
        if cut {
            // A column counted within the window would be wrong.
            let origin = Origin::path(file.name()).line(line).char_column(file.column(first_mark));
            vec![origin.into(), snippet.into()]
        } else {
            vec![snippet.path(file.name()).into()]
        }
    }
}
