//! Syntax trees for the rules that have no type.
//!
//! This is a pass from grammar to grammar. It gives each such rule a type and actions that a user could
//! have written, so every method of parsing builds trees without knowing of them. [`build`] works out
//! the [`model`], [`boxes`] breaks its cycles, [`actions`] rewrites the rules, and [`declare`],
//! [`visitor`] and [`impls`] write the Rust that goes beside the parser.

mod actions;
mod arguments;
mod boxes;
mod build;
mod declare;
mod impls;
mod model;
mod names;
mod visitor;
mod written;

use fl_core::grammar::{Code, Grammar, Rule};
use fl_core::{Diagnostics, Span};

use self::model::Tree;
use crate::deep;
use crate::emit::Target;
use crate::emit::ident::snake_case;
use crate::emit::writer::Writer;

/// The lints that a tree's shape, or its being partly unused, would set off.
const ALLOW: &str = "allow(unused, nonstandard_style, private_interfaces, private_bounds, unreachable_pub, \
    irrefutable_let_patterns, unused_qualifications, single_use_lifetimes, unused_lifetimes, \
    clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction)";

/// Whether a type is generated for the rule. One with actions and no type is left to be refused.
pub(crate) fn is_generated(rule: &Rule) -> bool {
    rule.ty.is_none() && !rule.any_alternative(|alternative| alternative.action.is_some())
}

/// Gives a type and actions to each rule that has none, and returns the items that declare the types.
/// `None` if that added errors to `diagnostics`.
pub(crate) fn add_types(
    grammar: &mut Grammar,
    target: &Target,
    diagnostics: &mut Diagnostics,
) -> Option<String> {
    if !grammar.rules.iter().any(is_generated) {
        return Some(String::new());
    }
    let mut tree = arguments::tree(grammar, diagnostics)?;
    boxes::insert(&mut tree);
    let mut graph = tree.graph();
    if !deep::fits_default_limits(&graph, grammar.method) {
        boxes::shrink(&mut tree, &graph);
        graph = tree.graph();
    }
    deep::lower_limits(&graph, true, grammar);
    let own_impls = impls::Impls::new(&tree, &graph);
    let mut w = Writer::default();
    declare::types(&mut w, &tree, &own_impls);
    visitor::declare(&mut w, &tree);
    let items = w.finish() + "\n" + &own_impls.source();
    let Target::Impl { self_type, visibility } = target else {
        actions::rewrite(grammar, &tree, "");
        return Some(items);
    };
    let module = format!("{}_tree", snake_case(self_type.trim_start_matches("r#")));
    let source = in_module(&items, grammar, &module, visibility, self_type);
    actions::rewrite(grammar, &tree, &format!("{module}::"));
    grammar.uses.push(imports(&tree, &module, self_type));
    Some(source)
}

/// `items` in a module that sees what the parser's actions see.
fn in_module(items: &str, grammar: &Grammar, module: &str, visibility: &str, parser: &str) -> String {
    let uses: String = grammar.uses.iter().map(|item| format!("{}\n", item.text)).collect();
    format!(
        "/// The syntax tree that `{parser}` builds.\n#[{ALLOW}]\n{visibility} mod {module} {{\n\
        use super::*;\nuse ::fl_runtime::__private as __rt;\n{}}}\n",
        written::one_module_down(&(uses + items))
    )
}

/// Lets the user's types and actions name the tree's types, as they can in a module of their own.
fn imports(tree: &Tree, module: &str, parser: &str) -> Code {
    let names: Vec<&str> = tree.nodes.iter().map(|node| &*node.name).filter(|&name| name != parser).collect();
    Code::new(format!("use {module}::{{{}}};", names.join(", ")), Span::default())
}
