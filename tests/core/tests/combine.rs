//! Combinations and comparisons of languages, against sets of short words made from the definitions.

mod short_words;

use fl_core::theory::combine::{automata, grammars};
use fl_core::theory::compare::{Inclusion, Language, Relation, compare, inclusion};
use fl_core::theory::{Fa, Working};
use fl_core::{Limit, Limits};
use fl_core_tests::rng::Rng;
use short_words::*;

fn reverse(words: &Words) -> Words {
    words.iter().map(|word| word.chars().rev().collect()).collect()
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
