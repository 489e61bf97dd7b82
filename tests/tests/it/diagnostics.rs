//! Messages about faulty grammars, as their authors see them.

use fl_tests::check;

fn snapshot(name: &str, text: &str) {
    insta::with_settings!({ omit_expression => true }, { insta::assert_snapshot!(name, check(text).rendered()) });
}

#[test]
fn every_kind_of_error_is_reported_in_one_run() {
    snapshot(
        "all_at_once",
        r#"#![max_kk(2)]
token Number = r"[0-9+";
token Plus = "+";
token Add = "+";
skip " ";
pub Value -> u8 = Nmber | a:Number a:Number => { 0 } | "if" if
Pair -> u8 = Number Number | "none";
Value = self:Number " " "" "\d" #[greedy] Number #[prefer] Number*;
Untyped = Number => { 1 };
"#,
    );
}

#[test]
fn habits_from_other_tools_get_hints() {
    snapshot(
        "habits",
        r#"%token NUMBER
grammar;
Yacc : 'x' Bnf | %empty ;
Bnf ::= ["a"] | "b", "c" | ε;
pub Lalrpop: u8 = <n:Yacc> => { n } | Bnf => 1;
pest = { "a" ~ "b" }
Book -> a Book b | c;
tokn Name = r"[a-z]+";
token Quote = r"[^"]";
"#,
    );
}

#[test]
fn useless_symbols_are_named() {
    snapshot(
        "useless",
        r#"token Spare = r"[0-9]+";
pub Start = "a" | "b" Endless;
Endless = "(" Endless ")";
Lonely = "c";
pub Empty = "d" A;
A = "e" B+;
B = "f" (A | "g" A);
"#,
    );
}

#[test]
fn one_mistake_is_one_error() {
    let rest = "\nT -> u8 = N => { let x = 1; x };\ntoken N = r\"[0-9]+\";\nU = \"u\";\n";
    for (start, message) in [
        ("S = T U", "has no `;`"),
        ("S = (T U;", "`(` is never closed"),
        ("S = T) U;", "`)` closes nothing"),
        ("S = \"s T U;", "string is never closed"),
        ("S = T \"two\nlines\"; /* /* */", "comment is never closed"),
        ("S -> u8 = T => { let y = 2; y ;", "`{` is never closed"),
        ("S -> u8 = T => { f(1 };", "`(` is never closed"),
        ("S -> Vec<u8 = T*;", "a Rust type"),
        ("S -> = T;", "a Rust type"),
        ("S T U;", "expected `=`"),
        ("S = T % U;", "found `%`"),
        ("S = T* % ;", "found `;`"),
        ("S = a: ;", "found `;`"),
        ("S = T; | U;", "found `|`"),
        ("S = Missing T Missing | Missing;", "`Missing` is not defined"),
        ("S = W; token W = [a-z]+;", "a pattern or a literal"),
        ("S = W; token W = \"v\" | \"w\";", "expected `;`"),
        ("S = W; token W = r\"w\"", "has no `;`"),
        ("S = T; skip W = r\" \";", "a pattern or a literal"),
        ("S = #[prefer T | U;", "expected `]`"),
        ("S = T; #[priority(high)] skip \" \";", "whole number"),
        ("#![max_k(0)] S = T;", "from 1 to 32"),
        ("#[max_k(2)] S = T;", "does not apply here"),
        ("use std::fmt\nS = T;", "has no `;`"),
        ("pub(crate) S = T;", "the name of a rule"),
    ] {
        let checked = check(&format!("{start}{rest}"));
        let errors: Vec<_> = checked.diagnostics.errors().collect();
        assert!(
            matches!(errors[..], [only] if only.message.contains(message)),
            "{start}\n{}",
            checked.rendered()
        );
    }
}

#[test]
fn labels_that_rust_cannot_bind_are_refused() {
    for label in ["self", "Self", "super", "crate", "_", "None", "Some", "Ok", "Err", "r#self"] {
        assert_eq!(check(&format!("S -> () = {label}:\"a\" => {{}};")).codes(), ["label"], "{label}");
    }
}

#[test]
fn a_unit_rule_needs_no_value_and_a_grammar_needs_a_rule() {
    assert_eq!(check(r#"S -> ( ) = "a" | T T; T = "t";"#).rendered(), "");
    assert_eq!(check("// nothing\n").codes(), ["empty-language"]);
}

#[test]
fn a_list_of_a_rule_that_derives_itself_is_reported() {
    assert!(check(r#"S = "s" A*; A = | | A;"#).codes().contains(&"left-recursion"));
}
