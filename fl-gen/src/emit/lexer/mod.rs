//! A lexer as Rust source.
//!
//! A [`Scanner`] is one automaton as code: [`direct`] code for the part that [`graph`] chooses, a
//! [`table`] for the rest and a perfect hash for [`keywords`]. It is written once, and serves both the
//! public `Token` enum and the parser's [`cursor`]. Modes, indentation and tokens that go on past their
//! match are [`layers`] over it.

mod bytes;
mod cursor;
mod direct;
mod flow;
mod graph;
mod keywords;
mod layers;
mod names;
mod sets;
mod table;
mod trivia;

use fl_core::grammar::{Grammar, Input, TokenId};
use fl_core::lexer::{Automaton, Keywords, Lexer};

use self::graph::Graph;
use self::keywords::PerfectHash;
pub(super) use self::layers::{emit_callbacks, is_layered, layered_reader};
pub(crate) use self::names::{Names, wanted_name};
use super::INLINE;
use super::writer::{Writer, put};

/// What the lexer's code needs to know about its parser.
#[derive(Debug, Default)]
pub(crate) struct Takes {
    /// For each token, how many places in the parser consume it.
    pub(crate) sites: Vec<usize>,
    /// The tokens that the parser consumes without telling them apart, once for each place.
    pub(crate) operators: Vec<TokenId>,
}

impl Takes {
    /// Those of a parser that takes nothing yet.
    pub(crate) fn new(grammar: &Grammar) -> Self {
        Self { sites: vec![0; grammar.tokens.len()], ..Self::default() }
    }
}

/// Writes the items of a module in which `rt` names the runtime's private interface.
///
/// They are `pub enum Token` and `pub(super) struct Cursor`. The cursor's kinds are the indices of the
/// tokens, then one for the end of the input and one for a character that is no token.
pub(crate) fn emit(w: &mut Writer, grammar: &Grammar, lexer: &Lexer, parser: &Takes) {
    if is_layered(grammar) {
        return layers::emit(w, grammar, lexer, parser);
    }
    emit_items(w, grammar, lexer, Some(parser));
}

/// The module `__lexer` for a lexer with no parser, and the names of the variants of its `Token`.
#[cfg(feature = "typed")]
pub(crate) fn module(grammar: &Grammar, lexer: &Lexer) -> (String, Names) {
    let mut w = Writer::default();
    w.line(super::VERSION_CHECK);
    put!(w, "{}\nmod __lexer {{\nuse ::fl_runtime::__private as rt;", super::ALLOW);
    w.line("use ::core::matches;\nuse rt::{None, Option, Some};\n");
    let names = emit_items(&mut w, grammar, lexer, None);
    w.line("}");
    (w.finish(), names)
}

fn emit_items(w: &mut Writer, grammar: &Grammar, lexer: &Lexer, parser: Option<&Takes>) -> Names {
    let names = Names::new(grammar);
    let keywords = lexer.keywords();
    let scanner = Scanner::new(grammar, &names, lexer, keywords.as_ref());
    emit_enum(w, grammar, &names);
    emit_input_type(w, grammar);
    emit_lexer_impl(w, grammar);
    if let Some(parser) = parser {
        cursor::emit(w, &scanner, parser);
        trivia::emit(w, grammar, &scanner);
    }
    scanner.emit(w);
    names
}

fn emit_enum(w: &mut Writer, grammar: &Grammar, names: &Names) {
    w.line(
        "/// A token of the grammar. `fl_runtime::Lexer::lex` splits a text into these.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Token {",
    );
    for (index, token) in grammar.tokens.iter().enumerate().filter(|(_, token)| !token.skip) {
        let description =
            token.describe().replace(|c: char| !c.is_ascii_graphic() && !c.is_alphanumeric(), " ");
        put!(w, "/// `` {description} ``\n{} = {index},", names.get(TokenId::new(index)));
    }
    w.line("}");
}

fn emit_input_type(w: &mut Writer, grammar: &Grammar) {
    let (input, bytes) = match grammar.input {
        Input::Text => ("str", "input.as_bytes()"),
        Input::Bytes => ("[u8]", "input"),
    };
    put!(
        w,
        "
        type Found = rt::Found<Token>;
        type Input = {input};

        #[inline(always)]
        fn as_bytes(input: &Input) -> &[u8] {{
            {bytes}
        }}"
    );
}

fn emit_lexer_impl(w: &mut Writer, grammar: &Grammar) {
    let input = if grammar.input == Input::Text { "str" } else { "[u8]" };
    put!(
        w,
        "
        impl<'input> rt::Lexer<'input> for Token {{
            type Input = {input};
            type Extras = ();
            type __Kind = Self;

            {INLINE}
            fn __next(input: &'input Input, position: usize, memo: &mut rt::Memo) -> (Found, usize, usize) {{
                next(as_bytes(input), position, memo)
            }}

            #[inline(always)]
            fn __token(kind: Self, _: &mut rt::Lexeme<'input, Self>) -> rt::Outcome<Self> {{
                rt::Outcome::Token(kind)
            }}
        }}"
    );
}

/// One automaton, ready to be written as code.
struct Scanner<'a> {
    grammar: &'a Grammar,
    names: &'a Names,
    /// It lacks the tokens that are in `keywords`.
    automaton: &'a Automaton,
    keywords: Option<PerfectHash<'a>>,
    graph: Graph,
}

impl<'a> Scanner<'a> {
    fn new(grammar: &'a Grammar, names: &'a Names, lexer: &'a Lexer, keywords: Option<&'a Keywords>) -> Self {
        let hashed = keywords.and_then(|keywords| {
            Some((&keywords.automaton, Some(PerfectHash::find(grammar, &keywords.words)?)))
        });
        let (automaton, keywords) = hashed.unwrap_or_else(|| (lexer.automaton(), None));
        Self { grammar, names, automaton, keywords, graph: Graph::new(automaton, grammar) }
    }

    fn emit(&self, w: &mut Writer) {
        direct::emit(w, self);
        if let Some(keywords) = &self.keywords {
            keywords.emit(w, self.names);
        }
        table::emit(w, self);
    }

    fn name(&self, token: TokenId) -> &str {
        self.names.get(token)
    }

    /// Whether the text of `token` may turn out to be a keyword.
    fn is_host(&self, token: TokenId) -> bool {
        self.keywords.as_ref().is_some_and(|keywords| keywords.hosts.binary_search(&token).is_ok())
    }

    /// Whether a match of `token` is always that token, and neither trivia nor a keyword nor only its start.
    fn is_plain(&self, token: TokenId) -> bool {
        let declared = self.grammar.token(token);
        !declared.skip && declared.extension.is_none() && !self.is_host(token)
    }

    /// The constant `Found` for `token`.
    fn constant(&self, token: TokenId) -> String {
        if self.grammar.token(token).skip {
            "Found::Trivia".to_string()
        } else {
            format!("Found::Token(Token::{})", self.name(token))
        }
    }

    /// The `Found` for a match of `token` from `start` to `end`, with keywords told apart.
    fn found(&self, token: TokenId, end: &str) -> String {
        if self.is_host(token) {
            format!("Found::Token(KEYWORDS.get(bytes, start, {end}, Token::{}))", self.name(token))
        } else {
            self.constant(token)
        }
    }
}
