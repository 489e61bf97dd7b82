//! Generated types as arguments: `Parens<T> -> T`, used with a rule that has no type.
//!
//! The reader leaves a placeholder in the written type. Whether a generated type borrows can depend
//! on such written types, so they are filled in again until none changes. A type only ever gains its
//! lifetime, so that ends.

use fl_core::Diagnostics;
use fl_core::grammar::{Grammar, RuleId};

use super::build;
use super::model::Tree;

/// The tree of `grammar`, in whose types no placeholder is left.
pub(super) fn tree(grammar: &mut Grammar, diagnostics: &mut Diagnostics) -> Option<Tree> {
    let written = grammar.rules.iter().enumerate().filter_map(|(index, rule)| {
        let ty =
            rule.ty.as_ref().filter(|ty| rule.instance.is_some() && ty.text.contains(RuleId::PLACEHOLDER));
        Some((index, ty?.text.clone()))
    });
    let written: Vec<(usize, String)> = written.collect();
    loop {
        let (tree, mut changed) = (build::tree(grammar, diagnostics)?, false);
        for (index, text) in &written {
            let filled = fill(text, &tree);
            if let Some(ty) = grammar.rules[*index].ty.as_mut().filter(|ty| ty.text != filled) {
                (ty.text, changed) = (filled, true);
            }
        }
        if !changed {
            return Some(tree);
        }
    }
}

fn fill(text: &str, tree: &Tree) -> String {
    let mut parts = text.split(RuleId::PLACEHOLDER);
    let mut filled = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let (number, rest) = part.split_at(part.find(|c: char| !c.is_ascii_digit()).unwrap_or(part.len()));
        let node = number.parse().ok().and_then(|rule: usize| *tree.rules.get(rule)?);
        filled += &node.map_or_else(|| "()".to_owned(), |node| tree.nodes[node].ty("'input"));
        filled += rest;
    }
    filled
}
