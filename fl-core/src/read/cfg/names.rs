//! The shapes of names, and sets of names that are found by longest match.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

/// The empty string, wherever it stands.
const EPSILONS: &[&str] = &["ε", "ϵ", "ɛ", "𝜀", "𝜖", "Ɛ", "ℇ"];
/// The empty string, in any case, when it is a whole alternative. In `λ x . E` it is a terminal.
const LONE_EPSILONS: &[&str] =
    &["λ", "𝜆", "є", "eps", "epsilon", "lambda", "%empty", "\\epsilon", "\\varepsilon"];

pub(super) fn is_epsilon(text: &str) -> bool {
    EPSILONS.contains(&text)
}

pub(super) fn is_lone_epsilon(text: &str) -> bool {
    is_epsilon(text) || LONE_EPSILONS.contains(&text.to_lowercase().as_str())
}

fn is_prime(c: char) -> bool {
    matches!(c, '\'' | '′' | '’' | '″')
}

/// A prime, a subscript or a combining accent.
fn is_decoration(c: char) -> bool {
    is_prime(c) || matches!(c, '₀'..='₉' | 'ₐ'..='ₜ' | 'ᵢ'..='ᵥ' | '\u{300}'..='\u{36F}')
}

/// One spelling for `A′` and `A'`, and one for `A_{1}` and `A_1`.
pub(super) fn normalize(name: &str) -> Cow<'_, str> {
    if !name.starts_with(char::is_alphanumeric) || !name.contains(['′', '’', '″', '{']) {
        return name.into();
    }
    let name = name.replace(['′', '’'], "'").replace('″', "''");
    if name.contains("_{") { name.replace(['{', '}'], "") } else { name }.into()
}

/// The length of a subscript such as `_{12}` at the start of `text`.
fn braced_subscript(text: &str) -> Option<usize> {
    let inner = text.strip_prefix("_{")?;
    let end = inner.find(|c: char| !c.is_alphanumeric())?;
    inner[end..].starts_with('}').then_some(end + 3)
}

/// The length of the first character of `text`, with its primes and subscripts if it is a letter.
pub(super) fn letter_length(text: &str) -> usize {
    let first = text.chars().next().map_or(0, char::len_utf8);
    if !text.starts_with(char::is_alphabetic) {
        return first;
    }
    let rest = &text[first..];
    let plain = rest.strip_prefix('_').and_then(|it| it.chars().next()).filter(|c| c.is_alphanumeric());
    let subscript = braced_subscript(rest).or(plain.map(|c| 1 + c.len_utf8())).unwrap_or(0);
    text.len() - rest[subscript..].trim_start_matches(is_decoration).len()
}

/// The length of the word that `text` begins with, or 0.
pub(super) fn word_length(text: &str) -> usize {
    let mut end = 0;
    while let Some(c) = text[end..].chars().next() {
        if !(c.is_alphanumeric() || c == '_' || (end > 0 && is_decoration(c))) {
            break;
        }
        end += braced_subscript(&text[end..]).unwrap_or(c.len_utf8());
    }
    end
}

/// Whether `name` is one character, as `S` is, with any marks, as in `A'`, `A₁` and `A12`.
pub(super) fn is_short(name: &str) -> bool {
    let rest = &name[letter_length(name)..];
    rest.is_empty()
        || name.starts_with(char::is_uppercase) && rest.chars().all(|c| c.is_ascii_digit() || is_prime(c))
}

/// A set of names, as a trie of their normal spellings.
#[derive(Debug, Default)]
pub(super) struct Names {
    /// From a node and a character to the next node. The root is 0.
    edges: FxHashMap<(usize, char), usize>,
    /// Whether a name ends at node i + 1.
    ends: Vec<bool>,
}

impl Names {
    pub(super) fn insert(&mut self, name: &str) {
        for spelling in [name, &normalize(name)] {
            let mut node = 0;
            for c in spelling.chars() {
                node = *self.edges.entry((node, plain_prime(c))).or_insert_with(|| {
                    self.ends.push(false);
                    self.ends.len()
                });
            }
            self.ends[node - 1] = true;
        }
    }

    /// The length of the longest name that `text` begins with.
    pub(super) fn longest(&self, text: &str) -> Option<usize> {
        let (mut node, mut longest) = (0, None);
        for (at, c) in text.char_indices() {
            let Some(&next) = self.edges.get(&(node, plain_prime(c))) else { break };
            node = next;
            if self.ends[node - 1] {
                longest = Some(at + c.len_utf8());
            }
        }
        longest
    }

    pub(super) fn contains(&self, name: &str) -> bool {
        let name = normalize(name);
        self.longest(&name) == Some(name.len())
    }
}

fn plain_prime(c: char) -> char {
    if matches!(c, '′' | '’') { '\'' } else { c }
}
