//! Recursion, ambiguity and the classes, against their definitions on random grammars.

use std::collections::{BTreeMap, BTreeSet};

use fl_core::ambiguity::Ambiguity;
use fl_core::bnf::{Bnf, NonterminalId, Recursion, Symbol, TerminalId};
use fl_core::classify::{Class, Classifier};
use fl_core::{Limit, Limits, Span};
use fl_core_tests::rng::Rng;

const LONGEST: usize = 5;

fn random(seed: u64) -> Bnf {
    let (mut rng, mut bnf) = (Rng::new(seed), Bnf::new("S"));
    let heads: Vec<_> = ["S", "A", "B", "C"][..=rng.below(4)].iter().map(|it| bnf.nonterminal(it)).collect();
    let letters: Vec<_> = ["a", "b", "c"][..2 + rng.below(2)].iter().map(|it| bnf.terminal(it)).collect();
    for &lhs in &heads {
        for _ in 0..=rng.below(3) {
            let length = *rng.pick(&[0, 1, 1, 2, 2, 2, 3, 3]);
            let symbol =
                |_| if rng.below(5) < 2 { (*rng.pick(&heads)).into() } else { (*rng.pick(&letters)).into() };
            bnf.add_production(lhs, (0..length).map(symbol).collect(), Span::default());
        }
    }
    bnf
}

/// The number of trees, up to 2, of each short sentence.
fn tree_counts(bnf: &Bnf) -> BTreeMap<Vec<TerminalId>, usize> {
    let mut counts = vec![BTreeMap::<Vec<TerminalId>, usize>::new(); bnf.nonterminals().len()];
    loop {
        let mut next = vec![BTreeMap::new(); counts.len()];
        for production in bnf.productions() {
            let mut strings = vec![(Vec::new(), 1)];
            for &symbol in &production.rhs {
                let tails = match symbol {
                    Symbol::Terminal(id) => &BTreeMap::from([(vec![id], 1)]),
                    Symbol::Nonterminal(id) => &counts[id.index()],
                };
                let extend = |(head, m): (Vec<_>, usize)| {
                    let room = LONGEST - head.len();
                    let tails = tails.iter().filter(move |it| it.0.len() <= room);
                    tails.map(move |(tail, n)| ([&head[..], tail].concat(), m * n))
                };
                strings = strings.into_iter().flat_map(extend).collect();
            }
            for (string, n) in strings {
                let count = next[production.lhs.index()].entry(string).or_insert(0);
                *count = (*count + n).min(2);
            }
        }
        if next == counts {
            return counts.swap_remove(bnf.start().index());
        }
        counts = next;
    }
}

/// Each (A, B, u is not empty, v is not empty) with A ⇒⁺ uBv for strings of terminals u and v.
fn embeddings(bnf: &Bnf) -> BTreeSet<(NonterminalId, NonterminalId, bool, bool)> {
    let mut yields = BTreeSet::new();
    let of = |yields: &BTreeSet<(NonterminalId, bool)>, symbols: &[Symbol]| {
        symbols.iter().fold(BTreeSet::from([false]), |so_far, symbol| {
            let can = |&solid: &bool| symbol.nonterminal().map_or(solid, |id| yields.contains(&(id, solid)));
            [false, true].into_iter().filter(can).flat_map(|a| so_far.iter().map(move |b| a | b)).collect()
        })
    };
    let mut found = BTreeSet::new();
    loop {
        let before = (yields.len(), found.len());
        for production in bnf.productions() {
            yields.extend(of(&yields, &production.rhs).into_iter().map(|solid| (production.lhs, solid)));
            for (at, symbol) in production.rhs.iter().enumerate() {
                let Some(id) = symbol.nonterminal() else { continue };
                let deeper: Vec<_> =
                    found.iter().copied().filter(|it: &(_, _, bool, bool)| it.0 == id).collect();
                for (_, inner, left, right) in deeper.into_iter().chain([(id, id, false, false)]) {
                    for u in of(&yields, &production.rhs[..at]) {
                        let after = of(&yields, &production.rhs[at + 1..]);
                        found.extend(after.iter().map(|v| (production.lhs, inner, left | u, right | v)));
                    }
                }
            }
        }
        if before == (yields.len(), found.len()) {
            return found;
        }
    }
}

#[test]
fn recursion_is_as_defined() {
    for bnf in (0..800).map(random) {
        let loops: Vec<_> = embeddings(&bnf.reduced()).into_iter().filter(|it| it.0 == it.1).collect();
        let check = |recursion: Option<Recursion>, expected: bool| {
            assert_eq!(recursion.is_some(), expected, "{bnf}");
            let cycle: Vec<_> =
                recursion.iter().flat_map(|it| &it.productions).map(|&id| bnf.production(id)).collect();
            for (production, next) in cycle.iter().zip(cycle.iter().cycle().skip(1)) {
                assert!(production.rhs.contains(&next.lhs.into()), "{bnf}");
            }
        };
        check(bnf.left_recursion(), loops.iter().any(|it| !it.2));
        check(bnf.cycle(), loops.iter().any(|it| !it.2 && !it.3));
        check(bnf.pumping_recursion(), loops.iter().any(|it| it.2 || it.3));
    }
}

#[test]
fn the_ambiguous_sentence_is_a_shortest_one() {
    for seed in 0..1500 {
        let mut limits = Limits::new();
        limits.set(Limit::Length, LONGEST);
        limits.set(Limit::K, 2);
        let starved = seed % 4 == 0;
        if starved {
            limits.set(Limit::AmbiguityWork, 40);
        }
        let classifier = Classifier::new(&random(seed), &limits);
        let bnf = classifier.bnf();
        let counts = tree_counts(bnf);
        let least = counts.iter().filter(|it| *it.1 > 1).map(|it| it.0.len()).min();
        match classifier.ambiguity() {
            Ambiguity::Ambiguous(witness) => {
                assert_eq!(counts[&witness.sentence], 2, "{bnf}");
                assert!(
                    if witness.shortest { Some(witness.sentence.len()) == least } else { starved },
                    "{bnf}"
                );
                assert_ne!(witness.derivations[0], witness.derivations[1], "{bnf}");
                assert!(witness.derivations.iter().all(|it| it.sentence(bnf) == witness.sentence), "{bnf}");
            }
            Ambiguity::Unambiguous(_) => assert_eq!(least, None, "{bnf}"),
            Ambiguity::Unknown { up_to, .. } => {
                assert!(starved || *up_to == Some(LONGEST), "{bnf}");
                assert!(least.is_none() || least > *up_to, "{bnf}");
            }
        }
    }
}

#[test]
fn the_classes_include_each_other() {
    let chains = [
        "ll(1) strong-ll(1) strong-ll(2) ll(2) ll unambiguous",
        "strong-ll(1) ll(1) lr1",
        "lr0 slr1 lalr1 lr1 unambiguous",
        "simple-precedence weak-precedence slr1",
        "right-linear regular context-free context-sensitive",
        "left-linear regular",
    ];
    let mut limits = Limits::new();
    limits.set(Limit::K, 3);
    limits.set(Limit::Length, 7);
    for bnf in (2000..2400).map(random) {
        let shared = Classifier::new(&bnf, &limits);
        for chain in chains {
            let classes: Vec<Class> = chain.split(' ').map(|name| name.parse().unwrap()).collect();
            let members: Vec<_> = classes.iter().map(|&class| shared.verdict(class).member()).collect();
            assert!(members.iter().map(|&it| it == Some(true)).is_sorted(), "{chain}: {members:?}\n{bnf}");
        }
        for &class in Class::PARSING.iter().chain(&[Class::Unambiguous]) {
            let alone = Classifier::new(&bnf, &limits).verdict(class);
            assert_eq!(alone.member(), shared.verdict(class).member(), "{class}\n{bnf}");
        }
    }
}

#[test]
fn names_are_read_as_people_write_them() {
    for (text, name) in
        [("LALR(1)", "lalr1"), ("ll2", "ll(2)"), ("strong_ll(k)", "strong-ll"), ("lr(0)", "lr0")]
    {
        assert_eq!(text.parse::<Class>().unwrap().to_string(), name);
    }
    for &class in Class::PARSING {
        assert_eq!((class.to_string().parse(), class.title().parse()), (Ok(class), Ok(class)));
    }
    for text in ["", "ll(0)", "ll(99)", "lr(2)", "ll(", "regular1"] {
        assert!(text.parse::<Class>().is_err(), "{text}");
    }
}
