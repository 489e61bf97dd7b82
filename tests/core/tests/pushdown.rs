//! Pushdown automata, against a search through their configurations and the short words of grammars.

mod short_words;

use std::collections::HashSet;

use fl_core::theory::{LetterId, Pda, Working};
use fl_core::{FileId, Limit, Limits};
use fl_core_tests::rng::Rng;
use short_words::*;

fn read(text: &str) -> Pda {
    Pda::read(text, FileId::default(), &Limits::new()).unwrap()
}

fn random_pda(rng: &mut Rng) -> Pda {
    let acceptance = rng.pick(&["final-state", "empty-stack", "both"]);
    let (last, stack) = (rng.below(2), rng.pick(&["", "Z", "Z", "X Z"]));
    let mut text = format!("alphabet a b\nstart 0\naccept {last}\nacceptance {acceptance}\nstack {stack}\n");
    for _ in 0..4 + rng.below(4) {
        let (from, to) = (rng.below(2), rng.below(2));
        let read = rng.pick(&["ε", "a", "a", "b", "b", "a b"]);
        let pop = rng.pick(&["ε", "X", "X", "Z", "Z", "X Z"]);
        let push = rng.pick(&["ε", "ε", "X", "Z", "X X", "X Z"]);
        text += &format!("{from} {read} / {pop} -> {to} {push}\n");
    }
    read(&text)
}

fn all_words() -> Words {
    star(&Words::from(["a".to_owned(), "b".to_owned()]))
}

fn letters(pda: &Pda, word: &str) -> Option<Vec<LetterId>> {
    word.chars().map(|c| pda.find_letter(&c.to_string())).collect()
}

fn may_end(pda: &Pda, state: fl_core::automata::StateId, height: usize) -> bool {
    (pda.is_accepting(state) || !pda.acceptance().needs_final_state())
        && (height == 0 || !pda.acceptance().needs_empty_stack())
}

/// Whether it accepts. An accepting run is checked move by move, so a yes is proved.
fn accepts(pda: &Pda, word: &str) -> bool {
    let Some(word) = letters(pda, word) else { return false };
    let run = pda.run(&word, &Limits::new()).unwrap();
    let trace: Vec<_> = run.configurations().collect();
    for pair in trace.windows(2) {
        let (before, after, step) = (&pair[0], &pair[1], &pda.moves()[pair[1].by.unwrap()]);
        assert_eq!((before.state, after.state), (step.from, step.to));
        assert_eq!(word[before.read..after.read], step.read);
        let below = before.stack.strip_prefix(&step.pop[..]).unwrap();
        assert_eq!(after.stack, [&step.push, below].concat());
    }
    let ends_well =
        trace.last().is_some_and(|it| it.read == word.len() && may_end(pda, it.state, it.stack.len()));
    assert_eq!(run.is_accepting(), ends_well, "{pda}");
    ends_well
}

fn language(pda: &Pda) -> Words {
    all_words().into_iter().filter(|word| accepts(pda, word)).collect()
}

/// The short words that are accepted with a low stack.
fn by_brute_force(pda: &Pda) -> Words {
    let (mut words, mut seen) = (Words::new(), HashSet::new());
    let mut pending = vec![(pda.start(), String::new(), pda.initial_stack().to_vec())];
    while let Some((state, word, stack)) = pending.pop() {
        if word.len() > LONGEST || stack.len() > 4 || !seen.insert((state, word.clone(), stack.clone())) {
            continue;
        }
        for step in pda.moves().iter().filter(|step| step.from == state && stack.starts_with(&step.pop)) {
            let longer = step.read.iter().fold(word.clone(), |word, &it| word + pda.letter_name(it));
            pending.push((step.to, longer, [&step.push, &stack[step.pop.len()..]].concat()));
        }
        words.extend(may_end(pda, state, stack.len()).then_some(word));
    }
    words
}

#[test]
fn membership_agrees_with_brute_force_and_with_the_triples() {
    let (mut rng, mut nonempty) = (Rng::new(1), 0);
    for _ in 0..60 {
        let pda = random_pda(&mut rng);
        let words = language(&pda);
        assert!(by_brute_force(&pda).is_subset(&words), "{pda}");
        let bnf = pda.to_grammar(&Limits::new(), &mut Working::off()).unwrap();
        assert_eq!(derived(&bnf), words, "{pda}");
        assert!(bnf.is_empty_language() || bnf.useless().into_iter().next().is_none(), "{bnf}");
        nonempty += usize::from(words.len() > 1);
    }
    assert!(nonempty > 10);
}

#[test]
fn a_grammar_its_automaton_and_the_grammar_of_that_agree() {
    let mut rng = Rng::new(2);
    for _ in 0..30 {
        let bnf = random_grammar(&mut rng);
        let pda = read(&Pda::from_grammar(&bnf, &mut Working::off()).to_string());
        let words = derived(&bnf);
        assert_eq!(language(&pda), words, "{bnf}");
        assert_eq!(derived(&pda.to_grammar(&Limits::new(), &mut Working::off()).unwrap()), words, "{bnf}");
    }
}

#[test]
fn a_product_accepts_what_both_do() {
    let mut rng = Rng::new(3);
    for _ in 0..40 {
        let (pda, fa) = (random_pda(&mut rng), random_fa(&mut rng));
        let product = read(&pda.intersect(&fa, &Limits::new(), &mut Working::off()).unwrap().to_string());
        assert_eq!(language(&product), &language(&pda) & &accepted(&fa), "{pda}{fa}");
        assert!(pda.clash().is_some() || product.clash().is_none());
    }
}

#[test]
fn moves_clash_where_one_configuration_allows_both() {
    let clash = |second: &str| read(&format!("start p\np a X -> p\n{second}")).clash();
    for second in ["p a X -> q", "p ε X -> p", "p a ε -> p", "p a b / X Y -> p"] {
        assert_eq!(clash(second), Some((0, 1)), "{second}");
    }
    for second in ["p a X -> p", "p b X -> p", "p ε Y -> p", "q a X -> p", "p a / Y X -> p"] {
        assert_eq!(clash(second), None, "{second}");
    }
}

#[test]
fn a_deep_deterministic_run_takes_linear_work() {
    let pda = read("start p\naccept p q\np a ε -> p A\np b A -> q\nq b A -> q");
    let word = letters(&pda, &("a".repeat(5_000) + &"b".repeat(2_500))).unwrap();
    let mut limits = Limits::new();
    limits.set(Limit::PdaWork, 40 * word.len());
    assert!(pda.run(&word, &limits).unwrap().is_accepting());
    limits.set(Limit::PdaWork, 100);
    assert_eq!(pda.run(&word, &limits).unwrap_err().limit, Limit::PdaWork);
}

#[test]
fn pushes_may_be_run_together_and_odd_names_read_back() {
    let pda = read("start p\nstack Z0\np \"/\", Z0 -> p, AZ0 \"BZ0\" top \"ε\"");
    assert_eq!(pda.stack_text(&pda.moves()[0].push), "A Z0 BZ0 top \"ε\"");
    assert_eq!(read(&pda.to_string()).moves(), pda.moves());
}

#[test]
fn faulty_files_are_refused() {
    for text in
        ["p a X -> p", "start p q", "start p\np a -> p", "start p\np a X ->", "start p\nacceptance no"]
    {
        assert!(Pda::read(text, FileId::default(), &Limits::new()).is_err(), "{text}");
    }
}
