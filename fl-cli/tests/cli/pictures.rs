//! `fl show graph`.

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
