//! What the emitter must know about the user's Rust, read with the grammar's own scanner.

use super::scan::{Kind, Lexeme, scan};
use crate::grammar::Code;
use crate::{Diagnostics, FileId};

impl Code {
    fn lexemes(&self) -> Vec<Lexeme> {
        scan(&self.text, FileId::new(0), &mut Diagnostics::new()).lexemes
    }

    /// Whether this identifier, keyword or mark occurs outside strings and comments.
    #[doc(hidden)]
    pub fn mentions(&self, token: &str) -> bool {
        self.text.contains(token)
            && self.lexemes().iter().any(|lexeme| &self.text[lexeme.span.range()] == token)
    }

    /// Where the identifiers are that do not follow `::`.
    pub(super) fn leading_words(&self) -> Vec<std::ops::Range<usize>> {
        let words = self.lexemes().into_iter().filter(|it| it.kind == Kind::Word).map(|it| it.span.range());
        words.filter(|word| !self.text[..word.start].trim_end().ends_with("::")).collect()
    }

    /// What each `span!(...)` asks for: a label, or with none the empty string.
    #[doc(hidden)]
    pub fn span_requests(&self) -> Vec<&str> {
        let lexemes = if self.text.contains("span") { self.lexemes() } else { Vec::new() };
        let words: Vec<&str> = lexemes.iter().map(|lexeme| &self.text[lexeme.span.range()]).collect();
        let request = |at: usize| match words[at..] {
            ["span", "!", "(", ")", ..] => Some(""),
            ["span", "!", "(", label, ")", ..] => Some(label.trim_start_matches("r#")),
            _ => None,
        };
        (0..words.len()).filter_map(request).collect()
    }

    /// The lines with their offsets. A line break inside a string does not end one.
    #[doc(hidden)]
    pub fn lines(&self) -> Vec<(usize, &str)> {
        let mut strings = if self.text.contains('\n') { self.lexemes() } else { Vec::new() };
        strings.retain(|lexeme| matches!(lexeme.kind, Kind::String | Kind::RawString | Kind::ByteString));
        let in_string = |at: usize| {
            let next = strings.partition_point(|string| string.span.range().end <= at);
            strings.get(next).is_some_and(|string| string.span.range().contains(&at))
        };
        let breaks = self.text.match_indices('\n').map(|(at, _)| at).filter(|&at| !in_string(at));
        let mut start = 0;
        let line = |end: usize| (start, &self.text[std::mem::replace(&mut start, end + 1)..end]);
        breaks.chain([self.text.len()]).map(line).collect()
    }
}
