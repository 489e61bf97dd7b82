//! From text to lines of pieces: arrows, bars, quoted terminals, names in angle brackets, and the rest.

use crate::{Diagnostic, Diagnostics, FileId, Span};

/// Arrows that mean nothing else, each before its own prefixes.
const ARROWS: &[&str] = &["--->", "-->", "->", "–>", "—>", "−>", "::=", "→", "⟶", "➝", "➔", "⩴", "\u{F0E0}"];
/// Arrows that are ordinary terminals anywhere but after a left side.
const WEAK_ARROWS: &[&str] = &["==>", "=>", "⇒", "⟹", ":=", ":", "="];
const BARS: &[char] = &['|', '∣', '│', '｜', '¦'];
/// Punctuation that may end a rule or stand around the rules. It is never part of a longer piece.
const SEPARATORS: &[char] = &[',', ';', '.', '{', '}'];

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) enum Kind {
    Arrow,
    /// An arrow if it follows a left side, and else text.
    WeakArrow,
    Bar,
    /// A terminal in quotes, with its escapes undone.
    Quoted(String),
    /// `""`.
    EmptyQuotes,
    /// The name in `<name>`.
    Angled(String),
    Text,
}

#[derive(Debug, Clone)]
pub(super) struct Piece<'t> {
    pub(super) kind: Kind,
    pub(super) text: &'t str,
    pub(super) span: Span,
}

impl Piece<'_> {
    /// Whether `next` follows with no space between.
    pub(super) fn touches(&self, next: &Piece<'_>) -> bool {
        self.span.range().end == next.span.range().start
    }

    /// Whether it is one of these texts, unquoted.
    pub(super) fn is(&self, texts: &[&str]) -> bool {
        matches!(self.kind, Kind::Text | Kind::WeakArrow) && texts.contains(&self.text)
    }
}

/// A line with at least one piece.
#[derive(Debug)]
pub(super) struct Line<'t> {
    pub(super) indent: usize,
    pub(super) pieces: Vec<Piece<'t>>,
}

pub(super) fn scan<'t>(text: &'t str, file: FileId, diagnostics: &mut Diagnostics) -> Vec<Line<'t>> {
    let mut scanner = Scanner { text, file, at: 0, last_block_end: text.rfind("*/"), diagnostics };
    let mut lines = Vec::new();
    while scanner.at < text.len() {
        lines.extend(Some(scanner.line()).filter(|line| !line.pieces.is_empty()));
    }
    lines
}

fn is_space(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{FEFF}' | '\u{200B}' | '\u{2060}')
}

struct Scanner<'t, 'd> {
    text: &'t str,
    file: FileId,
    at: usize,
    /// Where the last `*/` is, after which no `/*` opens a comment.
    last_block_end: Option<usize>,
    diagnostics: &'d mut Diagnostics,
}

impl<'t> Scanner<'t, '_> {
    fn line_end(&self) -> usize {
        self.text[self.at..].find(['\n', '\r']).map_or(self.text.len(), |length| self.at + length)
    }

    fn line(&mut self) -> Line<'t> {
        let (line_start, mut end) = (self.at, self.line_end());
        let mut pieces: Vec<Piece<'t>> = Vec::new();
        loop {
            let rest = self.text[self.at..end].trim_start_matches(is_space);
            let gap = &self.text[self.at..end - rest.len()];
            self.at = end - rest.len();
            let is_apart = pieces.is_empty() || !gap.is_empty();
            if is_apart && rest.starts_with("/*") && self.last_block_end >= Some(self.at + 2) {
                self.at += self.text[self.at + 2..].find("*/").map_or(0, |length| length + 4);
                if self.at > end {
                    end = self.line_end();
                }
                continue;
            }
            if rest.is_empty() || (is_apart && self.is_comment(rest, gap, pieces.is_empty())) {
                break;
            }
            let after_brace = !is_apart && pieces.last().is_some_and(|it| it.is(&["}"]));
            let plain = || {
                // In `'a'S'b'` the quotes pair up; in `T'E'` they are primes.
                let after_quote = !is_apart && pieces.last().is_some_and(|it| it.text.starts_with('\''));
                (Kind::Text, text_length(rest, !after_quote))
            };
            let (kind, length) = piece(rest, after_brace).unwrap_or_else(plain);
            let span = Span::new(self.file, self.at..self.at + length);
            pieces.push(Piece { kind, text: &rest[..length], span });
            self.at += length;
        }
        self.at = end + 1;
        Line { indent: pieces.first().map_or(0, |piece| piece.span.range().start - line_start), pieces }
    }

    /// Whether the rest of the line is a comment. `#` is also a common terminal.
    fn is_comment(&mut self, rest: &str, gap: &str, is_first: bool) -> bool {
        if is_first {
            let is_bracketed = rest.starts_with("(*") && rest.trim_end().ends_with("*)");
            let is_marked = ["#", "//", "-- ", "%"].iter().any(|mark| rest.starts_with(mark));
            return is_bracketed || (is_marked && !rest.starts_with("%start"));
        }
        let Some(remark) = rest.strip_prefix("//").or_else(|| rest.strip_prefix('#')) else { return false };
        let remark = remark.trim_start();
        if !remark.is_empty() && (gap.len() > 1 && gap.is_ascii() || gap == "\t") {
            return true;
        }
        let is_word = |word: &str| word.chars().filter(|c| c.is_lowercase()).count() >= 3;
        let mut words = remark.split_whitespace().take(4).take_while(|word| !word.contains(BARS));
        let is_prose = words.any(is_word);
        if is_prose && rest.starts_with('#') {
            let warning = Diagnostic::warning("ambiguous-reading", "`#` is read as the start of a comment")
                .with_label(Span::new(self.file, self.at..self.at + rest.len()), "")
                .with_help("put two spaces before a comment, or quotes around the terminal");
            self.diagnostics.push(warning);
        }
        is_prose || (rest.starts_with("//") && !remark.is_empty() && !remark.contains(BARS))
    }
}

/// The piece other than plain text that `rest` begins with.
fn piece(rest: &str, after_brace: bool) -> Option<(Kind, usize)> {
    let starts = |arrows: &[&str]| arrows.iter().find(|&arrow| rest.starts_with(arrow)).map(|it| it.len());
    let first = rest.chars().next()?;
    if let Some(length) = starts(ARROWS) {
        Some((Kind::Arrow, length))
    } else if let Some(length) = starts(WEAK_ARROWS) {
        Some((Kind::WeakArrow, length))
    } else if BARS.contains(&first) {
        Some((Kind::Bar, first.len_utf8()))
    } else if SEPARATORS.contains(&first) {
        Some((Kind::Text, 1))
    } else if matches!(first, '<' | '⟨' | '〈') {
        angled(rest, first)
    } else {
        // In `A_{1}'` the quote is a prime.
        quoted(rest).filter(|_| first != '\'' || !after_brace)
    }
}

/// How far the plain text that `rest` begins with goes. With `primes`, a `'` after a letter is part of it.
fn text_length(rest: &str, primes: bool) -> usize {
    let opens_piece = |at: usize, c: char| match c {
        '\'' => false,
        '-' | '–' | '—' | '−' => ARROWS.iter().any(|arrow| rest[at..].starts_with(arrow)),
        _ => !c.is_alphanumeric() && (is_space(c) || piece(&rest[at..], false).is_some()),
    };
    let mut previous = ' ';
    for (at, c) in rest.char_indices() {
        let opens_quote = c == '\'' && !(primes && (previous.is_alphanumeric() || previous == '\''));
        if at > 0 && (opens_quote || opens_piece(at, c)) {
            return at;
        }
        previous = c;
    }
    rest.len()
}

/// `<name>`, `<several words>`, or `<"any text">`.
fn angled(rest: &str, open: char) -> Option<(Kind, usize)> {
    let inner = &rest[open.len_utf8()..];
    if inner.starts_with('"') {
        let (name, length) = unescape(inner, '"')?;
        return inner[length..].starts_with('>').then(|| (Kind::Angled(name), open.len_utf8() + length + 1));
    }
    let (end, close) = inner.char_indices().find(|&(_, c)| "<>⟨⟩〈〉|".contains(c))?;
    // Only `<` and `>` are also operators, so only they must hug the name.
    let name = if open == '<' { &inner[..end] } else { inner[..end].trim() };
    let is_name = matches!(close, '>' | '⟩' | '〉')
        && name.starts_with(|c: char| c.is_alphanumeric() || c == '_')
        && !name.ends_with(|c: char| is_space(c) || c == '-' || c == '=');
    let name = is_name.then(|| name.split_whitespace().collect::<Vec<_>>().join(" "))?;
    Some((Kind::Angled(name), open.len_utf8() + end + close.len_utf8()))
}

fn quoted(rest: &str) -> Option<(Kind, usize)> {
    let open = rest.chars().next()?;
    let close = match open {
        '"' | '\'' => open,
        '“' => '”',
        '‘' => '’',
        '«' => '»',
        _ => return None,
    };
    let is_lone_backslash = rest.starts_with(r"'\'") && !rest.starts_with(r"'\''");
    let escaped = if open == close && !is_lone_backslash { unescape(rest, close) } else { None };
    let (name, length) = escaped.or_else(|| {
        let inner = &rest[open.len_utf8()..];
        let end = inner.find([open, close]).filter(|&end| inner[end..].starts_with(close))?;
        Some((inner[..end].to_owned(), open.len_utf8() + end + close.len_utf8()))
    })?;
    let raw = &rest[open.len_utf8()..length - close.len_utf8()];
    // In `S -> " A "` the quotes are terminals.
    if raw.starts_with(' ') && raw.ends_with(' ') && !raw.trim().is_empty() {
        return None;
    }
    Some((if raw.is_empty() { Kind::EmptyQuotes } else { Kind::Quoted(name) }, length))
}

/// The text between the `quote` that `rest` begins with and the next, and the length with the quotes.
fn unescape(rest: &str, quote: char) -> Option<(String, usize)> {
    let (mut name, mut chars) = (String::new(), rest[1..].chars());
    loop {
        match chars.next()? {
            c if c == quote => return Some((name, rest.len() - chars.as_str().len())),
            '\\' => match chars.next()? {
                'n' => name.push('\n'),
                'r' => name.push('\r'),
                't' => name.push('\t'),
                '0' => name.push('\0'),
                'u' if chars.as_str().starts_with('{') => {
                    let digits: String = chars.by_ref().skip(1).take_while(|&c| c != '}').take(7).collect();
                    // No digits stand for no character, which spells a symbol whose name is empty.
                    if !digits.is_empty() {
                        name.push(char::from_u32(u32::from_str_radix(&digits, 16).ok()?)?);
                    }
                }
                c @ ('\\' | '"' | '\'') => name.push(c),
                c => name.extend(['\\', c]),
            },
            c => name.push(c),
        }
    }
}
