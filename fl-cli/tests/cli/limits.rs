//! Input past a limit is refused by the limit's name, within 1 GB of address space where a shell can set that.

use std::fs::File;
use std::process::{Command, Stdio};

use crate::support::{Run, Sandbox};

const DEEP: usize = 100_000;

fn run(sandbox: &Sandbox, line: &str, stdin: Stdio) -> Run {
    let mut command = Command::new(if cfg!(unix) { "sh" } else { env!("CARGO_BIN_EXE_fl") });
    if cfg!(unix) {
        command.args(["-c", r#"ulimit -v 1000000 2>/dev/null; exec "$0" "$@""#, env!("CARGO_BIN_EXE_fl")]);
    }
    let output = command.args(line.split(' ')).current_dir(sandbox.path("")).stdin(stdin).output().unwrap();
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    let (stdout, stderr) = (text(&output.stdout), text(&output.stderr));
    assert!(stderr.len() < 100_000, "`{line}` says {} bytes", stderr.len());
    Run { status: output.status.code().unwrap_or_else(|| panic!("`{line}`: {stderr}")), stdout, stderr }
}

/// Each row is a command, the file that it is given last, its text, and the flag that the error names.
fn all_refused(rows: &[(&str, &str, String, &str)]) {
    for (command, file, text, flag) in rows {
        let run = run(&Sandbox::new().with(file, text), &format!("{command} {file}"), Stdio::null());
        assert!(run.status == 3 && run.stderr.contains(flag), "`{command} {file}`: {}", run.stderr);
    }
}

fn nested(open: &str, core: &str, close: &str) -> String {
    open.repeat(DEEP) + core + &close.repeat(DEEP)
}

fn each(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(line).collect()
}

#[test]
fn a_gigabyte_is_refused_however_it_comes() {
    let sandbox = Sandbox::new()
        .with("imports.fl", r#"import "huge.fl"; S = "a";"#)
        .with("imports.g4", "grammar G; import Huge; s: 'a';");
    for name in ["huge.fl", "Huge.g4"] {
        File::create(sandbox.path(name)).unwrap().set_len(1 << 30).unwrap();
    }
    for operand in ["huge.fl", "-", "imports.fl", "imports.g4"] {
        let stdin = File::open(sandbox.path("huge.fl")).unwrap().into();
        run(&sandbox, &format!("check {operand}"), stdin).exits(3).says("--max-file-size");
    }
}

#[test]
fn a_gigabyte_of_input_is_refused() {
    let sandbox = Sandbox::new();
    File::create(sandbox.path("huge")).unwrap().set_len(1 << 30).unwrap();
    for line in ["lex json.fl huge", "parse json.fl huge", "parse json.fl", "parse re:a huge"] {
        let stdin = File::open(sandbox.path("huge")).unwrap().into();
        run(&sandbox, line, stdin).exits(3).says("--max-input-size");
    }
}

#[test]
fn every_method_bounds_its_tokens_and_builds_only_a_tree_that_is_printed() {
    let sandbox =
        Sandbox::new().with("a.cfg", "S -> a S b | c").with("in", "aaacbbb").with("cases", "aaacbbb accept");
    let parse = |rest: String| run(&sandbox, &format!("parse a.cfg --method {rest}"), Stdio::null());
    for method in ["ll", "precedence", "functions", "lalr1", "earley", "cyk"] {
        // Seven tokens and four rules, but for the normal form.
        let nodes = if method == "cyk" { 20 } else { 11 };
        parse(format!("{method} in --max-tree-size {nodes} --max-tokens 7")).exits(0);
        parse(format!("{method} in --max-tree-size {}", nodes - 1)).exits(3).says("--max-tree-size");
        parse(format!("{method} in --max-tree-size 3 --quiet")).exits(0);
        parse(format!("{method} --cases cases --max-tree-size 3")).exits(0);
        parse(format!("{method} in --max-tokens 6 --quiet")).exits(3).says("--max-tokens");
    }
    parse("earley in --max-chart-size 9".into()).exits(3).says("--max-chart-size");
}

#[test]
fn empty_rules_that_double_stop_with_or_without_a_tree() {
    let doubling = || each(70, |i| format!("A{i} = A{0} A{0};\n", i + 1)) + "A70 = ;";
    all_refused(&[
        ("parse --max-tree-size 999", "a.fl", doubling(), "--max-tree-size"),
        ("parse --max-tree-size 999 --quiet", "a.fl", doubling(), "--max-tree-size"),
        ("parse --max-tree-size 999 --quiet --method lalr1", "a.fl", doubling(), "--max-tree-size"),
        ("parse --text aaa --max-tokens 2", "a.tm", "start p\naccept q\np a -> q a R".into(), "--max-tokens"),
    ]);
}

#[test]
fn a_long_input_gets_only_its_first_error() {
    let parse = |size| {
        Sandbox::new().run(&["parse", "json.fl", "--text", "[1 2, 3, @]", "--max-recovery-size", size])
    };
    assert_eq!(parse("11").exits(1).stderr.matches("error[syntax]").count(), 2);
    assert_eq!(parse("10").exits(1).says("--max-recovery-size").stderr.matches("error[syntax]").count(), 1);
}

#[test]
fn streamed_output_is_whole() {
    let text = "é".repeat(40_000) + "\\n";
    let sandbox = Sandbox::new().with("in", format!("[{}\"{text}\"]", "1,".repeat(5_100)));
    let (tokens, output) = (10_203, |line| run(&sandbox, line, Stdio::null()).exits(0).stdout);
    assert_eq!(output("lex json.fl in").lines().count(), tokens + 1);
    assert_eq!(output("lex json.fl in --format markdown").lines().count(), tokens + 2);
    let json = |line| serde_json::from_str::<serde_json::Value>(&output(line)).unwrap();
    assert_eq!(json("lex json.fl in --json")["tokens"].as_array().unwrap().len(), tokens);
    let last = &json("parse json.fl in --json")["tree"]["children"][tokens - 2];
    assert_eq!(last["children"][0]["children"][0]["text"], format!("\"{text}\""));
}

#[test]
fn the_work_and_the_code_of_a_whole_grammar_are_bounded() {
    let options = |item: &str| format!("S = {};", item.repeat(300));
    let sound = each(300, |i| format!("R{i} = \"a\" R{}?;\n", i + 1)) + "R300 = \"b\";";
    all_refused(&[
        ("gen --max-plan-work 9999", "greedy.fl", options("#[greedy] \"a\"? "), "--max-plan-work"),
        ("gen --max-code-size 9999", "types.fl", sound.clone(), "--max-code-size"),
        ("gen --max-code-size 999", "parser.fl", "S -> () = \"a\" => { () };".into(), "--max-code-size"),
    ]);
    let sandbox = Sandbox::new().with("sound.fl", sound).with("hopeless.fl", options("\"a\"? "));
    sandbox.run(&["gen", "sound.fl", "--max-plan-work", "1"]).exits(0);
    sandbox
        .run(&["gen", "hopeless.fl", "--max-plan-work", "9999"])
        .exits(1)
        .says("later decisions were not checked");
}

#[test]
fn deep_nesting_is_refused_in_every_notation() {
    let (brackets, flag) = (nested("(", "\"a\"", ")"), "--max-nesting");
    let field = |ty: String| format!("#[derive(Parse)] #[syntax(\"a\")] struct S({ty});");
    all_refused(&[
        ("gen", "group.fl", format!("S = {brackets};"), flag),
        ("gen", "postfix.fl", format!("S = \"a\"{};", "?".repeat(DEEP)), flag),
        ("gen", "pattern.fl", format!("S = r\"{}\";", nested("(", "a", ")")), flag),
        ("gen", "parameter.fl", format!("P<T> = T; S = {};", nested("P<", "\"a\"", ">")), flag),
        ("check --from re", "group", nested("(", "a", ")"), flag),
        ("check", "group.g4", format!("grammar G; s: {};", nested("(", "'a'", ")")), flag),
        ("check", "group.abnf", format!("s = {brackets}\n"), flag),
        ("check", "group.ebnf", format!("s = {brackets};"), flag),
        ("check", "generic.rs", field("Vec<".repeat(5_000)), flag),
        ("check", "reference.rs", field("&'a mut ".repeat(5_000) + "u8"), flag),
        ("check", "function.rs", field("fn() -> ".repeat(5_000) + "u8"), flag),
        ("check", "length.rs", field(format!("[u8; {}1]", "1 + ".repeat(5_000))), flag),
    ]);
}

#[test]
fn huge_counts_and_long_texts_are_refused() {
    let many = "s ".repeat(2_000);
    all_refused(&[
        ("gen", "count.fl", r#"S = r"a{1000}{1000}{1000}";"#.into(), "--max-states"),
        ("gen", "folds.fl", format!("S = r\"(?i){}\";", r"[\x00-\x{10ffff}]".repeat(1_000)), "--max-states"),
        ("check --from re", "classes", r"\w".repeat(20_000), "--max-states"),
        ("check", "count.abnf", "s = 999999999*\"x\"\n".into(), "--max-grammar-size"),
        ("check", "count.ebnf", "s = 999999999 * \"x\";".into(), "--max-grammar-size"),
        ("gen --max-pattern-size 999", "long.fl", format!("S = r\"{many}\";"), "--max-pattern-size"),
        ("gen", "words.fl", format!("#![max_words(999)] S = {many};"), "--max-words"),
        ("check --max-words 999", "words.y", format!("%%\ns: {many};"), "--max-words"),
        ("check --max-words 999", "unnamed", format!("s -> a\ns -> {many}"), "--max-words"),
        ("parse json.fl --max-set-size 999 --cases", "cases", "1 accept\n".repeat(200), "--max-set-size"),
        ("check", "word.cfg", format!("S -> {}", "a".repeat(2_000_000)), "--max-words"),
    ]);
}

#[test]
fn constructions_that_blow_up_stop() {
    let subsets = || "(a|b)*a(a|b){40}".to_owned();
    let pairs = || format!("S -> S S{}", each(60, |i| format!(" | t{i}")));
    let doubling = || each(70, |i| format!("A{i} -> A{0} A{0}\n", i + 1)) + "A70 -> a";
    let machine = |moves: &str| format!("start p\naccept q\n{moves}");
    let letters = machine(&each(9_000, |i| format!("p{i} a{i} q\n")));
    all_refused(&[
        ("convert --to dfa --from re --max-states 999", "subsets", subsets(), "--max-states"),
        ("show first -k 9 --max-set-size 9999", "pairs.cfg", pairs(), "--max-set-size"),
        ("show lr --max-lr-size 99", "pairs.cfg", pairs(), "--max-lr-size"),
        ("show lr --max-listing-size 999", "pairs.cfg", pairs(), "--max-listing-size"),
        ("convert --to gnf --max-grammar-size 99", "pairs.cfg", pairs(), "--max-grammar-size"),
        ("sample --cover", "doubling.cfg", doubling(), "--max-set-size"),
        ("show monoid --transition", "letters.fa", letters, "--max-states"),
        ("parse --text a --max-steps 9999", "on.tm", machine("p a -> p a R\np _ -> p a R"), "--max-steps"),
    ]);
}

#[test]
fn a_report_leaves_out_diagrams_that_are_too_long() {
    let report = Sandbox::new().run(&["report", "json.fl", "--max-listing-size", "99"]);
    report.exits(0).prints("--max-listing-size").prints("</html>");
}

#[test]
fn thousands_of_fields_of_one_kind_get_their_own_names() {
    let sandbox = Sandbox::new()
        .with("a.fl", format!("A = \"a\"; S = {};", "A ".repeat(5_000)).replace("S =", "pub S ="));
    sandbox.run(&["gen", "a.fl"]).exits(0).prints("pub a5000:");
}

#[test]
fn a_long_item_is_cut_around_its_dot() {
    let sandbox = Sandbox::new().with("long.cfg", format!("S -> {}", "a ".repeat(2_000)));
    let shown = sandbox.run(&["show", "lr", "long.cfg"]).exits(0).prints("S -> ... a a").prints("a a ...");
    assert!(shown.stdout.len() < 1_000_000);
}

#[test]
fn long_rust_that_does_not_nest_is_read() {
    let flags = each(100, |i| format!("/// A flag.\nF{i} = 1 << {},", i % 8));
    let other = format!("enum E {{ {flags} }} fn f() {{ a{}; }}", ".b(1 < 2)".repeat(100));
    let text = format!("{other} #[derive(Parse)] #[syntax(\"a\")] struct S;");
    Sandbox::new().with("a.rs", text).run(&["check", "a.rs"]).exits(0);
}

#[test]
fn a_near_miss_of_a_keyword_is_warned_of() {
    let sample = |lines: &str| {
        let text = format!("start p\naccept q\np a q\n{lines}");
        Sandbox::new().with("a.fa", text).run(&["sample", "a.fa"]).exits(0)
    };
    sample("alphabt x y").says("did you mean `alphabet`?");
    sample("Accept p q").says("did you mean `accept`?");
    for sound in ["alphabt x -> y", "p b state1\nstate1 a q", "other x y"] {
        assert_eq!(sample(sound).stderr, "");
    }
}
