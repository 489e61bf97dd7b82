//! From rules as they were written to a [`Grammar`].

use rustc_hash::FxHashMap;

use super::pattern::{Patterns, literal, undefined};
use super::syntax::{Branch, Definition, File, Form, Node, is_token};
use super::{left_out, unsupported, within};
use crate::grammar::{
    Alternative, Expr, ExprKind, Grammar, Item, ModeId, Name, Pattern, Repeat, Rule, RuleId, Token, TokenId,
};
use crate::{Diagnostic, Diagnostics, Limit, Limits};

pub(super) fn lower(file: &File, limits: &Limits, warnings: &mut Diagnostics) -> Result<Grammar, Diagnostic> {
    let mut patterns = Patterns { rules: FxHashMap::default(), limits, warnings, open: vec![], size: 0 };
    for rule in &file.rules {
        if patterns.rules.insert(&rule.name.text, rule).is_some() {
            let message = format!("`{}` is defined twice", rule.name.text);
            return Err(Diagnostic::error("duplicate-rule", message).with_label(rule.name.span, ""));
        }
    }
    let (lexical, rules): (Vec<_>, Vec<_>) = file.rules.iter().partition(|rule| is_token(&rule.name.text));
    let Some(first) = rules.first() else {
        return Err(Diagnostic::error("syntax", "the grammar has no parser rule")
            .with_help("name the parser grammar, which finds its lexer"));
    };
    let grammar = Grammar { limits: limits.clone(), ..Grammar::new() };
    let (names, literals) = Default::default();
    let mut lowering = Lowering { grammar, patterns, names, literals, ignore_case: first.ignore_case };
    for rule in lexical.into_iter().filter(|rule| !rule.is_fragment) {
        lowering.token(rule)?;
    }
    lowering.names.extend(
        rules.iter().enumerate().map(|(at, rule)| (&*rule.name.text, ExprKind::Rule(RuleId::new(at)))),
    );
    for rule in &rules {
        lowering.declare_literals(&rule.branches);
    }
    for rule in &rules {
        let alternatives = lowering.alternatives(&rule.branches, true)?;
        lowering.grammar.add_rule(Rule::new(rule.name.clone(), alternatives));
    }
    let ends =
        |rule: &&Definition| rule.branches.iter().any(|branch| branch.nodes.last().is_some_and(is_eof));
    let start = rules.iter().position(|rule| rule.branches.len() == 1 && ends(rule));
    lowering.grammar.entries.push(RuleId::new(start.filter(|_| !ends(first)).unwrap_or(0)));
    Ok(lowering.grammar)
}

fn is_eof(node: &Node) -> bool {
    matches!(&node.form, Form::Name(name) if name == "EOF")
}

struct Lowering<'a> {
    grammar: Grammar,
    patterns: Patterns<'a>,
    names: FxHashMap<&'a str, ExprKind>,
    literals: FxHashMap<&'a str, TokenId>,
    ignore_case: bool,
}

impl<'a> Lowering<'a> {
    fn mode(&mut self, name: &Name) -> Result<ModeId, Diagnostic> {
        within(&self.grammar.limits, Limit::Modes, self.grammar.other_modes.len(), name.span)?;
        Ok(if name.text == "DEFAULT_MODE" { ModeId::MAIN } else { self.grammar.add_mode(name) })
    }

    fn token(&mut self, rule: &'a Definition) -> Result<(), Diagnostic> {
        self.patterns.open = vec![&rule.name.text];
        let pattern = match literal(&rule.branches) {
            Some(text) => Pattern::Literal(text.to_owned()),
            None => Pattern::Regex(self.patterns.choice(&rule.branches, 0, None)?),
        };
        let mut token = Token::new(pattern, rule.name.span);
        token.ignore_case = rule.ignore_case;
        token.priority = -1 - i32::try_from(self.grammar.tokens.len()).unwrap_or(i32::MAX);
        if let Some(mode) = &rule.mode {
            token.modes = vec![self.mode(mode)?];
        }
        let words = |branch: &'a Branch| {
            branch.commands.iter().map(|(name, to)| (&name.text, to.as_ref().map(|to| &to.text)))
        };
        if let Some(other) = rule.branches.iter().find(|branch| words(branch).ne(words(&rule.branches[0]))) {
            return Err(unsupported("a command on only some alternatives", other.span));
        }
        for (command, argument) in &rule.branches[0].commands {
            match (&*command.text, argument) {
                ("skip", None) => token.skip = true,
                ("channel", Some(to)) => token.skip |= !matches!(&*to.text, "0" | "DEFAULT_TOKEN_CHANNEL"),
                ("popMode", None) if !token.changes_mode() => token.pop = true,
                ("pushMode", Some(to)) if token.push.is_none() => token.push = Some(self.mode(to)?),
                ("mode", Some(to)) if !token.changes_mode() => {
                    token.pop = rule.mode.is_some();
                    token.push = Some(self.mode(to)?);
                }
                (other, _) => return Err(unsupported(&format!("the command `{other}`"), command.span)),
            }
        }
        let skip = token.skip;
        token.name = (!skip).then(|| rule.name.text.clone());
        let id = self.grammar.add_token(token);
        if !skip {
            self.names.insert(&rule.name.text, ExprKind::Token(id));
            if let Some(text) = literal(&rule.branches) {
                self.literals.entry(text).or_insert(id);
            }
        }
        Ok(())
    }

    /// Makes tokens of the literals that no lexer rule names. They win all ties.
    fn declare_literals(&mut self, branches: &'a [Branch]) {
        for mut node in branches.iter().flat_map(|branch| &branch.nodes) {
            while let Form::Not(item) | Form::Repeat { item, .. } = &node.form {
                node = item;
            }
            match &node.form {
                Form::Group(branches) => self.declare_literals(branches),
                Form::Text(text) if !self.literals.contains_key(text.as_str()) => {
                    let token = Token::new(Pattern::Literal(text.clone()), node.span);
                    let id = self.grammar.add_token(Token { ignore_case: self.ignore_case, ..token });
                    self.literals.insert(text, id);
                }
                _ => {}
            }
        }
    }

    fn alternatives(&mut self, branches: &[Branch], is_whole: bool) -> Result<Vec<Alternative>, Diagnostic> {
        let mut alternatives = vec![];
        for branch in branches {
            let mut items = vec![];
            for (at, node) in branch.nodes.iter().enumerate() {
                if !(is_eof(node) && is_whole && branches.len() == 1 && at > 0) {
                    items.push(Item { label: node.label.clone(), expr: self.expr(node)? });
                }
            }
            items.retain(|item| !matches!(&item.expr.kind, ExprKind::Group(group) if group.len() == 1 && group[0].items.is_empty()));
            alternatives
                .push(Alternative { name: branch.name.clone(), ..Alternative::new(items, branch.span) });
        }
        Ok(alternatives)
    }

    fn expr(&mut self, node: &Node) -> Result<Expr, Diagnostic> {
        let span = node.span;
        let kind = match &node.form {
            _ if is_eof(node) => {
                self.patterns.warnings.push(left_out("the test for `EOF` here", span));
                ExprKind::Group(vec![Alternative::new(vec![], span)])
            }
            Form::Name(name) => {
                self.names.get(name.as_str()).cloned().ok_or_else(|| undefined(name, span))?
            }
            Form::Text(text) => ExprKind::Token(self.literals[text.as_str()]),
            Form::Class(_) => return Err(unsupported("a set of characters in a parser rule", span)),
            Form::Group(branches) => ExprKind::Group(self.alternatives(branches, false)?),
            Form::Repeat { item, count, lazy } => {
                self.patterns
                    .warnings
                    .extend(lazy.then(|| left_out("the preference for fewer rounds", span)));
                ExprKind::Repeat(Box::new(Repeat::new(self.expr(item)?, *count)))
            }
            Form::Any | Form::Not(_) => {
                let mut excluded = vec![];
                if let Form::Not(inner) = &node.form {
                    members(&self.expr(inner)?, &mut excluded)?;
                }
                self.patterns.size += self.grammar.tokens.len();
                within(&self.grammar.limits, Limit::GrammarSize, self.patterns.size, span)?;
                let all = (0..self.grammar.tokens.len()).map(TokenId::new);
                let others = all.filter(|id| !self.grammar.token(*id).skip && !excluded.contains(id));
                let only = |id| Alternative::new(vec![Expr::new(ExprKind::Token(id), span).into()], span);
                let alternatives: Vec<_> = others.map(only).collect();
                if alternatives.is_empty() {
                    return Err(unsupported("a set that holds no token", span));
                }
                ExprKind::Group(alternatives)
            }
        };
        Ok(Expr::new(kind, span))
    }
}

fn members(set: &Expr, tokens: &mut Vec<TokenId>) -> Result<(), Diagnostic> {
    match &set.kind {
        ExprKind::Token(id) => tokens.push(*id),
        ExprKind::Group(group) if group.iter().all(|it| it.items.len() <= 1) => {
            group.iter().flat_map(|it| &it.items).try_for_each(|item| members(&item.expr, tokens))?;
        }
        _ => return Err(unsupported("`~` of more than single tokens", set.span)),
    }
    Ok(())
}
