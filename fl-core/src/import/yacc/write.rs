//! Plain rules as a file for Bison.
//!
//! A literal token is written in quotes, and any other is declared by its name. Productions keep their
//! order, since it decides reduce/reduce conflicts.

use rustc_hash::FxHashSet;

use super::{MID_RULE, Precedence};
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
            levels[level].push(name(id.into()).to_owned());
        }
    }
    // A level of prefix operators has no token of its own.
    let productions = || (0..bnf.productions().len()).map(ProductionId::new);
    for level in productions().filter_map(|id| precedence.of_production(bnf, id)) {
        if levels[level].is_empty() {
            levels[level].push(identifier(&format!("LEVEL_{}", level + 1), &mut taken));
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
    let has_default =
        productions().all(|id| default(id).is_none() || precedence.of_production(bnf, id).is_some());
    if !has_default {
        text += "%no-default-prec\n";
    }
    if precedence.is_glr {
        text += "%glr-parser\n";
    }
    for (directive, count) in [("expect", precedence.expect), ("expect-rr", precedence.expect_rr)] {
        text.extend(count.map(|(count, _)| format!("%{directive} {count}\n")));
    }

    let starts: Vec<_> = bnf.entries().iter().map(|&id| name(id.into())).collect();
    text += &format!("%start {}\n\n%%\n", starts.join(" "));
    let is_action =
        |symbol: Symbol| symbol.nonterminal().is_some_and(|id| bnf.name(id).starts_with(MID_RULE));
    let is_written = |lhs| !is_action(Symbol::from(lhs)) && (lhs != bnf.start() || !bnf.joins_entries());
    let mut written: Vec<_> = productions().filter(|&id| is_written(bnf.production(id).lhs)).collect();
    // The helpers of a repetition or group come after the rule that they are in.
    written.sort_by_key(|&id| Some(bnf.production(id).lhs).filter(|&lhs| bnf.rule(lhs).is_none()));
    for rule in written.chunk_by(|&one, &other| bnf.production(one).lhs == bnf.production(other).lhs) {
        let alternatives = rule.iter().map(|&id| {
            let rhs = &bnf.production(id).rhs;
            let mut words: Vec<&str> =
                rhs.iter().map(|&it| if is_action(it) { "{}" } else { name(it) }).collect();
            words.extend(rhs.last().map_or(Some("%empty"), |&last| is_action(last).then_some("{}")));
            let level =
                precedence.of_production(bnf, id).filter(|&it| !has_default || default(id) != Some(it));
            words.extend(level.into_iter().flat_map(|it| ["%prec", &levels[it][0]]));
            words.join(" ")
        });
        let alternatives = alternatives.collect::<Vec<_>>().join("\n    | ");
        text += &format!("\n{}\n    : {alternatives}\n    ;\n", name(bnf.production(rule[0]).lhs.into()));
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
    let mut name = name.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
    if !name.starts_with(|c: char| c.is_ascii_alphabetic()) {
        name.insert(0, 'x');
    }
    while !taken.insert(name.clone()) {
        name += &format!("_{}", taken.len());
    }
    name
}
