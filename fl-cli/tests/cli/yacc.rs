//! yacc and Bison files.

use serde_json::Value;

use crate::support::Sandbox;

const CALCULATOR: &str = r#"%{ char *s = "%}"; %}
%union { int n; }
%token <n> NUM 300 "number"
%left '+' '-'
%nonassoc '<'
%precedence NEG
%%
lines: %empty | lines { puts("}"); /* } */ } e[value] '\n' { c = '}'; }
e: "number" | e '+' e | e '-' e | e '<' e | '-' e %prec NEG
%%
int main() { '
"#;

/// The states, and the shift/reduce and reduce/reduce conflicts.
pub(crate) fn counts(text: &str) -> [u64; 3] {
    let run = Sandbox::new().pipe(&["show", "lr", "-", "--json"], text);
    let json: Value = serde_json::from_str(&run.stdout).unwrap();
    ["states", "shift_reduce", "reduce_reduce"].map(|key| json[key].as_u64().expect(text))
}

#[test]
fn the_counts_are_those_of_bison() {
    assert_eq!(counts(CALCULATOR), [15, 0, 0]);
    assert_eq!(counts(&format!("%no-default-prec\n{CALCULATOR}")), [15, 9, 0]);
    assert_eq!(counts("%%\ns: {} 'a' | {} 'a' 'b' | 'a';"), [9, 1, 1]);
}

#[test]
fn a_named_token_stands_for_its_name() {
    let sandbox = Sandbox::new().with("g.y", CALCULATOR);
    assert_eq!(sandbox.pipe(&["parse", "g.y", "-"], "NUM + NUM\n").status, 0);
    let run = sandbox.pipe(&["parse", "g.y", "-"], "NUM + NUM");
    assert_eq!(run.status, 1);
    for part in ["1 prologue", "`%union`", "2 actions", "1 named reference", "1 epilogue"] {
        assert!(run.stderr.contains(part), "{part}: {run:?}");
    }
}

#[test]
fn an_unmet_expectation_fails() {
    for (count, status) in [(0, 1), (1, 0), (2, 1)] {
        let text = format!("%expect {count}\n%%\ne: e e | 'a';");
        assert_eq!(Sandbox::new().pipe(&["show", "lr", "-"], text).status, status);
    }
}

#[test]
fn faults_are_shown_at_their_lines() {
    for (text, message) in [
        ("%%\ns: t;", "has no rules"),
        ("%%\ns: { {};", "never closed"),
        ("%%\ns: 'ab';", "wrong length"),
        ("%%\ns: 'a' %empty;", "not empty"),
        ("%%\nerror: 'a';", "is a token"),
        ("\n%tokn A\n%%\ns: A;", "`%token`"),
        ("%%\n", "expected a rule"),
    ] {
        let run = Sandbox::new().with("g.y", text).run(&["check", "g.y"]);
        assert!(run.status == 2 && run.stderr.contains(message) && run.stderr.contains("g.y:2:"), "{run:?}");
    }
}

#[test]
fn what_is_written_reads_back() {
    for text in [CALCULATOR.to_owned(), format!("%no-default-prec\n{CALCULATOR}")] {
        let written = Sandbox::new().pipe(&["convert", "-", "--to", "yacc"], &text);
        assert_eq!(counts(&written.stdout), counts(&text));
        assert!(!written.stderr.contains("precedence is left out"), "{written:?}");
    }
}

#[test]
fn check_reports_what_bison_would_apart_from_the_classes() {
    let check = |text: &str| Sandbox::new().pipe(&["check", "-", "--json"], text);
    let json = check(CALCULATOR).exits(0).json();
    assert_eq!((&json["ambiguous"], &json["bison"]["shift_reduce"]), (&true.into(), &0.into()));
    let json = check(&format!("%expect 1\n{CALCULATOR}")).exits(1).json();
    assert_eq!((&json["bison"]["expect"], &json["bison"]["accepted"]), (&1.into(), &false.into()));
    let twice = "%expect 0\n%expect-rr 1\n%%\ns: 'a' | 'a';";
    check(twice).exits(1);
    check(&format!("%glr-parser\n{twice}")).exits(0);
}

/// A tree of `--json`, with brackets around each rule.
pub(crate) fn bracketed(node: &Value) -> String {
    match node["children"].as_array() {
        Some(children) => format!("({})", children.iter().map(bracketed).collect::<String>()),
        None => node["text"].as_str().unwrap_or("error").to_owned(),
    }
}

const OPERATORS: &str = "%token POW \"^\"\n%nonassoc '<'\n%left '-'\n%precedence NEG\n%right POW\n%left '!'\n%%\n\
    e: 'n' | e '<' e | e '-' e | '-' e %prec NEG | e POW e | e '!';";

#[test]
fn precedence_shapes_the_tree_in_every_notation() {
    let convert = |text: &str, to| Sandbox::new().pipe(&["convert", "-", "--to", to], text).exits(0);
    let fl = convert(OPERATORS, "fl").prints("#[prefix(3)]");
    assert_eq!(fl.stderr, "");
    let sandbox = Sandbox::new().with("g.y", OPERATORS).with("g.fl", &fl.stdout);
    let back = sandbox.run(&["convert", "g.fl", "--to", "yacc"]).stdout;
    assert_eq!(counts(&back), counts(OPERATORS));
    for (input, tree) in [
        ("n-n-n", "(((n)-(n))-(n))"),
        ("n^n^n!", "((n)^((n)^((n)!)))"),
        ("-n^n-n", "((-((n)^(n)))-(n))"),
        ("n<n<n", "error"),
    ] {
        for args in [&["g.y"][..], &["g.fl"], &["g.fl", "--method", "lalr1"]] {
            let run = sandbox.run(&[&["parse", "--json", "--text", input], args].concat());
            let found = if run.status == 1 { "error".to_owned() } else { bracketed(&run.json()["tree"]) };
            assert_eq!(found, tree, "{args:?}");
        }
    }
}

#[test]
fn lost_precedence_is_listed() {
    let text = "%precedence 't'\n%precedence 'e'\n%%\ns: 'x' | 't' s | 't' s 'e' s;";
    Sandbox::new().pipe(&["convert", "-", "--to", "fl"], text).says("1 alternative").says("before `e`");
}

#[test]
fn an_endless_reduction_is_an_error() {
    let sandbox = Sandbox::new().with("g.y", "%start s\n%%\na: a | 'x';\ns: a;");
    sandbox.run(&["parse", "g.y", "--text", "x"]).exits(1).says("for ever").says("g.y:3:");
}
