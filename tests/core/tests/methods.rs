//! Every method that applies to a grammar gives the same verdict, tree and error as Earley's.

use fl_core::earley::{Interpreter, ParseError};
use fl_core::grammar::Method;
use fl_core::plan::Plan;
use fl_core::{Diagnostics, Limit, Limits, Sources, read};
use fl_core_tests::random_grammar::{TOKENS, random_grammar};
use fl_core_tests::rng::Rng;

/// Every viable prefix of a few tokens, and each with one more token or with invalid text after it.
fn inputs(earley: &Interpreter) -> Vec<(String, Result<fl_core::earley::Trees, ParseError>)> {
    let (mut pending, mut found) = (std::collections::VecDeque::from([String::new()]), Vec::new());
    while let Some(input) = pending.pop_front().filter(|_| found.len() < 60) {
        let result = earley.parse(earley.grammar().entries[0], input.as_bytes());
        if !matches!(&result, Err(ParseError::Syntax(error)) if error.found().is_some()) {
            pending.extend(TOKENS.iter().chain(&["?"]).map(|token| format!("{input} {token}")));
        }
        found.push((input, result));
    }
    found
}

#[test]
fn all_methods_agree_on_random_grammars() {
    let (mut rng, mut limits, mut accepted) = (Rng::new(3), Limits::new(), vec![0; Method::ALL.len()]);
    limits.set(Limit::K, 3);
    for _ in 0..800 {
        let (text, mut sources) = (random_grammar(&mut rng), Sources::new());
        let file = sources.add("random.fl", text.clone());
        let grammar = read::fl(&mut sources, file, &limits, &mut Diagnostics::new()).expect(&text);
        let earley = Interpreter::build(grammar.clone(), &mut Diagnostics::new()).expect(&text);
        let mut cases = None;
        for (&method, accepted) in Method::ALL.iter().zip(&mut accepted) {
            let mut grammar = grammar.clone();
            grammar.method = method;
            let Some(plan) = Plan::build(grammar, &mut Diagnostics::new()) else { continue };
            for (input, expected) in cases.get_or_insert_with(|| inputs(&earley)).iter() {
                let result = plan.parse(plan.grammar().entries[0], input.as_bytes());
                *accepted += usize::from(result.is_ok());
                assert_eq!(
                    result.map(|tree| (tree, None)).map_err(ParseError::Syntax),
                    expected.clone().map(|trees| (trees.first, trees.second)),
                    "{method:?} on {input:?} with\n{text}"
                );
            }
        }
    }
    assert!(accepted.iter().all(|&count| count > 200), "{accepted:?}");
}
