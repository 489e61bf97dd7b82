//! From the bytes of a saved file to the text that the readers take.
//!
//! Every step keeps each character on its line and in its column, so the places in messages are
//! places in the file.

/// Bytes that are no text in the encoding that was tried.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct NotText {
    /// The line of the first such byte, from 1.
    pub line: usize,
}

impl NotText {
    /// For a fault that comes after the text `before`.
    pub fn after(before: &str) -> Self {
        Self { line: with_line_feeds(before.to_owned()).matches('\n').count() + 1 }
    }
}

/// The [plain](plain_text) text of bytes in UTF-8, in UTF-16, or in UTF-32 with a byte-order mark.
pub fn unicode_text(bytes: &[u8]) -> Result<String, NotText> {
    let text = match bytes {
        [0xFF, 0xFE, 0, 0, ..] => utf32(bytes, u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, ..] => utf32(bytes, u32::from_be_bytes),
        _ => match utf16_order(bytes) {
            Some(unit) => utf16(bytes, unit),
            None => utf8(bytes),
        },
    };
    text.map(plain_text)
}

/// Whether the bytes show that they are Unicode: by a byte-order mark, or by the zeros of UTF-16.
pub fn is_marked_unicode(bytes: &[u8]) -> bool {
    matches!(bytes, [0xEF, 0xBB, 0xBF, ..] | [0, 0, 0xFE, 0xFF, ..]) || utf16_order(bytes).is_some()
}

/// The text with every line end as `\n`, and with no byte-order mark before it or Ctrl-Z after it.
pub fn plain_text(mut text: String) -> String {
    let tail = text.trim_end_matches(['\x1a', '\r', '\n']).len();
    if let Some(at) = text[tail..].find('\x1a') {
        text.truncate(tail + at);
    }
    text.drain(..text.len() - text.trim_start_matches('\u{FEFF}').len());
    with_line_feeds(text)
}

fn with_line_feeds(text: String) -> String {
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text }
}

/// How two bytes make a unit, if the bytes are UTF-16. With no mark it shows by the zero halves of
/// ASCII characters: the first character is one, or a tenth of them are.
fn utf16_order(bytes: &[u8]) -> Option<fn([u8; 2]) -> u16> {
    let (little, big): (fn(_) -> _, fn(_) -> _) = (u16::from_le_bytes, u16::from_be_bytes);
    match bytes {
        [0xFF, 0xFE, ..] => return Some(little),
        [0xFE, 0xFF, ..] => return Some(big),
        _ if !bytes.contains(&0) => return None,
        _ => {}
    }
    let (pairs, _) = bytes.as_chunks();
    let is_ascii = |unit: u16| matches!(unit, 1..=0x7F);
    let count = |unit: fn(_) -> _| pairs.iter().filter(|&&pair| is_ascii(unit(pair))).count();
    let (most, unit) = if count(little) >= count(big) { (count(little), little) } else { (count(big), big) };
    (is_ascii(unit(*pairs.first()?)) || most >= 3.max(pairs.len() / 10)).then_some(unit)
}

fn utf8(bytes: &[u8]) -> Result<String, NotText> {
    str::from_utf8(bytes)
        .map(str::to_owned)
        .map_err(|error| NotText::after(&String::from_utf8_lossy(&bytes[..error.valid_up_to()])))
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, NotText> {
    let (pairs, rest) = bytes.as_chunks();
    collect(char::decode_utf16(pairs.iter().copied().map(unit)).map(Result::ok), rest)
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<String, NotText> {
    let (units, rest) = bytes.as_chunks();
    collect(units.iter().copied().map(unit).map(char::from_u32), rest)
}

/// The characters, if all are sound and `rest`, the bytes too few for another, is empty.
fn collect(chars: impl Iterator<Item = Option<char>>, rest: &[u8]) -> Result<String, NotText> {
    let mut text = String::new();
    for next in chars {
        text.push(next.ok_or_else(|| NotText::after(&text))?);
    }
    // DOS ends a file with the single byte Ctrl-Z, whatever is in it.
    if matches!(rest, [] | [0x1A]) { Ok(text) } else { Err(NotText::after(&text)) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_fault_is_on_its_line_whatever_ends_the_lines() {
        for bytes in [&b"a\nb\n\xE9"[..], b"a\r\nb\r\n\xE9", b"a\rb\r\xE9", b"\xFF\xFE\n\0\n\0\0\xD8"] {
            assert_eq!(unicode_text(bytes), Err(NotText { line: 3 }));
        }
    }

    #[test]
    fn a_zero_or_ctrl_z_within_the_text_is_kept() {
        for text in ["S = \"\0\";", "S = \"\x1a\";\n", "\0", ""] {
            assert_eq!(unicode_text(text.as_bytes()).as_deref(), Ok(text));
        }
    }
}
