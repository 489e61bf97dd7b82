//! Finds the rules among titles, numbers, continuation lines and closing punctuation.

use std::ops::Range;

use super::scan::{Kind, Line, Piece};
use crate::{Diagnostic, Diagnostics, FileId, Span};

/// After this many errors, the file is something other than rules.
const MOST_ERRORS: usize = 10;

/// Text with no space in it, a quoted terminal, or a name in angle brackets.
#[derive(Debug, Clone)]
pub(super) struct Chunk {
    /// `Text`, `Quoted`, `EmptyQuotes` or `Angled`.
    pub(super) kind: Kind,
    pub(super) text: String,
    pub(super) span: Span,
}

impl Chunk {
    /// The place of some bytes of its text.
    pub(super) fn part_span(&self, part: Range<usize>) -> Span {
        let start = self.span.range().start;
        Span::new(self.span.file(), start + part.start..start + part.end)
    }
}

/// One side of a production.
#[derive(Debug, Clone)]
pub(super) struct Side {
    pub(super) chunks: Vec<Chunk>,
    pub(super) span: Span,
}

#[derive(Debug)]
pub(super) struct Rule {
    pub(super) lhs: Side,
    pub(super) alternatives: Vec<Side>,
}

#[derive(Debug, Default)]
pub(super) struct Layout {
    pub(super) rules: Vec<Rule>,
    /// The lines above the first rule.
    pub(super) titles: Vec<Side>,
    /// The name in `start: S`.
    pub(super) start: Option<Chunk>,
}

/// A rule whose right side may yet go on.
#[derive(Debug)]
struct Draft<'t> {
    lhs: Vec<Piece<'t>>,
    arrow: Span,
    rhs: Vec<Piece<'t>>,
    indent: usize,
    /// Whether punctuation that cannot be a terminal has ended it.
    closed: bool,
}

pub(super) fn layout(lines: Vec<Line<'_>>, file: FileId, diagnostics: &mut Diagnostics) -> Layout {
    let has_arrows = lines.iter().flat_map(|line| &line.pieces).any(|piece| piece.kind == Kind::Arrow);
    let mut finder = Finder { has_arrows, ..Finder::default() };
    for line in lines {
        if let Err(error) = finder.line(line) {
            diagnostics.push(*error);
            if diagnostics.errors().count() == MOST_ERRORS {
                break;
            }
        }
    }
    if finder.drafts.is_empty() && !diagnostics.has_errors() {
        let span = finder.layout.titles.first().map_or(Span::new(file, 0..0), |title| title.span);
        let error = Diagnostic::error("syntax", "there is no rule").with_label(span, "");
        diagnostics.push(error.with_help("write rules such as `S -> a S b | ε`"));
    }
    finder.finish(diagnostics)
}

#[derive(Debug, Default)]
struct Finder<'t> {
    /// Whether the file has arrows that mean nothing else.
    has_arrows: bool,
    /// Whether rules have bare numbers before them. A type 0 rule may begin with a digit too.
    numbered: bool,
    /// Whether the rules are inside `P = {` and `}`.
    braced: bool,
    drafts: Vec<Draft<'t>>,
    layout: Layout,
}

impl<'t> Finder<'t> {
    fn line(&mut self, line: Line<'t>) -> Result<(), Box<Diagnostic>> {
        if let Some(start) = self.start_symbol(&line.pieces) {
            self.layout.start = Some(start);
            return Ok(());
        }
        let pieces = &line.pieces[..];
        if pieces[0].kind != Kind::Bar || self.drafts.is_empty() {
            let arrow = pieces.iter().position(|piece| piece.kind == Kind::Arrow);
            if let Some(arrow) = arrow.or_else(|| self.weak_arrow(pieces)) {
                let label = self.label_length(&pieces[..arrow]);
                return self.rules(&pieces[label..], arrow - label, line.indent);
            }
        }
        let Some(draft) = self.drafts.last_mut() else {
            self.braced = pieces[pieces.len() - 1].is(&["{"]);
            self.layout.titles.push(side(pieces, pieces[0].span));
            return Ok(());
        };
        let is_open = draft.rhs.last().is_none_or(|piece| piece.kind == Kind::Bar);
        if pieces.iter().all(|piece| piece.is(&[";", "."]) || (self.braced && piece.is(&["}", ")"]))) {
            draft.closed = true;
            self.braced &= !pieces[0].is(&["}"]);
        } else if pieces[0].kind == Kind::Bar {
            // A bar at the end of one line and at the start of the next is one bar.
            draft.rhs.extend_from_slice(&pieces[usize::from(is_open && !draft.rhs.is_empty())..]);
        } else if !draft.closed && (is_open || line.indent > draft.indent) {
            draft.rhs.extend_from_slice(pieces);
        } else {
            let error = Diagnostic::error("syntax", "this line is not a rule")
                .with_label(side(pieces, pieces[0].span).span, "it has no arrow")
                .with_help(
                    "write `A -> ...` for a rule, `| ...` for more alternatives, or `# ...` for a comment",
                );
            return Err(error.into());
        }
        Ok(())
    }

    /// `start: S`, `Start symbol = S` or `%start S`.
    fn start_symbol(&self, pieces: &[Piece<'_>]) -> Option<Chunk> {
        let (name, before) = pieces.split_last().filter(|(_, before)| before.len() <= 3)?;
        let words: Vec<String> = before.iter().map(|piece| piece.text.to_lowercase()).collect();
        let is_directive = match words.iter().map(String::as_str).collect::<Vec<_>>()[..] {
            ["%start"] | ["start", "symbol" | "variable", ":" | "="] => true,
            ["start", ":" | "="] => self.has_arrows,
            _ => false,
        };
        is_directive.then(|| chunk(name))
    }

    /// The position of a `:`, `=` or `=>` that makes the line a rule.
    fn weak_arrow(&self, pieces: &[Piece<'_>]) -> Option<usize> {
        let is_double = |piece: &Piece<'_>| piece.kind == Kind::WeakArrow && !piece.is(&[":", "=", ":="]);
        if let Some(arrow) = pieces.iter().position(is_double).filter(|_| !self.has_arrows) {
            return Some(arrow);
        }
        let arrow = pieces.iter().position(|piece| piece.kind == Kind::WeakArrow)?;
        let follows_name = arrow == 1 + list_mark_length(pieces);
        // `G = (N, T, P, S)` and `N = {S, A}` describe the grammar.
        let describes = pieces[arrow].is(&["=", ":"])
            && pieces.get(arrow + 1).is_some_and(|next| next.text.starts_with(['(', '{']))
            && pieces.iter().any(|piece| piece.is(&[","]));
        let is_title = self.drafts.is_empty() && (describes || self.has_arrows && !is_double(&pieces[arrow]));
        (follows_name && !is_title && !(self.has_arrows && describes)).then_some(arrow)
    }

    /// How many of the pieces before an arrow are `1.`, `b)`, `P:` or `P = {`.
    fn label_length(&mut self, before: &[Piece<'_>]) -> usize {
        let mut length = 0;
        if self.drafts.is_empty() {
            let opening = before.iter().rposition(|piece| piece.is(&[":", "="]));
            length = opening.map_or(0, |at| at + 1);
            if before.get(length).is_some_and(|piece| piece.is(&["{"])) {
                (length, self.braced) = (length + 1, true);
            }
        }
        length += list_mark_length(&before[length..]);
        if let [number, next, ..] = &before[length..] {
            let is_number = number.text.bytes().all(|byte| byte.is_ascii_digit()) && !number.touches(next);
            self.numbered |= is_number && self.drafts.is_empty();
            length += usize::from(is_number && self.numbered);
        }
        length
    }

    /// Adds the rules of one line, whose first arrow is at `arrow`.
    fn rules(
        &mut self,
        pieces: &[Piece<'t>],
        mut arrow: usize,
        indent: usize,
    ) -> Result<(), Box<Diagnostic>> {
        let mut lhs = pieces[..arrow].to_vec();
        if lhs.is_empty() {
            let error = || Diagnostic::error("syntax", "this rule has no left side");
            let above = self.drafts.last().ok_or_else(|| error().with_label(pieces[arrow].span, ""))?;
            lhs.clone_from(&above.lhs);
        }
        loop {
            let (span, rest) = (pieces[arrow].span, &pieces[arrow + 1..]);
            let next = rest.iter().position(|piece| piece.kind == Kind::Arrow);
            let Some(next) = next.or_else(|| repeated_weak_arrow(&pieces[arrow], rest)) else {
                self.drafts.push(Draft { lhs, arrow: span, rhs: rest.to_vec(), indent, closed: false });
                return Ok(());
            };
            let (end, start) = boundary(&rest[..next]).ok_or_else(|| {
                Diagnostic::error("syntax", "a second arrow in one rule")
                    .with_label(rest[next].span, "")
                    .with_help("put `,` or a line break between two rules, or quotes around a terminal")
            })?;
            self.drafts.push(Draft { lhs, arrow: span, rhs: rest[..end].to_vec(), indent, closed: true });
            lhs = rest[start + list_mark_length(&rest[start..next])..next].to_vec();
            arrow += 1 + next;
        }
    }

    fn finish(mut self, diagnostics: &mut Diagnostics) -> Layout {
        self.strip_terminators();
        // `Grammar:` above the rules is a title.
        if let [first, second, ..] = &self.drafts[..] {
            let name = first.lhs[0].text;
            let mut pieces = self.drafts[1..].iter().flat_map(|draft| draft.lhs.iter().chain(&draft.rhs));
            let is_bare = first.rhs.is_empty() && !first.closed && !self.has_arrows && !second.rhs.is_empty();
            if is_bare && !pieces.any(|piece| piece.text.contains(name)) {
                self.drafts.remove(0);
            }
        }
        for draft in &mut self.drafts {
            if let Some(bar) = draft.lhs.iter().find(|piece| piece.kind == Kind::Bar) {
                let error = Diagnostic::error("syntax", "a left side has no alternatives");
                diagnostics.push(error.with_label(bar.span, "").with_help("write one rule for each"));
            }
            join_double_bars(&mut draft.rhs, diagnostics);
            let bars = draft.rhs.iter().filter(|piece| piece.kind == Kind::Bar).map(|piece| piece.span);
            let alternatives = draft.rhs.split(|piece| piece.kind == Kind::Bar);
            let alternatives = alternatives.zip([draft.arrow].into_iter().chain(bars));
            let alternatives = alternatives.map(|(pieces, mark)| side(pieces, mark)).collect();
            self.layout.rules.push(Rule { lhs: side(&draft.lhs, draft.arrow), alternatives });
        }
        self.layout
    }

    /// Takes `;`, `.` or `,` off the ends of the rules if all have it. Otherwise it is a terminal.
    fn strip_terminators(&mut self) {
        let ends = |draft: &Draft<'_>, marks: &[&str]| draft.rhs.last().is_some_and(|piece| piece.is(marks));
        let Some((last, others)) = self.drafts.split_last_mut() else { return };
        if self.braced {
            let is_tail = |piece: &Piece<'_>| piece.is(&["}", ")", ",", ".", ";"]);
            let brace = last.rhs.iter().rposition(|piece| piece.is(&["}"]));
            if let Some(brace) = brace.filter(|&at| last.rhs[at..].iter().all(is_tail)) {
                last.rhs.truncate(brace);
                last.closed = true;
            }
        }
        let all_end = |mark| others.iter().all(|draft| draft.closed || ends(draft, &[mark]));
        let last_ends = last.closed || ends(last, &[";", "."]);
        let several_to_a_line = others.iter().any(|draft| draft.closed);
        let is_list = !others.is_empty() && all_end(",");
        if is_list || (all_end(";") || all_end(".")) && (last_ends || several_to_a_line) {
            let open = self.drafts.iter_mut().filter(|draft| !draft.closed);
            for draft in open.filter(|draft| ends(draft, &[";", ".", ","])) {
                draft.rhs.pop();
                draft.closed = true;
            }
        }
    }
}

/// How many pieces `1.`, `1)`, `(1)`, `b)` or a bullet takes at the start, if something follows it.
fn list_mark_length(pieces: &[Piece<'_>]) -> usize {
    let is_number = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    match pieces {
        [number, mark, _, ..] if is_number(number.text) && mark.is(&[".", ":"]) => 2,
        [mark, next, ..]
            if mark.kind == Kind::Text && !mark.touches(next) && next.kind != Kind::WeakArrow =>
        {
            let inner = mark.text.trim_start_matches(['(', '[']).strip_suffix([')', ']']).unwrap_or("");
            let is_letter = inner.chars().count() == 1 && inner.starts_with(char::is_lowercase);
            usize::from(is_number(inner) || is_letter || mark.is(&["•", "·"]))
        }
        _ => 0,
    }
}

/// In `S => aA, A => b`, the position in `rest` of the second arrow.
fn repeated_weak_arrow(arrow: &Piece<'_>, rest: &[Piece<'_>]) -> Option<usize> {
    let is_rule = |it: &[Piece<'_>]| it[0].is(&[",", ";"]) && it[2].is(&[arrow.text]);
    (!arrow.is(&[":", "=", ":="])).then(|| rest.windows(3).position(is_rule).map(|at| at + 2))?
}

/// Between two arrows: where the first rule ends and the second begins, at punctuation or a wide gap.
fn boundary(pieces: &[Piece<'_>]) -> Option<(usize, usize)> {
    let first = pieces.iter().rposition(|piece| piece.kind == Kind::Bar).map_or(0, |bar| bar + 1);
    let places = || (first..pieces.len().saturating_sub(1)).rev();
    let mark = |marks| places().find(|&at| pieces[at].is(marks)).map(|at| (at, at + 1));
    let is_wide = |at: usize| pieces[at + 1].span.range().start > pieces[at].span.range().end + 1;
    mark(&[",", ";"])
        .or_else(|| mark(&["."]))
        .or_else(|| places().find(|&at| is_wide(at)).map(|at| (at + 1, at + 1)))
}

/// Makes a terminal of the `||` in `E || E`.
fn join_double_bars(pieces: &mut [Piece<'_>], diagnostics: &mut Diagnostics) {
    for at in 2..pieces.len().saturating_sub(1) {
        let is_bar = |at: usize| pieces[at].kind == Kind::Bar;
        if is_bar(at - 1)
            && is_bar(at)
            && !is_bar(at - 2)
            && !is_bar(at + 1)
            && pieces[at - 1].touches(&pieces[at])
        {
            let warning = Diagnostic::warning("ambiguous-reading", "`||` is read as a terminal")
                .with_label(pieces[at - 1].span.to(pieces[at].span), "")
                .with_help("put quotes around it, or write `| ε |` for an empty alternative");
            diagnostics.push(warning);
            (pieces[at - 1].kind, pieces[at].kind) = (Kind::Text, Kind::Text);
        }
    }
}

fn chunk(piece: &Piece<'_>) -> Chunk {
    let kind = match &piece.kind {
        Kind::Arrow | Kind::WeakArrow | Kind::Bar => Kind::Text,
        kind => kind.clone(),
    };
    Chunk { kind, text: piece.text.to_owned(), span: piece.span }
}

/// Joins the text that no space divides. An empty side is shown at `mark`.
fn side(pieces: &[Piece<'_>], mark: Span) -> Side {
    let mut chunks: Vec<Chunk> = Vec::new();
    for next in pieces.iter().map(chunk) {
        match chunks.last_mut() {
            Some(last)
                if (&last.kind, &next.kind) == (&Kind::Text, &Kind::Text)
                    && last.span.range().end == next.span.range().start =>
            {
                last.text.push_str(&next.text);
                last.span = last.span.to(next.span);
            }
            _ => chunks.push(next),
        }
    }
    Side { span: chunks.iter().map(|chunk| chunk.span).reduce(Span::to).unwrap_or(mark), chunks }
}
