//! Every kind of file, in the forms in which people save it, gives the result of the clean file.

use crate::support::{Sandbox, fl};

/// A file's name, its text, and an input that it accepts.
const FILES: &[(&str, &str, &str)] = &[
    ("g.fl", "skip \" \";\npub S -> () = \"ж\" S | \"b\";\n", "ж b"),
    ("g.cfg", "S -> ж S | b\n", "жb"),
    ("m.fa", "start p\naccept q\np ж -> p\np b -> q\n", "жb"),
    ("m.pda", "start p\naccept q\np ж ε -> p A\np b A -> q\n", "жb"),
    ("m.tm", "start p\naccept q\np ж -> p ж R\np b -> q b R\n", "жb"),
];

fn forms(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let marked = format!("\u{FEFF}{text}");
    vec![
        ("byte-order mark", marked.clone().into()),
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("no last line end", text.trim_end().into()),
        ("UTF-16LE", marked.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("UTF-16BE", marked.encode_utf16().flat_map(u16::to_be_bytes).collect()),
        ("UTF-16 with no mark", text.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("no-break spaces", text.replace(" -> ", "\u{A0}->\u{A0}").into()),
    ]
}

#[test]
fn saved_forms_read_like_the_clean_file() {
    for &(name, text, input) in FILES {
        let sandbox = Sandbox::new().with(name, text);
        let parse = || sandbox.run(&["parse", name, "--text", input]);
        let clean = parse().exits(0).stdout;
        for (form, bytes) in forms(text) {
            std::fs::write(sandbox.path(name), bytes).unwrap();
            let run = parse();
            assert_eq!((run.status, &run.stdout), (0, &clean), "{name}, {form}: {}", run.stderr);
        }
    }
}

#[test]
fn a_code_page_is_refused_until_it_is_named() {
    for &(name, text, input) in FILES {
        let sandbox = Sandbox::new();
        let bytes: Vec<u8> =
            text.replace('ε', "eps").chars().map(|c| if c == 'ж' { 0xE6 } else { c as u8 }).collect();
        std::fs::write(sandbox.path(name), bytes).unwrap();
        assert!(sandbox.run(&["parse", name, "--text", input]).exits(2).stderr.contains("--encoding"));
        sandbox.run(&["parse", name, "--text", input, "--encoding", "windows-1251"]).exits(0);
    }
    assert!(fl(&["check", "-", "--encoding", "klingon"]).exits(2).stderr.contains("windows-1251"));
}

#[test]
fn completions_know_the_commands() {
    fl(&["completions", "bash"]).exits(0).prints("--encoding").prints("combine");
}
