//! Plain rules as a file for Bison.
//!
//! A literal token is written in quotes, and any other is declared by its name.

use rustc_hash::FxHashSet;

use super::Precedence;
use crate::bnf::{Bnf, ProductionId, Symbol, TerminalId};
use crate::grammar::Grammar;
use crate::lr::Resolution;

/// The text of a `.y` file for `bnf`, which is the plain form of `grammar`. Each of its
/// nonterminals must have a production. The patterns of tokens are not written.
pub fn write(grammar: &Grammar, bnf: &Bnf, precedence: &Precedence) -> String {
    let mut taken = FxHashSet::from_iter(["error", "YYerror", "YYEOF", "YYUNDEF"].map(String::from));
    let (mut text, mut terminals) = (String::new(), Vec::new());
    for id in bnf.terminals() {
        let literal = bnf.token(id).map_or(Some(bnf.name(id)), |token| grammar.token(token).literal());
        terminals.push(match literal.and_then(quoted).filter(|it| taken.insert(it.clone())) {
            Some(quoted) => quoted,
            None if bnf.name(id) == "error" => "error".to_owned(),
            None => {
                let name = identifier(bnf.name(id), &mut taken);
                text += &format!("%token {name}\n");
                name
            }
        });
    }
    let nonterminals: Vec<_> = bnf.nonterminals().map(|id| identifier(bnf.name(id), &mut taken)).collect();
    let name = |symbol: Symbol| match symbol {
        Symbol::Terminal(id) => terminals[id.index()].as_str(),
        Symbol::Nonterminal(id) => nonterminals[id.index()].as_str(),
    };

    let mut levels = vec![Vec::new(); precedence.levels.len()];
    for id in bnf.terminals() {
        if let Some(level) = precedence.of_terminal(bnf, id) {
            levels[level].push(name(id.into()));
        }
    }
    for (members, (tie, _)) in levels.iter().zip(&precedence.levels).filter(|it| !it.0.is_empty()) {
        let directive = match tie {
            Some(Resolution::Reduce) => "left",
            Some(Resolution::Shift) => "right",
            Some(Resolution::Error) => "nonassoc",
            None => "precedence",
        };
        text += &format!("%{directive} {}\n", members.join(" "));
    }
    let default = |id| precedence.of_terminal(bnf, last_terminal(bnf, id)?);
    let has_default = (0..bnf.productions().len())
        .map(ProductionId::new)
        .all(|id| default(id).is_none() || precedence.of_production(bnf, id).is_some());
    if !has_default {
        text += "%no-default-prec\n";
    }
    for (directive, count) in [("expect", precedence.expect), ("expect-rr", precedence.expect_rr)] {
        text.extend(count.map(|(count, _)| format!("%{directive} {count}\n")));
    }

    text += &format!("%start {}\n\n%%\n", name(bnf.start().into()));
    for lhs in bnf.nonterminals() {
        let alternatives = bnf.productions_of(lhs).iter().map(|&id| {
            let mut words: Vec<&str> = bnf.production(id).rhs.iter().map(|&symbol| name(symbol)).collect();
            words.extend(words.is_empty().then_some("%empty"));
            let level =
                precedence.of_production(bnf, id).filter(|&it| !has_default || default(id) != Some(it));
            words.extend(level.and_then(|it| levels[it].first()).into_iter().flat_map(|&it| ["%prec", it]));
            words.join(" ")
        });
        let alternatives = alternatives.collect::<Vec<_>>().join("\n    | ");
        text += &format!("\n{}\n    : {alternatives}\n    ;\n", name(lhs.into()));
    }
    text
}

fn last_terminal(bnf: &Bnf, id: ProductionId) -> Option<TerminalId> {
    bnf.production(id).rhs.iter().rev().find_map(|symbol| symbol.terminal())
}

/// The literal in quotes, unless it holds a NUL, which Bison refuses.
fn quoted(literal: &str) -> Option<String> {
    let quote = if literal.len() == 1 { '\'' } else { '"' };
    let escape = |c: char| match c {
        '\n' | '\r' | '\t' | '\\' => c.escape_default().to_string(),
        c if c == quote => format!("\\{c}"),
        c if c.is_ascii_control() => format!("\\{:03o}", u32::from(c)),
        c => c.to_string(),
    };
    let inside: String = literal.chars().map(escape).collect();
    (!literal.contains('\0')).then(|| format!("{quote}{inside}{quote}"))
}

/// An identifier of C that is like `name` and is not yet taken.
fn identifier(name: &str, taken: &mut FxHashSet<String>) -> String {
    let mut name = name.replace("$@", "action_").replace(|c: char| !c.is_ascii_alphanumeric(), "_");
    if !name.starts_with(|c: char| c.is_ascii_alphabetic()) {
        name.insert(0, 'x');
    }
    while !taken.insert(name.clone()) {
        name += &format!("_{}", taken.len());
    }
    name
}
