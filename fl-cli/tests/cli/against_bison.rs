//! fl beside Bison, and on grammars whose counts by Bison are known.

use std::path::Path;
use std::process::Command;

use crate::support::Sandbox;
use crate::yacc::{bracketed, counts};

fn is_missing(program: &str) -> bool {
    Command::new(program)
        .arg("--version")
        .output()
        .inspect_err(|_| eprintln!("skipped: no {program}"))
        .is_err()
}

fn output(sandbox: &Sandbox, program: impl AsRef<Path>, args: &[&str]) -> String {
    let mut command = Command::new(program.as_ref());
    let output = command.args(args).current_dir(sandbox.path("")).env("LC_ALL", "C").output().unwrap();
    assert!(output.status.success(), "{output:?}");
    String::from_utf8(output.stdout).unwrap()
}

fn counts_of_bison(text: &str) -> [u64; 3] {
    let (sandbox, mut counts) = (Sandbox::new().with("g.y", text), [0; 3]);
    output(&sandbox, "bison", &["-Wnone", "-v", "g.y"]);
    let report = std::fs::read_to_string(sandbox.path("g.output")).unwrap();
    for line in report.lines().filter(|line| line.starts_with("State ")) {
        let words: Vec<&str> = line.split([' ', ',']).collect();
        let before = |kind| words.windows(2).find(|it| it[1] == kind).map_or(0, |it| it[0].parse().unwrap());
        counts[0] += u64::from(words.len() == 2);
        counts[1] += before("shift/reduce");
        counts[2] += before("reduce/reduce");
    }
    counts
}

fn picker(mut seed: u64) -> impl FnMut(&[&'static str]) -> &'static str {
    move |from| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        from[(seed >> 33) as usize % from.len()]
    }
}

/// A grammar whose start symbol derives `A`, so that Bison takes it.
fn random_file(seed: u64) -> String {
    let mut pick = picker(seed);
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
fn random_files_have_the_same_counts() {
    if is_missing("bison") {
        return;
    }
    for text in (0..150).map(random_file) {
        assert_eq!(counts(&text), counts_of_bison(&text), "{text}");
    }
}

/// Prints the tree of each argument, as `bracketed` does.
const PROLOGUE: &str = r#"%define api.value.type {char *}
%{
#define _GNU_SOURCE
#include <stdio.h>
#include <string.h>
char *input, *tree;
int yylex(void);
void yyerror(const char *message) {}
%}
"#;
const EPILOGUE: &str = r#"%%
int yylex(void) { yylval = strndup(input, 1); return *input++; }
int main(int count, char **args) { while ((input = *++args)) puts(yyparse() ? "error" : tree); }
"#;

/// No right side is empty or one nonterminal, so Bison's parser cannot loop.
fn random_parser(seed: u64) -> String {
    let (mut pick, mut text) = (picker(seed), PROLOGUE.to_owned());
    for token in ["'a'", "'b'", "'c'"] {
        text += &format!("{} {token}\n", pick(&["%left", "%right", "%nonassoc", "%precedence", "%token"]));
    }
    text += "%%\n";
    for (index, lhs) in ["s", "t", "s", "t", "s", "t", "s"].into_iter().enumerate() {
        let forms =
            ["s 'b' s", "s 'c' s", "s 'b' t", "'b' s", "'c' t", "s 'c'", "t s", "'a' 'b'", "'b' {} s", "'a'"];
        let rhs = if index < 2 { "'a'" } else { pick(&forms) };
        let length = rhs.split(' ').count();
        let values: String = (1..=length).map(|at| format!(", ${at}")).collect();
        let action = format!("{{ asprintf(&tree, \"({})\"{values}); $$ = tree; }}", "%s".repeat(length));
        let (rhs, prec) = (rhs.replace("{}", "{ $$ = \"()\"; }"), pick(&["", "", "%prec 'a'", "%prec 'c'"]));
        text += &format!("{lhs}: {rhs} {prec} {action};\n");
    }
    text + EPILOGUE
}

#[test]
#[ignore = "needs bison and cc"]
fn random_parsers_give_the_same_trees() {
    if is_missing("bison") || is_missing("cc") {
        return;
    }
    let (mut pick, mut accepted) = (picker(0), 0);
    for text in (0..25).map(random_parser) {
        let sandbox = Sandbox::new().with("g.y", &text);
        output(&sandbox, "bison", &["-Wnone", "-o", "g.c", "g.y"]);
        output(&sandbox, "cc", &["-w", "-o", "g", "g.c"]);
        let mut input = || [(); 3].map(|()| pick(&["a", "ba", "ca", "ba", "ca", "c", ""])).concat();
        let inputs = [(); 12].map(|()| format!("a{}", input()));
        let trees = output(&sandbox, sandbox.path("g"), &inputs.each_ref().map(String::as_str));
        for (input, tree) in inputs.iter().zip(trees.lines()) {
            let run = sandbox.run(&["parse", "g.y", "--json", "--text", input]);
            assert_eq!(bracketed(&run.json()["tree"]), tree, "{input} in {text}");
            accepted += usize::from(run.status == 0);
        }
    }
    assert!(accepted >= 30, "only {accepted} inputs have trees");
}

#[test]
#[ignore = "needs bison"]
fn written_operators_have_no_conflicts() {
    if is_missing("bison") {
        return;
    }
    let grammar = r#"pub E = #[right(1)] E "?" E ":" E | #[nonassoc(2)] E "<" E | #[left(3)] E ("+" | "-") E
        | #[left(4)] E "*" E | #[prefix(5)] "-" E | #[postfix(6)] E "(" E* % "," ")" | "[" T "]" | "n";
        T = #[left(7)] T "+" T | #[prefix(8)] "&" T | #[left(9)] T "*" T | "t";"#;
    let run = Sandbox::new().with("g.fl", grammar).run(&["convert", "g.fl", "--to", "yacc"]).exits(0);
    assert_eq!(counts_of_bison(&run.stdout)[1..], [0, 0], "{run:?}");
}

/// The grammars of PostgreSQL 17, the One True Awk and jq.
#[test]
#[ignore = "needs the folder that FL_YACC names"]
fn real_files_have_the_known_counts() {
    let Some(folder) = std::env::var_os("FL_YACC") else {
        return eprintln!("skipped: set FL_YACC to a folder with gram.y, awkgram.y and parser.y");
    };
    for (name, expected) in
        [("gram.y", [6451, 0, 0]), ("awkgram.y", [370, 44, 85]), ("parser.y", [312, 0, 0])]
    {
        let text = std::fs::read_to_string(Path::new(&folder).join(name)).expect(name);
        assert_eq!(counts(&text), expected, "{name}");
        let written = Sandbox::new().pipe(&["convert", "-", "--to", "yacc"], &text).exits(0);
        assert_eq!(counts(&written.stdout), expected, "{name}, written again");
    }
}
