//! `fl convert` between regular grammars, automata and expressions.

use crate::support::{fl, fl_with};

#[test]
fn a_result_with_its_steps_reads_back() {
    let minimal = fl(&["convert", "book:a(b|c)*", "--to", "min-dfa", "--json"]).json();
    for (form, kind) in [
        (&["right-regular"][..], "cfg"),
        (&["left-regular"], "cfg"),
        (&["grammar"], "cfg"),
        (&["no-final-rules"], "cfg"),
        (&["no-start-on-right"], "cfg"),
        (&["regex", "--method", "edge-removal"], "book"),
        (&["regex", "--syntax", "regex"], "re"),
    ] {
        let printed = fl(&[&["convert", "book:a(b|c)*", "--steps", "--to"], form].concat()).exits(0).stdout;
        let expression =
            fl_with(&["convert", "-", "--from", kind, "--to", "regex"], &printed).exits(0).stdout;
        let again = fl_with(&["convert", "-", "--to", "min-dfa", "--json"], expression).json();
        assert_eq!(again["transitions"], minimal["transitions"], "{printed}");
    }
}

#[test]
fn what_cannot_be_done_is_refused() {
    fl_with(&["convert", "-", "--to", "left-regular"], "S -> a S b | c").exits(2).says("neither");
    fl_with(&["convert", "-", "--to", "regex", "--syntax", "regex"], "S -> \"if\" S | \"end\"")
        .exits(2)
        .says("letter");
    fl(&["convert", "re:a", "--to", "dfa", "--method", "arden"]).exits(2).says("--to regex");
    fl(&["convert", "re:abc", "--to", "regex", "--max-expression-size", "2"])
        .exits(3)
        .says("--max-expression-size");
}
