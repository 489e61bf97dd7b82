//! What the `.fl` reader makes of good text, and that no text can make it panic or overflow.

use fl_core::grammar::{Alternative, Count, Expr, ExprKind, Grammar};
use fl_core::{Diagnostic, Diagnostics, Limit, Limits, Sources, Span};
use fl_gen::Style;
use fl_tests::rng::Rng;
use fl_tests::{check, grammar, random};

const FEATURES: &str = include_str!("../../grammars/features.fl");

fn choice(grammar: &Grammar, alternatives: &[Alternative]) -> String {
    let alternative = |alternative: &Alternative| {
        let items = alternative.items.iter().map(|item| {
            item.label.iter().map(|label| format!("{}:", label.text)).collect::<String>()
                + &expr(grammar, &item.expr)
        });
        let prefer = alternative.prefer.map(|_| "#[prefer]".to_owned());
        let action = alternative.action.iter();
        let action = action.map(|it| format!("=>{} {}", if it.fallible { "?" } else { "" }, it.code.text));
        prefer.into_iter().chain(items).chain(action).collect::<Vec<_>>().join(" ")
    };
    let bar = if alternatives.len() > 1 { "| " } else { "" };
    bar.to_owned() + &alternatives.iter().map(alternative).collect::<Vec<_>>().join(" | ")
}

fn expr(grammar: &Grammar, whole: &Expr) -> String {
    match &whole.kind {
        ExprKind::Token(token) => grammar.token(*token).describe(),
        ExprKind::Rule(rule) => grammar.rule(*rule).name.text.clone(),
        ExprKind::Group(alternatives) => format!("({})", choice(grammar, alternatives)),
        ExprKind::Repeat(repeat) => {
            let count = match repeat.count {
                Count::Optional => "?",
                Count::ZeroOrMore => "*",
                Count::OneOrMore => "+",
            };
            let separator = repeat.separator.as_ref().map_or_else(String::new, |separator| {
                format!(" {} {}", if separator.trailing { "%%" } else { "%" }, expr(grammar, &separator.expr))
            });
            let greedy = if repeat.greedy.is_some() { "#[greedy] " } else { "" };
            format!("{greedy}{}{count}{separator}", expr(grammar, &repeat.item))
        }
        other => panic!("cannot print {other:?}"),
    }
}

/// The right side of the first rule, printed again.
fn reprinted(text: &str) -> String {
    let grammar = grammar(text);
    choice(&grammar, &grammar.rules[0].alternatives)
}

#[test]
fn random_grammars_print_as_they_were_written() {
    let squeezed =
        |text: &str| text.split_whitespace().collect::<String>().trim_start_matches('|').to_owned();
    for seed in 0..200 {
        let text = random::grammar(seed, seed % 2 == 0);
        let grammar = grammar(&text);
        let written = text.split(" =\n").skip(1).map(|rest| squeezed(rest.split_once(';').unwrap().0));
        let read = grammar.rules.iter().map(|rule| squeezed(&choice(&grammar, &rule.alternatives)));
        assert_eq!(read.collect::<Vec<_>>(), written.collect::<Vec<_>>());
    }
}

#[test]
fn one_leading_bar_makes_no_alternative() {
    for (text, count) in [("S = ;", 1), ("S = |;", 1), ("S = | S;", 1), ("S = | | S;", 2), ("S = S |;", 2)] {
        assert_eq!(grammar(text).rules[0].alternatives.len(), count, "{text}");
    }
}

#[test]
fn attributes_find_what_they_apply_to() {
    assert_eq!(
        reprinted("S = #[greedy] #[prefer] a:S* b:#[greedy] S?;"),
        "#[prefer] a:#[greedy] S* b:#[greedy] S?"
    );
    assert_eq!(reprinted("S = S #[greedy] a:S+ % S | #[prefer];"), "| S a:#[greedy] S+ % S | #[prefer]");
}

#[test]
fn an_action_ends_at_its_own_brace() {
    let action = r###"{ f::<'a>('}', '\'', b'{', "\"}", br#""}"#, r#fn); /* /* } */ } */ 'l: loop { x = 1; } // }
    }"###;
    assert_eq!(reprinted(&format!("S -> () = =>? {action};")), format!("=>? {action}"));
}

#[test]
fn types_and_imports_are_kept_as_written() {
    for ty in ["Box<dyn Iterator<Item = [u8; 2]>>", "fn(u8) -> Vec<u8>", "&'input str", "<A as B>::C", "()"] {
        assert_eq!(grammar(&format!("S -> {ty}= S;")).rules[0].ty.as_ref().unwrap().text, ty);
    }
    assert_eq!(grammar("use ::a::{b as _, c::*}; S = ;").uses[0].text, "use ::a::{b as _, c::*};");
}

#[test]
fn keywords_are_not_reserved() {
    let text = r#"token = skip "x" use pub r#fn; skip = ; use = ; pub pub = ; fn = ;"#;
    assert_eq!(reprinted(text), r#"skip "x" use pub fn"#);
    assert_eq!(grammar(text).entries.iter().map(|rule| rule.index()).collect::<Vec<_>>(), [3]);
}

#[test]
fn a_string_in_a_rule_is_the_token_declared_with_it() {
    let grammar =
        grammar(r#"S = "\x2b" Plus r"\d" "\\d"; token Plus = "+"; #[priority(-2)] token D = r"\d";"#);
    let tokens: Vec<_> = grammar.tokens.iter().map(|token| (token.symbol(), token.priority)).collect();
    assert_eq!(tokens, [("Plus", 0), ("D", -2), ("\\d", 0)]);
    assert_eq!(grammar.entries.len(), 1);
}

#[test]
fn doc_comments_belong_to_the_next_rule() {
    let grammar = grammar("//! file\n/// One.\r\n///\n///   Two.\n//// no\npub A = B; /** Three. */ B = ;");
    assert_eq!([&grammar.rules[0].doc, &grammar.rules[1].doc], ["One.\n\n  Two.", "Three."]);
}

#[test]
fn a_byte_order_mark_and_crlf_change_nothing() {
    let all = |text: &str| {
        let grammar = grammar(text);
        grammar.rules.iter().map(|rule| choice(&grammar, &rule.alternatives)).collect::<Vec<_>>()
    };
    assert_eq!(all(&format!("\u{feff}{}", FEATURES.replace('\n', "\r\n"))), all(FEATURES));
}

#[test]
fn every_limit_is_an_attribute_that_the_caller_can_override() {
    for &limit in Limit::ALL {
        let value = limit.ceiling().min(1000);
        let text = format!("#![{}({value})] S = ;", limit.name());
        assert_eq!(grammar(&text).limits.get(limit), value);
        let (mut sources, mut overrides) = (Sources::new(), Limits::new());
        overrides.set(limit, value - 1);
        let file = sources.add("test.fl", text);
        let grammar = fl_core::read::fl(&mut sources, file, &overrides, &mut Diagnostics::new()).unwrap();
        assert_eq!(grammar.limits.get(limit), value - 1);
    }
}

#[test]
fn size_and_nesting_have_limits() {
    let limits = |text: &str| check(text).diagnostics.iter().map(|it| it.limit).collect::<Vec<_>>();
    let nested = |depth: usize| format!("S = {}\"a\"{};", "(".repeat(depth), ")".repeat(depth));
    assert_eq!(limits("#![max_file_size(9)] S = ;"), [Some(Limit::FileSize)]);
    assert_eq!(limits(&nested(64)), []);
    assert_eq!(limits(&format!("#![max_nesting(200)] {}", nested(200))), []);
    let unclosed = format!("S = {};", "(".repeat(50_000));
    for text in [nested(65), nested(50_000), unclosed, format!("S = S{};", "?".repeat(50_000))] {
        assert_eq!(limits(&text), [Some(Limit::Nesting)]);
    }
}

#[test]
fn a_long_chain_of_rules_needs_no_deep_stack() {
    let chain: String = (0..3000).map(|index| format!("R{index} = \"a\" R{};\n", index + 1)).collect();
    let codes = move |end: &str| {
        let mut diagnostics = Diagnostics::new();
        grammar(&format!("{chain}R3000 = {end};")).validate(&mut diagnostics);
        diagnostics.iter().map(|diagnostic| diagnostic.code).collect::<Vec<_>>()
    };
    let run = std::thread::Builder::new().stack_size(128 << 10).spawn(move || [codes(""), codes("R0")]);
    assert_eq!(run.unwrap().join().unwrap(), [vec![], vec!["empty-language"]]);
}

#[test]
fn damaged_grammars_get_a_parser_or_an_error_with_a_place() {
    let pieces: Vec<&str> = r##"" r#" ' \ /* */ ( ) [ ] { } #[ #! => -> = ; | : % * < é token skip pub use"##
        .split(' ')
        .collect();
    let mut rng = Rng::new(1);
    for round in 0..600 {
        let original = if round % 4 == 0 { FEATURES } else { include_str!("../../grammars/json.fl") };
        let mut text: Vec<char> = original.chars().collect();
        for _ in 0..=rng.below(3) {
            let at = rng.below(text.len() + 1);
            let end = if rng.one_in(20) { text.len() } else { text.len().min(at + rng.below(4)) };
            text.splice(at..end, rng.pick(&pieces).chars());
        }
        let text = String::from_iter(text);
        let checked = check(&text);
        assert_eq!(checked.plan.is_none(), checked.rendered().contains("error["), "{text}");
        for diagnostic in checked.diagnostics.iter() {
            assert!(diagnostic.span().is_some_and(|span| text.get(span.range()).is_some()), "{diagnostic:?}");
        }
    }
}

#[test]
fn any_span_can_be_rendered() {
    let mut sources = Sources::new();
    let texts = ["", "\n", "\u{feff}é\r\n\t漢\u{301}\x1b[2J\n\nx\r", &("漢é ".repeat(500) + "\nend\n")];
    let mut files: Vec<_> = texts.iter().map(|&text| (sources.add("f", text), text.len())).collect();
    files.push((fl_core::FileId::new(9), 5));
    let mut rng = Rng::new(2);
    for _ in 0..1500 {
        let mut error = Diagnostic::error("code", "title").with_note("\x1b[2J");
        for _ in 0..rng.below(4) {
            let &(file, length) = rng.pick(&files);
            error = error.with_label(Span::new(file, rng.below(length + 3)..rng.below(length + 3)), "here");
        }
        let text = fl_gen::__private::render(&sources, &[error], Style::Plain);
        assert!(
            text.starts_with("error[code]: title\n") && !text.contains('\x1b') && text.len() < 3000,
            "{text}"
        );
    }
}

#[test]
fn thousands_of_errors_on_one_line_give_a_short_report() {
    let names: String = (0..5000).map(|index| format!(" N{index}")).collect();
    let checked = check(&format!("S ={names};"));
    assert_eq!(checked.diagnostics.len(), 5000);
    let text = checked.rendered();
    assert!(text.contains("test.fl:1:8\n") && text.ends_with("note: 4900 more not shown\n"), "{text}");
    assert!(text.len() < 50_000);
    assert!(
        fl_gen::__private::render(&checked.sources, &checked.diagnostics[..1], Style::Colored)
            .contains('\x1b')
    );
}
