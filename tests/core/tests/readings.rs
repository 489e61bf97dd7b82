//! The trees of conflicts in random grammars: each is a derivation, and shows what it should.

use fl_core::bnf::{Bnf, Symbol};
use fl_core::lr::{self, Item, Lookahead};
use fl_core::precedence::{Relations, Signs};
use fl_core::theory::{Reading, ReadingPart, Readings};
use fl_core::{Limit, Limits, Span};
use fl_core_tests::rng::Rng;

fn grammars() -> impl Iterator<Item = Bnf> {
    let grammar = |seed| {
        let (mut rng, mut bnf) = (Rng::new(seed), Bnf::new("S"));
        let rules = ["S", "A", "B", "C"].map(|name| bnf.nonterminal(name));
        let mut symbols = rules.map(Symbol::from).to_vec();
        symbols.extend(["a", "b", "c"].map(|name| Symbol::from(bnf.terminal(name))));
        for rule in rules {
            for _ in 0..=rng.below(3) {
                let rhs = (0..rng.below(4)).map(|_| *rng.pick(&symbols)).collect();
                bnf.add_production(rule, rhs, Span::default());
            }
        }
        bnf.reduced()
    };
    (0..400).map(grammar).filter(|bnf| !bnf.is_empty_language())
}

/// Checks that the tree is a derivation from the start symbol, and gives the item at its dot.
fn item(bnf: &Bnf, reading: &Reading) -> Item {
    let (mut open, mut item) = (vec![(None, Vec::new())], None);
    for &part in reading.parts() {
        let (production, children) = open.last_mut().unwrap();
        match part {
            ReadingPart::Open(id) => {
                children.push(bnf.production(id).lhs.into());
                open.push((Some(id), Vec::new()));
            }
            ReadingPart::Leaf(symbol) => children.push(symbol),
            ReadingPart::Dot => {
                let dot = children.len();
                item = Some(production.map_or(Item::Start(bnf.start(), dot), |id| Item::Production(id, dot)));
            }
            ReadingPart::Close => {
                assert_eq!(*children, bnf.production(production.unwrap()).rhs, "{bnf}");
                open.pop();
            }
        }
    }
    assert_eq!(open, [(None, vec![bnf.start().into()])], "{bnf}");
    item.unwrap()
}

fn next(reading: &Reading) -> Lookahead {
    reading.form()[1].first().map(|symbol| symbol.terminal().unwrap()).into()
}

#[test]
fn the_choices_of_an_ll_conflict_follow_one_prefix_and_begin_with_its_lookahead() {
    let (limits, mut seen) = (Limits::new(), 0);
    for bnf in grammars() {
        let (table, readings) = (bnf.strong_ll_table(1, &limits).unwrap(), Readings::new(&bnf, &limits));
        for (row, cell) in table.conflicts() {
            let (productions, lookahead) = (&table.rows[row].cells[cell], cell.first().copied().into());
            let found = readings.ll(productions, lookahead).unwrap();
            for (index, &id) in productions.iter().enumerate() {
                assert_eq!(
                    (item(&bnf, &found[index]), next(&found[index])),
                    (Item::Production(id, 0), lookahead)
                );
                assert_eq!(found[index].form()[0], found[0].form()[0]);
                seen += 1;
            }
        }
    }
    assert!(seen > 500);
}

#[test]
fn the_actions_of_an_lr_conflict_have_its_stack_and_lookahead() {
    let (limits, mut seen) = (Limits::new(), 0);
    for bnf in grammars() {
        let table = lr::Table::new(&bnf, lr::Method::Lalr1, &limits).unwrap();
        let readings = Readings::new(&bnf, &limits);
        for conflict in table.conflicts() {
            let example = table.example(&conflict).unwrap();
            let complete =
                example.reductions.iter().map(|&id| Item::Production(id, bnf.production(id).rhs.len()));
            for wanted in complete.chain(conflict.shifts.iter().copied()) {
                let reading = readings.lr(&example, wanted, conflict.lookahead).unwrap();
                assert_eq!((item(&bnf, &reading), next(&reading)), (wanted, conflict.lookahead));
                assert_eq!(reading.form()[0], example.prefix);
                seen += 1;
            }
        }
    }
    assert!(seen > 500);
}

#[test]
fn the_symbols_of_a_precedence_conflict_meet_at_the_dot() {
    let (limits, mut seen) = (Limits::new(), 0);
    for bnf in grammars() {
        let (relations, readings) = (Relations::new(&bnf, &limits).unwrap(), Readings::new(&bnf, &limits));
        for (left, right) in relations.conflicts() {
            for reason in relations.explain(&bnf, left, right).reasons {
                let reading = readings.precedence(&reason).unwrap();
                let [before, after] = reading.form();
                assert_eq!((before.last(), after.first()), (Some(&left), Some(&right)), "{bnf}");
                assert_eq!(item(&bnf, &reading), Item::Production(reason.production, reason.position + 1));
                let ends = reading.parts().windows(2).any(|it| it == [ReadingPart::Close, ReadingPart::Dot]);
                assert_eq!(ends, reason.sign == Signs::GREATER);
                seen += 1;
            }
        }
    }
    assert!(seen > 500);
}

#[test]
fn an_exponential_derivation_of_nothing_is_given_up() {
    let (mut bnf, mut limits) = (Bnf::new("S"), Limits::new());
    limits.set(Limit::SetSize, 1000);
    let mut rule = bnf.start();
    bnf.add_production(rule, Vec::new(), Span::default());
    for index in 0..60 {
        let lower = bnf.nonterminal(&format!("A{index}"));
        bnf.add_production(rule, vec![lower.into(); 2], Span::default());
        rule = lower;
    }
    bnf.add_production(rule, Vec::new(), Span::default());
    assert_eq!(Readings::new(&bnf, &limits).ll(bnf.productions_of(bnf.start()), Lookahead::End), None);
}
