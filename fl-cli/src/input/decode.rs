//! From bytes to text.

use encoding_rs::Encoding;

use crate::failure::Failure;

/// The value of `--encoding`.
pub(super) fn encoding(label: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(label.as_bytes())
        .ok_or("it is a name such as windows-1251, cp1250 or koi8-r")
}

/// The text of the operand called `name`, without a byte-order mark. It is in UTF-8 or UTF-16 unless an
/// encoding is named: code pages cannot be told apart, so none is guessed.
pub(super) fn operand_text(
    name: &str,
    bytes: &[u8],
    named: Option<&'static Encoding>,
) -> Result<String, Failure> {
    if let Some(encoding) = named.filter(|_| Encoding::for_bom(bytes).is_none()) {
        let (text, has_faults) = encoding.decode_without_bom_handling(bytes);
        let fault =
            text.split('\n').position(|line| has_faults && line.contains(char::REPLACEMENT_CHARACTER));
        return fault.map_or_else(
            || Ok(text.to_string()),
            |line| Err(Failure::Encoding { name: name.to_owned(), line: line + 1 }),
        );
    }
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
