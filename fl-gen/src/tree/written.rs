//! What the tree must know of the user's Rust: which of its types a type holds, and what a `use` binds.

use super::model::Shape;

/// How many wrappers of a type are looked through.
const DEEPEST: usize = 16;

/// The words and marks of `text`, each with its offset. A lifetime is one word.
fn words(text: &str) -> Vec<(usize, &str)> {
    let is_letter = |c: char| c.is_alphanumeric() || c == '_';
    let (mut found, mut at) = (Vec::new(), 0);
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at + first.len_utf8()..];
        let more = match first {
            '/' if rest.starts_with('/') => rest.find('\n').unwrap_or(rest.len()),
            _ if is_letter(first) || first == '\'' => rest.find(|c| !is_letter(c)).unwrap_or(rest.len()),
            _ => 0,
        };
        let word = &text[at..at + first.len_utf8() + more];
        if !first.is_whitespace() && !word.starts_with("//") {
            found.push((at, word));
        }
        at += word.len();
    }
    found
}

/// The shape of the type `text`. `node` finds the tree's type of a given name.
pub(super) fn shape(text: &str, node: &dyn Fn(&str) -> Option<usize>) -> Shape {
    let (_, words): (Vec<_>, Vec<_>) = words(text).into_iter().unzip();
    let holds_nodes = words.iter().any(|word| node(word).is_some());
    let mut rest = &words[..];
    let known = if holds_nodes { read(&mut rest, node, DEEPEST) } else { None };
    known.filter(|_| rest.is_empty()).unwrap_or_else(|| Shape::Other { text: text.into(), holds_nodes })
}

/// Reads a type made of the tree's types, primitives, `Box`, `Option`, `Vec` and tuples.
fn read(rest: &mut &[&str], node: &dyn Fn(&str) -> Option<usize>, fuel: usize) -> Option<Shape> {
    let eat = |rest: &mut &[&str], words: &[&str]| {
        let is_next = rest.starts_with(words);
        *rest = &rest[if is_next { words.len() } else { 0 }..];
        is_next
    };
    let (fuel, first) = (fuel.checked_sub(1)?, *rest.split_off_first()?);
    let other = |text: &str| Some(Shape::Other { text: text.into(), holds_nodes: false });
    if let Some(index) = node(first) {
        eat(rest, &["<", "'input", ">"]);
        return Some(Shape::Node(index));
    }
    let wrap = match first {
        "Box" => Shape::Box,
        "Option" => Shape::Option,
        "Vec" => Shape::Vec,
        "&" if eat(rest, &["'input", "str"]) => return other("&'input str"),
        "&" if eat(rest, &["'input", "[", "u8", "]"]) => return other("&'input [u8]"),
        "(" => {
            let mut parts = vec![read(rest, node, fuel)?];
            while eat(rest, &[","]) {
                parts.push(read(rest, node, fuel)?);
            }
            return (eat(rest, &[")"]) && parts.len() > 1).then_some(Shape::Tuple(parts));
        }
        _ => return other(first).filter(|_| first.starts_with(char::is_alphabetic)),
    };
    let inner = if eat(rest, &["<"]) { read(rest, node, fuel)? } else { return None };
    eat(rest, &[">"]).then(|| wrap(inner.into()))
}

/// Whether a type borrows from the input.
pub(super) fn borrows(text: &str) -> bool {
    words(text).iter().any(|word| word.1 == "'input")
}

/// The names that a `use` item brings in, apart from those behind a `*`.
pub(super) fn imported(item: &str) -> Vec<&str> {
    let words = words(item);
    let last = words.windows(2).filter(|pair| matches!(pair[1].1, "," | "}" | ";")).map(|pair| pair[0].1);
    last.filter(|word| word.starts_with(char::is_alphabetic)).collect()
}

/// `code` with its relative paths mended for a child of the module that it was written for.
pub(super) fn one_module_down(code: &str) -> String {
    let (words, mut moved, mut copied) = (words(code), String::new(), 0);
    for (index, &(at, word)) in words.iter().enumerate() {
        let goes_on = code[at + word.len()..].trim_start().starts_with("::");
        let is_inner = index > 1 && words[index - 1].1 == ":" && words[index - 2].1 == ":";
        if matches!(word, "self" | "super") && goes_on && !is_inner {
            moved += &code[copied..at];
            moved += if word == "self" { "super" } else { "super::super" };
            copied = at + word.len();
        }
    }
    moved + &code[copied..]
}
