//! The title that people put above the content of a file.
//!
//! A title is up to three lines of prose at the top, perhaps underlined. It is emptied, not removed, so
//! all else keeps its place. A line that could be content with a mistake in it is no title, and is left
//! for the reader to report: it has the notation's marks, or a keyword, or is made of the file's own
//! words. What is skipped always gets a warning. Textbook rules find their titles themselves.

use fl_core::{Diagnostic, Diagnostics, FileId, Sources, Span};

use super::kind::Kind;

const MOST_LINES: usize = 3;

/// What sets the content of some kind of file apart from prose.
#[derive(Debug, Clone, Copy)]
pub(super) struct Notation {
    /// A comment, with `Title` for its text.
    comment: Option<&'static str>,
    /// The words that a line of content may begin with.
    keywords: &'static [&'static str],
    /// What a title never has.
    marks: &'static [&'static str],
    lines: Lines,
}

/// What a line of content is, when it has no keyword and no mark.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Lines {
    /// There is none such at the top of a file.
    Declarations,
    /// A name and the names that it is defined by.
    Rules,
    /// A state, and letters and states.
    Moves,
    /// Strings of the letters that the other lines have.
    Strings,
}

/// The marks of grammars.
const PUNCTUATION: &[&str] = &["=", ";", "{", "}", "[", "<", "|", "*", "%", "->", "::", " / ", "//", "!("];

impl Notation {
    pub(super) const FL: Self =
        Self::grammar("// Title", &["pub", "token", "skip", "use", "import", "fragment"], Lines::Rules);
    const ANTLR: Self = Self::grammar("// Title", &["grammar", "lexer", "parser"], Lines::Declarations);
    pub(super) const PAIRS: Self =
        Self { comment: Some("// Title"), keywords: &["modified"], marks: &[], lines: Lines::Strings };
    pub(super) const CASES: Self = Self {
        comment: Some("# Title"),
        keywords: &["accept", "reject", "accepted", "rejected"],
        marks: &["->", "=>", "→"],
        lines: Lines::Strings,
    };
    pub(super) const RELATIONS: Self =
        Self { comment: None, keywords: &[], marks: &["<", "=", ">"], lines: Lines::Declarations };
    const MACHINE: Self = Self {
        comment: Some("# Title"),
        keywords: &[
            "alphabet",
            "states",
            "start",
            "initial",
            "accept",
            "final",
            "acceptance",
            "stack",
            "tapes",
            "blank",
            "input",
        ],
        marks: &["->", "→", "=>", " / "],
        lines: Lines::Moves,
    };

    const fn grammar(comment: &'static str, keywords: &'static [&'static str], lines: Lines) -> Self {
        Self { comment: Some(comment), keywords, marks: PUNCTUATION, lines }
    }

    /// The notation of a kind of operand, unless any line can be its content.
    pub(super) fn of(kind: Kind) -> Option<Self> {
        let declarations = |comment, keywords| Self::grammar(comment, keywords, Lines::Declarations);
        Some(match kind {
            Kind::Fl => Self::FL,
            Kind::Antlr => Self::ANTLR,
            Kind::Rs => declarations(
                "// Title",
                &[
                    "pub", "use", "mod", "enum", "struct", "type", "fn", "impl", "trait", "const", "static",
                    "extern", "async", "unsafe",
                ],
            ),
            Kind::Yacc => {
                declarations("/* Title */", &["token", "left", "right", "nonassoc", "start", "type"])
            }
            Kind::Jff => declarations("<!-- Title -->", &[]),
            Kind::Abnf => Self::grammar("; Title", &[], Lines::Rules),
            Kind::Ebnf => Self::grammar("(* Title *)", &[], Lines::Rules),
            Kind::Fa | Kind::Pda | Kind::Tm | Kind::Mealy | Kind::Moore => Self::MACHINE,
            Kind::Cfg | Kind::Book | Kind::Re => return None,
        })
    }

    /// The title that `text` begins with, which may be empty, and the rest. The title ends where
    /// `is_content` holds of the text from the start of a line on.
    pub(super) fn split(self, text: &str, is_content: impl Fn(&str) -> bool) -> (&str, &str) {
        let mut end = 0;
        for _ in 0..MOST_LINES {
            let blank = text[end..].split_inclusive('\n').take_while(|line| self.is_blank(line));
            let start = end + blank.map(str::len).sum::<usize>();
            let Some((line, mut rest)) = text[start..].split_once('\n') else { break };
            let (next, after) = rest.split_once('\n').unwrap_or((rest, ""));
            if next.trim().len() >= 3 && next.trim().chars().all(|c| matches!(c, '=' | '-')) {
                rest = after;
            }
            if rest.trim().is_empty() || !self.is_title(line.trim(), rest) || is_content(&text[start..]) {
                break;
            }
            end = text.len() - rest.len();
        }
        text.split_at(end)
    }

    /// Whether a line is empty, or is an empty row of a spreadsheet where the file may be one.
    fn is_blank(self, line: &str) -> bool {
        line.chars().all(|c| c.is_whitespace() || matches!(c, ',' | ';') && self.marks != PUNCTUATION)
    }

    fn is_title(self, line: &str, rest: &str) -> bool {
        let is_grammar = self.marks == PUNCTUATION;
        // A heading of Markdown is a title where it is no comment.
        let line = if is_grammar && line.contains("# ") { line.trim_start_matches(['#', ' ']) } else { line };
        let spaced = line.replace(char::is_whitespace, " ");
        let words: Vec<_> = words(line).collect();
        let [first, others @ ..] = &words[..] else { return false };
        let names_language = matches!(others.first(), Some(&"=")) && line.contains('{');
        // A spreadsheet may put the names of its columns in quotes.
        if !line
            .trim_start_matches(|c| c == '"' && self.lines == Lines::Strings)
            .starts_with(char::is_alphanumeric)
            || !(words.iter().any(|word| is_prose(word)) || names_language)
            || self.keywords.contains(first)
            || self.marks.iter().any(|mark| spaced.contains(mark))
            || is_grammar && (has_literal(&words) || self.continues(rest.trim_start()))
        {
            return false;
        }
        let recurs = |word: &&str| self::words(rest).any(|it| it == *word);
        let recurring = || others.iter().take(MOST_WORDS).filter(|word| recurs(word)).count();
        let is_like_keyword = |word: &str| {
            self.keywords.iter().any(|it| it.len() > 3 && strsim::osa_distance(&word.to_lowercase(), it) <= 1)
        };
        let is_content = match self.lines {
            Lines::Declarations => false,
            Lines::Rules => !others.is_empty() && recurring() == others.len(),
            Lines::Moves => {
                let names_kind = others.is_empty() && matches!(&*first.to_lowercase(), "mealy" | "moore");
                let is_sentence = others.iter().filter(|word| is_prose(word)).count() >= 2;
                let is_list = is_like_keyword(first) && (!is_sentence || 2 * recurring() >= others.len());
                let is_move = match recurs(first) {
                    true => !(matches!(*first, "A" | "a") && is_sentence && 2 * recurring() < others.len()),
                    false => others.len() >= 2 && recurring() == others.len(),
                };
                names_kind || is_list || is_move || others.len() == 1 && line.contains('/')
            }
            Lines::Strings => {
                let last = words[words.len() - 1];
                let is_lower = !line.contains(char::is_uppercase);
                let mut letters = first.matches(char::is_alphanumeric).take(MOST_WORDS);
                is_like_keyword(last) && (is_lower || words.len() <= 2)
                    || is_lower && (others.is_empty() || letters.all(|letter| rest.contains(letter)))
            }
        };
        !is_content
    }

    /// Whether the text of a grammar goes on with a rule that began on the line before.
    fn continues(self, rest: &str) -> bool {
        let opener = self.comment.and_then(|comment| comment.split(' ').next());
        let is_tag = opener == Some("<!--");
        let is_comment =
            rest.starts_with("/*") || rest.starts_with("//") || opener.is_some_and(|it| rest.starts_with(it));
        !is_comment && !is_tag && (rest.starts_with(['=', ':', '|', '/', '-', '"', '\'', '(', '{', ';']))
    }

    /// Adds a file to the sources with its `title` emptied, and warns of that title.
    pub(super) fn add(
        self,
        name: &str,
        (title, rest): (&str, &str),
        sources: &mut Sources,
        diagnostics: &mut Diagnostics,
    ) -> FileId {
        let file = sources.add(name, emptied(title) + rest);
        diagnostics.extend(self.warning(name, title, sources));
        file
    }

    /// The warning for a title, unless it is empty. The title becomes a source of its own, to be shown.
    pub(super) fn warning(self, name: &str, title: &str, sources: &mut Sources) -> Option<Diagnostic> {
        let range = title.find(|c: char| !c.is_whitespace())?..title.trim_end().len();
        let subject = if title[range.clone()].contains('\n') { "these lines are" } else { "this line is" };
        let help = match self.comment {
            Some(comment) => format!("if it is a title, make it a comment, as in `{comment}`"),
            None => "if it is a title, remove it".to_owned(),
        };
        let warning = Diagnostic::warning("skipped-line", format!("{subject} read as a title, and skipped"));
        Some(warning.with_label(Span::new(sources.add(name, title), range), "").with_help(help))
    }
}

/// The first line of a text, trimmed.
pub(super) fn first_line(text: &str) -> &str {
    text.lines().next().unwrap_or("").trim()
}

/// The line ends of a title.
pub(super) fn emptied(title: &str) -> String {
    title.replace(|c| c != '\n', "")
}

/// The words of a line that are looked for in the rest of the file, which keeps the time linear.
const MOST_WORDS: usize = 32;

fn words(text: &str) -> impl Iterator<Item = &str> {
    let words = text.split(|c: char| c.is_whitespace() || matches!(c, ',' | '/' | ';'));
    words.map(|word| word.trim_end_matches([':', '.'])).filter(|word| !word.is_empty())
}

/// Whether a word could be one of a human language, which `q0`, `aab` and `1RB1LB` could not.
fn is_prose(word: &str) -> bool {
    let word = word.trim_matches(|c: char| !c.is_alphabetic());
    let letters: std::collections::BTreeSet<_> = word.chars().filter(|c| c.is_alphabetic()).collect();
    letters.len() >= if word.is_ascii() { 3 } else { 2 } && !word.contains(|c: char| c.is_ascii_digit())
}

fn has_literal(words: &[&str]) -> bool {
    words.iter().any(|word| word.contains('"') || word.starts_with('\''))
}
