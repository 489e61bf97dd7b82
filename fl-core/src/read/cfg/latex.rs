//! Rules copied from a LaTeX source.
//!
//! Each command is overwritten by its plain spelling and spaces, so every offset stays one into the
//! author's text.

use std::borrow::Cow;

const ARROWS: &[&str] = &["rightarrow", "longrightarrow", "Rightarrow", "to"];

/// `text` without its typesetting, if it is LaTeX.
pub(super) fn mask(text: &str) -> Cow<'_, str> {
    let has_arrow = text.match_indices('\\').any(|(at, _)| ARROWS.contains(&command(&text[at..])));
    let is_display = text.trim_start().starts_with("$$");
    if !(has_arrow || is_display) || text.contains("->") || text.contains('→') {
        return text.into();
    }
    let mut masked = String::with_capacity(text.len());
    while let Some(next) = text[masked.len()..].chars().next() {
        let rest = &text[masked.len()..];
        let (plain, length) = match next {
            '$' | '&' | '~' => (String::new(), 1),
            '\\' => replacement(rest),
            _ => (next.to_string(), next.len_utf8()),
        };
        masked.push_str(&plain);
        masked.extend(std::iter::repeat_n(' ', length - plain.len()));
    }
    masked.into()
}

/// The letters after the backslash that `text` begins with.
fn command(text: &str) -> &str {
    let name = &text[1..];
    &name[..name.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(name.len())]
}

/// What is between the braces that `text` begins with.
fn argument(text: &str) -> Option<&str> {
    let inner = text.strip_prefix('{')?;
    let end = inner.find(['{', '}', '\n'])?;
    inner[end..].starts_with('}').then(|| &inner[..end])
}

/// The plain spelling of the command that `text` begins with, and the command's length.
fn replacement(text: &str) -> (String, usize) {
    let name = command(text);
    let mut length = 1 + name.len();
    let plain = match name {
        "" => match text[1..].chars().next() {
            Some('\\') => return ("\n".to_owned(), 2),
            Some(',' | ';' | ':' | '!' | ' ' | '[' | ']' | '(' | ')') => return (String::new(), 2),
            Some(c @ ('{' | '}' | '#' | '$' | '&' | '_' | '%' | '|')) => return (c.to_string(), 2),
            _ => "\\",
        },
        _ if ARROWS.contains(&name) => "->",
        "mid" | "vert" => "|",
        "varepsilon" | "epsilon" => "ε",
        "lambda" => "λ",
        "Lambda" => "Λ",
        "emptyset" | "varnothing" => "∅",
        "langle" => "⟨",
        "rangle" => "⟩",
        "quad" | "qquad" => "",
        "begin" | "end" => {
            while let Some(argument) = argument(&text[length..]) {
                length += argument.len() + 2;
            }
            ""
        }
        "text" | "texttt" | "textbf" | "textit" | "mathrm" | "mathtt" | "mathbf" | "mathit" => {
            let argument = argument(&text[length..]);
            length += argument.map_or(0, |argument| argument.len() + 2);
            match argument {
                // Moved to the left, its characters would begin inside those of the author's text.
                Some(argument) if !argument.is_ascii() => {
                    return (" ".repeat(name.len() + 2) + argument, length);
                }
                _ => argument.unwrap_or(""),
            }
        }
        _ => &text[..length],
    };
    (plain.to_owned(), length)
}
