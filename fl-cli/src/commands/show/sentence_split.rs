//! `fl show pumping` for a context-free grammar.

use std::collections::HashMap;

use fl_core::bnf::Bnf;
use fl_core::theory::{self, SentenceSplit};
use serde_json::{Value, json};

use crate::context::Context;
use crate::failure::{Failure, Status};
use crate::input::Operand;
use crate::output::{Answer, Document, Object, Table};

pub(super) fn run(operand: &Operand, text: Option<&str>, cx: &mut Context) -> Result<Answer, Failure> {
    let grammar = operand.grammar(cx)?;
    let text =
        text.ok_or_else(|| Failure::usage("there is no sentence to split", "give one with `--word`"))?;
    let (bnf, lexer, mut working) = (Bnf::from_grammar(&grammar), cx.lexer(&grammar)?, cx.working());
    let terminals: HashMap<_, _> = bnf.terminals().filter_map(|id| Some((bnf.token(id)?, id))).collect();
    let (mut word, mut texts) = (Vec::new(), Vec::new());
    for lexeme in lexer.scan(text.as_bytes()) {
        let piece = String::from_utf8_lossy(&text.as_bytes()[lexeme.span]).into_owned();
        let unknown =
            || Failure::usage(format!("`{piece}` is no terminal"), "`fl lex` shows how a text is split");
        if let Some(&terminal) = terminals.get(&lexeme.token.ok_or_else(unknown)?) {
            word.push(terminal);
            texts.push(piece);
        }
    }
    let split = theory::pumping_split(&bnf, &word, &grammar.limits, &mut working)?;
    let (parts, verdict) = match &split {
        SentenceSplit::Found { parts, .. } => (
            Some(parts.clone().map(|part| &texts[part])),
            "With v and x left out or repeated equally often, the word stays in the language.",
        ),
        SentenceSplit::TooShort => {
            (None, "The word is too short: no nonterminal stands below itself in its tree.")
        }
        SentenceSplit::NotASentence => (None, "The word is not in the language."),
    };
    let json = || {
        let parts = parts.map(|[u, v, w, x, y]| json!({ "u": u, "v": v, "w": w, "x": x, "y": y }));
        let object = Object::new().with("word", Value::from(texts.clone()));
        object.with("accepted", split != SentenceSplit::NotASentence).with("split", parts)
    };
    let document = || {
        let Some([u, v, w, x, y]) = parts else { return Document::new().paragraph(verdict) };
        let (fewer, more) = ([u, w, y].concat(), [u, v, v, w, x, x, y].concat());
        let mut table = Table::without_header();
        for (name, part) in
            [("u", u), ("v", v), ("w", w), ("x", x), ("y", y), ("uwy", &fewer), ("uvvwxxy", &more)]
        {
            table.row([name.to_owned(), if part.is_empty() { "ε".to_owned() } else { part.join(" ") }]);
        }
        Document::new().table(table).paragraph(verdict)
    };
    let status = if parts.is_some() { Status::Yes } else { Status::No };
    Ok(cx.answer(status, json, document).with_working(&working))
}
