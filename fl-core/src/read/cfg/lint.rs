//! Warnings about rules that can be read, but probably not as they were meant.

use rustc_hash::FxHashMap;

use super::build::{Built, Form};
use super::layout::Layout;
use super::names::{is_short, word_length};
use crate::bnf::Symbol;
use crate::{Diagnostic, Diagnostics, suggest};

pub(super) const DUPLICATE: &str = "duplicate-rule";
pub(super) const LOOKALIKE: &str = "lookalike-symbols";

/// Comparing every terminal with every nonterminal is worth this many comparisons.
const MOST_COMPARISONS: usize = 20_000;

/// An alphabet, its letters that look Latin, and those Latin letters.
const LOOKALIKES: &[(&str, &str, &str)] = &[
    ("Cyrillic", "АВСЕНІЈКМОРЅТХУасеіјорѕху", "ABCEHIJKMOPSTXYaceijopsxy"),
    ("Greek", "ΑΒΕΖΗΙΚΜΝΟΡΤΥΧο", "ABEZHIKMNOPTYXo"),
];

pub(super) fn lint(layout: &Layout, built: &Built, diagnostics: &mut Diagnostics) {
    undefined_nonterminals(built, diagnostics);
    lookalikes(built, diagnostics);
    duplicates(built, diagnostics);
    skipped_rules(layout, built, diagnostics);
}

fn undefined_nonterminals(built: &Built, diagnostics: &mut Diagnostics) {
    let symbols = built.grammar.symbols();
    let names = || symbols.nonterminals().map(|id| symbols.name(id));
    let is_shouted = |name: &str| !is_short(name) && !name.contains(char::is_lowercase);
    let has_capitals = names().any(|name| name.starts_with(char::is_uppercase));
    let all_shouted = names().all(is_shouted);
    let compares = symbols.terminals().len() * symbols.nonterminals().len() <= MOST_COMPARISONS;
    for (_, written) in built.first_uses.iter().filter(|(symbol, _)| symbol.terminal().is_some()) {
        let name = written.name.as_str();
        let is_comparable = compares && written.form != Form::Quoted && (4..=64).contains(&name.len());
        let near = is_comparable.then(|| suggest::nearest(name, names())).flatten();
        let looks_undefined = match written.form {
            Form::Quoted => false,
            Form::Angled => true,
            // `NUM` is how parser generators write a token.
            Form::Bare if name.contains(char::is_uppercase) => {
                has_capitals && (all_shouted || !is_shouted(name))
            }
            Form::Bare => !has_capitals && near.is_some_and(|near| near != name),
        };
        if !looks_undefined {
            continue;
        }
        let message = format!("`{name}` looks like an undefined nonterminal");
        let warning = Diagnostic::warning("undefined-nonterminal", message)
            .with_label(written.span, "it has no rule, so it is read as a terminal");
        diagnostics.push(warning.with_help(match near {
            Some(near) => format!("did you mean `{near}`?"),
            None if name == "E" => {
                "give it a rule, put it in quotes, or write `ε` for the empty string".to_owned()
            }
            None if written.form == Form::Bare && !is_short(name) => {
                "give it a rule, put it in quotes, or split it with spaces or `--symbols chars`".to_owned()
            }
            None => "give it a rule, or put it in quotes".to_owned(),
        }));
    }
}

/// The alphabet of `c` and the Latin letter that it looks like.
fn latin_twin(c: char) -> Option<(&'static str, char)> {
    LOOKALIKES.iter().filter(|_| !c.is_ascii()).find_map(|&(alphabet, letters, latin)| {
        Some((alphabet, latin.chars().nth(letters.chars().position(|letter| letter == c)?)?))
    })
}

fn lookalikes(built: &Built, diagnostics: &mut Diagnostics) {
    let mut by_look = FxHashMap::default();
    for (_, written) in &built.first_uses {
        let look: String =
            written.name.chars().map(|c| latin_twin(c).map_or(c, |(_, latin)| latin)).collect();
        let first = *by_look.entry(look).or_insert(written);
        let Some((one, other)) = first.name.chars().zip(written.name.chars()).find(|(a, b)| a != b) else {
            continue;
        };
        let alphabet = |c| latin_twin(c).map_or("Latin", |(alphabet, _)| alphabet);
        let letter = |c| format!("{} {c} (U+{:04X})", alphabet(c), c as u32);
        let message = format!(
            "{} `{}` and {} `{}` look alike, but are different symbols",
            alphabet(other),
            written.name,
            alphabet(one),
            first.name
        );
        let warning = Diagnostic::warning(LOOKALIKE, message).with_label(written.span, letter(other));
        diagnostics.push(warning.with_label(first.span, letter(one)).with_help("type both in one alphabet"));
    }
}

fn duplicates(built: &Built, diagnostics: &mut Diagnostics) {
    let mut first: FxHashMap<(&[Symbol], &[Symbol]), _> = FxHashMap::default();
    for (index, production) in built.grammar.productions().iter().enumerate() {
        let (span, count) = first.entry((&production.lhs, &production.rhs)).or_insert((production.span, 0));
        *count += 1;
        if *count == 2 {
            let message = format!("`{}` is written twice", built.grammar.production_text(index));
            let warning = Diagnostic::warning(DUPLICATE, message).with_label(production.span, "");
            let warning = warning.with_label(*span, "first here");
            diagnostics.push(warning.with_help("remove one: each counts, which makes the grammar ambiguous"));
        }
    }
}

/// A title such as `S - aSb | ε` is a rule with a mistyped arrow.
fn skipped_rules(layout: &Layout, built: &Built, diagnostics: &mut Diagnostics) {
    for title in &layout.titles {
        let first = &title.chunks[0].text;
        let (name, rest) = first.split_at(word_length(first));
        let next = title.chunks.get(1).filter(|_| rest.is_empty()).map_or(rest, |chunk| &chunk.text);
        let is_name = is_short(name) || built.grammar.symbols().find_nonterminal(name).is_some();
        let has = |c: char| title.chunks.iter().any(|chunk| chunk.text.contains(c));
        let describes = has('{') || has(',');
        if !describes && (has('|') || is_name && next.starts_with(['-', '>', '=', '–', '—', '<'])) {
            let warning = Diagnostic::warning("skipped-line", "this line is read as a title, not as a rule");
            diagnostics.push(warning.with_label(title.span, "").with_help("write its arrow as `->`"));
        }
    }
}
