use serde_json::json;

use crate::support::{fl, fl_with};

#[test]
fn tokens_have_byte_offsets_and_skips_are_left_out() {
    let answer = fl_with(&["lex", "json.fl", "--json"], "[\"é\", -1]").exits(0).json();
    let expected = json!([["[", 0, 1], ["Quoted", 1, 5], [",", 5, 6], ["Number", 7, 9], ["]", 9, 10]]);
    assert_eq!(answer["tokens"], expected);
    fl(&["lex", "json.fl", "--skips", "--text", "-1 2"]).exits(0).prints("(skip)");
}

#[test]
fn a_run_of_bad_text_is_one_error_and_lexing_goes_on() {
    let answer = fl_with(&["lex", "json.fl", "--json"], b"1\n@\xFF@ 2").exits(1).says("<stdin>:2:1").json();
    assert_eq!(answer["errors"], json!([{ "start": 2, "end": 5 }]));
    assert_eq!(answer["tokens"], json!([["Number", 0, 1], ["Number", 6, 7]]));
}

#[test]
fn many_errors_are_counted_and_not_all_shown() {
    fl(&["lex", "json.fl", "--text", &"@ ".repeat(25)]).exits(1).says("and 15 more errors");
}

#[test]
fn a_conflict_between_rules_does_not_stop_lexing() {
    fl_with(&["lex", "-", "--text", "aa"], r#"S = "a" | "a";"#).exits(0).prints("1..2");
}
