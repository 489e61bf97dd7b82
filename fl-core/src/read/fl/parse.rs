//! Recursive descent from lexemes to a syntax tree, with panic-mode recovery.
//!
//! An error in an alternative skips to the next `|`, and any other to the next declaration. Where
//! the meaning of a mistake is plain, such as `:` for `=`, it is reported and read as meant.

use super::cursor::Cursor;
use super::scan::{self, Kind};
use super::syntax::{Alternative, Attribute, Expr, ExprKind, File, Item, Quoted, Repeat, Rule, Token};
use super::{hint, string};
use crate::grammar::{Action, Code, Count, Name};
use crate::{Diagnostic, Diagnostics, FileId, Limit, Span};

pub(super) fn parse(text: &str, file: FileId, diagnostics: &mut Diagnostics) -> File {
    parse_more(File::default(), text, file, diagnostics)
}

/// After this many errors, the file is something other than a grammar.
const MOST_FAULTS: usize = 10_000;

/// Adds the declarations of another file to `tree`.
pub(super) fn parse_more(tree: File, text: &str, file: FileId, diagnostics: &mut Diagnostics) -> File {
    let scanned = scan::scan(text, file, diagnostics);
    let file = File { truncated: tree.truncated || scanned.truncated, ..tree };
    let mut parser = Parser { at: Cursor::new(text, &scanned), file, diagnostics, faults: 0, depth: 0 };
    while parser.at.kind() != Kind::End {
        if parser.faults >= MOST_FAULTS {
            parser.file.truncated = true;
            break;
        }
        let start = parser.at;
        if parser.declaration().is_err() {
            parser.skip_declaration(start);
        }
    }
    parser.file
}

/// Parses a text that holds only alternatives.
pub(super) fn right_side(text: &str, diagnostics: &mut Diagnostics) -> Vec<Alternative> {
    part(text, "a name, a string or `(`", diagnostics, |parser| parser.alternatives())
}

/// Parses a text that holds only attributes.
pub(super) fn attributes(text: &str, diagnostics: &mut Diagnostics) -> Vec<Attribute> {
    part(text, "an attribute", diagnostics, |parser| parser.attributes().unwrap_or_default())
}

/// Parses a text that holds only a string.
pub(super) fn string(text: &str) -> Option<Quoted> {
    let faults = &mut Diagnostics::new();
    part(text, "the end", faults, |parser| parser.quoted()?.ok()).filter(|_| faults.is_empty())
}

fn part<T>(text: &str, what: &str, diagnostics: &mut Diagnostics, read: fn(&mut Parser<'_>) -> T) -> T {
    let scanned = scan::scan(text, FileId::new(0), diagnostics);
    let at = Cursor::new(text, &scanned);
    let mut parser = Parser { at, file: File::default(), diagnostics, faults: 0, depth: 0 };
    let part = read(&mut parser);
    if parser.faults == 0 && parser.at.kind() != Kind::End {
        if parser.at.kind() == Kind::Word {
            parser.at = parser.at.ahead(1);
        }
        parser.expected(what, None);
    }
    part
}

/// An error that has been reported, from which the caller must recover.
pub(super) struct Reported;

pub(super) type Parsed<T> = Result<T, Reported>;

pub(super) struct Parser<'a> {
    pub(super) at: Cursor<'a>,
    pub(super) file: File,
    diagnostics: &'a mut Diagnostics,
    /// How many errors were met, reported here or by the scanner.
    pub(super) faults: usize,
    /// How many groups are open.
    pub(super) depth: usize,
}

/// Errors and recovery.
impl Parser<'_> {
    fn report(&mut self, error: Diagnostic) -> Reported {
        self.faults += 1;
        // What stands on the line of an unclosed string was probably meant to be inside it.
        let mut rest = (0..32).map(|count| self.at.ahead(count));
        let stop =
            rest.find(|at| at.kind() == Kind::Invalid || at.index() > self.at.index() && at.starts_line());
        let explained = stop.is_some_and(|at| {
            at.kind() == Kind::Invalid && (!at.starts_line() || at.index() == self.at.index())
        });
        if !explained {
            self.diagnostics.push(error);
        }
        Reported
    }

    pub(super) fn expected(&mut self, what: &str, help: Option<&str>) -> Reported {
        let message = format!("expected {what}, found {}", self.at.describe());
        let span =
            if self.at.kind() == Kind::End { end_of(self.at.previous().span()) } else { self.at.span() };
        let mut error = Diagnostic::error("syntax", message).with_label(span, "");
        error.help.extend(help.map(str::to_owned));
        self.report(error)
    }

    pub(super) fn skip_while(&mut self, unwanted: impl Fn(Cursor<'_>) -> bool) {
        while self.at.kind() != Kind::End && unwanted(self.at) {
            self.at = self.at.after_tree();
        }
    }

    /// Skips the rest of the declaration that began at `start`, and at least one lexeme.
    fn skip_declaration(&mut self, start: Cursor<'_>) {
        if self.at.index() == start.index() && !self.at.is(";") {
            self.at = self.at.after_tree();
        }
        let fresh_line = |at: Cursor<'_>| at.at_margin() && at.kind() == Kind::Word;
        while !self.at.ends_declaration() && !fresh_line(self.at) {
            self.file.unreadable.extend(self.at.name());
            self.at = self.at.after_tree();
        }
        self.at.eat(";");
    }

    pub(super) fn semicolon(&mut self, help: Option<&str>) -> Parsed<()> {
        if self.at.eat(";") {
            Ok(())
        } else if self.at.ends_declaration() {
            let error = Diagnostic::error("syntax", "this declaration has no `;` at its end");
            self.report(error.with_label(end_of(self.at.previous().span()), "add `;` here"));
            Ok(())
        } else {
            Err(self.expected("`;`", help))
        }
    }
}

/// Declarations.
impl Parser<'_> {
    fn declaration(&mut self) -> Parsed<()> {
        if self.at.eat("#!") {
            let attribute = self.attribute(self.at.previous().previous().span())?;
            self.file.attributes.push(attribute);
            return Ok(());
        }
        let start = self.at;
        let attributes = self.attributes()?;
        if let Some(word) = ["use", "fragment", "import"].into_iter().find(|word| self.at.is_keyword(word)) {
            if let Some(attribute) = attributes.first() {
                let error = Diagnostic::error("attribute", format!("`{word}` takes no attributes"));
                self.report(error.with_label(attribute.span, ""));
            }
            return match word {
                "use" => self.rust_use(),
                "import" => self.import(),
                _ => self.fragment(),
            };
        }
        let public = self.at.is_keyword("pub");
        if public {
            self.at = self.at.ahead(1);
            if self.at.is("(") || self.at.is_keyword("token") || self.at.is_keyword("skip") {
                self.expected("the name of a rule", Some("a plain `pub` makes a rule an entry point"));
                self.skip_while(|at| at.is("("));
            }
        }
        if self.at.is_keyword("token") || self.at.is_keyword("skip") {
            self.token(attributes)
        } else {
            self.rule(attributes, start.doc_until(self.at), public)
        }
    }

    fn attributes(&mut self) -> Parsed<Vec<Attribute>> {
        let mut attributes = Vec::new();
        while self.at.is("#") && self.at.ahead(1).is("[") {
            self.at.eat("#");
            attributes.push(self.attribute(self.at.previous().span())?);
        }
        Ok(attributes)
    }

    /// Reads `[name(argument)]`, after the `#` at `hash`.
    fn attribute(&mut self, hash: Span) -> Parsed<Attribute> {
        const FORM: Option<&str> = Some("an attribute is written `#[name]` or `#[name(value)]`");
        let open = self.at;
        if !self.at.eat("[") {
            return Err(self.expected("`[`", FORM));
        }
        let name = self.at.name();
        let mut argument = None;
        if name.is_some() {
            self.at = self.at.ahead(1);
            if let Some(close) = self.at.partner().filter(|_| self.at.is("(")) {
                let inside = self.at.ahead(1);
                argument = (!inside.is(")")).then(|| inside.code_until(close));
                self.at = close.ahead(1);
            }
        }
        match name {
            Some(name) if self.at.eat("]") => {
                Ok(Attribute { name, argument, span: hash.to(self.at.previous().span()) })
            }
            _ => {
                let reported = self.expected(if name.is_some() { "`]`" } else { "a name" }, FORM);
                self.at = open.partner().map_or(self.at, |close| close.ahead(1));
                Err(reported)
            }
        }
    }

    fn import(&mut self) -> Parsed<()> {
        const FORM: Option<&str> =
            Some("a grammar is imported with `import \"other.fl\";`, and Rust with `use`");
        self.at = self.at.ahead(1);
        let path = self.quoted().unwrap_or_else(|| Err(self.expected("a path in quotes", FORM)));
        let path = path.inspect_err(|_| self.file.truncated = true)?;
        let text = path.token().symbol().to_owned();
        if text.contains(char::is_control) {
            self.file.truncated = true;
            let error = Diagnostic::error("import", "this path has a control character");
            return Err(self.report(error.with_label(path.span, "").with_help("part its folders with `/`")));
        }
        self.file.imports.push((text, path.span));
        self.semicolon(FORM)
    }

    fn rust_use(&mut self) -> Parsed<()> {
        let start = self.at;
        self.at = self.at.ahead(1);
        if self.at.ends_declaration() {
            return Err(self.expected("a path", None));
        }
        self.skip_while(|at| {
            let in_path = matches!(at.kind(), Kind::Word | Kind::Mark(':' | '*'));
            !at.ends_declaration() && (in_path || at.is("{") && at.partner().is_some())
        });
        self.semicolon(None)?;
        self.file.uses.push(start.code_until(self.at));
        Ok(())
    }

    fn token(&mut self, attributes: Vec<Attribute>) -> Parsed<()> {
        const FORM: &str = "a token is written `token Name = r\"...\";` and trivia `skip r\"...\";`";
        let skip = self.at.text() == "skip";
        self.at = self.at.ahead(1);
        if !skip && self.file.attributes.iter().any(|attribute| attribute.name.text == "tokens") {
            return self.foreign_token(attributes);
        }
        let name = self.at.name();
        self.file.unreadable.extend(name.clone());
        if skip && name.is_some() {
            let reported = self.expected("a pattern or a literal", Some(FORM));
            self.at = self.at.ahead(1);
            return Err(reported);
        }
        if !skip {
            if name.is_none() {
                return Err(self.expected("the name of the token", Some(FORM)));
            }
            self.at = self.at.ahead(1);
            self.equals(FORM)?;
        }
        let Some(quoted) = self.quoted() else {
            return Err(self.expected("a pattern or a literal", Some(FORM)));
        };
        self.semicolon(Some(match self.at.previous().text().ends_with("\\\"") {
            true => "a pattern that holds a quote is written `r#\"...\"#`",
            false => "a token is one string: write its choices and repetitions inside a pattern, `r\"a|b+\"`",
        }))?;
        self.file.tokens.extend(quoted.map(|quoted| Token { attributes, name, quoted, foreign: None }));
        Ok(())
    }

    fn fragment(&mut self) -> Parsed<()> {
        const FORM: &str = "a fragment is written `fragment Name = r\"...\";`";
        self.at = self.at.ahead(1);
        let Some(name) = self.at.name() else {
            return Err(self.expected("the name of the fragment", Some(FORM)));
        };
        self.at = self.at.ahead(1);
        let quoted = self.equals(FORM).and_then(|()| {
            self.quoted().unwrap_or_else(|| Err(self.expected("a pattern or a literal", Some(FORM))))
        });
        let quoted = quoted.inspect_err(|_| self.file.unreadable.push(name.clone()))?;
        self.file.fragments.push((name, quoted));
        self.semicolon(Some("a fragment is one string, which uses others as `(?&Name)`"))
    }

    /// Takes the `=` of a declaration, or what other notations have in its place.
    pub(super) fn equals(&mut self, help: &str) -> Parsed<()> {
        if self.at.eat("=") {
            return Ok(());
        }
        let reported = self.expected("`=`", Some(help));
        if hint::DEFINING_MARKS.iter().any(|marks| self.at.eat(marks)) { Ok(()) } else { Err(reported) }
    }

    /// Takes a string, if one is next.
    pub(super) fn quoted(&mut self) -> Option<Parsed<Quoted>> {
        let (text, span) = (self.at.text(), self.at.span());
        let quoted = match self.at.kind() {
            Kind::String | Kind::RawString => string::quoted(text, span),
            Kind::Char => {
                let inside = &text[1..text.len() - 1];
                let inside = if inside == "\"" { "\\\"" } else { inside };
                Err(Diagnostic::error("syntax", "a literal is written in double quotes")
                    .with_label(span, format!("write `\"{inside}\"`")))
            }
            _ => return None,
        };
        let quoted = quoted.map_err(|error| self.report(error));
        self.at = self.at.ahead(1);
        Some(quoted)
    }

    fn rule(&mut self, attributes: Vec<Attribute>, doc: String, public: bool) -> Parsed<()> {
        let faults = self.faults;
        let Some(name) = self.at.name() else {
            return Err(self.expected("a rule, `token`, `skip` or `use`", hint::at_top_level(self.at)));
        };
        self.at = self.at.ahead(1);
        let head = self.parameters().and_then(|parameters| Ok((parameters, self.rule_head(&name)?)));
        let (parameters, ty) = head.inspect_err(|_| self.file.unreadable.push(name.clone()))?;
        let alternatives = self.alternatives();
        // After an error, the `;` may have been lost in what was skipped.
        let intact = self.faults == faults;
        let end = if intact || self.at.is(";") { self.semicolon(None) } else { Ok(()) };
        self.file.rules.push(Rule { attributes, doc, public, name, parameters, ty, alternatives, intact });
        end
    }

    /// Reads from after the name of a rule to after its `=`, and gives its type.
    pub(super) fn rule_head(&mut self, name: &Name) -> Parsed<Option<Code>> {
        if self.at.is(":") && !self.at.is("::") && end_of_type(self.at.ahead(1)).is_ok() {
            self.expected("`->`", Some(hint::RULE));
            self.at.eat(":");
        } else if !self.at.eat("->") {
            let habit = hint::DEFINING_MARKS.iter().any(|marks| self.at.is(marks));
            let help = if habit { hint::RULE.to_owned() } else { hint::after_word(&name.text) };
            return self.equals(&help).map(|()| None);
        }
        let start = self.at;
        match end_of_type(start) {
            Ok(equals) => {
                self.at = equals.ahead(1);
                Ok(Some(start.code_until(equals)))
            }
            Err(stop) => {
                let error = Diagnostic::error("syntax", "expected a Rust type and `=` after `->`")
                    .with_label(start.previous().previous().span_until(stop), "")
                    .with_help(hint::RULE);
                self.at = stop;
                Err(self.report(error))
            }
        }
    }
}

/// Right sides.
impl Parser<'_> {
    fn alternatives(&mut self) -> Vec<Alternative> {
        self.at.eat("|");
        let mut alternatives = Vec::new();
        loop {
            let span = self.at.previous().span();
            let mut alternative =
                Alternative { attributes: Vec::new(), items: Vec::new(), action: None, span };
            if self.alternative(&mut alternative).is_err() {
                let in_group = self.depth > 0;
                self.skip_while(|at| !ends_alternative(at, in_group));
            }
            alternatives.push(alternative);
            if !self.at.eat("|") {
                return alternatives;
            }
        }
    }

    /// Fills `alternative`, which keeps what was read before an error.
    fn alternative(&mut self, alternative: &mut Alternative) -> Parsed<()> {
        let in_group = self.depth > 0;
        let at_end = |at: Cursor<'_>| ends_alternative(at, in_group);
        if !at_end(self.at) {
            alternative.attributes = self.attributes()?;
        }
        let first = self.at;
        while !at_end(self.at) && !self.at.is("=>") {
            alternative.items.push(self.item()?);
            alternative.span = first.span_until(self.at);
        }
        if self.at.is("=>") {
            alternative.action = Some(self.action()?);
            if !at_end(self.at) {
                let what = if in_group { "`|` or `)`" } else { "`|` or `;`" };
                return Err(self.expected(what, Some("an action ends its alternative")));
            }
        }
        Ok(())
    }

    pub(super) fn action(&mut self) -> Parsed<Action> {
        self.at.eat("=>");
        let fallible = self.at.eat("?");
        let open = self.at;
        if !open.is("{") {
            return Err(self.expected("`{`", Some("an action is a block: `=> { ... }`")));
        }
        let Some(close) = open.partner() else {
            let reported = self.report(unpaired(open));
            // The action's own `;` and `x = y` must not be taken for the grammar's.
            self.at = open.ahead(1);
            self.skip_while(|at| !(at.at_margin() && at.starts_declaration()));
            return Err(reported);
        };
        let mut inside = (1..close.index() - open.index()).map(|count| open.ahead(count));
        let is_bracket = |at: &Cursor<'_>| matches!(at.kind(), Kind::Mark('(' | ')' | '[' | ']' | '{' | '}'));
        if let Some(bracket) = inside.find(|at| is_bracket(at) && at.partner().is_none()) {
            self.report(unpaired(bracket));
        }
        self.at = close.ahead(1);
        Ok(Action::new(open.code_until(self.at), fallible))
    }

    pub(super) fn item(&mut self) -> Parsed<Item> {
        let mut attributes = self.attributes()?;
        let label = self.at.name().filter(|_| self.at.ahead(1).is(":"));
        if label.is_some() {
            self.at = self.at.ahead(2);
            attributes.extend(self.attributes()?);
        }
        let start = self.at;
        let mut expr = self.primary()?;
        let mut depth = self.depth;
        while let Some(count) = self.count() {
            let trailing = count != Count::Optional && self.at.eat("%%");
            let separated = trailing || count != Count::Optional && self.at.eat("%");
            let separator = if separated { Some((self.primary()?, trailing)) } else { None };
            let kind = if depth > Limit::Nesting.ceiling() {
                ExprKind::TooDeep
            } else {
                ExprKind::Repeat(Box::new(Repeat { item: expr, count, separator }))
            };
            expr = Expr { kind, span: start.span_until(self.at) };
            depth += 1;
        }
        Ok(Item { attributes, label, expr })
    }

    fn count(&mut self) -> Option<Count> {
        let counts = [("?", Count::Optional), ("*", Count::ZeroOrMore), ("+", Count::OneOrMore)];
        counts.into_iter().find(|(mark, _)| self.at.eat(mark)).map(|(_, count)| count)
    }

    fn primary(&mut self) -> Parsed<Expr> {
        let start = self.at;
        let kind = if let Some(quoted) = self.quoted() {
            quoted.map_or(ExprKind::Invalid, ExprKind::Quoted)
        } else if let Some(name) = self.at.name().filter(|_| !self.at.starts_declaration()) {
            self.at = self.at.ahead(1);
            self.arguments(name)?
        } else if self.at.is("(") {
            self.group()?
        } else if self.at.is(")") && self.depth == 0 {
            return Err(self.report(unpaired(self.at)));
        } else {
            return Err(self.expected("a name, a string or `(`", hint::in_rule(self.at)));
        };
        Ok(Expr { kind, span: start.span_until(self.at) })
    }

    fn group(&mut self) -> Parsed<ExprKind> {
        let (open, faults) = (self.at, self.faults);
        if self.depth == Limit::Nesting.ceiling() {
            self.faults += 1;
            self.skip_while(|at| !at.is(")") && !at.ends_declaration());
            return Ok(ExprKind::TooDeep);
        }
        self.at.eat("(");
        self.depth += 1;
        let alternatives = self.alternatives();
        self.depth -= 1;
        if !self.at.eat(")") && self.faults == faults {
            self.report(unpaired(open));
        }
        Ok(ExprKind::Group(alternatives))
    }
}

fn ends_alternative(at: Cursor<'_>, in_group: bool) -> bool {
    at.is("|") || in_group && at.is(")") || at.ends_declaration()
}

/// The `=` after the type that begins at `start`, or else the place where it stops being a type.
fn end_of_type(start: Cursor<'_>) -> Result<Cursor<'_>, Cursor<'_>> {
    let (mut at, mut angles) = (start, 0_usize);
    loop {
        let first = at.index() == start.index();
        match at.kind() {
            Kind::Mark('=') if angles == 0 => return if first { Err(at) } else { Ok(at) },
            Kind::Mark('<') => angles += 1,
            Kind::Mark('>') if at.previous().is("->") => {}
            Kind::Mark('>') if angles > 0 => angles -= 1,
            Kind::Mark('(' | '[' | '{') if at.partner().is_some() => {}
            Kind::Mark('&' | '*' | ':' | ',' | '+' | '-' | '!' | '=') | Kind::Lifetime | Kind::Number => {}
            Kind::Word if first || !(at.at_margin() && at.starts_declaration()) => {}
            _ => return Err(at),
        }
        at = at.after_tree();
    }
}

fn unpaired(bracket: Cursor<'_>) -> Diagnostic {
    let problem = if "([{".contains(bracket.text()) { "is never closed" } else { "closes nothing" };
    Diagnostic::error("syntax", format!("this `{}` {problem}", bracket.text())).with_label(bracket.span(), "")
}

fn end_of(span: Span) -> Span {
    Span::new(span.file(), span.range().end..span.range().end)
}
