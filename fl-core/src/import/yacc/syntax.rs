//! The declarations and rules of a yacc file, with no name resolved.

use super::lexeme::{Kind, Lexeme};
use crate::lr::Resolution;
use crate::{Diagnostic, Span};

/// The directives of Bison that shape only the code of its parser, or that fl does not follow.
const IGNORED: &str = "code debug define defines destructor error-verbose file-prefix fixed-output-files \
    header initial-action language lex-param locations name-prefix no-lines \
    nterm output param parse-param printer pure-parser require skeleton \
    token-table type union verbose yacc";

#[derive(Default)]
pub(super) struct File<'t> {
    /// The symbols of `%token`, each with its alias.
    pub(super) tokens: Vec<(Lexeme<'t>, Option<Lexeme<'t>>)>,
    /// The tokens that have the number 0, which is that of the end of the input.
    pub(super) end_markers: Vec<&'t str>,
    pub(super) levels: Vec<Level<'t>>,
    pub(super) starts: Vec<Lexeme<'t>>,
    pub(super) expect: Option<(usize, Span)>,
    pub(super) expect_rr: Option<(usize, Span)>,
    pub(super) is_glr: bool,
    pub(super) no_default_prec: bool,
    pub(super) productions: Vec<Production<'t>>,
    /// What is not carried over, by the name that a message gives it.
    pub(super) left_out: Vec<(&'t str, Span)>,
    /// The `%define`s that change the automaton.
    pub(super) lr_settings: Vec<Lexeme<'t>>,
}

/// One `%left`, `%right`, `%nonassoc` or `%precedence`.
pub(super) struct Level<'t> {
    pub(super) tie: Option<Resolution>,
    pub(super) symbols: Vec<Lexeme<'t>>,
    pub(super) span: Span,
}

pub(super) struct Production<'t> {
    pub(super) lhs: Lexeme<'t>,
    /// Its symbols and mid-rule actions.
    pub(super) rhs: Vec<Lexeme<'t>>,
    pub(super) prec: Option<Lexeme<'t>>,
    pub(super) span: Span,
}

pub(super) fn parse<'t>(lexemes: &[Lexeme<'t>]) -> Result<File<'t>, Diagnostic> {
    let mut parser = Parser { rest: lexemes, file: File::default() };
    parser.declarations()?;
    parser.rules()?;
    Ok(parser.file)
}

struct Parser<'l, 't> {
    /// Never empty, since [`Kind::End`] is never taken.
    rest: &'l [Lexeme<'t>],
    file: File<'t>,
}

impl<'t> Parser<'_, 't> {
    fn take(&mut self, kinds: &[Kind]) -> Option<Lexeme<'t>> {
        let next = self.rest[0];
        kinds.contains(&next.kind).then(|| {
            self.rest = &self.rest[1..];
            next
        })
    }

    fn expected(&self, what: &str, help: &str) -> Diagnostic {
        Diagnostic::syntax(self.rest[0].span, format!("expected {what}"), help)
    }

    /// Whether a name and a colon come next. The semicolon before them is optional.
    fn at_rule(&self) -> bool {
        let mut after = self.rest[1..].iter().map(|it| it.kind).skip_while(|&kind| kind == Kind::Reference);
        self.rest[0].kind == Kind::Name && after.next() == Some(Kind::Colon)
    }

    fn symbol(&mut self) -> Option<Lexeme<'t>> {
        if self.at_rule() { None } else { self.take(&[Kind::Name, Kind::Char, Kind::String]) }
    }

    fn number(&mut self) -> Result<usize, Diagnostic> {
        let error = self.expected("a number", "write it as in `%expect 1`");
        self.take(&[Kind::Number]).and_then(|it| it.text.parse().ok()).ok_or(error)
    }

    fn declarations(&mut self) -> Result<(), Diagnostic> {
        while self.take(&[Kind::Divider]).is_none() {
            if let Some(directive) = self.take(&[Kind::Directive]) {
                self.declaration(directive)?;
            } else if let Some(prologue) = self.take(&[Kind::Prologue]) {
                self.file.left_out.push(("prologue", prologue.span));
            } else if self.take(&[Kind::Semicolon]).is_none() {
                return Err(self.expected("a declaration or `%%`", "put a line `%%` before the rules"));
            }
        }
        Ok(())
    }

    fn declaration(&mut self, directive: Lexeme<'t>) -> Result<(), Diagnostic> {
        let span = directive.span;
        match &*directive.text[1..].replace('_', "-") {
            "token" | "term" => {
                while let Some(symbol) = self.declared() {
                    let alias = self.take(&[Kind::String]);
                    self.file.tokens.push((symbol, alias));
                }
            }
            "left" => self.level(Some(Resolution::Reduce), span),
            "right" => self.level(Some(Resolution::Shift), span),
            "nonassoc" | "binary" => self.level(Some(Resolution::Error), span),
            "precedence" => self.level(None, span),
            "start" => {
                while let Some(symbol) = self.symbol() {
                    self.file.starts.push(symbol);
                }
            }
            "expect" => self.file.expect = Some((self.number()?, span)),
            "expect-rr" => self.file.expect_rr = Some((self.number()?, span)),
            "glr-parser" | "nondeterministic-parser" => self.file.is_glr = true,
            "default-prec" => self.file.no_default_prec = false,
            "no-default-prec" => self.file.no_default_prec = true,
            name if IGNORED.split(' ').any(|known| known == name) => {
                let [key, value] = [0, 1].map(|at| self.rest.get(at).map_or("", |it| it.text));
                let is_default = key == "lr.type" && value.trim_matches(['"', '{', '}']) == "lalr";
                match name == "define" && key.starts_with("lr.") && !is_default {
                    true => self.file.lr_settings.push(self.rest[0]),
                    false => self.file.left_out.push((directive.text, span)),
                }
                let arguments = [Kind::Tag, Kind::Code, Kind::Number, Kind::Equals];
                while self.symbol().or_else(|| self.take(&arguments)).is_some() {}
            }
            name => {
                let known = "token left right nonassoc precedence start expect glr-parser".split(' ');
                let help = match crate::suggest::nearest(name, known.chain(IGNORED.split(' '))) {
                    Some(nearest) => format!("did you mean `%{nearest}`?"),
                    None => "remove it".to_owned(),
                };
                let message = format!("`{}` is not a declaration of Bison", directive.text);
                return Err(Diagnostic::syntax(span, message, help));
            }
        }
        Ok(())
    }

    /// The next symbol of a declaration, less its type and number.
    fn declared(&mut self) -> Option<Lexeme<'t>> {
        self.file
            .left_out
            .extend(self.rest.first().filter(|it| it.kind == Kind::Tag).map(|it| ("type", it.span)));
        self.take(&[Kind::Tag]);
        let symbol = self.symbol()?;
        match self.take(&[Kind::Number]) {
            Some(number) if number.text == "0" => self.file.end_markers.push(symbol.text),
            Some(number) => self.file.left_out.push(("token number", number.span)),
            None => {}
        }
        Some(symbol)
    }

    fn level(&mut self, tie: Option<Resolution>, span: Span) {
        let symbols = std::iter::from_fn(|| self.declared()).collect();
        self.file.levels.push(Level { tie, symbols, span });
    }

    fn rules(&mut self) -> Result<(), Diagnostic> {
        let mut lhs = None;
        while self.rest[0].kind != Kind::End || self.file.productions.is_empty() {
            if self.at_rule() {
                lhs = self.take(&[Kind::Name]);
                self.reference();
            } else if let Some(directive) = self.take(&[Kind::Directive]) {
                lhs = None;
                self.declaration(directive)?;
                continue;
            } else if self.take(&[Kind::Semicolon]).is_some() {
                continue;
            } else if self.rest[0].kind != Kind::Bar {
                lhs = None;
            }
            let Some((lhs, mark)) = lhs.and_then(|lhs| Some((lhs, self.take(&[Kind::Colon, Kind::Bar])?)))
            else {
                return Err(self.expected("a rule", "write it as in `list: list item | item ;`"));
            };
            self.production(lhs, mark.span)?;
        }
        let end = self.rest[0];
        self.file.left_out.extend((!end.text.is_empty()).then_some(("epilogue", end.span)));
        Ok(())
    }

    fn reference(&mut self) {
        let reference = self.take(&[Kind::Reference]);
        self.file.left_out.extend(reference.map(|it| ("named reference", it.span)));
    }

    fn production(&mut self, lhs: Lexeme<'t>, mark: Span) -> Result<(), Diagnostic> {
        let (mut rhs, mut prec, mut empty) = (Vec::<Lexeme>::new(), None, None);
        loop {
            if let Some(item) = self.symbol().or_else(|| self.take(&[Kind::Code])) {
                if item.kind == Kind::Code {
                    let what = if item.text.starts_with('%') { "predicate" } else { "action" };
                    self.file.left_out.push((what, item.span));
                }
                rhs.push(item);
                self.reference();
                continue;
            }
            // The type of a mid-rule action, and the `=` that old yaccs put before an action.
            if self.rest.get(1).is_some_and(|it| it.kind == Kind::Code)
                && self.take(&[Kind::Tag, Kind::Equals]).is_some()
            {
                continue;
            }
            let next = self.rest[0];
            let known = ["%empty", "%prec", "%dprec", "%merge", "%expect", "%expect-rr"];
            if !known.contains(&next.text) || self.take(&[Kind::Directive]).is_none() {
                break;
            }
            match next.text {
                "%empty" => empty = Some(next.span),
                "%prec" => {
                    let help = "write it as in `%prec UMINUS`";
                    prec = Some(self.symbol().ok_or_else(|| self.expected("a token", help))?);
                }
                _ => {
                    self.take(&[Kind::Number, Kind::Tag]);
                    self.file.left_out.push((next.text, next.span));
                }
            }
        }
        rhs.pop_if(|last| last.kind == Kind::Code);
        let span = rhs.iter().map(|it| it.span).reduce(Span::to);
        if let (Some(empty), Some(_)) = (empty, span) {
            let error = Diagnostic::error("syntax", "`%empty` is in a rule that is not empty");
            return Err(error.with_label(empty, "").with_help("remove it, or put a `|` after it"));
        }
        self.file.productions.push(Production { lhs, rhs, prec, span: span.or(empty).unwrap_or(mark) });
        Ok(())
    }
}
