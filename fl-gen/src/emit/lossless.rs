//! The `parse_*_lossless` functions and their enum of kinds.
//!
//! They run direct code on correct input, and else the table that the parser has for its errors.

use fl_core::grammar::{Grammar, Input, TokenId};
use fl_core::plan::Plan;
use fl_core::{Diagnostic, Diagnostics, Limit};

use super::ident::{Namespace, snake_case};
use super::lexer::Names;
use super::writer::{Writer, put};
use super::{ALLOW, Target};

/// The kinds that every grammar has, named as in the runtime.
const COMMON: [(&str, &str); 4] = [
    ("Whitespace", "A run of skipped white space, or a byte-order mark."),
    ("Comment", "Any other match of a `skip`."),
    ("Invalid", "Text that is no token."),
    ("Error", "Holds tokens that were left out, or is empty for one that is missing."),
];

/// Writes the enum, which stands beside the parser. Nothing is written unless the grammar asks.
pub(super) fn emit_kinds(w: &mut Writer, grammar: &Grammar, target: &Target) {
    if grammar.lossless.is_none() {
        return;
    }
    let (name, token_names, mut taken) = (kind_enum(target), Names::new(grammar), Namespace::default());
    let mut variants = Vec::new();
    for (common, doc) in COMMON {
        variants.push((taken.claim(common), common.to_string(), doc.to_string()));
    }
    let mut claim = |wish: &str, suffix: &str| {
        let is_free = wish != "Self" && !taken.has(wish);
        taken.claim(&format!("{wish}{}", if is_free { "" } else { suffix }))
    };
    for (index, rule) in grammar.rules.iter().enumerate() {
        let doc = format!("The rule `{}`.", rule.name.text);
        variants.push((claim(&variant(&rule.name.text), "Rule"), format!("Rule({index})"), doc));
    }
    for (index, token) in grammar.tokens.iter().enumerate().filter(|(_, token)| !token.skip) {
        let doc = format!("The token `` {} ``.", token.describe());
        variants.push((claim(token_names.get(TokenId::new(index)), "Token"), format!("Token({index})"), doc));
    }
    put!(w, "/// What a node of a lossless tree is.\n{ALLOW}");
    let visibility = if let Target::Impl { visibility, .. } = target { visibility } else { "pub" };
    put!(
        w,
        "#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]\n{visibility} enum {name} {{"
    );
    for (variant, _, doc) in &variants {
        w.verbatim(&format!("#[doc = {:?}]", format!(" {doc}")));
        put!(w, "{variant},");
    }
    let raw = "::fl_runtime::__private::lossless::RawKind";
    put!(
        w,
        "}}\n\n{ALLOW}\nimpl {name} {{\nfn __new(kind: {raw}) -> Self {{\nuse {raw} as Raw;\nmatch kind {{"
    );
    for (variant, pattern, _) in &variants {
        put!(w, "Raw::{pattern} => Self::{variant},");
    }
    w.line("_ => Self::Error,\n}\n}\n}\n");
}

/// Writes a function for each entry point, whose plain functions are `names`.
pub(super) fn emit_entries(
    w: &mut Writer,
    plan: &Plan,
    names: &[String],
    target: &Target,
    diagnostics: &mut Diagnostics,
) -> Option<()> {
    let grammar = plan.grammar();
    let Some(span) = grammar.lossless else { return Some(()) };
    let (kind, max_depth) = (kind_enum(target), grammar.limits.get(Limit::Depth));
    let input = if grammar.input == Input::Bytes { "[u8]" } else { "__rt::str" };
    if let Target::Impl { self_type, .. } = target {
        put!(w, "impl {self_type} {{");
    }
    for (index, (&rule, plain)) in grammar.entries.iter().zip(names).enumerate() {
        let name = format!("{plain}_lossless");
        if let Some(other) = names.iter().position(|other| *other == name) {
            let error = Diagnostic::error("duplicate-name", format!("two functions would both be `{name}`"))
                .with_label(grammar.rule(grammar.entries[other]).name.span, "that of this entry point")
                .with_label(span, "and one that this asks for");
            diagnostics.push(error.with_help("rename the rule"));
            return None;
        }
        put!(
            w,
            "
            /// Parses `input` as `{}` to a tree that holds all of it, and goes on after errors. No action is run.
            {ALLOW}
            pub fn {name}(input: &{input}) -> ::fl_runtime::lossless::Parsed<'_, {kind}, {input}> {{
                let (program, kind) = (&__table::PROGRAM, {kind}::__new);
                let direct = __rt::Some(__Lossless::entry_{index} as _);
                let parser = __rt::lossless::Parser {{ program, entry: {}, direct, max_depth: {max_depth}, kind }};
                __lexer::lossless(input, &parser, __table::NAMES)
            }}",
            grammar.rule(rule).name.text,
            plan.descent().entry_address(index)
        );
    }
    if let Target::Impl { .. } = target {
        w.line("}");
    }
    Some(())
}

/// Writes the function of the lexer's module that feeds a lossless parser with tokens and trivia.
pub(super) fn emit_reader(w: &mut Writer, grammar: &Grammar) {
    if grammar.lossless.is_none() {
        return;
    }
    w.line(
        "
        pub(super) fn lossless<'input, K>(
            input: &'input Input,
            parser: &rt::lossless::Parser<'_, K>,
            names: &[&'static str],
        ) -> ::fl_runtime::lossless::Parsed<'input, K, Input> {",
    );
    w.line(super::lexer::layered_reader(grammar).unwrap_or(
        "let (bytes, mut at) = (as_bytes(input), 0);
            let (mut memo, mut trivia_memo) = (rt::Memo::default(), rt::Memo::default());
            let tokens = move || {
                let white_to = skip_white(bytes, at);
                let (found, start, end) = next(bytes, white_to, &mut memo);
                at = end;
                let kind = match found {
                    Found::Token(token) => token as u16,
                    Found::End => END,
                    _ => INVALID,
                };
                (start == white_to, (kind, start, end))
            };
            let trivia = |at| Some(scan_trivia(bytes, at, &mut trivia_memo).1);",
    ));
    w.line("parser.parse(input, tokens, trivia, |kind| names[kind as usize].into())\n}");
}

/// The name of the enum. Several derived parsers may share a module.
fn kind_enum(target: &Target) -> String {
    match target {
        Target::Impl { self_type, .. } => format!("{self_type}Kind"),
        Target::Module | Target::Parse => "SyntaxKind".to_string(),
    }
}

/// The name of a rule in upper camel case.
fn variant(rule: &str) -> String {
    if rule.starts_with(char::is_uppercase) && rule.chars().all(char::is_alphanumeric) {
        return rule.to_string();
    }
    let capitalise = |word: &str| {
        let mut letters = word.chars();
        letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect::<String>()
    };
    let name: String = snake_case(rule).split('_').map(capitalise).collect();
    if name.starts_with(char::is_alphabetic) { name } else { format!("Rule{name}") }
}
