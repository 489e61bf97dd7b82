//! `fl show precedence`, `fl show functions` and `fl convert --to stratified`.

use serde_json::{Value, json};

use crate::support::{Run, Sandbox, fl, fl_with};

const EXPRESSIONS: &str = "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | i\n";
const WORKED: &str = "S -> ( R | a\nR -> S a )\n";

fn on(grammar: &str, args: &[&str]) -> Run {
    Sandbox::new().with("g.cfg", grammar).run(&[args, &["g.cfg"]].concat())
}

fn linearise(table: &str) -> Run {
    fl_with(&["show", "functions", "--json", "--matrix", "-"], table)
}

fn functions(run: &Run) -> Value {
    let answer = run.json();
    json!({ "f": answer["f"], "g": answer["g"] })
}

#[test]
fn the_recorded_relations_and_functions_are_printed() {
    let cases: Vec<Value> = serde_json::from_str(include_str!("../../../tests/data/grammars.json")).unwrap();
    for case in cases.iter().filter(|case| case.get("relations").is_some()) {
        let grammar = case["grammar"].as_str().unwrap();
        let answer = on(grammar, &["show", "precedence", "--json"]).exits(0).json();
        let mut relations: Vec<[String; 3]> = serde_json::from_value(answer["relations"].clone()).unwrap();
        relations.sort();
        assert_eq!(json!(relations), case["relations"], "{grammar}");
        if let Some(expected) = case.get("functions") {
            let run = on(grammar, &["show", "functions", "--json"]).exits(expected.is_null().into());
            assert_eq!(functions(&run), json!({ "f": expected["f"], "g": expected["g"] }), "{grammar}");
        }
    }
}

#[test]
fn a_printed_table_has_the_functions_of_its_grammar() {
    let awkward = "S -> \"|\" S \"<\" | \"a b\" | \"=\" \",\" | \".\" \"-\" \"*\"\n";
    for (grammar, options) in [(WORKED, &[][..]), (awkward, &[]), (EXPRESSIONS, &["--operator"])] {
        let expected =
            functions(&on(grammar, &[&["show", "functions", "--json"], options].concat()).exits(0));
        for format in [&[][..], &["--format", "markdown"]] {
            let table = on(grammar, &[&["show", "precedence"], options, format].concat()).exits(0).stdout;
            assert_eq!(functions(&linearise(&table).exits(0)), expected, "{table}");
        }
    }
}

#[test]
fn a_table_is_read_as_people_type_it() {
    let expected = json!({ "f": { "a": 2, "b": 3 }, "g": { "a": 2, "b": 1 } });
    for table in [
        "a = a\nb > a\n",
        "  a b\na = .\nb > .\n",
        "a b\na = -\nb > -\n",
        "   a   b\na  ≐\nb  •>\n",
        "f\\g a b\na   = .\nb   > .\n",
        "\ta\tb\r\na\t≡\r\nb\t⋗\t\r\n",
        ",a,b\na,=,\nb,>,\n",
        "| | a | b |\n|---|---|---|\n| a | = | |\n| b | .> | |\n",
        "  | a b\n--+----\na | =\nb | >\n",
    ] {
        assert_eq!(functions(&linearise(table).exits(0)), expected, "{table}");
    }
    assert_eq!(linearise("= .\n> .\n").exits(0).json()["f"], json!({ "1": 2, "2": 3 }));
}

#[test]
fn a_faulty_table_is_refused_at_its_place() {
    linearise("").exits(2).says("no table of relations");
    linearise("  a b\na = x\nb > .\n").exits(2).says("`x` is not a relation").says("<stdin>:2:5");
    linearise("  a b\na = . <\n").exits(2).says("beyond the last column");
    linearise("  a   b\na   =\n").exits(2).says("not under the name of one column");
    linearise("  a a\na = .\n").exits(2).says("no name of its own");
    fl(&["show", "functions"]).exits(2);
    on(WORKED, &["show", "functions", "--matrix", "g.cfg"]).exits(2);
}

#[test]
fn the_cycle_that_forbids_functions_is_shown() {
    let run = linearise("a > c\nb = c\nb > d\na = d\n").exits(1).says("f(a) > g(c) = f(b) > g(d) = f(a)");
    assert_eq!(
        run.json()["cycle"],
        json!([["a", "c", ">"], ["b", "c", "="], ["b", "d", ">"], ["a", "d", "="]])
    );
}

#[test]
fn steps_end_in_the_matrix_whose_row_sums_are_the_functions() {
    let answer = on(WORKED, &["show", "functions", "--steps", "--json"]).exits(0).json();
    let closed = answer["steps"].as_array().unwrap().last().unwrap();
    let rows: Vec<Vec<u8>> = serde_json::from_value(closed["matrix"].clone()).unwrap();
    assert_eq!(rows.iter().map(|row| row.iter().sum()).collect::<Vec<u8>>(), [4, 5, 2, 6, 5, 3, 2, 3, 4, 6]);
    on(WORKED, &["show", "precedence", "--steps"]).exits(0).prints("(L+)^T · EQ").prints("FIRST+");
    on(EXPRESSIONS, &["show", "precedence", "--steps", "--operator"]).exits(0).prints("TRAILING");
    on(WORKED, &["show", "precedence", "--steps", "--max-set-size", "30"]).exits(3).says("--max-set-size");
}

#[test]
fn a_stratified_grammar_is_valid_input_with_no_conflict() {
    let json = on(EXPRESSIONS, &["convert", "--to", "stratified", "--json"]).exits(0).json();
    assert_eq!(json["rules"][0], json!(["E", ["E", "+", "T'"]]));
    let fl_file = fl(&["convert", "--to", "stratified", "json.fl"]);
    for run in [on(EXPRESSIONS, &["convert", "--to", "stratified"]), fl_file] {
        let shown = on(&run.exits(0).stdout, &["show", "precedence"]).exits(0);
        assert!(!shown.stderr.contains("conflict"), "{}", shown.stderr);
    }
    on("S -> A a | B b\nA -> c\nB -> c\n", &["convert", "--to", "stratified"])
        .exits(0)
        .says("the same right side");
}
