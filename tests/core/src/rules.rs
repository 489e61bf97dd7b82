//! Plain grammars that are made without fl's readers.

use fl_core::Span;
use fl_core::bnf::{Bnf, Symbol};

use crate::rng::Rng;

/// The first left side is the start, and whatever has no rule is a terminal.
pub fn from_rules(rules: &[(&str, Vec<&str>)]) -> Bnf {
    let mut bnf = Bnf::new(rules[0].0);
    let sides: Vec<_> = rules.iter().map(|(lhs, _)| bnf.nonterminal(lhs)).collect();
    for (lhs, (_, rhs)) in sides.into_iter().zip(rules) {
        let symbol =
            |name: &&str| bnf.find_nonterminal(name).map_or_else(|| bnf.terminal(name).into(), Symbol::from);
        let rhs = rhs.iter().map(symbol).collect();
        bnf.add_production(lhs, rhs, Span::default());
    }
    bnf
}

/// The same, from lines such as `S -> a S b | ε`.
pub fn from_lines(text: &str) -> Bnf {
    let rules = text.lines().map(|line| line.split_once(" -> ").unwrap()).flat_map(|(lhs, sides)| {
        sides.split('|').map(|rhs| (lhs.trim(), rhs.split_whitespace().filter(|&it| it != "ε").collect()))
    });
    from_rules(&rules.collect::<Vec<_>>())
}

/// Up to four nonterminals over `terminals`. ε-rules, cycles and useless symbols are all common.
pub fn random_bnf(rng: &mut Rng, terminals: &[&str]) -> Bnf {
    let mut bnf = Bnf::new("S");
    let rules: Vec<_> =
        ["S", "A", "B", "C"][..1 + rng.below(4)].iter().map(|it| bnf.nonterminal(it)).collect();
    let terminals = terminals.iter().map(|name| Symbol::from(bnf.terminal(name)));
    let symbols: Vec<Symbol> = rules.iter().map(|&it| it.into()).chain(terminals).collect();
    for &lhs in &rules {
        for _ in 0..1 + rng.below(3) {
            let rhs = (0..rng.below(4)).map(|_| *rng.pick(&symbols)).collect();
            bnf.add_production(lhs, rhs, Span::default());
        }
    }
    bnf
}
