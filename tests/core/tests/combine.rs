//! Combinations and comparisons of languages, against sets of short words made from the definitions.

use std::collections::BTreeSet;

use fl_core::automata::StateId;
use fl_core::bnf::{Bnf, Symbol};
use fl_core::theory::combine::{automata, grammars};
use fl_core::theory::compare::{Inclusion, Language, Relation, compare, inclusion};
use fl_core::theory::{Fa, Working};
use fl_core::{Limit, Limits, Span};
use fl_core_tests::rng::Rng;

const LONGEST: usize = 5;

type Words = BTreeSet<String>;

fn concat(left: &Words, right: &Words) -> Words {
    let after = |u: &String| {
        right.iter().filter(|v| u.len() + v.len() <= LONGEST).map(|v| format!("{u}{v}")).collect::<Vec<_>>()
    };
    left.iter().flat_map(after).collect()
}

fn star(words: &Words) -> Words {
    (0..LONGEST).fold(Words::from([String::new()]), |all, _| &all | &concat(&all, words))
}

fn reverse(words: &Words) -> Words {
    words.iter().map(|word| word.chars().rev().collect()).collect()
}

fn accepted(fa: &Fa) -> Words {
    let all = star(&fa.alphabet().iter().cloned().collect());
    all.into_iter().filter(|word| fa.accepts(word.chars().map(String::from))).collect()
}

fn derived(bnf: &Bnf) -> Words {
    let mut sets = vec![Words::new(); bnf.nonterminals().len()];
    loop {
        let before = sets.clone();
        for production in bnf.productions().iter().rev() {
            let words =
                production.rhs.iter().fold(Words::from([String::new()]), |words, &symbol| match symbol {
                    Symbol::Terminal(id) => concat(&words, &Words::from([bnf.name(id).to_owned()])),
                    Symbol::Nonterminal(id) => concat(&words, &sets[id.index()]),
                });
            sets[production.lhs.index()].extend(words);
        }
        if sets == before {
            return sets.swap_remove(bnf.start().index());
        }
    }
}

fn random_fa(rng: &mut Rng) -> Fa {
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
fn grammar<S: AsRef<str>>(rules: &[S]) -> Bnf {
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

fn random_grammar(rng: &mut Rng) -> Bnf {
    let rule = |lhs| {
        format!(
            "{lhs} {}",
            (0..rng.below(4)).map(|_| *rng.pick(&['a', 'b', 'a', 'S', 'A'])).collect::<String>()
        )
    };
    grammar(&['S', 'S', 'S', 'A', 'A'].map(rule))
}

/// Checks a verdict against the short words, and gives it back.
fn check(verdict: Inclusion, inner: &Words, outer: &Words) -> Inclusion {
    let shortest = (inner - outer).iter().map(String::len).min();
    match verdict.witness().map(<[String]>::concat).filter(|word| word.len() <= LONGEST) {
        Some(word) => {
            assert!(inner.contains(&word) && !outer.contains(&word) && Some(word.len()) == shortest)
        }
        None => assert_eq!(shortest, None, "{verdict:?}"),
    }
    verdict
}

#[test]
fn automata_combine_and_compare_as_sets_do() {
    let (mut rng, limits, on) = (Rng::new(1), &Limits::new(), &mut Working::new(true));
    for _ in 0..150 {
        let (a, b) = (&random_fa(&mut rng), &random_fa(&mut rng));
        let (x, y) = (&accepted(a), &accepted(b));
        assert_eq!(accepted(&automata::union(a, b, on)), x | y);
        assert_eq!(accepted(&automata::concat(a, b, on)), concat(x, y));
        assert_eq!(accepted(&automata::star(a, on)), star(x));
        assert_eq!(accepted(&automata::reverse(a, on)), reverse(x));
        assert_eq!(accepted(&automata::intersect(a, b, limits, on).unwrap()), x & y);
        assert_eq!(accepted(&automata::difference(a, b, limits, on).unwrap()), x - y);
        let all = star(&a.alphabet().iter().cloned().collect());
        assert_eq!(accepted(&automata::complement(a, limits, on).unwrap()), &all - x);
        let verdict = check(inclusion(Language::Regular(a), Language::Regular(b), limits, on), x, y);
        assert!(!matches!(verdict, Inclusion::Unknown { .. }));
        if let Some(least) = (x - y).into_iter().min_by_key(String::len) {
            assert_eq!(verdict.witness().unwrap().concat(), least);
        }
    }
}

#[test]
fn grammars_combine_and_compare_as_sets_do() {
    let (mut rng, mut limits, on) = (Rng::new(2), Limits::new(), &mut Working::new(true));
    limits.set(Limit::Length, LONGEST);
    for _ in 0..100 {
        let (g, h, fa) = (&random_grammar(&mut rng), &random_grammar(&mut rng), &random_fa(&mut rng));
        let (x, y, r) = (&derived(g), &derived(h), &accepted(fa));
        assert_eq!(derived(&grammars::union(g, h, on)), x | y);
        assert_eq!(derived(&grammars::concat(g, h, on)), concat(x, y));
        assert_eq!(derived(&grammars::star(g, on)), star(x));
        assert_eq!(derived(&grammars::reverse(g, on)), reverse(x));
        assert_eq!(derived(&grammars::intersect(g, fa, &limits, on).unwrap()), x & r);
        assert_eq!(derived(&grammars::difference(g, fa, &limits, on).unwrap()), x - r);
        let (g, h, fa) = (Language::ContextFree(g), Language::ContextFree(h), Language::Regular(fa));
        assert!(!matches!(check(inclusion(g, fa, &limits, on), x, r), Inclusion::Unknown { .. }));
        check(inclusion(fa, g, &limits, on), r, x);
        check(inclusion(g, h, &limits, on), x, y);
    }
}

#[test]
fn grammars_are_equal_only_with_a_proof() {
    let mut limits = Limits::new();
    limits.set(Limit::Length, 4);
    let relation = |left: &[&str], right: &[&str]| {
        let (left, right) = (grammar(left), grammar(right));
        compare(Language::ContextFree(&left), Language::ContextFree(&right), &limits, &mut Working::off())
            .relation()
    };
    assert_eq!(relation(&["S aSb", "S "], &["T ", "T aTb"]), Relation::Equal);
    assert_eq!(relation(&["S aSb", "S "], &["S aT", "S ", "T Sb"]), Relation::Unknown);
    assert_eq!(relation(&["S AA", "A aaaa"], &["S aaaaaaaa"]), Relation::Equal);
    assert_eq!(relation(&["S ", "S ab", "S aabb"], &["S aSb", "S "]), Relation::Subset);
}

#[test]
fn a_long_rule_does_not_multiply() {
    let mut fa = Fa::new();
    let (letter, states) = (fa.letter("a"), [0; 5].map(|_| fa.add_state("")));
    (0..5).for_each(|at| fa.add_edge(states[at], Some(letter), states[(at + 1) % 5]));
    fa.add_start(states[0]);
    fa.set_accepting(states[3], true);
    let bnf = grammar(&[&format!("S {}", "A".repeat(30)), "A aA", "A "]);
    let product = grammars::intersect(&bnf, &fa, &Limits::new(), &mut Working::off()).unwrap();
    assert!(product.productions().len() < 1500);
    assert_eq!(derived(&product), Words::from(["aaa".to_owned()]));
}
