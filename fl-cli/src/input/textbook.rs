//! Textbook rules as an operand.

use fl_core::bnf::Bnf;
use fl_core::grammar::{Grammar, Pattern, Token};
use fl_core::phrase::PhraseGrammar;
use fl_core::{Diagnostic, FileId, Limit, Limits, Span, read};

use crate::context::Context;
use crate::failure::Failure;

/// Reads the rules, and warns of their useless symbols.
pub(super) fn read(cx: &mut Context, file: FileId) -> Result<PhraseGrammar, Failure> {
    let symbols = cx.reading.symbols();
    let rules = read::cfg(&cx.sources, file, symbols, &mut cx.diagnostics).ok_or(Failure::Unreadable)?;
    if let Some(bnf) = rules.as_context_free() {
        cx.diagnostics.extend(useless_symbols(&bnf));
    }
    Ok(rules)
}

/// A warning for each.
pub(super) fn useless_symbols(bnf: &Bnf) -> Vec<Diagnostic> {
    let start = bnf.name(bnf.start());
    let warning = |id, code, message: String, label: &str| {
        Diagnostic::warning(code, message).with_label(bnf.span(id).unwrap_or_default(), label)
    };
    let endless = "no derivation from it ever ends";
    if bnf.is_empty_language() {
        let message = format!("the language is empty: `{start}` derives no string of terminals");
        return vec![warning(bnf.start(), "empty-language", message, endless)];
    }
    let (productive, reachable) = (bnf.productive(), bnf.reachable());
    let explain = |id| {
        let message = format!("`{}` is useless, and is left out", bnf.name(id));
        if !reachable.contains(id) {
            warning(id, "unreachable-rule", message, &format!("`{start}` never leads to it"))
        } else if !productive.contains(id) {
            warning(id, "unproductive-rule", message, endless)
        } else {
            warning(id, "unreachable-rule", message, "only derivations that never end lead to it")
        }
    };
    bnf.useless().into_iter().map(explain).collect()
}

/// The rules as a context-free grammar, or an error that shows the first that is not context-free.
pub(super) fn context_free(cx: &mut Context, rules: &PhraseGrammar) -> Result<Bnf, Failure> {
    rules.as_context_free().ok_or_else(|| {
        cx.diagnostics.extend(rules.context_free_obstacle().map(|obstacle| {
            let message = format!("the grammar is not context-free: {}", obstacle.reason);
            Diagnostic::error("not-context-free", message)
                .with_label(rules.productions()[obstacle.productions[0]].span, "")
                .with_note("this command needs one nonterminal on the left of every rule")
                .with_help("if the left side is one name, write it as `<name>` or pass `--symbols words`")
        }));
        Failure::Unreadable
    })
}

/// The grammar whose input is split by longest match on the terminals, at any depth of nesting.
/// White space is skipped, but for the characters that begin a terminal.
pub(super) fn grammar(bnf: &Bnf, overrides: &Limits) -> Grammar {
    let mut grammar = bnf.to_grammar();
    let initials = bnf.terminals().filter_map(|id| bnf.name(id).chars().next());
    let kept: String =
        initials.filter(|c| c.is_whitespace()).map(|c| format!("\\x{{{:x}}}", c as u32)).collect();
    let pattern = if kept.is_empty() { r"\s+".to_owned() } else { format!(r"[\s--[{kept}]]+") };
    let mut skip = Token::new(Pattern::Regex(pattern), Span::default());
    skip.skip = true;
    grammar.add_token(skip);
    grammar.limits.set(Limit::Depth, Limit::Depth.ceiling());
    grammar.limits.override_with(overrides);
    grammar
}
