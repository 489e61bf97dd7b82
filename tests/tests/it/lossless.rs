//! A generated lossless parser gives what the interpreter gives.

use fl_tests::grammars::lossless::{SyntaxKind, parse_block, parse_block_lossless, parse_value_lossless};
use fl_tests::rng::Rng;

#[test]
fn generated_and_interpreted_parsers_agree() {
    let (plan, mut rng) = (fl_tests::plan(include_str!("../../grammars/lossless.fl")), Rng::new(9));
    let pieces =
        ["a=b;", "a = (b + c);", "do ", " end ", "a!#1", "/* é */", "\n", "\u{FEFF}", "é", "(", "=", "/*"];
    for _ in 0..400 {
        let input: String = (0..rng.below(12)).map(|_| *rng.pick(&pieces)).collect();
        let generated = parse_block_lossless(&input);
        let interpreted = plan.parse_lossless(plan.grammar().entries[0], input.as_bytes()).unwrap();
        assert_eq!(generated.errors, interpreted.errors, "{input:?}");
        assert_eq!(generated.errors.first(), parse_block(&input).err().as_ref(), "{input:?}");
        let (ours, theirs) = (generated.tree.root(), interpreted.tree.root());
        assert!(
            ours.descendants().map(|it| it.span()).eq(theirs.descendants().map(|it| it.span())),
            "{input:?}"
        );
        assert_eq!(ours.leaves().map(|leaf| leaf.text()).collect::<String>(), input);
    }
}

#[test]
fn kinds_are_named_apart() {
    use SyntaxKind::*;
    let parsed = parse_block_lossless("do a!#1/**/end");
    let kinds: Vec<_> = parsed.tree.root().descendants().map(|node| node.kind()).collect();
    let inner = [Block, Statement, Name, ErrorRule, Bang, CommentToken];
    assert_eq!(kinds, [&[Block, Statement, Do, Whitespace][..], &inner, &[Comment, End, EndToken]].concat());
    assert_eq!(parse_value_lossless("a + b").tree.root().child(Plus).unwrap().span(), 2..3);
}

#[test]
fn only_parsers_that_ask_have_the_code() {
    let builder = fl_gen::Builder::new(concat!(env!("CARGO_MANIFEST_DIR"), "/grammars/json.fl"));
    assert!(!builder.generate().unwrap().code.contains("lossless"));
    assert!(builder.lossless(true).generate().unwrap().code.contains("pub fn parse_value_lossless"));
}
