//! Post's problem and grammars of type 0 and 1, against brute force and published instances.

use fl_core::bnf::{Bnf, Symbol, TerminalId};
use fl_core::phrase::PhraseGrammar;
use fl_core::theory::turing::{Action, Move, TapeSymbol};
use fl_core::theory::{PostInstance, PostOutcome, Tm, Working};
use fl_core::{Limit, Limits, read};
use fl_core_tests::read::cfg;
use fl_core_tests::rng::Rng;

fn limits(work: usize) -> Limits {
    let mut limits = Limits::new();
    limits.set(Limit::SearchWork, work);
    limits
}

/// The length of the solution, which is checked; `Some(None)` if there is none; `None` at the limit.
fn shortest(instance: &PostInstance, limits: &Limits) -> Option<Option<usize>> {
    let PostOutcome::Solved(solution) = instance.solve(limits, &mut Working::off()).ok()? else {
        return Some(None);
    };
    let pairs = instance.pairs();
    let [top, bottom] = [0, 1].map(|side| solution.iter().map(|&it| &*pairs[it][side]).collect::<String>());
    assert_eq!(top, bottom, "{instance}");
    assert!(!instance.is_modified() || solution[0] == 0, "{instance}");
    Some(Some(solution.len()))
}

fn brute_force(instance: &PostInstance, most: usize) -> Option<usize> {
    let (pairs, mut level) = (instance.pairs(), vec![(String::new(), String::new())]);
    (1..=most).find(|&length| {
        let pairs = if length == 1 && instance.is_modified() { &pairs[..1] } else { &pairs };
        level = (level.iter())
            .flat_map(|(top, bottom)| pairs.iter().map(move |[u, v]| (top.clone() + u, bottom.clone() + v)))
            .filter(|(top, bottom)| top.starts_with(bottom) || bottom.starts_with(top))
            .collect();
        level.iter().any(|(top, bottom)| top == bottom)
    })
}

fn random_word(rng: &mut Rng, letters: &[char], least: usize, most: usize) -> String {
    (0..least + rng.below(most - least + 1)).map(|_| *rng.pick(letters)).collect()
}

fn random_instance(rng: &mut Rng) -> PostInstance {
    let mut word = || random_word(rng, &['a', 'b'], 1, 3);
    let text: String = (0..3).map(|_| format!("{}/{} ", word(), word())).collect();
    let mut instance: PostInstance = text.parse().unwrap();
    instance.set_modified(rng.one_in(2));
    instance
}

#[test]
fn published_instances_have_their_shortest_solutions() {
    for (text, length) in [
        ("100/1 0/100 1/00", 7),
        ("001/0 01/011 01/101 10/001", 66),
        ("100/1 0/100 1/0", 75),
        ("a/baa ab/aa bba/bb", 4),
    ] {
        assert_eq!(shortest(&text.parse().unwrap(), &Limits::new()), Some(Some(length)), "{text}");
    }
}

#[test]
fn the_search_and_the_plain_instance_agree_with_brute_force() {
    let (mut rng, mut solved) = (Rng::new(1), 0);
    for _ in 0..1500 {
        let instance = random_instance(&mut rng);
        let found = shortest(&instance, &limits(5_000));
        assert_eq!(found.flatten().filter(|&it| it <= 7), brute_force(&instance, 7), "{instance}");
        let plain = shortest(&instance.to_plain(&mut Working::off()), &limits(5_000));
        if let (Some(found), Some(plain)) = (found, plain) {
            assert_eq!(plain, found.map(|it| it + usize::from(instance.is_modified())), "{instance}");
            solved += usize::from(found > Some(1));
        }
    }
    assert!(solved > 20);
}

/// The sentences of a linear grammar that take at most `steps` steps, once for each derivation.
fn sentences(bnf: &Bnf, steps: usize) -> Vec<String> {
    let (mut forms, mut found) = (vec![vec![Symbol::from(bnf.start())]], Vec::new());
    for _ in 0..=steps {
        for form in std::mem::take(&mut forms) {
            match form.iter().enumerate().find_map(|(at, it)| Some((at, it.nonterminal()?))) {
                None => found.push(bnf.string_text(&form)),
                Some((at, lhs)) => forms.extend(
                    (bnf.productions_of(lhs).iter())
                        .map(|&id| [&form[..at], &bnf.production(id).rhs, &form[at + 1..]].concat()),
                ),
            }
        }
    }
    found.sort();
    found
}

#[test]
fn the_grammars_meet_or_are_ambiguous_exactly_at_solutions() {
    let mut rng = Rng::new(2);
    for _ in 0..100 {
        let mut instance = random_instance(&mut rng);
        instance.set_modified(false);
        let is_solvable = brute_force(&instance, 2).is_some();
        let derived = sentences(&instance.to_ambiguity_grammar(&mut Working::off()), 3);
        assert_eq!(derived.windows(2).any(|it| it[0] == it[1]), is_solvable, "{instance}");
        let [pairs, mirror] = instance.to_grammar_pair(&mut Working::off());
        let mirrored = sentences(&mirror, 7);
        assert_eq!(sentences(&pairs, 3).iter().any(|it| mirrored.contains(it)), is_solvable, "{instance}");
    }
}

#[test]
fn the_notation_is_read_back_and_its_faults_are_placed() {
    let instance: PostInstance = "// note\nmodified <q0>\\//\\<* $\\ /<a\\>b>\\ε".parse().unwrap();
    for instance in [instance.to_plain(&mut Working::off()), instance] {
        assert_eq!(instance.to_string().parse::<PostInstance>().unwrap().pairs(), instance.pairs());
    }
    for (text, place) in [("a/b ab", 4..6), ("a/b/c", 0..5), ("a/ b/c", 0..2), ("<q/a b/c", 0..4), ("", 0..0)]
    {
        assert_eq!(text.parse::<PostInstance>().unwrap_err().place, place, "{text}");
    }
}

#[test]
fn the_instance_of_a_machine_is_solvable_exactly_when_it_accepts() {
    let (mut rng, mut verdicts) = (Rng::new(3), [0; 2]);
    for _ in 0..150 {
        let mut tm = Tm::new(1, "_");
        let symbols = [TapeSymbol::BLANK, tm.symbol("a")];
        let states = [(); 4].map(|()| tm.add_state(""));
        tm.set_accepting(states[3], true);
        for (from, read) in states[..3].iter().flat_map(|&from| symbols.map(|read| (from, read))) {
            let movement = *rng.pick(&[Move::Left, Move::Right, Move::Stay]);
            if !rng.one_in(6) {
                tm.add_transition(
                    from,
                    [Action::new(read, *rng.pick(&symbols), movement)],
                    *rng.pick(&states),
                );
            }
        }
        let word = vec![symbols[1]; rng.below(3)];
        let (mut tape, mut head, mut state) = ([TapeSymbol::BLANK; 20], 10, states[0]);
        tape[head..][..word.len()].copy_from_slice(&word);
        let halts = (0..8).any(|_| {
            let mut moves = tm.transitions().iter();
            let Some(it) = moves.find(|it| it.from == state && it.actions[0].read.matches(tape[head])) else {
                return true;
            };
            (tape[head], state) = (it.actions[0].write.unwrap(), it.to);
            head = [head - 1, head + 1, head][it.actions[0].movement as usize];
            false
        });
        if halts {
            let instance = tm.to_post_instance(&word, &Limits::new(), &mut Working::off()).unwrap().unwrap();
            let accepts = tm.is_accepting(state);
            for instance in [instance.to_plain(&mut Working::off()), instance] {
                assert_eq!(shortest(&instance, &Limits::new()).unwrap().is_some(), accepts, "{instance}");
            }
            verdicts[usize::from(accepts)] += 1;
        }
    }
    assert!(verdicts.iter().all(|&count| count > 10));
}

fn grammar(text: &str) -> PhraseGrammar {
    cfg(text, read::Symbols::Words)
}

/// Whether the word is derived, with each step checked; `None` at the limit.
fn derives(grammar: &PhraseGrammar, word: &str) -> Option<bool> {
    let bnf = grammar.symbols();
    let word: Vec<TerminalId> = word.chars().map(|c| bnf.find_terminal(&c.to_string()).unwrap()).collect();
    let Some(steps) = grammar.derivation(&word, &limits(200_000), &mut Working::off()).ok()? else {
        return Some(false);
    };
    let mut form = vec![Symbol::from(bnf.start())];
    for step in steps {
        let rule = &grammar.productions()[step.production];
        assert!((0..form.len()).any(|at| {
            form[at..].starts_with(&rule.lhs)
                && [&form[..at], &rule.rhs, &form[at + rule.lhs.len()..]].concat() == step.form
        }));
        form = step.form;
    }
    assert!(form.into_iter().eq(word.into_iter().map(Symbol::from)));
    Some(true)
}

#[test]
fn a_grammar_that_never_shortens_is_decided_on_every_short_word() {
    let abc = grammar(
        "Z -> S | ε\nS -> a S B C | a B C\nC B -> B C\na B -> a b\nb B -> b b\nb C -> b c\nc C -> c c",
    );
    let mut words = vec![String::new()];
    for length in 0..=6 {
        let member = ["a", "b", "c"].map(|it| it.repeat(length / 3)).concat();
        words.iter().for_each(|word| assert_eq!(derives(&abc, word), Some(*word == member), "{word}"));
        words = words.iter().flat_map(|word| ["a", "b", "c"].map(|it| word.clone() + it)).collect();
    }
}

#[test]
fn a_grammar_that_shortens_is_never_answered_wrongly() {
    let powers = grammar("S -> L a R\nL -> L D | ε\nD a -> a a D\nD R -> R\nR -> ε");
    for length in 0..=8_usize {
        let verdict = derives(&powers, &"a".repeat(length));
        assert_eq!(verdict == Some(true), length.is_power_of_two(), "{length}");
    }
}
