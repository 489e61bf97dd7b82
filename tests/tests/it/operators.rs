//! Compiled operators and left recursion, against the interpreter and at their limits.

use fl_core::tree::{Node, NodeKind};
use fl_runtime::ErrorKind;
use fl_tests::Term;
use fl_tests::grammars::{calc, operators};
use fl_tests::rng::Rng;

fn same_shape(term: &Term, node: Node<'_>) -> bool {
    let operands: Vec<_> =
        node.children().filter(|child| matches!(child.kind(), NodeKind::Rule(_))).collect();
    operands.len() == term.1.len() && term.1.iter().zip(operands).all(|(term, node)| same_shape(term, node))
}

#[test]
fn compiled_operators_agree_with_the_interpreter() {
    let plan = fl_tests::plan(include_str!("../../grammars/operators.fl"));
    let pieces = [
        " < 1",
        " < = 1",
        " + 1",
        " || 1",
        " << 1",
        " * 1",
        " | 1",
        " - - 1",
        " !",
        " ? 1 : 1",
        " ( 1 , 1 )",
        " + not 1",
        " + ( 1 < 1 )",
        " (",
        " )",
    ];
    let (mut rng, mut accepted) = (Rng::new(3), 0);
    for _ in 0..3000 {
        let rest: String = (0..rng.below(6)).map(|_| pieces[rng.below(pieces.len())]).collect();
        let input = format!("{}1{rest}", ["", "not ", "- "][rng.below(3)]);
        match (operators::parse_expr(&input), plan.parse(plan.grammar().entries[0], input.as_bytes())) {
            (Ok(term), Ok(tree)) => {
                assert!(same_shape(&term, tree.root()), "{input}");
                accepted += 1;
            }
            (compiled, interpreted) => assert_eq!(compiled.err(), interpreted.err(), "{input}"),
        }
    }
    assert!((500..2500).contains(&accepted), "{accepted}");
}

fn sum(terms: usize) -> String {
    format!("1{}", "+1".repeat(terms - 1))
}

fn on_a_small_thread(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}

#[test]
fn a_million_terms_give_their_sum_a_flat_list_or_a_limit_error() {
    on_a_small_thread(|| {
        assert_eq!(calc::parse_expr(&sum(1_000_000)), Ok(1_000_000));
        assert_eq!(operators::parse_list(&"1".repeat(1_000_000)).map(|list| list.len()), Ok(1_000_000));
        assert!(operators::parse_expr(&sum(2000)).is_ok());
        let error = operators::parse_expr(&sum(1_000_000)).unwrap_err();
        assert!(error.kind() == ErrorKind::TooDeep && error.message().contains("max_chain"));
    });
}

#[test]
fn chains_add_up_on_the_way_down_but_not_side_by_side() {
    on_a_small_thread(|| {
        let stacked = format!("{}1{}", "(".repeat(100), format!("{})", "+1".repeat(1000)).repeat(100));
        assert_eq!(operators::parse_expr(&stacked).unwrap_err().kind(), ErrorKind::TooDeep);
        assert!(operators::parse_expr(&format!("1({})", vec![sum(1000); 20].join(","))).is_ok());
    });
}

#[test]
fn brackets_prefixes_and_right_operands_count_as_nesting() {
    on_a_small_thread(|| {
        for (open, close) in [("(", ")"), ("1+2*(", ")"), ("-", ""), ("1^", "")] {
            let nested = |levels: usize| {
                calc::parse_expr(&format!("{}1{}", open.repeat(levels), close.repeat(levels)))
            };
            assert!(nested(256).is_ok(), "{open}");
            assert_eq!(nested(100_000).unwrap_err().kind(), ErrorKind::TooDeep, "{open}");
        }
        assert!(operators::parse_expr(&format!("{}1{}", "1(".repeat(40), ")".repeat(40))).is_ok());
    });
}
