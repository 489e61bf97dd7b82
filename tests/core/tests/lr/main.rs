//! The LR classes against their definitions, published tables, Bison and Grammophone.

mod bison;
mod definition;
mod known;
mod properties;

use fl_core::bnf::Bnf;
use fl_core_tests::rng::Rng;
use fl_core_tests::rules::from_rules;

/// A reduced grammar with a sentence. Every third is made of short rules in like contexts, which is
/// where LALR(1) and LR(1) differ.
fn random_grammar(seed: u64) -> Bnf {
    let mut rng = Rng::new(seed);
    let (nonterminals, terminals) = (["S", "A", "B", "C"], ["a", "b", "c", "d"]);
    loop {
        let (mut rules, count) = (Vec::new(), 2 + rng.below(3));
        if seed.is_multiple_of(3) {
            for before in ["a", "b"] {
                rules.extend(["A", "B"].map(|inner| ("S", vec![before, inner, *rng.pick(&terminals)])));
            }
            rules.extend([("A", vec!["c"]), ("B", vec!["c"])]);
        }
        for lhs in &nonterminals[..count] {
            for _ in 0..rng.below(3) + usize::from(!seed.is_multiple_of(3)) {
                let length = rng.below(4);
                let symbol =
                    |_| if rng.one_in(2) { *rng.pick(&terminals) } else { *rng.pick(&nonterminals[..count]) };
                rules.push((*lhs, (0..length).map(symbol).collect()));
            }
        }
        let bnf = from_rules(&rules);
        if !bnf.is_empty_language() {
            return bnf.reduced();
        }
    }
}
