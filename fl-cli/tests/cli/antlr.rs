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

/// Checks the verdicts of `g.g4`, and of the .fl file that it converts to.
fn decides(sandbox: Sandbox, accepted: &[&str], rejected: &[&str]) -> Sandbox {
    let converted = sandbox.run(&["convert", "g.g4", "--to", "fl", "--json"]).exits(0).json();
    let sandbox = sandbox.with("g.fl", converted["text"].as_str().unwrap());
    for file in ["g.g4", "g.fl"] {
        for (texts, status) in [(accepted, 0), (rejected, 1)] {
            for text in texts {
                sandbox.pipe(&["parse", file, "-"], text).exits(status);
            }
        }
    }
    sandbox
}

fn combined(rules: &str) -> Sandbox {
    Sandbox::new().with("g.g4", format!("grammar g;\n{rules}"))
}

fn split(parser: &str, lexer: &str) -> Sandbox {
    let sandbox = Sandbox::new().with("g.g4", format!("parser grammar g;\n{parser}"));
    sandbox.with("gLexer.g4", format!("lexer grammar gLexer;\n{lexer}"))
}

#[test]
fn a_lexer_grammar_stands_alone() {
    let sandbox = split("", "A : [a-z]+ ; B : 'if' ; W : ' ' -> channel(HIDDEN) ;");
    sandbox.run(&["lex", "gLexer.g4", "--text", "if x"]).exits(0).prints("0..2   A").says("can never win");
    sandbox.run(&["show", "lexer", "gLexer.g4"]).exits(0);
}

#[test]
fn the_first_definition_hides_imported_ones() {
    let sandbox = combined("import A, X = B; s : t N EOF ; N : 'n' ;")
        .with("A.g4", "parser grammar A; import C; s : 'z' ;")
        .with("B.g4", "grammar B; import A; t : 'b' ; N : 'm' ;")
        .with("C.g4", "parser grammar C; t : 'c' ;");
    decides(sandbox, &["cn"], &["bn", "cm", "z"]);
}

#[test]
fn faults_are_shown_in_their_own_files() {
    let check = |sandbox: Sandbox, place, message| sandbox.run(&["check", "g.g4"]).says(place).says(message);
    check(split("s : A ;", "\nA : DIGT ; fragment DIGIT : [0-9] ;"), "gLexer.g4:3:5", "mean `DIGIT`");
    check(split("s : A ;", "A : 'a' -> pushMode(M) ;"), "gLexer.g4:2:21", "`M`");
    check(split("s : 'b' ;", "A : 'a' ;"), "g.g4:2:5", "no lexer rule");
    check(combined("import Gone;"), "g.g4:2:8", "put `Gone.g4` beside");
    check(combined("A : [z-a] ;"), "g.g4:2:5", "backwards");
    check(combined("s : 'a' ;\ns : 'b' ;"), "g.g4:3:1", "defined twice");
}

#[test]
fn case_is_ignored_by_grammar_and_by_rule() {
    let rules = "options { caseInsensitive = true; } s : 'go' (A | B | C) EOF ; A : ~[a-y0-9] ;
        B options { caseInsensitive = false; } : 'b' ; C : '1' .*? 'x' ;";
    decides(combined(rules), &["GoZ", "gob", "go1aX"], &["goB", "go1Xx"]);
}

#[test]
fn sets_have_escapes_and_properties() {
    let rules = r"s : A ~(A | 'x') . EOF ; A : [\]\-\u0041-\u{43}\p{Greek}\uD800-\uDBFF+-] ; B : '0'..'9' ;";
    decides(combined(rules), &["]1x", "B1-", "λ11"], &["D11", "AxA", "AAA"]);
}

#[test]
fn type_and_more_make_one_token_of_several() {
    let lexer = "Q : '<' -> more, mode(S) ; N : [0-9] -> type(T) ; mode S;
        T : '>' -> mode(DEFAULT_MODE) ; C : . -> more ;";
    let sandbox = decides(split("s : T T EOF ;", lexer), &["<a1>2", "1<>"], &["<a>", "11<a"]);
    sandbox.run(&["parse", "g.g4", "--text", "<a>1"]).prints("C \"a\"");
}

#[test]
fn a_switch_of_mode_keeps_the_stack() {
    let lexer = "A : 'a' -> pushMode(M) ; D : 'd' -> mode(N) ; mode M; B : 'b' -> pushMode(DEFAULT_MODE) ;
        E : 'e' ; mode N; C : 'c' -> popMode ;";
    decides(split("s : .* EOF ;", lexer), &["abdce"], &["abdca"]);
}

#[test]
fn recursive_lexer_rules_nest_or_are_cut_off() {
    let deep = format!("{}{}a", "/*".repeat(9), "*/".repeat(9));
    decides(combined("s : 'a' ; C : '/*' (C | .)*? '*/' -> skip ;"), &[&deep], &["/*/**/a"]);
    decides(combined("s : B ; B : '{' (~[{}] | B)* '}' ;"), &["{{{{{{{a}}}}}}{}}"], &["{{}"]);
    let sandbox = decides(combined("s : L ; L : '=' L '=' | '[' .*? ']' ;"), &["==[a]b]=="], &["==[]="]);
    sandbox.run(&["lex", "g.g4", "--text", "[]"]).says("recursion more than 4 deep");
}

#[test]
fn a_token_may_end_with_the_input_and_is_never_empty() {
    let rules = r"s : A* EOF ; A : 'a'* ; C : '#' .*? ('\n' | EOF) -> skip ;";
    decides(combined(rules), &["a#b", "a#b\na#"], &["#\nb"]);
}

#[test]
fn operators_hold_where_there_are_conflicts() {
    let rules =
        "e : e '*' e # Op | <assoc=right> e '=' e # Op | 'x' # X | y 'z' # Z | 'y'* 'w' # W ; y : 'y'+ ;";
    let sandbox = decides(combined(rules), &["x*x=x"], &["x*"]);
    sandbox.run(&["convert", "g.g4", "--to", "fl"]).prints("#[left(2)]").prints("#[right(1)] #[name(Op2)]");
    let answer = sandbox.run(&["parse", "g.g4", "--text", "x*x=yz", "--json"]).exits(0).json();
    assert_eq!((&answer["method"], &answer["ambiguous"]), (&"earley".into(), &false.into()));
    assert_eq!(answer["tree"]["children"][1]["text"], "=");
}

#[test]
fn what_does_not_carry_over_is_listed() {
    let rules = "options { superClass = B; } tokens { T } @members { /* } */ int n; }
        s : a[1]* {n++;} {n > 0}? T? b EOF ; a[int x] : 'a'<p=q> ; b : 'b'*? EOF ;";
    let mut run = decides(combined(rules), &["aab"], &["T"]).run(&["convert", "g.g4", "--to", "fl"]);
    for what in
        ["superClass", "an action", "a predicate", "arguments", "attributes", "`<p=q>`", "fewer rounds"]
    {
        run = run.says(what);
    }
    run.says("the test for `EOF`").says("never gives the parser a `T`");
}

#[test]
fn each_outermost_rule_with_eof_is_an_entry() {
    let sandbox = decides(combined("a : 'a' ; one : a EOF ; two : a a EOF ;"), &["a"], &["aa"]);
    sandbox.run(&["parse", "g.g4", "--entry", "two", "--text", "aa"]).exits(0);
}

#[test]
fn repeated_labels_and_literals_are_read_back() {
    decides(combined("s : x+=A x+=A self=B? ; A : 'a' ; B : 'a' ;"), &["aa"], &["aaa"]);
}

#[test]
fn recursion_goes_less_deep_where_it_would_be_too_large() {
    let sandbox = combined("s : L ; L : '(' L? 'a' L? 'b' L? 'c' L? 'd' L? 'e' L? ')' ;");
    sandbox.run(&["parse", "g.g4", "--text", "(a(abcde)bcde)"]).exits(0).says("more than 2 deep");
}
