//! Compiles lexers for `tests/it/compiled_lexers.rs`: chosen token sets, and seeded random ones that
//! also get a logos derive.

use std::fmt::Write as _;
use std::path::Path;

use fl_core::lexer::Lexer;
use fl_core::{Diagnostics, Limits, Sources};

use crate::rng::Rng;

const RANDOM_SETS: u64 = 24;
/// Sets of up to this many tokens also get a rule that needs three tokens of lookahead.
const MAX_LOOKAHEAD_TOKENS: usize = 8;

/// A token is written `'text` for a literal, `~pattern` for a skip, or else as its pattern.
const CHOSEN: &[(&str, &[&str])] = &[
    ("arrows", &["'-", "'->", "'->>>", "'>"]),
    ("ranges", &["[0-9]+", r"[0-9]+\.[0-9]+", "'.."]),
    ("star_then_same", &["a*a"]),
    ("quadratic", &["'a", "a*b"]),
    ("quadratic_in_one_token", &["a((aa)*b)?", "é(é*b)?"]),
    ("capitals", &[r"\p{Lu}{2,12}"]),
    ("irreducible", &["(a|b)*a(a|b){8}", "c(de)*f|g(ed)*h", "(ij|j)(ij)*i?k"]),
    ("mark_as_token", &["'\u{FEFF}x", "[^;x]*;", "'x"]),
    (
        "script",
        &[
            r"[\p{XID_Start}_]\p{XID_Continue}*",
            r#""([^"\\]|\\(?s:.))*""#,
            r"'if",
            "'été",
            "'continue_",
            "'sixteen_bytes_16",
            "'longer_than_sixteen_a",
            "'longer_than_sixteen_b",
            "(?i)begin",
            "'/",
            "'→",
            r"~\s+",
            r"~//[^\n]*",
            r"~/\*([^*]|\*+[^*/])*\*+/",
        ],
    ),
    ("closers", &[r"<([^\]]|\]+[^\]>])*\]+>", r"\(([^*]|\*+[^*)])*\*+\)", "'(", "[*)>\\]]"]),
    ("zeros", &[r"[a\x00]+", "'a", "'a\0", "'\0"]),
];

/// Writes `lexers.rs`, which has a module for each set and lists them in `CASES`.
pub(crate) fn write(out: &Path) {
    let mut sets: Vec<(String, Vec<String>)> = CHOSEN
        .iter()
        .map(|(name, tokens)| (name.to_string(), tokens.iter().map(|token| token.to_string()).collect()))
        .collect();
    sets.push(("many_keywords".into(), many_keywords()));
    let chosen = sets.len();
    sets.extend((0..RANDOM_SETS).map(|seed| (format!("random_{seed}"), random_set(&mut Rng::new(seed)))));

    let (mut modules, mut cases) = (String::new(), String::new());
    for (index, (name, tokens)) in sets.iter().enumerate() {
        let grammar = grammar(tokens);
        let code = compile(out, name, &grammar);
        let triples =
            if has_triples(tokens) { format!("Some({name}::parse_triples)") } else { "None".into() };
        let logos = if index < chosen { "None".into() } else { format!("Some(by_logos::<{name}::Peer>)") };
        let peer = if index < chosen { String::new() } else { logos_enum(tokens) };
        writeln!(modules, "mod {name} {{\n{code}\n{peer}}}").unwrap();
        writeln!(
            cases,
            "Case {{ name: {name:?}, grammar: {grammar:?}, parse: {name}::parse_all, triples: {triples}, \
             logos: {logos}, lex: |text| by_fl(text, |token: {name}::lexer::Token| token as usize) }},"
        )
        .unwrap();
    }
    std::fs::write(out.join("lexers.rs"), format!("{modules}const CASES: &[Case] = &[\n{cases}];\n"))
        .unwrap();
}

/// Generates a parser, and gives the line that includes it.
fn compile(out: &Path, name: &str, grammar: &str) -> String {
    let path = out.join(format!("lexer_{name}.fl"));
    std::fs::write(&path, grammar).unwrap();
    fl_gen::Builder::new(path).out_dir(out).cargo_directives(false).deny_warnings(true).build();
    format!("include!(concat!(env!(\"OUT_DIR\"), \"/lexer_{name}.rs\"));")
}

fn visible(tokens: &[String]) -> Vec<usize> {
    (0..tokens.len()).filter(|&index| !tokens[index].starts_with('~')).collect()
}

fn has_triples(tokens: &[String]) -> bool {
    (2..=MAX_LOOKAHEAD_TOKENS).contains(&visible(tokens).len())
}

/// Literals win over patterns, and a later pattern over an earlier one.
fn priority(tokens: &[String], index: usize) -> usize {
    if tokens[index].starts_with('\'') { tokens.len() + 1 } else { index + 1 }
}

/// `All` gives every token's index and text. `Triples` says of every third token whether it is token 0.
fn grammar(tokens: &[String]) -> String {
    let mut text = String::new();
    for (index, token) in tokens.iter().enumerate() {
        let _ = write!(text, "#[priority({})] ", priority(tokens, index));
        let _ = match (token.strip_prefix('\''), token.strip_prefix('~')) {
            (Some(literal), _) => writeln!(text, "token T{index} = {literal:?};"),
            (_, Some(skip)) => writeln!(text, "skip r#\"{skip}\"#;"),
            _ => writeln!(text, "token T{index} = r#\"{token}\"#;"),
        };
    }
    let visible = visible(tokens);
    let choices: Vec<_> = visible.iter().map(|index| format!("t:T{index} => {{ ({index}, t) }}")).collect();
    text += "pub All -> Vec<(usize, &'input str)> = all:One* => { all };\n";
    let _ = writeln!(text, "One -> (usize, &'input str) = {};", choices.join("\n| "));
    if has_triples(tokens) {
        let others: Vec<_> = visible[1..].iter().map(|index| format!("T{index}")).collect();
        text += "pub Triples -> Vec<bool> = all:Triple* => { all };\n";
        let _ = writeln!(
            text,
            "Triple -> bool = One One T0 => {{ true }} | One One ({}) => {{ false }};",
            others.join(" | ")
        );
    }
    text
}

fn logos_enum(tokens: &[String]) -> String {
    let mut variants = String::new();
    for (index, token) in tokens.iter().enumerate() {
        let priority = priority(tokens, index);
        let attribute = match (token.strip_prefix('\''), token.strip_prefix('~')) {
            (Some(literal), _) => format!("token({literal:?}, priority = {priority})"),
            (_, Some(skip)) => {
                format!("regex({skip:?}, logos::skip, priority = {priority}, allow_greedy = true)")
            }
            _ => format!("regex({token:?}, priority = {priority}, allow_greedy = true)"),
        };
        let _ = writeln!(variants, "#[{attribute}] T{index},");
    }
    format!(
        "#[derive(logos::Logos)]\npub(super) enum Peer {{\n{variants}}}\n\
         impl From<Peer> for usize {{ fn from(token: Peer) -> usize {{ token as usize }} }}\n"
    )
}

/// Too many keywords for a hash with no displacements, and too many places for an inlined cursor.
fn many_keywords() -> Vec<String> {
    let mut rng = Rng::new(7);
    let mut word = || {
        format!("'{}", (0..2 + rng.below(12)).map(|_| *rng.pick(&["a", "b", "c", "d"])).collect::<String>())
    };
    let words: std::collections::BTreeSet<String> = (0..200).map(|_| word()).collect();
    ["[a-z]+".into(), "<[^>]*>".into(), "~ +".into()].into_iter().chain(words).collect()
}

/// A set in which every token can win and none matches the empty text.
fn random_set(rng: &mut Rng) -> Vec<String> {
    loop {
        let mut tokens: Vec<String> = (0..=rng.below(3)).map(|_| pattern(rng, 4)).collect();
        if rng.one_in(3) {
            // Names, which turn most literals into keywords.
            tokens.insert(0, rng.pick(&["[a-c][a-c0]*", "[^ \\n-]+", "[a-cé]{1,4}"]).to_string());
        }
        for _ in 0..rng.below(5) {
            let text: String =
                (0..=rng.below(4)).map(|_| *rng.pick(&["a", "a", "b", "c", "0", "-", "é"])).collect();
            tokens.push(format!("'{text}"));
        }
        match rng.below(4) {
            0 => tokens.push(format!("~{}", pattern(rng, 2))),
            1 | 2 => tokens.push(format!("~{}", rng.pick(&[" ", "[ \\n]+", "( |-[^\\n]*)+", " +-?"]))),
            _ => {}
        }
        let (mut sources, mut diagnostics) = (Sources::new(), Diagnostics::new());
        let file = sources.add("random.fl", grammar(&tokens));
        let grammar = fl_core::read::fl(&mut sources, file, &Limits::new(), &mut diagnostics);
        let lexer = grammar.and_then(|grammar| Lexer::build(&grammar, &mut diagnostics));
        if lexer
            .is_some_and(|lexer| diagnostics.is_empty() && (6..60).contains(&lexer.automaton().state_count()))
        {
            return tokens;
        }
    }
}

fn pattern(rng: &mut Rng, depth: usize) -> String {
    const ATOMS: &[&str] = &[
        "a",
        "b",
        "c",
        "0",
        "-",
        "é",
        "[ab]",
        "[a-c]",
        "[0-9]",
        "[a-zA-Z_]",
        "[^a]",
        "[^-\\n]",
        "[b-ü]",
        "[acegikmoqsu]",
    ];
    if depth == 0 {
        return rng.pick(ATOMS).to_string();
    }
    let other_depth = rng.below(depth);
    let (a, b) = (pattern(rng, depth - 1), pattern(rng, other_depth));
    match rng.below(8) {
        0 => format!("({a}|{b})"),
        1 => format!("({a})+"),
        2 => format!("{a}({b})?"),
        3 => format!("{a}({b})*"),
        4 => format!("({b})*{a}"),
        5 => format!("({b}){{2,3}}"),
        _ => a + &b,
    }
}
