//! The lines and words that the file formats of machines are made of.
//!
//! White space and commas part words, but a comma inside brackets does not, so `{q0,q1}` is one word.
//! `->` and `→` are words wherever they stand. A word in quotes is never a keyword. `#` begins a comment.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use crate::automata::StateId;
use crate::{Diagnostic, FileId, Limit, Limits, Span};

/// The spellings of the empty word.
const EPSILONS: [&str; 4] = ["ε", "λ", "eps", "epsilon"];

/// A word of a line.
#[derive(Debug, Clone)]
pub(crate) struct Word<'a> {
    pub(crate) text: Cow<'a, str>,
    pub(crate) is_quoted: bool,
    pub(crate) span: Span,
}

impl Word<'_> {
    /// Its text, unless it is quoted.
    pub(crate) fn bare(&self) -> Option<&str> {
        (!self.is_quoted).then_some(&self.text)
    }

    pub(crate) fn is_arrow(&self) -> bool {
        matches!(self.bare(), Some("->" | "→"))
    }

    pub(crate) fn is_epsilon(&self) -> bool {
        self.bare().is_some_and(|text| EPSILONS.contains(&text))
    }
}

/// The words of each line that has any.
pub(crate) fn lines(text: &str, file: FileId) -> impl Iterator<Item = Result<Vec<Word<'_>>, Diagnostic>> {
    let mut offset = 0;
    let lines = text.split_inclusive('\n').map(move |line| {
        offset += line.len();
        words(line, file, offset - line.len())
    });
    lines.filter(|words| !words.as_ref().is_ok_and(Vec::is_empty))
}

/// The span of a line's words.
pub(crate) fn line_span(words: &[Word]) -> Span {
    words[0].span.to(words[words.len() - 1].span)
}

/// The first word of a line that has no arrow, as a keyword: with no colon, and with `start` for `initial`
/// and `accept` for `final`. Each format says which keywords it has.
pub(crate) fn keyword<'a>(words: &'a [Word]) -> Option<&'a str> {
    let keyword = match words[0].bare()?.trim_end_matches(':') {
        "initial" => "start",
        "final" => "accept",
        other => other,
    };
    (!words.iter().any(Word::is_arrow)).then_some(keyword)
}

/// The error for a file with no `start` line. `noun` is what it holds.
pub(crate) fn no_start(noun: &str, file: FileId) -> Diagnostic {
    let message = format!("the {noun} has no start state");
    Diagnostic::syntax(Span::new(file, 0..0), message, "add a line such as `start q0`")
}

/// The error for a letter that the `alphabet` line lacks.
pub(crate) fn not_in_alphabet(word: &Word) -> Diagnostic {
    let message = format!("`{}` is not in the alphabet", word.text);
    Diagnostic::syntax(word.span, message, "add it to the `alphabet` line")
}

/// The states that a file has named so far.
pub(crate) struct States<'a> {
    ids: FxHashMap<Cow<'a, str>, StateId>,
    /// Whether a `states` line has named them all.
    pub(crate) is_closed: bool,
    limits: Limits,
}

impl<'a> States<'a> {
    pub(crate) fn new(limits: &Limits) -> Self {
        Self { ids: FxHashMap::default(), is_closed: false, limits: limits.for_automata() }
    }

    pub(crate) fn has(&self, word: &Word<'a>) -> bool {
        self.ids.contains_key(&word.text)
    }

    /// The state that a word names. `add` gives the machine a new one.
    pub(crate) fn get(
        &mut self,
        word: &Word<'a>,
        add: impl FnOnce(&str) -> StateId,
    ) -> Result<StateId, Diagnostic> {
        if let Some(&state) = self.ids.get(&word.text) {
            return Ok(state);
        }
        if self.is_closed {
            let message = format!("`{}` is not a state", word.text);
            return Err(Diagnostic::syntax(word.span, message, "add it to the `states` line"));
        }
        self.limits.check(Limit::States, self.ids.len() + 1)?;
        let state = add(&word.text);
        self.ids.insert(word.text.clone(), state);
        Ok(state)
    }
}

fn words(line: &str, file: FileId, offset: usize) -> Result<Vec<Word<'_>>, Diagnostic> {
    let (mut words, mut rest) = (Vec::new(), line);
    loop {
        rest = rest.trim_start_matches(|c: char| c.is_whitespace() || c == ',');
        if rest.is_empty() || rest.starts_with('#') {
            return Ok(words);
        }
        let (start, is_quoted) = (offset + line.len() - rest.len(), rest.starts_with('"'));
        let (text, length) = if is_quoted {
            let (text, length) = unquote(rest, file, start)?;
            (text.into(), length)
        } else {
            let length = bare_length(rest);
            (rest[..length].into(), length)
        };
        words.push(Word { text, is_quoted, span: Span::new(file, start..start + length) });
        rest = &rest[length..];
    }
}

/// The length of the unquoted word that `text` begins with.
fn bare_length(text: &str) -> usize {
    let mut depth = 0usize;
    for (at, c) in text.char_indices() {
        match c {
            '→' | '-' if c == '→' || text[at..].starts_with("->") => {
                let arrow = if c == '→' { "→" } else { "->" };
                return if at == 0 { arrow.len() } else { at };
            }
            '{' | '(' | '[' => depth += 1,
            '}' | ')' | ']' => depth = depth.saturating_sub(1),
            _ if c.is_whitespace() || (c == ',' && depth == 0) => return at,
            _ => {}
        }
    }
    text.len()
}

/// A name as a word that reads back: bare if it can be, else in quotes.
pub(crate) fn quote(name: &str) -> Cow<'_, str> {
    let is_special = name.is_empty() || EPSILONS.contains(&name) || name == "->" || name == "→";
    let is_bare = !is_special && !name.starts_with(['#', '"']) && !name.contains(char::is_control);
    if is_bare && bare_length(name) == name.len() { name.into() } else { format!("{name:?}").into() }
}

/// The content and length of the quoted string that `text` begins with, at `offset` in its file. Escapes are Rust's.
pub(crate) fn unquote(text: &str, file: FileId, offset: usize) -> Result<(String, usize), Diagnostic> {
    let error = |message, help, start: usize, end: usize| {
        let span = Span::new(file, offset + start..offset + end);
        Diagnostic::syntax(span, message, help)
    };
    let (mut chars, mut content) = (text.char_indices(), String::new());
    let quote = chars.next().map(|(_, c)| c);
    while let Some((at, c)) = chars.next() {
        match c {
            '\n' => break,
            _ if Some(c) == quote && content.is_empty() => {
                return Err(error(
                    "there is nothing between the quotes",
                    "write the empty word as `ε`",
                    0,
                    at + 1,
                ));
            }
            _ if Some(c) == quote => return Ok((content, at + 1)),
            '\\' => {
                let escaped = chars.next().and_then(|(_, c)| match c {
                    'n' => Some('\n'),
                    'r' => Some('\r'),
                    't' => Some('\t'),
                    '0' => Some('\0'),
                    '\\' | '"' | '\'' => Some(c),
                    'u' => {
                        let code: String = chars.by_ref().map(|(_, c)| c).take_while(|&c| c != '}').collect();
                        char::from_u32(u32::from_str_radix(code.strip_prefix('{')?, 16).ok()?)
                    }
                    _ => None,
                });
                let help = r#"the escapes are \n, \r, \t, \0, \\, \", \' and \u{41}"#;
                content.push(escaped.ok_or_else(|| error("unknown escape", help, at, at + 1))?);
            }
            _ => content.push(c),
        }
    }
    Err(error("the quote is not closed", "close it on the same line", 0, 1))
}
