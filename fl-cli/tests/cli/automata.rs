use serde_json::json;

use crate::support::{fl, fl_with};

#[test]
fn an_automaton_in_json_has_one_start() {
    let answer =
        fl_with(&["convert", "-", "--to", "nfa", "--json"], "start p q\naccept q\np a q").exits(0).json();
    assert_eq!((&answer["start"], &answer["accept"]), (&json!("start"), &json!(["q"])));
    assert_eq!(answer["transitions"], json!([["p", "a", "q"], ["start", null, "p"], ["start", null, "q"]]));
}

#[test]
fn a_piped_operand_is_known_by_its_content() {
    for text in ["# a -> b; \"c\"\n#\n\n(a ∨ b)*b\n", "# S -> a\nstart: p\naccept: q\np a,b->p\np b q\n"] {
        fl_with(&["parse", "-", "--text", "abb"], text).exits(0);
        fl_with(&["parse", "-", "--text", "aba"], text).exits(1).says("no accepting state");
    }
}

#[test]
fn what_cannot_be_done_names_its_remedy() {
    fl(&["convert", "re:a.", "--to", "dfa"]).exits(3).says("--alphabet");
    fl(&["convert", "re:ab", "--to", "dfa", "--alphabet", "a"]).exits(2).says("`b`");
    fl(&["convert", "re:(a|b)*a(a|b){9}", "--to", "dfa", "--max-states", "100"])
        .exits(3)
        .says("--max-states");
    fl_with(&["convert", "-", "--to", "dfa"], "S -> a S b | ε").exits(2).says("right-linear");
}
