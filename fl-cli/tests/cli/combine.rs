use serde_json::json;

use crate::support::{fl, fl_with};

const NESTED: &str = "S -> a S b | ε";

#[test]
fn results_read_back_with_their_working() {
    let automaton = fl(&["combine", "intersect", "re:a*b", "re:ab*", "--steps"]).exits(0).prints("Product");
    fl_with(&["compare", "-", "re:ab"], &automaton.stdout).exits(0);
    let grammar =
        fl_with(&["combine", "intersect", "-", "re:aab*", "--steps"], NESTED).exits(0).prints("Triples");
    fl_with(&["compare", "-", "re:aabb"], &grammar.stdout).exits(0);
}

#[test]
fn inclusion_has_its_witness_and_its_own_status() {
    let answer = fl_with(&["compare", "-", "re:a*b*", "--json"], NESTED).exits(1).json();
    assert_eq!(answer["relation"], "subset");
    assert_eq!((&answer["only_left"], &answer["only_right"]), (&json!(null), &json!(["a"])));
    fl_with(&["compare", "-", "re:a*b*", "--subset"], NESTED).exits(0);
}

#[test]
fn what_cannot_be_made_says_why() {
    fl_with(&["combine", "complement", "-"], NESTED).exits(2).says("not closed under complement");
    fl(&["combine", "union", "re:a"]).exits(2).says("takes two operands");
    fl(&["combine", "complement", "re:[ab]*a[ab]{12}", "--max-states", "500"]).exits(3).says("--max-states");
}
