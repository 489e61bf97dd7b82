//! yacc and Bison files.

use std::process::Command;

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
fn counts(text: &str) -> [u64; 3] {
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
    for part in ["1 prologue", "`%union`", "2 actions", "1 named reference", "1 epilogue", "precedence is"] {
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

/// A grammar whose start symbol derives `A`, so that Bison takes it.
fn random_file(mut seed: u64) -> String {
    let mut pick = |from: &[&'static str]| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        from[(seed >> 33) as usize % from.len()]
    };
    let mut text = String::from("%token A B \"b\" P\n");
    for token in ["A", "\"b\"", "'+'", "P"] {
        let directive = pick(&["%left", "%right", "%nonassoc", "%precedence", "//"]);
        text += &format!("{directive} {token}\n");
    }
    text += "%%\ns: A;\n";
    for lhs in ["s", "t", "u"] {
        for mark in [&format!("{lhs}:"), "|", "|"] {
            let symbols = ["s", "t", "u", "A", "B", "\"b\"", "'+'", "{}", "", "", ""];
            let rhs = [(); 4].map(|()| pick(&symbols)).join(" ");
            text += &format!("{mark} {rhs} {}\n", pick(&["", "", "", "%prec P", "%prec '+'"]));
        }
    }
    text
}

#[test]
#[ignore = "needs bison"]
fn random_files_agree_with_bison() {
    if Command::new("bison").arg("--version").output().is_err() {
        return eprintln!("skipped: bison is not installed");
    }
    for text in (0..150).map(random_file) {
        let sandbox = Sandbox::new().with("g.y", &text);
        let mut bison = Command::new("bison");
        bison.args(["-Wnone", "-v", "g.y"]).current_dir(sandbox.path("")).env("LC_ALL", "C");
        assert!(bison.status().unwrap().success(), "{text}");
        let mut expected = [0; 3];
        let report = std::fs::read_to_string(sandbox.path("g.output")).unwrap();
        for line in report.lines().filter(|line| line.starts_with("State ")) {
            let words: Vec<&str> = line.split([' ', ',']).collect();
            let before =
                |kind| words.windows(2).find(|it| it[1] == kind).map_or(0, |it| it[0].parse().unwrap());
            expected[0] += u64::from(words.len() == 2);
            expected[1] += before("shift/reduce");
            expected[2] += before("reduce/reduce");
        }
        assert_eq!(counts(&text), expected, "{text}");
    }
}
