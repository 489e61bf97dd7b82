//! One character for each symbol, which is all that JFLAP 7 has.

use rustc_hash::FxHashSet;

use crate::{Diagnostic, Diagnostics};

/// Whether XML 1.0 has the character.
pub(super) fn is_xml(c: char) -> bool {
    matches!(c, '\t' | '\n' | '\r' | ' '..='\u{fffd}' | '\u{10000}'..)
}

/// The name as one of Java's characters, if it is one that XML has.
pub(super) fn character(name: &str) -> Option<char> {
    name.parse().ok().filter(|&c: &char| is_xml(c) && c.len_utf16() == 1)
}

/// The error for what no file of JFLAP 7 can say.
pub(super) fn cannot_hold(what: &str, reason: &str, help: &str) -> Diagnostic {
    Diagnostic::error("unsupported", format!("JFLAP cannot hold {what}: {reason}")).with_help(help)
}

/// The error for a letter, which cannot be renamed without changing the language.
pub(super) fn bad_letter(name: &str, reason: &str) -> Diagnostic {
    let shown: String =
        name.chars().map(|c| if c.is_control() { c.escape_debug().to_string() } else { c.into() }).collect();
    cannot_hold(&format!("the letter `{shown}`"), reason, "use another character for it")
}

/// A letter of the input or output.
pub(super) fn letter(name: &str) -> Result<char, Diagnostic> {
    character(name).ok_or_else(|| match name.chars().count() {
        1 => bad_letter(name, "its files have no such character"),
        _ => bad_letter(name, "its letters are single characters"),
    })
}

/// A distinct character that `fits` for each name, which is the name itself wherever that will do.
/// `what` is the names' kind, in the plural.
pub(super) fn characters(
    names: &[&str],
    fits: impl Fn(char) -> bool,
    what: &str,
    warnings: &mut Diagnostics,
) -> Result<Vec<char>, Diagnostic> {
    let mut taken = FxHashSet::default();
    let kept: Vec<_> =
        names.iter().map(|name| character(name).filter(|&c| fits(c) && taken.insert(c))).collect();
    let mut pool = ('A'..='Z').chain('0'..='9').chain('a'..='\u{d7a3}').filter(|c| c.is_alphanumeric());
    let (mut chosen, mut changes) = (Vec::new(), Vec::new());
    for (name, kept) in names.iter().zip(kept) {
        let initial = name.chars().find(char::is_ascii_alphanumeric).map(|c| c.to_ascii_uppercase());
        let fresh = || initial.into_iter().chain(&mut pool).find(|&c| fits(c) && taken.insert(c));
        let c = kept.or_else(fresh).ok_or_else(|| {
            cannot_hold(&format!("{} {what}", names.len()), "each needs a character of its own", "use fewer")
        })?;
        if kept.is_none() {
            changes.push(format!("`{name}` is `{c}`"));
        }
        chosen.push(c);
    }
    if !changes.is_empty() {
        warnings.push(
            Diagnostic::warning("renamed", format!("{what} are renamed for JFLAP"))
                .with_note(changes.join(", ")),
        );
    }
    Ok(chosen)
}
