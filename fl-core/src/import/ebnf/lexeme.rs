//! The lexemes of EBNF.
//!
//! The styles disagree on three things, each of which is settled for the whole file. `[` starts a class
//! where rules have `::=`, unless the file shows that it means an option. `?` starts a special sequence
//! where rules have `=`, unless it is glued to an item. Names side by side are one name where commas join items.

use std::ops::Range;

use logos::{Lexer, Logos};
use rustc_hash::FxHashSet;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Logos)]
#[logos(skip r"\s+")]
#[logos(skip(r"(//|#[ #\t])[^\r\n]*", allow_greedy = true))]
pub(super) enum Lexeme {
    #[regex("[A-Za-z_]", rest_of_name)]
    #[regex(r"<[^<>?\s][^<>\r\n]*>")]
    Name,
    #[regex("=|::=|:=")]
    Defined,
    #[regex(r#""[^"\r\n]*"|'[^'\r\n]*'|`[^`\r\n]*`|[‘’][^’\r\n]*’|“[^”\r\n]*”|""""?"#)]
    Text,
    #[regex("#x[0-9A-Fa-f]+")]
    Code,
    #[regex("[0-9]+")]
    Count,
    #[token("(*", nested_comment)]
    #[token("/*", |lexer| pass(lexer, "*/"))]
    Comment,
    #[regex("[|/!]")]
    Bar,
    #[token(",")]
    Comma,
    #[regex("[;.]")]
    Terminator,
    #[regex(r"\.\.\.?|…")]
    Range,
    #[regex("[-−–]")]
    Minus,
    #[regex("[?*+]")]
    Postfix,
    #[token("(")]
    #[token("(/*", |lexer| pass(lexer, "*/"))]
    Open,
    #[token(")")]
    Close,
    #[regex(r"\[|\(/")]
    OpenOption,
    #[regex(r"\]|/\)")]
    CloseOption,
    #[regex(r"\{|\(:")]
    OpenRepeat,
    #[regex(r"\}|:\)")]
    CloseRepeat,
    /// The rules after it spell tokens.
    #[token("<?TOKENS?>")]
    Tokens,
    /// `/* ws: definition */`: the rule before it is skipped.
    Skipped,
    Class,
    /// `? ... ?`, or a comment that is all of a right side.
    Special,
    Unknown,
    End,
}

/// Takes in all up to and with `end`. Where that never comes, the rest is at fault.
fn pass(lexer: &mut Lexer<'_, Lexeme>, end: &str) -> bool {
    let at = lexer.remainder().find(end);
    lexer.bump(at.map_or(lexer.remainder().len(), |at| at + end.len()));
    at.is_some()
}

/// A bracket in quotes does not count.
fn nested_comment(lexer: &mut Lexer<'_, Lexeme>) -> bool {
    let (rest, mut at, mut depth) = (lexer.remainder().as_bytes(), 0, 1_usize);
    while depth > 0 && at < rest.len() {
        at += match rest[at..] {
            [quote @ (b'"' | b'\''), b'(', b'*', end, ..] | [quote @ (b'"' | b'\''), b'*', b')', end, ..]
                if quote == end =>
            {
                4
            }
            [b'(', b'*', ..] => {
                depth += 1;
                2
            }
            [b'*', b')', ..] => {
                depth -= 1;
                2
            }
            _ => 1,
        };
    }
    lexer.bump(at);
    depth == 0
}

/// A hyphen between two letters belongs to the name.
fn rest_of_name(lexer: &mut Lexer<'_, Lexeme>) {
    let is_letter = |c: char| c.is_alphanumeric() || c == '_';
    let rest = lexer.remainder();
    let goes_on =
        |&(at, c): &(usize, char)| is_letter(c) || c == '-' && rest[at + 1..].starts_with(is_letter);
    lexer.bump(rest.char_indices().find(|it| !goes_on(it)).map_or(rest.len(), |it| it.0));
}

/// A name without its angle brackets, and with `_` between its words.
pub(super) fn name(text: &str) -> String {
    text.trim_matches(['<', '>']).split_whitespace().collect::<Vec<_>>().join("_")
}

/// A lexeme in its place.
#[derive(Debug, Clone, Copy)]
pub(super) struct Lexed<'a> {
    pub(super) kind: Lexeme,
    pub(super) text: &'a str,
    start: usize,
}

impl Lexed<'_> {
    pub(super) fn range(&self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }

    /// Whether an item can end with it.
    fn ends_item(&self) -> bool {
        use Lexeme::{Close, CloseOption, CloseRepeat, Code, Name, Text};
        matches!(self.kind, Name | Text | Code | Close | CloseOption | CloseRepeat) || self.text == "+"
    }
}

/// A file without its comments, and without the W3C's numbers and constraints.
pub(super) struct Lexemes<'a> {
    source: &'a str,
    /// They end with [`Lexeme::End`].
    pub(super) all: Vec<Lexed<'a>>,
    /// The names that have a rule.
    pub(super) defined: FxHashSet<String>,
    /// Whether `ws: explicit` stands in a comment before the first rule.
    pub(super) is_explicit: bool,
}

impl<'a> Lexemes<'a> {
    pub(super) fn new(source: &'a str) -> Self {
        let mut this = Self { source, all: Vec::new(), defined: FxHashSet::default(), is_explicit: false };
        this.scan(true);
        if this.has_options() {
            this.scan(false);
        }
        this.join_names();
        let heads = this.all.windows(2).filter(|pair| pair[1].kind == Lexeme::Defined);
        this.defined = heads.map(|pair| name(pair[0].text)).collect();
        this.all = this.all.iter().flat_map(|&it| this.split_at_hyphen(it)).collect();
        this.all.push(Lexed { kind: Lexeme::End, text: "", start: source.trim_end().len() });
        this
    }

    fn scan(&mut self, has_classes: bool) {
        let (mut lexer, mut is_w3c, mut comment) = (Lexeme::lexer(self.source), None, None::<Lexed<'a>>);
        // Past the last of these, a search for the end of a class would be in vain.
        let last_bracket = self.source.rfind(']').unwrap_or(0);
        self.all.clear();
        while let Some(kind) = lexer.next() {
            let (mut kind, start) = (kind.unwrap_or(Lexeme::Unknown), lexer.span().start);
            let is_glued = self.all.last().is_some_and(|it| it.ends_item() && it.range().end == start);
            match lexer.slice() {
                "[" if is_w3c != Some(false) && start < last_bracket => {
                    if let Some(length) = remark(lexer.remainder()) {
                        lexer.bump(length);
                        continue;
                    }
                    if has_classes && pass(&mut lexer, "]") {
                        kind = Lexeme::Class;
                    }
                }
                "?" if is_w3c == Some(false) && !is_glued => {
                    kind = if pass(&mut lexer, "?") { Lexeme::Special } else { Lexeme::Unknown };
                }
                text if kind == Lexeme::Unknown && text.starts_with(char::is_alphabetic) => {
                    rest_of_name(&mut lexer);
                    kind = Lexeme::Name;
                }
                _ => {}
            }
            let lexed = Lexed { kind, text: lexer.slice(), start };
            let last = self.all.last().map(|it| it.kind);
            match kind {
                Lexeme::Comment => {
                    let words: String = lexed.text[2..lexed.text.len() - 2].split_whitespace().collect();
                    match &*words.to_lowercase() {
                        "ws:explicit" => self.is_explicit |= last.is_none(),
                        "ws:definition" => self.all.push(Lexed { kind: Lexeme::Skipped, ..lexed }),
                        "" | "empty" | "nothing" | "epsilon" | "ε" => {}
                        _ => comment = Some(Lexed { kind: Lexeme::Special, ..lexed }),
                    }
                    continue;
                }
                Lexeme::Defined => is_w3c = is_w3c.or(Some(lexed.text == "::=")),
                Lexeme::Terminator if lexed.text == "." && last == Some(Lexeme::Defined) => {
                    self.all.extend(comment)
                }
                // `"a" | ... | "z"` is a range too.
                Lexeme::Range if last == Some(Lexeme::Bar) => self.all.truncate(self.all.len() - 1),
                Lexeme::Bar if last == Some(Lexeme::Range) => continue,
                _ => {}
            }
            comment = None;
            self.all.push(lexed);
        }
    }

    /// Whether what was read as classes must be options, as in `<a> ::= [ <b> ] { "c" }`.
    fn has_options(&self) -> bool {
        let is_option = |class: &str| {
            let inside = &class[1..class.len() - 1];
            let is_within =
                |open, close| inside.len() > 2 && inside.starts_with(open) && inside.ends_with(close);
            is_within(' ', ' ') || is_within('"', '"') || is_within('\'', '\'')
        };
        let mut classes = self.all.iter().filter(|it| it.kind == Lexeme::Class);
        let has_braces = self.all.iter().any(|it| it.kind == Lexeme::OpenRepeat);
        let has_angles = self.all.first().is_some_and(|it| it.text.starts_with('<'));
        !self.is_explicit
            && !self.all.iter().any(|it| matches!(it.kind, Lexeme::Code | Lexeme::Tokens))
            && !classes.clone().any(|it| super::sets::has_range(it.text))
            && classes.any(|it| has_braces || is_option(it.text) || has_angles && it.text.contains('<'))
    }

    /// Makes one name of words side by side, if the file has commas or a rule for such a name.
    fn join_names(&mut self) {
        let (source, all) = (self.source, &self.all);
        let is_word = |it: &Lexed<'_>| it.kind == Lexeme::Name && !it.text.starts_with('<');
        let starts_line =
            |at: usize| at == 0 || source[all[at - 1].range().end..all[at].start].contains(['\n', '\r']);
        // Whether only words on its line stand between each lexeme and a `=`.
        let mut in_head = vec![false; all.len() + 1];
        for at in (1..all.len()).rev() {
            let goes_on = all[at].kind == Lexeme::Defined || in_head[at] && !starts_line(at);
            in_head[at - 1] = goes_on && (is_word(&all[at - 1]) || all[at - 1].kind == Lexeme::Count);
        }
        let is_long_head =
            |at: usize| in_head[at] && in_head[at + 1] && (at == 0 || all[at - 1].kind == Lexeme::Terminator);
        if !(0..all.len()).any(|at| all[at].kind == Lexeme::Comma || is_long_head(at)) {
            return;
        }
        let mut joined = Vec::<Lexed<'a>>::new();
        for (at, next) in all.iter().enumerate() {
            let is_digits = next.kind == Lexeme::Count && all.get(at + 1).is_none_or(|it| it.text != "*");
            match joined.last_mut() {
                Some(first)
                    if is_word(first)
                        && (is_word(next) || is_digits)
                        && !(in_head[at] && starts_line(at)) =>
                {
                    first.text = &source[first.start..next.range().end];
                }
                _ => joined.push(*next),
            }
        }
        self.all = joined;
    }

    /// `a-b` is an exception if it has no rule, but `a` and `b` have.
    fn split_at_hyphen(&self, whole: Lexed<'a>) -> Vec<Lexed<'a>> {
        let is_defined = |text| self.defined.contains(&name(text));
        match whole.text.split_once('-') {
            Some((a, b))
                if whole.kind == Lexeme::Name
                    && !is_defined(whole.text)
                    && is_defined(a)
                    && is_defined(b) =>
            {
                vec![
                    Lexed { text: a, ..whole },
                    Lexed { kind: Lexeme::Minus, text: "-", start: whole.start + a.len() },
                    Lexed { text: b, start: whole.start + a.len() + 1, ..whole },
                ]
            }
            _ => vec![whole],
        }
    }
}

/// After a `[`: the length of the rest of a constraint, `[ wfc: ... ]`, or of a number before a rule, `[4a]`.
fn remark(rest: &str) -> Option<usize> {
    let start = rest.trim_start();
    if ["wfc:", "vc:", "nsc:"]
        .iter()
        .any(|it| start.get(..it.len()).is_some_and(|start| start.eq_ignore_ascii_case(it)))
    {
        return Some(rest.find(']')? + 1);
    }
    let after = rest.trim_start_matches(|c: char| c.is_ascii_alphanumeric()).strip_prefix(']')?;
    let head = after.trim_start_matches([' ', '\t', '\u{A0}']);
    let after_name = head.trim_start_matches(|c: char| c.is_alphanumeric() || "_-<>".contains(c));
    let is_number = rest.starts_with(|c: char| c.is_ascii_digit())
        && after_name.len() < head.len()
        && ["::=", "="].iter().any(|it| after_name.trim_start().starts_with(it));
    is_number.then_some(rest.len() - after.len())
}
