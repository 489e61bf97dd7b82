//! The public `parse_*` functions.

use fl_core::grammar::Grammar;
use fl_core::{Diagnostic, Diagnostics};
use rustc_hash::FxHashMap;

use super::action::Actions;
use super::ident::snake_case;
use super::writer::{Writer, put};
use super::{ALLOW, Target, action};

/// The function's name for each entry point.
pub(super) fn names(
    grammar: &Grammar,
    target: &Target,
    diagnostics: &mut Diagnostics,
) -> Option<Vec<String>> {
    if *target == Target::Parse {
        return Some(vec!["parse".to_string(); grammar.entries.len()]);
    }
    let mut owners = FxHashMap::default();
    let mut names = Vec::new();
    for rule in grammar.entries.iter().map(|&rule| &grammar.rule(rule).name) {
        let name = format!("parse_{}", snake_case(&rule.text));
        if let Some(earlier) = owners.insert(name.clone(), names.len()) {
            let earlier = grammar.rule(grammar.entries[earlier]).name.span;
            let error =
                Diagnostic::error("duplicate-name", format!("two entry points would both be `{name}`"));
            diagnostics.push(
                error
                    .with_label(rule.span, "this one")
                    .with_label(earlier, "and this")
                    .with_help("rename one"),
            );
        }
        names.push(name);
    }
    (owners.len() == names.len()).then_some(names)
}

/// Writes the functions. `body` writes that of the entry point with a given index.
pub(super) fn emit(
    w: &mut Writer,
    actions: &Actions<'_>,
    names: &[String],
    target: &Target,
    body: impl Fn(&mut Writer, usize),
) {
    let grammar = actions.grammar;
    if let Target::Impl { self_type, .. } = target {
        put!(w, "impl {self_type} {{");
    }
    for (index, (&id, name)) in grammar.entries.iter().zip(names).enumerate() {
        let rule = grammar.rule(id);
        if *target == Target::Parse {
            actions.quote(w, &action::type_of(rule), "impl<'input> ::fl_runtime::Parse<'input> for ", "");
            put!(w, "{{\nfn {name}(input: &'input __rt::str) -> __rt::Result<Self, ::fl_runtime::Error> {{");
            body(w, index);
            w.line("}\n}\n");
            continue;
        }
        put!(w, "/// Parses all of `input` as `{}`.\n///", rule.name.text);
        for line in rule.doc.lines().chain((!rule.doc.is_empty()).then_some("")) {
            w.verbatim(&format!("#[doc = {:?}]", format!(" {line}")));
        }
        put!(
            w,
            "/// # Errors\n/// At the first place where `input` is not what the grammar describes.\n{ALLOW}"
        );
        let tokens = grammar.token_type.as_ref().map(|ty| {
            format!(
                ", tokens: impl ::core::iter::IntoIterator<Item = impl ::fl_runtime::SpannedToken<{}>>",
                ty.text
            )
        });
        let state = grammar.state_type.as_ref().map(|ty| format!(", state: &mut {}", ty.text));
        let head = format!(
            "pub fn {name}<'input>(input: &'input {}{}) -> __rt::Result<",
            super::state::input_type(grammar),
            tokens.unwrap_or_default() + &state.unwrap_or_default()
        );
        actions.quote(w, &action::type_of(rule), &head, ", ::fl_runtime::Error>");
        w.line("{");
        body(w, index);
        w.line("}\n");
    }
    if let Target::Impl { .. } = target {
        w.line("}\n");
    }
}
