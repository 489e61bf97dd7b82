//! Phrases that several commands use.

use fl_core::{Sources, Span};

/// `1 rule`, `2 rules`. The noun must take a plain s.
pub(crate) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// `file:line:column`.
pub(crate) fn location(sources: &Sources, span: Span) -> String {
    let start = span.range().start;
    let file = sources.get(span.file());
    file.map_or_else(String::new, |file| {
        format!("{}:{}:{}", file.name(), file.line(start), file.column(start))
    })
}

/// A piece of input in quotes, with Rust's escapes. Of a huge one, only the beginning and the size.
pub(crate) fn quoted(bytes: &[u8]) -> String {
    const MOST_BYTES: usize = 1_000_000;

    if bytes.len() > MOST_BYTES {
        return format!("{}... ({} bytes)", quoted(&bytes[..MOST_BYTES]), bytes.len());
    }
    let mut text = String::from('"');
    for chunk in bytes.utf8_chunks() {
        let valid = format!("{:?}", chunk.valid());
        text.push_str(&valid[1..valid.len() - 1]);
        text.extend(chunk.invalid().escape_ascii().map(char::from));
    }
    text + "\""
}
