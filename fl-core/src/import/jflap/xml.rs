//! The elements of a file with their places, and the strings of symbols that they hold.

use roxmltree::{Document, Node};
use rustc_hash::FxHashSet;

use crate::{Diagnostic, Diagnostics, FileId, Limits, Span};

/// The help for a file that JFLAP would not have written.
pub(super) const SAVE_AGAIN: &str = "mend the file, or save it from JFLAP again";

pub(super) fn parse(text: &str, file: FileId) -> Result<Document<'_>, Diagnostic> {
    Document::parse(text).map_err(|error| {
        use roxmltree::Error::{UnclosedRootNode, UnexpectedEndOfStream};
        let (row, column) = (error.pos().row as usize, error.pos().col as usize);
        let line: usize = text.split_inclusive('\n').take(row.saturating_sub(1)).map(str::len).sum();
        let within: usize = text[line..].chars().take(column.saturating_sub(1)).map(char::len_utf8).sum();
        let is_cut = matches!(error, UnclosedRootNode | UnexpectedEndOfStream);
        let at = if is_cut { text.trim_end().len() } else { line + within };
        Diagnostic::error("syntax", "the file is not XML as JFLAP 4 to 8 write it")
            .with_label(Span::new(file, at..at), error.to_string())
            .with_help(SAVE_AGAIN)
    })
}

/// An element of a file.
#[derive(Clone, Copy)]
pub(super) struct Element<'a> {
    node: Node<'a, 'a>,
    file: FileId,
}

impl<'a> Element<'a> {
    pub(super) fn root(document: &'a Document<'a>, file: FileId) -> Result<Self, Diagnostic> {
        let root = Self { node: document.root_element(), file };
        match root.name() {
            "structure" => Ok(root),
            _ => Err(root.error("a JFLAP file begins with `<structure>`", SAVE_AGAIN)),
        }
    }

    pub(super) fn name(self) -> &'a str {
        self.node.tag_name().name()
    }

    pub(super) fn attribute(self, name: &str) -> Option<&'a str> {
        self.node.attribute(name)
    }

    pub(super) fn children(self) -> impl Iterator<Item = Self> {
        self.node.children().filter(Node::is_element).map(move |node| Self { node, ..self })
    }

    pub(super) fn all(self, name: &str) -> impl Iterator<Item = Self> {
        self.children().filter(move |child| child.name() == name)
    }

    pub(super) fn child(self, name: &str) -> Option<Self> {
        self.all(name).next()
    }

    pub(super) fn required(self, name: &str) -> Result<Self, Diagnostic> {
        self.child(name)
            .ok_or_else(|| self.error(format!("`<{}>` has no `<{name}>`", self.name()), SAVE_AGAIN))
    }

    /// JFLAP 8's `<structure type="...">` within this element.
    pub(super) fn part(self, kind: &str) -> Option<Self> {
        self.all("structure").find(|part| part.attribute("type") == Some(kind))
    }

    /// The elements in such a part.
    pub(super) fn members(self, kind: &str) -> impl Iterator<Item = Self> + use<'a> {
        self.part(kind).into_iter().flat_map(Self::children)
    }

    /// Its text, in which white space counts.
    pub(super) fn text(self) -> String {
        self.node.children().filter(Node::is_text).filter_map(|node| node.text()).collect()
    }

    /// The whole element, or its opening tag if it has elements within.
    pub(super) fn span(self) -> Span {
        let mut range = self.node.range();
        if self.children().next().is_some() {
            let text = &self.node.document().input_text()[range.clone()];
            range.end = text.find('>').map_or(range.end, |at| range.start + at + 1);
        }
        Span::new(self.file, range)
    }

    pub(super) fn error(self, message: impl Into<String>, help: &str) -> Diagnostic {
        Diagnostic::error("jflap", message).with_label(self.span(), "").with_help(help)
    }

    /// The refusal of a feature, named in the plural.
    pub(super) fn unsupported(self, feature: &str, help: &str) -> Diagnostic {
        Diagnostic::error("unsupported", format!("fl does not read JFLAP's {feature}"))
            .with_label(self.span(), "")
            .with_help(help)
    }
}

/// What the readers of all kinds share.
pub(super) struct Reader<'a> {
    /// The `<structure>` of the automaton, expression or grammar.
    pub(super) body: Element<'a>,
    pub(super) is_version_8: bool,
    pub(super) limits: &'a Limits,
    warnings: &'a mut Diagnostics,
    warned: FxHashSet<String>,
}

impl<'a> Reader<'a> {
    pub(super) fn new(
        body: Element<'a>,
        is_version_8: bool,
        limits: &'a Limits,
        warnings: &'a mut Diagnostics,
    ) -> Self {
        Self { body, is_version_8, limits, warnings, warned: FxHashSet::default() }
    }

    /// Warns, unless the same has been said of an earlier place.
    pub(super) fn warn(&mut self, place: Element, message: impl Into<String>, help: &str) {
        let message = message.into();
        if self.warned.insert(message.clone()) {
            self.warnings
                .push(Diagnostic::warning("jflap", message).with_label(place.span(), "").with_help(help));
        }
    }

    /// The symbols that the named parts declare, which only JFLAP 8 has.
    pub(super) fn alphabet(&self, parts: &[&str]) -> Alphabet {
        let symbols = parts.iter().flat_map(|part| self.body.members(part)).map(Element::text);
        let symbols: Vec<_> = symbols.filter(|symbol| !symbol.is_empty()).collect();
        let mut lengths: Vec<_> = symbols.iter().map(String::len).collect();
        lengths.sort_unstable_by(|a, b| b.cmp(a));
        lengths.dedup();
        Alphabet { known: symbols.iter().cloned().collect(), symbols, lengths }
    }

    /// The string in the child `tag`; a missing child is ε. Warns of what looks like a notation and is none.
    pub(super) fn string(&mut self, parent: Element, tag: &str, alphabet: &Alphabet) -> Vec<String> {
        let Some(element) = parent.child(tag) else { return Vec::new() };
        let text = element.text();
        let symbols = alphabet.split(&text);
        let is_label = matches!(tag, "read" | "input");
        let signs: &[&str] = if is_label { &[",", "..", "+", "|", "*", "["] } else { &["|"] };
        if text == "λ" || text == "ε" {
            let message = format!("`{text}` is a symbol to JFLAP, not the empty word");
            self.warn(element, message, "for the empty word, leave the field empty");
        } else if symbols.len() > 2 && signs.iter().any(|sign| text.contains(sign)) {
            let message = format!("`{text}` is a string of {} symbols to JFLAP, not a choice", symbols.len());
            self.warn(element, message, "for a choice, make a transition or rule for each alternative");
        }
        symbols
    }
}

/// Declared symbols, which may have several characters.
pub(super) struct Alphabet {
    pub(super) symbols: Vec<String>,
    known: FxHashSet<String>,
    /// Their lengths in bytes, descending.
    lengths: Vec<usize>,
}

impl Alphabet {
    pub(super) fn contains(&self, symbol: &str) -> bool {
        self.known.contains(symbol)
    }

    /// Splits by longest match, and into characters where nothing matches.
    pub(super) fn split(&self, mut text: &str) -> Vec<String> {
        let mut symbols = Vec::new();
        while let Some(first) = text.chars().next() {
            let fits = |&length: &usize| text.get(..length).is_some_and(|start| self.contains(start));
            let (symbol, rest) =
                text.split_at(self.lengths.iter().copied().find(fits).unwrap_or(first.len_utf8()));
            symbols.push(symbol.to_owned());
            text = rest;
        }
        symbols
    }
}
