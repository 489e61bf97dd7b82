//! `fl show graph`, and the pictures of `fl parse`.

use crate::support::fl_with;

#[test]
fn odd_letters_stay_text() {
    let draw = |format| fl_with(&["show", "graph", r#"re:<&"\\\n"#, "--format", format], "").exits(0).stdout;
    let (svg, dot) = (draw("svg"), draw("dot"));
    assert!(
        [">&lt;<", ">&amp;<", ">&quot;<", r">\<", r">\n<"].iter().all(|text| svg.contains(text)),
        "{svg}"
    );
    assert!(
        [r#""<""#, r#""&amp;""#, r#""\"""#, r#""\\""#, r#""\\n""#].iter().all(|text| dot.contains(text)),
        "{dot}"
    );
}

#[test]
fn a_large_picture_names_its_limit() {
    let run = fl_with(&["show", "graph", "re:a{600}", "--format", "svg"], "").exits(3);
    assert!(run.stderr.contains("--max-picture-size"));
}

#[test]
fn a_grammar_gives_its_lexer() {
    let run =
        fl_with(&["show", "graph", "-", "--from", "fl"], "token N = r\"[0-9]+\";\npub S = N \"+\" S | N;\n");
    run.exits(0).prints(": N\"").prints("[label=\"[0-9]\"]");
}

fn tree(grammar: &str, input: &str, more: &[&str]) -> crate::support::Run {
    fl_with(&[&["parse", "-", "--text", input], more].concat(), grammar)
}

#[test]
fn every_method_draws_its_tree() {
    let draw = |method, format| {
        tree("S -> A B\nA -> a\nB -> b\n", "a b", &["--method", method, "--format", format]).exits(0).stdout
    };
    assert!(draw("ll", "svg").contains(">B</text>") && draw("ll", "dot").contains("n3 -> n4;"));
    for method in ["precedence", "functions", "earley", "cyk"] {
        assert_eq!((draw(method, "svg"), draw(method, "dot")), (draw("ll", "svg"), draw("ll", "dot")));
    }
}

#[test]
fn an_ambiguous_input_has_both_trees_in_one_picture() {
    let svg = tree("E -> E + E | a\n", "a + a + a", &["--format", "svg"]).exits(0).stdout;
    assert_eq!((svg.matches("<svg").count(), svg.matches(">a<").count()), (1, 6));
}

#[test]
fn a_deep_tree_is_drawn() {
    let svg = tree("S -> S a | a\n", &"a".repeat(15_000), &["--format", "svg"]).exits(0).stdout;
    assert_eq!(svg.matches(">S<").count(), 15_000);
}

#[test]
fn markup_in_a_tree_stays_text() {
    let draw = |format| {
        tree(r#"pub S = "</script><b>&\"";"#, "</script><b>&\"", &["--from", "fl", "--format", format])
            .exits(0)
    };
    draw("svg").prints(">&lt;/script&gt;&lt;b&gt;&amp;&quot;</text>");
    draw("dot").prints(r#"[label="</script><b>&amp;\"", shape=box]"#);
}

#[test]
fn what_has_no_tree_is_refused() {
    fl_with(&["parse", "re:a", "--text", "a", "--format", "svg"], "").exits(2).says("no tree to draw");
    tree("S -> a\n", "a", &["--format", "dot", "--steps"]).exits(2).says("`--steps` gives no picture");
}

/// The values of an attribute, in the lines of one element.
fn numbers(svg: &str, element: &str, attribute: &str) -> Vec<f64> {
    let value = |line: &str| line.split(&format!(" {attribute}=\"")).nth(1)?.split('"').next()?.parse().ok();
    svg.lines().filter(|line| line.starts_with(element)).filter_map(value).collect()
}

#[test]
fn no_two_labels_of_a_dense_automaton_overlap() {
    let moves =
        (0..12).flat_map(|i| [("a", i * 5 + 1), ("b", i * i), ("c", i / 2)].map(|(on, to)| (i, on, to % 12)));
    let moves: String = moves.map(|(from, on, to)| format!("q{from} {on} -> q{to}\n")).collect();
    let args = ["show", "graph", "-", "--from", "fa", "--format", "svg"];
    let svg = fl_with(&args, format!("start q0\n{moves}")).exits(0).stdout;
    let places: Vec<_> = numbers(&svg, "<text", "x").into_iter().zip(numbers(&svg, "<text", "y")).collect();
    assert!(places.len() > 40);
    for (index, a) in places.iter().enumerate() {
        assert!(
            places[..index].iter().all(|b| (a.0 - b.0).abs() > 30.0 || (a.1 - b.1).abs() >= 17.0),
            "{a:?}"
        );
    }
}
