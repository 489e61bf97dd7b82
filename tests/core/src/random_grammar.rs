//! Small random `.fl` grammars, of no class in particular.

use crate::rng::Rng;

/// The literals that they use.
pub const TOKENS: [&str; 4] = ["a", "b", "c", ","];

fn random_item(rng: &mut Rng, rules: &[&str], ebnf: bool) -> String {
    if ebnf && rng.one_in(3) {
        let (x, y) = (random_item(rng, rules, false), random_item(rng, rules, false));
        let forms = ["X?", "X*", "X+", "(X | Y)", "(X Y)*", "X* % Y", "X+ %% Y"];
        return rng.pick(&forms).replace('X', &x).replace('Y', &y);
    }
    if rng.one_in(3) { (*rng.pick(rules)).to_owned() } else { format!("{:?}", rng.pick(&TOKENS)) }
}

/// Up to three rules, at times with EBNF.
pub fn random_grammar(rng: &mut Rng) -> String {
    let (rules, ebnf) = (&["S", "A", "B"][..1 + rng.below(3)], rng.one_in(3));
    let mut text = String::from("skip \" \";\npub ");
    for rule in rules {
        let mut alternatives = Vec::new();
        for _ in 0..1 + rng.below(3) {
            let length = if rng.one_in(10) { 0 } else { 1 + rng.below(3) };
            alternatives
                .push((0..length).map(|_| random_item(rng, rules, ebnf)).collect::<Vec<_>>().join(" "));
        }
        text += &format!("{rule} = {};\n", alternatives.join(" | "));
    }
    text
}
