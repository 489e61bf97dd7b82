//! From bytes to text.

use crate::failure::Failure;

/// The text of the operand called `name`, without a byte-order mark.
pub(super) fn operand_text(name: &str, bytes: &[u8]) -> Result<String, Failure> {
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
