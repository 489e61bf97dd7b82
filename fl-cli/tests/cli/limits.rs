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
        ("convert --to gnf --max-grammar-size 99", "pairs.cfg", pairs(), "--max-grammar-size"),
        ("sample --cover", "doubling.cfg", doubling(), "--max-set-size"),
        ("show monoid --transition", "letters.fa", letters, "--max-states"),
        ("parse --text a --max-steps 9999", "on.tm", machine("p a -> p a R\np _ -> p a R"), "--max-steps"),
    ]);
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
