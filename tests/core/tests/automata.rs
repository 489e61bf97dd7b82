//! Expressions and finite automata, against published answers and Brzozowski's derivatives.

use fl_core::theory::{Expression, Fa, Node, NodeId, Working};
use fl_core::{FileId, Limit, Limits};
use fl_core_tests::rng::Rng;
use fl_core_tests::words::words;

fn book(text: &str) -> Expression {
    Expression::read(text, FileId::default()).unwrap_or_else(|error| panic!("{text}: {}", error.message))
}

fn thompson(expression: &Expression) -> Fa {
    expression.thompson(&Limits::new(), &mut Working::off()).unwrap()
}

fn minimal(fa: &Fa) -> Fa {
    fa.minimize(&Limits::new(), &mut Working::off()).unwrap()
}

fn regex(pattern: &str, alphabet: Option<&[String]>) -> Result<Fa, Option<Limit>> {
    let expression = Expression::read_regex(pattern, FileId::default(), alphabet, &Limits::new());
    Ok(minimal(&thompson(&expression.map_err(|error| error.limit)?)))
}

fn is_nullable(tree: &Expression, node: NodeId) -> bool {
    match tree.node(node) {
        Node::Empty | Node::Letter(_) => false,
        Node::Epsilon | Node::Star(_) => true,
        Node::Union(parts) => parts.iter().any(|&part| is_nullable(tree, part)),
        Node::Concat(parts) => parts.iter().all(|&part| is_nullable(tree, part)),
    }
}

fn derivative(tree: &mut Expression, node: NodeId, letter: &str) -> NodeId {
    let node = match tree.node(node).clone() {
        Node::Letter(own) if own == letter => Node::Epsilon,
        Node::Empty | Node::Epsilon | Node::Letter(_) => Node::Empty,
        Node::Union(parts) => Node::Union(parts.iter().map(|&part| derivative(tree, part, letter)).collect()),
        Node::Star(part) => Node::Concat(vec![derivative(tree, part, letter), node]),
        Node::Concat(parts) => {
            let mut terms = Vec::new();
            for (at, &part) in parts.iter().enumerate() {
                let head = derivative(tree, part, letter);
                terms.push(tree.add(Node::Concat([&[head], &parts[at + 1..]].concat())));
                if !is_nullable(tree, part) {
                    break;
                }
            }
            Node::Union(terms)
        }
    };
    tree.add(node)
}

fn matches(expression: &Expression, word: &[&str]) -> bool {
    let mut tree = expression.clone();
    let rest = word.iter().fold(tree.root(), |node, letter| derivative(&mut tree, node, letter));
    is_nullable(&tree, rest)
}

fn random(tree: &mut Expression, letters: &[&str], depth: usize, rng: &mut Rng) -> NodeId {
    let (kind, count) = (if depth == 0 { rng.below(6) } else { 3 + rng.below(12) }, 1 + rng.below(3));
    let node = match kind {
        0 => [Node::Empty, Node::Epsilon, Node::Epsilon][count - 1].clone(),
        1..=5 => Node::Letter((*rng.pick(letters)).to_owned()),
        6..=7 => Node::Star(random(tree, letters, depth - 1, rng)),
        8..=10 => Node::Union((0..count).map(|_| random(tree, letters, depth - 1, rng)).collect()),
        _ => Node::Concat((0..count).map(|_| random(tree, letters, depth - 1, rng)).collect()),
    };
    tree.add(node)
}

#[test]
fn the_cases_have_their_states_and_words() {
    let cases: Vec<serde_json::Value> =
        serde_json::from_str(include_str!("../../data/expressions.json")).unwrap();
    for case in cases {
        let expression = book(case["expression"].as_str().unwrap());
        let fa = minimal(&thompson(&expression));
        assert_eq!(case["states"], fa.state_count(), "{expression}");
        let places = expression.mark_places(&Limits::new(), &mut Working::off()).unwrap();
        assert_eq!(minimal(&places).edges(), fa.edges(), "{expression}");
        let mut paths: Vec<u64> = fa.states().map(|state| fa.starts().contains(&state).into()).collect();
        for count in case["words_by_length"].as_array().unwrap() {
            let accepted =
                fa.states().filter(|&state| fa.is_accepting(state)).map(|state| paths[state.index()]);
            assert_eq!(*count, accepted.sum::<u64>(), "{expression}");
            let before = std::mem::replace(&mut paths, vec![0; fa.state_count()]);
            fa.edges().iter().for_each(|edge| paths[edge.to.index()] += before[edge.from.index()]);
        }
    }
}

#[test]
fn every_construction_keeps_the_language_has_its_shape_and_reads_back() {
    let (rng, limits) = (&mut Rng::new(6), &Limits::new());
    for round in 0..200 {
        let letters = [["a", "b"], ["if", "ε"], ["->", "\""], [" ", ","], ["#", "("]][round % 5];
        let mut expression = Expression::new();
        random(&mut expression, &letters, 3, rng);
        let working = &mut Working::new(round % 2 == 0);
        let nfa = expression.thompson(limits, working).unwrap();
        let places = expression.mark_places(limits, working).unwrap();
        let free = nfa.remove_epsilon(limits, working).unwrap();
        let dfa = nfa.determinize(limits, working).unwrap();
        let complete = places.complete(limits, working).unwrap();
        let least = complete.minimize(limits, working).unwrap();
        assert!(!places.has_epsilon() && !free.has_epsilon(), "{expression}");
        assert!(dfa.is_deterministic() && complete.is_deterministic() && least.is_deterministic());
        assert_eq!(complete.edges().len(), complete.state_count() * complete.alphabet().len());
        assert_eq!(least.edges(), nfa.minimize(limits, working).unwrap().edges(), "{expression}");
        assert_eq!(least.trim(working).state_count(), least.state_count());
        let text = expression.to_string();
        assert!(Expression::looks_like(&text), "{text}");
        let mut all =
            vec![free.trim(working), thompson(&book(&text)), nfa, places, free, dfa, complete, least];
        for fa in all.clone() {
            let text = fa.to_string();
            let again = Fa::read(&text, FileId::default(), limits).unwrap();
            assert!(Fa::looks_like(&text) && again.alphabet() == fa.alphabet(), "{text}");
            assert_eq!(again.state_count(), fa.state_count(), "{text}");
            all.push(again);
        }
        for word in words(&letters, 4) {
            let expected = matches(&expression, &word);
            assert_eq!(
                all.iter().position(|fa| fa.accepts(&word) != expected),
                None,
                "{expression} on {word:?}"
            );
        }
    }
}

#[test]
fn regex_syntax_means_what_textbook_syntax_does() {
    let alphabet = ["a", "b", "c"].map(str::to_owned);
    let pairs = [
        ("^a+b?$", "aa*(b|ε)"),
        ("(ab){1,3}", "ab|abab|ababab"),
        ("[^a].", "(b|c)(a|b|c)"),
        ("a{2,}|", "aa{a}∨λ"),
    ];
    for (pattern, text) in pairs {
        assert_eq!(
            regex(pattern, Some(&alphabet)).unwrap().to_string(),
            minimal(&thompson(&book(text))).to_string()
        );
    }
    assert_eq!(regex(".", None).unwrap_err(), Some(Limit::ClassSize));
    assert_eq!(regex("a{4000000000}", None).unwrap_err(), Some(Limit::States));
    assert_eq!(regex("a^b", None).unwrap_err(), None);
    assert_eq!(regex("(a|b)*a(a|b){9}", None).unwrap().state_count(), 1024);
}

#[test]
fn any_depth_is_read_printed_and_built() {
    let text = format!("{}a{}", "(b".repeat(30_000), ")*".repeat(30_000));
    let expression = book(&text);
    assert_eq!(expression.to_string(), text);
    assert_eq!(thompson(&expression).state_count(), 90_002);
}

#[test]
fn faults_have_their_places() {
    for (text, at) in [("a(b", 1), ("a)", 1), ("(a}", 2), ("*a", 0), ("a|", 2), ("a+b", 1), ("a\"b", 1)] {
        let error = Expression::read(text, FileId::default()).unwrap_err();
        assert_eq!(error.span().unwrap().range().start, at, "{text}");
    }
    for (text, at) in
        [("p a -> q", 0), ("start p\np -> q", 8), ("alphabet a\np b q", 13), ("states p\nstart q", 15)]
    {
        let error = Fa::read(text, FileId::default(), &Limits::new()).unwrap_err();
        assert_eq!(error.span().unwrap().range().start, at, "{text}");
    }
}
