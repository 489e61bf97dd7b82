//! Textbook rules as an operand, `--format`, and the working of the sets.

use serde_json::json;

use crate::support::{Sandbox, fl, fl_with};

#[test]
fn utf16_is_read_with_or_without_a_mark() {
    for text in ["\u{FEFF}S → aSb | λ\r\n", "S → aSb | λ"] {
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            let bytes: Vec<u8> = text.encode_utf16().flat_map(order).collect();
            let answer = fl_with(&["show", "first", "-", "--json"], &bytes).exits(0).json();
            assert_eq!(answer["sets"], json!({ "S": [[], ["a"]] }));
            fl_with(&["show", "first", "-"], &bytes[..bytes.len() - 1]).exits(2).says("UTF-16");
        }
    }
}

#[test]
fn the_flag_wins_over_the_extension_and_that_over_the_content() {
    let sandbox = Sandbox::new().with("g.txt", "S = a S | b;").with("g.fl", "S -> a");
    sandbox.run(&["show", "first", "g.txt"]).exits(0).prints("a | b");
    sandbox.run(&["show", "first", "g.fl"]).exits(1);
    sandbox.run(&["show", "first", "g.fl", "--from", "cfg"]).exits(0);
    for text in
        ["S -> L = R | a\nL -> a\nR -> a", "# x = y\nS ::= \"a\";", "S : 'a' ;", "S -> u8 = \"a\" => { 1 };"]
    {
        assert_eq!(
            fl_with(&["show", "first", "-", "--json"], text).exits(0).json()["sets"]["S"],
            json!([["a"]])
        );
    }
}

#[test]
fn input_is_split_by_longest_match_and_may_nest_deeply() {
    let tokens = fl_with(&["lex", "-", "--json", "--text", "<=< "], "S -> < S | <= S | ε").exits(0).json();
    assert_eq!(tokens["tokens"], json!([["<=", 0, 2], ["<", 2, 3]]));
    let deep = "a ".repeat(2000) + &"b".repeat(2000);
    fl_with(&["parse", "-", "--quiet", "--text", &deep], "S -> aSb | ε").exits(0);
    fl_with(&["parse", "-", "--text", "a  b\n"], "S -> a ' ' ' ' b").exits(0);
    fl_with(&["gen", "-"], "<a list> -> x <a list> | E'\nE' -> y").exits(0).prints("pub fn parse_");
}

#[test]
fn faults_have_their_status_and_are_said_once() {
    fl_with(&["show", "first", "-"], "S -> a\nb c").exits(2).says("<stdin>:2:1");
    fl_with(&["gen", "-"], "S -> aB\naB -> b").exits(2).says("`a B -> b`");
    let empty = fl_with(&["show", "first", "-"], "S -> aS").exits(1).says("empty");
    assert_eq!(empty.stderr.matches("[empty-language]").count(), 1);
    let useless = fl_with(&["gen", "-"], "S -> a\nQ -> a").exits(0).says("`Q` is useless");
    assert_eq!(useless.stderr.matches("[unreachable-rule]").count(), 1);
}

#[test]
fn literals_stay_text_in_every_format() {
    let rules = r#"S -> '"' | '\\' | "*/" | "{" | "\n" | "%_&" | "<b>""#;
    let show = |format| fl_with(&["show", "first", "-", "--format", format], rules).exits(0);
    show("markdown").prints(r#"| S | "\\"" \| \\ \| \*/ \| { \| "\\n" \| %\_\& \| \<b> |"#);
    let latex =
        show("latex").prints(r"\%\_\&").prints(r"\ensuremath{\{}").prints(r"\ensuremath{\backslash}n");
    assert!(!latex.stdout.contains('"') && latex.stdout.ends_with("\\end{tabular}\n"));
    fl(&["gen", "json.fl", "--format", "latex"]).exits(2).says("prints Rust");
    fl(&["check", "json.fl", "--format", "latex", "--json"]).exits(2).says("JSON");
}

#[test]
fn steps_show_the_rounds_and_the_cells() {
    let rules = "S -> A b\nA -> a | ε";
    let steps = fl_with(&["show", "first", "-", "--steps", "--json"], rules).exits(0).json();
    assert_eq!(
        steps["steps"][2],
        json!({ "round": 2, "nonterminal": "S", "by": "S -> A b", "gains": [["b"], ["a"]] })
    );
    fl_with(&["show", "ll-table", "-", "--steps", "--format", "markdown"], rules)
        .prints("| A | ε | ε | b | b |");
}
