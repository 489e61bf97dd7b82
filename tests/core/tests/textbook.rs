//! Textbook rules: how they are read and printed, their Chomsky type, and the rounds of their sets.

use fl_core::bnf::{Bnf, Gain, LookaheadSet, Symbol};
use fl_core::phrase::PhraseGrammar;
use fl_core::read::Symbols;
use fl_core::{Limits, Span};
use fl_core_tests::read::{cfg, try_cfg};
use fl_core_tests::rng::Rng;
use serde_json::Value;

fn grammar(text: &str) -> PhraseGrammar {
    cfg(text, Symbols::Auto)
}

/// The productions with ` / ` between them, and then the codes of the diagnostics.
fn reading(text: &str, symbols: Symbols) -> String {
    let (grammar, diagnostics) = try_cfg(text, symbols);
    let rules =
        grammar.iter().flat_map(|it| (0..it.productions().len()).map(|index| it.production_text(index)));
    rules.chain(diagnostics.iter().map(|it| format!("!{}", it.code))).collect::<Vec<_>>().join(" / ")
}

#[track_caller]
fn assert_readings(cases: impl IntoIterator<Item = (String, &'static str)>) {
    let found = cases.into_iter().map(|(text, expected)| (reading(&text, Symbols::Auto), expected, text));
    let wrong: Vec<_> = found.filter(|(found, expected, _)| found != expected).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn one_grammar_in_many_spellings() {
    let spellings = [
        "S → aSb | λ",
        "S ::= aSb | eps",
        "S->aSb|epsilon",
        "S -> aSb |",
        "<S> ::= a <S> b | \"\"",
        "S → aSb, S → ε",
        "1. S -> aSb\n2. S -> ε",
        "S -> aSb\n| ε",
        "S --> aSb | ϵ",
        "S => aSb | Λ",
        "S : a S b\n  | /* empty */\n  ;",
        "S = 'a' S 'b' | ''.",
        "S->'a'S'b'|;",
        "S -> aSb;\nS -> ε;",
        "(1) S -> aSb,\n(2) S -> ε.",
        "P = { S -> aSb, S -> ε }",
        "P = {\n S -> aSb\n S -> ε\n}",
        "# pairs\nS -> aSb  # more\n  -> ε // done",
        "S -> aSb |\n ε",
        "⟨S⟩ → a⟨S⟩b | ⟨empty⟩",
        "$$\\begin{aligned} \\text{б) } S &\\rightarrow aSb \\\\ S &\\to \\varepsilon \\end{aligned}$$",
        "G = ({S}, {a, b}, P, S)\nP: S -> aSb | ε",
        "1 S -> a S b\n2 S ->",
        "S -> aSb   S -> ε",
    ];
    let dressed = |text: &str| {
        [
            text.to_owned(),
            format!("A grammar for pairs\n{text}"),
            format!("Exercise 1: pairs\n\n{text}\n").replace('\n', "\r\n"),
            format!("\u{FEFF}{}", text.replace(' ', "\u{A0}")),
        ]
    };
    let texts = spellings.into_iter().flat_map(dressed);
    // Only plain spaces and tabs set off a comment.
    let texts = texts.filter(|text| !text.contains("\u{A0}#"));
    assert_readings(texts.map(|text| (text, "S -> a S b / S -> ε")));
}

#[test]
fn symbols_are_split_as_they_were_meant() {
    let cases = [
        ("S → (R|a\nR → Sa)", "S -> ( R / S -> a / R -> S a )"),
        ("E -> E + T | T\nT -> (E) | id", "E -> E + T / E -> T / T -> ( E ) / T -> id"),
        ("E -> TE'\nE' -> +TE′ | ε\nT -> id", "E -> T E' / E' -> + T E' / E' -> ε / T -> id"),
        ("A₁ → aA₁", "A₁ -> a A₁"),
        ("A1 -> a A1", "A1 -> a A1"),
        ("A_{1} -> aA_1b | aA_{1}", "A_1 -> a A_1 b / A_1 -> a A_1"),
        ("S -> 0S1 | 01", "S -> 0 S 1 / S -> 0 1"),
        ("s -> asb | c", "s -> a s b / s -> c / !ambiguous-reading"),
        ("S -> NP VP\nNP -> sue\nVP -> runs", "S -> NP VP / NP -> sue / VP -> runs"),
        ("expr-list -> id , expr-list | id", "expr-list -> id , expr-list / expr-list -> id"),
        ("<a list> ::= x ',' <a list> | '|'", "<a list> -> x , <a list> / <a list> -> \"|\""),
        ("Ф -> жФ | я", "Ф -> ж Ф / Ф -> я"),
        ("T -> T <= T | TRUE | λ x . T", "T -> T <= T / T -> TRUE / T -> \"λ\" x . T"),
        ("S -> id = E ;\nE -> # E #", "S -> id = E ; / E -> \"#\" E \"#\""),
        ("S -> <S> | a", "S -> < S > / S -> a"),
        ("S -> \" S \" | a", "S -> \"\\\"\" S \"\\\"\" / S -> a"),
        ("S -> aSB | c\ncB -> Bc", "S -> a S B / S -> c / c B -> B c"),
        ("S -> AB\nAB -> BA\nA -> a\nB -> b", "S -> A B / A B -> B A / A -> a / B -> b"),
        ("S -> ab | c", "S -> a b / S -> c / !ambiguous-reading"),
        ("S -> true | false", "S -> true / S -> false / !ambiguous-reading"),
        ("S -> a S b | ab", "S -> a S b / S -> a b / !ambiguous-reading"),
        ("E -> E || E | x", "E -> E \"||\" E / E -> x / !ambiguous-reading"),
        ("S -> a B", "S -> a B / !undefined-nonterminal"),
        ("S -> A А\nA -> a\nА -> b", "S -> A А / A -> a / А -> b / !lookalike-symbols"),
        ("S -> a | a", "S -> a / S -> a / !duplicate-rule"),
        ("S - aA | b\nA -> a", "A -> a / !skipped-line"),
        ("S -> a\nA b", "!syntax"),
        ("S -> aA A -> b", "!syntax"),
        ("S -> a\na b -> c", "!syntax"),
        ("", "!syntax"),
    ];
    assert_readings(cases.map(|(text, expected)| (text.to_owned(), expected)));
    assert_eq!(reading("S -> ab | c", Symbols::Words), "S -> ab / S -> c");
    assert_eq!(reading("S -> id S | c", Symbols::Chars), "S -> i d S / S -> c");
    assert_eq!(
        grammar("start: B\nA -> a\nB -> A").as_context_free().unwrap().to_string(),
        "B -> A\nA -> a\n"
    );
}

#[test]
fn the_published_cases_read_as_written_and_without_spaces() {
    let cases: Vec<Value> = serde_json::from_str(include_str!("../../data/grammars.json")).unwrap();
    for text in cases.iter().map(|case| case["grammar"].as_str().unwrap()) {
        assert!(try_cfg(text, Symbols::Auto).1.is_empty(), "{text}");
        for text_read in [text.to_owned(), text.replace(' ', "")] {
            assert_eq!(grammar(&text_read).as_context_free().unwrap().to_string(), text);
        }
    }
}

const AWKWARD: &[&str] = &[
    "S", "A", "B", "AB", "a", "b", "ab", "aS", "id", "|", "||", "ε", "λ", "eps", "∅", "->", "=>", ":", "=",
    " ", " a ", "", "\"", "'", "\\", "\n", "A'", "A′", "A_{1}", "<", ">", "<A>", "a b", "a  b", ",", ";",
    ".", "#", "//", "/*", "*/", "{", "}", "1", "1.", "a)", "start", "%start", "$$", "\\to", "А", "\u{A0}",
    "\u{FEFF}", "empty", "“", "-",
];

fn random_grammar(rng: &mut Rng, names: &[&str]) -> Bnf {
    let name = |rng: &mut Rng| (0..1 + rng.below(5) / 4).map(|_| *rng.pick(names)).collect::<String>();
    let mut bnf = Bnf::new(&name(rng));
    let nonterminals: Vec<_> = (0..1 + rng.below(3)).map(|_| bnf.nonterminal(&name(rng))).collect();
    for _ in 0..rng.below(7) {
        let length = rng.below(4);
        let symbol = |_| match rng.one_in(2) {
            true => Symbol::from(*rng.pick(&nonterminals)),
            false => bnf.terminal(&name(rng)).into(),
        };
        let rhs = (0..length).map(symbol).collect();
        bnf.add_production(*rng.pick(&nonterminals), rhs, Span::default());
    }
    if !rng.one_in(8) {
        bnf.set_start(*rng.pick(&nonterminals));
    }
    bnf
}

#[test]
fn what_is_printed_reads_back() {
    let rules = |bnf: &Bnf| {
        let symbol = |&symbol: &Symbol| (symbol.terminal().is_some(), bnf.name(symbol).to_owned());
        let rules = bnf
            .productions()
            .iter()
            .map(|it| (bnf.name(it.lhs).to_owned(), it.rhs.iter().map(symbol).collect()));
        let mut rules: Vec<(String, Vec<_>)> = rules.collect();
        rules.sort_by(|one, other| one.0.cmp(&other.0));
        (bnf.name(bnf.start()).to_owned(), rules)
    };
    let mut rng = Rng::new(1);
    for round in 0..3000 {
        let bnf = random_grammar(&mut rng, if round % 3 == 0 { &AWKWARD[..9] } else { AWKWARD });
        let text = bnf.to_string();
        assert_eq!(grammar(&text).as_context_free().map(|read| rules(&read)), Some(rules(&bnf)), "{text}");
    }
}

#[test]
fn any_text_is_read_or_gets_an_error_with_a_place() {
    let mut rng = Rng::new(2);
    for _ in 0..10_000 {
        let piece = |rng: &mut Rng| {
            if rng.one_in(3) { *rng.pick(&["->", " ", "\n", "S"]) } else { *rng.pick(AWKWARD) }
        };
        let text: String = (0..rng.below(14)).map(|_| piece(&mut rng)).collect();
        let (grammar, diagnostics) =
            try_cfg(&text, *rng.pick(&[Symbols::Auto, Symbols::Chars, Symbols::Words]));
        assert_eq!(grammar.is_none(), diagnostics.has_errors(), "{text:?}");
        assert!(
            diagnostics.iter().all(|it| it.span().is_some_and(|span| span.range().end <= text.len())),
            "{text:?}"
        );
    }
}

#[test]
fn each_type_names_the_rule_that_keeps_it_from_the_next() {
    for (text, number, reason) in [
        ("S -> aSb | ε", 2, "`S -> a S b` has terminals on both sides of its nonterminal"),
        ("S -> SS | a", 2, "`S -> S S` has 2 nonterminals on the right"),
        ("S -> aS | Sb | c", 2, "`S -> a S` is right-linear, but `S -> S b` is left-linear"),
        ("S -> aB | ε\naB -> ab", 1, "`a B -> a b` has 2 symbols on the left"),
        ("S -> aB\naB -> a", 0, "`a B -> a` is shorter on the right than on the left"),
        (
            "S -> aSB | ε\naB -> ab",
            0,
            "`S -> ε` erases the start symbol, but `S -> a S B` has it on the right",
        ),
    ] {
        let chomsky = grammar(text).chomsky();
        assert_eq!((chomsky.kind.number(), chomsky.obstacle.unwrap().reason.as_str()), (number, reason));
    }
    for (text, right, left, strict) in [
        ("S -> aS | ε", true, false, true),
        ("S -> Sab | a", false, true, false),
        ("S -> A\nA -> a", true, true, false),
    ] {
        let it = grammar(text).chomsky();
        assert_eq!(
            (it.kind.number(), it.right_linear, it.left_linear, it.strictly_regular),
            (3, right, left, strict)
        );
    }
}

#[test]
fn the_rounds_add_up_to_the_sets() {
    let (mut rng, limits) = (Rng::new(3), Limits::new());
    for k in (1..=3).cycle().take(600) {
        let bnf = random_grammar(&mut rng, &AWKWARD[..4]).reduced();
        let first = bnf.first_sets(k, &limits).unwrap();
        let follow = bnf.follow_sets(&first).unwrap();
        for id in bnf.nonterminals() {
            let sum = |gains: Vec<Gain>| -> LookaheadSet {
                gains
                    .into_iter()
                    .filter(|gain| gain.nonterminal == id)
                    .flat_map(|gain| gain.strings)
                    .collect()
            };
            assert_eq!(&sum(bnf.first_rounds(k, &limits).unwrap()), first.of(id), "{bnf}");
            assert_eq!(&sum(bnf.follow_rounds(k, &limits).unwrap()), follow.of(id), "{bnf}");
        }
    }
}
