//! The questions about a regular language, against their definitions.

use std::collections::BTreeSet;

use fl_core::Limits;
use fl_core::automata::{Dfa, StateId};
use fl_core::theory::{CodeFault, CodeKind, Fa, RegularLanguage, Working};
use fl_core_tests::rng::Rng;
use fl_core_tests::words::words;

type Word = Vec<usize>;

fn letters() -> Vec<String> {
    vec!["a".to_owned(), "b".to_owned()]
}

fn random_dfa(rng: &mut Rng, most_states: usize) -> Dfa<()> {
    let (mut dfa, states) = (Dfa::new(2), 1 + rng.below(most_states));
    dfa.set_label(dfa.start(), rng.one_in(4).then_some(()));
    for _ in 1..states {
        dfa.add_state(rng.one_in(2).then_some(()));
    }
    for at in 0..2 * states {
        if !rng.one_in(4) {
            dfa.set_next(StateId::new(at / 2), at % 2, StateId::new(rng.below(states)));
        }
    }
    dfa
}

fn trie(code: &BTreeSet<Word>) -> RegularLanguage {
    let mut dfa = Dfa::new(2);
    for word in code {
        let mut state = dfa.start();
        for &letter in word {
            let next = dfa.next(state, letter).unwrap_or_else(|| dfa.add_state(None));
            dfa.set_next(state, letter, next);
            state = next;
        }
        dfa.set_label(state, Some(()));
    }
    RegularLanguage::new(&dfa, letters())
}

fn fault(language: &RegularLanguage, kind: CodeKind) -> Option<CodeFault> {
    language.code_fault(kind, &Limits::new(), &mut Working::new(true)).unwrap()
}

fn sardinas_patterson(code: &BTreeSet<Word>) -> bool {
    let rests = |left: &BTreeSet<Word>, right: &BTreeSet<Word>| -> BTreeSet<Word> {
        left.iter()
            .flat_map(|u| right.iter().filter_map(|v| Some(v.strip_prefix(&u[..])?.to_vec())))
            .collect()
    };
    let mut dangling = rests(code, code);
    dangling.remove(&Word::new());
    loop {
        let more = &(&rests(code, &dangling) | &rests(&dangling, code)) | &dangling;
        if more == dangling {
            return dangling.is_disjoint(code);
        }
        dangling = more;
    }
}

#[test]
fn finite_codes_agree_with_the_sets_of_dangling_suffixes() {
    let (mut rng, pool, mut decodable) = (Rng::new(1), words(&[0, 1], 4), 0);
    for _ in 0..600 {
        let code: BTreeSet<Word> = (0..2 + rng.below(4)).map(|_| rng.pick(&pool[1..]).clone()).collect();
        let found = fault(&trie(&code), CodeKind::UniquelyDecodable).is_none();
        assert_eq!(found, sardinas_patterson(&code), "{code:?}");
        decodable += usize::from(found);
    }
    assert!((100..500).contains(&decodable), "{decodable}");
}

/// Whether `word` is a witness against `kind`, by the definition.
fn breaks(language: &RegularLanguage, kind: CodeKind, word: &[usize]) -> bool {
    let n = word.len();
    let has = |from: usize, to: usize| to - from < n && language.contains(&word[from..to]);
    let (prefix, suffix) = (|| (0..n).any(|to| has(0, to)), || (0..=n).any(|from| has(from, n)));
    match kind {
        CodeKind::UniquelyDecodable => {
            let mut ways = vec![1];
            for to in 1..=n {
                ways.push((0..to).filter(|&at| language.contains(&word[at..to])).map(|at| ways[at]).sum());
            }
            language.contains(&[]) || ways[n] > 1
        }
        _ if !language.contains(word) => false,
        CodeKind::Prefix => prefix(),
        CodeKind::Suffix => suffix(),
        CodeKind::Bifix => prefix() || suffix(),
        CodeKind::Infix => (0..=n).any(|to| (0..=to).any(|from| has(from, to))),
        _ => language.shortest_word().unwrap().len() < n,
    }
}

#[test]
fn a_witness_against_a_code_is_true_and_shortest() {
    let (mut rng, all) = (Rng::new(2), words(&[0, 1], 6));
    for _ in 0..300 {
        let language = RegularLanguage::new(&random_dfa(&mut rng, 5), letters());
        for &kind in CodeKind::ALL {
            let witness = fault(&language, kind).map(|fault| match fault {
                CodeFault::Factorisations(left, right) => {
                    assert!(left != right && left.concat() == right.concat());
                    assert!(left.iter().chain(&right).all(|word| language.contains(word)));
                    left.concat()
                }
                CodeFault::Part(word, place) => {
                    assert!(place.len() < word.len() && language.contains(&word[place]));
                    word
                }
                CodeFault::Lengths(_, longer) => longer,
            });
            assert!(witness.iter().all(|word| breaks(&language, kind, word)), "{kind:?} {language:?}");
            let shortest = all.iter().find(|word| breaks(&language, kind, word)).map(Vec::len);
            assert_eq!(witness.map(|it| it.len()).filter(|&n| n <= 6), shortest, "{kind:?} {language:?}");
        }
    }
}

#[test]
fn size_and_pumping_agree_with_a_list_of_the_words() {
    let (mut rng, all) = (Rng::new(3), words(&[0, 1], 7));
    for _ in 0..300 {
        let dfa = random_dfa(&mut rng, 4);
        let language = RegularLanguage::new(&dfa, letters());
        let accepts = |word: &Word| dfa.run(word.iter().copied()).and_then(|it| dfa.label(it)).is_some();
        let (inside, outside): (Vec<_>, Vec<_>) = all.iter().cloned().partition(accepts);
        assert_eq!(language.shortest_word().as_ref(), inside.first());
        assert_eq!(language.shortest_rejected().as_ref(), outside.first());
        let longest = inside.last().map(Vec::len);
        assert_eq!(language.is_finite(), longest < Some(4));
        assert_eq!(language.longest_word().map(|it| it.len()), longest.filter(|&n| n < 4));
        let mut first = None;
        for word in &inside {
            let Some(split) = language.pumping_split(word, &mut Working::off()) else {
                assert!(word.len() < language.state_count());
                continue;
            };
            first.get_or_insert(word.len());
            assert!(!split.y.is_empty() && split.x.len() + split.y.len() <= language.state_count());
            assert!(split.pumped(1) == *word && (0..4).all(|times| accepts(&split.pumped(times))));
        }
        assert_eq!(language.shortest_pumpable(&Limits::new()).unwrap().map(|it| it.pumped(1).len()), first);
    }
}

#[test]
fn the_syntactic_monoid_is_the_classes_of_words_with_the_same_contexts() {
    // With a dead state there are four, and two letters reach any live one and tell any two apart.
    let (mut rng, sides, limits) = (Rng::new(4), words(&[0, 1], 2), Limits::new());
    for _ in 0..120 {
        let language = RegularLanguage::new(&random_dfa(&mut rng, 3), letters());
        let contexts = |word: &[usize]| -> Vec<bool> {
            let pairs = sides.iter().flat_map(|u| sides.iter().map(move |v| [u, word, v].concat()));
            pairs.map(|it| language.contains(&it)).collect()
        };
        let monoid = language.syntactic_monoid(&limits).unwrap();
        let names: Vec<Word> = (0..monoid.size()).map(|it| monoid.representative(it)).collect();
        let classes: Vec<_> = names.iter().map(|name| contexts(name)).collect();
        assert_eq!(classes.iter().collect::<BTreeSet<_>>().len(), monoid.size());
        for (left, name) in names.iter().enumerate() {
            for word in [&[0][..], &[1]].map(|letter| [name, letter].concat()) {
                assert_eq!(contexts(&word), classes[monoid.element(&word)]);
            }
            let row: Vec<_> = names.iter().map(|it| monoid.element(&[&name[..], it].concat())).collect();
            assert_eq!((monoid.is_idempotent(left), monoid.products(left)), (row[left] == left, row));
        }
        let periodic = names.iter().find(|name| contexts(&name.repeat(4)) != contexts(&name.repeat(5)));
        assert_eq!(language.counter(&limits).unwrap().map(|it| it.word).as_ref(), periodic);
    }
}

#[test]
fn an_automaton_is_minimal_if_it_is_as_small_as_can_be() {
    let mut rng = Rng::new(5);
    for _ in 0..500 {
        let dfa = random_dfa(&mut rng, 4);
        let (fa, least) = (Fa::from_dfa(&dfa, &letters()), RegularLanguage::new(&dfa, letters()));
        let is_complete = |dfa: &Dfa<()>| dfa.states().all(|it| (0..2).all(|on| dfa.next(it, on).is_some()));
        assert_eq!((fa.nondeterminism(), fa.missing_move().is_none()), (None, is_complete(&dfa)));
        let dead = least.is_empty() || is_complete(&dfa) && !is_complete(least.dfa());
        assert_eq!(fa.redundancy().is_none(), dfa.state_count() == least.state_count() + usize::from(dead));
    }
}
