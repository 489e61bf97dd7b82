//! From EBNF to plain productions with no ε-rule, each of which remembers how its value is made.
//!
//! Groups and options are multiplied out in the alternative that holds them. A list becomes a
//! left-recursive helper, and lists that are written alike share one, as right sides must differ.
//!
//! | EBNF | Stands for | Helper |
//! | --- | --- | --- |
//! | `(x \| y)` | `x` or `y` | |
//! | `x?` | `x` or nothing | |
//! | `x*` | `x+` or nothing | |
//! | `x+`, `x+ % s` | `L` | `L -> x \| L s x` |
//! | `x+ %% s` | `L` or `L s` | the same |
//!
//! Precedence functions cannot have a symbol both `<` and `=` to `L`, so for them a second helper
//! takes the place of the middle column: the list is stratified.

use std::fmt::Write as _;

use rustc_hash::FxHashMap;

use crate::bnf::{Bnf, NonterminalId};
use crate::grammar::{Alternative, Count, Expr, ExprKind, Grammar, Method, Name, Repeat, Rule, RuleId};
use crate::{Diagnostic, Limit, Span};

/// What a production stands for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    /// The alternative of a rule with this index.
    Alternative(RuleId, usize),
    /// The first item of the list with this index.
    FirstItem(usize),
    /// The items so far of that list, its separator, and one more item.
    NextItem(usize),
    /// All of that list, with any trailing separator.
    WholeList(usize),
}

/// How a production was made.
#[derive(Debug, Clone)]
pub struct Recipe {
    /// From what.
    pub origin: Origin,
    /// From left to right, outer ones first: the alternative taken in each group, and 1 or 0 for
    /// whether each `?`, `*` and trailing separator is there.
    pub choices: Vec<usize>,
}

/// A list and its helpers.
#[derive(Debug, Clone)]
pub struct List {
    /// Its first occurrence.
    pub repeat: Repeat,
    /// The left-recursive helper.
    pub items: NonterminalId,
    /// The helper that stratifies it, if there is one.
    pub whole: Option<NonterminalId>,
}

/// The useful productions of a grammar. Rule `i` is nonterminal `i`, and the helpers follow.
#[derive(Debug, Clone)]
pub struct Lowered {
    /// The productions.
    pub bnf: Bnf,
    /// The recipe of each but those that join the entries.
    pub recipes: Vec<Recipe>,
    /// The lists, inner ones first.
    pub lists: Vec<List>,
    list_ids: FxHashMap<String, usize>,
}

impl Lowered {
    pub(super) fn new(grammar: &Grammar) -> Result<Self, Box<Diagnostic>> {
        let rules = grammar.rules.iter().map(|rule| (rule.name.clone(), Vec::new())).collect();
        let mut lowering =
            Lowering { grammar, rules, lists: Vec::new(), list_ids: FxHashMap::default(), rule: "" };
        for (index, rule) in grammar.rules.iter().enumerate() {
            lowering.rule = &rule.name.text;
            for (number, alternative) in rule.alternatives.iter().enumerate() {
                let forms = lowering.sequence(alternative)?;
                lowering.define(
                    index,
                    Origin::Alternative(RuleId::new(index), number),
                    forms,
                    alternative.span,
                );
            }
        }
        let Lowering { rules, lists, list_ids, .. } = lowering;
        let mut plain =
            Grammar { tokens: grammar.tokens.clone(), entries: grammar.entries.clone(), ..Grammar::new() };
        let alternatives =
            |productions: &[(Alternative, Recipe)]| productions.iter().map(|it| it.0.clone()).collect();
        plain.rules = rules.iter().map(|(name, all)| Rule::new(name.clone(), alternatives(all))).collect();

        let whole = Bnf::from_grammar(&plain);
        let useless = whole.useless();
        let mut recipes = Vec::new();
        for ((lhs, rule), (_, productions)) in whole.nonterminals().zip(&mut plain.rules).zip(rules) {
            rule.alternatives.clear();
            for (&id, (alternative, recipe)) in whole.productions_of(lhs).iter().zip(productions) {
                if whole
                    .production(id)
                    .nonterminals()
                    .chain([lhs])
                    .all(|it| useless.binary_search(&it).is_err())
                {
                    rule.alternatives.push(alternative);
                    recipes.push(recipe);
                }
            }
        }
        Ok(Self { bnf: Bnf::from_grammar(&plain), recipes, lists, list_ids })
    }

    /// The index of a list of the grammar.
    pub fn list_of(&self, repeat: &Repeat) -> usize {
        self.list_ids[&list_key(repeat)]
    }
}

/// One plain reading of some EBNF.
#[derive(Clone, Default)]
struct Form {
    symbols: Vec<Expr>,
    choices: Vec<usize>,
}

type Forms = Result<Vec<Form>, Box<Diagnostic>>;

fn symbol(kind: ExprKind, span: Span) -> Vec<Form> {
    vec![Form { symbols: vec![Expr::new(kind, span)], choices: Vec::new() }]
}

fn helper_symbol(helper: NonterminalId, span: Span) -> Vec<Form> {
    symbol(ExprKind::Rule(RuleId::new(helper.index())), span)
}

fn chosen(choice: usize, mut forms: Vec<Form>) -> Vec<Form> {
    forms.iter_mut().for_each(|form| form.choices.insert(0, choice));
    forms
}

fn optional(forms: Vec<Form>) -> Vec<Form> {
    [chosen(1, forms), chosen(0, vec![Form::default()])].concat()
}

/// Recurses on brackets only, which `Limit::Nesting` bounds.
struct Lowering<'g> {
    grammar: &'g Grammar,
    rules: Vec<(Name, Vec<(Alternative, Recipe)>)>,
    lists: Vec<List>,
    list_ids: FxHashMap<String, usize>,
    /// The rule that helpers are named after.
    rule: &'g str,
}

impl Lowering<'_> {
    fn define(&mut self, lhs: usize, origin: Origin, forms: Vec<Form>, span: Span) {
        self.rules[lhs].1.extend(forms.into_iter().map(|Form { symbols, choices }| {
            (
                Alternative::new(symbols.into_iter().map(Into::into).collect(), span),
                Recipe { origin, choices },
            )
        }));
    }

    fn helper(&mut self, kind: &str, span: Span) -> NonterminalId {
        self.rules.push((Name::new(format!("{}_{kind}", self.rule), span), Vec::new()));
        NonterminalId::new(self.rules.len() - 1)
    }

    /// Each of `left` followed by each of `right`.
    fn product(&self, mut left: Vec<Form>, right: &[Form], span: Span) -> Forms {
        self.grammar.limits.check(Limit::ExpansionSize, left.len().saturating_mul(right.len())).map_err(
            |exceeded| {
                Diagnostic::from(exceeded)
                    .with_label(span, "a shift-reduce parser needs a production for each way to read this")
                    .with_help("or move some of its options and groups into rules of their own")
            },
        )?;
        let append = |form: &mut Form, more: &Form| {
            form.symbols.extend_from_slice(&more.symbols);
            form.choices.extend_from_slice(&more.choices);
        };
        if right.len() != 1 {
            left = left.into_iter().flat_map(|form| std::iter::repeat_n(form, right.len())).collect();
        }
        left.iter_mut().zip(right.iter().cycle()).for_each(|(form, more)| append(form, more));
        Ok(left)
    }

    fn sequence(&mut self, alternative: &Alternative) -> Forms {
        alternative.items.iter().try_fold(vec![Form::default()], |forms, item| {
            let more = self.expr(&item.expr)?;
            self.product(forms, &more, alternative.span)
        })
    }

    fn expr(&mut self, expr: &Expr) -> Forms {
        match &expr.kind {
            ExprKind::Token(_) | ExprKind::Rule(_) => Ok(symbol(expr.kind.clone(), expr.span)),
            ExprKind::Group(alternatives) => {
                let mut forms = Vec::new();
                for (index, alternative) in alternatives.iter().enumerate() {
                    forms.extend(chosen(index, self.sequence(alternative)?));
                }
                Ok(forms)
            }
            ExprKind::Repeat(repeat) => match repeat.count {
                Count::Optional => self.expr(&repeat.item).map(optional),
                Count::ZeroOrMore => self.list(repeat, expr.span).map(optional),
                Count::OneOrMore => self.list(repeat, expr.span),
            },
        }
    }

    /// The forms of a list that has an item.
    fn list(&mut self, repeat: &Repeat, span: Span) -> Forms {
        let separator = match &repeat.separator {
            Some(separator) => self.expr(&separator.expr)?,
            None => vec![Form::default()],
        };
        let ending = if is_trailing(repeat) { optional(separator.clone()) } else { vec![Form::default()] };
        let key = list_key(repeat);
        if !self.list_ids.contains_key(&key) {
            let item = self.expr(&repeat.item)?;
            let (index, items) = (self.lists.len(), self.helper("list", span));
            let next =
                self.product(self.product(helper_symbol(items, span), &separator, span)?, &item, span)?;
            self.define(items.index(), Origin::FirstItem(index), item, span);
            self.define(items.index(), Origin::NextItem(index), next, span);
            let whole = (self.grammar.method == Method::Functions).then(|| self.helper("whole_list", span));
            if let Some(whole) = whole {
                let forms = self.product(helper_symbol(items, span), &ending, span)?;
                self.define(whole.index(), Origin::WholeList(index), forms, span);
            }
            self.lists.push(List { repeat: repeat.clone(), items, whole });
            self.list_ids.insert(key.clone(), index);
        }
        let list = &self.lists[self.list_ids[&key]];
        match list.whole {
            Some(whole) => Ok(helper_symbol(whole, span)),
            None => self.product(helper_symbol(list.items, span), &ending, span),
        }
    }
}

fn is_trailing(repeat: &Repeat) -> bool {
    repeat.separator.as_ref().is_some_and(|separator| separator.trailing)
}

/// A text that two lists share if, once they have an item, they match alike and have the same value.
fn list_key(repeat: &Repeat) -> String {
    let mut key = String::new();
    write_list(&mut key, repeat);
    key
}

fn write_list(key: &mut String, repeat: &Repeat) {
    write_expr(key, &repeat.item);
    if let Some(separator) = &repeat.separator {
        key.push_str(if separator.trailing { "%%" } else { "%" });
        write_expr(key, &separator.expr);
    }
}

fn write_expr(key: &mut String, expr: &Expr) {
    key.push('(');
    match &expr.kind {
        ExprKind::Token(_) | ExprKind::Rule(_) => _ = write!(key, "{:?}", expr.kind),
        ExprKind::Group(alternatives) => {
            for alternative in alternatives {
                for item in &alternative.items {
                    key.push_str(item.label.as_ref().map_or("", |label| &label.text));
                    write_expr(key, &item.expr);
                }
                _ = write!(key, "{:?}|", alternative.action.as_ref().map(|it| (&it.code.text, it.fallible)));
            }
        }
        ExprKind::Repeat(repeat) => {
            write_list(key, repeat);
            _ = write!(key, "{:?}", repeat.count);
        }
    }
    key.push(')');
}
