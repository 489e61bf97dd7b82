//! Transformations, CYK and the pumping split, against an enumeration of sentences from the definition.

use std::collections::BTreeSet;

use fl_core::bnf::{Bnf, Symbol};
use fl_core::earley::{Earley, Outcome};
use fl_core::read::Symbols;
use fl_core::theory::{self, CykTable, SentenceSplit, Working};
use fl_core::{Limit, LimitExceeded, Limits};
use fl_core_tests::random_grammar::random_grammar;
use fl_core_tests::read::{context_free, fl};
use fl_core_tests::rng::Rng;
use fl_core_tests::rules::random_bnf;
use fl_core_tests::words::sentences;

type Transformation = fn(&Bnf, &Limits, &mut Working) -> Result<Bnf, LimitExceeded>;
type Shape = fn(&Bnf) -> bool;

const FORMS: [(&str, Transformation, Shape); 7] = [
    ("reduced", |bnf, _, working| Ok(theory::without_useless_symbols(bnf, working)), |_| true),
    ("epsilon-free", theory::without_epsilon_rules, is_epsilon_free),
    ("unit-free", theory::without_unit_rules, |bnf| all(bnf, |rhs| !matches!(rhs, [Symbol::Nonterminal(_)]))),
    ("no-left-recursion", theory::without_left_recursion, |bnf| bnf.left_recursion().is_none()),
    ("left-factored", theory::left_factored, |bnf| {
        let mut seen = BTreeSet::new();
        bnf.productions().iter().all(|it| seen.insert((it.lhs, it.rhs.first())))
    }),
    ("cnf", theory::chomsky_normal_form, |bnf| {
        use Symbol::{Nonterminal as N, Terminal as T};
        is_epsilon_free(bnf) && all(bnf, |rhs| matches!(rhs, [] | [T(_)] | [N(_), N(_)]))
    }),
    ("gnf", theory::greibach_normal_form, |bnf| {
        is_epsilon_free(bnf)
            && all(bnf, |rhs| rhs.iter().enumerate().all(|(at, it)| it.terminal().is_some() == (at == 0)))
    }),
];

fn all(bnf: &Bnf, test: impl Fn(&[Symbol]) -> bool) -> bool {
    bnf.productions().iter().all(|it| test(&it.rhs))
}

fn is_epsilon_free(bnf: &Bnf) -> bool {
    let mut empty = bnf.productions().iter().filter(|it| it.rhs.is_empty());
    empty.all(|it| it.lhs == bnf.start() && all(bnf, |rhs| !rhs.contains(&it.lhs.into())))
}

fn cfg(text: &str) -> Bnf {
    context_free(text, Symbols::default())
}

fn rule_texts(bnf: &Bnf) -> BTreeSet<String> {
    let ids = bnf.nonterminals().flat_map(|id| bnf.productions_of(id));
    ids.map(|&id| bnf.production_text(id)).collect()
}

fn check_every_form(bnf: &Bnf, length: usize) {
    let expected = sentences(bnf, length);
    for (name, transform, has_shape) in FORMS {
        let result = transform(bnf, &Limits::new(), &mut Working::off()).unwrap();
        let text = result.to_string();
        assert!(has_shape(&result), "{name} of\n{bnf}is\n{text}");
        assert!(result.useless().is_empty() || result.productions().is_empty(), "{name} of\n{bnf}");
        assert_eq!(sentences(&result, length), expected, "{name} of\n{bnf}is\n{text}");
        assert_eq!(rule_texts(&cfg(&text)), rule_texts(&result), "{name} of\n{bnf}");
    }
}

#[test]
fn every_form_keeps_the_language_has_its_shape_and_reads_back() {
    (0..200).for_each(|seed| check_every_form(&random_bnf(&mut Rng::new(seed), &["a", "b"]), 4));
}

#[test]
fn the_cases_keep_their_counts_of_sentences() {
    let cases: serde_json::Value = serde_json::from_str(include_str!("../../data/grammars.json")).unwrap();
    for case in cases.as_array().unwrap() {
        let Some(counts) = case["sentences_by_length"].as_array() else { continue };
        // The enumeration is slow, so it stops before the first length with many sentences.
        let counts: Vec<_> = counts.iter().take_while(|count| count.as_u64() < Some(40)).cloned().collect();
        let bnf = cfg(case["grammar"].as_str().unwrap());
        for (name, transform, has_shape) in FORMS {
            let result = transform(&bnf, &Limits::new(), &mut Working::new(true)).unwrap();
            assert!(has_shape(&result), "{name} of {}", case["name"]);
            let found = sentences(&result, counts.len() - 1);
            for (length, count) in counts.iter().enumerate() {
                assert_eq!(
                    *count,
                    found.iter().filter(|it| it.len() == length).count(),
                    "{name} of {}",
                    case["name"]
                );
            }
        }
    }
}

#[test]
fn what_would_grow_exponentially_stays_small() {
    let lines = |line: &dyn Fn(usize) -> String| (1..=20).map(line).collect::<String>();
    let nullables =
        format!("S -> {}\n{}", lines(&|i| format!("A{i} ")), lines(&|i| format!("A{i} -> a | ε\n")));
    let ladder = lines(&|i| format!("A{i} -> A{0} a | A{0} b | c\n", i + 1)) + "A21 -> A1 a | c\n";
    let ring = "A0 -> A20 a | c\n".to_owned() + &lines(&|i| format!("A{i} -> A{0} a | A{0} b | c\n", i - 1));
    for text in [nullables, ladder, ring] {
        let bnf = cfg(&text);
        check_every_form(&bnf, 3);
        for (name, transform, _) in FORMS {
            let size = transform(&bnf, &Limits::new(), &mut Working::off()).unwrap().productions().len();
            assert!(size < 5_000, "{name} has {size} rules");
        }
    }
}

#[test]
fn the_limit_stops_a_transformation() {
    let mut limits = Limits::new();
    limits.set(Limit::GrammarSize, 3);
    for (name, transform, _) in &FORMS[1..] {
        let error =
            transform(&cfg("S -> S a | S b | A\nA -> c | ε"), &limits, &mut Working::off()).unwrap_err();
        assert_eq!(error.limit, Limit::GrammarSize, "{name}");
    }
}

#[test]
fn cyk_agrees_with_earley_and_splits_can_be_pumped() {
    let (limits, mut splits) = (Limits::new(), 0);
    for seed in 0..100 {
        let rng = &mut Rng::new(seed);
        let bnf = random_bnf(rng, &["a", "b"]);
        let normal = theory::chomsky_normal_form(&bnf, &limits, &mut Working::off()).unwrap();
        let (earley, terminals) = (Earley::new(&bnf), bnf.terminals().collect::<Vec<_>>());
        let accepts = |word: &[_]| matches!(earley.parse(word, &limits).unwrap(), Outcome::Accepted(_));
        let mut words = vec![vec![terminals[0]; if seed % 10 == 0 { 70 } else { 7 }]];
        words.extend((0..20).map(|_| (0..rng.below(7)).map(|_| *rng.pick(&terminals)).collect()));
        for word in words {
            let input: Vec<_> = word.iter().map(|&it| normal.find_terminal(bnf.name(it))).collect();
            let table = CykTable::new(&normal, &input, &limits).unwrap();
            assert_eq!(table.accepts(), accepts(&word), "{bnf}{word:?}");
            let derived = table.derivation().map(|it| it.sentence(&normal).into_iter().map(Some).collect());
            assert_eq!(derived, table.accepts().then_some(input));
            match theory::pumping_split(&bnf, &word, &limits, &mut Working::off()).unwrap() {
                SentenceSplit::NotASentence => assert!(!table.accepts()),
                SentenceSplit::TooShort => assert!(word.len() < 1 << normal.nonterminals().len().min(20)),
                SentenceSplit::Found { parts, .. } => {
                    let [u, v, w, x, y] = parts.map(|part| &word[part]);
                    assert!(v.len() + x.len() > 0 && [u, v, w, x, y].concat() == word);
                    assert!([0, 2].iter().all(|&i| accepts(&[u, &v.repeat(i), w, &x.repeat(i), y].concat())));
                    splits += 1;
                }
            }
        }
    }
    assert!(splits > 50);
}

#[test]
fn a_printed_grammar_reads_back_the_same() {
    for seed in 0..200 {
        let grammar = fl(&random_grammar(&mut Rng::new(seed)));
        let again = fl(&theory::fl_source(&grammar));
        assert_eq!(rule_texts(&Bnf::from_grammar(&again)), rule_texts(&Bnf::from_grammar(&grammar)));
    }
    let texts = [
        r##"#![max_k(3)]
#![indentation(Newline, Indent, Dedent, "(" ")")]

skip r" +";
#[nested("*/")] skip "/*";
#[display("a name")] token Name = r"[a-z]+";
#[soft] token From = "from";
#[push(Text)] token Open = "'";
#[mode(Text)] #[priority(2)] token Part = r#"[^'"]+"#;
#[mode(Text)] #[pop] token Close = "'";

/// A block.
pub Block = Indent (| | "from" Name | "\"\\") #[greedy] E+ %% "," Newline Dedent;
E =
    | #[left(1)] E "+" E
    | #[prefer] #[name(Group)] "(" E ")"
    | Open Part? Close;
"##,
        r#"#![tokens(Token)]

use crate::Token;

token "+" = Token::Plus;
token Number -> i64 = Token::Number(n) => { n };

pub Sum -> i64 = a:Number "+" b:Number => { a + b };
"#,
    ];
    for text in texts {
        assert_eq!(theory::fl_source(&fl(text)), text);
    }
}

#[test]
fn names_become_distinct_identifiers() {
    let grammar = cfg("E -> E' E_prime <two words> <1>\nE' -> a\nE_prime -> b\n<two words> -> c\n<1> -> d")
        .to_grammar();
    let names: Vec<_> =
        fl(&theory::fl_source(&grammar)).rules.into_iter().map(|rule| rule.name.text).collect();
    assert_eq!(names, ["E", "E_prime2", "E_prime", "two_words", "N1"]);
}
