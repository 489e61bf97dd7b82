//! What generated parsers of every method share: the parser's struct and the kinds of token.

use fl_core::Limit;
use fl_core::grammar::{Code, Grammar, Input, TokenId};

use super::action::Actions;
use super::lexer::Names;
use super::writer::{Writer, put};
use super::{ALLOW, foreign};

/// The type that the parser reads, which is also that of a token's text.
pub(super) fn input_type(grammar: &Grammar) -> &'static str {
    if grammar.input == Input::Bytes { "[__rt::u8]" } else { "__rt::str" }
}

/// Writes the parser's struct and opens its `impl`. `lists` is the type that holds its unfinished lists.
pub(super) fn open_parser(w: &mut Writer, grammar: &Grammar, lists: &str) {
    let max_depth = grammar.limits.get(Limit::Depth);
    let (parameter, bound, cursor) = match &grammar.token_type {
        None => ("", String::new(), "__lexer::Cursor<'input>".to_string()),
        Some(Code { text, .. }) => (
            ", __I",
            format!(": ::core::iter::Iterator<Item = __rt::Classified<{text}>>"),
            format!("__rt::ForeignCursor<'input, {text}, __I>"),
        ),
    };
    let state =
        grammar.state_type.as_ref().map_or("()".to_string(), |ty| format!("&'__state mut {}", ty.text));
    let parameter = format!("{}{parameter}", if grammar.state_type.is_some() { ", '__state" } else { "" });
    put!(
        w,
        "{ALLOW}
        struct __Parser<'input{parameter}> {{
            cursor: {cursor},
            /// Where the last token ended, if any action needs to know.
            end: __rt::usize,
            guard: __rt::Guard,
            lists: {lists},
            state: {state},
        }}

        {ALLOW}
        impl<'input{parameter}{bound}> __Parser<'input{parameter}> {{
            fn new(__cursor: {cursor}, __state: {state}) -> Self {{
                let (__guard, __lists) = (__rt::Guard::new({max_depth}), ::core::default::Default::default());
                Self {{ cursor: __cursor, end: 0, guard: __guard, lists: __lists, state: __state }}
            }}"
    );
}

/// Writes the statement of an entry point that makes `parser`.
pub(super) fn new_parser(w: &mut Writer, grammar: &Grammar) {
    let cursor = if grammar.token_type.is_some() {
        w.line("let tokens = tokens.into_iter().map(|item| __classify(input, item));");
        "__rt::ForeignCursor::new(input, tokens, __kind::__END)"
    } else {
        "__lexer::Cursor::new(input)"
    };
    let state = if grammar.state_type.is_some() { "state" } else { "()" };
    put!(w, "let mut parser = __Parser::new({cursor}, {state});");
}

/// Writes the method that gives the error of a failed parse by calling the guard's `explain`, which
/// lacks only its last argument: a way to read the tokens again. `__bytes` in it stands for the input.
pub(super) fn emit_into_error(w: &mut Writer, grammar: &Grammar, entry_type: &str, explain: &str) {
    put!(w, "\n#[cold]\nfn into_error(self, __entry: {entry_type}) -> ::fl_runtime::Error {{");
    w.line("let (__input, __stop) = (self.cursor.input, self.cursor.start);");
    let replay = if grammar.token_type.is_some() {
        put!(w, "let __log = self.cursor.into_log({});", grammar.limits.get(Limit::K));
        "let mut __rest = __log.iter().copied();\nmove || __rest.next().unwrap_or_default()"
    } else {
        "let mut __cursor = __lexer::Cursor::new(__input);\nmove || __cursor.next_token()"
    };
    let bytes = if grammar.input == Input::Bytes { "__input" } else { "__input.as_bytes()" };
    let explain = explain.replace("__bytes", bytes);
    put!(w, "self.guard.{explain}, || {{\n{replay}\n}})\n}}");
}

/// Writes statements that consume the next token, whose kind is known, and bind its value to
/// `variable` unless that is empty. Its bytes are then `__from..__to`.
pub(super) fn take(w: &mut Writer, actions: &Actions<'_>, token: TokenId, variable: &str) {
    match actions.grammar.token_type {
        None => put!(w, "let (__from, __to) = (__p.cursor.start, __p.cursor.take_{}()?);", token.index()),
        Some(_) => w.line("let (__from, (__token, __to)) = (__p.cursor.start, __p.cursor.take()?);"),
    }
    match foreign::value_of(actions.grammar, token) {
        _ if variable.is_empty() => {}
        Some(_) => foreign::emit_value(w, actions, token, variable),
        None => put!(
            w,
            "let {variable}: &'input {} = __p.cursor.input.get(__from..__to)?;",
            input_type(actions.grammar)
        ),
    }
}

/// Writes a statement that consumes the next token, which is one of [`Takes::operators`](super::lexer::Takes), and
/// binds its end to `__to`.
pub(super) fn take_operator(w: &mut Writer, grammar: &Grammar) {
    w.line(match grammar.token_type {
        None => "let __to = __p.cursor.take_operator()?;",
        Some(_) => "let (_, __to) = __p.cursor.take()?;",
    });
}

/// The kinds of token, with the end of the input.
pub(super) struct Kinds<'a> {
    grammar: &'a Grammar,
    names: Names,
}

impl<'a> Kinds<'a> {
    pub(super) fn new(grammar: &'a Grammar) -> Self {
        Self { grammar, names: Names::new(grammar) }
    }

    /// The constant for a token's kind.
    pub(super) fn path(&self, token: TokenId) -> String {
        format!("__kind::{}", self.name(token))
    }

    fn name(&self, token: TokenId) -> &str {
        if token == self.grammar.end_of_input() { "__END" } else { self.names.get(token) }
    }

    fn all(&self) -> impl Iterator<Item = TokenId> {
        (0..=self.grammar.tokens.len()).map(TokenId::new)
    }

    /// Writes the module of the constants.
    pub(super) fn emit_constants(&self, w: &mut Writer) {
        put!(w, "\n{ALLOW}\nmod __kind {{");
        for token in
            self.all().filter(|token| self.grammar.tokens.get(token.index()).is_none_or(|it| !it.skip))
        {
            put!(w, "pub(super) const {}: u16 = {};", self.name(token), token.index());
        }
        w.line("}");
    }

    /// Writes `NAMES`, by which errors call the kinds.
    pub(super) fn emit_names(&self, w: &mut Writer) {
        w.line("pub(super) static NAMES: &[&str] = &[");
        w.values(self.all().map(|token| format!("{:?}", self.grammar.describe_expected(token))));
        w.line("];");
    }
}
