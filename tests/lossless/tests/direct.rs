//! The direct code of a lossless parser makes the tree that the interpreter's machine makes.

use std::ops::Range;

use fl_core::plan::Plan;
use fl_core::{Diagnostics, Limits, Sources};
use fl_runtime::__private::lossless::steps;
use fl_runtime::lossless::{Parsed, Visit};
use fl_runtime::{Error, Source};

use self::rng::Rng;

#[allow(dead_code, unreachable_pub)]
#[path = "../../src/rng.rs"]
mod rng;

struct Parser {
    grammar: &'static str,
    parse: fn(&str) -> Outcome,
}

/// Makes a `Parser` in the module of a generated one.
macro_rules! parser {
    ($function:ident, $grammar:literal) => {
        pub(crate) const PARSER: crate::Parser =
            crate::Parser { grammar: $grammar, parse: |input| crate::Outcome::new($function(input)) };
    };
}

include!(concat!(env!("OUT_DIR"), "/parsers.rs"));

struct Outcome {
    /// The depth and span of each node in preorder, and whether it is a leaf.
    nodes: Vec<(usize, Range<usize>, bool)>,
    kinds: Vec<String>,
    errors: Vec<Error>,
    is_direct: bool,
}

impl Outcome {
    fn new<K: std::fmt::Debug, I: Source + ?Sized>(parsed: Parsed<'_, K, I>) -> Self {
        let (mut nodes, mut kinds, mut depth) = (Vec::new(), Vec::new(), 0);
        for visit in parsed.tree.root().walk() {
            if let Visit::Enter(node) = visit {
                nodes.push((depth, node.span(), node.is_leaf()));
                kinds.push(format!("{:?}", node.kind()));
                depth += 1;
            } else {
                depth -= 1;
            }
        }
        Self {
            nodes,
            kinds,
            is_direct: steps(&parsed) == 0 && parsed.errors.is_empty(),
            errors: parsed.errors,
        }
    }
}

fn plan(text: &str) -> Plan {
    let (mut sources, mut diagnostics) = (Sources::new(), Diagnostics::new());
    let file = sources.add("test.fl", text);
    let grammar = fl_core::read::fl(&mut sources, file, &Limits::new(), &mut diagnostics).unwrap();
    Plan::build(grammar, &mut diagnostics).unwrap()
}

/// Compares the two on inputs that grow by random `pieces`, of which the wrong ones are taken back. Gives
/// how many sentences were left to the machine.
fn compare(parser: &Parser, pieces: &[&str], rounds: usize) -> usize {
    let (plan, mut rng) = (plan(parser.grammar), Rng::new(3));
    let (entry, mut direct, mut left) = (plan.grammar().entries[0], 0, 0);
    // The two name kinds differently, but one name must always go with one number.
    let mut names = std::collections::BTreeMap::new();
    for _ in 0..rounds {
        let mut input = String::new();
        for step in 0..100 {
            let longer = input.clone() + *rng.pick(pieces);
            let error = plan.parse(entry, longer.as_bytes()).err();
            // Recovery is slow, and the same code on both sides.
            if error.is_none() || step % 10 == 5 {
                let ours = (parser.parse)(&longer);
                let theirs = Outcome::new(plan.parse_lossless(entry, longer.as_bytes()).unwrap());
                let context = || format!("{longer:?} in\n{}", parser.grammar);
                assert_eq!((&ours.nodes, &ours.errors), (&theirs.nodes, &theirs.errors), "{}", context());
                for (name, number) in ours.kinds.into_iter().zip(theirs.kinds) {
                    assert_eq!(*names.entry(number).or_insert_with(|| name.clone()), name, "{}", context());
                }
                direct += usize::from(ours.is_direct);
                left += usize::from(ours.errors.is_empty() && !ours.is_direct);
            }
            if error.is_none_or(|error| error.found().is_none()) {
                input = longer;
            }
        }
    }
    assert!(direct > 0, "no sentence of\n{}", parser.grammar);
    left
}

#[test]
fn random_grammars_agree() {
    for parser in RANDOM {
        let plan = plan(parser.grammar);
        let tokens = plan.grammar().tokens.iter().filter(|token| !token.skip);
        let words = tokens.map(|token| token.literal().map_or(vec!["42", "iffy"], |literal| vec![literal]));
        let pieces: Vec<String> = words
            .flatten()
            .flat_map(|word| ["", " ", " #1  #2 "].map(|gap| format!("{gap}{word} ")))
            .collect();
        assert_eq!(compare(parser, &pieces.iter().map(String::as_str).collect::<Vec<_>>(), 3), 0);
    }
}

#[test]
fn operators_and_empty_nodes_agree() {
    let pieces = "1|1|1|1;|;|.|@|^|$|~|?|:|<|=|!|+|-|(|)|)|,| | # ".split('|').collect::<Vec<_>>();
    assert_eq!(compare(&operators::PARSER, &pieces, 40), 0);
    for (input, is_sentence) in [(".1<1;", true), (".1<1<1;", false), (".1<(1<1);", true)] {
        assert_eq!((operators::PARSER.parse)(input).is_direct, is_sentence, "{input}");
    }
}

#[test]
fn trivia_agree() {
    let pieces =
        ["a ", "a", "/", "*", ",", " ", "\n", "\u{2003}", "\u{FEFF}", "// é\n", "/* /**/ */", "\x0B"];
    assert_eq!(compare(&trivia::PARSER, &pieces, 5), 0);
}

#[test]
fn modes_and_indentation_agree() {
    let pieces = ["a ", "\n", "\nb:\n c", "\n d:\n  e", "\n f", " # g\n", "'h'", "'{i}'", "'j{'k'}'", "'"];
    assert_eq!(compare(&modes::PARSER, &pieces, 5), 0);
}

#[test]
fn only_a_guard_with_a_rival_is_left_to_the_machine() {
    let pieces = ["let a;", "let = let;", "!int*a;", "!t*a;", "!t*a*b;", "?t;", " ", "a"];
    assert!(compare(&guards::PARSER, &pieces, 6) > 0);
    assert!((guards::PARSER.parse)("let a; let = b; !int*a;").is_direct);
    assert!(!(guards::PARSER.parse)("!t*a;").is_direct);
}

#[test]
fn the_nesting_limit_is_the_machines() {
    let (plan, mut verdicts) = (plan(operators::PARSER.grammar), Vec::new());
    for depth in 0..8 {
        let input = format!(".{}1{};", "(".repeat(depth), ")".repeat(depth));
        let ours = (operators::PARSER.parse)(&input);
        assert_eq!(
            ours.errors,
            plan.parse_lossless(plan.grammar().entries[0], input.as_bytes()).unwrap().errors
        );
        verdicts.push(ours.is_direct);
    }
    assert_eq!(verdicts, [true, true, true, true, true, true, false, false]);
}

#[test]
fn deep_nesting_needs_little_stack() {
    const DEPTH: usize = 50_000;
    let parse = || (deep::PARSER.parse)(&format!("{}x{}", "(".repeat(DEPTH), ")".repeat(DEPTH)));
    let outcome = std::thread::Builder::new().stack_size(128 << 10).spawn(parse).unwrap().join().unwrap();
    assert_eq!((outcome.errors.len(), outcome.nodes.len()), (0, 3 * DEPTH + 2));
}

/// The machine shares the code that places them, so this goes by the definition.
#[test]
fn an_empty_node_follows_the_token_before_it_unless_its_parent_begins_later() {
    let outcome = (operators::PARSER.parse)(" .  1;  $ ( 1); ");
    let empty = outcome.kinds.iter().zip(&outcome.nodes).filter(|(_, node)| node.1.is_empty());
    let empty: Vec<String> = empty.map(|(kind, node)| format!("{kind} {}", node.1.start)).collect();
    let expected = ["Marks 1", "Mark 1", "Mark2 1", "Marks 2", "Mark 2", "Mark2 2", "Mark 8", "Mark 11"];
    assert_eq!(empty, expected);
}
