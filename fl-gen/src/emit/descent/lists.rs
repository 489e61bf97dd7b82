//! The stacks on which lists are gathered.
//!
//! The items of all open lists of one type wait on one stack, and a list that ends is copied off it in
//! one piece. So a list is allocated once and at its exact size, and never grows.

use fl_core::grammar::{Code, Count, Expr, ExprKind};
use fl_core::sort::Sort;
use rustc_hash::FxHashMap;

use crate::emit::action::{Actions, Wanted, type_of};
use crate::emit::state::input_type;
use crate::emit::writer::{Writer, put};
use crate::emit::{ALLOW, foreign};

/// The type of each stack's items.
#[derive(Default)]
pub(super) struct Stacks(FxHashMap<String, usize>);

impl Stacks {
    /// The stack for the values of `item`, unless their type cannot be written in a struct.
    pub(super) fn for_item(&mut self, actions: &Actions<'_>, item: &Expr) -> Option<String> {
        let (ty, count) = (value_type(actions, item)?, self.0.len());
        Some(format!("__p.lists.stack_{}", self.0.entry(ty).or_insert(count)))
    }

    /// Writes the struct that holds them.
    pub(super) fn emit(&self, w: &mut Writer) {
        put!(w, "\n{ALLOW}\n#[derive(::core::default::Default)]\nstruct __Lists<'input> {{");
        w.line("input: ::core::marker::PhantomData<&'input ()>,");
        let mut stacks: Vec<_> = self.0.iter().collect();
        stacks.arrange();
        for (ty, index) in stacks {
            w.verbatim(&format!("stack_{index}: __rt::Vec<{ty}>,"));
        }
        w.line("}");
    }
}

/// The type of an item's value, if it can be written out on one line and away from its rule.
pub(super) fn value_type(actions: &Actions<'_>, expr: &Expr) -> Option<String> {
    let grammar = actions.grammar;
    let named = |ty: &Code| {
        (!ty.text.contains(['\n', '/']) && !ty.mentions("impl") && !ty.mentions("_")).then(|| ty.text.clone())
    };
    match &expr.kind {
        ExprKind::Token(token) => match foreign::value_of(grammar, *token) {
            Some((_, (ty, _))) => named(ty),
            None => Some(format!("&'input {}", input_type(grammar))),
        },
        ExprKind::Rule(rule) => named(&type_of(grammar.rule(*rule))),
        ExprKind::Repeat(repeat) => {
            let outer = if repeat.count == Count::Optional { "Option" } else { "Vec" };
            Some(format!("__rt::{outer}<{}>", value_type(actions, &repeat.item)?))
        }
        ExprKind::Group(alternatives) => {
            let plain = alternatives.iter().find(|it| it.action.is_none())?;
            let needed = plain.items.iter().zip(actions.needs(plain, Wanted::Group)).filter(|it| it.1);
            let types = needed.map(|it| value_type(actions, &it.0.expr)).collect::<Option<Vec<_>>>()?;
            Some(if let [only] = &types[..] { only.clone() } else { format!("({})", types.join(", ")) })
        }
        _ => None,
    }
}
