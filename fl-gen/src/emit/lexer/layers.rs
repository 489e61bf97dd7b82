//! Lexers with modes, indentation, nested tokens or callbacks: layers over plain [`Scanner`]s.
//!
//! A skip that a layer must see is a token to the scanners, so their `Token` enum is private here and the
//! public one is in the module `public`. `extend` lengthens a match. With modes or indentation each mode
//! is a module, the runtime's `Context` chooses among them, and the cursor scans every token at once.

use fl_core::grammar::{Extension, Grammar, Input, TokenId};
use fl_core::lexer::{Lexer, rules};

use super::bytes::string_literal;
use super::{INLINE, Names, Scanner, Takes, cursor, emit_enum, emit_input_type, trivia};
use crate::emit::ALLOW;
use crate::emit::action::Actions;
use crate::emit::writer::{Writer, put};

/// Whether the lexer is more than one automaton.
pub(crate) fn is_layered(grammar: &Grammar) -> bool {
    grammar.has_lexer_state() || grammar.tokens.iter().any(|token| token.extension.is_some())
}

/// The statements that give a lossless parser its `tokens` and its `trivia`, if the lexer is layered.
pub(crate) fn layered_reader(grammar: &Grammar) -> Option<&'static str> {
    is_layered(grammar).then_some(if grammar.has_lexer_state() {
        // Here skips cannot be scanned again, so they are handed over among the tokens.
        "let mut memo = rt::Memo::default();
        let tokens = || match next_piece(input, 0, &mut memo, true) {
            (kind, start, end) if kind < END && RULES.roles[kind as usize].skip => (false, (rt::lossless::SKIP, start, end)),
            piece => (false, piece),
        };
        let trivia = |_| None;"
    } else {
        "let (mut at, mut memo, mut trivia_memo) = (0, rt::Memo::default(), rt::Memo::default());
        let tokens = move || {
            let white_to = skip_white(as_bytes(input), at);
            let piece = next_piece(input, white_to, &mut memo, false);
            at = piece.2;
            (piece.1 == white_to, piece)
        };
        let trivia = |at| {
            let (found, end) = scan_trivia(as_bytes(input), at, &mut trivia_memo);
            Some(extend(input, (found, at, end), &mut trivia_memo).2)
        };"
    })
}

/// Writes the calls of the user's callbacks. They go outside the lexer's module, in the scope of the actions.
pub(in crate::emit) fn emit_callbacks(w: &mut Writer, actions: &Actions<'_>) {
    let input = crate::emit::state::input_type(actions.grammar);
    for (index, token) in actions.grammar.tokens.iter().enumerate() {
        let Some(Extension::Callback(path)) = &token.extension else { continue };
        put!(w, "\n{ALLOW}\nimpl __lexer::Callbacks {{\n#[inline]");
        put!(w, "fn call_{index}(__matched: &{input}, __rest: &{input}) -> __rt::Option<__rt::usize> {{");
        actions.quote(w, path, "(", ")(__matched, __rest)");
        w.line("}\n}");
    }
}

/// Writes the items of the module. Among them is `next_piece`, which gives the kind of a fault too.
pub(super) fn emit(w: &mut Writer, grammar: &Grammar, lexer: &Lexer, parser: &Takes) {
    let has_state = grammar.has_lexer_state();
    let mut inner = Grammar::new();
    (inner.input, inner.tokens) = (grammar.input, grammar.tokens.clone());
    for token in inner.tokens.iter_mut().filter(|token| has_state || token.extension.is_some()) {
        token.skip = false;
    }
    let names = Names::new(&inner);
    emit_enum(w, &inner, &names);
    emit_input_type(w, grammar);
    emit_public(w, grammar);
    emit_extend(w, grammar);
    if !has_state {
        let keywords = lexer.keywords();
        let scanner = Scanner::new(&inner, &names, lexer, keywords.as_ref());
        emit_plain_pieces(w, grammar);
        cursor::emit(w, &scanner, parser);
        trivia::emit(w, grammar, &scanner);
        return scanner.emit(w);
    }
    emit_pieces_in_context(w, grammar);
    cursor::emit_eager(w, grammar, parser);
    for (id, name) in grammar.modes() {
        let (mode, keywords) = (lexer.mode(id), lexer.mode(id).keywords());
        put!(w, "\n/// The mode `{name}`.\nmod mode_{} {{\nuse super::{{Found, Token, rt}};", id.index());
        put!(
            w,
            "
            {INLINE}
            pub(super) fn first(bytes: &[u8], at: usize, memo: &mut rt::Memo) -> (Found, usize, usize) {{
                next(bytes, at, memo)
            }}"
        );
        Scanner::new(&inner, &names, mode, keywords.as_ref()).emit(w);
        w.line("}");
    }
}

fn emit_public(w: &mut Writer, grammar: &Grammar) {
    let names = Names::new(grammar);
    w.line("\npub(super) mod public {");
    emit_enum(w, grammar, &names);
    put!(
        w,
        "}}

        impl<'input> rt::Lexer<'input> for public::Token {{
            type Input = {};
            type Extras = ();
            type __Kind = u16;

            #[inline]
            fn __next(input: &'input Input, at: usize, memo: &mut rt::Memo) -> (rt::Found<u16>, usize, usize) {{
                match next_piece(input, at, memo, false) {{
                    (END, start, end) => (rt::Found::End, start, end),
                    (kind, start, end) => (rt::Found::Token(kind), start, end),
                }}
            }}

            #[inline]
            fn __token(kind: u16, _: &mut rt::Lexeme<'input, Self>) -> rt::Outcome<Self> {{
                rt::Outcome::Token(match kind {{",
        if grammar.input == Input::Text { "str" } else { "[u8]" }
    );
    for (index, _) in grammar.tokens.iter().enumerate().filter(|(_, token)| !token.skip) {
        put!(w, "{index} => Self::{},", names.get(TokenId::new(index)));
    }
    w.line("_ => return rt::Outcome::fault(kind, END),\n})\n}\n}");
}

/// Writes `extend`, which makes a piece of what a scanner found.
fn emit_extend(w: &mut Writer, grammar: &Grammar) {
    put!(
        w,
        "
        pub(super) struct Callbacks;

        {INLINE}
        fn extend(input: &Input, (found, start, end): (Found, usize, usize), memo: &mut rt::Memo) -> rt::Piece {{
            let kind = match found {{
                Found::Token(token) => token as u16,
                Found::End => END,
                _ => END + 1,
            }};
            match kind {{"
    );
    let extensions =
        || (0..).zip(&grammar.tokens).filter_map(|(index, it)| Some((index, it.extension.as_ref()?)));
    for (index, _) in extensions() {
        put!(
            w,
            "{index} => {{\nlet (kind, end) = extend_{index}(input, start, end, memo);\n(kind, start, end)\n}}"
        );
    }
    w.line("_ => (kind, start, end),\n}\n}");
    for (index, extension) in extensions() {
        let call = match extension {
            Extension::Nested(closer) => {
                format!("rt::nested(as_bytes(input), start..end, {})", string_literal(closer.as_bytes()))
            }
            _ => format!("rt::extended(input, start..end, memo, Callbacks::call_{index})"),
        };
        put!(
            w,
            "
            #[inline(never)]
            fn extend_{index}(input: &Input, start: usize, end: usize, memo: &mut rt::Memo) -> (u16, usize) {{
                match {call} {{
                    Ok(end) => ({index}, end),
                    Err((fault, end)) => (fault.kind(END), end),
                }}
            }}"
        );
    }
}

const NEXT_PIECE: &str =
    "/// The first token, fault or end from `at` on, or with `keep_skips` the first skip that a layer sees.
    fn next_piece(input: &Input, mut at: usize, memo: &mut rt::Memo, keep_skips: bool) -> rt::Piece {";

fn emit_plain_pieces(w: &mut Writer, grammar: &Grammar) {
    let skips =
        grammar.tokens.iter().enumerate().filter(|(_, token)| token.skip && token.extension.is_some());
    let skips: Vec<String> = skips.map(|(index, _)| index.to_string()).collect();
    put!(
        w,
        "\n{INLINE}\n{NEXT_PIECE}\nloop {{\nmatch extend(input, next(as_bytes(input), at, memo), memo) {{"
    );
    if !skips.is_empty() {
        put!(w, "({}, _, end) if !keep_skips => at = end,", skips.join(" | "));
    }
    w.line("piece => return piece,\n}\n}\n}");
}

fn emit_pieces_in_context(w: &mut Writer, grammar: &Grammar) {
    let (roles, indentation) = rules(grammar);
    put!(
        w,
        "\nconst END: u16 = {};\n\nconst RULES: rt::Rules<'static> = rt::Rules {{\nroles: &[",
        roles.len()
    );
    roles.iter().for_each(|role| put!(w, "rt::{role:?},"));
    put!(
        w,
        "],
        indentation: {indentation:?},
        }};

        #[inline(never)]
        {NEXT_PIECE}
            let (bytes, (context, memos)) = (as_bytes(input), memo.context({}));
            context.next(&RULES, bytes, keep_skips, |mode, at| {{
                let found = match mode {{",
        grammar.modes().count()
    );
    for mode in 1..grammar.modes().count() {
        put!(w, "{mode} => mode_{mode}::first(bytes, at, &mut memos[{mode}]),");
    }
    w.line("_ => mode_0::first(bytes, at, &mut memos[0]),\n};\nextend(input, found, &mut memos[0])\n})\n}");
}
