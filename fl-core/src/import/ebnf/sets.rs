//! The ways in which EBNF writes a set of characters.

use crate::import::scannerless::{Set, complement, merged, only_character, scalars, set_of};

/// The format effectors of ISO 6429, which ISO 14977 names in special sequences.
const CONTROLS: [(&str, u32); 6] = [
    ("backspace", 8),
    ("horizontal tabulation", 9),
    ("line feed", 10),
    ("vertical tabulation", 11),
    ("form feed", 12),
    ("carriage return", 13),
];

/// The characters of `a-z#x20` or `^"`, if that is well formed.
pub(super) fn class(text: &str) -> Option<Set> {
    fn take(rest: &mut &str) -> Option<u32> {
        let is_hex = |c: char| c.is_ascii_hexdigit();
        let Some(digits) = rest.strip_prefix("#x").filter(|it| it.starts_with(is_hex)) else {
            let c = rest.chars().next()?;
            *rest = &rest[c.len_utf8()..];
            return Some(c.into());
        };
        *rest = digits.trim_start_matches(is_hex);
        u32::from_str_radix(&digits[..digits.len() - rest.len()], 16).ok()
    }
    let negated = text.strip_prefix('^').filter(|it| !it.is_empty());
    let (mut rest, mut set) = (negated.unwrap_or(text), Set::new());
    while !rest.is_empty() {
        let low = take(&mut rest)?;
        let mut high = low;
        if rest.len() > 1 && rest.starts_with('-') {
            rest = &rest[1..];
            high = take(&mut rest).filter(|&high| low <= high)?;
        }
        set.extend(scalars(low, high));
    }
    let set = Some(merged(set)).filter(|set| !set.is_empty())?;
    Some(if negated.is_some() { complement(&set) } else { set })
}

/// Whether something in square brackets is surely a class, as `[a-z]` and `[^<]` are.
pub(super) fn has_range(text: &str) -> bool {
    text.starts_with("[^")
        || ["a-z", "A-Z", "a-f", "A-F", "0-", "1-9", "#x"].iter().any(|it| text.contains(it))
}

/// The characters that a special sequence names: by a code point, by ISO 6429, or as a class of a pattern.
pub(super) fn special(text: &str) -> Option<Set> {
    let words = text.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase();
    let leads = ["iso 6429 character ", "the unicode code point "];
    let words = leads.iter().find_map(|it| words.strip_prefix(it)).unwrap_or(&words);
    let code = words.strip_prefix("u+").and_then(|digits| u32::from_str_radix(digits, 16).ok());
    let set = match code.or_else(|| Some(CONTROLS.iter().find(|it| it.0 == words)?.1)) {
        Some(code) => scalars(code, code),
        None if text.trim().starts_with(['[', '\\']) => set_of(&regex_syntax::parse(text.trim()).ok()?)?,
        None => return None,
    };
    (!set.is_empty()).then_some(set)
}

/// A set as the W3C writes it.
pub(super) fn written(set: &Set) -> String {
    if let Some(c) = only_character(set) {
        return strings(&c.to_string()).concat();
    }
    let others = complement(set);
    let is_negated = set.is_empty() || !others.is_empty() && others.len() < set.len();
    let mut text = String::from(if is_negated { "[^" } else { "[" });
    let mut follows_code = false;
    for &(low, high) in if is_negated { &others } else { set } {
        for (index, code) in [low, high].into_iter().enumerate().take(if low == high { 1 } else { 2 }) {
            if index == 1 && high - low > 1 {
                text.push('-');
                follows_code = false;
            }
            // A digit after a code would be read as a part of it.
            let is_plain = |c: &char| {
                c.is_ascii_graphic() && !"[]^-#:\\".contains(*c) && !(follows_code && c.is_ascii_hexdigit())
            };
            let plain = char::from_u32(code).filter(is_plain);
            text += &plain.map_or_else(|| format!("#x{code:X}"), String::from);
            follows_code = plain.is_none();
        }
    }
    text + "]"
}

/// A text as strings and codes, of which there is just one if it can be quoted.
pub(super) fn strings(mut text: &str) -> Vec<String> {
    let is_visible = |c: char| c == ' ' || c.is_ascii_graphic() || c.is_alphanumeric();
    let mut pieces = Vec::new();
    while let Some(first) = text.chars().next() {
        let end = |quote| text.find(|c| c == quote || !is_visible(c)).unwrap_or(text.len());
        let (quote, end) = if end('\'') > end('"') { ('\'', end('\'')) } else { ('"', end('"')) };
        pieces.push(match end {
            0 => format!("#x{:X}", u32::from(first)),
            _ => format!("{quote}{}{quote}", &text[..end]),
        });
        text = &text[end.max(first.len_utf8())..];
    }
    pieces
}
