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
