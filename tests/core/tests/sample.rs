//! Sampling, against published counts and the Earley parser.

use fl_core::bnf::{Bnf, TerminalId};
use fl_core::earley::{Earley, Outcome};
use fl_core::lexer::Lexer;
use fl_core::theory::{RandomSentences, Sentences, Speller, covering_sentences};
use fl_core::{Diagnostics, Limit, Limits, Sources, read};
use fl_core_tests::read::context_free;
use serde_json::Value;

fn bnf(text: &str) -> Bnf {
    context_free(text, read::Symbols::Words)
}

fn cases() -> Vec<(Bnf, Value)> {
    let cases: Vec<Value> = serde_json::from_str(include_str!("../../data/grammars.json")).unwrap();
    cases.into_iter().map(|case| (bnf(case["grammar"].as_str().unwrap()), case)).collect()
}

fn accepts(bnf: &Bnf, sentence: &[TerminalId]) -> bool {
    matches!(Earley::new(bnf).parse(sentence, &Limits::new()), Ok(Outcome::Accepted(_)))
}

#[test]
fn shortest_first_gives_each_sentence_once_and_in_order() {
    for (bnf, case) in cases() {
        let sentences: Vec<_> = Sentences::new(&bnf, &Limits::new()).up_to(5).map(Result::unwrap).collect();
        for length in 0..=5 {
            let count = sentences.iter().filter(|sentence| sentence.len() == length).count();
            assert_eq!(
                count as u64,
                case["sentences_by_length"][length].as_u64().unwrap_or(0),
                "{}",
                case["name"]
            );
        }
        let key = |sentence: &Vec<TerminalId>| {
            (sentence.len(), Vec::from_iter(sentence.iter().map(|&it| bnf.name(it))))
        };
        assert!(sentences.windows(2).all(|pair| key(&pair[0]) < key(&pair[1])));
        assert!(sentences.iter().take(100).all(|sentence| accepts(&bnf, sentence)));
    }
}

#[test]
fn finite_sparse_and_huge_languages_end() {
    let lengths = |text: &str| {
        Vec::from_iter(Sentences::new(&bnf(text), &Limits::new()).take(5).map(|it| it.unwrap().len()))
    };
    assert_eq!(lengths("A -> B | x\nB -> A"), [1]);
    assert_eq!(lengths("S -> A A A | b\nA -> B B B\nB -> a a a a a a"), [1, 54]);
    assert_eq!(lengths("S -> a | X Y\nX -> x X | x\nY -> y Y"), [1]);
    let doubling: String = (0..70).map(|n| format!("A{n} -> A{0} A{0}\n", n + 1)).collect();
    let (huge, mut limits) = (bnf(&format!("{doubling}A70 -> a")), Limits::new());
    limits.set(Limit::SetSize, 1000);
    assert!(Sentences::new(&huge, &limits).next().unwrap().is_err());
    assert!(RandomSentences::new(&huge, 0, 5, &limits).next().unwrap().is_err());
    assert!(covering_sentences(&huge, &limits).is_err());
}

#[test]
fn random_sentences_are_sentences_of_the_size_asked_for() {
    for (bnf, case) in cases().into_iter().filter(|(bnf, _)| !bnf.is_empty_language()) {
        let draw = |seed| {
            Vec::from_iter(RandomSentences::new(&bnf, seed, 16, &Limits::new()).take(20).map(Result::unwrap))
        };
        let sentences = draw(1);
        assert!(sentences.iter().all(|it| it.len() <= 16 && accepts(&bnf, it)), "{}", case["name"]);
        assert!(bnf.is_finite_language() || sentences.iter().any(|it| it.len() > 8), "{}", case["name"]);
        assert_eq!(sentences, draw(1));
    }
}

#[test]
fn a_cover_of_an_unambiguous_grammar_uses_every_production() {
    for (bnf, case) in cases().into_iter().filter(|(_, case)| case["classes"]["lr1"] == true) {
        let bnf = bnf.reduced();
        let mut used = vec![false; bnf.productions().len()];
        for sentence in covering_sentences(&bnf, &Limits::new()).unwrap() {
            let Ok(Outcome::Accepted(parse)) = Earley::new(&bnf).parse(&sentence, &Limits::new()) else {
                panic!("rejected")
            };
            parse.derivation.productions().iter().for_each(|id| used[id.index()] = true);
        }
        assert!(used.iter().all(|&used| used), "{}", case["name"]);
    }
}

#[test]
fn tokens_are_spelt_through_modes_and_indentation() {
    let spelt = |text: &str| {
        let (mut sources, mut diagnostics) = (Sources::new(), Diagnostics::new());
        let file = sources.add("test.fl", text);
        let grammar = read::fl(&mut sources, file, &Limits::new(), &mut diagnostics).unwrap();
        let (lexer, bnf) = (Lexer::build(&grammar, &mut diagnostics).unwrap(), Bnf::from_grammar(&grammar));
        let sentence = Sentences::new(&bnf, &Limits::new()).next().unwrap().unwrap();
        Speller::new(&grammar, &lexer)
            .spell(&Vec::from_iter(sentence.iter().map(|&it| bnf.token(it).unwrap())))
    };
    let string = r#"skip " "; #[push(In)] token Open = "<"; #[mode(In)] token Text = r"x+"; #[mode(In)] #[pop] token Close = ">";"#;
    assert_eq!(spelt(&format!(r#"{string} S = r"a+" r"a+" Open Text Close;"#)).unwrap(), "a a <x>");
    let block = r#"#![indentation(Newline, Indent, Dedent)] skip " "; S = "a" Newline Indent "b" Newline Dedent "c" Newline;"#;
    assert_eq!(spelt(block).unwrap(), "a\n  b\nc");
    assert_eq!(spelt(r#"S = r"a+" r"a+";"#), None);
}
