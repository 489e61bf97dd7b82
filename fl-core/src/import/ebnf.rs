//! EBNF in the styles of ISO 14977, of the W3C and of Wirth.
//!
//! One parser reads all three. Only `[` and `?` differ: in a file whose first rule has `::=` they start
//! a class and mark an option, and elsewhere they start an option and a special sequence.

use logos::{Lexer, Logos};
use rustc_hash::FxHashSet;

use super::scannerless::{self, Definition, Form, Node, Set, scalars};
use crate::grammar::{Grammar, Name, Pattern, Token};
use crate::{Diagnostic, Diagnostics, FileId, Limit, Limits, Span};

/// Reads the grammar in `text`, whose first rule is the start. Gives nothing if it has reported an error.
pub fn read(text: &str, file: FileId, limits: &Limits, diagnostics: &mut Diagnostics) -> Option<Grammar> {
    let lexemes = lexemes(text, file);
    let heads = lexemes.windows(2).filter(|pair| pair[1].0 == Lexeme::Defined);
    let defined: FxHashSet<_> = heads.map(|pair| name(pair[0].1)).collect();
    let spells = lexemes.iter().any(|&(lexeme, text, _)| match lexeme {
        Lexeme::Text => text.contains(char::is_whitespace),
        _ => matches!(lexeme, Lexeme::Class | Lexeme::Code),
    });
    let has_words = !spells
        && lexemes.iter().any(|&(lexeme, text, _)| match lexeme {
            Lexeme::Text => text.chars().filter(|c| c.is_alphabetic()).count() > 1,
            _ => lexeme == Lexeme::Name && !defined.contains(&name(text)),
        });
    let (uses, sets, found) = (Vec::new(), Vec::new(), Diagnostics::new());
    let mut parser = Parser { lexemes, at: 0, limits, defined, has_words, uses, sets, found };
    let grammar = parser.grammar().map_err(|error| parser.found.push(error)).ok();
    let grammar = grammar.filter(|_| !parser.found.has_errors());
    diagnostics.extend(parser.found);
    grammar
}

/// The extra state says whether the file is in the W3C's style, once that is known.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Logos)]
#[logos(extras = Option<bool>, skip r"\s+")]
enum Lexeme {
    #[regex(r"[A-Za-z][A-Za-z0-9_]*(-[A-Za-z0-9_]+)*|<[A-Za-z][A-Za-z0-9_ -]*>")]
    Name,
    #[regex("=|::=", |lexer| { let is_w3c = lexer.slice() == "::="; lexer.extras.get_or_insert(is_w3c); })]
    Defined,
    #[regex(r#""[^"\r\n]*"|'[^'\r\n]*'"#)]
    Text,
    #[regex("#x[0-9A-Fa-f]+")]
    Code,
    #[regex("[0-9]+")]
    Count,
    #[token("(*", |lexer| pass(lexer, "*)"))]
    #[token("/*", |lexer| pass(lexer, "*/"))]
    Comment,
    #[regex(r"[|,;.()\[\]{}?*+-]")]
    Mark,
    Class,
    Special,
    Unknown,
    End,
}

/// Takes in all up to and with `end`, if that comes.
fn pass(lexer: &mut Lexer<'_, Lexeme>, end: &str) -> bool {
    lexer.remainder().find(end).map(|at| lexer.bump(at + end.len())).is_some()
}

/// The lexemes, without comments and the W3C's numbers and constraints. They stop at an unknown one.
fn lexemes(text: &str, file: FileId) -> Vec<(Lexeme, &str, Span)> {
    let (mut lexer, mut all) = (Lexeme::lexer(text), Vec::<(Lexeme, &str, Span)>::new());
    while let Some(lexeme) = lexer.next() {
        let lexeme = match (lexeme.unwrap_or(Lexeme::Unknown), lexer.slice(), lexer.extras) {
            (Lexeme::Comment, ..) => continue,
            (_, "[", None | Some(true)) if pass(&mut lexer, "]") => Lexeme::Class,
            (_, "?", Some(false)) if pass(&mut lexer, "?") => Lexeme::Special,
            (lexeme, ..) => lexeme,
        };
        let inside = lexer.slice().trim_start_matches(['[', ' ']).to_ascii_lowercase();
        if lexeme == Lexeme::Class && (inside.starts_with("wfc:") || inside.starts_with("vc:")) {
            continue;
        }
        if let (Lexeme::Defined, [.., (Lexeme::Class, number, _), _]) = (lexeme, &all[..]) {
            let is_number = number[1..].starts_with(|c: char| c.is_ascii_digit()) && !number.contains('-');
            is_number.then(|| all.remove(all.len() - 2));
        }
        all.push((lexeme, lexer.slice(), Span::new(file, lexer.span())));
        if lexeme == Lexeme::Unknown {
            break;
        }
    }
    // Where commas join items, a name may have several words.
    if all.iter().any(|it| it.1 == ",") {
        all.dedup_by(|next, first| {
            let joins = next.0 == Lexeme::Name && first.0 == Lexeme::Name;
            if joins {
                first.2 = first.2.to(next.2);
                first.1 = &text[first.2.range()];
            }
            joins
        });
    }
    let end = text.trim_end().len();
    all.push((Lexeme::End, "", Span::new(file, end..end)));
    all
}

fn name(text: &str) -> String {
    text.trim_matches(['<', '>']).split_whitespace().collect::<Vec<_>>().join("_")
}

struct Parser<'a> {
    /// They end with [`Lexeme::End`], which is never passed.
    lexemes: Vec<(Lexeme, &'a str, Span)>,
    at: usize,
    limits: &'a Limits,
    defined: FxHashSet<String>,
    /// Whether strings are whole tokens, with white space between.
    has_words: bool,
    uses: Vec<Name>,
    sets: Vec<(Set, Span)>,
    found: Diagnostics,
}

impl Parser<'_> {
    fn eat(&mut self, mark: &str) -> bool {
        let is_next = self.lexemes[self.at].1 == mark;
        self.at += usize::from(is_next);
        is_next
    }

    fn starts_rule(&self) -> bool {
        matches!(self.lexemes[self.at..], [(Lexeme::Name, ..), (Lexeme::Defined, ..), ..])
    }

    fn expected(&self, what: &str) -> Diagnostic {
        Diagnostic::error("syntax", format!("expected {what}"))
            .with_label(self.lexemes[self.at].2, "")
            .with_help("a rule is like `list = item, {\",\", item};` or `list ::= [a-z]+ (',' item)*`")
    }

    fn warn(&mut self, message: &str, span: Span, label: &str) {
        self.found.push(Diagnostic::warning("not-carried-over", message).with_label(span, label));
    }

    fn grammar(&mut self) -> Result<Grammar, Diagnostic> {
        let mut definitions = Vec::new();
        while definitions.is_empty() || self.lexemes[self.at].0 != Lexeme::End {
            if !self.starts_rule() {
                return Err(self.expected("the name of a rule and `=` or `::=`"));
            }
            let (_, text, span) = self.lexemes[self.at];
            self.at += 2;
            let (name, alternatives) = (Name::new(name(text), span), self.alternatives(0)?);
            let _ = self.eat(";") || self.eat(".");
            let (uses, sets) = (std::mem::take(&mut self.uses), std::mem::take(&mut self.sets));
            definitions.push(Definition { name, is_incremental: false, alternatives, uses, sets });
        }
        let mut grammar = scannerless::grammar(&definitions, str::to_owned, self.limits, &mut self.found)?;
        if self.has_words {
            let space = Token::new(Pattern::Regex(r"[ \t\r\n]+".into()), definitions[0].name.span);
            grammar.add_token(Token { skip: true, ..space });
        }
        Ok(grammar)
    }

    fn alternatives(&mut self, depth: usize) -> Result<Vec<Vec<Node>>, Diagnostic> {
        let mut alternatives = Vec::new();
        while alternatives.is_empty() || self.eat("|") {
            let mut items = Vec::new();
            while !self.starts_rule()
                && !["", "|", ";", ".", ")", "]", "}"].contains(&self.lexemes[self.at].1)
            {
                items.push(self.factor(depth)?);
                if self.eat("-") {
                    let sizes = (self.uses.len(), self.sets.len());
                    let span = self.factor(depth)?.span;
                    self.uses.truncate(sizes.0);
                    self.sets.truncate(sizes.1);
                    self.warn("an exception is left out", span, "the grammar also matches this");
                }
                self.eat(",");
            }
            if items.is_empty() {
                items.push(Node { form: Form::Characters(Vec::new()), span: self.lexemes[self.at].2 });
            }
            alternatives.push(items);
        }
        Ok(alternatives)
    }

    fn factor(&mut self, depth: usize) -> Result<Node, Diagnostic> {
        let (lexeme, text, start) = self.lexemes[self.at];
        let mut counts = None;
        if lexeme == Lexeme::Count {
            self.at += 1;
            self.eat("*");
            let count = text.parse().unwrap_or(usize::MAX);
            counts = Some((count, Some(count)));
        }
        let item = self.primary(depth)?;
        let suffixes = [("?", (0, Some(1))), ("*", (0, None)), ("+", (1, None))];
        let counts = counts.or_else(|| Some(suffixes.into_iter().find(|it| self.eat(it.0))?.1));
        Ok(repeat(item, counts, start.to(self.lexemes[self.at - 1].2)))
    }

    fn primary(&mut self, depth: usize) -> Result<Node, Diagnostic> {
        let (lexeme, text, span) = self.lexemes[self.at];
        let inside = || &text[1..text.len() - 1];
        let form = match (lexeme, text) {
            (_, "(") => return self.brackets(")", None, depth + 1),
            (_, "[") => return self.brackets("]", Some((0, Some(1))), depth + 1),
            (_, "{") => return self.brackets("}", Some((0, None)), depth + 1),
            (Lexeme::Name, _) if self.defined.contains(&name(text)) => {
                self.uses.push(Name::new(name(text), span));
                Form::Rule(name(text))
            }
            (Lexeme::Name | Lexeme::Special, _) => {
                let label = "this becomes a token that matches only this very text";
                self.warn(&format!("`{text}` has no definition"), span, label);
                Form::Word(text.to_owned())
            }
            (Lexeme::Text, _) if self.has_words && !inside().is_empty() => Form::Word(inside().to_owned()),
            (Lexeme::Text, _) => {
                Form::Characters(inside().chars().map(|c| scalars(c.into(), c.into())).collect())
            }
            (Lexeme::Class | Lexeme::Code, _) => {
                let set = class(if lexeme == Lexeme::Class { inside() } else { text });
                Form::Characters(vec![set.ok_or_else(|| self.expected("at least one Unicode character"))?])
            }
            _ => return Err(self.expected("a name, a string or a bracket")),
        };
        if let Form::Characters(sets) = &form {
            self.sets.extend(sets.iter().map(|set| (set.clone(), span)));
        }
        self.at += 1;
        Ok(Node { form, span })
    }

    fn brackets(
        &mut self,
        close: &str,
        mut counts: Option<Counts>,
        depth: usize,
    ) -> Result<Node, Diagnostic> {
        let start = self.lexemes[self.at].2;
        self.limits.check(Limit::Nesting, depth).map_err(|it| Diagnostic::from(it).with_label(start, ""))?;
        self.at += 1;
        let form = Form::Group(self.alternatives(depth)?);
        let span = start.to(self.lexemes[self.at].2);
        if !self.eat(close) {
            return Err(self.expected(&format!("`{close}`")).with_label(start, "to close this"));
        }
        // `{x}-` excepts the empty sequence.
        let ends = |at: usize| self.lexemes.get(at).is_some_and(|it| ",|;.)]}".contains(it.1));
        if close == "}" && ends(self.at + 1) && self.eat("-") {
            counts = Some((1, None));
        }
        Ok(repeat(Node { form, span }, counts, span))
    }
}

/// The least and the greatest number of times.
type Counts = (usize, Option<usize>);

fn repeat(item: Node, counts: Option<Counts>, span: Span) -> Node {
    match counts {
        Some((min, max)) => Node { form: Form::Repeat { min, max, item: Box::new(item) }, span },
        None => item,
    }
}

/// The characters of `a-z#x20` or `^"`, if there are any.
fn class(text: &str) -> Option<Set> {
    fn take(rest: &mut &str) -> Option<u32> {
        let Some(digits) = rest.strip_prefix("#x") else {
            let c = rest.chars().next()?;
            *rest = &rest[c.len_utf8()..];
            return Some(c.into());
        };
        let end = digits.find(|c: char| !c.is_ascii_hexdigit()).unwrap_or(digits.len());
        *rest = &digits[end..];
        u32::from_str_radix(&digits[..end], 16).ok()
    }
    let (mut rest, mut set) = (text.strip_prefix('^').unwrap_or(text), Set::new());
    while !rest.is_empty() {
        let low = take(&mut rest)?;
        let mut high = low;
        if rest.len() > 1 && rest.starts_with('-') {
            rest = &rest[1..];
            high = take(&mut rest).filter(|&high| low <= high)?;
        }
        set.extend(scalars(low, high));
    }
    set.sort_unstable();
    set.dedup_by(|next, first| (next.0 <= first.1).then(|| first.1 = first.1.max(next.1)).is_some());
    if text.starts_with('^') {
        let starts = [0].into_iter().chain(set.iter().map(|range| range.1 + 1));
        let ends = set.iter().map(|range| range.0).chain([u32::MAX]);
        set =
            starts.zip(ends).filter(|gap| gap.0 < gap.1).flat_map(|gap| scalars(gap.0, gap.1 - 1)).collect();
    }
    (!set.is_empty()).then_some(set)
}
