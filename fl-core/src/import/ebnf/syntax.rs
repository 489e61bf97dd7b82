//! The text of EBNF as a tree. A rule starts wherever a name is followed by `=`, so it needs no terminator.

use rustc_hash::{FxHashMap, FxHashSet};

use super::lexeme::{Lexed, Lexeme, Lexemes, name};
use super::sets;
use crate::grammar::Name;
use crate::import::scannerless::{Definition, Form, Node, only_character, scalars};
use crate::{Diagnostic, Diagnostics, FileId, Limit, Limits, Span, suggest};

/// How many undefined names are compared with all the others, for a hint.
const MOST_HINTS: usize = 20;

/// The rules of a file.
#[derive(Default)]
pub(super) struct Rules {
    /// One for each name: ISO 14977 lets a name have several rules, and they are joined.
    pub(super) definitions: Vec<Definition>,
    /// The number of each name's definition.
    pub(super) numbers: FxHashMap<String, usize>,
    /// How many definitions stand before `<?TOKENS?>`, if that is there.
    pub(super) tokens_from: Option<usize>,
    /// The definitions that are marked `ws: definition`.
    pub(super) skipped: FxHashSet<usize>,
    /// Whether the file asks to be read character by character.
    pub(super) is_explicit: bool,
    /// Whether it has a class or a code, or a string with white space.
    pub(super) spells: bool,
    /// Whether it uses a name that has no rule.
    pub(super) has_undefined: bool,
}

/// The rules, unless errors were reported.
pub(super) fn parse(
    lexemes: &Lexemes<'_>,
    file: FileId,
    limits: &Limits,
    diagnostics: &mut Diagnostics,
) -> Option<Rules> {
    let rules = Rules { is_explicit: lexemes.is_explicit, ..Rules::default() };
    let mut parser =
        Parser { lexemes, at: 0, file, limits, diagnostics, rules, undefined: FxHashSet::default() };
    let mut is_sound = true;
    loop {
        if let Err(error) = parser.definition() {
            parser.diagnostics.push(error);
            is_sound = false;
            while !parser.starts_rule() && parser.peek().kind != Lexeme::End {
                parser.at += 1;
            }
        }
        if parser.eat(Lexeme::Tokens) {
            parser.rules.tokens_from.get_or_insert(parser.rules.definitions.len());
        }
        if parser.peek().kind == Lexeme::End {
            return is_sound.then_some(parser.rules);
        }
    }
}

struct Parser<'a> {
    lexemes: &'a Lexemes<'a>,
    /// It never passes [`Lexeme::End`].
    at: usize,
    file: FileId,
    limits: &'a Limits,
    diagnostics: &'a mut Diagnostics,
    rules: Rules,
    /// What has been warned of.
    undefined: FxHashSet<String>,
}

impl<'a> Parser<'a> {
    fn peek(&self) -> Lexed<'a> {
        self.lexemes.all[self.at]
    }

    fn span(&self) -> Span {
        Span::new(self.file, self.peek().range())
    }

    /// From `start` to the last lexeme that was taken.
    fn since(&self, start: Span) -> Span {
        start.to(Span::new(self.file, self.lexemes.all[self.at - 1].range()))
    }

    fn eat(&mut self, kind: Lexeme) -> bool {
        let is_next = self.peek().kind == kind;
        self.at += usize::from(is_next);
        is_next
    }

    fn starts_rule(&self) -> bool {
        self.peek().kind == Lexeme::Name && self.lexemes.all[self.at + 1].kind == Lexeme::Defined
    }

    fn ends_sequence(&self) -> bool {
        use Lexeme::{Bar, Close, CloseOption, CloseRepeat, End, Skipped, Terminator, Tokens};
        self.starts_rule()
            || matches!(
                self.peek().kind,
                Bar | Close | CloseOption | CloseRepeat | End | Skipped | Terminator | Tokens
            )
    }

    fn expected(&self, what: &str) -> Diagnostic {
        let Lexed { kind, text, .. } = self.peek();
        let (mut span, mut help) =
            (self.span(), "a rule is like `list = item, {\",\", item};` or `list ::= [a-z]+ (',' item)*`");
        if kind == Lexeme::Unknown {
            let start = self.peek().range().start;
            span = Span::new(self.file, start..start + text.chars().next().map_or(0, char::len_utf8));
            help = match text.chars().next() {
                Some('(' | '/') => "close the comment",
                Some('?') => "close the special sequence with `?`",
                Some('"' | '\'' | '`') => "close the string on its line; a backslash does not escape a quote",
                _ => "put terminals in quotes, or read plain BNF with `--from cfg`",
            };
        }
        Diagnostic::syntax(span, format!("expected {what}"), help)
    }

    fn definition(&mut self) -> Result<(), Diagnostic> {
        if !self.starts_rule() {
            return Err(self.expected("the name of a rule and `=` or `::=`"));
        }
        let name = Name::new(name(self.peek().text), self.span());
        self.at += 2;
        let alternatives = self.alternatives(0)?;
        let Rules { definitions, numbers, .. } = &mut self.rules;
        let number = *numbers.entry(name.text.clone()).or_insert(definitions.len());
        if number == definitions.len() {
            definitions.push(Definition { name, is_incremental: false, alternatives: Vec::new() });
        }
        definitions[number].alternatives.extend(alternatives);
        let is_skipped = self.eat(Lexeme::Skipped);
        self.eat(Lexeme::Terminator);
        if self.eat(Lexeme::Skipped) || is_skipped {
            self.rules.skipped.insert(number);
        }
        Ok(())
    }

    fn alternatives(&mut self, depth: usize) -> Result<Vec<Vec<Node>>, Diagnostic> {
        let mut alternatives = Vec::new();
        while alternatives.is_empty() || self.eat(Lexeme::Bar) {
            let mut items = Vec::new();
            while !self.ends_sequence() {
                if !self.eat(Lexeme::Comma) {
                    items.push(self.term(depth)?);
                }
            }
            if items.is_empty() {
                let before = Span::new(self.file, self.lexemes.all[self.at - 1].range());
                items.push(Node { form: Form::Characters(Vec::new()), span: before });
            }
            alternatives.push(items);
        }
        Ok(alternatives)
    }

    /// `a - b - c` is `a - (b | c)`.
    fn term(&mut self, depth: usize) -> Result<Node, Diagnostic> {
        let (start, mut exceptions) = (self.span(), Vec::new());
        let mut item = self.factor(depth)?;
        while self.eat(Lexeme::Minus) {
            if !self.ends_sequence() && self.peek().kind != Lexeme::Comma {
                exceptions.push(vec![self.factor(depth)?]);
            } else if let Form::Repeat { min: min @ 0, max: None, .. } = &mut item.form {
                // `{x}-` is the idiom for one or more.
                *min = 1;
            } else {
                exceptions.push(vec![Node { form: Form::Characters(Vec::new()), span: self.since(start) }]);
            }
        }
        let Some(first) = exceptions.first() else { return Ok(item) };
        let span = self.since(first[0].span);
        let sides = [item, Node { form: Form::Group(exceptions), span }];
        Ok(Node { form: Form::Except(Box::new(sides)), span: self.since(start) })
    }

    fn factor(&mut self, depth: usize) -> Result<Node, Diagnostic> {
        let (start, first) = (self.span(), self.peek());
        // A count too large to hold is over every limit.
        let count = self.eat(Lexeme::Count).then(|| first.text.parse().unwrap_or(usize::MAX));
        if count.is_some() && !(self.peek().text == "*" && self.eat(Lexeme::Postfix)) {
            return Err(self.expected("`*` after a count").with_label(start, "a terminal needs quotes"));
        }
        let mut item = self.primary(depth)?;
        // Several marks in a row come to one, so they do not nest.
        let (mut min, mut max) = (1, Some(1));
        while let Lexed { kind: Lexeme::Postfix, text, .. } = self.peek() {
            (min, max) = (if text == "+" { min } else { 0 }, max.filter(|_| text == "?"));
            self.at += 1;
        }
        if (min, max) != (1, Some(1)) {
            item = item.repeated(min, max);
        }
        if let Some(count) = count {
            item = item.repeated(count, Some(count));
        }
        Ok(Node { span: self.since(start), ..item })
    }

    fn primary(&mut self, depth: usize) -> Result<Node, Diagnostic> {
        let (Lexed { kind, text, .. }, span) = (self.peek(), self.span());
        let form = match kind {
            Lexeme::Open => return self.brackets(Lexeme::Close, "`)`", depth),
            Lexeme::OpenOption => {
                return Ok(self.brackets(Lexeme::CloseOption, "`]`", depth)?.repeated(0, Some(1)));
            }
            Lexeme::OpenRepeat => {
                return Ok(self.brackets(Lexeme::CloseRepeat, "`}`", depth)?.repeated(0, None));
            }
            Lexeme::Text | Lexeme::Code if self.lexemes.all[self.at + 1].kind == Lexeme::Range => {
                return self.range();
            }
            Lexeme::Name if self.lexemes.defined.contains(&name(text)) && !self.starts_rule() => {
                Form::Rule(name(text))
            }
            Lexeme::Name if !self.starts_rule() => {
                self.rules.has_undefined = true;
                self.placeholder(&name(text))
            }
            Lexeme::Special => {
                let mark = if text.starts_with('?') { 1 } else { 2 };
                match sets::special(&text[mark..text.len() - mark]) {
                    Some(set) => Form::Characters(vec![set]),
                    None => self.placeholder(&text.split_whitespace().collect::<Vec<_>>().join(" ")),
                }
            }
            Lexeme::Text if inside(text).is_empty() => Form::Characters(Vec::new()),
            Lexeme::Text => {
                self.rules.spells |= text.contains(char::is_whitespace);
                Form::Text(inside(text).to_owned())
            }
            Lexeme::Class | Lexeme::Code => {
                self.rules.spells = true;
                match sets::class(if kind == Lexeme::Class { inside(text) } else { text }) {
                    Some(set) if set.is_empty() => Form::Group(Vec::new()),
                    Some(set) => Form::Characters(vec![set]),
                    None => {
                        return Err(self.expected("at least one Unicode character, and ranges that go up"));
                    }
                }
            }
            _ => return Err(self.expected("a name, a string or a bracket")),
        };
        self.at += 1;
        Ok(Node { form, span })
    }

    /// A token for what has no definition, with a warning the first time.
    fn placeholder(&mut self, text: &str) -> Form {
        if self.undefined.insert(text.to_owned()) {
            let mut help =
                "write it out, or name its characters as in `? U+000A ?` or `? \\p{L} ?`".to_owned();
            if self.peek().kind == Lexeme::Name {
                let heads = self.lexemes.all.windows(2).filter(|pair| pair[1].kind == Lexeme::Defined);
                let wants_hint = self.undefined.len() <= MOST_HINTS;
                let near =
                    wants_hint.then(|| suggest::nearest(text, heads.map(|pair| pair[0].text))).flatten();
                help =
                    near.map_or("give it a rule, or quotes".to_owned(), |it| format!("did you mean `{it}`?"));
            }
            let warning = Diagnostic::warning("left-out", format!("`{text}` has no definition"));
            self.diagnostics
                .push(warning.with_label(self.span(), "this matches only this very text").with_help(help));
        }
        Form::Word(text.to_owned())
    }

    /// `"a".."z"`.
    fn range(&mut self) -> Result<Node, Diagnostic> {
        let (start, low) = (self.span(), self.character()?);
        self.at += 1;
        let set = scalars(low.into(), self.character()?.into());
        if set.is_empty() {
            let error = Diagnostic::error("syntax", "this range has no characters");
            return Err(error.with_label(self.since(start), "").with_help("put the lower end first"));
        }
        Ok(Node { form: Form::Characters(vec![set]), span: self.since(start) })
    }

    fn character(&mut self) -> Result<char, Diagnostic> {
        let Lexed { kind, text, .. } = self.peek();
        let character = match kind {
            Lexeme::Text => inside(text).parse().ok(),
            Lexeme::Code => sets::class(text).as_ref().and_then(only_character),
            _ => None,
        };
        let character = character.ok_or_else(|| self.expected("one character at each end of a range"))?;
        self.at += 1;
        Ok(character)
    }

    fn brackets(&mut self, close: Lexeme, name: &str, depth: usize) -> Result<Node, Diagnostic> {
        let start = self.span();
        self.limits
            .check(Limit::Nesting, depth + 1)
            .map_err(|it| Diagnostic::from(it).with_label(start, ""))?;
        self.at += 1;
        let form = Form::Group(self.alternatives(depth + 1)?);
        if !self.eat(close) {
            return Err(self.expected(name).with_label(start, "to close this"));
        }
        Ok(Node { form, span: self.since(start) })
    }
}

/// A string or class without its ends. Wirth doubles a quote between quotes.
fn inside(text: &str) -> &str {
    let mut characters = text.chars();
    characters.next();
    characters.next_back();
    if text == "\"\"\"\"" { "\"" } else { characters.as_str() }
}
