//! Grammars whose answers are known from elsewhere.

use std::collections::BTreeSet;

use fl_core::bnf::{Bnf, LookaheadSet};
use fl_core::lr::{Action, Classes, Lookahead, Method, Resolution, Table, Verdict};
use fl_core::{Diagnostics, Limit, Limits, Sources, read};
use fl_core_tests::rules::{from_lines, from_rules};
use serde_json::Value;

/// Rules such as `S -> a S | ε`, one to a line.
fn grammar(text: &str) -> Bnf {
    from_lines(text).reduced()
}

fn accepts(table: &Table, input: &str) -> bool {
    let bnf = table.bnf();
    let mut input = input.split(' ').map(|name| bnf.find_terminal(name).unwrap()).peekable();
    let mut stack = vec![table.start(bnf.start()).unwrap()];
    loop {
        match table.action(stack[stack.len() - 1], input.peek().copied()) {
            Some(Action::Shift(state)) => {
                stack.push(state);
                input.next();
            }
            Some(Action::Reduce(id)) => {
                stack.truncate(stack.len() - bnf.production(id).rhs.len());
                stack.push(table.goto(stack[stack.len() - 1], bnf.production(id).lhs).unwrap());
            }
            action => return action.is_some(),
        }
    }
}

#[test]
fn the_cases_have_their_classes() {
    let cases: Vec<Value> = serde_json::from_str(include_str!("../../../data/grammars.json")).unwrap();
    let mut checked = 0;
    for case in cases.iter().filter(|case| case["classes"].is_object()) {
        let bnf = grammar(case["grammar"].as_str().unwrap());
        let classes = Classes::new(&bnf, &Limits::new());
        for &method in Method::ALL {
            let expected = case["classes"][method.name()].as_bool();
            assert_eq!(classes.verdict(method).member(), expected, "{method} of {}", case["name"]);
            checked += 1;
        }
    }
    assert!(checked > 40);
}

#[test]
fn precedence_settles_conflicts() {
    let bnf = grammar("E -> E < E | n");
    let table = Table::new(&bnf, Method::Lalr1, &Limits::new()).unwrap();
    for resolution in [Resolution::Shift, Resolution::Reduce, Resolution::Error] {
        let table = table.resolved(|_, _| Some(resolution));
        assert_eq!(table.conflicts().count(), 0);
        assert!(accepts(&table, "n < n") && !accepts(&table, "n <"));
        assert_eq!(accepts(&table, "n < n < n"), resolution != Resolution::Error);
    }
}

#[test]
fn a_limit_on_lr1_leaves_the_other_answers() {
    let bnf = grammar("S -> a A d | b B d | a B e | b A e\nA -> c\nB -> c");
    let mut limits = Limits::new();
    limits.set(Limit::States, Table::new(&bnf, Method::Lr0, &limits).unwrap().state_count());
    let classes = Classes::new(&bnf, &limits);
    assert_eq!(classes.verdict(Method::Lalr1).member(), Some(false));
    assert!(matches!(classes.verdict(Method::Lr1), Verdict::Unknown(it) if it.limit == Limit::States));
    assert_eq!(Classes::new(&bnf, &Limits::new()).verdict(Method::Lr1), Verdict::Yes);
}

#[test]
fn the_choice_of_an_entry_is_no_conflict() {
    let mut sources = Sources::new();
    let file = sources.add("two.fl".to_owned(), r#"pub A = "x"; pub B = "x";"#.to_owned());
    let bnf =
        Bnf::from_grammar(&read::fl(&mut sources, file, &Limits::new(), &mut Diagnostics::new()).unwrap());
    let bnf = bnf.reduced();
    let table = Table::new(&bnf, Method::Lr0, &Limits::new()).unwrap();
    assert_eq!((bnf.entries().len(), table.conflicts().count()), (2, 0));
    assert_ne!(table.start(bnf.entries()[0]), table.start(bnf.entries()[1]));
}

#[test]
#[ignore = "needs FL_CORPUS"]
fn grammophone_agrees() {
    let folder = std::path::PathBuf::from(std::env::var_os("FL_CORPUS").expect("FL_CORPUS is set"));
    let text = std::fs::read_to_string(folder.join("grammophone/grammars.json")).unwrap();
    let (cases, limits) = (serde_json::from_str::<Vec<Value>>(&text).unwrap(), Limits::new());
    fn names(list: &Value) -> Vec<&str> {
        list.as_array().unwrap().iter().map(|name| name.as_str().unwrap()).collect()
    }
    let set = |list: &Value| names(list).into_iter().map(str::to_owned).collect::<BTreeSet<_>>();
    for case in &cases {
        let (name, expected) = (case["name"].as_str().unwrap().trim_end_matches(".cfg"), &case["expected"]);
        let rules =
            case["rules"].as_array().unwrap().iter().map(|it| (it[0].as_str().unwrap(), names(&it[1])));
        let whole = from_rules(&rules.collect::<Vec<_>>());
        let those = |test: &dyn Fn(_) -> bool| -> BTreeSet<String> {
            whole.nonterminals().filter(|&id| test(id)).map(|id| whole.name(id).to_owned()).collect()
        };
        // A few grammars come with FIRST and FOLLOW alone.
        let is_complete = expected["nullable"].is_array();
        if is_complete {
            assert_eq!(those(&|id| whole.nullable().contains(id)), set(&expected["nullable"]), "{name}");
            assert_eq!(those(&|id| !whole.reachable().contains(id)), set(&expected["unreachable"]), "{name}");
            assert_eq!(
                those(&|id| !whole.productive().contains(id)),
                set(&expected["unrealizable"]),
                "{name}"
            );
        }
        // Grammophone keeps useless symbols.
        if ["ll1-lr0-0", "oth-lr0-3", "issue-41"].contains(&name) {
            continue;
        }
        let bnf = whole.reduced();
        let first = bnf.first_sets(1, &limits).unwrap();
        let follow = bnf.follow_sets(&first).unwrap();
        let texts = |strings: &LookaheadSet, with_end: bool| -> BTreeSet<String> {
            let text = |next| match next {
                Lookahead::Terminal(id) => Some(bnf.name(id).to_owned()),
                Lookahead::End => with_end.then(|| "$".to_owned()),
            };
            strings.iter().filter_map(|string| text(string.first().copied().into())).collect()
        };
        for id in bnf.nonterminals() {
            assert_eq!(texts(first.of(id), false), set(&expected["first"][bnf.name(id)]), "{name}");
            assert_eq!(texts(follow.of(id), true), set(&expected["follow"][bnf.name(id)]), "{name}");
        }
        if !is_complete {
            continue;
        }
        assert_eq!(bnf.cycle().is_some(), expected["cyclic"], "{name}");
        assert_eq!(!bnf.strong_ll_table(1, &limits).unwrap().has_conflicts(), expected["ll1"], "{name}");
        let classes = Classes::new(&bnf, &limits);
        for &method in Method::ALL {
            // It has no end marker, and so one state fewer.
            let member = expected[method.name()] == true || (name, method) == ("oth-slr1-0", Method::Lr0);
            assert_eq!(classes.verdict(method).member(), Some(member), "{method} of {name}");
            if let Some(states) = expected[format!("{}_states", method.name())].as_u64() {
                let table = Table::new(&bnf, method, &limits).unwrap();
                assert_eq!(table.state_count() as u64, states + 1, "{method} of {name}");
            }
        }
    }
    assert!(cases.len() > 20);
}
