//! Regular grammars and the expressions of automata, against their words found by brute force.

use std::collections::{BTreeMap, BTreeSet};

use fl_core::ambiguity::Ambiguity;
use fl_core::bnf::{Bnf, Side, Symbol};
use fl_core::classify::Classifier;
use fl_core::theory::regular_grammar::{self, Error};
use fl_core::theory::{Expression, ExpressionMethod, Fa, Working};
use fl_core::{FileId, Limit, Limits, Span, read};
use fl_core_tests::read::context_free;
use fl_core_tests::rng::Rng;

const LONGEST: usize = 6;
const METHODS: [ExpressionMethod; 3] =
    [ExpressionMethod::Elimination, ExpressionMethod::Arden, ExpressionMethod::EdgeRemoval];

type Words = BTreeSet<String>;

fn grammar(text: &str) -> Bnf {
    context_free(text, read::Symbols::Auto)
}

fn random(seed: u64) -> Bnf {
    let (mut rng, mut bnf) = (Rng::new(seed), Bnf::new("S"));
    let heads: Vec<_> = ["S", "A", "B", "C"][..=rng.below(4)].iter().map(|it| bnf.nonterminal(it)).collect();
    let (letters, is_left) = (["a", "b"].map(|it| bnf.terminal(it)), rng.one_in(2));
    for &lhs in &heads {
        for _ in 0..2 + rng.below(2) {
            let length = *rng.pick(&[0, 1, 1, 1, 2, 3]);
            let mut rhs: Vec<Symbol> = (0..length).map(|_| (*rng.pick(&letters)).into()).collect();
            if !rng.one_in(3) {
                rhs.insert(if is_left { 0 } else { length }, (*rng.pick(&heads)).into());
            }
            bnf.add_production(lhs, rhs, Span::default());
        }
    }
    bnf
}

/// The short sentences, each with its number of trees up to two, as a least fixed point.
fn trees(bnf: &Bnf) -> BTreeMap<String, usize> {
    let mut known = vec![BTreeMap::<String, usize>::new(); bnf.nonterminals().len()];
    loop {
        let mut next = vec![BTreeMap::new(); known.len()];
        for production in bnf.productions() {
            let mut words = vec![(String::new(), 1)];
            for &symbol in &production.rhs {
                let letter = BTreeMap::from([(bnf.name(symbol).to_owned(), 1)]);
                let parts = symbol.nonterminal().map_or(&letter, |id| &known[id.index()]);
                let longer =
                    words.iter().flat_map(|(x, m)| parts.iter().map(move |(y, n)| (x.clone() + y, m * n)));
                words = longer.filter(|(word, _)| word.len() <= LONGEST).collect();
            }
            for (word, count) in words {
                let total = next[production.lhs.index()].entry(word).or_insert(0);
                *total = (*total + count).min(2);
            }
        }
        if next == known {
            return known.swap_remove(bnf.start().index());
        }
        known = next;
    }
}

fn words(bnf: &Bnf) -> Words {
    trees(bnf).into_keys().collect()
}

fn accepted(fa: &Fa) -> Words {
    let all = (0..=LONGEST).flat_map(|length| {
        (0..1 << length).map(move |bits| (0..length).map(|at| ["a", "b"][bits >> at & 1]).collect::<Vec<_>>())
    });
    all.filter(|word| fa.accepts(word)).map(|word| word.concat()).collect()
}

fn matched(expression: &Expression) -> Words {
    accepted(&expression.thompson(&Limits::new(), &mut Working::off()).unwrap())
}

fn product(first: &Words, second: &Words) -> Words {
    let all = first.iter().flat_map(|x| second.iter().map(move |y| x.clone() + y));
    all.filter(|word| word.len() <= LONGEST).collect()
}

fn has_start_on_right(bnf: &Bnf) -> bool {
    bnf.productions().iter().any(|it| it.rhs.contains(&bnf.start().into()))
}

fn is_regular(bnf: &Bnf) -> bool {
    let mut rules = bnf.productions().iter();
    bnf.linear_side().is_some()
        && rules.all(|rule| match rule.rhs.len() {
            0 => rule.lhs == bnf.start() && !has_start_on_right(bnf),
            length => length - rule.nonterminals().count() == 1,
        })
}

fn regular(bnf: &Bnf, side: Side) -> Bnf {
    regular_grammar::regular(bnf, side, &Limits::new(), &mut Working::off()).unwrap()
}

#[test]
fn each_form_keeps_the_language_has_its_shape_and_reads_back() {
    for seed in 0..150 {
        let (bnf, working) = (random(seed), &mut Working::new(seed % 10 == 0));
        let fa = Fa::from_grammar(&bnf).unwrap();
        let expected = words(&bnf);
        assert_eq!(accepted(&fa), expected, "{bnf}");
        let [right, left] = [Side::Right, Side::Left].map(|side| regular(&bnf, side));
        assert!(is_regular(&right) && right.is_linear(Side::Right), "{bnf}\n{right}");
        assert!(is_regular(&left) && left.is_linear(Side::Left), "{bnf}\n{left}");
        let graph = regular_grammar::without_final_rules(&bnf, &Limits::new(), working).unwrap();
        assert!(
            graph
                .productions()
                .iter()
                .all(|it| matches!((it.rhs.len(), it.nonterminals().count()), (0, 0) | (2, 1)))
        );
        let apart = regular_grammar::without_start_on_right(&bnf, working).unwrap();
        assert!(!has_start_on_right(&apart));
        for result in [right, left, graph, apart, fa.to_right_grammar(), fa.to_left_grammar()] {
            assert_eq!(words(&grammar(&result.to_string())), expected, "{bnf}\n{result}");
        }
    }
}

#[test]
fn union_concatenation_and_star_stay_regular() {
    for seed in 0..150 {
        let (first, second) = (random(seed), random(seed + 1000));
        let (x, y, limits, working) = (words(&first), words(&second), &Limits::new(), &mut Working::off());
        let star = (0..LONGEST).fold(Words::from([String::new()]), |all, _| &all | &product(&all, &x));
        for (result, expected) in [
            (regular_grammar::union(&first, &second, limits, working).unwrap(), &x | &y),
            (regular_grammar::concat(&first, &second, limits, working).unwrap(), product(&x, &y)),
            (regular_grammar::star(&first, limits, working).unwrap(), star),
        ] {
            assert!(is_regular(&result), "{result}");
            assert_eq!(words(&result), expected, "{first}\n{second}\n{result}");
        }
    }
}

#[test]
fn ambiguity_is_decided_with_a_shortest_sentence() {
    for seed in 0..400 {
        let bnf = random(seed);
        let shortest = trees(&bnf).into_iter().filter(|&(_, count)| count > 1).map(|(it, _)| it.len()).min();
        match Classifier::new(&bnf, &Limits::new()).ambiguity() {
            Ambiguity::Ambiguous(witness) => {
                assert!(witness.shortest);
                assert_eq!(Some(witness.sentence.len()).filter(|&it| it <= LONGEST), shortest, "{bnf}");
            }
            Ambiguity::Unambiguous(_) => assert_eq!(shortest, None, "{bnf}"),
            Ambiguity::Unknown { .. } => panic!("undecided: {bnf}"),
        }
    }
}

#[test]
fn no_length_bounds_an_ambiguous_sentence() {
    let bnf = grammar("S -> A | B\nA -> aaaaaaaA | aaaaaaa\nB -> aaaaaaaaaaaB | aaaaaaaaaaa");
    let classifier = Classifier::new(&bnf, &Limits::new());
    assert!(matches!(classifier.ambiguity(), Ambiguity::Ambiguous(witness) if witness.sentence.len() == 77));
}

#[test]
fn every_method_gives_an_expression_that_reads_back_in_both_syntaxes() {
    let limits = &Limits::new();
    for seed in 0..200 {
        let (bnf, working) = (random(seed), &mut Working::new(seed % 10 == 0));
        let (mut fa, expected) = (Fa::from_grammar(&bnf).unwrap(), words(&bnf));
        if seed % 3 == 0 {
            fa = fa.minimize(limits, working).unwrap();
        }
        if fa.state_count() > 9 {
            continue;
        }
        let short = fa.to_short_expression(limits, working);
        for found in
            METHODS.map(|method| fa.to_expression(method, limits, working)).into_iter().chain([short])
        {
            let found = found.unwrap();
            let book = Expression::read(&found.to_string(), FileId::default()).unwrap();
            let regex =
                Expression::read_regex(&found.to_regex().unwrap(), FileId::default(), None, limits).unwrap();
            assert_eq!(matched(&book), expected, "{bnf}\n{found}");
            assert_eq!(matched(&regex), expected, "{bnf}\n{found}");
        }
    }
}

#[test]
fn expressions_of_minimal_automata_are_short() {
    let (limits, working) = (&Limits::new(), &mut Working::off());
    for text in
        ["(a ∨ b)*abb", "a*b*", "(ab)*", "(a ∨ b)*", "(b ∨ ab*a)*", "∅", "ε", "(a ∨ b)*a(a ∨ b)(a ∨ b)"]
    {
        let fa = Expression::read(text, FileId::default()).unwrap().thompson(limits, working).unwrap();
        let found = fa.minimize(limits, working).unwrap().to_short_expression(limits, working).unwrap();
        assert_eq!(found.to_string(), text);
    }
}

#[test]
fn an_expression_stops_at_its_limit() {
    let (mut limits, working) = (Limits::new(), &mut Working::off());
    let expression = Expression::read_regex("[ab]*a[ab]{6}", FileId::default(), None, &limits).unwrap();
    let fa = expression.thompson(&limits, working).unwrap().minimize(&limits, working).unwrap();
    limits.set(Limit::ExpressionSize, 500);
    for method in METHODS {
        assert_eq!(fa.to_expression(method, &limits, working).unwrap_err().limit, Limit::ExpressionSize);
    }
}

#[test]
fn worked_examples_of_the_forms() {
    let (limits, working) = (&Limits::new(), &mut Working::off());
    assert_eq!(
        regular(&grammar("A -> abB | ba\nB -> b | A | ε"), Side::Right).to_string(),
        "A -> a A1 | b A2\nB -> b | a A1 | b A2\nA1 -> b B | b\nA2 -> a\n"
    );
    let turned = regular(&grammar("S -> a | Ab\nA -> a | Ab"), Side::Right);
    assert_eq!(turned.to_string(), "S' -> a | a A\nA -> b | b A\n");
    let bnf = grammar("S -> bS | aA\nA -> b");
    let graph = regular_grammar::without_final_rules(&bnf, limits, working).unwrap();
    assert_eq!(graph.to_string(), "S -> b S | a A\nA -> b F\nF -> ε\n");
    let apart = regular_grammar::without_start_on_right(&bnf, working).unwrap();
    assert_eq!(apart.to_string(), "S -> b S' | a A\nA -> b\nS' -> b S' | a A\n");
    assert_eq!(
        regular_grammar::star(&grammar("S -> aSb | ε"), limits, working).unwrap_err(),
        Error::NotLinear
    );
}

#[test]
fn worked_examples_of_automata_and_expressions() {
    let (limits, working) = (&Limits::new(), &mut Working::off());
    let fa = Fa::from_grammar(&grammar("S -> bS | aA | aB\nB -> bC\nC -> aA\nA -> bR | b\nQ -> aB\nR -> ∅"))
        .unwrap();
    let expected = matched(&Expression::read("b*ab(ab|ε)", FileId::default()).unwrap());
    for method in METHODS {
        let found = fa.to_expression(method, limits, working).unwrap();
        assert_eq!((matched(&found), found.to_string().chars().count()), (expected.clone(), 12), "{found}");
    }

    // Solved by hand, this system easily loses its ε.
    let bnf = grammar("S -> abaA | abB | ε\nA -> aB | aa\nB -> bA | aS");
    let solved =
        Fa::from_grammar(&bnf).unwrap().to_expression(ExpressionMethod::Arden, limits, working).unwrap();
    assert!(matched(&solved) == words(&bnf) && words(&bnf).contains(""));
    assert_eq!(trees(&bnf)["abaaa"], 2);
    let classifier = Classifier::new(&bnf, limits);
    assert!(matches!(classifier.ambiguity(), Ambiguity::Ambiguous(witness) if witness.sentence.len() == 5));

    let left = Fa::from_grammar(&grammar("Z -> Tx | Vy\nT -> Tx | x\nV -> Vy | y")).unwrap();
    assert_eq!((left.state_count(), left.edges().len(), left.is_deterministic()), (4, 6, false));
    assert!(left.accepts(["x", "x"]) && !left.accepts(["x"]) && !left.accepts(["x", "y"]));
}
