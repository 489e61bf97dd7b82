//! From bytes to text.

use crate::failure::Failure;

/// The text of the operand called `name`, in UTF-8 or UTF-16, without a byte-order mark.
pub(super) fn operand_text(name: &str, bytes: &[u8]) -> Result<String, Failure> {
    // With no mark, UTF-16 shows by the zero half of a first character that is ASCII.
    match bytes {
        [0xFF, 0xFE, rest @ ..] => utf16(name, rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(name, rest, u16::from_be_bytes),
        [1..=0x7F, 0, ..] => utf16(name, bytes, u16::from_le_bytes),
        [0, 1..=0x7F, ..] => utf16(name, bytes, u16::from_be_bytes),
        _ => utf8(name, bytes),
    }
}

fn utf16(name: &str, bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, Failure> {
    let (pairs, odd) = bytes.as_chunks();
    let units = char::decode_utf16(pairs.iter().copied().map(unit)).map(Result::ok);
    let mut text = String::with_capacity(pairs.len());
    for next in units.chain(odd.iter().map(|_| None)) {
        let fault = || Failure::Encoding { name: name.to_owned(), line: text.matches('\n').count() + 1 };
        text.push(next.ok_or_else(fault)?);
    }
    Ok(text)
}

fn utf8(name: &str, bytes: &[u8]) -> Result<String, Failure> {
    match str::from_utf8(bytes) {
        Ok(text) => Ok(text.strip_prefix('\u{FEFF}').unwrap_or(text).to_owned()),
        Err(error) => {
            let (line, _) = fl_runtime::__private::line_column(bytes, error.valid_up_to());
            Err(Failure::Encoding { name: name.to_owned(), line })
        }
    }
}

/// Text to show for any bytes. Each byte that is not UTF-8 becomes one `?`, so offsets stay right.
pub(super) fn text_with_same_offsets(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|_| '?'));
    }
    text
}
