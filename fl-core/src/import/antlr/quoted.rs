//! Literals, ranges and sets, with their escapes. No text holds a surrogate, so sets lose theirs.

use super::fault;
use crate::{Diagnostic, Span};

/// The class with no character.
pub(super) const NOTHING: &str = r"[^\s\S]";

enum Piece<'a> {
    Code(u32),
    /// A `-` with no backslash.
    Dash,
    /// `\p{...}` or `\P{...}`.
    Property(&'a str),
}

impl Piece<'_> {
    fn code(&self) -> Option<u32> {
        match self {
            Piece::Code(code) => Some(*code),
            Piece::Dash => Some('-'.into()),
            Piece::Property(_) => None,
        }
    }
}

fn pieces(quoted: &str, span: Span) -> Result<Vec<Piece<'_>>, Diagnostic> {
    let (mut rest, mut pieces) = (&quoted[1..quoted.len() - 1], vec![]);
    let bad = || {
        fault("this holds an escape that is no character", span).with_help(r"write `\uXXXX` or `\u{X...}`")
    };
    while let Some(first) = rest.chars().next() {
        let (start, mut chars) = (rest, rest[first.len_utf8()..].chars());
        let escaped = if first == '\\' { chars.next() } else { None };
        rest = chars.as_str();
        pieces.push(match escaped {
            None if first == '-' => Piece::Dash,
            None => Piece::Code(first.into()),
            Some(letter @ ('u' | 'p' | 'P')) => {
                let braced = rest.strip_prefix('{').and_then(|rest| rest.split_once('}'));
                let inside;
                (inside, rest) = braced.or(rest.split_at_checked(4)).ok_or_else(bad)?;
                let code = u32::from_str_radix(inside, 16).ok().filter(|&code| code <= char::MAX.into());
                match letter {
                    'u' => Piece::Code(code.ok_or_else(bad)?),
                    _ => Piece::Property(&start[..start.len() - rest.len()]),
                }
            }
            Some(other) => {
                Piece::Code("nrtbf".find(other).map_or(other.into(), |at| b"\n\r\t\x08\x0C"[at].into()))
            }
        });
    }
    Ok(pieces)
}

fn codes(quoted: &str, span: Span) -> Result<Vec<u32>, Diagnostic> {
    let codes: Option<_> = pieces(quoted, span)?.iter().map(Piece::code).collect();
    codes.ok_or_else(|| fault("a Unicode property can stand only in a set", span))
}

/// The text of a literal, unless it has half a surrogate pair.
pub(super) fn text(quoted: &str, span: Span) -> Result<Option<String>, Diagnostic> {
    let mut units = vec![];
    for code in codes(quoted, span)? {
        match char::from_u32(code) {
            Some(c) => units.extend_from_slice(c.encode_utf16(&mut [0; 2])),
            None => units.extend(u16::try_from(code)),
        }
    }
    if units.is_empty() {
        return Err(fault("a literal cannot be empty", span).with_help("leave the alternative empty"));
    }
    Ok(String::from_utf16(&units).ok())
}

/// `'a'..'z'` as a class.
pub(super) fn range(first: &str, last: &str, span: Span) -> Result<String, Diagnostic> {
    match (&codes(first, span)?[..], &codes(last, span)?[..]) {
        (&[first], &[last]) => Ok(class(&between(first, last, span)?)),
        _ => Err(fault("a range goes from one character to another", span)),
    }
}

/// `[...]` as a class.
pub(super) fn set(quoted: &str, span: Span) -> Result<String, Diagnostic> {
    let (pieces, mut inside) = (pieces(quoted, span)?, String::new());
    let mut rest = &pieces[..];
    while let [piece, after @ ..] = rest {
        rest = after;
        if let Piece::Property(property) = piece {
            inside += property;
        }
        let Some(first) = piece.code() else { continue };
        let mut last = first;
        if let [Piece::Dash, end, after @ ..] = rest {
            (last, rest) =
                (end.code().ok_or_else(|| fault("a range cannot end in a property", span))?, after);
        }
        inside += &between(first, last, span)?;
    }
    Ok(class(&inside))
}

fn class(inside: &str) -> String {
    if inside.is_empty() { NOTHING.to_owned() } else { format!("[{inside}]") }
}

fn between(first: u32, last: u32, span: Span) -> Result<String, Diagnostic> {
    if first > last {
        return Err(fault("this range runs backwards", span).with_help("put the lower end first"));
    }
    Ok(spell_range(char::from_u32(first).unwrap_or('\u{E000}'), char::from_u32(last).unwrap_or('\u{D7FF}')))
}

/// The characters from `first` to `last`, for the inside of a class.
pub(super) fn spell_range(first: char, last: char) -> String {
    match first.cmp(&last) {
        std::cmp::Ordering::Less => format!("{}-{}", spell(first), spell(last)),
        std::cmp::Ordering::Equal => spell(first),
        std::cmp::Ordering::Greater => String::new(),
    }
}

/// The character as a pattern, which is also right inside a class.
pub(super) fn spell(c: char) -> String {
    match c {
        '\n' | '\r' | '\t' => c.escape_default().to_string(),
        ' '..='~' => regex_syntax::escape(&c.to_string()),
        _ => format!("\\x{{{:X}}}", u32::from(c)),
    }
}
