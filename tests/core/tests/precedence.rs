//! Precedence analysis against the recorded answers, and against its definitions on random grammars.

use std::collections::{BTreeMap, BTreeSet};

use fl_core::bnf::{Bnf, Symbol};
use fl_core::precedence::{self, Cycle, Matrix, Relations, Signs, Violation};
use fl_core::{Limit, Limits};
use fl_core_tests::rng::Rng;
use fl_core_tests::rules::from_lines;
use fl_core_tests::words::sentences;
use serde_json::{Value, json};

type Pairs = BTreeSet<(Symbol, Symbol)>;
type Table = BTreeMap<(Symbol, Symbol), Signs>;

/// Lines of `A -> x y | z`, reduced.
fn grammar(text: &str) -> Bnf {
    from_lines(text).reduced()
}

fn random_grammars(count: u64) -> impl Iterator<Item = Bnf> {
    let grammars = (0..count).map(|seed| {
        let mut rng = Rng::new(seed);
        let nonterminals = &["S", "A", "B", "C"][..1 + rng.below(4)];
        let terminals = &["a", "b", "c", "d", "e"][..2 + rng.below(4)];
        let mut text = String::new();
        for lhs in nonterminals {
            for _ in 0..=rng.below(3) {
                let length = if rng.one_in(40) { 0 } else { 1 + rng.below(3) };
                let rhs = (0..length).map(|_| {
                    let kind = if rng.one_in(2) { nonterminals } else { terminals };
                    *rng.pick(kind)
                });
                text += &format!("{lhs} -> {}\n", rhs.collect::<Vec<_>>().join(" "));
            }
        }
        grammar(&text)
    });
    grammars.filter(|bnf| !bnf.is_empty_language())
}

fn relations(bnf: &Bnf) -> Relations {
    Relations::new(bnf, &Limits::new()).unwrap()
}

fn table(relations: &Relations) -> Table {
    relations.related().map(|(left, right)| ((left, right), relations.get(left, right))).collect()
}

fn verdicts(bnf: &Bnf) -> [Result<(), Violation>; 3] {
    [precedence::simple, precedence::weak, precedence::operator]
        .map(|class| class(bnf, &Limits::new()).unwrap())
}

#[test]
fn the_recorded_answers_hold() {
    let cases: Vec<Value> = serde_json::from_str(include_str!("../../data/grammars.json")).unwrap();
    let mut compared = [0; 3];
    for case in &cases {
        let (bnf, name) = (grammar(case["grammar"].as_str().unwrap()), &case["name"]);
        let found = relations(&bnf);
        for (class, verdict) in ["simple", "weak", "operator"].iter().zip(verdicts(&bnf)) {
            if let Some(member) = case["classes"][format!("{class}-precedence")].as_bool() {
                assert_eq!(verdict.is_ok(), member, "{name} {class}");
                compared[0] += 1;
            }
        }
        if let Some(expected) = case.get("relations") {
            let triples =
                table(&found).into_iter().map(|((l, r), signs)| [bnf.name(l), bnf.name(r), signs.as_str()]);
            assert_eq!(&json!(triples.collect::<BTreeSet<_>>()), expected, "{name}");
            compared[1] += 1;
        }
        if let Some(expected) = case.get("functions") {
            let functions = found.functions().ok().map(|functions| {
                let f: Value =
                    found.symbols().map(|symbol| (bnf.name(symbol), functions.f(symbol))).collect();
                let g: Value =
                    found.symbols().map(|symbol| (bnf.name(symbol), functions.g(symbol))).collect();
                json!({ "f": f, "g": g })
            });
            assert_eq!(&json!(functions), expected, "{name}");
            compared[2] += 1;
        }
    }
    assert!(compared.iter().all(|&count| count > 0));
}

fn closure<T: Ord + Copy>(pairs: impl Iterator<Item = (T, T)>) -> BTreeSet<(T, T)> {
    let edges: Vec<_> = pairs.collect();
    let (mut closed, mut pending) = (BTreeSet::new(), edges.clone());
    while let Some((from, via)) = pending.pop() {
        if closed.insert((from, via)) {
            pending.extend(edges.iter().filter(|edge| edge.0 == via).map(|edge| (from, edge.1)));
        }
    }
    closed
}

fn corners(bnf: &Bnf, pick: impl Fn(&[Symbol]) -> Option<&Symbol>) -> Pairs {
    closure(bnf.productions().iter().filter_map(|rule| Some((rule.lhs.into(), *pick(&rule.rhs)?))))
}

fn image(pairs: &Pairs, of: Symbol) -> impl Iterator<Item = Symbol> {
    pairs.iter().filter(move |pair| pair.0 == of).map(|pair| pair.1)
}

fn add(table: &mut Table, left: Symbol, sign: Signs, right: Symbol) {
    let signs = table.entry((left, right)).or_default();
    *signs = *signs | sign;
}

fn slow_wirth_weber(bnf: &Bnf) -> Table {
    let (first, last) = (corners(bnf, <[_]>::first), corners(bnf, <[_]>::last));
    let mut table = Table::new();
    for pair in bnf.productions().iter().flat_map(|rule| rule.rhs.windows(2)) {
        add(&mut table, pair[0], Signs::EQUAL, pair[1]);
        image(&first, pair[1]).for_each(|right| add(&mut table, pair[0], Signs::LESS, right));
        for left in image(&last, pair[0]) {
            image(&first, pair[1])
                .chain([pair[1]])
                .for_each(|right| add(&mut table, left, Signs::GREATER, right));
        }
    }
    table
}

/// For an operator grammar only.
fn slow_floyd(bnf: &Bnf) -> Table {
    let is_terminal = |symbol: &&Symbol| symbol.terminal().is_some();
    let outermost = |corners: Pairs, of: Symbol, reversed: bool| -> Vec<Symbol> {
        let below =
            bnf.productions().iter().filter(|p| of == p.lhs.into() || corners.contains(&(of, p.lhs.into())));
        below
            .filter_map(|p| {
                if reversed { p.rhs.iter().rfind(is_terminal) } else { p.rhs.iter().find(is_terminal) }
            })
            .copied()
            .collect()
    };
    let mut table = Table::new();
    for rule in bnf.productions() {
        let terminals: Vec<_> = rule.rhs.iter().filter(is_terminal).collect();
        terminals.windows(2).for_each(|pair| add(&mut table, *pair[0], Signs::EQUAL, *pair[1]));
        for pair in rule.rhs.windows(2) {
            for right in outermost(corners(bnf, <[_]>::first), pair[1], false) {
                add(&mut table, pair[0], Signs::LESS, right);
            }
            for left in outermost(corners(bnf, <[_]>::last), pair[0], true) {
                add(&mut table, left, Signs::GREATER, pair[1]);
            }
        }
    }
    table
}

fn slow_classes(bnf: &Bnf) -> [bool; 3] {
    let (rules, table) = (bnf.productions(), slow_wirth_weber(bnf));
    let two_rules = || {
        (0..rules.len())
            .flat_map(|i| (0..rules.len()).filter(move |&j| i != j).map(move |j| (&rules[i], &rules[j])))
    };
    let no_empty = rules.iter().all(|rule| !rule.rhs.is_empty());
    let no_cycle =
        corners(bnf, |rhs| rhs.first().filter(|_| rhs.len() == 1)).iter().all(|pair| pair.0 != pair.1);
    let proper = no_empty && no_cycle && two_rules().all(|(a, b)| a.rhs != b.rhs);
    let suffix = two_rules().any(|(long, short)| {
        let before = long.rhs.strip_suffix(&short.rhs[..]).and_then(<[_]>::last);
        let signs = before.and_then(|&before| table.get(&(before, short.lhs.into())));
        signs.is_some_and(|signs| signs.contains(Signs::LESS) || signs.contains(Signs::EQUAL))
    });
    let apart = rules
        .iter()
        .flat_map(|rule| rule.rhs.windows(2))
        .all(|pair| pair.iter().any(|s| s.terminal().is_some()));
    [
        proper && table.values().all(|signs| !signs.is_conflict()),
        proper
            && !suffix
            && table.values().all(|&signs| signs == Signs::GREATER || !signs.contains(Signs::GREATER)),
        no_empty && apart && slow_floyd(bnf).values().all(|signs| !signs.is_conflict()),
    ]
}

#[test]
fn relations_and_classes_follow_their_definitions() {
    let (mut members, mut suffixes) = ([0; 3], 0);
    for bnf in random_grammars(4000) {
        let found = relations(&bnf);
        assert_eq!(table(&found), slow_wirth_weber(&bnf), "{bnf}");
        let (first, last) = (corners(&bnf, <[_]>::first), corners(&bnf, <[_]>::last));
        for symbol in found.symbols() {
            assert_eq!(
                found.marker_row(symbol) == Signs::LESS,
                first.contains(&(bnf.start().into(), symbol))
            );
            assert_eq!(
                found.marker_column(symbol) == Signs::GREATER,
                last.contains(&(bnf.start().into(), symbol))
            );
        }
        let floyd = Relations::floyd(&bnf, &Limits::new()).unwrap();
        if floyd.misfit(&bnf).is_none() {
            assert_eq!(table(&floyd), slow_floyd(&bnf), "{bnf}");
        }
        for (index, (verdict, member)) in verdicts(&bnf).iter().zip(slow_classes(&bnf)).enumerate() {
            assert_eq!(verdict.is_ok(), member, "class {index} of {bnf}");
            members[index] += usize::from(member);
            if let Err(violation) = verdict {
                suffixes += usize::from(matches!(violation, Violation::Suffix { .. }));
                assert!(violation.diagnostic(&bnf).span().is_some());
            }
        }
    }
    assert!(members[0] > 100 && members[1] > members[0] && members[2] > 100 && suffixes > 0);
}

#[test]
fn the_reasons_of_a_conflict_replay_and_its_strata_remove_it() {
    for bnf in random_grammars(600) {
        let found = relations(&bnf);
        for (left, right) in found.conflicts() {
            let conflict = found.explain(&bnf, left, right);
            let signs = conflict.reasons.iter().fold(Signs::NONE, |signs, reason| signs | reason.sign);
            assert_eq!(signs, found.get(left, right));
            for reason in &conflict.reasons {
                let rhs = &bnf.production(reason.production).rhs[reason.position..];
                let follow = |from: Symbol, chain: &[_], pick: fn(&[Symbol]) -> Option<&Symbol>| {
                    chain.iter().map(|&id| bnf.production(id)).fold(from, |symbol, rule| {
                        assert_eq!(symbol, rule.lhs.into());
                        *pick(&rule.rhs).unwrap()
                    })
                };
                assert_eq!(follow(rhs[0], &reason.ends, <[_]>::last), left);
                assert_eq!(follow(rhs[1], &reason.begins, <[_]>::first), right);
                assert_eq!(reason.ends.is_empty(), reason.sign != Signs::GREATER);
            }
            let mut split = bnf.without_productions();
            for (index, rule) in bnf.productions().iter().enumerate() {
                let mut parts: Vec<_> =
                    conflict.strata.iter().filter(|it| it.production.index() == index).collect();
                parts.sort_by_key(|stratum| (std::cmp::Reverse(stratum.part.start), stratum.part.end));
                // Each symbol, with its position in the author's rule.
                let mut rhs: Vec<_> = rule.rhs.iter().copied().enumerate().collect();
                for stratum in parts {
                    let helper = split.fresh_nonterminal("N");
                    let part = rhs.extract_if(.., |it| stratum.part.contains(&it.0)).map(|it| it.1).collect();
                    split.add_production(helper, part, rule.span);
                    rhs.insert(stratum.part.start, (stratum.part.start, helper.into()));
                }
                split.add_production(rule.lhs, rhs.into_iter().map(|it| it.1).collect(), rule.span);
            }
            assert!(!relations(&split).get(left, right).is_conflict(), "{bnf}\n{split}");
        }
    }
}

#[test]
fn warshall_and_products_agree_with_search_across_word_boundaries() {
    for seed in 0..4 {
        let mut rng = Rng::new(seed);
        let size = 60 + rng.below(80);
        let rules = (0..size).map(|lhs| {
            let [a, b] = [(); 2].map(|()| rng.below(size));
            format!("N{lhs} -> N{a} t{} N{b} | u N{} u | t{}\n", rng.below(9), (lhs + 1) % size, rng.below(9))
        });
        let bnf = grammar(&rules.collect::<String>());
        let found = relations(&bnf);
        let begins = bnf.nonterminals().flat_map(|id| found.symbols().map(move |symbol| (id, symbol)));
        let begins = begins.filter(|&(id, symbol)| found.begins_with(id, symbol));
        assert_eq!(
            begins.map(|(id, symbol)| (id.into(), symbol)).collect::<Pairs>(),
            corners(&bnf, <[_]>::first)
        );
        assert_eq!(table(&found), slow_wirth_weber(&bnf));
    }
}

fn assert_forbids(cycle: &Cycle<usize>, matrix: &Matrix) {
    let links = &cycle.links;
    assert!(links.len().is_multiple_of(2) && links.iter().any(|link| link.sign != Signs::EQUAL));
    for (index, link) in links.iter().enumerate() {
        let next = links[(index + 1) % links.len()];
        assert!(matrix.get(link.left, link.right).contains(link.sign));
        match index % 2 {
            0 => assert!(link.sign != Signs::LESS && link.right == next.right),
            _ => assert!(link.sign != Signs::GREATER && link.left == next.left),
        }
    }
}

/// Each answer is its own proof: functions fit every relation, and a cycle rules all functions out.
#[test]
fn functions_are_the_row_sums_or_a_cycle_forbids_them() {
    let mut outcomes = [0; 2];
    for seed in 0..1500 {
        let mut rng = Rng::new(seed);
        let size = if rng.one_in(50) { 30 + rng.below(70) } else { 1 + rng.below(7) };
        let (mut matrix, mut edges) = (Matrix::new(size, &Limits::new()).unwrap(), Vec::new());
        for _ in 0..rng.below(3 * size) {
            let (left, right) = (rng.below(size), rng.below(size));
            let sign = *rng.pick(&[Signs::LESS, Signs::EQUAL, Signs::GREATER]);
            if matrix.get(left, right).is_empty() || rng.one_in(8) {
                matrix.insert(left, right, sign);
                edges.extend((sign != Signs::LESS).then_some((left, size + right)));
                edges.extend((sign != Signs::GREATER).then_some((size + right, left)));
            }
        }
        let result = matrix.functions();
        outcomes[usize::from(result.is_ok())] += 1;
        let Ok(values) = result.inspect_err(|cycle| assert_forbids(cycle, &matrix)) else { continue };
        let closed = closure(edges.into_iter().chain((0..2 * size).map(|node| (node, node))));
        let sum = |node| closed.range((node, 0)..(node + 1, 0)).count() as u32;
        for left in 0..size {
            assert_eq!(values[left], (sum(left), sum(size + left)));
            for right in 0..size {
                let order = values[left].0.cmp(&values[right].1);
                let fitting = [Signs::LESS, Signs::EQUAL, Signs::GREATER][(order as i8 + 1) as usize];
                assert!(fitting.contains(matrix.get(left, right)));
            }
        }
    }
    assert!(outcomes.iter().all(|&count| count > 200), "{outcomes:?}");
}

#[test]
fn stratification_keeps_the_language_and_leaves_no_conflict() {
    for bnf in random_grammars(1200) {
        let stratified = precedence::stratify(&bnf, &Limits::new()).unwrap();
        assert!(
            slow_wirth_weber(&stratified).values().all(|signs| !signs.is_conflict()),
            "{bnf}\n{stratified}"
        );
        assert_eq!(sentences(&stratified, 4), sentences(&bnf, 4), "{bnf}\n{stratified}");
        if relations(&bnf).conflicts().next().is_none() {
            assert_eq!(stratified.to_string(), bnf.to_string());
        }
    }
}

#[test]
fn expressions_are_stratified_as_in_the_textbook() {
    let bnf = grammar("E -> E + T | T\nT -> T * F | F\nF -> ( E ) | i");
    let stratified = precedence::stratify(&bnf, &Limits::new()).unwrap();
    assert_eq!(
        stratified.to_string(),
        "E -> E + T' | T'\nT -> T * F | F\nF -> ( E' ) | i\nT' -> T\nE' -> E\n"
    );
    assert_eq!(verdicts(&stratified)[0], Ok(()));
}

#[test]
fn too_many_symbols_name_the_limit() {
    let mut limits = Limits::new();
    limits.set(Limit::MatrixSize, 2);
    assert_eq!(Relations::new(&grammar("S -> a b"), &limits).unwrap_err().limit, Limit::MatrixSize);
}
