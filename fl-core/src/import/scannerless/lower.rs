//! From definitions to a [`Grammar`]: names are resolved and counts are written out.
//!
//! `2*4x` becomes `x x R2?` with `R2 = x R1?` and `R1 = x`, which is unambiguous and does not nest.
//! A set of many classes becomes a rule, so that they are listed once.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::classes;
use super::{Definition, Form, Node, Set};
use crate::grammar::{
    Alternative, Count, Expr, ExprKind, Grammar, Item, Name, Pattern, Repeat, Rule, RuleId, Token, TokenId,
};
use crate::{Diagnostic, Diagnostics, Limit, Limits, Span, suggest};

/// A set of more classes than this gets a rule.
const MOST_INLINE: usize = 6;

/// The grammar of at least one definition. Faults in names go to `diagnostics`; the error is a limit.
/// Names with the same `key` are the same. The `tokens` keep their numbers.
pub(in crate::import) fn grammar(
    definitions: &[Definition],
    tokens: Vec<Token>,
    key: fn(&str) -> String,
    limits: &Limits,
    diagnostics: &mut Diagnostics,
) -> Result<Grammar, Diagnostic> {
    let mut grammar = Grammar { tokens, limits: limits.clone(), ..Grammar::new() };
    let rules = declare(definitions, key, &mut grammar, diagnostics);
    if diagnostics.has_errors() {
        return Ok(grammar);
    }
    let declared = grammar.tokens.iter().enumerate().filter(|(_, token)| !token.skip);
    let words = declared.filter_map(|(id, it)| Some((it.literal()?.to_owned(), TokenId::new(id)))).collect();
    let nodes: Vec<&Node> = definitions.iter().flat_map(Definition::nodes).collect();
    let (partition, first) = (classes::partition(&nodes, limits)?, grammar.tokens.len());
    for (class, span) in &partition.classes {
        grammar.add_token(Token::new(classes::pattern(class), *span));
    }
    let ids = |classes: Vec<usize>| classes.into_iter().map(|it| TokenId::new(first + it)).collect();
    let tokens = partition.members.into_iter().map(|(set, classes)| (set, ids(classes))).collect();
    let names = grammar.tokens.iter().filter_map(|token| token.name.clone());
    let names = names.chain(grammar.rules.iter().map(|rule| rule.name.text.clone())).collect();
    let (sets, numbers, rule) = (BTreeMap::new(), FxHashMap::default(), RuleId::new(0));
    let mut lowering = Lowering { grammar, key, rules, tokens, words, sets, names, numbers, rule, size: 0 };
    for definition in definitions {
        let rule = lowering.rules[&key(&definition.name.text)];
        lowering.rule = rule;
        let alternatives = match definition.nodes()[..] {
            [Node { form: Form::Characters(sets), span }] if sets.len() == 1 => {
                lowering.classes(&sets[0], *span)?
            }
            _ => lowering.alternatives(&definition.alternatives)?,
        };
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
        for Name { text, span } in &definition.uses() {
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

struct Lowering {
    grammar: Grammar,
    key: fn(&str) -> String,
    rules: FxHashMap<String, RuleId>,
    tokens: BTreeMap<Set, Vec<TokenId>>,
    words: FxHashMap<String, TokenId>,
    /// The rules that have been made for sets.
    sets: BTreeMap<Set, RuleId>,
    /// The names that are taken, and the last number that was put after each stem.
    names: FxHashSet<String>,
    numbers: FxHashMap<String, usize>,
    /// The rule that helpers are named after.
    rule: RuleId,
    /// How many symbols have been written.
    size: usize,
}

impl Lowering {
    fn spend(&mut self, symbols: usize, span: Span) -> Result<(), Diagnostic> {
        self.size = self.size.saturating_add(symbols);
        let checked = self.grammar.limits.check(Limit::GrammarSize, self.size);
        checked.map_err(|exceeded| Diagnostic::from(exceeded).with_label(span, "while this was written out"))
    }

    /// Adds a rule whose name ends in `kind`.
    fn helper(&mut self, kind: &str, alternatives: Vec<Alternative>, span: Span) -> RuleId {
        let stem = format!("{}_{kind}", self.grammar.rule(self.rule).name.text);
        let (number, mut name) = (self.numbers.entry(stem.clone()).or_insert(1), stem.clone());
        while !self.names.insert(name.clone()) {
            *number += 1;
            name = format!("{stem}_{number}");
        }
        self.grammar.add_rule(Rule::new(Name::new(name, span), alternatives))
    }

    /// An alternative for each class of `set`.
    fn classes(&mut self, set: &Set, span: Span) -> Result<Vec<Alternative>, Diagnostic> {
        self.spend(self.tokens[set].len(), span)?;
        let only = |&id| Alternative::new(vec![item(ExprKind::Token(id), span)], span);
        Ok(self.tokens[set].iter().map(only).collect())
    }

    fn set(&mut self, set: &Set, span: Span) -> Result<Vec<Item>, Diagnostic> {
        if !self.sets.contains_key(set) {
            let classes = self.classes(set, span)?;
            if classes.len() <= MOST_INLINE {
                return Ok(choice(classes, span));
            }
            let rule = self.helper("char", classes, span);
            self.sets.insert(set.clone(), rule);
        }
        Ok(vec![item(ExprKind::Rule(self.sets[set]), span)])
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
            Form::Token(id) => vec![item(ExprKind::Token(*id), span)],
            Form::Except(sides) => self.items(&sides[0])?,
            Form::Word(text) | Form::Text(text) => {
                let add = || self.grammar.add_token(Token::new(Pattern::Literal(text.clone()), span));
                vec![item(ExprKind::Token(*self.words.entry(text.clone()).or_insert_with(add)), span)]
            }
            Form::Characters(sets) => {
                self.spend(sets.len(), span)?;
                sets.iter().map(|set| self.set(set, span)).collect::<Result<Vec<_>, _>>()?.concat()
            }
            Form::Group(sequences) if sequences.is_empty() => {
                vec![item(ExprKind::Rule(self.helper("nothing", Vec::new(), span)), span)]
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
                let rule = self.helper(&format!("up_to_{count}"), spread(body, span), span);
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
