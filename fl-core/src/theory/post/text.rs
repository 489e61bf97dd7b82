//! The notation of instances: pairs `TOP/BOTTOM` between white space, after the word `modified` if the
//! instance is. A letter is a character or a `<name>`, `\` takes away the meaning of the next character,
//! and `//` in place of a pair begins a comment.

use std::fmt;
use std::iter::Peekable;
use std::ops::Range;
use std::str::{CharIndices, FromStr};

use super::{Pair, PostInstance};

const MODIFIED: &str = "modified";

/// Why a text is not a [`PostInstance`].
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct PostSyntaxError {
    /// What is wrong.
    pub message: &'static str,
    /// The bytes at fault.
    pub place: Range<usize>,
}

impl fmt::Display for PostSyntaxError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.message)
    }
}

impl std::error::Error for PostSyntaxError {}

type Chars<'a> = Peekable<CharIndices<'a>>;

impl FromStr for PostInstance {
    type Err = PostSyntaxError;

    fn from_str(text: &str) -> Result<Self, PostSyntaxError> {
        let mut instance = Self::default();
        let mut chars = text.char_indices().peekable();
        while let Some(&(start, first)) = chars.peek() {
            let rest = &text[start..];
            if first.is_whitespace() {
                chars.next();
            } else if rest.starts_with("//") {
                chars.find(|&(_, c)| c == '\n');
            } else if instance.pairs.is_empty() && rest.split_whitespace().next() == Some(MODIFIED) {
                instance.is_modified = true;
                chars.nth(MODIFIED.len() - 1);
            } else {
                let pair = instance.read_pair(&mut chars).map_err(|message| {
                    let end = chars.find(|(_, c)| c.is_whitespace()).map_or(text.len(), |(at, _)| at);
                    PostSyntaxError { message, place: start..end }
                })?;
                instance.pairs.push(pair);
            }
        }
        if instance.pairs.is_empty() {
            return Err(PostSyntaxError { message: "there are no pairs", place: 0..text.len() });
        }
        Ok(instance)
    }
}

impl PostInstance {
    fn read_pair(&mut self, chars: &mut Chars<'_>) -> Result<Pair, &'static str> {
        let next = |chars: &mut Chars<'_>| chars.next_if(|(_, c)| !c.is_whitespace()).map(|(_, c)| c);
        let escaped = |chars: &mut Chars<'_>| chars.next().map(|(_, c)| c).ok_or("nothing follows `\\`");
        let mut words = vec![Vec::new()];
        while let Some(c) = next(chars) {
            let mut name = String::new();
            match c {
                '/' => {
                    words.push(Vec::new());
                    continue;
                }
                'ε' => continue,
                '\\' => name.push(escaped(chars)?),
                '<' => loop {
                    match next(chars).ok_or("a `<` has no `>`")? {
                        '>' if name.is_empty() => return Err("`<>` names no letter"),
                        '>' => break,
                        '\\' => name.push(escaped(chars)?),
                        c => name.push(c),
                    }
                },
                c => name.push(c),
            }
            words.last_mut().expect("there is a first word").push(self.letter(&name));
        }
        let pair = Pair::try_from(words).map_err(|_| "a pair needs exactly one `/`")?;
        if pair.iter().any(Vec::is_empty) { Err("a word of the pair is empty") } else { Ok(pair) }
    }

    pub(super) fn word_text(&self, word: &[u32]) -> String {
        let mut text = String::new();
        for &letter in word {
            let name = &self.letters[letter as usize];
            let (open, close, special) =
                if name.chars().count() == 1 { ("", "", "\\/<ε") } else { ("<", ">", "\\>") };
            text.push_str(open);
            for c in name.chars() {
                text.extend((c.is_whitespace() || special.contains(c)).then_some('\\'));
                text.push(c);
            }
            text.push_str(close);
        }
        text
    }
}

/// One pair to a line, in the notation that is read.
impl fmt::Display for PostInstance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_modified {
            writeln!(f, "{MODIFIED}")?;
        }
        self.pairs().iter().try_for_each(|[top, bottom]| writeln!(f, "{top}/{bottom}"))
    }
}
