//! From bytes to text. Unicode is read as `build.rs` reads it; code pages are read only here.

use encoding_rs::Encoding;
use fl_gen::__private::{NotText, is_marked_unicode, plain_text, unicode_text};

use crate::failure::Failure;

/// The value of `--encoding`.
pub(super) fn encoding(label: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(label.as_bytes())
        .ok_or("it is a name such as windows-1251, cp1250 or koi8-r")
}

/// The plain text of the file called `name`. It is in Unicode unless an encoding is named, by the flag or
/// as in XML: code pages cannot be told apart, so none is guessed.
pub(super) fn operand_text(
    name: &str,
    bytes: &[u8],
    named: Option<&'static Encoding>,
) -> Result<String, Failure> {
    let named = named.or_else(|| declared(bytes)).filter(|_| !is_marked_unicode(bytes));
    named.map_or_else(|| unicode_text(bytes), |encoding| named_text(bytes, encoding)).map_err(|fault| {
        Failure::Encoding { name: name.to_owned(), line: fault.line, named: named.map(Encoding::name) }
    })
}

/// The code page that an XML declaration names. Editors leave the declaration when they save as UTF-8,
/// so it counts only for other bytes.
fn declared(bytes: &[u8]) -> Option<&'static Encoding> {
    let declaration = bytes.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let (_, value) = str::from_utf8(declaration).ok()?.split_once("encoding")?;
    let encoding = encoding(value.split(['"', '\'']).nth(1)?).ok()?;
    (encoding.is_ascii_compatible() && str::from_utf8(bytes).is_err()).then_some(encoding)
}

/// The text with the lines emptied that a program put around it: the fence of a Markdown code block,
/// and the `sep=;` that a spreadsheet may begin with.
pub(super) fn unwrapped(text: String) -> String {
    let start = text.len() - text.trim_start().len();
    let Some((first, rest)) = text[start..].split_once('\n') else { return text };
    let is_fence =
        first.trim_end().strip_prefix("```").is_some_and(|it| it.chars().all(char::is_alphanumeric));
    match rest.trim_end().strip_suffix("\n```") {
        Some(inner) if is_fence => format!("{}\n{inner}\n", &text[..start]),
        _ if matches!(first, "sep=," | "sep=;" | "sep=\t") => format!("{}\n{rest}", &text[..start]),
        _ => text,
    }
}

fn named_text(bytes: &[u8], encoding: &'static Encoding) -> Result<String, NotText> {
    let (text, has_faults) = encoding.decode_without_bom_handling(bytes);
    match text.split_once(char::REPLACEMENT_CHARACTER).filter(|_| has_faults) {
        Some((before, _)) => Err(NotText::after(before)),
        None => Ok(plain_text(text.into_owned())),
    }
}

/// XML as it was before it was pasted or given a title: XML takes no no-break space for white space,
/// and nothing before its declaration. Values of attributes and text between tags are data, and stay.
pub(super) fn plain_xml(text: &str) -> String {
    let (mut plain, mut rest) = (String::with_capacity(text.len()), text);
    let spaced = |c: char| if c.is_whitespace() && !c.is_ascii() { ' ' } else { c };
    while !rest.is_empty() {
        let length = if rest.starts_with("<!--") {
            rest.find("-->")
        } else if rest.starts_with("<![CDATA[") {
            rest.find("]]>")
        } else if rest.starts_with('<') {
            let (mut quote, mut chars) = (None, rest.chars());
            for c in chars.by_ref() {
                plain.push(if quote.is_none() { spaced(c) } else { c });
                match quote {
                    None if c == '>' => break,
                    None => quote = matches!(c, '"' | '\'').then_some(c),
                    Some(open) => quote = (c != open).then_some(open),
                }
            }
            rest = chars.as_str();
            continue;
        } else {
            rest.find('<')
        };
        let (piece, after) = rest.split_at(length.unwrap_or(rest.len()));
        let is_indentation = piece.trim().is_empty() && (piece.contains('\n') || plain.is_empty());
        plain.extend(piece.chars().map(|c| if is_indentation { spaced(c) } else { c }));
        rest = after;
    }
    let start = plain.len() - plain.trim_start().len();
    if let Some(end) = plain.find("?>").filter(|_| start > 0 && plain[start..].starts_with("<?xml")) {
        let blank = plain[start..end + 2].replace(|c| c != '\n', " ");
        plain.replace_range(start..end + 2, &blank);
    }
    plain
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
