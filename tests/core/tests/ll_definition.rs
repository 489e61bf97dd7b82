//! The planner's LL(k) verdicts and the textbook sets and tables, against the definitions.
//!
//! The reference shares no code with `fl-core`: its grammars are lists of numbers, and every set is
//! found by repeating a pass until nothing changes.

use std::collections::BTreeSet;

use fl_core::bnf::{Bnf, LookaheadSet};
use fl_core::plan::{LlVerdict, Strength, least_k};
use fl_core::{Limit, Limits};
use fl_core_tests::{read::fl, rng::Rng, rules::from_lines};
use serde_json::Value;

/// Productions over letters: capitals are nonterminals, and `S` is the start symbol.
type Rules = Vec<(u8, Vec<u8>)>;
type Strings = BTreeSet<Vec<u8>>;

fn is_nonterminal(symbol: u8) -> bool {
    symbol.is_ascii_uppercase()
}

/// The least set to which `pass` adds nothing.
fn least<T: Ord + Clone>(pass: impl Fn(&BTreeSet<T>) -> Vec<T>) -> BTreeSet<T> {
    let mut set = BTreeSet::new();
    loop {
        let before = set.len();
        set.extend(pass(&set));
        if set.len() == before {
            return set;
        }
    }
}

fn without_useless(rules: &Rules) -> Rules {
    let ends =
        |rhs: &[u8], known: &BTreeSet<u8>| rhs.iter().all(|s| !is_nonterminal(*s) || known.contains(s));
    let productive =
        least(|known| rules.iter().filter(|(_, rhs)| ends(rhs, known)).map(|rule| rule.0).collect());
    let rules: Rules = rules.iter().filter(|(_, rhs)| ends(rhs, &productive)).cloned().collect();
    let reached = least(|known| {
        let used = rules.iter().filter(|(lhs, _)| known.contains(lhs)).flat_map(|(_, rhs)| rhs.clone());
        used.chain([b'S']).collect()
    });
    rules.into_iter().filter(|(lhs, _)| reached.contains(lhs)).collect()
}

/// The definitions, for one reduced grammar and one k.
struct Definition<'a> {
    rules: &'a Rules,
    k: usize,
    first: BTreeSet<(u8, Vec<u8>)>,
}

impl<'a> Definition<'a> {
    fn new(rules: &'a Rules, k: usize) -> Self {
        let first = least(|known| {
            let so_far = Definition { rules, k, first: known.clone() };
            let strings = |(lhs, rhs): &(u8, Vec<u8>)| {
                so_far.first(rhs, &Strings::from([vec![]])).into_iter().map(|w| (*lhs, w)).collect::<Vec<_>>()
            };
            rules.iter().flat_map(strings).collect()
        });
        Definition { rules, k, first }
    }

    /// FIRST_k(symbols γ), where `after` is FIRST_k(γ).
    fn first(&self, symbols: &[u8], after: &Strings) -> Strings {
        symbols.iter().rev().fold(after.clone(), |tails, &symbol| {
            let heads: Vec<&[u8]> = if is_nonterminal(symbol) {
                self.first.range((symbol, vec![])..(symbol + 1, vec![])).map(|(_, w)| &w[..]).collect()
            } else {
                vec![std::slice::from_ref(&symbol)]
            };
            let mut strings = Strings::new();
            for head in heads {
                for tail in tails.iter().take(if head.len() == self.k { 1 } else { usize::MAX }) {
                    strings.insert([head, &tail[..tail.len().min(self.k - head.len())]].concat());
                }
            }
            strings
        })
    }

    /// (A, FIRST_k(γ)) for every leftmost derivation S ⇒* w A γ.
    fn contexts(&self) -> BTreeSet<(u8, Strings)> {
        let (mut contexts, mut pending) = (BTreeSet::new(), vec![(b'S', Strings::from([vec![]]))]);
        while let Some((nonterminal, after)) = pending.pop() {
            if contexts.insert((nonterminal, after.clone())) {
                for rhs in self.sides(nonterminal) {
                    let calls = (0..rhs.len()).filter(|&at| is_nonterminal(rhs[at]));
                    pending.extend(calls.map(|at| (rhs[at], self.first(&rhs[at + 1..], &after))));
                }
            }
        }
        contexts
    }

    fn sides(&self, nonterminal: u8) -> impl Iterator<Item = &Vec<u8>> {
        self.rules.iter().filter(move |(lhs, _)| *lhs == nonterminal).map(|(_, rhs)| rhs)
    }

    /// Whether FIRST_k(α γ) and FIRST_k(β γ) are disjoint for all productions A -> α and A -> β.
    fn decides(&self, nonterminal: u8, after: &Strings) -> bool {
        let mut seen = Strings::new();
        self.sides(nonterminal).flat_map(|rhs| self.first(rhs, after)).all(|string| seen.insert(string))
    }

    /// Whether the grammar is LL(k), and whether it is strong LL(k).
    fn verdicts(&self) -> [bool; 2] {
        let contexts = self.contexts();
        let follow =
            |wanted| contexts.iter().filter(|(a, _)| *a == wanted).flat_map(|(_, l)| l.clone()).collect();
        let nonterminals: BTreeSet<u8> = self.rules.iter().map(|rule| rule.0).collect();
        [
            contexts.iter().all(|(nonterminal, after)| self.decides(*nonterminal, after)),
            nonterminals.into_iter().all(|nonterminal| self.decides(nonterminal, &follow(nonterminal))),
        ]
    }
}

/// The least k up to `max_k` for LL and for strong LL, by a test of both for one k.
fn least_by(max_k: usize, verdicts: impl Fn(usize) -> [bool; 2]) -> [Option<usize>; 2] {
    let mut least = [None; 2];
    for k in 1..=max_k {
        if least.contains(&None) {
            for (least, yes) in least.iter_mut().zip(verdicts(k)) {
                *least = least.or(yes.then_some(k));
            }
        }
    }
    least
}

fn by_tables(bnf: &Bnf, max_k: usize) -> [Option<usize>; 2] {
    let (bnf, limits) = (bnf.reduced(), Limits::new());
    least_by(max_k, |k| {
        [bnf.canonical_ll_table(k, &limits), bnf.strong_ll_table(k, &limits)]
            .map(|t| !t.unwrap().has_conflicts())
    })
}

fn by_planner(mut grammar: fl_core::grammar::Grammar, max_k: usize) -> [Option<usize>; 2] {
    grammar.limits.set(Limit::K, max_k);
    [Strength::Full, Strength::Strong].map(|strength| match least_k(&grammar, strength) {
        LlVerdict::Yes(k) => Some(k),
        LlVerdict::No(_) => None,
        LlVerdict::Unknown(reason) => panic!("{}:\n{}", reason.message, Bnf::from_grammar(&grammar)),
    })
}

fn text_of(rules: &Rules) -> String {
    let side = |rhs: &[u8]| rhs.iter().map(|&symbol| format!(" {}", char::from(symbol))).collect::<String>();
    rules.iter().map(|(lhs, rhs)| format!("{} -> {}\n", char::from(*lhs), side(rhs))).collect()
}

struct Random(Rng);

impl Random {
    fn new(seed: u8) -> Self {
        Random(Rng::new(seed.into()))
    }

    fn below(&mut self, bound: usize) -> usize {
        self.0.below(bound)
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }

    fn string(&mut self, symbols: &[u8], longest: usize) -> Vec<u8> {
        (0..self.below(longest + 1)).map(|_| self.pick(symbols)).collect()
    }

    /// Any shape: ε-rules, cycles, left recursion and useless symbols are all common.
    fn any_grammar(&mut self) -> Rules {
        let nonterminals = &b"SABC"[..1 + self.below(4)];
        let symbols = [nonterminals, self.pick(&[&b"abab"[..], b"abcabc"])].concat();
        let mut rules = Rules::new();
        for &lhs in nonterminals {
            for _ in 0..self.pick(&[1, 2, 2, 2, 3]) {
                rules.push((lhs, self.string(&symbols, 3)));
            }
        }
        rules
    }

    /// Short, often nullable rules that are called from places which the first token tells apart.
    fn grammar_with_contexts(&mut self) -> Rules {
        let mut rules = Rules::new();
        for lead in [b'p', b'q'] {
            let call = self.pick(b"AAB");
            rules.push((b'S', [vec![lead, call], self.string(b"aaabbbAS", 3)].concat()));
        }
        rules.push((b'A', [vec![self.pick(b"ab")], self.string(b"aabbA", 1)].concat()));
        let longest = self.pick(&[0, 0, 1]);
        rules.push((b'A', self.string(b"ab", longest)));
        rules.push((b'B', [self.string(b"c", 1), vec![b'A'], self.string(b"abA", 1)].concat()));
        if self.below(3) == 0 {
            rules.push((b'B', self.string(b"abcB", 2)));
        }
        rules
    }

    /// A right side in the `.fl` notation.
    fn ebnf(&mut self, depth: usize) -> String {
        let items = (0..1 + self.below(2)).map(|_| {
            let atom = match self.below(if depth == 0 { 5 } else { 7 }) {
                5 => format!("({})", self.ebnf(depth - 1)),
                6 => format!("({} | {})", self.ebnf(depth - 1), self.ebnf(depth - 1)),
                _ => self.pick(&[r#""a""#, r#""b""#, r#""c""#, r#""d""#, r#""e""#, "A"]).to_owned(),
            };
            let lists = [r#"* % "a""#, r#"+ % "f""#, r#"* %% "f""#, r#"+ %% "b""#];
            let list = self.pick(&lists);
            atom + self.pick(&["", "", "", "", "", "?", "*", "+", list, list])
        });
        items.collect::<Vec<_>>().join(" ")
    }
}

/// Checks `cases` grammars with sentences, and gives the verdicts of the definition.
fn agree(cases: usize, max_k: usize, mut grammar: impl FnMut() -> Rules) -> Vec<[Option<usize>; 2]> {
    let mut verdicts = Vec::new();
    while verdicts.len() < cases {
        let rules = grammar();
        let (reduced, bnf) = (without_useless(&rules), from_lines(&text_of(&rules)));
        assert_eq!(bnf.is_empty_language(), reduced.is_empty(), "{bnf}");
        assert_eq!(bnf.reduced().productions().len(), reduced.len(), "{bnf}");
        if !reduced.is_empty() {
            let expected = least_by(max_k, |k| Definition::new(&reduced, k).verdicts());
            assert_eq!(by_planner(bnf.to_grammar(), max_k), expected, "the planner, on\n{bnf}");
            assert_eq!(by_tables(&bnf, max_k), expected, "the tables, on\n{bnf}");
            verdicts.push(expected);
        }
    }
    verdicts
}

#[test]
fn random_grammars_get_the_verdicts_of_the_definition() {
    let mut random = Random::new(1);
    let verdicts = agree(1500, 3, || random.any_grammar());
    for least in [Some(1), Some(2), Some(3), None] {
        assert!(
            verdicts.iter().filter(|[full, _]| *full == least).count() >= 10,
            "too few with k = {least:?}"
        );
    }
}

#[test]
fn grammars_that_need_context_get_the_verdicts_of_the_definition() {
    let mut random = Random::new(2);
    let verdicts = agree(700, 4, || random.grammar_with_contexts());
    let differing = verdicts.iter().filter(|[full, strong]| full != strong).count();
    assert!(differing >= 30, "only {differing} grammars tell LL from strong LL");
}

#[test]
fn ebnf_gets_the_verdicts_of_its_plain_form() {
    let (mut random, mut accepted) = (Random::new(3), 0);
    for _ in 0..400 {
        let text = format!(
            "S = {}; A = \"g\" {} | {};",
            random.ebnf(1),
            random.ebnf(0),
            random.pick(&["", "\"a\""])
        );
        let grammar = fl(&text);
        let expected = by_tables(&Bnf::from_grammar(&grammar), 2);
        assert_eq!(by_planner(grammar, 2), expected, "{text}");
        accepted += usize::from(expected[0].is_some());
    }
    assert!(accepted >= 50, "only {accepted} grammars are LL(2)");
}

#[test]
fn nullable_and_shortest_sentences_agree_with_first_sets() {
    let mut random = Random::new(4);
    for _ in 0..300 {
        let rules = random.any_grammar();
        let (bnf, definition) = (from_lines(&text_of(&rules)), Definition::new(&rules, 3));
        let (nullable, shortest) = (bnf.nullable(), bnf.shortest_sentences());
        for id in bnf.nonterminals() {
            let first = definition.first(bnf.name(id).as_bytes(), &Strings::from([vec![]]));
            assert_eq!(nullable.contains(id), first.contains(&vec![]), "{bnf}");
            assert_eq!(
                shortest.length(id).map(|length| length.min(3)),
                first.iter().map(Vec::len).min(),
                "{bnf}"
            );
            if let Some(sentence) = shortest.sentence(id, &Limits::new()).unwrap() {
                assert_eq!(Some(sentence.len()), shortest.length(id), "{bnf}");
                let start: Vec<u8> = sentence.iter().take(3).map(|&t| bnf.name(t).as_bytes()[0]).collect();
                assert!(first.contains(&start), "{bnf}");
            }
        }
    }
}

#[test]
fn textbook_grammars_get_their_recorded_answers() {
    let cases: Vec<Value> = serde_json::from_str(include_str!("../../data/grammars.json")).unwrap();
    for case in cases {
        let (name, bnf) = (&case["name"], from_lines(case["grammar"].as_str().unwrap()));
        assert_eq!(bnf.is_empty_language(), case["empty"], "{name}");
        if bnf.is_empty_language() {
            continue;
        }
        let useless: BTreeSet<&str> = bnf.useless().into_iter().map(|id| bnf.name(id)).collect();
        assert_eq!(Value::from_iter(useless), case["useless"], "{name}");
        let expected = ["ll", "strong-ll"].map(|class| case["classes"][class].as_u64().map(|k| k as usize));
        assert_eq!(by_planner(bnf.to_grammar(), 4), expected, "{name}");
        assert_eq!(by_tables(&bnf, 3), expected.map(|least| least.filter(|&k| k <= 3)), "{name}");

        let bnf = bnf.reduced();
        let first = bnf.first_sets(2, &Limits::new()).unwrap();
        let follow = bnf.follow_sets(&first).unwrap();
        let texts = |set: &LookaheadSet| {
            let texts =
                set.iter().map(|string| string.iter().map(|&t| bnf.name(t)).collect::<Vec<_>>().join(" "));
            Value::from_iter(texts.collect::<BTreeSet<_>>())
        };
        for id in bnf.nonterminals() {
            assert_eq!(texts(first.of(id)), case["first2"][bnf.name(id)], "{name}");
            assert_eq!(texts(follow.of(id)), case["follow2"][bnf.name(id)], "{name}");
        }
    }
}

#[test]
fn lowering_names_helpers_after_their_rule_and_keeps_clashing_names_apart() {
    let grammar = fl(r#"pub A = "A"* ("|" | "x")? "x"+ %% ","; pub A_list = "y"+ % "x";"#);
    let bnf = Bnf::from_grammar(&grammar);
    let expected = r#"Start -> A | A_list
A -> A_list2 A_opt x A_tail
A_list -> y A_list_tail
A_list2 -> "\"A\"" A_list2 | ε
A_opt -> A_group | ε
A_group -> "|" | x
A_list3 -> x A_tail | ε
A_tail -> "," A_list3 | ε
A_list_tail -> x y A_list_tail | ε
"#;
    assert_eq!(bnf.to_string(), expected);
    let token = bnf.token(bnf.find_terminal("\"A\"").unwrap()).unwrap();
    assert_eq!(grammar.token(token).literal(), Some("A"));
}

#[test]
fn the_choice_between_entries_is_no_conflict() {
    let grammar = fl(r#"pub A = "x" "y"; pub B = "x" "z";"#);
    assert_eq!(by_tables(&Bnf::from_grammar(&grammar), 1), [Some(1); 2]);
}

#[test]
fn long_chains_need_no_stack_and_huge_sentences_hit_a_limit() {
    let rules = 20_000;
    let chain: String = (0..rules).map(|i| format!("A{i} -> A{0} A{0}\n", i + 1)).collect();
    let bnf = from_lines(&format!("{chain}A{rules} -> a\n"));
    assert_eq!(bnf.reduced().productions().len(), rules + 1);
    let exceeded = bnf.shortest_sentences().sentence(bnf.start(), &Limits::new()).unwrap_err();
    assert_eq!(exceeded.limit, Limit::SetSize);
}
