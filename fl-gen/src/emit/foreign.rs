//! The glue for tokens that come from another lexer: their kinds, and their values.

use fl_core::grammar::{Code, Foreign, Grammar, TokenId};

use super::ALLOW;
use super::action::Actions;
use super::writer::{Writer, put};

/// Writes `__classify`, which gives an item of the user's iterator its kind.
pub(super) fn emit_classifier(w: &mut Writer, actions: &Actions<'_>, ty: &Code) {
    let grammar = actions.grammar;
    put!(w, "\n{ALLOW}\n#[inline]");
    actions.quote(
        w,
        ty,
        "fn __classify<'input>(_: &'input __rt::str, __item: impl ::fl_runtime::SpannedToken<",
        ">)",
    );
    actions.quote(w, ty, "-> __rt::Classified<", ">");
    w.line("{\nlet (__token, __span) = __item.into_parts();\nlet __kind = match __token.as_ref() {");
    for (index, token) in grammar.tokens.iter().enumerate() {
        if let Some(foreign) = &token.foreign {
            actions.quote(w, &foreign.pattern, "__rt::Some(", &format!(") => {index},"));
        }
    }
    put!(w, "_ => {},\n}};\n(__kind, __token, __span)\n}}", grammar.tokens.len() + 1);
}

/// The type of a token's value and the block that makes it, unless the value is its text.
pub(super) fn value_of(grammar: &Grammar, token: TokenId) -> Option<(&Foreign, &(Code, Code))> {
    let foreign = grammar.token(token).foreign.as_ref()?;
    Some((foreign, foreign.value.as_ref()?))
}

/// Writes a statement that binds `variable` to the value that `__token` carries.
pub(super) fn emit_value(w: &mut Writer, actions: &Actions<'_>, token: TokenId, variable: &str) {
    let Some((foreign, (ty, block))) = value_of(actions.grammar, token) else { return };
    actions.quote(w, ty, &format!("let {variable}: "), " =");
    w.line("match __token {");
    actions.quote(w, &foreign.pattern, "", " =>");
    actions.quote(w, block, "", "");
    w.line("_ => return __rt::None,\n};");
}
