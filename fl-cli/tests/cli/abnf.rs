//! ABNF and EBNF as operands.

use crate::support::{Sandbox, fl_with};

/// Checks the grammar, and the `.fl` file that is made of it.
fn matches(name: &str, grammar: &str, accepted: &[&str], rejected: &[&str]) {
    let sandbox = Sandbox::new().with(name, grammar);
    let converted = sandbox.run(&["convert", name, "--to", "fl"]).exits(0).stdout;
    let sandbox = sandbox.with("g.fl", converted);
    for (texts, status) in [(accepted, 0), (rejected, 1)] {
        for text in texts {
            for file in [name, "g.fl"] {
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
