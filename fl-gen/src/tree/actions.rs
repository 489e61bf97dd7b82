//! Gives rules the types of the tree, and the labels and actions that build them.
//!
//! A made-up label depends only on its item's position, and a group's actions only on its text. So
//! alternatives that began alike still do.

use fl_core::grammar::{Action, Alternative, Code, Expr, ExprKind, Grammar, Name};

use super::boxes;
use super::model::{Field, Group, Node, Tree};
use super::names::Symbols;
use crate::emit::ident::raw;

/// `prefix` is the path from the parser to the types.
pub(super) fn rewrite(grammar: &mut Grammar, tree: &Tree, prefix: &str) {
    for (index, node) in tree.rules.iter().enumerate() {
        let Some(node) = node.map(|node| &tree.nodes[node]) else { continue };
        let mut alternatives = std::mem::take(&mut grammar.rules[index].alternatives);
        Rewriter { symbols: Symbols(grammar), tree, prefix }.node(node, &mut alternatives);
        let rule = &mut grammar.rules[index];
        rule.ty = Some(Code::new(format!("{prefix}{}", node.ty("'input")), rule.name.span));
        rule.alternatives = alternatives;
    }
}

struct Rewriter<'a> {
    symbols: Symbols<'a>,
    tree: &'a Tree,
    prefix: &'a str,
}

impl Rewriter<'_> {
    /// An alternative with no case keeps the value of its one rule, which takes no action.
    fn node(&self, node: &Node, alternatives: &mut [Alternative]) {
        for case in &node.cases {
            let alternative = &mut alternatives[case.alternative];
            let mut fields: Vec<_> = case
                .fields
                .iter()
                .map(|field| format!("{}: {}", field.name, self.field(field, alternative)))
                .collect();
            fields.extend(node.has_span(case).then(|| "span: span!()".to_string()));
            set_action(
                alternative,
                &format!("{}{} {{ {} }}", self.prefix, node.path(case), fields.join(", ")),
            );
        }
    }

    /// Labels the item of a field, and returns an expression for the field.
    fn field(&self, field: &Field, alternative: &mut Alternative) -> String {
        let item = &mut alternative.items[field.item];
        self.expr(&mut item.expr);
        let label =
            item.label.get_or_insert_with(|| Name::new(format!("__item{}", field.item), item.expr.span));
        let value = raw(&label.text) + &field.conversion;
        if field.is_boxed { boxes::wrap(&value, &field.shape) } else { value }
    }

    fn expr(&self, expr: &mut Expr) {
        if self.symbols.0.as_token(expr).is_some() {
            return;
        }
        match &mut expr.kind {
            ExprKind::Repeat(repeat) => self.expr(&mut repeat.item),
            ExprKind::Group(alternatives) => match &self.tree.groups[&self.symbols.choice(alternatives)] {
                Group::Nothing => {}
                Group::Field(field) => {
                    let value = self.field(field, &mut alternatives[0]);
                    set_action(&mut alternatives[0], &value);
                }
                Group::Node(node) => self.node(&self.tree.nodes[*node], alternatives),
            },
            _ => {}
        }
    }
}

fn set_action(alternative: &mut Alternative, value: &str) {
    alternative.action = Some(Action::new(Code::new(format!("{{ {value} }}"), alternative.span), false));
}
