//! The automata and the lexer of `fl-core`, against slow versions written from the definitions.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use fl_core::automata::{Dfa, Nfa, StateId, SubsetKind};
use fl_core::grammar::{Grammar, Pattern, Token, TokenId};
use fl_core::lexer::{Automaton, Lexer};
use fl_core::{Diagnostic, Diagnostics, FileId, Limit, Limits, Severity, Span};
use proptest::collection::vec;
use proptest::option::weighted;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};
use regex::Regex;

fn for_all<S: Strategy>(cases: u32, strategy: S, test: impl Fn(S::Value)) {
    let config = Config { cases, failure_persistence: None, ..Config::default() };
    let mut runner = TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let outcome = runner.run(&strategy, |value| {
        test(value);
        Ok(())
    });
    outcome.unwrap();
}

/// Moore's refinement on the completed automaton: each state's class, and last the dead state's.
fn moore_classes(dfa: &Dfa<u8>) -> Vec<usize> {
    let dead = dfa.state_count();
    let label = |state| dfa.label(state).map_or(0, |label| usize::from(label) + 1);
    let mut classes: Vec<usize> = dfa.states().map(label).chain([0]).collect();
    for _ in 0..=dead {
        let mut known = BTreeMap::new();
        let refine = |state: usize| {
            let next = |symbol| if state == dead { None } else { dfa.next(StateId::new(state), symbol) };
            let row: Vec<_> =
                (0..dfa.symbol_count()).map(|s| classes[next(s).map_or(dead, StateId::index)]).collect();
            let fresh = known.len();
            *known.entry((classes[state], row)).or_insert(fresh)
        };
        classes = (0..=dead).map(refine).collect();
    }
    classes
}

#[test]
fn hopcroft_agrees_with_moore() {
    let state = (weighted(0.3, 0..2u8), vec(weighted(0.8, 0..100usize), 3));
    for_all(2000, (1..=3usize, vec(state, 1..14)), |(symbols, rows)| {
        let mut dfa = Dfa::new(symbols);
        for (from, (label, row)) in rows.iter().enumerate() {
            let from = if from == 0 { dfa.start() } else { dfa.add_state(None) };
            dfa.set_label(from, *label);
            for (symbol, to) in row.iter().enumerate().take(symbols) {
                to.iter().for_each(|to| dfa.set_next(from, symbol, StateId::new(to % rows.len())));
            }
        }
        let (classes, minimized) = (moore_classes(&dfa), dfa.minimize());
        let (minimal, alphabet) = (minimized.dfa(), Vec::from_iter(0..symbols));
        let words = dfa.shortest_words(&alphabet);
        let live = |state: &StateId| classes[state.index()] != classes[rows.len()];
        let reached: Vec<_> = words.states().iter().copied().filter(live).collect();
        let distinct: BTreeSet<_> = reached.iter().map(|state| classes[state.index()]).collect();
        assert_eq!(minimal.state_count(), distinct.len().max(1));
        for state in reached {
            let image = minimized.image(state).unwrap();
            assert_eq!(dfa.run(words.word(state).unwrap()), Some(state));
            assert_eq!(minimal.run(words.word(state).unwrap()), Some(image));
            assert_eq!(minimal.label(image), dfa.label(state));
            for symbol in 0..symbols {
                let expected = dfa.next(state, symbol).filter(live).and_then(|to| minimized.image(to));
                assert_eq!(minimal.next(image, symbol), expected);
            }
        }
        assert_eq!(minimal.shortest_words(&alphabet).states(), Vec::from_iter(minimal.states()));
    });
}

#[test]
fn subsets_are_the_states_that_a_word_leads_to() {
    const EPSILON: usize = 3;
    let moves = vec((0..7usize, 0..=EPSILON, 0..7usize), 0..20);
    let strategy = (vec(weighted(0.3, 0..3u8), 7), moves, vec(0..7usize, 0..3), vec(0..EPSILON, 0..8));
    for_all(1500, strategy, |(labels, moves, starts, word)| {
        let mut nfa = Nfa::new(EPSILON);
        let ids: Vec<_> = labels.iter().map(|&label| nfa.add_state(label)).collect();
        starts.iter().for_each(|&start| nfa.add_start(ids[start]));
        for &(from, symbol, to) in &moves {
            match symbol {
                EPSILON => nfa.add_epsilon(ids[from], ids[to]),
                _ => nfa.add_edge(ids[from], symbol..=symbol, ids[to]),
            }
        }
        let step = |set: &BTreeSet<usize>, symbol| -> BTreeSet<usize> {
            moves.iter().filter(|m| set.contains(&m.0) && m.1 == symbol).map(|m| m.2).collect()
        };
        let close = |set| (0..ids.len()).fold(set, |set, _| &step(&set, EPSILON) | &set);
        let set = word.iter().fold(close(starts.into_iter().collect()), |set, &s| close(step(&set, s)));

        let [whole, important] = [SubsetKind::Closure, SubsetKind::Important]
            .map(|kind| nfa.determinize(kind, &Limits::new()).unwrap());
        let state = whole.dfa().run(word);
        assert_eq!(
            state.map_or(Vec::new(), |s| whole.subset(s)),
            Vec::from_iter(set.iter().map(|&s| ids[s]))
        );
        assert_eq!(state.and_then(|s| whole.dfa().label(s)), set.iter().filter_map(|&s| labels[s]).min());
        let distinct: BTreeSet<_> = whole.dfa().states().map(|state| whole.subset(state)).collect();
        assert_eq!(distinct.len(), whole.dfa().state_count());
        assert_eq!(whole.dfa().minimize().dfa(), important.dfa().minimize().dfa());
    });
}

/// Tokens as if each were written at offset 0: `'text` is a literal, `~pattern` a skip, and the rest patterns.
fn grammar(tokens: &[&str]) -> Grammar {
    let mut grammar = Grammar::new();
    for text in tokens {
        let (skip, text) = text.strip_prefix('~').map_or((false, *text), |rest| (true, rest));
        let pattern =
            text.strip_prefix('\'').map_or(Pattern::Regex(text.into()), |t| Pattern::Literal(t.into()));
        let mut token = Token::new(pattern, Span::new(FileId::new(0), 0..text.len()));
        (token.skip, token.text_span) = (skip, Some(token.span));
        grammar.add_token(token);
    }
    grammar
}

fn build(grammar: &Grammar) -> (Option<Lexer>, Diagnostics) {
    let mut diagnostics = Diagnostics::new();
    let lexer = Lexer::build(grammar, &mut diagnostics);
    assert_eq!(lexer.is_none(), diagnostics.has_errors());
    (lexer, diagnostics)
}

fn lexer(tokens: &[&str]) -> Lexer {
    let (lexer, diagnostics) = build(&grammar(tokens));
    assert_eq!(diagnostics[..], []);
    lexer.unwrap()
}

fn only_diagnostic(tokens: &[&str]) -> Diagnostic {
    let diagnostics = build(&grammar(tokens)).1;
    assert_eq!(diagnostics.len(), 1, "{diagnostics:?}");
    diagnostics[0].clone()
}

type Lexemes = Vec<(Option<usize>, Range<usize>)>;

fn scan(lexer: &Lexer, input: impl AsRef<[u8]>) -> Lexemes {
    lexer.scan(input.as_ref()).map(|lexeme| (lexeme.token.map(TokenId::index), lexeme.span)).collect()
}

fn kinds(tokens: &[&str], input: &str) -> Vec<usize> {
    scan(&lexer(tokens), input).into_iter().map(|(token, _)| token.unwrap()).collect()
}

fn run(automaton: &Automaton, text: &str) -> Option<TokenId> {
    automaton.accept(text.bytes().try_fold(automaton.start(), |state, byte| automaton.next(state, byte))?)
}

/// The tie rules, over the `regex` crate.
struct Reference(Vec<(Regex, (i32, bool))>);

impl Reference {
    fn new(grammar: &Grammar) -> Self {
        let compile = |token: &Token| {
            let pattern = token.literal().map_or(token.symbol().into(), regex::escape);
            (Regex::new(&format!("^(?:{pattern})$")).unwrap(), (token.priority, token.literal().is_some()))
        };
        Self(grammar.tokens.iter().map(compile).collect())
    }

    fn winners(&self, text: &str) -> Vec<usize> {
        let mut matching: Vec<_> =
            (0..self.0.len()).filter(|&token| self.0[token].0.is_match(text)).collect();
        let best = matching.iter().map(|&token| self.0[token].1).max();
        matching.retain(|&token| Some(self.0[token].1) == best);
        matching
    }

    fn scan(&self, input: &str) -> Lexemes {
        let (mut lexemes, mut start) = (Vec::new(), 0);
        while let Some(c) = input[start..].chars().next() {
            let mut ends = (start + 1..=input.len()).rev().filter(|&end| input.is_char_boundary(end));
            let longest = ends.find_map(|end| Some((Some(*self.winners(&input[start..end]).first()?), end)));
            let (token, end) = longest.unwrap_or((None, start + c.len_utf8()));
            lexemes.push((token, start..end));
            start = end;
        }
        lexemes
    }
}

fn texts(length: Range<usize>) -> impl Strategy<Value = String> {
    vec(select(&['a', 'a', 'a', 'b', 'b', 'c', 'B', 'é', '😀'][..]), length).prop_map(String::from_iter)
}

fn grammars() -> impl Strategy<Value = Grammar> {
    let atom = select(&["a", "b", "c", "é", "[ab]", "[^a]", "[b-ü]", "(?i:b)"][..]).prop_map(String::from);
    let pattern = atom.prop_recursive(3, 10, 3, |inner| {
        let counts = select(&["*", "+", "+", "?", "{2}", "{1,3}", "{2,}"][..]);
        prop_oneof![
            vec(inner.clone(), 2..4).prop_map(|parts| parts.concat()),
            vec(inner.clone(), 2..4).prop_map(|parts| format!("({})", parts.join("|"))),
            (inner, counts).prop_map(|(part, count)| format!("({part}){count}")),
        ]
    });
    let token = prop_oneof![2 => pattern, 1 => texts(1..3).prop_map(|text| format!("'{text}"))];
    vec((token, -2..3, prop::bool::weighted(0.2)), 1..5).prop_map(|tokens| {
        let mut grammar = grammar(&tokens.iter().map(|token| token.0.as_str()).collect::<Vec<_>>());
        for (token, (_, priority, skip)) in grammar.tokens.iter_mut().zip(tokens) {
            (token.priority, token.skip) = (priority, skip);
        }
        grammar
    })
}

#[test]
fn random_tokens_agree_with_brute_force() {
    for_all(300, (grammars(), vec(texts(0..30), 3)), |(grammar, inputs)| {
        let (reference, (lexer, diagnostics)) = (Reference::new(&grammar), build(&grammar));
        let count = |code| diagnostics.iter().filter(|diagnostic| diagnostic.code == code).count();
        assert_eq!(count("empty-token"), reference.0.iter().filter(|token| token.0.is_match("")).count());
        let Some(lexer) = lexer else {
            for tie in diagnostics.iter().filter(|d| d.code == "token-tie" && count("empty-token") == 0) {
                let witness = tie.message.rsplit('"').nth(1).unwrap();
                assert!(witness.contains('\\') || reference.winners(witness).len() > 1, "{tie:?}");
            }
            return;
        };
        let keywords = lexer.keywords();
        for input in &inputs {
            let lexemes = scan(&lexer, input);
            assert_eq!(lexemes, reference.scan(input));
            for (token, text) in lexemes.into_iter().filter_map(|(token, span)| Some((token?, &input[span])))
            {
                let winners = reference.winners(text);
                assert!(winners.len() == 1 || winners.iter().all(|&winner| grammar.tokens[winner].skip));
                assert!(lexer.example(TokenId::new(token)).unwrap().len() <= text.len());
                if let Some(keywords) = &keywords {
                    let host = run(&keywords.automaton, text).unwrap();
                    let word =
                        keywords.words.iter().find(|w| w.1 == host && grammar.token(w.0).symbol() == text);
                    assert_eq!(word.map_or(host, |word| word.0).index(), token);
                }
            }
        }
        for token in 0..grammar.tokens.len() {
            if let Some(example) = lexer.example(TokenId::new(token)) {
                assert_eq!(reference.scan(&example), [(Some(token), 0..example.len())]);
            }
        }
    });
}

#[test]
fn edges_are_the_maximal_ranges_of_next() {
    let lexer = lexer(&["'if", r"[a-zà-ü]+", r#""[^"]*""#]);
    let automaton = lexer.automaton();
    for state in (0..automaton.state_count()).map(StateId::new) {
        let moves: Vec<_> = (0..=255).map(|byte| (byte, automaton.next(state, byte))).collect();
        let runs = moves.chunk_by(|a, b| a.1 == b.1);
        let edges: Vec<_> =
            runs.filter_map(|run| Some((run[0].0..=run[run.len() - 1].0, run[0].1?))).collect();
        assert_eq!(automaton.edges(state), edges);
    }
}

const COMMENT: &str = r"/\*[^*]*\*+([^*/][^*]*\*+)*/";
const STRING: &str = r#""([^"\\]|\\.)*""#;

#[test]
fn longest_match_backs_up() {
    assert_eq!(kinds(&["'-", "'->", "'->>>", "'>"], "->>"), [1, 3]);
    assert_eq!(kinds(&["[0-9]+", r"[0-9]+\.[0-9]+", "'.."], "7..9"), [0, 2, 0]);
    assert_eq!(kinds(&["a*a"], "aaa"), [0]);
    assert_eq!(kinds(&["a|aa"], "aaa"), [0, 0]);
    assert_eq!(lexer(&["a|aa"]).automaton().state_count(), 3);
}

#[test]
fn a_case_insensitive_keyword_wins_by_priority() {
    let mut grammar = grammar(&["[a-zA-Z]+", "(?i)begin", "~ "]);
    grammar.tokens[1].priority = 1;
    assert_eq!(
        scan(&build(&grammar).0.unwrap(), "bEgIn beginx"),
        [(Some(1), 0..5), (Some(2), 5..6), (Some(0), 6..12)]
    );
}

#[test]
fn long_inputs_finish() {
    const MILLION: usize = 1_000_000;
    let count = |tokens: &[&str], input: String, token: Option<usize>| {
        lexer(tokens).scan(input.as_bytes()).filter(|lexeme| lexeme.token == token.map(TokenId::new)).count()
    };
    assert_eq!(count(&["'a", "a*b"], "a".repeat(MILLION), Some(0)), MILLION);
    assert_eq!(count(&[STRING], "\"\\".repeat(MILLION / 2), None), MILLION);
    assert_eq!(count(&[STRING], format!("\"{}\"", "x".repeat(5 * MILLION)), Some(0)), 1);
    assert_eq!(count(&[COMMENT], "/**/".repeat(MILLION), Some(0)), MILLION);
}

#[test]
fn an_error_is_one_character_and_a_leading_byte_order_mark_is_none() {
    let words = lexer(&["[xé]", r"~\s+"]);
    assert_eq!(scan(&words, "\u{FEFF}x\r\né\t@").last(), Some(&(None, 9..10)));
    assert_eq!(scan(&words, "\u{FEFF}\u{FEFF}x"), [(None, 3..6), (Some(0), 6..7)]);
    assert_eq!(scan(&words, "\u{FEFF}"), []);
    assert_eq!(scan(&words, b"\xE2\x82x\xFF"), [(None, 0..1), (None, 1..2), (Some(0), 2..3), (None, 3..4)]);
    assert_eq!(scan(&lexer(&["."]), "\u{FEFF}"), [(Some(0), 0..3)]);
}

#[test]
fn unicode_classes_agree_with_the_regex_crate() {
    for class in [r"\p{XID_Continue}", r"[^\p{Lu}]"] {
        let (lexer, regex) = (lexer(&[class]), Regex::new(class).unwrap());
        for text in ('\0'..'\u{3000}').chain(('\u{3000}'..=char::MAX).step_by(97)).map(String::from) {
            assert_eq!(run(lexer.automaton(), &text).is_some(), regex.is_match(&text), "{text:?}");
        }
    }
    assert_eq!(kinds(&[r"\p{Lu}{2,12}"], &"Ω".repeat(14)), [0, 0]);
}

#[test]
fn keywords_are_the_literals_that_beat_a_pattern() {
    let mut grammar = grammar(&["[a-z]+", "'if", "'+", "'lost", "~ +", "' "]);
    grammar.tokens[3].priority = -1;
    let keywords = build(&grammar).0.unwrap().keywords().unwrap();
    assert_eq!(keywords.words, [(TokenId::new(1), TokenId::new(0))]);
    assert_eq!(keywords.automaton.state_count(), 5);
    assert!(lexer(&["[0-9]+", "'if"]).keywords().is_none());
}

#[test]
fn examples_are_short_and_readable() {
    let lexer = lexer(&[r"[\x00-z]", "'a", r"\{[^}]+\}"]);
    let examples = [0, 1, 2, 3].map(|token| lexer.example(TokenId::new(token)));
    assert_eq!(examples, [Some("b".into()), Some("a".into()), Some("{a}".into()), None]);
}

#[test]
fn faults_are_reported_at_their_place() {
    let faults = [
        ("ab[z-a]", "bad-pattern", 3..6),
        (r"a\p{Nope}", "bad-pattern", 1..9),
        (r"(?-u:\xFF)", "bad-pattern", 5..9),
        ("a*", "empty-token", 0..2),
        ("'", "empty-token", 0..1),
        (r"a[^\s\S]", "impossible-token", 0..8),
        ("ab$", "pattern-assertion", 2..3),
        (r"a\b", "pattern-assertion", 1..3),
        ("a(?=b)", "pattern-assertion", 1..4),
        ("ab+?", "lazy-repetition", 2..4),
        ("(?U)a+", "lazy-repetition", 2..3),
    ];
    for (pattern, code, range) in faults.clone() {
        let error = only_diagnostic(&[pattern]);
        assert_eq!((error.code, error.span().unwrap().range()), (code, range), "{pattern}");
    }
    assert_eq!(build(&grammar(&faults.clone().map(|fault| fault.0))).1.len(), faults.len());
}

#[test]
fn a_tie_is_one_error_and_a_loser_is_a_warning() {
    let tie = only_diagnostic(&["[a-z]{2,}", "x+[0-9]?"]);
    assert!(tie.message.ends_with("both match \"xx\"") && tie.help[0].contains("#[priority(n)]"), "{tie:?}");
    assert_eq!(only_diagnostic(&["'a", "'a"]).code, "token-tie");
    assert_eq!(only_diagnostic(&["~a+", "~a", "a"]).code, "token-tie");
    assert_eq!(kinds(&[r"~\s+", "~ +"], " "), [0]);
    let loser = only_diagnostic(&["[ab]", "'a", "'b"]);
    assert_eq!(loser.severity, Severity::Warning);
    assert_eq!(loser.message, r#"r"[ab]" can never win: it always loses to "a" or "b""#);
}

#[test]
fn the_advice_for_a_lazy_repetition_matches_what_it_would() {
    let advice = |pattern| only_diagnostic(&[pattern]).help[0].split('`').nth(1).unwrap().to_owned();
    assert_eq!(advice(r"/\*.*?\*/"), COMMENT);
    assert_eq!(kinds(&[COMMENT, "q", "~ "], "/* p **/ q /* r */"), [0, 2, 1, 2, 0]);
    for pattern in ["c.*?a", "c.*?ab", "c.+?ab", "c.*?aa", "c.*?aaa", "c.*?aab", "c.*?aaab"] {
        let (lexer, lazy) = (lexer(&[&advice(pattern)]), Regex::new(&format!("^{pattern}")).unwrap());
        for_all(200, texts(0..16), |text| {
            let input = format!("c{text}");
            let (token, span) = scan(&lexer, &input).remove(0);
            assert_eq!(token.map(|_| span), lazy.find(&input).map(|found| found.range()));
        });
    }
}

#[test]
fn blow_ups_stop_at_a_limit() {
    let nested = |open: &str, close: &str, depth| format!("{}a{}", open.repeat(depth), close.repeat(depth));
    for pattern in [nested("(", ")", 100_000), nested("[", "]", 100_000), nested("", "+", 100_000)] {
        assert_eq!(only_diagnostic(&[&pattern]).limit, Some(Limit::Nesting));
    }
    assert_eq!(only_diagnostic(&[&r"\w".repeat(100_000)]).limit, Some(Limit::States));
    let mut deepest = grammar(&[&nested("(b|c", ")+", Limit::Nesting.ceiling())]);
    deepest.limits.set(Limit::Nesting, usize::MAX);
    assert!(build(&deepest).0.is_some());

    for pattern in
        ["a{1000000000}", "((a{4000000000}){4000000000}){4000000000}", "(a|b)*a(a|b){19}", "(a?){4000}b"]
    {
        let mut grammar = grammar(&["[0-9]+", pattern, "x+"]);
        grammar.limits.set(Limit::States, 10_000);
        let diagnostics = build(&grammar).1;
        assert_eq!(diagnostics[0].limit, Some(Limit::States));
        assert_eq!(diagnostics[0].span(), Some(grammar.tokens[1].pattern_span));
    }
}
