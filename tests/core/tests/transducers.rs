//! Random Mealy and Moore machines against their outputs on every short word.

use std::collections::BTreeSet;

use fl_core::automata::StateId;
use fl_core::theory::{LetterId, Transducer, TransducerKind, Working};
use fl_core::{FileId, Limits};
use fl_core_tests::rng::Rng;

const KINDS: [TransducerKind; 2] = [TransducerKind::Mealy, TransducerKind::Moore];

fn random(rng: &mut Rng, kind: TransducerKind, outputs: &[&str]) -> Transducer {
    let (mut machine, count) = (Transducer::new(kind), 1 + rng.below(4));
    let letters = ["a", "/"].map(|name| machine.letter(name));
    for _ in 0..count {
        let state = machine.add_state(*rng.pick(&["p", "start", "a/b", "x y", "moore"]), *rng.pick(outputs));
        for letter in letters {
            if !rng.one_in(10) {
                machine.add_move(state, letter, StateId::new(rng.below(count)), rng.pick::<&str>(outputs));
            }
        }
    }
    machine.set_start(StateId::new(rng.below(count)));
    machine
}

/// The words of up to `length` letters, shortest first.
fn words(length: usize) -> impl Iterator<Item = Vec<LetterId>> {
    fl_core_tests::words::words(&[0, 1].map(LetterId::new), length).into_iter()
}

fn output(machine: &Transducer, word: &[LetterId]) -> Option<String> {
    let translation = machine.translate(word, &mut Working::off());
    (translation.read == word.len()).then_some(translation.output)
}

/// Machines of four states that differ do so within eight letters; most tests need fewer.
fn behaviour(machine: &Transducer, length: usize) -> Vec<Option<String>> {
    words(length).map(|word| output(machine, &word)).collect()
}

#[test]
fn conversions_and_the_text_keep_the_outputs() {
    let (mut rng, limits) = (Rng::new(1), Limits::new());
    for kind in KINDS.repeat(100) {
        let machine = random(&mut rng, kind, &["0", "", "ε", "/", "a b", "#", "->"]);
        let expected = behaviour(&machine, 4);
        let moore = machine.to_moore(&limits, &mut Working::new(true)).unwrap();
        for made in [&machine, &moore] {
            let read = Transducer::read(made.kind(), &made.to_string(), FileId::default(), &limits).unwrap();
            assert_eq!(
                (read.state_count(), behaviour(&read, 4)),
                (made.state_count(), expected.clone()),
                "{made}"
            );
        }
        let (mealy, first) =
            (machine.to_mealy(&mut Working::new(true)), machine.state_output(machine.start()));
        let restored = behaviour(&mealy, 4).into_iter().map(|rest| rest.map(|rest| first.to_owned() + &rest));
        assert_eq!(restored.collect::<Vec<_>>(), expected, "{machine}");
        assert_eq!(mealy.difference(&machine, &limits), Ok(None));
    }
}

#[test]
fn the_least_machine_has_a_state_for_each_reachable_behaviour() {
    let mut rng = Rng::new(2);
    for kind in KINDS.repeat(150) {
        let mut machine = random(&mut rng, kind, &["0", "0", "0", "1"]);
        let least = machine.minimize(&Limits::new(), &mut Working::new(true)).unwrap();
        assert_eq!(behaviour(&least, 5), behaviour(&machine, 5), "{machine}");
        let reached: BTreeSet<_> =
            words(3).map(|word| machine.translate(&word, &mut Working::off()).state).collect();
        let from = |state| {
            machine.set_start(state);
            behaviour(&machine, 4)
        };
        assert_eq!(
            reached.into_iter().map(from).collect::<BTreeSet<_>>().len(),
            least.state_count(),
            "{least}"
        );
    }
}

#[test]
fn a_difference_is_found_just_if_there_is_one_and_is_shortest() {
    let mut rng = Rng::new(3);
    for kind in KINDS.repeat(150) {
        let [left, right] = [(); 2].map(|()| random(&mut rng, kind, &["0", "0", "0", "0", "0", "1"]));
        let shortest = words(8).find(|word| output(&left, word) != output(&right, word));
        let found = left.difference(&right, &Limits::new()).unwrap();
        assert_eq!(found.as_ref().map(|it| it.input.len()), shortest.map(|it| it.len()), "{left}{right}");
        assert!(found.is_none_or(|it| it.outputs[0] != it.outputs[1]));
    }
}
