//! What holds for every command.

use fl_core::Limit;

use crate::support::{Sandbox, fl, fl_with};

const COMMANDS: &[&[&str]] = &[
    &["check"],
    &["gen"],
    &["lex"],
    &["parse"],
    &["show", "first"],
    &["show", "follow"],
    &["show", "ll-table"],
    &["show", "lexer"],
];

#[test]
fn an_unreadable_operand_is_status_2_with_no_result() {
    let sandbox = Sandbox::new().with("latin1.fl", b"S = \"a\";\n// caf\xE9");
    for command in COMMANDS {
        for (name, message) in
            [("none.fl", "cannot read none.fl"), (".", "cannot read ."), ("latin1.fl", "latin1.fl:2")]
        {
            assert_eq!(
                sandbox.run(&[command, &[name, "--json"][..]].concat()).exits(2).says(message).stdout,
                ""
            );
        }
    }
}

#[test]
fn a_faulty_grammar_is_status_1_with_one_object() {
    let sandbox = Sandbox::new().with("bad.fl", "S = Nmber;\ntoken Number = r\"[0-9]+\";");
    for command in COMMANDS {
        let run = sandbox.run(&[command, &["bad.fl", "--json"][..]].concat()).exits(1).says("bad.fl:1:5");
        assert_eq!(run.json()["diagnostics"][0]["labels"][0]["place"]["column"], 5);
    }
}

#[test]
fn an_oversized_grammar_is_refused_unread() {
    let sandbox = Sandbox::new();
    std::fs::File::create(sandbox.path("huge.fl")).unwrap().set_len(1 << 26).unwrap();
    let run = sandbox.run(&["check", "huge.fl", "--json"]).exits(3).says("--max-file-size");
    assert_eq!(run.json()["diagnostics"][0]["limit"], "max_file_size");
    fl_with(&["check", "-", "--max-file-size", "7"], r#"S = "a";"#).exits(3);
    fl_with(&["check", "-", "--max-file-size", "8"], r#"S = "a";"#).exits(0);
}

#[test]
fn every_limit_has_a_flag_that_refuses_zero() {
    for limit in Limit::ALL {
        fl(&["show", "first", "--help"]).prints(&limit.flag());
        fl(&["check", "json.fl", &limit.flag(), "0"]).exits(2).says(&limit.flag());
    }
}

#[test]
fn a_byte_order_mark_and_crlf_change_nothing() {
    let clean = fl_with(&["check", "-"], "S = \"a\"\n| \"b\";\n").exits(0);
    assert_eq!(fl_with(&["check", "-"], "\u{FEFF}S = \"a\"\r\n| \"b\";\r\n").stdout, clean.stdout);
}

#[test]
fn standard_input_serves_only_once() {
    fl_with(&["parse", "-"], r#"S = "a";"#).exits(2).says("--text");
}

#[test]
fn a_closed_pipe_is_silent() {
    let sandbox = Sandbox::new().with("long.json", format!("[{}0]", "0,".repeat(20_000)));
    let mut child = sandbox.command(&["parse", "json.fl", "long.json"]).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
}

#[test]
fn a_pipe_gets_colour_only_on_request() {
    let conflict = r#"S = "a" | "a";"#;
    let plain = fl_with(&["check", "-"], conflict);
    assert!(!plain.stdout.contains('\x1b') && !plain.stderr.contains('\x1b'));
    fl_with(&["check", "-", "--color", "always"], conflict).prints("\x1b[").says("\x1b[");
}

#[test]
fn control_characters_in_a_grammar_or_input_are_escaped() {
    for args in
        [&["lex", "-", "--text", "\x1b"][..], &["parse", "-", "--text", "\x1b"], &["show", "first", "-"]]
    {
        fl_with(args, r#"S = "\x1b";"#).exits(0).prints(r"\u{1b}");
    }
}
