//! Earley's parser against derivations counted from the definition.

use fl_core::bnf::{Bnf, Derivation, NonterminalId, Symbol, TerminalId};
use fl_core::earley::{Earley, Outcome};
use fl_core::{Limit, Limits};
use fl_core_tests::rng::Rng;
use fl_core_tests::rules::{from_lines, random_bnf};

/// The number of trees of each nonterminal over each part of an input, where 2 stands for more too.
struct Counts<'a> {
    input: &'a [Vec<TerminalId>],
    /// Whether any string may follow the input. It then has one more position, which reads any number of terminals.
    open: bool,
    table: Vec<Vec<Vec<u8>>>,
}

impl<'a> Counts<'a> {
    fn new(bnf: &Bnf, input: &'a [Vec<TerminalId>], open: bool) -> Self {
        let size = input.len() + 1;
        let mut this = Self { input, open, table: vec![vec![vec![0; size]; size]; bnf.nonterminals().len()] };
        for (from, to) in (0..size).rev().flat_map(|from| (from..size).map(move |to| (from, to))) {
            let mut changed = true;
            while std::mem::take(&mut changed) {
                for lhs in bnf.nonterminals() {
                    let ways = bnf
                        .productions_of(lhs)
                        .iter()
                        .map(|&id| this.ways(&bnf.production(id).rhs, from, to));
                    let count = ways.sum::<u8>().min(2);
                    changed |= std::mem::replace(&mut this.table[lhs.index()][from][to], count) != count;
                }
            }
        }
        this
    }

    fn ways(&self, symbols: &[Symbol], from: usize, to: usize) -> u8 {
        let Some((&first, rest)) = symbols.split_first() else { return u8::from(from == to) };
        let split = |middle: usize| {
            let head = match first {
                Symbol::Nonterminal(id) => self.table[id.index()][from][middle],
                Symbol::Terminal(_) if from == self.input.len() => u8::from(self.open),
                Symbol::Terminal(id) => u8::from(middle == from + 1 && self.input[from].contains(&id)),
            };
            if head == 0 { 0 } else { head * self.ways(rest, middle, to) }
        };
        (from..=to).map(split).sum::<u8>().min(2)
    }

    fn whole(&self, start: NonterminalId) -> u8 {
        self.table[start.index()][0][self.input.len()]
    }
}

/// Applies the productions one by one, each to the leftmost nonterminal.
fn assert_derives(bnf: &Bnf, derivation: &Derivation, input: &[Vec<TerminalId>]) {
    let mut form = vec![Symbol::from(bnf.start())];
    for production in derivation.productions().iter().map(|&id| bnf.production(id)) {
        let at = form.iter().position(|symbol| symbol.nonterminal().is_some()).unwrap();
        assert_eq!(form[at], production.lhs.into(), "{bnf}");
        form.splice(at..=at, production.rhs.iter().copied());
    }
    let sentence: Vec<_> = form.iter().map(|symbol| symbol.terminal().unwrap()).collect();
    assert_eq!((sentence.len(), &sentence), (input.len(), &derivation.sentence(bnf)), "{bnf}");
    assert!(sentence.iter().zip(input).all(|(terminal, offered)| offered.contains(terminal)), "{bnf}");
}

/// Compares everything that the parser says with the counts, and gives the number of trees.
fn check(bnf: &Bnf, earley: &Earley<'_>, input: &[Vec<TerminalId>]) -> u8 {
    let counts = Counts::new(bnf, input, false);
    let trees = counts.whole(bnf.start());
    match earley.parse_choices(input.iter().cloned(), &Limits::new()).unwrap() {
        Outcome::Accepted(parse) => {
            assert_eq!(trees, 1 + u8::from(parse.ambiguity.is_some()), "{bnf}{input:?}");
            assert_derives(bnf, &parse.derivation, input);
            if let Some(second) = parse.ambiguity {
                assert_derives(bnf, &second.derivation, input);
                assert_ne!(second.derivation, parse.derivation);
                assert_eq!(
                    counts.table[second.nonterminal.index()][second.positions.start][second.positions.end],
                    2
                );
            }
        }
        Outcome::Rejected(rejection) => {
            let (read, rest) = input.split_at(rejection.position);
            let goes_on = |&next: &TerminalId| {
                Counts::new(bnf, &[read, &[vec![next]]].concat(), true).whole(bnf.start()) > 0
            };
            let expected: Vec<_> = bnf.terminals().filter(goes_on).collect();
            let may_end = counts.table[bnf.start().index()][0][read.len()] > 0;
            assert_eq!(
                (trees, &rejection.expected, rejection.end_expected),
                (0, &expected, may_end),
                "{bnf}{input:?}"
            );
            assert!(may_end || !expected.is_empty() || read.is_empty(), "late: {bnf}{input:?}");
            assert!(
                rest.first().is_none_or(|bad| bad.iter().all(|it| !expected.contains(it))),
                "early: {bnf}{input:?}"
            );
        }
    }
    trees
}

#[test]
fn verdicts_trees_and_errors_agree_with_counting() {
    let (mut rng, mut seen) = (Rng::new(1), [0; 3]);
    for _ in 0..1000 {
        let bnf = random_bnf(&mut rng, &["a", "b"]);
        let (earley, terminals) = (Earley::new(&bnf), bnf.terminals().collect::<Vec<_>>());
        for length in 0..7 {
            let input: Vec<_> = (0..length)
                .map(|_| if rng.one_in(3) { terminals.clone() } else { vec![*rng.pick(&terminals)] })
                .collect();
            seen[usize::from(check(&bnf, &earley, &input))] += 1;
        }
    }
    assert!(seen.iter().all(|&count| count > 300), "{seen:?}");
}

#[test]
fn ambiguity_inside_a_right_recursive_chain_is_found() {
    for text in [
        "S -> a S | a | a a",
        "S -> a S N | a\nN -> ε | ε",
        "S -> a T\nT -> S | U\nU -> a | a a",
        "S -> a S | S | a",
    ] {
        let bnf = from_lines(text);
        assert_eq!(check(&bnf, &Earley::new(&bnf), &vec![vec![TerminalId::new(0)]; 6]), 2, "{text}");
    }
}

#[test]
fn the_published_numbers_of_sentences_are_accepted() {
    let cases: Vec<serde_json::Value> =
        serde_json::from_str(include_str!("../../data/grammars.json")).unwrap();
    let mut checked = 0;
    for case in cases.iter().filter(|case| case["sentences_by_length"].is_array()) {
        let bnf = from_lines(case["grammar"].as_str().unwrap());
        let (earley, mut prefixes, mut counts, mut ambiguous) =
            (Earley::new(&bnf), vec![vec![]], [0; 7], None);
        for (length, count) in counts.iter_mut().enumerate() {
            for prefix in std::mem::take(&mut prefixes) {
                let next = match earley.parse(&prefix, &Limits::new()).unwrap() {
                    Outcome::Accepted(parse) => {
                        *count += 1;
                        ambiguous = ambiguous.or(parse.ambiguity.map(|_| length));
                        bnf.terminals().collect()
                    }
                    Outcome::Rejected(rejection) if rejection.position == length => rejection.expected,
                    Outcome::Rejected(_) => Vec::new(),
                };
                prefixes.extend(next.into_iter().map(|terminal| [&prefix[..], &[terminal]].concat()));
            }
        }
        assert_eq!(serde_json::json!(counts), case["sentences_by_length"], "{}", case["name"]);
        assert_eq!(serde_json::json!(ambiguous), case["shortest_ambiguous_length"], "{}", case["name"]);
        checked += 1;
    }
    assert!(checked > 20);
}

#[test]
fn recursion_on_either_side_takes_a_linear_number_of_items() {
    let (length, mut limits) = (20_000, Limits::new());
    limits.set(Limit::EarleyWork, 12 * length);
    for text in [
        "S -> a S | ε",
        "S -> S a | a",
        "S -> a O\nO -> S | ε",
        "S -> a S N | a\nN -> ε",
        "S -> X T\nT -> a X T | a\nX -> a",
    ] {
        let bnf = from_lines(text);
        let input = vec![TerminalId::new(0); length];
        let Outcome::Accepted(parse) = Earley::new(&bnf).parse(&input, &limits).unwrap() else {
            panic!("{text}")
        };
        assert_eq!((parse.derivation.tree(&bnf).root().span(), parse.ambiguity), (0..length, None));
    }
}

#[test]
fn cubic_work_and_exponential_trees_stop_at_the_limit() {
    let mut limits = Limits::new();
    limits.set(Limit::EarleyWork, 50_000);
    let doubling: String = (0..60).map(|level| format!("A{level} -> A{0} A{0}\n", level + 1)).collect();
    for (text, length) in [("S -> S S | a".to_owned(), 200), (doubling + "A60 -> ε", 0)] {
        let outcome = Earley::new(&from_lines(&text)).parse(&vec![TerminalId::new(0); length], &limits);
        assert_eq!(outcome.unwrap_err().limit, Limit::EarleyWork);
    }
}
