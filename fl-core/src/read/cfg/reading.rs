//! Decides whether `ab` is one symbol or two, and splits text accordingly.
//!
//! The evidence, strongest first: a nonterminal with a long name among spaces (`S -> NP VP`) means
//! words; a nonterminal glued to a letter (`aSb`) means characters; spaces between symbols mean words.
//! What is left is a guess, and gets a warning.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::Symbols;
use super::layout::{Chunk, Rule, Side};
use super::names::{Names, is_lone_epsilon, is_short, letter_length, word_length};
use super::scan::Kind;
use crate::{Diagnostic, Diagnostics, Span};

/// Short terminals that textbooks mean as one symbol. Longer words are told by their letters.
const TOKEN_WORDS: &[&str] =
    &["id", "if", "do", "or", "op", "of", "in", "fi", "od", "eq", "add", "def", "end"];
/// Operators that stay whole between words.
const OPERATORS: &[&str] = &["==", "!=", "<=", ">=", ":=", "&&", "||", "=>", "<>", "<<", ">>"];

/// How the text of a file is split.
#[derive(Debug)]
pub(super) struct Reading {
    /// The nonterminals that stand alone and bare on a left side.
    pub(super) names: Names,
    /// Whether any left side is in angle brackets. If none is, `<` and `>` are terminals.
    pub(super) angled: bool,
    chars: bool,
    /// Whether a word that is all nonterminals, such as `TE'`, is split.
    splits_names: bool,
    /// Whether any side has a space between two symbols.
    spaced: bool,
}

impl Reading {
    pub(super) fn choose(rules: &[Rule], symbols: Symbols, diagnostics: &mut Diagnostics) -> Self {
        let mut lhs_chunks = rules.iter().flat_map(|rule| &rule.lhs.chunks);
        let mut reading = Reading {
            names: Names::default(),
            angled: lhs_chunks.any(|chunk| matches!(chunk.kind, Kind::Angled(_))),
            chars: symbols == Symbols::Chars,
            splits_names: false,
            spaced: right_sides(rules).any(is_spaced),
        };
        let heads = || rules.iter().filter_map(|rule| bare(&rule.lhs));
        let start = rules.first().and_then(|rule| bare(&rule.lhs));
        // `CB` and `aB` may be one name or two symbols.
        let is_doubtful = |name: &str| {
            let is_word = has_lower_case_run(name) || !name.contains(char::is_uppercase);
            !is_short(name) && !is_word && Some(name) != start
        };
        heads().filter(|name| !is_doubtful(name)).for_each(|name| reading.names.insert(name));
        let long: FxHashSet<&str> = heads().filter(|name| !is_short(name)).collect();
        let mut spaced_words = right_sides(rules).filter(|side| is_spaced(side)).flat_map(words);
        let has_long_names = spaced_words.any(|(word, _)| long.contains(word));
        if symbols == Symbols::Auto && !has_long_names {
            let glued_lhs = heads().any(|name| {
                is_doubtful(name) && name.starts_with(char::is_lowercase) && name.contains(char::is_uppercase)
            });
            reading.chars = glued_lhs
                || right_sides(rules)
                    .flat_map(words)
                    .any(|(word, _)| !long.contains(word) && reading.is_glued(word));
            reading.splits_names = true;
        }
        for name in heads().filter(|name| is_doubtful(name)) {
            let is_several = reading.splits_names && reading.is_all_names(name);
            if !reading.chars && !is_several {
                reading.names.insert(name);
            }
        }
        if symbols == Symbols::Auto && !has_long_names {
            reading.settle_words(rules, diagnostics);
        }
        reading
    }

    /// Whether `word` joins a nonterminal to a terminal.
    fn is_glued(&self, word: &str) -> bool {
        if self.names.contains(word) || is_lone_epsilon(word) || is_short(word) && word.contains(['\'', '_'])
        {
            return false;
        }
        let parts: Vec<&str> = self.characters(word).into_iter().map(|part| &word[part]).collect();
        let is_capital = |part: &str| part.starts_with(char::is_uppercase);
        let names = parts.iter().filter(|part| self.names.contains(part)).count();
        if names == parts.len() {
            return false;
        }
        if !self.spaced {
            // `asb` would pass for a word, were `s` not a nonterminal.
            let is_sample =
                parts.iter().all(|part| self.names.contains(part) || matches!(*part, "a" | "b" | "c"));
            return (names > 0 && (is_sample || !is_wordlike(word)))
                || (!is_capital(word) && word.contains(char::is_uppercase));
        }
        // Among spaces, `TRUE` and `Then` are words even where `T` is a nonterminal.
        word.contains(char::is_uppercase)
            && !is_wordlike(word)
            && parts.iter().all(|part| is_capital(part) == self.names.contains(part))
    }

    fn is_all_names(&self, word: &str) -> bool {
        let is_name = |part: Range<usize>| self.names.contains(&word[part]);
        word.starts_with(char::is_uppercase) && self.characters(word).into_iter().all(is_name)
    }

    /// Settles terminals such as `ab` and `id`, and says so where the file does not.
    fn settle_words(&mut self, rules: &[Rule], diagnostics: &mut Diagnostics) {
        let all = || right_sides(rules).flat_map(words);
        let is_long = |word: &str| {
            letter_length(word) < word.len()
                && !is_short(word)
                && !is_lone_epsilon(word)
                && !self.names.contains(word)
                && !self.is_all_names(word)
        };
        let long: Vec<(&str, Span)> = all().filter(|(word, _)| is_long(word)).collect();
        let wordlike = long.iter().find(|(word, _)| is_wordlike(word));
        let doubt = if self.chars {
            wordlike
        } else if self.spaced {
            // `S -> a S b | ab`: every long word is spelled with terminals that also stand alone.
            let letters: FxHashSet<&str> = all().map(|(word, _)| word).collect();
            let is_spelled =
                |word: &str| self.characters(word).into_iter().all(|it| letters.contains(&word[it]));
            self.chars =
                !long.is_empty() && wordlike.is_none() && long.iter().all(|(word, _)| is_spelled(word));
            long.first().filter(|_| self.chars)
        } else {
            self.chars = wordlike.is_none();
            let mut unknown = long.iter().filter(|(word, _)| !TOKEN_WORDS.contains(word));
            unknown.next()
        };
        let Some(&(word, span)) = doubt else { return };
        let (message, other) = if self.chars {
            let count = self.characters(word).len();
            (
                format!("`{word}` is read as {count} symbols, one for each character"),
                "`--symbols words` reads it as one",
            )
        } else {
            (format!("`{word}` is read as one terminal"), "`--symbols chars` splits it")
        };
        let warning = Diagnostic::warning("ambiguous-reading", message).with_label(span, "");
        diagnostics.push(
            warning.with_help(format!("choose with `--symbols chars|words`, spaces or quotes: {other}")),
        );
    }

    /// The symbols of text that has no quotes.
    pub(super) fn split(&self, text: &str) -> Vec<Range<usize>> {
        let mut parts = Vec::new();
        for run in text.split_whitespace() {
            let offset = run.as_ptr().addr() - text.as_ptr().addr();
            let found = if self.chars { self.characters(run) } else { self.whole_words(run) };
            parts.extend(found.into_iter().map(|part| offset + part.start..offset + part.end));
        }
        parts
    }

    fn characters(&self, text: &str) -> Vec<Range<usize>> {
        cut(text, |rest| self.names.longest(rest).unwrap_or(0).max(letter_length(rest)))
    }

    fn whole_words(&self, text: &str) -> Vec<Range<usize>> {
        let is_operator = !text.contains(|c: char| c.is_alphanumeric() || "()[]{},;".contains(c));
        let is_word =
            |part: &str| part.len() > 1 && word_length(part) == part.len() && !self.names.contains(part);
        if self.spaced
            && text.contains('-')
            && text.split('-').all(|it| is_word(it) && !TOKEN_WORDS.contains(&it))
            || self.spaced && is_operator
        {
            return cut(text, str::len);
        }
        let parts = cut(text, |rest| {
            let word = word_length(rest);
            let ends_word = |&length: &usize| length >= word && word_length(&rest[length..]) == 0;
            let operator = OPERATORS.iter().find(|&operator| rest.starts_with(operator)).map(|it| it.len());
            let other = if word > 0 { word } else { operator.unwrap_or_else(|| letter_length(rest)) };
            self.names.longest(rest).filter(ends_word).unwrap_or(other)
        });
        let split = |part: Range<usize>| {
            let word = &text[part.clone()];
            let inner = if self.splits_names && self.is_all_names(word) {
                self.characters(word)
            } else {
                cut(word, str::len)
            };
            inner.into_iter().map(move |it| part.start + it.start..part.start + it.end)
        };
        parts.into_iter().flat_map(split).collect()
    }
}

/// Cuts `text` into parts, each of the length that `length` gives for what is left.
fn cut(text: &str, length: impl Fn(&str) -> usize) -> Vec<Range<usize>> {
    let (mut parts, mut at) = (Vec::new(), 0);
    while at < text.len() {
        let end = at + length(&text[at..]);
        parts.push(at..end);
        at = end;
    }
    parts
}

fn right_sides(rules: &[Rule]) -> impl Iterator<Item = &Side> {
    rules.iter().flat_map(|rule| &rule.alternatives)
}

fn is_spaced(side: &Side) -> bool {
    side.chunks.windows(2).any(|pair| pair[0].span.range().end < pair[1].span.range().start)
}

/// The text of a side that is one chunk with no quotes or brackets.
fn bare(side: &Side) -> Option<&str> {
    match &side.chunks[..] {
        [Chunk { kind: Kind::Text, text, .. }] => Some(text),
        _ => None,
    }
}

/// The runs of letters and digits outside quotes and angle brackets.
fn words(side: &Side) -> impl Iterator<Item = (&str, Span)> {
    side.chunks.iter().filter(|chunk| chunk.kind == Kind::Text).flat_map(|chunk| {
        let parts = cut(&chunk.text, |rest| word_length(rest).max(letter_length(rest)));
        let words = parts.into_iter().map(|part| (&chunk.text[part.clone()], chunk.part_span(part)));
        words.filter(|(word, _)| word_length(word) > 0)
    })
}

fn has_lower_case_run(name: &str) -> bool {
    let mut runs = name.split(|c: char| !c.is_lowercase());
    runs.any(|run| run.chars().count() >= 3 && run.contains(|c| !('a'..='d').contains(&c)))
}

/// Whether `word` reads as a word, unlike `abba`, `xyz`, `aSb` and `0110`.
fn is_wordlike(word: &str) -> bool {
    let mut letters: Vec<char> = word.to_lowercase().chars().collect();
    letters.sort_unstable();
    letters.dedup();
    let is_alphabet = letters.windows(2).all(|pair| pair[1] as u32 - pair[0] as u32 <= 2);
    let has_inner_capital = word.chars().skip(1).any(char::is_uppercase);
    let is_sample = word.chars().skip(1).all(|c| ('a'..='d').contains(&c));
    TOKEN_WORDS.contains(&word)
        || word.chars().count() >= 3
            && word.chars().all(char::is_alphabetic)
            && !is_alphabet
            && !has_inner_capital
            && !is_sample
}
