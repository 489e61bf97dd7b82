//! Small random grammars and automata, and their short words, made from the definitions.

use std::collections::BTreeSet;

use fl_core::Span;
use fl_core::automata::StateId;
use fl_core::bnf::Bnf;
use fl_core::theory::Fa;
use fl_core_tests::rng::Rng;
use fl_core_tests::words::sentences;

pub(crate) const LONGEST: usize = 5;

pub(crate) type Words = BTreeSet<String>;

pub(crate) fn concat(left: &Words, right: &Words) -> Words {
    let after = |u: &String| {
        right.iter().filter(|v| u.len() + v.len() <= LONGEST).map(|v| format!("{u}{v}")).collect::<Vec<_>>()
    };
    left.iter().flat_map(after).collect()
}

pub(crate) fn star(words: &Words) -> Words {
    (0..LONGEST).fold(Words::from([String::new()]), |all, _| &all | &concat(&all, words))
}

pub(crate) fn accepted(fa: &Fa) -> Words {
    let all = star(&fa.alphabet().iter().cloned().collect());
    all.into_iter().filter(|word| fa.accepts(word.chars().map(String::from))).collect()
}

pub(crate) fn derived(bnf: &Bnf) -> Words {
    sentences(bnf, LONGEST).iter().map(|word| word.concat()).collect()
}

pub(crate) fn random_fa(rng: &mut Rng) -> Fa {
    let alphabet = *rng.pick(&[["a", "b"], ["b", "a"], ["a", "b"], ["c", "a"]]);
    let (mut fa, count) = (Fa::over(alphabet), 1 + rng.below(3));
    for _ in 0..count {
        let state = fa.add_state("");
        fa.set_accepting(state, rng.one_in(2));
    }
    (0..1 + rng.below(2)).for_each(|_| fa.add_start(StateId::new(rng.below(count))));
    for _ in 0..count + rng.below(6) {
        let letter = (!rng.one_in(6)).then(|| fa.letter(alphabet[rng.below(2)]));
        fa.add_edge(StateId::new(rng.below(count)), letter, StateId::new(rng.below(count)));
    }
    fa
}

/// Rules such as `S aSb`, where capitals are nonterminals.
pub(crate) fn grammar<S: AsRef<str>>(rules: &[S]) -> Bnf {
    let mut bnf = Bnf::new(&rules[0].as_ref()[..1]);
    for rule in rules.iter().map(S::as_ref) {
        let lhs = bnf.nonterminal(&rule[..1]);
        let symbol = |c: char| match c.is_uppercase() {
            true => bnf.nonterminal(&c.to_string()).into(),
            false => bnf.terminal(&c.to_string()).into(),
        };
        let rhs = rule[2..].chars().map(symbol).collect();
        bnf.add_production(lhs, rhs, Span::default());
    }
    bnf
}

pub(crate) fn random_grammar(rng: &mut Rng) -> Bnf {
    let rule = |lhs| {
        format!(
            "{lhs} {}",
            (0..rng.below(4)).map(|_| *rng.pick(&['a', 'b', 'a', 'S', 'A'])).collect::<String>()
        )
    };
    grammar(&['S', 'S', 'S', 'A', 'A'].map(rule))
}
