//! From definitions to a [`Grammar`]: names are resolved and counts are written out.
//!
//! `2*4x` becomes `x x R2?` with `R2 = x R1?` and `R1 = x`, which is unambiguous and does not nest.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::classes;
use super::{Definition, Form, Node, Set};
use crate::grammar::{
    Alternative, Count, Expr, ExprKind, Grammar, Item, Name, Pattern, Repeat, Rule, RuleId, Token, TokenId,
};
use crate::{Diagnostic, Diagnostics, Limit, Limits, Span, suggest};

/// The grammar of at least one definition. Faults in names go to `diagnostics`; the error is a limit.
/// Names with the same `key` are the same.
pub(in crate::import) fn grammar(
    definitions: &[Definition],
    key: fn(&str) -> String,
    limits: &Limits,
    diagnostics: &mut Diagnostics,
) -> Result<Grammar, Diagnostic> {
    let mut grammar = Grammar { limits: limits.clone(), ..Grammar::new() };
    let rules = declare(definitions, key, &mut grammar, diagnostics);
    if diagnostics.has_errors() {
        return Ok(grammar);
    }
    let tokens = classes::add_tokens(definitions, &mut grammar)?;
    let mut lowering = Lowering { grammar, key, rules, tokens, words: FxHashMap::default(), size: 0 };
    for definition in definitions {
        let alternatives = lowering.alternatives(&definition.alternatives)?;
        let rule = lowering.rules[&key(&definition.name.text)];
        lowering.grammar.rules[rule.index()].alternatives.extend(alternatives);
    }
    Ok(lowering.grammar)
}

/// Adds the rules, as yet empty, and gives them by the keys of their names. The entries are the
/// first rule and those that no other uses.
fn declare(
    definitions: &[Definition],
    key: fn(&str) -> String,
    grammar: &mut Grammar,
    diagnostics: &mut Diagnostics,
) -> FxHashMap<String, RuleId> {
    let (mut rules, mut bases) = (FxHashMap::default(), FxHashMap::default());
    for Definition { name, is_incremental, .. } in definitions {
        let rule = *rules
            .entry(key(&name.text))
            .or_insert_with(|| grammar.add_rule(Rule::new(name.clone(), Vec::new())));
        if let Some(first) = (!is_incremental).then(|| bases.insert(rule, name.span)).flatten() {
            diagnostics.push(
                Diagnostic::error("duplicate-rule", format!("the rule `{}` is defined twice", name.text))
                    .with_label(name.span, "")
                    .with_label(first, "defined here before")
                    .with_help("join the two; in ABNF, `=/` adds alternatives and names ignore case"),
            );
        }
    }
    let mut is_used = vec![false; grammar.rules.len()];
    for definition in definitions {
        for Name { text, span } in &definition.uses {
            if let Some(rule) = rules.get(&key(text)) {
                is_used[rule.index()] |= key(text) != key(&definition.name.text);
                continue;
            }
            let help = match suggest::nearest(text, grammar.rules.iter().map(|rule| &*rule.name.text)) {
                Some(name) => format!("did you mean `{name}`?"),
                None => "define it, or copy it from the document that does".to_owned(),
            };
            let error = Diagnostic::error("undefined-name", format!("the rule `{text}` is not defined"));
            diagnostics.push(error.with_label(*span, "").with_help(help));
        }
    }
    for (index, Rule { name, .. }) in grammar.rules.iter().enumerate() {
        if !bases.contains_key(&RuleId::new(index)) {
            let warning = Diagnostic::warning("incomplete-rule", format!("`{}` is only added to", name.text));
            diagnostics.push(warning.with_label(name.span, "").with_help("define it with `=`"));
        }
    }
    grammar.entries = (0..is_used.len()).filter(|&it| it == 0 || !is_used[it]).map(RuleId::new).collect();
    rules
}

struct Lowering<'a> {
    grammar: Grammar,
    key: fn(&str) -> String,
    rules: FxHashMap<String, RuleId>,
    tokens: BTreeMap<&'a Set, Vec<TokenId>>,
    words: FxHashMap<String, TokenId>,
    /// How many symbols have been written.
    size: usize,
}

impl Lowering<'_> {
    fn spend(&mut self, symbols: usize, span: Span) -> Result<(), Diagnostic> {
        self.size = self.size.saturating_add(symbols);
        let checked = self.grammar.limits.check(Limit::GrammarSize, self.size);
        checked.map_err(|exceeded| Diagnostic::from(exceeded).with_label(span, "while this was written out"))
    }

    fn alternatives(&mut self, sequences: &[Vec<Node>]) -> Result<Vec<Alternative>, Diagnostic> {
        let mut alternatives = Vec::new();
        for nodes in sequences {
            let mut items = Vec::new();
            for node in nodes {
                items.extend(self.items(node)?);
            }
            let span = nodes[0].span.to(nodes[nodes.len() - 1].span);
            alternatives.extend(spread(items, span));
        }
        Ok(alternatives)
    }

    fn items(&mut self, node: &Node) -> Result<Vec<Item>, Diagnostic> {
        let span = node.span;
        self.spend(1, span)?;
        Ok(match &node.form {
            Form::Rule(name) => vec![item(ExprKind::Rule(self.rules[&(self.key)(name)]), span)],
            Form::Word(text) => {
                let add = || self.grammar.add_token(Token::new(Pattern::Literal(text.clone()), span));
                vec![item(ExprKind::Token(*self.words.entry(text.clone()).or_insert_with(add)), span)]
            }
            Form::Characters(sets) => {
                self.spend(sets.iter().map(|set| self.tokens[set].len()).sum(), span)?;
                let only = |&id| Alternative::new(vec![item(ExprKind::Token(id), span)], span);
                sets.iter()
                    .flat_map(|set| choice(self.tokens[set].iter().map(only).collect(), span))
                    .collect()
            }
            Form::Group(sequences) => choice(self.alternatives(sequences)?, span),
            Form::Repeat { min, max, item } => self.repeat(*min, *max, item, span)?,
        })
    }

    fn repeat(
        &mut self,
        min: usize,
        max: Option<usize>,
        node: &Node,
        span: Span,
    ) -> Result<Vec<Item>, Diagnostic> {
        self.spend(max.unwrap_or(min), span)?;
        let mut items = Vec::new();
        for _ in 0..if max.is_some() { min } else { min.saturating_sub(1) } {
            items.extend(self.items(node)?);
        }
        let Some(max) = max else {
            let count = if min == 0 { Count::ZeroOrMore } else { Count::OneOrMore };
            items.extend(repeated(self.items(node)?, count, span));
            return Ok(items);
        };
        let mut rest = None;
        for count in 1..=max - min {
            let mut body = self.items(node)?;
            body.extend(rest);
            if count > 1 && count < max - min {
                // No name in these notations starts with an underscore.
                let name = Name::new(format!("_up_to_{count}_{}", self.grammar.rules.len()), span);
                let rule = self.grammar.add_rule(Rule::new(name, spread(body, span)));
                body = vec![item(ExprKind::Rule(rule), span)];
            }
            rest = repeated(body, Count::Optional, span);
        }
        items.extend(rest);
        Ok(items)
    }
}

fn item(kind: ExprKind, span: Span) -> Item {
    Expr::new(kind, span).into()
}

/// One of `alternatives`, in brackets if there are several.
fn choice(mut alternatives: Vec<Alternative>, span: Span) -> Vec<Item> {
    match &mut alternatives[..] {
        [only] => std::mem::take(&mut only.items),
        _ => vec![item(ExprKind::Group(alternatives), span)],
    }
}

/// A sequence as alternatives: those of its group, if that is all it has.
fn spread(mut items: Vec<Item>, span: Span) -> Vec<Alternative> {
    match &mut items[..] {
        [Item { expr: Expr { kind: ExprKind::Group(alternatives), .. }, .. }] => std::mem::take(alternatives),
        _ => vec![Alternative::new(items, span)],
    }
}

/// The repetition of a sequence, which is nothing if that is empty.
fn repeated(mut items: Vec<Item>, count: Count, span: Span) -> Option<Item> {
    let body = match &items[..] {
        [] => return None,
        [only] if !matches!(only.expr.kind, ExprKind::Repeat(_)) => items.pop()?.expr,
        _ => Expr::new(ExprKind::Group(vec![Alternative::new(items, span)]), span),
    };
    Some(item(ExprKind::Repeat(Box::new(Repeat::new(body, count))), span))
}
