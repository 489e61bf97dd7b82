//! What generated parsers of every method share: the parser's struct and the kinds of token.

use fl_core::Limit;
use fl_core::grammar::{Grammar, TokenId};

use super::ALLOW;
use super::lexer::Names;
use super::writer::{Writer, put};

/// Writes the parser's struct and opens its `impl`.
pub(super) fn open_parser(w: &mut Writer, grammar: &Grammar) {
    let max_depth = grammar.limits.get(Limit::Depth);
    put!(
        w,
        "{ALLOW}
        struct __Parser<'input> {{
            cursor: __lexer::Cursor<'input>,
            /// Where the last token ended, if any action needs to know.
            end: __rt::usize,
            guard: __rt::Guard,
        }}

        {ALLOW}
        impl<'input> __Parser<'input> {{
            fn new(__input: &'input __rt::str) -> Self {{
                Self {{ cursor: __lexer::Cursor::new(__input), end: 0, guard: __rt::Guard::new({max_depth}) }}
            }}"
    );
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
        w.values(self.all().map(|token| format!("{:?}", self.grammar.describe(token))));
        w.line("];");
    }
}
