//! ANTLR grammars as operands.

use crate::support::Sandbox;

#[test]
fn a_non_greedy_loop_stops_at_the_first_end() {
    let sandbox = Sandbox::new().with("g.g4", "grammar g; s : 'a' EOF ; C : '/*' .*? '*/' -> skip ;");
    for (text, status) in [("/* * / **/a/**/", 0), ("/**/a*/", 1), ("/*/a", 1)] {
        sandbox.pipe(&["parse", "g.g4", "-"], text).exits(status);
    }
}

#[test]
fn a_parser_grammar_finds_its_lexer() {
    let lexer =
        "lexer grammar L; O : '<' -> pushMode(M) ; mode M; K : 'k' ; W : [a-z]+ ; C : '>' -> popMode ;";
    let parser = "parser grammar P; options { tokenVocab = L; } s : '<' W C EOF ;";
    let sandbox = Sandbox::new().with("L.g4", lexer).with("P.g4", parser);
    sandbox.pipe(&["parse", "P.g4", "-"], "<kk>").exits(0);
    sandbox.pipe(&["parse", "P.g4", "-"], "<k>").exits(1);
}
