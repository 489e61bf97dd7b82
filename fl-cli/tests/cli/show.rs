use serde_json::json;

use crate::support::{fl, fl_with};

#[test]
fn first_and_follow_are_lists_of_strings() {
    let first = fl(&["show", "first", "context.fl", "-k", "2", "--json"]).exits(0).json();
    assert_eq!(first["sets"]["Maybe"], json!([[], ["x"]]));
    let follow = fl(&["show", "follow", "context.fl", "-k", "2", "--json"]).exits(0).json();
    assert_eq!(follow["sets"], json!({ "Start": [[]], "Maybe": [["y"], ["x", "y"]] }));
}

#[test]
fn helpers_are_shown_on_request() {
    assert!(!fl(&["show", "first", "json.fl"]).exits(0).stdout.contains("Value_list"));
    fl(&["show", "first", "json.fl", "--helpers"]).prints("Value_list");
}

#[test]
fn the_canonical_table_is_chosen_where_it_helps() {
    let kind = |args: &[&str]| {
        let answer = fl(&[&["show", "ll-table", "--json"], args].concat()).exits(0).json();
        json!([answer["kind"], answer["conflicts"]])
    };
    assert_eq!(kind(&["json.fl", "-k", "2"]), json!(["strong", 0]));
    assert_eq!(kind(&["json.fl", "--canonical"]), json!(["canonical", 0]));
    assert_eq!(kind(&["context.fl", "-k", "2"]), json!(["canonical", 0]));
    assert_eq!(kind(&["context.fl", "-k", "2", "--strong"]), json!(["strong", 1]));
    fl(&["show", "ll-table", "context.fl"]).prints("conflict: x");
}

#[test]
fn sets_that_blow_up_stop_at_their_limit() {
    for view in ["first", "follow", "ll-table"] {
        fl(&["show", view, "json.fl", "-k", "32", "--max-set-size", "2000"]).exits(3).says("--max-set-size");
    }
}

#[test]
fn the_lexer_is_the_minimal_automaton() {
    let answer =
        fl_with(&["show", "lexer", "-", "--json"], r#"token N = r"[0-9][0-9]*"; S = N;"#).exits(0).json();
    assert_eq!(answer["transitions"], json!([[0, "[0-9]", 1], [1, "[0-9]", 1]]));
    assert_eq!(answer["yields"], json!([[1, "N"]]));
}

#[test]
fn useless_rules_are_left_out_with_a_warning() {
    let run = fl_with(&["show", "follow", "-", "--json"], r#"S = "a"; T = S "b";"#).exits(0).says("`T`");
    assert_eq!(run.json()["sets"], json!({ "S": [[]] }));
    fl_with(&["show", "first", "-"], r#"S = "a" S;"#).exits(1).says("empty-language");
}
