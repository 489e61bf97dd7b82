//! Seeded random grammars for the shift-reduce methods, as `.fl` text. Many are not in the class; callers filter.

use std::collections::BTreeSet;

use fl_core::bnf::{Bnf, Symbol};
use fl_core::grammar::{Grammar, Method, Pattern};
use fl_core::{Diagnostics, Limits, Sources, precedence};

use crate::random;

/// Both shift-reduce methods.
pub const METHODS: [Method; 2] = [Method::Precedence, Method::Functions];

/// The grammar of a seed, whose rules give their outlines. For an even seed it is the EBNF of
/// [`random::grammar`]; for an odd one, that is made plain, rid of what no splitting mends, and stratified.
pub fn grammar(seed: u64, method: Method) -> String {
    let ebnf = random::grammar(seed, true);
    let rules = if seed.is_multiple_of(2) { ebnf } else { stratified(ebnf) };
    format!("#![method({})]\n{rules}", method.name())
}

fn stratified(ebnf: String) -> String {
    let (mut sources, limits) = (Sources::new(), Limits::new());
    let file = sources.add("random.fl", ebnf);
    let grammar = fl_core::read::fl(&mut sources, file, &limits, &mut Diagnostics::new()).unwrap();
    let plain = Bnf::from_grammar(&grammar);
    let (mut bnf, mut seen, nullable) = (plain.without_productions(), BTreeSet::new(), plain.nullable());
    for production in plain.productions() {
        let mut shortest = production.rhs.clone();
        shortest.retain(|symbol| symbol.nonterminal().is_none_or(|id| !nullable.contains(id)));
        for rhs in [production.rhs.clone(), shortest] {
            if !rhs.is_empty() && seen.insert(rhs.clone()) {
                bnf.add_production(production.lhs, rhs, production.span);
            }
        }
    }
    let bnf = precedence::stratify(&bnf.reduced(), &limits).unwrap();
    let mut text = "use crate::compiled::Outline;\nskip \" \";\npub ".to_owned();
    for lhs in bnf.nonterminals() {
        let name = written(&grammar, &bnf, lhs.into());
        text += &format!("{name} -> String =\n");
        for rhs in bnf.productions_of(lhs).iter().map(|&id| &bnf.production(id).rhs) {
            let item = |(at, &symbol)| format!("v{at}:{} ", written(&grammar, &bnf, symbol));
            let items: String = rhs.iter().enumerate().map(item).collect();
            let values: String = (0..rhs.len()).map(|at| format!(" + &v{at}.outline()")).collect();
            text += &format!("    | {items}=> {{ String::from(\"{name}(\"){values} + \")\" }}\n");
        }
        text += ";\n";
    }
    text
}

fn written(grammar: &Grammar, bnf: &Bnf, symbol: Symbol) -> String {
    match symbol {
        Symbol::Nonterminal(id) => format!("R{}", id.index()),
        Symbol::Terminal(id) => {
            let token = grammar.token(bnf.token(id).unwrap());
            match &token.pattern {
                Pattern::Regex(pattern) => format!("r{pattern:?}"),
                _ => format!("{:?}", token.literal().unwrap()),
            }
        }
    }
}
