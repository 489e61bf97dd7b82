//! Works out the types of a tree from the right sides of the rules.

use fl_core::grammar::{Alternative, Count, Expr, ExprKind, Grammar, Input, RuleId, TokenId};
use fl_core::sort::Sort;
use fl_core::{Diagnostic, Diagnostics};
use rustc_hash::FxHashMap;

use super::model::{Case, Field, Group, Kind, Node, Shape, Tree};
use super::names::{Symbols, field_name, quoted, type_name};
use super::{is_generated, written};
use crate::emit::ident::{Namespace, snake_case};

/// The tree of `grammar`, with no boxes yet. `None` if that added errors to `diagnostics`.
pub(super) fn tree(grammar: &Grammar, diagnostics: &mut Diagnostics) -> Option<Tree> {
    let text = if grammar.input == Input::Bytes { "[u8]" } else { "str" };
    let tree = Tree {
        nodes: Vec::new(),
        rules: Vec::new(),
        groups: FxHashMap::default(),
        tokens: vec![None; grammar.tokens.len()],
        text,
    };
    let (types, methods, by_name) = Default::default();
    let mut builder = Builder { grammar, symbols: Symbols(grammar), tree, types, methods, by_name, owner: 0 };
    builder.methods.claim("token");
    builder.name_rules();
    if !builder.check_imports(diagnostics) {
        return None;
    }
    for (index, rule) in grammar.rules.iter().enumerate() {
        let Some(node) = builder.tree.rules[index] else { continue };
        builder.owner = node;
        builder.tree.nodes[node].cases = builder.cases(&rule.alternatives, Some(RuleId::new(index)));
    }
    builder.name_tokens();
    find_borrowers(&mut builder.tree.nodes);
    Some(builder.tree)
}

/// What a symbol gives to a field.
struct Value {
    shape: Shape,
    /// The field's name, if it has no label.
    name: String,
    conversion: String,
}

struct Builder<'a> {
    grammar: &'a Grammar,
    symbols: Symbols<'a>,
    tree: Tree,
    types: Namespace,
    methods: Namespace,
    /// The nodes of rules.
    by_name: FxHashMap<String, usize>,
    /// The node of the rule at hand.
    owner: usize,
}

impl Builder<'_> {
    fn add_node(&mut self, name: String, doc: String, kind: Kind, cases: Vec<Case>) -> usize {
        let method = self.methods.claim(&snake_case(&name));
        self.tree.nodes.push(Node { name, method, doc, kind, cases, borrows: false });
        self.tree.nodes.len() - 1
    }

    /// Adds an empty node for each rule. A name that suits a type as it stands has the first claim.
    fn name_rules(&mut self) {
        let rules = &self.grammar.rules;
        let mut names: Vec<_> =
            rules.iter().map(|it| is_generated(it).then(|| type_name(&it.name.text))).collect();
        let mut order: Vec<usize> = (0..rules.len()).collect();
        order.arrange_by_key(|&index| names[index].as_ref() != Some(&rules[index].name.text));
        for index in order {
            names[index] = names[index].take().map(|name| self.types.claim(&name));
        }
        for (rule, name) in rules.iter().zip(names) {
            let node = name.map(|name| {
                let (kind, summary) = match &rule.alternatives[..] {
                    [only] => {
                        (Kind::Struct, format!("{} = {};", rule.name.text, self.symbols.sequence(only)))
                    }
                    _ => (Kind::Enum, rule.name.text.clone()),
                };
                let doc = if rule.doc.is_empty() {
                    format!("The rule {}.", quoted(&summary))
                } else {
                    rule.doc.clone()
                };
                self.by_name.insert(name.clone(), self.tree.nodes.len());
                self.add_node(name, doc, kind, Vec::new())
            });
            self.tree.rules.push(node);
        }
    }

    /// Reports each `use` of a name that the tree declares, and keeps groups from taking the others.
    fn check_imports(&mut self, diagnostics: &mut Diagnostics) -> bool {
        let mut is_clear = true;
        for item in &self.grammar.uses {
            for name in written::imported(&item.text) {
                let declares =
                    |node: &Node| node.name == name || name.strip_prefix("walk_") == Some(&node.method);
                let rule =
                    self.tree.rules.iter().position(|it| it.is_some_and(|it| declares(&self.tree.nodes[it])));
                if rule.is_none() && name != "Visitor" {
                    self.types.claim(name);
                    continue;
                }
                let error =
                    Diagnostic::error("duplicate-name", format!("the syntax tree has its own `{name}`"))
                        .with_label(item.span, "this imports another");
                diagnostics.push(match rule.map(|index| &self.grammar.rules[index].name) {
                    Some(rule) => error
                        .with_label(rule.span, "this rule has no type, so it gets one")
                        .with_help(format!(
                            "give the rule a type, as in `{} -> Type = ...`, or import with `as`",
                            rule.text
                        )),
                    None => error.with_help("import it under another name, with `as`"),
                });
                is_clear = false;
            }
        }
        is_clear
    }

    fn name_tokens(&mut self) {
        for leaf in self.tree.nodes.iter().flat_map(Node::leaves) {
            let Shape::Text(token) = *leaf else { continue };
            let Some(name) = &self.grammar.token(token).name else { continue };
            let method = || (name.clone(), self.methods.claim(&snake_case(&type_name(name))));
            self.tree.tokens[token.index()].get_or_insert_with(method);
        }
    }

    /// The cases of the rule `own`, or of a group.
    fn cases(&mut self, alternatives: &[Alternative], own: Option<RuleId>) -> Vec<Case> {
        let is_enum = alternatives.len() > 1;
        let (indices, kept): (Vec<_>, Vec<_>) =
            alternatives.iter().enumerate().filter(|it| !(is_enum && self.only_groups(it.1, own))).unzip();
        let names = self.symbols.variants(&kept, own);
        let mut cases = Vec::new();
        for ((index, alternative), name) in indices.into_iter().zip(kept).zip(names) {
            let mut fields = self.fields(alternative, own);
            let is_wrapper = is_enum
                && matches!(&alternative.items[..], [item] if item.label.is_none()
                    && matches!(item.expr.kind, ExprKind::Rule(rule) if self.tree.rules[rule.index()].is_some()));
            if is_wrapper {
                fields[0].name = "0".into();
            }
            let is_symbol = |expr: &Expr| matches!(expr.kind, ExprKind::Token(_) | ExprKind::Rule(_));
            let is_uncounted =
                own.is_none() || alternative.items.iter().filter(|it| is_symbol(&it.expr)).count() < 2;
            let doc = format!("{}.", quoted(&self.symbols.sequence(alternative)));
            cases.push(Case { name, doc, alternative: index, fields, is_wrapper, is_uncounted });
        }
        cases
    }

    /// Whether the alternative is its own rule in parentheses, with no name or label to keep it.
    fn only_groups(&self, alternative: &Alternative, own: Option<RuleId>) -> bool {
        let [open, inner, close] = &alternative.items[..] else { return false };
        matches!(inner.expr.kind, ExprKind::Rule(rule) if Some(rule) == own)
            && (self.symbols.literal(&open.expr), self.symbols.literal(&close.expr)) == (Some("("), Some(")"))
            && alternative.name.is_none()
            && alternative.items.iter().all(|item| item.label.is_none())
    }

    fn fields(&mut self, alternative: &Alternative, own: Option<RuleId>) -> Vec<Field> {
        let items = &alternative.items;
        let is_own =
            |index: usize| matches!(items[index].expr.kind, ExprKind::Rule(rule) if Some(rule) == own);
        let is_infix = items.len() > 1 && is_own(0) && is_own(items.len() - 1);
        let is_operator = alternative.operator.is_some() || (!items.is_empty() && is_own(0));
        let mut taken = Namespace::default();
        let labels: Vec<_> = items
            .iter()
            .map(|it| it.label.as_ref().map(|label| field_name(&label.text, &mut taken)))
            .collect();
        let mut fields = Vec::new();
        for (index, (item, label)) in items.iter().zip(labels).enumerate() {
            let is_choice = matches!(&item.expr.kind, ExprKind::Group(all) if all.len() > 1
                && all.iter().flat_map(|it| &it.items).all(|it| self.grammar.is_literal(&it.expr)));
            let role = match index {
                0 if is_infix => Some("left"),
                _ if is_infix && index + 1 == items.len() => Some("right"),
                _ => (is_operator && is_choice).then_some("op"),
            };
            let hint = item.label.as_ref().map(|label| &*label.text).or(role);
            let value = match item.expr.kind {
                ExprKind::Token(token) if label.is_some() => Some(self.token(token, &item.expr)),
                _ => self.value(&item.expr, hint),
            };
            let Some(Value { shape, name, conversion }) = value else { continue };
            let symbol = quoted(&self.symbols.expr(&item.expr));
            let doc = match shape {
                Shape::Bool => format!("Whether {symbol} matched anything."),
                Shape::Count => format!("How many items {symbol} matched."),
                _ => format!("What {symbol} matched."),
            };
            let name = label.unwrap_or_else(|| field_name(role.unwrap_or(&name), &mut taken));
            fields.push(Field { name, doc, item: index, shape, conversion, is_boxed: false });
        }
        fields
    }

    fn user_type(&self, text: &str) -> Shape {
        written::shape(text, &|name| self.by_name.get(name).copied())
    }

    fn token(&self, token: TokenId, expr: &Expr) -> Value {
        let carried = self.grammar.token(token).foreign.as_ref().and_then(|foreign| foreign.value.as_ref());
        let shape = carried.map_or(Shape::Text(token), |(ty, _)| self.user_type(&ty.text));
        Value { shape, name: self.symbols.field(expr), conversion: String::new() }
    }

    /// What `expr` gives, if anything. `hint` is what its field is called, if that is known.
    fn value(&mut self, expr: &Expr, hint: Option<&str>) -> Option<Value> {
        let plain = |shape, name| Some(Value { shape, name, conversion: String::new() });
        if let Some(token) = self.grammar.as_token(expr) {
            return (!self.grammar.is_literal(expr)).then(|| self.token(token, expr));
        }
        match &expr.kind {
            ExprKind::Rule(id) => {
                let rule = self.grammar.rule(*id);
                let shape = match self.tree.rules[id.index()] {
                    Some(node) => Shape::Node(node),
                    None => self.user_type(&rule.ty.as_ref().filter(|_| rule.has_value())?.text),
                };
                plain(shape, self.symbols.field(expr))
            }
            ExprKind::Group(alternatives) => match self.group(expr, alternatives, hint) {
                Group::Nothing => None,
                Group::Field(field) => plain(field.shape, field.name.trim_start_matches("r#").into()),
                Group::Node(node) => plain(Shape::Node(node), self.group_word(expr, alternatives)),
            },
            ExprKind::Repeat(repeat) => {
                let is_list = repeat.count != Count::Optional;
                let Some(Value { shape, name, conversion }) = self.value(&repeat.item, hint) else {
                    let word = self.symbols.field(expr);
                    return Some(match is_list {
                        true => {
                            Value { shape: Shape::Count, name: word + "_count", conversion: ".len()".into() }
                        }
                        false => Value {
                            shape: Shape::Bool,
                            name: format!("has_{word}"),
                            conversion: ".is_some()".into(),
                        },
                    });
                };
                let conversion = match is_list {
                    _ if conversion.is_empty() => conversion,
                    true => format!(".into_iter().map(|__it| __it{conversion}).collect::<__rt::Vec<_>>()"),
                    false => format!(".map(|__it| __it{conversion})"),
                };
                let shape = if is_list { Shape::Vec(shape.into()) } else { Shape::Option(shape.into()) };
                Some(Value { shape, name: Symbols::repeated(&name, repeat.count), conversion })
            }
            _ => None,
        }
    }

    /// What to call a group with a type of its own: by its keyword, or by what it holds.
    fn group_word(&self, expr: &Expr, alternatives: &[Alternative]) -> String {
        let [only] = alternatives else { return self.symbols.field(expr) };
        let is_mark =
            |expr| self.symbols.literal(expr).is_some_and(|text| !text.starts_with(char::is_alphabetic));
        match (&only.name, only.items.iter().find(|item| !is_mark(&item.expr))) {
            (Some(name), _) => snake_case(&name.text),
            (None, item) => self.symbols.field(item.map_or(expr, |item| &item.expr)),
        }
    }

    fn group(&mut self, expr: &Expr, alternatives: &[Alternative], hint: Option<&str>) -> Group {
        let text = self.symbols.choice(alternatives);
        if let Some(known) = self.tree.groups.get(&text) {
            return known.clone();
        }
        let given = if let [only] = alternatives { only.name.as_ref() } else { None };
        let mut cases = self.cases(alternatives, None);
        let group = match &mut cases[..] {
            [only] if given.is_none() && only.fields.len() < 2 => {
                only.fields.pop().map_or(Group::Nothing, Group::Field)
            }
            all => {
                let kind = match all {
                    [_] => Kind::Struct,
                    _ if all.iter().all(|case| case.fields.is_empty()) => Kind::Choice,
                    _ => Kind::Enum,
                };
                let word = hint.map_or_else(|| self.group_word(expr, alternatives), str::to_string);
                let wish = given.map_or_else(
                    || format!("{} {word}", self.tree.nodes[self.owner].name),
                    |it| it.text.clone(),
                );
                let name = self.types.claim(&type_name(&wish));
                let doc = format!("The group {}.", quoted(&format!("({text})")));
                Group::Node(self.add_node(name, doc, kind, cases))
            }
        };
        self.tree.groups.insert(text, group.clone());
        group
    }
}

/// Marks the nodes from which borrowed text can be reached.
fn find_borrowers(nodes: &mut [Node]) {
    let (mut holders, mut pending) = (vec![Vec::new(); nodes.len()], Vec::new());
    for (index, node) in nodes.iter().enumerate() {
        for leaf in node.leaves() {
            match leaf {
                Shape::Node(held) => holders[*held].push(index),
                Shape::Text(_) => pending.push(index),
                Shape::Other { text, .. } if written::borrows(text) => pending.push(index),
                _ => {}
            }
        }
    }
    while let Some(index) = pending.pop() {
        nodes[index].borrows = true;
        pending.append(&mut holders[index]);
    }
}
