//! Tables, verdicts and examples of random grammars.

use std::collections::BTreeSet;

use fl_core::Limits;
use fl_core::lr::{Action, Classes, Lookahead, Method, Table, Verdict};

use crate::definition::{Definition, State};
use crate::random_grammar;

fn states(table: &Table) -> Vec<State> {
    let state = |state| {
        let reductions = Lookahead::all(table.bnf()).flat_map(|next| {
            table.actions(state, next).filter_map(move |action| match action {
                Action::Reduce(id) => Some((id, next)),
                _ => None,
            })
        });
        (table.items(state).iter().map(|it| it.item).collect(), reductions.collect())
    };
    let mut states: Vec<State> = table.states().map(state).collect();
    states.sort();
    states
}

#[test]
fn tables_and_verdicts_are_those_of_the_definition() {
    let mut weakest_methods = BTreeSet::new();
    for seed in 0..400 {
        let bnf = random_grammar(seed);
        let (definition, classes) = (Definition::new(&bnf), Classes::new(&bnf, &Limits::new()));
        let collection = definition.collection();
        for &method in Method::ALL {
            let table = Table::new(&bnf, method, &Limits::new()).unwrap();
            let expected = definition.states(&collection, method);
            assert_eq!(states(&table), expected, "{method} of\n{bnf}");
            let cells = expected.iter().flat_map(|state| Lookahead::all(&bnf).map(move |next| (state, next)));
            let excess: usize =
                cells.map(|(state, next)| definition.actions(state, next).saturating_sub(1)).sum();
            let counts = table.conflict_counts();
            assert_eq!(counts.shift_reduce + counts.reduce_reduce, excess, "{method} of\n{bnf}");
            assert_eq!(classes.verdict(method).member(), Some(excess == 0), "{method} of\n{bnf}");
        }
        weakest_methods.insert(Method::ALL.iter().find(|&&method| classes.verdict(method) == Verdict::Yes));
        if let Verdict::No(conflict, example) = classes.verdict(Method::Lr1) {
            assert!(conflict.is_inherent(&example.unwrap()), "{bnf}");
        }
    }
    assert_eq!(weakest_methods.len(), 5, "the grammars tell all the classes apart");
}

#[test]
fn examples_are_true_and_shortest() {
    for seed in 1000..1120 {
        let bnf = random_grammar(seed);
        let definition = Definition::new(&bnf);
        let collection = definition.collection();
        let exact: Vec<_> =
            collection.iter().map(|(set, depth)| (definition.state(set, Method::Lr1), *depth)).collect();
        for method in [Method::Lr0, Method::Slr1, Method::Lalr1] {
            let table = Table::new(&bnf, method, &Limits::new()).unwrap();
            for conflict in table.conflicts() {
                let (example, next) = (table.example(&conflict).unwrap(), conflict.lookahead);
                let set =
                    example.prefix.iter().fold(definition.start(), |set, &it| definition.goto(&set, it));
                let (core, reductions) = definition.state(&set, Method::Lr1);
                assert_eq!(core, table.items(conflict.state).iter().map(|it| it.item).collect(), "{bnf}");
                let possible: Vec<_> = reductions.iter().filter(|it| it.1 == next).map(|it| it.0).collect();
                assert_eq!(example.reductions, possible, "{conflict:?} of\n{bnf}");

                // The more actions a prefix allows, up to two, the better; then the shorter.
                let rivals = exact.iter().filter(|(state, _)| state.0 == core);
                let best =
                    rivals.map(|(state, depth)| (2 - definition.actions(state, next).min(2), *depth)).min();
                let actions = possible.len() + usize::from(!conflict.shifts.is_empty());
                assert_eq!(Some((2 - actions.min(2), example.prefix.len())), best, "{conflict:?} of\n{bnf}");
            }
        }
    }
}
