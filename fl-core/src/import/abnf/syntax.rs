//! The text of ABNF as a tree.
//!
//! A rule starts wherever a name is followed by `=` or `=/`, so indentation and line ends do not matter.

use logos::Logos;

use crate::grammar::Name;
use crate::import::scannerless::{Definition, Form, Node, Set, scalars};
use crate::{Diagnostic, Diagnostics, FileId, Limit, Limits, Span};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Logos)]
#[logos(skip r"\s+")]
#[logos(skip(r";[^\r\n]*", allow_greedy = true))]
enum Lexeme {
    #[regex("[A-Za-z][A-Za-z0-9_-]*")]
    Name,
    #[token("=")]
    #[token("=/")]
    Defined,
    #[token("/")]
    Slash,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token("[")]
    OpenOption,
    #[token("]")]
    CloseOption,
    #[regex(r"[0-9]+|[0-9]*\*[0-9]*")]
    Repeat,
    #[regex(r#"(%[sSiI])?"[^"\r\n]*""#)]
    Text,
    #[regex("%[bBdDxX][0-9A-Fa-f.-]*")]
    Number,
    #[regex("<[^>]*>")]
    Prose,
    Unknown,
    End,
}

/// `text` with spaces for the lines around the page breaks of an RFC.
pub(super) fn without_page_breaks(text: &str) -> String {
    let is_number = |word: &str| !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit());
    let (mut clean, mut follows_footer) = (String::new(), false);
    for line in text.split_inclusive(['\n', '\r']) {
        let words: Vec<&str> = line.split_whitespace().collect();
        let is_footer =
            matches!(words[..], [.., "[Page", page] if page.strip_suffix(']').is_some_and(is_number));
        let is_header = matches!(words[..], ["RFC", number, .., year] if is_number(number) && is_number(year))
            || follows_footer && words.first() == Some(&"Internet-Draft");
        follows_footer = is_footer || follows_footer && words.is_empty();
        clean += &if is_footer || is_header { " ".repeat(line.len()) } else { line.to_owned() };
    }
    clean
}

/// Whether `text` starts with a rule, and has something that only ABNF has.
pub(super) fn looks_like(text: &str, is_core: fn(&str) -> bool) -> bool {
    let lexemes = Lexeme::lexer(text).spanned().map(|(it, at)| (it.unwrap_or(Lexeme::Unknown), &text[at]));
    let lexemes: Vec<_> = lexemes.collect();
    let has = |wanted| lexemes.iter().any(|it| it.0 == wanted);
    let is_sure = |&(lexeme, text): &(Lexeme, &str)| match lexeme {
        Lexeme::Number => text.len() > 3 && number(text).is_some(),
        Lexeme::Text => text.starts_with('%'),
        _ => false,
    };
    let is_counted = |it: &(Lexeme, &str)| it.0 == Lexeme::Repeat && it.1.len() > 1 && it.1.contains('*');
    let is_likely = has(Lexeme::Text) && (has(Lexeme::Slash) || has(Lexeme::Repeat))
        || lexemes.iter().any(is_counted)
        || lexemes.iter().any(|it| it.1 == "=/" || is_core(it.1));
    // Other notations end their rules with what starts a comment here.
    let ends_rules = text
        .lines()
        .any(|line| line.trim_end().ends_with(';') && line.matches(';').count() == 1 && line.trim() != ";");
    matches!(lexemes[..], [(Lexeme::Name, _), (Lexeme::Defined, _), ..])
        && (lexemes.iter().any(is_sure) || is_likely && !has(Lexeme::Unknown) && !ends_rules)
}

/// The definitions in `text`. With `place`, all that is in them stands there.
pub(super) fn definitions(
    text: &str,
    file: FileId,
    place: Option<Span>,
    limits: &Limits,
    diagnostics: &mut Diagnostics,
) -> Vec<Definition> {
    let end = text.trim_end().len();
    let lexemes = Lexeme::lexer(text).spanned().map(|(it, range)| (it.unwrap_or(Lexeme::Unknown), range));
    let lexemes = lexemes.chain([(Lexeme::End, end..end)]).map(|(lexeme, range)| {
        (lexeme, text.get(range.clone()).unwrap_or(""), place.unwrap_or(Span::new(file, range)))
    });
    let mut parser = Parser { lexemes: lexemes.collect(), at: 0, limits, diagnostics };
    let mut definitions = Vec::new();
    loop {
        match parser.definition() {
            Ok(definition) => definitions.push(definition),
            Err(error) => parser.diagnostics.push(error),
        }
        while !parser.is_between_rules() {
            parser.at += 1;
        }
        if parser.peek() == Lexeme::End {
            return definitions;
        }
    }
}

struct Parser<'a> {
    /// They end with [`Lexeme::End`], which is never passed.
    lexemes: Vec<(Lexeme, &'a str, Span)>,
    at: usize,
    limits: &'a Limits,
    diagnostics: &'a mut Diagnostics,
}

impl Parser<'_> {
    fn peek(&self) -> Lexeme {
        self.lexemes[self.at].0
    }

    fn starts_rule(&self) -> bool {
        self.peek() == Lexeme::Name && self.lexemes[self.at + 1].0 == Lexeme::Defined
    }

    fn is_between_rules(&self) -> bool {
        self.peek() == Lexeme::End || self.starts_rule()
    }

    fn expected(&self, what: &str) -> Diagnostic {
        let (lexeme, text, span) = self.lexemes[self.at];
        let help = match (lexeme, text.chars().next()) {
            (_, Some('|')) => "ABNF puts `/` between alternatives",
            (_, Some('#')) => "HTTP's `1#item` is not ABNF: write `item *(OWS \",\" OWS item)`",
            (_, Some('\'')) => "ABNF puts text in double quotes, and `%s\"a\"` keeps its case",
            (Lexeme::Unknown, Some('"')) => "close the string on its line",
            (Lexeme::Unknown, Some('<')) => "close the prose value with `>`",
            _ => "a rule is like `list = \"[\" [item *(%x2C item)] \"]\"`",
        };
        Diagnostic::syntax(span, format!("expected {what}"), help)
    }

    fn definition(&mut self) -> Result<Definition, Diagnostic> {
        if !self.starts_rule() {
            return Err(self.expected("the name of a rule and `=`"));
        }
        let (_, name, span) = self.lexemes[self.at];
        let is_incremental = self.lexemes[self.at + 1].1 == "=/";
        self.at += 2;
        let alternatives = self.alternatives(0)?;
        if !self.is_between_rules() {
            return Err(self.expected("`/` or the next rule"));
        }
        Ok(Definition { name: Name::new(name, span), is_incremental, alternatives })
    }

    fn alternatives(&mut self, depth: usize) -> Result<Vec<Vec<Node>>, Diagnostic> {
        let mut alternatives = Vec::new();
        loop {
            let mut items = vec![self.repetition(depth)?];
            while !self.is_between_rules()
                && !matches!(self.peek(), Lexeme::Slash | Lexeme::Close | Lexeme::CloseOption)
            {
                items.push(self.repetition(depth)?);
            }
            alternatives.push(items);
            if self.peek() != Lexeme::Slash {
                return Ok(alternatives);
            }
            self.at += 1;
        }
    }

    fn repetition(&mut self, depth: usize) -> Result<Node, Diagnostic> {
        let (Lexeme::Repeat, text, span) = self.lexemes[self.at] else { return self.element(depth) };
        self.at += 1;
        // A count too large to hold is over every limit.
        let count = |digits: &str| (!digits.is_empty()).then(|| digits.parse().unwrap_or(usize::MAX));
        let (min, max) = text.split_once('*').unwrap_or((text, text));
        let (min, max) = (count(min).unwrap_or(0), count(max));
        if max.is_some_and(|max| max < min) {
            let error = Diagnostic::error("syntax", "the least count is above the greatest");
            return Err(error.with_label(span, "").with_help("put the smaller first"));
        }
        let item = Box::new(self.element(depth)?);
        Ok(Node { span: span.to(item.span), form: Form::Repeat { min, max, item } })
    }

    fn element(&mut self, depth: usize) -> Result<Node, Diagnostic> {
        let (lexeme, text, span) = self.lexemes[self.at];
        let form = match lexeme {
            Lexeme::Name if !self.starts_rule() => Form::Rule(text.to_owned()),
            Lexeme::Text => Form::Characters(string(text)),
            Lexeme::Number => Form::Characters(number(text).ok_or_else(|| {
                Diagnostic::error("syntax", format!("`{text}` gives no characters"))
                    .with_label(span, "")
                    .with_help("write `%x41`, `%x41-5A` or `%x0D.0A`, with Unicode scalar values")
            })?),
            Lexeme::Prose => {
                self.diagnostics.push(
                    Diagnostic::warning("left-out", "a prose value cannot be carried over")
                        .with_label(span, "this becomes a token that matches only this very text")
                        .with_help("put the rules that it describes in its place"),
                );
                Form::Word(text.to_owned())
            }
            Lexeme::Open | Lexeme::OpenOption => return self.brackets(depth + 1),
            _ => return Err(self.expected("a name, a string, a number or a bracket")),
        };
        self.at += 1;
        Ok(Node { form, span })
    }

    fn brackets(&mut self, depth: usize) -> Result<Node, Diagnostic> {
        let (open, _, start) = self.lexemes[self.at];
        self.limits.check(Limit::Nesting, depth).map_err(|it| Diagnostic::from(it).with_label(start, ""))?;
        self.at += 1;
        let form = Form::Group(self.alternatives(depth)?);
        let (close, name) =
            if open == Lexeme::Open { (Lexeme::Close, "`)`") } else { (Lexeme::CloseOption, "`]`") };
        if self.peek() != close {
            return Err(self.expected(name).with_label(start, "to close this"));
        }
        let span = start.to(self.lexemes[self.at].2);
        self.at += 1;
        let group = Node { form, span };
        Ok(match open {
            Lexeme::Open => group,
            _ => Node { form: Form::Repeat { min: 0, max: Some(1), item: Box::new(group) }, span },
        })
    }
}

/// `"ab"`, `%i"ab"` or `%s"ab"`. Only ASCII letters have another case.
fn string(text: &str) -> Vec<Set> {
    let keeps_case = text.starts_with("%s") || text.starts_with("%S");
    let only = |c: char| (c.into(), c.into());
    let set = |c: char| match c.is_ascii_alphabetic() && !keeps_case {
        true => vec![only(c.to_ascii_uppercase()), only(c.to_ascii_lowercase())],
        false => vec![only(c)],
    };
    text.split('"').nth(1).unwrap_or("").chars().map(set).collect()
}

/// `%x41`, `%x41-5A` or `%x0D.0A`, in any of the three bases. Surrogates are left out of ranges.
fn number(text: &str) -> Option<Vec<Set>> {
    let radix = match &text[1..2] {
        "b" | "B" => 2,
        "d" | "D" => 10,
        _ => 16,
    };
    let range = |low, high| {
        let (low, high) = (u32::from_str_radix(low, radix).ok()?, u32::from_str_radix(high, radix).ok()?);
        let set = scalars(low, high);
        (!set.is_empty()).then_some(set)
    };
    match text[2..].split_once('-') {
        Some((low, high)) => Some(vec![range(low, high)?]),
        None => text[2..].split('.').map(|value| range(value, value)).collect(),
    }
}
