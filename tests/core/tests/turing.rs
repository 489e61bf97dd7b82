//! Turing machines, against published busy beavers and the automata and grammars that they are built from.

use fl_core::read::{self, Symbols};
use fl_core::theory::turing::EncodeError;
use fl_core::theory::{Fa, Pda, Tm, Working};
use fl_core::{Diagnostics, FileId, Limit, Limits, Sources};
use fl_core_tests::rng::Rng;
use fl_core_tests::words::strings;

fn tm(text: &str) -> Tm {
    Tm::read(text, FileId::default(), &Limits::new()).unwrap_or_else(|error| panic!("{text}\n{error:?}"))
}

fn limited(limit: Limit, value: usize) -> Limits {
    let mut limits = Limits::new();
    limits.set(limit, value);
    limits
}

fn verdict(tm: &Tm, word: &str, limits: &Limits) -> Result<bool, Limit> {
    tm.run(word.matches(|_| true), false, limits).accepted.map_err(|exceeded| exceeded.limit)
}

/// The words of `a` and `b` with up to three letters.
fn words() -> impl Iterator<Item = String> {
    strings("ab", 3).into_iter()
}

fn pick<'a>(rng: &mut Rng, choices: &'a str) -> &'a str {
    let choices: Vec<_> = choices.split(' ').collect();
    choices[rng.below(choices.len())]
}

/// Runs the beavers that take more than ten million steps, or the others.
fn check_beavers(long: bool) {
    let cases: serde_json::Value = serde_json::from_str(include_str!("../../data/machines.json")).unwrap();
    let cases = cases["busy_beavers"].as_array().unwrap();
    for case in cases.iter().filter(|case| (case["steps"].as_u64() > Some(10_000_000)) == long) {
        let run = tm(case["machine"].as_str().unwrap()).run([""; 0], true, &Limits::new());
        assert_eq!(run.accepted, Ok(true));
        assert_eq!(case["steps"], run.steps);
        assert_eq!(case["nonblank"], run.last.tapes[0].nonblank());
        assert_eq!(run.trace.len(), (run.steps + 1).min(1_000));
    }
}

#[test]
fn busy_beavers_have_their_published_scores() {
    check_beavers(false);
}

#[test]
#[ignore = "takes seconds unoptimised"]
fn the_five_state_beaver_has_its_published_score() {
    check_beavers(true);
}

#[test]
fn a_limit_is_not_a_rejection() {
    let beaver = tm("1RB1LB_1LA1RZ");
    assert_eq!(verdict(&beaver, "", &limited(Limit::Steps, 6)), Ok(true));
    assert_eq!(verdict(&beaver, "", &limited(Limit::Steps, 5)), Err(Limit::Steps));
    assert_eq!(verdict(&tm("1LA1LA"), "", &limited(Limit::TapeSize, 100)), Err(Limit::TapeSize));
    let guesser = "start q\naccept h\nq _ -> q a R\nq _ -> q b R\n";
    assert_eq!(verdict(&tm(guesser), "", &limited(Limit::TapeSize, 1_000)), Err(Limit::TapeSize));
    assert_eq!(verdict(&tm(guesser), "", &limited(Limit::Steps, 4)), Err(Limit::Steps));
    let run = tm(&format!("{guesser}q _ -> r L\nr b -> h S")).run([""; 0], false, &Limits::new());
    assert_eq!((run.accepted, run.steps), (Ok(true), 3));
}

#[test]
fn two_tapes_find_palindromes() {
    let machine = tm("tapes 2\nstart copy\naccept h
        copy a _ -> copy a a R R\ncopy b _ -> copy b b R R\ncopy _ _ -> back L L
        back !_ ~ -> back L S\nback _ ~ -> match R S
        match a a -> match R L\nmatch b b -> match R L\nmatch _ _ -> h S S");
    assert!(machine.is_deterministic());
    assert_eq!(machine.encode(&Limits::new()), Err(EncodeError::Tapes));
    for word in words() {
        assert_eq!(
            verdict(&machine, &word, &Limits::new()),
            Ok(word.chars().rev().eq(word.chars())),
            "{word}"
        );
    }
}

#[test]
fn a_grammar_its_pushdown_automaton_and_their_machines_agree() {
    let (mut rng, limits, off) = (Rng::new(7), Limits::new(), &mut Working::off());
    for _ in 0..12 {
        let mut side = || [(); 2].map(|()| pick(&mut rng, "a b a b S A")).join(" ");
        let text = format!("S -> {} | {} | A\nA -> {} | {}", side(), side(), side(), pick(&mut rng, "a b ε"));
        let mut sources = Sources::new();
        let file = sources.add("test.cfg", &text);
        let bnf = read::cfg(&sources, file, Symbols::Words, &mut Diagnostics::new())
            .unwrap()
            .as_context_free()
            .unwrap();
        let pda = Pda::from_grammar(&bnf, off);
        let machines = [Tm::from_grammar(&bnf, &limits, off), Tm::from_pda(&pda, &limits, off)];
        let machines = machines.map(|machine| tm(&machine.unwrap().to_string()));
        for word in words() {
            let letters: Option<Vec<_>> =
                word.matches(|_| true).map(|letter| pda.find_letter(letter)).collect();
            let expected = letters.is_some_and(|letters| pda.run(&letters, &limits).unwrap().is_accepting());
            for machine in &machines {
                assert_eq!(verdict(machine, &word, &limits), Ok(expected), "{text}\n{word}");
            }
        }
    }
}

#[test]
fn an_automaton_and_its_machine_agree() {
    let (mut rng, limits) = (Rng::new(8), Limits::new());
    for _ in 0..60 {
        let moves = [(); 6].map(|()| ["p q h", "a b ε", "p q h"].map(|it| pick(&mut rng, it)).join(" "));
        let text = format!("start p {}\naccept h\n{}", pick(&mut rng, "p q"), moves.join("\n"));
        let fa = Fa::read(&text, FileId::default(), &limits).unwrap();
        let machine = Tm::from_fa(&fa, &limits, &mut Working::off()).unwrap();
        for word in words().chain(["a_".to_owned()]) {
            assert_eq!(
                verdict(&machine, &word, &limits),
                Ok(fa.accepts(word.matches(|_| true))),
                "{text}\n{word}"
            );
        }
    }
}

#[test]
fn codes_and_texts_read_back() {
    assert_eq!(tm("start s1\ns4 b -> s2 _ R").encode(&Limits::new()).unwrap(), "aaaabbbaababb");
    let (mut rng, few, many) = (Rng::new(9), limited(Limit::Steps, 5), limited(Limit::Steps, 12));
    for _ in 0..100 {
        let parts = ["s1 s2 s1 s3", "a b _ ∇ !a", "s1 s2 s3 s4", "a b _ ∇ ~", "L R R S"];
        let moves = [(); 4].map(|()| parts.map(|it| pick(&mut rng, it)).join(" "));
        let text =
            format!("start s1\naccept {}\ninput b a\n{}", pick(&mut rng, "s1 s2 s3 s4 s4"), moves.join("\n"));
        let machine = tm(&text);
        assert_eq!(tm(&machine.to_string()).to_string(), machine.to_string());
        let code = machine.encode(&few).unwrap();
        let decoded = tm(&code);
        assert_eq!(decoded.encode(&few).unwrap(), code, "{text}");
        assert!(decoded.to_string().contains("input b a\n"));
        for word in words() {
            if let Ok(expected) = verdict(&machine, &word, &few) {
                assert_eq!(verdict(&decoded, &word, &many) == Ok(true), expected, "{text}\n{word}");
            }
        }
    }
}

#[test]
fn faults_are_named() {
    for (text, part) in [
        ("", "no start state"),
        ("start p q", "one start state"),
        ("start q\nq a -> q b X", "not a direction"),
        ("start q\nq # -> q # R", "expected a state"),
        ("start q\nq ε -> q R", "empty word"),
        ("tapes 0", "number of tapes"),
        ("1RB1LB_1LA", "same number"),
        ("1RB2LB", "`2LB`"),
        ("abaaab", "rule 1"),
    ] {
        let error = Tm::read(text, FileId::default(), &Limits::new()).unwrap_err();
        assert!(error.message.contains(part), "{text}: {error:?}");
    }
}
