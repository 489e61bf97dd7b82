//! Shows that fl and its peers do the same work: the same tokens, trees and values.
use std::fmt::Debug;

use crate::inputs::Language;
use crate::{expr, json, lex};

const TRICKY_JSON: &str = r#" [ -0.5e+3 , "\u00e9\"é" , { } , [ ] , { "a" : null , "b" : [true,false] } ] "#;
const BAD_JSON: &[&str] =
    &["", "[1,]", "[01]", "[1.]", "[1e]", "[1 2]", "[1]]", "{1:2}", r#"{"a" 1}"#, r#""\x""#, r#""\u12""#, "\"\n\"", "nul"];

/// Compares all peers on one input, and says what they agree on.
pub fn input(language: Language, src: &str) -> Result<String, String> {
    match language {
        Language::Json => {
            same_tokens::<lex::fl::json::lexer::Token, lex::json_logos::Token>(src)?;
            same_tree(src)?;
            Ok(same_totals(language, src)? + " and the same tree")
        }
        Language::C => {
            same_tokens::<lex::fl::c::lexer::Token, lex::c_logos::Token>(src)?;
            same_totals(language, src)
        }
        Language::Rust => {
            same_tokens::<lex::rust_logos::Token, lex::rust_logos::Token>(src)?;
            same_totals(language, src)
        }
        Language::Expr => {
            let want = expr::hand::eval(src).ok_or("hand-pratt rejects it")?;
            match expr::PEERS.iter().find(|(_, f)| f(src) != Some(want)) {
                Some((name, _)) => Err(format!("{name} gives another value")),
                None => Ok(format!("the same value, {want}")),
            }
        }
    }
}

/// Compares all JSON parsers on odd and on malformed texts.
pub fn json_edge_cases() -> Result<(), String> {
    input(Language::Json, TRICKY_JSON)?;
    for bad in BAD_JSON {
        if let Some((name, _)) = json::PEERS.iter().find(|(_, f)| f(bad, &mut |_| ()).is_ok()) {
            return Err(format!("{name} accepts {bad:?}"));
        }
    }
    Ok(())
}

/// Compares fl with logos token by token, by name and span.
fn same_tokens<'a, Ours, Theirs>(src: &'a str) -> Result<(), String>
where
    Ours: fl_runtime::Lexer<'a, Input = str> + Debug,
    Theirs: logos::Logos<'a, Source = str, Extras = ()> + Debug,
{
    let mut ours = Ours::lex(src);
    let mut theirs = Theirs::lexer(src).spanned();
    loop {
        let our = ours.next().transpose().map_err(|e| format!("fl: {e}"))?.map(|(t, span)| (format!("Ok({t:?})"), span));
        match (our, theirs.next().map(|(token, span)| (format!("{token:?}"), span))) {
            (None, None) => return Ok(()),
            (our, their) if our != their => return Err(format!("fl gives {our:?} and logos gives {their:?}")),
            _ => {}
        }
    }
}

fn same_totals(language: Language, src: &str) -> Result<String, String> {
    let peers = lex::peers(language);
    let want = peers[0].1(src).ok_or_else(|| format!("{} rejects it", peers[0].0))?;
    match peers.iter().find(|(_, f)| f(src) != Some(want)) {
        Some((name, _)) => Err(format!("{name} gives other tokens than {}", peers[0].0)),
        None => Ok(format!("the same {} tokens", want.tokens)),
    }
}

fn same_tree(src: &str) -> Result<(), String> {
    let want = json::logos_rd::parse(src)?;
    for (name, f) in json::PEERS {
        let mut is_same = false;
        f(src, &mut |tree| is_same = tree.is_none_or(|tree| *tree == want)).map_err(|e| format!("{name}: {e}"))?;
        if !is_same {
            return Err(format!("{name} gives another tree than logos+rd"));
        }
    }
    Ok(())
}
