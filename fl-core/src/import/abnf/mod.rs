//! ABNF, as in RFC 5234 and RFC 7405.
//!
//! ABNF has no lexer. The characters that a grammar mentions are split into disjoint classes, each of
//! which is a token, so a text has one sequence of tokens and the language is kept.

mod syntax;

use rustc_hash::FxHashSet;

use super::scannerless::{self, Definition};
use crate::grammar::Grammar;
use crate::{Diagnostics, FileId, Limits};

/// The core rules of RFC 5234, appendix B.1.
const CORE: [(&str, &str); 16] = [
    ("ALPHA", "%x41-5A / %x61-7A"),
    ("BIT", "%x30 / %x31"),
    ("CHAR", "%x01-7F"),
    ("CR", "%x0D"),
    ("CRLF", "CR LF"),
    ("CTL", "%x00-1F / %x7F"),
    ("DIGIT", "%x30-39"),
    ("DQUOTE", "%x22"),
    ("HEXDIG", r#"DIGIT / "A" / "B" / "C" / "D" / "E" / "F""#),
    ("HTAB", "%x09"),
    ("LF", "%x0A"),
    ("LWSP", "*(WSP / CRLF WSP)"),
    ("OCTET", "%x00-FF"),
    ("SP", "%x20"),
    ("VCHAR", "%x21-7E"),
    ("WSP", "SP / HTAB"),
];

/// Whether `text` is ABNF, by something that no other notation has.
pub fn looks_like(text: &str) -> bool {
    syntax::looks_like(&syntax::without_page_breaks(text), |name| CORE.iter().any(|core| core.0 == name))
}

/// Reads the grammar in `text`, whose first rule is the start. Gives nothing if it has reported an error.
pub fn read(text: &str, file: FileId, limits: &Limits, diagnostics: &mut Diagnostics) -> Option<Grammar> {
    diagnostics.reading(|found| {
        let mut definitions =
            syntax::definitions(&syntax::without_page_breaks(text), file, None, limits, found);
        if found.has_errors() {
            return None;
        }
        add_core_rules(&mut definitions, file, found);
        let grammar = scannerless::grammar(&definitions, Vec::new(), str::to_ascii_lowercase, limits, found);
        grammar.map_err(|error| found.push(error)).ok()
    })
}

/// Defines the core rules that are used or extended, but not defined. Each stands at its first use.
fn add_core_rules(definitions: &mut Vec<Definition>, file: FileId, diagnostics: &mut Diagnostics) {
    let bases = definitions.iter().filter(|definition| !definition.is_incremental);
    let mut defined: FxHashSet<_> = bases.map(|it| it.name.text.to_ascii_uppercase()).collect();
    let mut next = 0;
    while let Some(definition) = definitions.get(next) {
        let mut wanted = definition.uses();
        wanted.push(definition.name.clone());
        for used in wanted {
            let core = CORE.iter().find(|(name, _)| name.eq_ignore_ascii_case(&used.text));
            if let Some((name, body)) = core.filter(|(name, _)| defined.insert((*name).to_owned())) {
                let text = format!("{name} = {body}");
                definitions.extend(syntax::definitions(
                    &text,
                    file,
                    Some(used.span),
                    &Limits::new(),
                    diagnostics,
                ));
            }
        }
        next += 1;
    }
}
