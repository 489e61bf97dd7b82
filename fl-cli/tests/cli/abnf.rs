//! ABNF and EBNF as operands.

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::{Sandbox, fl_with};

/// Checks the grammar, and the `.fl` and EBNF files that are made of it.
fn matches(name: &str, grammar: &str, accepted: &[&str], rejected: &[&str]) {
    let sandbox = Sandbox::new().with(name, grammar);
    let converted = sandbox.run(&["convert", name, "--to", "fl"]).exits(0).stdout;
    let exported = sandbox.run(&["convert", name, "--to", "ebnf"]).exits(0).stdout;
    let sandbox = sandbox.with("g.fl", converted).with("back.ebnf", exported);
    for (texts, status) in [(accepted, 0), (rejected, 1)] {
        for text in texts {
            for file in [name, "g.fl", "back.ebnf"] {
                sandbox.pipe(&["parse", file, "-"], text).exits(status);
            }
        }
    }
}

#[test]
fn counts_are_exact() {
    matches("g.abnf", "s = 2*6\"a\" 0\"b\"", &["aa", "aAa", "aaaaaa"], &["a", "aaaaaaa", "aab"]);
    matches("g.abnf", "s = 2*(\"a\" \"b\")", &["abab", "ababab"], &["ab", "aba"]);
}

#[test]
fn overlapping_sets_and_core_rules_keep_their_characters() {
    let grammar = "s = %s\"a\" hexdig ; note\r\nS =/ %d48.49 %x62-10FFFF\r\n";
    matches("g.abnf", grammar, &["aa", "aF", "a0", "01b", "01é"], &["Aa", "ag", "01a"]);
}

#[test]
fn faults_and_prose_are_reported() {
    let convert = |text: &str| fl_with(&["convert", "-", "--from", "abnf", "--to", "fl"], text);
    convert("s = <a name>").exits(0).says("prose value");
    convert("s = t").exits(1).says("`t` is not defined");
    convert("s = SP | CR").exits(1).says("`/` between");
    convert("s = %x5A-41").exits(1).says("no characters");
    convert("").exits(1).says("expected");
    convert("s = 99999999999999999999999SP").says("--max-grammar-size");
    convert(&format!("s = {}", "(".repeat(10_000))).says("--max-nesting");
}

#[test]
fn ebnf_is_read_in_three_styles() {
    matches("g.ebnf", "(* ISO *) a list = 2 * 'a', {'b'}-, ['c'];", &["aab", "aabbc"], &["aa", "ab"]);
    matches("g.ebnf", "S = 'begin' {ident ';'} 'end'.", &["begin ident; end"], &["begin ; end"]);
    matches("g.ebnf", "[1] s ::= [a-c]+ t? [2] t ::= #x2C [^a-z]", &["ab", "c,1"], &["d", "a,b"]);
}

const ABNF: &str = "; lists\nlist = \"[\" [item *(\",\" item)] \"]\"\nitem = 1*DIGIT / list\n";
const EBNF: &str = "/* lists */\nlist ::= '[' (item (',' item)*)? ']'\nitem ::= ([0-9] - '0')+ | list\n";

#[test]
fn every_command_takes_them_and_knows_them_by_content() {
    for text in [ABNF, EBNF] {
        let sandbox = Sandbox::new().with("g", text);
        sandbox.pipe(&["parse", "-", "--text", "[1,[23]]"], text).exits(0);
        sandbox.pipe(&["parse", "-", "--text", "[1,]"], text).exits(1);
        sandbox.pipe(&["parse", "-", "--text", "[1]"], format!("Nested numbers\n\n{text}")).exits(0);
        sandbox.run(&["convert", "g", "--to", "ebnf", "-o", "back"]).exits(0);
        sandbox.run(&["parse", "back", "--text", "[1,[23]]"]).exits(0);
        for command in [
            "check g",
            "show first g",
            "show lr g",
            "show railroad g",
            "lex g --text [1]",
            "sample g",
            "gen g",
            "report g -o g.html",
            "compare g g",
            "convert g --to cnf",
            "convert g --to yacc",
        ] {
            sandbox.run(&command.split(' ').collect::<Vec<_>>()).exits(0);
        }
    }
}

#[test]
fn messages_are_at_the_original_lines() {
    let abnf = "s = t\n\nAuthor  [Page 1]\n\u{C}\nRFC 1  Title  May 2020\nt = %x41 u\n";
    fl_with(&["check", "-"], abnf).says("<stdin>:6:10");
    fl_with(&["gen", "-"], "(* a *)\ns = t, 'x';\nt = {'x'} | {'x'};\n").exits(1).says("<stdin>:3:");
}

#[test]
fn what_ebnf_cannot_say_is_listed() {
    let text = "pub E -> u8 = #[left(1)] a:E \"+\" E => { a } | \"n\"+ % \",\" => { 1 }; Unused = \"u\";";
    fl_with(&["convert", "-", "--to", "ebnf"], text)
        .exits(0)
        .prints("E ::= E \"+\" E | \"n\" (\",\" \"n\")*")
        .says("actions")
        .says("precedence")
        .says("no entry leads to");
}

/// The files under `folder` whose names end in `end`, but for those that are built or hidden.
fn files(folder: &Path, end: &str) -> Vec<PathBuf> {
    let mut found = Vec::new();
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_name().unwrap().to_string_lossy().into_owned();
        if path.is_dir() && name != "target" && !name.starts_with('.') {
            found.extend(files(&path, end));
        } else if name.ends_with(end) {
            found.push(path);
        }
    }
    found
}

/// A published grammar, a rule of it, texts that its RFC allows, and texts that it does not.
const PUBLISHED: &[(&str, &str, &[&str], &[&str])] = &[
    ("toml.abnf", "toml", &["a.b = [1, 'x'] # c\n[t]\n"], &["a = \n", "a = TRUE", "a = 01"]),
    ("abnf.abnf", "rulelist", &["a = 1*2b / %X41-5a\r\n"], &["a = b | c\r\n", "1 = a\r\n"]),
    ("core.abnf", "HEXDIG", &["7", "a", "F"], &["g"]),
    ("json.abnf", "JSON-text", &["{\"é\": [1.5E3, null]}"], &["[1,]", "01", "NULL"]),
    ("jsonpath.abnf", "jsonpath-query", &["$..a[?@.b < 1][1:2]"], &["$.", "$[01]"]),
    (
        "jid.abnf",
        "IPv6address",
        &["::1", "1:2:3:4:5:6:7:8", "::ffff:1.2.3.4"],
        &["1::2::3", "12345::", "::1.2.3.256"],
    ),
    ("email.abnf", "addr-spec", &["a.b@example.org", "\"a b\"@example.org"], &["a@", "a b@example.org"]),
];

#[test]
#[ignore = "reads the folder named by FL_ABNF"]
fn published_grammars_are_read_and_toml_parses_the_manifests() {
    let Some(folder) = std::env::var_os("FL_ABNF") else {
        eprintln!("skipped: FL_ABNF names no folder of .abnf files");
        return;
    };
    let grammars = files(&fs::canonicalize(folder).unwrap(), ".abnf");
    assert!(!grammars.is_empty());
    for path in &grammars {
        let text = fs::read_to_string(path).unwrap();
        let sandbox = Sandbox::new().with("g", &text);
        sandbox.run(&["convert", "g", "--to", "fl", "-o", "g.fl"]).exits(0);
        sandbox.run(&["convert", "g", "--to", "ebnf", "-o", "g.ebnf"]).exits(0);
        for form in ["g.fl", "g.ebnf"] {
            sandbox.run(&["show", "first", form]).exits(0);
        }
        for &(_, rule, accepted, rejected) in PUBLISHED.iter().filter(|it| path.ends_with(it.0)) {
            matches("g.abnf", &format!("the-start = {rule}\n{text}"), accepted, rejected);
        }
        if path.ends_with("toml.abnf") {
            let manifests = files(&Path::new(env!("CARGO_MANIFEST_DIR")).join(".."), ".toml");
            for manifest in &manifests {
                sandbox.run(&["parse", "g", manifest.to_str().unwrap()]).exits(0);
            }
            eprintln!("{} TOML files parsed", manifests.len());
        }
    }
}

#[test]
fn a_parse_starts_at_any_rule() {
    let sandbox = Sandbox::new().with("g.abnf", "pair = word \"=\" word\nword = 1*ALPHA\n");
    sandbox.run(&["parse", "g.abnf", "--entry", "word", "--text", "ab"]).exits(0);
    sandbox.run(&["parse", "g.abnf", "--entry", "word", "--text", "a=b"]).exits(1);
}
