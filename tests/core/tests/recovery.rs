//! Lossless parsing keeps the text, agrees with the plain parser, and does linear work.

use fl_core::Diagnostics;
use fl_core::grammar::Grammar;
use fl_core::plan::Plan;
use fl_core::tree::{NodeKind, Tree, Visit};
use fl_core_tests::random_grammar::{TOKENS, random_grammar};
use fl_core_tests::rng::Rng;

const BLOCKS: &str = r#"
    skip r"\s+";
    skip r"/\*[^*]*\*/";
    token Name = r"[a-z]+";
    token Number = r"[0-9]+";
    pub Block = Statement*;
    Statement = Name "=" Value ";" | "do" Block "end" | "return" Value ";";
    Value = Number | Name | "(" Value ")" | #[left(1)] Value "+" Value;
"#;

fn try_plan(text: &str) -> Result<Plan, Diagnostics> {
    let (plan, diagnostics) = fl_core_tests::read::try_plan(text);
    plan.ok_or(diagnostics)
}

/// What holds for every input. Gives the tree with no trivia, the errors and the steps.
#[track_caller]
fn parse(plan: &Plan, input: &[u8]) -> (Tree, Vec<String>, usize) {
    let (entry, shown) = (plan.grammar().entries[0], String::from_utf8_lossy(input));
    let parsed = plan.parse_lossless(entry, input).unwrap();
    let nodes: Vec<_> = parsed.tree.root().descendants().collect();
    let text: Vec<u8> = nodes.iter().filter(|it| it.is_leaf()).flat_map(|it| it.text()).copied().collect();
    assert_eq!(text, input, "{shown}");
    for node in nodes.iter().filter(|it| !it.is_leaf()) {
        let end = node.children().fold(node.span().start, |at, child| {
            assert_eq!(child.span().start, at, "{shown}");
            child.span().end
        });
        assert_eq!(end, node.span().end, "{shown}");
    }
    assert!(parsed.errors.is_sorted_by(|a, b| a.span().start < b.span().start), "{shown}");
    assert_eq!(nodes.iter().any(|it| it.is_error()), !parsed.errors.is_empty(), "{shown}");
    let tree = Tree::without_trivia(&parsed.tree, &plan.grammar().limits).unwrap();
    match plan.parse(entry, input) {
        Ok(plain) => assert!(parsed.errors.is_empty() && plain == tree, "{shown}"),
        Err(error) => assert_eq!(parsed.errors.first(), Some(&error), "{shown}"),
    }
    (
        tree,
        parsed.errors.iter().map(ToString::to_string).collect(),
        fl_runtime::__private::lossless::steps(&parsed),
    )
}

/// Rules as brackets, and error nodes as angle brackets.
fn brackets(tree: &Tree, grammar: &Grammar, input: &str) -> String {
    let is_shown = |rule| grammar.rule(rule).name.text == "Statement";
    let part = |visit| match visit {
        Visit::Enter(node) => match node.kind() {
            NodeKind::Rule(rule) => ["", "["][usize::from(is_shown(rule))],
            NodeKind::Error => "<",
            _ => &input[node.span()],
        },
        Visit::Leave(node) => match node.kind() {
            NodeKind::Rule(rule) if is_shown(rule) => "]",
            NodeKind::Error => ">",
            _ => "",
        },
    };
    tree.walk().map(part).collect()
}

#[test]
fn mistakes_are_mended_where_they_are() {
    let plan = try_plan(BLOCKS).unwrap();
    for (input, expected, count) in [
        ("a=@; b=; c=1;", "[a=<@>;][b=<>;][c=1;]", 2),
        ("a=1 b=2;", "[a=1<>][b=2;]", 1),
        ("a==1; b=2;", "[a=<=>1;][b=2;]", 1),
        ("a=((1; b=2;", "[a=((1<><>;][b=2;]", 1),
        ("a=1; @@@@ b=2;", "[a=1;]<@@@@>[b=2;]", 1),
        ("do do a=(1", "[do[do[a=(1<><>]<>]<>]", 1),
        ("a=1; end", "[a=1;][<>end]", 1),
        ("@", "<@>", 1),
    ] {
        let (tree, errors, _) = parse(&plan, input.as_bytes());
        assert_eq!((&*brackets(&tree, plan.grammar(), input), errors.len()), (expected, count), "{input}");
    }
}

#[test]
fn later_errors_have_their_own_place_and_expected_set() {
    let (_, errors, _) = parse(&try_plan(BLOCKS).unwrap(), "a=é;\n/*é*/b=;\nc=1 2;".as_bytes());
    assert_eq!(
        errors[1..],
        [r#"2:8: expected Name, Number or "(", found ";""#, r#"3:5: expected ";" or "+", found "2""#]
    );
}

#[test]
fn trivia_and_invalid_bytes_are_leaves() {
    let (plan, input) = (try_plan(BLOCKS).unwrap(), b"\xEF\xBB\xBF /*a*//*b*/\n\xFF");
    parse(&plan, input);
    let parsed = plan.parse_lossless(plan.grammar().entries[0], input).unwrap();
    let kinds: Vec<_> = parsed.tree.root().leaves().map(|leaf| leaf.kind()).collect();
    use NodeKind::{Comment, Error, Invalid, Whitespace};
    assert_eq!(kinds, [Whitespace, Comment, Comment, Whitespace, Invalid]);
    let path: Vec<_> = parsed.tree.path_to(input.len() - 1).skip(1).map(|node| node.kind()).collect();
    assert_eq!(path, [Error, Invalid]);
}

#[test]
fn deep_inputs_are_safe() {
    let plan = try_plan(BLOCKS).unwrap();
    let chain = format!("a=1{};", "+1".repeat(50_000));
    assert!(parse(&plan, chain.as_bytes()).1.is_empty());
    let nest = format!("a={}1{}; b=2;", "(".repeat(2000), ")".repeat(2000));
    let (_, errors, _) = parse(&plan, nest.as_bytes());
    assert_eq!(errors.iter().filter(|error| error.contains("nesting")).count(), 1);
}

#[test]
fn work_grows_linearly() {
    let plan = try_plan(BLOCKS).unwrap();
    for unit in ["a=;", "@", "end a=1; b=2;", "do a=(1;", "(", "a=1+2+3+4+5 b=1; do c=2; end "] {
        let steps = |count| parse(&plan, format!("a={}", unit.repeat(count)).as_bytes()).2;
        let (small, large) = (steps(300), steps(900));
        assert!(large <= 4 * small + 100, "{unit}: {small} and then {large}");
    }
}

#[test]
fn random_grammars_keep_the_promises() {
    let (mut rng, mut grammars, mut several) = (Rng::new(5), 0, 0);
    while grammars < 150 {
        let text = random_grammar(&mut rng);
        let Ok(plan) = try_plan(&format!("#![max_k(3)]\n{text}")) else { continue };
        grammars += 1;
        for _ in 0..6 {
            // Grow a prefix of a sentence, and then damage it.
            let mut words: Vec<&str> = Vec::new();
            for _ in 0..rng.below(60) {
                words.push(*rng.pick(&TOKENS));
                let result = plan.parse(plan.grammar().entries[0], words.join(" ").as_bytes());
                words.pop_if(|_| result.is_err_and(|error| error.found().is_some()));
            }
            for _ in 0..4 {
                several += usize::from(parse(&plan, words.join(" ").as_bytes()).1.len() > 1);
                let at = rng.below(words.len() + 1);
                let new = (!rng.one_in(3)).then(|| if rng.one_in(4) { "?" } else { *rng.pick(&TOKENS) });
                words.splice(at..words.len().min(at + rng.below(2)), new);
            }
        }
    }
    assert!(several > 50, "only {several} inputs had several errors");
}

#[test]
fn shift_reduce_methods_refuse() {
    let refusal = try_plan("#![lossless] #![method(precedence)] pub S = \"a\";").unwrap_err();
    assert_eq!(refusal.errors().map(|error| error.code).collect::<Vec<_>>(), ["lossless"]);
}

#[test]
fn recovery_passes_through_guards() {
    let (plan, mut rng) = (try_plan(include_str!("../../grammars/guards.fl")).unwrap(), Rng::new(7));
    let tokens = plan.grammar().tokens.iter().filter(|token| !token.skip);
    let words: Vec<&str> = tokens.map(|token| token.literal().unwrap_or("x")).chain(["@"]).collect();
    for _ in 0..300 {
        let input: Vec<&str> = (0..rng.below(30)).map(|_| *rng.pick(&words)).collect();
        parse(&plan, input.join(" ").as_bytes());
    }
}
