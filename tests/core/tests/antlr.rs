//! The ANTLR import, against backtracking, precedence climbing and the trees that ANTLR itself printed.

use std::fs;
use std::path::{Path, PathBuf};

use fl_core::earley::Interpreter;
use fl_core::grammar::{Grammar, Name};
use fl_core::import::antlr;
use fl_core::lexer::Lexer;
use fl_core::plan::Plan;
use fl_core::tree::{NodeKind, Tree, Visit};
use fl_core::{Diagnostics, FileId, Limits};
use fl_core_tests::rng::Rng;

/// Reads a grammar, and those that it names from `folder`.
fn read(text: &str, folder: &Path) -> Grammar {
    let mut count = 0;
    let mut load = |name: &Name| {
        count += 1;
        Ok((FileId::new(count), fs::read_to_string(folder.join(format!("{}.g4", name.text))).unwrap()))
    };
    antlr::read(text, FileId::new(0), &mut load, &Limits::new(), &mut Diagnostics::new()).expect(text)
}

fn interpreter(grammar: Grammar) -> Interpreter {
    Interpreter::build(grammar, &mut Diagnostics::new()).unwrap().with_operators().unwrap()
}

/// A tree as ANTLR prints it.
fn lisp(tree: &Tree, grammar: &Grammar, input: &[u8]) -> String {
    let mut out = String::new();
    for visit in tree.walk() {
        let (Visit::Enter(node) | Visit::Leave(node)) = visit;
        let has_children = node.children().next().is_some();
        out += &match (visit, node.kind()) {
            (Visit::Enter(_), NodeKind::Rule(rule)) => {
                format!(" {}{}", if has_children { "(" } else { "" }, grammar.rule(rule).name.text)
            }
            (Visit::Enter(_), _) => format!(" {}", String::from_utf8_lossy(&input[node.span()])),
            _ => if has_children { ")" } else { "" }.to_owned(),
        };
    }
    out.trim_start().to_owned()
}

/// Some choices of text, in which `.` is any character, and a suffix such as `*?`.
type Part = (Vec<&'static str>, &'static str);

/// The length of the first match that backtracking finds. `is_again` if the first part has had a round.
fn backtrack(parts: &[Part], text: &str, is_again: bool) -> Option<usize> {
    let Some(((choices, suffix), rest)) = parts.split_first() else { return Some(0) };
    let loops = suffix.starts_with(['*', '+']);
    let go_on = || {
        choices.iter().find_map(|&choice| {
            text.get(..choice.len()).filter(|&found| choice == "." || found == choice)?;
            Some(choice.len() + backtrack(if loops { parts } else { rest }, &text[choice.len()..], loops)?)
        })
    };
    let may_stop = is_again || suffix.starts_with(['*', '?']);
    let stop = || backtrack(rest, text, false).filter(|_| may_stop);
    if suffix.len() == 2 { stop().or_else(go_on) } else { go_on().or_else(stop) }
}

#[test]
fn from_a_non_greedy_loop_on_the_first_match_wins() {
    let mut rng = Rng::new(1);
    for _ in 0..120 {
        let mut part = |suffixes: &[&'static str]| -> Part {
            let choices = (0..=rng.below(2)).map(|_| ["a", "b", "ab", "ba", "."][rng.below(5)]).collect();
            (choices, suffixes[rng.below(suffixes.len())])
        };
        let parts = [part(&["*?", "??"]), part(&["", "?", "*", "+", "+?", "*?"]), part(&["", "+", "+?"])];
        let written = parts.iter().map(|(choices, suffix)| {
            let choices: Vec<_> = choices.iter().map(|it| format!("'{it}'").replace("'.'", ".")).collect();
            format!("({}){suffix} ", choices.join(" | "))
        });
        let text = format!("lexer grammar L; T : {};", written.collect::<String>());
        let lexer = Lexer::build(&read(&text, Path::new("")), &mut Diagnostics::new()).expect(&text);
        for _ in 0..60 {
            let input: String = (0..=rng.below(7)).map(|_| ['a', 'a', 'b', 'b', 'c'][rng.below(5)]).collect();
            let first = lexer.scan(input.as_bytes()).next().unwrap();
            assert_eq!(
                first.token.map(|_| first.span.end),
                backtrack(&parts, &input, false),
                "{text} {input}"
            );
        }
    }
}

#[test]
fn earley_finds_just_the_tree_of_precedence_climbing() {
    let mut rng = Rng::new(2);
    for _ in 0..60 {
        let forms = ["e '#' e", "<assoc=right> e '#' e", "'#' e", "e '#'"];
        let signs: Vec<_> = "+-*/^".chars().map(|sign| (sign, rng.below(4))).collect();
        let choices = signs.iter().map(|&(sign, form)| forms[form].replace('#', &sign.to_string()) + " | ");
        let text = format!("grammar G; e : {} 'x' ;", choices.collect::<String>());
        let grammar = read(&text, Path::new(""));
        let plan = Plan::build(grammar.clone(), &mut Diagnostics::new()).expect(&text);
        let (entry, earley) = (grammar.entries[0], interpreter(grammar));
        for _ in 0..20 {
            let mut input = String::from("x");
            for _ in 0..6 {
                input = match signs[rng.below(signs.len())] {
                    (sign, 2) => input.replacen('x', &format!("{sign}x"), 1),
                    (sign, 3) => input.replacen('x', &format!("x{sign}"), 1),
                    (sign, _) => format!("x{sign}{input}"),
                };
            }
            let trees = earley.parse(entry, input.as_bytes()).expect(&text);
            assert_eq!(trees.first, plan.parse(entry, input.as_bytes()).unwrap(), "{text} {input}");
            assert_eq!(trees.second, None, "{text} {input}");
        }
    }
}

#[test]
fn earlier_alternatives_bind_tighter() {
    let text = "grammar G; e : e '!' | '-' e | <assoc=right> e '^' e | e '*' e | e '-' e | '(' e ')' | 'x' ;";
    let earley = interpreter(read(text, Path::new("")));
    for (input, tree) in [
        ("x-x-x*x", "(e (e (e x) - (e x)) - (e (e x) * (e x)))"),
        ("x^x^x", "(e (e x) ^ (e (e x) ^ (e x)))"),
        ("-x!^x", "(e (e - (e (e x) !)) ^ (e x))"),
    ] {
        let found = earley.parse(earley.grammar().entries[0], input.as_bytes()).unwrap().first;
        assert_eq!(lisp(&found, earley.grammar(), input.as_bytes()), tree);
    }
}

fn files(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files(&path) } else { vec![path] }).collect()
}

#[test]
#[ignore = "reads the checkout of antlr/grammars-v4 at aca577d9 that FL_ANTLR names"]
fn the_examples_of_published_grammars_parse() {
    let Some(root) = std::env::var_os("FL_ANTLR") else {
        return eprintln!("skipped: set FL_ANTLR to a checkout of antlr/grammars-v4");
    };
    let grammars = [
        "json/JSON.g4",
        "csv/CSV.g4",
        "dot/DOT.g4",
        "pascal/pascal.g4",
        "pl0/pl0.g4",
        "arithmetic/arithmetic.g4",
        "calculator/calculator.g4",
        "xml/XMLParser.g4",
        "toml/TomlParser.g4",
        "sql/sqlite/SQLiteParser.g4",
    ];
    for name in grammars {
        let path = Path::new(&root).join(name);
        let folder = path.parent().unwrap();
        let earley = interpreter(read(&fs::read_to_string(&path).unwrap(), folder));
        let (mut parsed, mut compared) = (0, 0);
        for example in files(&folder.join("examples")) {
            let beside = |suffix| PathBuf::from(format!("{}.{suffix}", example.display()));
            if example.extension().is_some_and(|it| it == "tree" || it == "errors") {
                continue;
            }
            let input = fs::read(&example).unwrap();
            let result = earley.parse(earley.grammar().entries[0], &input);
            assert_eq!(
                result.is_err(),
                beside("errors").exists(),
                "{}: {:?}",
                example.display(),
                result.err()
            );
            parsed += 1;
            if let (Ok(trees), Ok(expected)) = (result, fs::read_to_string(beside("tree"))) {
                let found = lisp(&trees.first, earley.grammar(), &input);
                assert_eq!(found, expected.trim_end().replace(" <EOF>", ""), "{}", example.display());
                compared += 1;
            }
        }
        assert!(parsed > 0, "{name} has no examples");
        eprintln!("{name}: {parsed} examples, {compared} with ANTLR's tree");
    }
}
