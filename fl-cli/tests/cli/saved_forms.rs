//! Every kind of file, in the forms in which people save and type it, gives the result of the clean file.

use crate::support::{Run, Sandbox, fl, fl_with};

/// A kind of file.
struct Sample {
    name: &'static str,
    text: &'static str,
    /// A command that reads it and succeeds.
    command: &'static str,
    /// A change to a line other than the first that makes an error there.
    fault: (&'static str, &'static str),
}

const fn sample(
    name: &'static str,
    command: &'static str,
    text: &'static str,
    fault: (&'static str, &'static str),
) -> Sample {
    Sample { name, text, command, fault }
}

const RUST: &str = "#[derive(Parse)]\n#[syntax(\"ж\")]\npub struct S;\n";
const JFLAP: &str = "<?xml version=\"1.0\"?>\n<structure>\n <type>fa</type>\n <state id=\"0\" name=\"p\"><initial/><final/></state>\n <transition><from>0</from><to>0</to><read>ж</read></transition>\n</structure>\n";

const SAMPLES: &[Sample] = &[
    sample("g.fl", "parse g.fl --text жb", "pub S -> () = \"ж\" S\n  | \"b\";\n", ("\"b\"", "Nothing")),
    sample("g.cfg", "parse g.cfg --text жb", "S -> ж S | B\nB -> b\n", ("B ->", "B")),
    sample("g.txt", "parse g.txt --text жb", "S -> ж S | B\nB -> b\n", ("B ->", "B")),
    sample("m.fa", "convert m.fa --to nfa", "start p\naccept q\np ж -> p\np b -> q\n", ("b -> q", "b \"q")),
    sample(
        "bare.fa",
        "convert bare.fa --to nfa",
        "one ж two\ntwo b one\nstart one\naccept two\n",
        ("b one", "b"),
    ),
    sample(
        "m.pda",
        "parse m.pda --text жb",
        "start p\naccept q\np ж eps -> p A\np b A -> q\n",
        ("-> q", "-> \"q"),
    ),
    sample("m.tm", "parse m.tm --text жb", "start p\naccept q\np ж -> p ж R\np b -> q b R\n", ("b R", "b X")),
    sample(
        "m.mealy",
        "parse m.mealy --text жb",
        "mealy\nstart p\np ж -> p / 0\np b -> p / 1\n",
        ("/ 1", "/ \"1"),
    ),
    sample("m.moore", "parse m.moore --text ж", "start p\np / 0\np ж -> p\n", ("-> p", "-> \"p")),
    sample("m.jff", "convert m.jff --to nfa", JFLAP, ("<to>0", "<to>7")),
    sample("g.y", "parse g.y --text жb", "%start s\n%%\ns : \"ж\" s\n  | 'b' ;\n", ("'b'", "nothing")),
    sample("g.g4", "parse g.g4 --text жb", "grammar g;\ns : 'ж' s\n  | 'b' ;\n", ("'b'", "nothing")),
    sample("g.abnf", "parse g.abnf --text жb", "s = %x436 s ; ж\n  / \"b\"\n", ("\"b\"", "'b'")),
    sample("g.ebnf", "parse g.ebnf --text жb", "s = \"ж\", s\n  | \"b\" ;\n", ("\"b\"", "@")),
    sample("g.rs", "parse g.rs --text ж", RUST, ("\"ж\"", "Nothing")),
    sample("pairs.txt", "pcp --file pairs.txt", "ж/жb bb/b\nb/жж\n", ("b/жж", "b")),
    sample(
        "cases.txt",
        "parse re:ж+ --cases cases.txt --quiet",
        "жж accept\nb reject\n",
        ("reject", "maybe"),
    ),
    sample(
        "table.txt",
        "show functions --matrix table.txt",
        "   plus  ж\na  >     =\nb  <     <\n",
        ("<     <", "?     <"),
    ),
    sample("part.fl", "parse whole.fl --text жb", "Part = \"ж\" Part\n  | \"b\";\n", ("\"b\"", "Nothing")),
    sample(
        "hLexer.g4",
        "parse hParser.g4 --text ж",
        "lexer grammar hLexer;\nZ : 'ж' ;\n",
        ("'ж'", "Nothing"),
    ),
];

fn sandbox() -> Sandbox {
    Sandbox::new()
        .with("whole.fl", "import \"part.fl\";\npub Whole = Part;\n")
        .with("hParser.g4", "parser grammar hParser;\noptions { tokenVocab = hLexer; }\ns : Z ;\n")
}

impl Sample {
    fn run(&self, sandbox: &Sandbox, bytes: impl AsRef<[u8]>, flags: &[&str]) -> Run {
        std::fs::write(sandbox.path(self.name), bytes).unwrap();
        sandbox.run(&self.command.split(' ').chain(flags.iter().copied()).collect::<Vec<_>>())
    }
}

/// The name of each form, the lines that it adds at the top, and the bytes.
fn forms(text: &str) -> Vec<(&'static str, usize, Vec<u8>)> {
    let little = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let big = |text: &str| text.encode_utf16().flat_map(u16::to_be_bytes).collect();
    let (marked, crlf) = (format!("\u{FEFF}{text}"), text.replace('\n', "\r\n"));
    let pasted = text.replace(' ', "\u{A0}");
    let everything = format!("\u{FEFF}Задача\u{A0}3\n\n{pasted}\x1a").replace('\n', "\r\n");
    vec![
        ("byte-order mark", 0, marked.clone().into()),
        ("UTF-16LE", 0, little(&marked)),
        ("UTF-16BE", 0, big(&marked)),
        ("UTF-16LE with no mark", 0, little(text)),
        ("UTF-16BE with no mark", 0, big(text)),
        ("UTF-16 with no mark and no ASCII first", 1, little(&format!("Задача\n{text}"))),
        ("UTF-32", 0, marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect()),
        ("CRLF", 0, crlf.clone().into()),
        ("CR", 0, text.replace('\n', "\r").into()),
        ("no last line end", 0, text.trim_end().into()),
        ("Ctrl-Z", 0, format!("{crlf}\x1a").into()),
        ("no-break spaces", 0, pasted.into()),
        ("blank lines and spaces", 1, format!("\n{text}\n").replace('\n', " \n").into()),
        ("a title of three words", 1, format!("My second try\n{text}").into()),
        ("a title with punctuation", 1, format!("Homework 3: Bob's answer, part (b), 12/05\n{text}").into()),
        ("an underlined title", 4, format!("Exercise 1\n==========\nSecond version\n\n{text}").into()),
        ("a Markdown fence", 1, format!("```text\n{text}```\n").into()),
        ("all at once", 2, little(&everything)),
    ]
}

/// The line and column of the first error.
fn place(run: &Run) -> (usize, usize) {
    let error = &run.stderr[run.stderr.find("error[").unwrap_or_else(|| panic!("{run:?}"))..];
    let line = error.lines().find(|line| line.contains("--> ")).unwrap_or_else(|| panic!("{run:?}"));
    let mut numbers = line.rsplit(':').map(|number| number.parse().unwrap());
    let column = numbers.next().unwrap();
    (numbers.next().unwrap(), column)
}

#[test]
fn saved_forms_read_like_the_clean_file() {
    let sandbox = sandbox();
    for sample in SAMPLES {
        let clean = sample.run(&sandbox, sample.text, &[]).exits(0);
        assert!(!clean.stderr.contains("title"), "{}", clean.stderr);
        for (form, _, bytes) in forms(sample.text) {
            let run = sample.run(&sandbox, bytes, &[]);
            assert_eq!(
                (run.status, &run.stdout),
                (0, &clean.stdout),
                "{}, {form}: {}",
                sample.name,
                run.stderr
            );
        }
    }
}

#[test]
fn errors_keep_their_places() {
    let sandbox = sandbox();
    for sample in SAMPLES {
        let text = sample.text.replace(sample.fault.0, sample.fault.1);
        let (line, column) = place(&sample.run(&sandbox, &text, &[]));
        assert!(line > 1, "{}", sample.name);
        let is_telling =
            |form: &str| ["byte-order mark", "CR", "an underlined title", "all at once"].contains(&form);
        for (form, added, bytes) in forms(&text).into_iter().filter(|it| is_telling(it.0)) {
            let run = sample.run(&sandbox, bytes, &[]);
            assert_eq!(place(&run), (line + added, column), "{}, {form}: {}", sample.name, run.stderr);
        }
    }
}

#[test]
fn a_code_page_is_refused_until_it_is_named() {
    let sandbox = sandbox();
    for sample in SAMPLES {
        let clean = sample.run(&sandbox, sample.text, &[]).stdout;
        let bytes: Vec<u8> = sample.text.chars().map(|c| if c == 'ж' { 0xE6 } else { c as u8 }).collect();
        assert_ne!(sample.run(&sandbox, &bytes, &[]).says("--encoding").says(sample.name).status, 0);
        assert_eq!(sample.run(&sandbox, &bytes, &["--encoding", "windows-1251"]).exits(0).stdout, clean);
    }
    for (encoding, letter) in [("windows-1250", "č"), ("cp1252", "è")] {
        fl_with(&["parse", "-", "--text", letter, "--encoding", encoding], b"S\xA0-> \xE8").exits(0);
    }
    fl_with(&["parse", "-", "--text", "ж", "--encoding", "cp1252"], "\u{FEFF}S -> ж").exits(0);
    fl(&["check", "-", "--encoding", "klingon"]).exits(2).says("windows-1251");
}

#[test]
fn a_title_is_shown_and_does_not_hide_the_kind() {
    let sandbox = sandbox();
    for sample in SAMPLES.iter().filter(|it| !matches!(it.name, "g.cfg" | "g.txt")) {
        let text = format!("Exercise: one\n{}", sample.text);
        let named = sample.run(&sandbox, &text, &[]).says("read as a title").says("1 | Exercise: one");
        if ["g.fl", "m.fa", "m.mealy", "m.jff", "g.y", "g.rs"].contains(&sample.name) {
            let command = sample.command.replace(sample.name, "-");
            assert_eq!(
                sandbox.pipe(&command.split(' ').collect::<Vec<_>>(), text).exits(0).stdout,
                named.stdout
            );
        }
    }
}

#[test]
fn a_first_line_with_a_mistake_is_no_title() {
    let sandbox = sandbox();
    for (name, line) in [
        ("g.fl", "Start \"a\" S;"),
        ("g.fl", "Start = S"),
        ("g.fl", "token Number"),
        ("g.fl", "Start S S"),
        ("m.fa", "acept q"),
        ("m.fa", "Accept q"),
        ("m.fa", "alphabt x y z"),
        ("bare.fa", "one letter"),
        ("m.pda", "stak Z"),
        ("m.tm", "p blank q"),
        ("m.mealy", "state c - p / 1"),
        ("g.y", "token NUMBER"),
        ("g.g4", "gramar g;"),
        ("g.abnf", "list s s"),
        ("g.ebnf", "list 'a', s"),
        ("g.rs", "use std"),
        ("pairs.txt", "modifed"),
        ("pairs.txt", "abc cba/c"),
        ("cases.txt", "abc acept"),
        ("cases.txt", "xyz"),
        ("cases.txt", "b maybe"),
        ("table.txt", "plus < < times"),
    ] {
        let sample = SAMPLES.iter().find(|it| it.name == name).unwrap();
        let run = sample.run(&sandbox, format!("{line}\n{}", sample.text), &[]);
        assert!(run.status != 0 && !run.stderr.contains("as a title"), "{name}: {line}: {run:?}");
    }
}

#[test]
fn a_rule_whose_name_has_a_line_to_itself_is_no_title() {
    for (kind, text) in
        [("fl", "Start\n  = \"a\";"), ("ebnf", "first rule\n  = \"a\", ;"), ("abnf", "start\n = \"a\"")]
    {
        assert!(!fl_with(&["check", "-", "--from", kind], text).stderr.contains("title"));
    }
}

#[test]
fn a_no_break_space_in_a_literal_or_an_input_is_data() {
    for (kind, text) in [
        ("fl", "S\u{A0}= \"a\u{A0}b\";"),
        ("yacc", "%%\ns\u{A0}: \"a\u{A0}b\";"),
        ("antlr", "grammar g; s\u{A0}: 'a\u{A0}b';"),
        ("ebnf", "s\u{A0}= \"a\u{A0}b\";"),
        ("fa", "start\u{A0}p\naccept s\np a q\nq \"\u{A0}\" r\nr b s"),
    ] {
        fl_with(&["parse", "-", "--from", kind, "--text", "a\u{A0}b"], text).exits(0);
        fl_with(&["parse", "-", "--from", kind, "--text", "a b"], text).exits(1);
    }
}

#[test]
fn xml_may_name_its_own_code_page() {
    let text = JFLAP.replace("?>", " encoding='windows-1251'?>");
    let bytes: Vec<u8> = text.chars().map(|c| if c == 'ж' { 0xE6 } else { c as u8 }).collect();
    for bytes in [bytes, text.into()] {
        fl_with(&["parse", "-", "--text", "ж"], bytes).exits(0);
    }
}

#[test]
fn tables_are_read_as_spreadsheets_save_them() {
    let forms = |text: &str| {
        let quoted = text.lines().map(|line| format!("\"{}\"\n", line.replace(',', "\",\""))).collect();
        [
            quoted,
            format!("sep=;\n{}", text.replace(',', ";")),
            text.replace('\n', ",\n"),
            format!("Second try,,\n,,\n{text},,\n,,\n"),
        ]
    };
    for text in forms("input,expected\naa,accept\nb,reject\n") {
        fl_with(&["parse", "re:a+", "--cases", "-"], text).exits(0).prints("2 cases: 2 passed");
    }
    let (command, table) = (["show", "functions", "--matrix", "-"], ",plus,id\na,>,=\nb,<,<\n");
    for text in forms(table) {
        assert_eq!(fl_with(&command, text).exits(0).stdout, fl_with(&command, table).stdout);
    }
}

#[test]
fn a_build_script_reads_the_same_forms_but_for_titles_and_code_pages() {
    let sandbox = sandbox();
    let code = |name: &str, bytes: &[u8]| {
        std::fs::write(sandbox.path(name), bytes).unwrap();
        let built = fl_gen::Builder::new(sandbox.path("whole.fl")).cargo_directives(false).generate();
        built.map(|generated| generated.code).map_err(|error| error.to_string())
    };
    for (name, text) in [
        ("part.fl", "Part = \"ж\" Part\n  | \"b\";\n"),
        ("whole.fl", "import \"part.fl\";\npub Whole = Part;\n"),
    ] {
        let clean = code(name, text.as_bytes()).unwrap();
        assert!(code(name, b"\r\n// \xE6").unwrap_err().contains("line 2 is not UTF-8 or UTF-16; save"));
        for (form, _, bytes) in forms(text).into_iter().filter(|it| it.1 == 0) {
            assert_eq!(code(name, &bytes).as_ref(), Ok(&clean), "{name}, {form}");
        }
    }
}
