//! From the declarations and rules of a yacc file to a [`Grammar`].

use rustc_hash::FxHashMap;

use super::lexeme::{Kind, Lexeme};
use super::syntax::{File, Production};
use super::{MID_RULE, Precedence, Yacc};
use crate::grammar::{Alternative, Expr, ExprKind, Grammar, Name, Pattern, Rule, RuleId, Token, TokenId};
use crate::{Diagnostic, Diagnostics, Span};

/// The tokens that need no declaration.
const PREDEFINED: [&str; 3] = ["error", "YYEOF", "YYUNDEF"];

pub(super) fn lower(file: &File, warnings: &mut Diagnostics) -> Result<Yacc, Diagnostic> {
    let mut lowering = Lowering::default();
    lowering.declare_tokens(file)?;
    lowering.declare_rules(file)?;
    for production in &file.productions {
        lowering.production(production, !file.no_default_prec)?;
    }
    let first = file.starts.is_empty().then_some(&file.productions[0].lhs);
    for start in file.starts.iter().chain(first) {
        let rule = lowering.rules.get(start.text).copied().ok_or_else(|| {
            Diagnostic::error("undefined-name", format!("the start symbol `{}` has no rules", start.text))
                .with_label(start.span, "")
                .with_help("name the left side of a rule")
        })?;
        if !lowering.grammar.entries.contains(&rule) {
            lowering.grammar.entries.push(rule);
        }
    }
    lowering.match_aliases();
    warn(file, warnings);
    let Lowering { mut grammar, precedence, .. } = lowering;
    // One character at a time, so that a token such as '\n' wins.
    let space = Token::new(Pattern::Regex(r"[ \t\r\n]".into()), Span::default());
    grammar.add_token(Token { skip: true, priority: -1, ..space });
    let (expect, expect_rr, is_glr) = (file.expect, file.expect_rr.filter(|_| file.is_glr), file.is_glr);
    Ok(Yacc { grammar, precedence: Precedence { expect, expect_rr, is_glr, ..precedence } })
}

/// What makes a token the same as another: `'\n'` is `'\012'`, but is not `"\n"`.
#[derive(PartialEq, Eq, Hash)]
enum Key<'t> {
    Name(&'t str),
    Char(String),
    String(String),
}

impl<'t> Key<'t> {
    fn of(symbol: &Lexeme<'t>) -> Result<Self, Diagnostic> {
        Ok(match symbol.kind {
            Kind::Char => Key::Char(symbol.unquoted()?),
            Kind::String => Key::String(symbol.unquoted()?),
            _ if symbol.text == "YYerror" => Key::Name("error"),
            _ => Key::Name(symbol.text),
        })
    }
}

#[derive(Default)]
struct Lowering<'t> {
    grammar: Grammar,
    precedence: Precedence,
    tokens: FxHashMap<Key<'t>, TokenId>,
    rules: FxHashMap<&'t str, RuleId>,
}

impl<'t> Lowering<'t> {
    /// The token that a symbol is, which is added if it is new.
    fn token(&mut self, symbol: &Lexeme<'t>) -> Result<TokenId, Diagnostic> {
        let key = Key::of(symbol)?;
        if let Some(&id) = self.tokens.get(&key) {
            return Ok(id);
        }
        let (pattern, name) = match &key {
            Key::Name(name) => (Pattern::standing_for(name), Some(*name)),
            Key::Char(text) | Key::String(text) => {
                let is_invisible = text.contains(|c: char| c.is_whitespace() || c.is_control());
                (Pattern::Literal(text.clone()), is_invisible.then_some(symbol.text))
            }
        };
        let token = Token { name: name.map(str::to_owned), ..Token::new(pattern, symbol.span) };
        let id = self.grammar.add_token(token);
        self.tokens.insert(key, id);
        Ok(id)
    }

    fn declare_tokens(&mut self, file: &File<'t>) -> Result<(), Diagnostic> {
        for (symbol, alias) in &file.tokens {
            let id = self.token(symbol)?;
            if let Some(alias) = alias {
                self.tokens.entry(Key::of(alias)?).or_insert(id);
                self.grammar.tokens[id.index()].display = Some(alias.unquoted()?);
            }
        }
        for (index, level) in file.levels.iter().enumerate() {
            self.precedence.levels.push((level.tie, level.span));
            for symbol in &level.symbols {
                let id = self.token(symbol)?;
                if let Some(earlier) = self.precedence.of_token.insert(id, index) {
                    return Err(Diagnostic::error(
                        "duplicate",
                        format!("`{}` has two precedences", symbol.text),
                    )
                    .with_label(symbol.span, "")
                    .with_label(file.levels[earlier].span, "the first is here")
                    .with_help("keep one, and give a rule the other with `%prec`"));
                }
            }
        }
        for symbol in file.productions.iter().filter_map(|production| production.prec.as_ref()) {
            self.token(symbol)?;
        }
        Ok(())
    }

    /// Lets a token match an alias such as `"<="`, which is its text and not a description of it.
    fn match_aliases(&mut self) {
        for (index, token) in self.grammar.tokens.iter_mut().enumerate() {
            let (Pattern::Regex(pattern), Some(alias)) = (&mut token.pattern, &token.display) else {
                continue;
            };
            let is_own = self.tokens.get(&Key::String(alias.clone())) == Some(&TokenId::new(index))
                && !self.tokens.contains_key(&Key::Char(alias.clone()));
            if is_own && alias.chars().all(|c| c.is_ascii_punctuation() && c != '_') {
                *pattern = format!("{pattern}|{}", regex_syntax::escape(alias));
            }
        }
    }

    fn declare_rules(&mut self, file: &File<'t>) -> Result<(), Diagnostic> {
        for Production { lhs, .. } in &file.productions {
            if self.is_token(lhs) {
                return Err(Diagnostic::error(
                    "duplicate",
                    format!("`{}` is a token, and has a rule", lhs.text),
                )
                .with_label(lhs.span, "")
                .with_help("rename the rule, or remove the declaration of the token"));
            }
            let add = || self.grammar.add_rule(Rule::new(Name::new(lhs.text, lhs.span), Vec::new()));
            self.rules.entry(lhs.text).or_insert_with(add);
        }
        Ok(())
    }

    fn is_token(&self, symbol: &Lexeme<'t>) -> bool {
        match Key::of(symbol) {
            Ok(Key::Name(name)) => PREDEFINED.contains(&name) || self.tokens.contains_key(&Key::Name(name)),
            _ => true,
        }
    }

    fn item(&mut self, item: &Lexeme<'t>) -> Result<ExprKind, Diagnostic> {
        if item.kind == Kind::Code {
            let name = Name::new(
                format!("{MID_RULE}{}", self.grammar.rules.len() - self.rules.len() + 1),
                item.span,
            );
            let rule = Rule::new(name, vec![Alternative::new(Vec::new(), item.span)]);
            Ok(ExprKind::Rule(self.grammar.add_rule(rule)))
        } else if let Some(&rule) = self.rules.get(item.text) {
            Ok(ExprKind::Rule(rule))
        } else if self.is_token(item) {
            self.token(item).map(ExprKind::Token)
        } else {
            let rules = self.grammar.rules.iter().map(|rule| &*rule.name.text);
            let names = rules.chain(self.grammar.tokens.iter().filter_map(|token| token.name.as_deref()));
            let help = match crate::suggest::nearest(item.text, names) {
                Some(nearest) => format!("did you mean `{nearest}`?"),
                None => format!("give it a rule, or declare it with `%token {}`", item.text),
            };
            Err(Diagnostic::error(
                "undefined-name",
                format!("`{}` is not a token and has no rules", item.text),
            )
            .with_label(item.span, "")
            .with_help(help))
        }
    }

    /// With no `%prec`, a production has the precedence of its last token.
    fn production(&mut self, production: &Production<'t>, has_default: bool) -> Result<(), Diagnostic> {
        let (mut items, mut last) = (Vec::new(), None);
        for item in &production.rhs {
            let kind = self.item(item)?;
            if let ExprKind::Token(id) = kind {
                last = has_default.then_some(id);
            }
            items.push(Expr::new(kind, item.span).into());
        }
        let rule = self.rules[production.lhs.text];
        let ruling = production.prec.as_ref().map(|symbol| self.token(symbol)).transpose()?.or(last);
        if let Some(&level) = ruling.and_then(|id| self.precedence.of_token.get(&id)) {
            self.precedence.of_alternative.insert((rule, production.span), level);
        }
        self.grammar.rules[rule.index()].alternatives.push(Alternative::new(items, production.span));
        Ok(())
    }
}

/// Lists what does not carry over.
fn warn(file: &File, warnings: &mut Diagnostics) {
    let mut counts: Vec<(&str, usize)> = Vec::new();
    for &(what, _) in &file.left_out {
        match counts.iter_mut().find(|count| count.0 == what) {
            Some(count) => count.1 += 1,
            None => counts.push((what, 1)),
        }
    }
    let listed = counts.iter().map(|&(what, count)| match (what.starts_with('%'), count) {
        (true, _) => format!("`{what}`"),
        (false, 1) => format!("1 {what}"),
        (false, _) => format!("{count} {what}s"),
    });
    if let Some(&(_, first)) = file.left_out.first() {
        let message = format!("these are left out: {}", listed.collect::<Vec<_>>().join(", "));
        let start = first.range().start;
        let mark = Span::new(first.file(), start..start + 1);
        warnings.push(Diagnostic::warning("left-out", message).with_label(mark, "the first of them"));
    }
    for setting in &file.lr_settings {
        let warning = Diagnostic::warning("left-out", format!("`%define {}` is not followed", setting.text));
        warnings
            .push(warning.with_label(setting.span, "").with_help("`fl show lr --method` chooses the table"));
    }
    warnings.extend(file.expect_rr.filter(|_| !file.is_glr).map(|(_, span)| {
        Diagnostic::warning("left-out", "`%expect-rr` applies only to GLR parsers")
            .with_label(span, "")
            .with_help("add `%glr-parser`, or remove it")
    }));
    let used = || file.productions.iter().flat_map(|production| &production.rhs);
    let recovery = used().find(|it| matches!(it.text, "error" | "YYerror"));
    let end = used().find(|it| it.text == "YYEOF" || file.end_markers.contains(&it.text));
    for (symbol, meaning) in [(recovery, "recovers from no error"), (end, "is not the end of the input")] {
        warnings.extend(symbol.map(|symbol| {
            let message = format!("`{}` is read as a plain token, and {meaning}", symbol.text);
            Diagnostic::warning("left-out", message).with_label(symbol.span, "")
        }));
    }
}
