//! The interpreter and compiled parsers against the oracle, on random grammars.
//!
//! Each must accept exactly the language. Anything else must fail at the first token with which no
//! sentence goes on, and expect exactly the tokens with which one does, whatever comes after.

use std::collections::BTreeSet;

use fl_core::grammar::{Grammar, Pattern, TokenId};
use fl_core::plan::Plan;
use fl_runtime::{Error, ErrorKind};
use fl_tests::compiled::{PARSERS, outline};
use fl_tests::rng::Rng;
use fl_tests::{oracle, random};

/// The most tokens before an error.
const LONGEST: usize = 40;

/// An input, and the error that it must give.
pub(crate) struct Case {
    pub(crate) input: String,
    pub(crate) error: Option<Fault>,
}

#[derive(Debug, PartialEq)]
pub(crate) struct Fault {
    kind: ErrorKind,
    span: std::ops::Range<usize>,
    expected: Vec<String>,
}

impl From<&Error> for Fault {
    fn from(error: &Error) -> Self {
        Self {
            kind: error.kind(),
            span: error.span(),
            expected: error.expected().map(str::to_owned).collect(),
        }
    }
}

fn text(grammar: &Grammar, token: TokenId) -> &str {
    match &grammar.token(token).pattern {
        Pattern::Regex(pattern) => random::text_of_pattern(pattern).unwrap(),
        _ => grammar.token(token).literal().unwrap(),
    }
}

/// Cases at `budget` starts of sentences: the shortest ones, then ever longer ones at random.
pub(crate) fn cases(grammar: &Grammar, budget: usize, rng: &mut Rng) -> Vec<Case> {
    let entry = grammar.entries[0];
    let tokens = (0..grammar.tokens.len()).map(TokenId::new);
    let tokens: Vec<TokenId> = tokens.filter(|&token| !grammar.token(token).skip).collect();
    let mut cases = Vec::new();
    let mut prefixes = vec![Vec::new()];
    for step in 0..budget {
        if prefixes.is_empty() {
            break;
        }
        let newest = prefixes.len().saturating_sub(1 + rng.below(3));
        let prefix = prefixes.remove(if step < budget / 2 { 0 } else { newest });
        let next = oracle::continuations(grammar, entry, &prefix);
        let sentence = oracle::judge(grammar, entry, &prefix).sentence;
        let mut expected: Vec<String> = next.iter().map(|&token| grammar.token(token).describe()).collect();
        expected.extend(sentence.then(|| "end of input".to_owned()));
        let fault = |kind, span| Some(Fault { kind, span, expected: expected.clone() });

        let start: String = prefix.iter().flat_map(|&token| [" ", text(grammar, token)]).collect();
        let error = if sentence { None } else { fault(ErrorKind::UnexpectedEnd, start.len()..start.len()) };
        cases.push(Case { input: start.clone(), error });
        let wrong = tokens.iter().filter(|token| !next.contains(token));
        let wrong = wrong.map(|&token| (ErrorKind::UnexpectedToken, text(grammar, token)));
        for (kind, bad) in wrong.chain([(ErrorKind::InvalidToken, "@")]) {
            let span = start.len() + 1..start.len() + 1 + bad.len();
            let mut input = format!("{start} {bad}");
            for _ in 0..3 {
                cases.push(Case { input: input.clone(), error: fault(kind, span.clone()) });
                let more = tokens.get(rng.below(tokens.len() + 1)).map_or("@", |&token| text(grammar, token));
                input = format!("{input} {more}");
            }
        }
        if prefix.len() < LONGEST {
            prefixes.extend(next.iter().map(|&token| [&prefix[..], &[token]].concat()));
        }
    }
    cases
}

pub(crate) fn interpret(plan: &Plan, input: &str) -> Result<String, Error> {
    let tree = plan.parse(plan.grammar().entries[0], input.as_bytes())?;
    Ok(outline(plan.grammar(), tree.root(), input))
}

#[test]
fn the_oracle_knows_textbook_languages() {
    // Words of each length over two letters: Catalan numbers for brackets, 2^(n/2) even palindromes.
    for (text, counts) in [
        (r#"S = ("a" S "b")*;"#, [1, 0, 1, 0, 2, 0, 5, 0, 14]),
        (r#"S = "a" S "a" | "b" S "b" | ;"#, [1, 0, 2, 0, 4, 0, 8, 0, 16]),
        (r#"S = "a"* %% "b";"#, [1, 1, 1, 1, 1, 1, 1, 1, 1]),
        (r#"S = S S | "a"+ % "b" "b" "b";"#, [0, 0, 0, 1, 0, 1, 1, 1, 2]),
    ] {
        let grammar = fl_tests::grammar(text);
        let sentences = |length: usize| {
            let word = |bits: usize| (0..length).map(|at| TokenId::new(bits >> at & 1)).collect::<Vec<_>>();
            (0..1 << length)
                .filter(|&bits| oracle::judge(&grammar, grammar.entries[0], &word(bits)).sentence)
                .count()
        };
        assert_eq!(std::array::from_fn(sentences), counts, "{text}");
    }
}

#[test]
fn the_interpreter_agrees_with_the_oracle() {
    let mut lookaheads = BTreeSet::new();
    // These seeds are not those of the compiled parsers.
    for seed in 1_000_000..1_001_500 {
        let source = random::grammar(seed, false);
        let Some(plan) = fl_tests::check(&source).plan else { continue };
        lookaheads.extend(plan.decisions().iter().map(|decision| (decision.k, decision.needs_context)));
        for Case { input, error } in cases(plan.grammar(), 24, &mut Rng::new(seed)) {
            let found = interpret(&plan, &input).as_ref().err().map(Fault::from);
            assert_eq!(found, error, "on {input:?}, with seed {seed}:\n{source}");
        }
    }
    let wanted = BTreeSet::from([(1, false), (2, false), (3, false), (2, true), (3, true)]);
    assert!(lookaheads.is_superset(&wanted), "the grammars are too simple: {lookaheads:?}");
}

#[test]
fn compiled_parsers_agree_with_the_oracle_and_the_interpreter() {
    for parser in PARSERS {
        let source = random::grammar(parser.seed, false);
        let plan = fl_tests::plan(&source);
        for Case { input, error } in cases(plan.grammar(), 70, &mut Rng::new(parser.seed)) {
            let result = (parser.parse)(&input);
            let place = format!("on {input:?}, with seed {}:\n{source}", parser.seed);
            assert_eq!(result.as_ref().err().map(Fault::from), error, "{place}");
            let interpreted =
                interpret(&plan, &input).map(|tree| if parser.actions { tree } else { String::new() });
            assert_eq!(result, interpreted, "{place}");
        }
    }
}

#[test]
fn productive_rules_are_those_that_start_some_sentence() {
    let mut verdicts = BTreeSet::new();
    for seed in 0..500 {
        let source = random::grammar(seed, false);
        let grammar = fl_tests::grammar(&source);
        let rules = (0..grammar.rules.len()).map(fl_core::grammar::RuleId::new);
        let slow: Vec<bool> = rules.map(|rule| oracle::judge(&grammar, rule, &[]).prefix).collect();
        assert_eq!(grammar.productive_rules(), slow, "{source}");
        verdicts.extend(slow);
    }
    assert_eq!(verdicts.len(), 2);
}
