//! The values of Rust string literals.

use super::syntax::Quoted;
use crate::grammar::Pattern;
use crate::{Diagnostic, Span};

/// Reads `source`, a whole `"..."` or `r#"..."#` that stands at `span`.
pub(super) fn quoted(source: &str, span: Span) -> Result<Quoted, Diagnostic> {
    let raw = source.starts_with('r');
    let opening = source.find('"').map_or(0, |quote| quote + 1);
    let closing = opening - usize::from(raw);
    let inside = &source[opening..source.len() - closing];
    let start = span.range().start + opening;
    let text = if raw {
        inside.replace("\r\n", "\n")
    } else {
        unescape(inside).map_err(|bad| {
            Diagnostic::error("syntax", format!("`{}` is not an escape of Rust", &inside[bad.clone()]))
                .with_label(Span::new(span.file(), start + bad.start..start + bad.end), "")
                .with_help("`\"...\"` is literal text, in which a backslash is written `\\\\`")
                .with_help(format!("for a pattern, write `r{source}`"))
        })?
    };
    let text_span = (text == inside).then(|| Span::new(span.file(), start..start + inside.len()));
    Ok(Quoted { pattern: if raw { Pattern::Regex(text) } else { Pattern::Literal(text) }, span, text_span })
}

/// The text that the inside of a string stands for, or the place of its first bad escape.
fn unescape(inside: &str) -> Result<String, std::ops::Range<usize>> {
    let mut text = String::new();
    let mut rest = inside;
    while let Some((plain, escape)) = rest.split_once('\\') {
        text += &plain.replace("\r\n", "\n");
        if escape.starts_with(['\n', '\r']) {
            rest = escape.trim_start_matches([' ', '\t', '\n', '\r']);
        } else if let Some((c, after)) = escaped(escape) {
            text.push(c);
            rest = after;
        } else {
            let at = inside.len() - escape.len();
            return Err(at - 1..at + escape.chars().next().map_or(0, char::len_utf8));
        }
    }
    Ok(text + &rest.replace("\r\n", "\n"))
}

/// The character that the text after a backslash begins with, and the rest of that text.
fn escaped(text: &str) -> Option<(char, &str)> {
    let hex = |digits: &str| {
        let digits = Some(digits).filter(|digits| digits.starts_with(|c: char| c.is_ascii_hexdigit()))?;
        char::from_u32(u32::from_str_radix(&digits.replace('_', ""), 16).ok()?)
    };
    let (letter, rest) = text.split_at_checked(1)?;
    Some(match letter {
        "n" => ('\n', rest),
        "r" => ('\r', rest),
        "t" => ('\t', rest),
        "0" => ('\0', rest),
        "\\" | "'" | "\"" => (letter.chars().next()?, rest),
        "x" => {
            let (digits, rest) = rest.split_at_checked(2)?;
            (hex(digits).filter(char::is_ascii)?, rest)
        }
        "u" => {
            let (digits, rest) = rest.strip_prefix('{')?.split_once('}')?;
            (hex(digits)?, rest)
        }
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::unescape;

    #[test]
    fn escapes_mean_what_they_do_in_rust() {
        assert_eq!(unescape(r#"\n\r\t\0\\\'\"\x41\u{1_F600}é"#).unwrap(), "\n\r\t\0\\'\"\x41\u{1_F600}é");
        assert_eq!(unescape("a\\\r\n   b\r\nc").unwrap(), "ab\nc");
    }

    #[test]
    fn bad_escapes_have_a_place() {
        for bad in [r"a\d", r"a\x80", r"a\x4", r"a\x+4", r"a\u{D800}", r"a\u{}", r"a\u41"] {
            assert_eq!(unescape(bad), Err(1..3), "{bad}");
        }
        assert_eq!(unescape(r"\é"), Err(0..3));
    }
}
