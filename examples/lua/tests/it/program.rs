//! The program, run as a user would.

use std::path::Path;
use std::process::Command;

fn run(files: &[(&str, Option<&[u8]>)]) -> (Option<i32>, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lua-parser"));
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR"));
    for (name, source) in files {
        source.inspect(|source| std::fs::write(folder.join(name), source).unwrap());
        command.arg(name);
    }
    let output = command.current_dir(folder).output().unwrap();
    (output.status.code(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

#[test]
fn right_files_print_nothing() {
    let files = [("one.lua", Some(&b"#!lua\nprint '\xFF'"[..])), ("empty.lua", Some(b""))];
    assert_eq!(run(&files), (Some(0), String::new()));
}

#[test]
fn every_error_of_every_file_is_shown_with_its_line() {
    let first = b"#!lua\nlocal a = = 1\nprint(a)\nf() = 2\n";
    let (status, output) = run(&[("a.lua", Some(first)), ("b.lua", Some(b"x = 3a")), ("c.lua", Some(b""))]);
    assert_eq!(status, Some(1));
    for part in ["a.lua:2:11", "local a = = 1", "a.lua:4:1", "f() = 2", "b.lua:1:5"] {
        assert!(output.contains(part), "{part} in {output}");
    }
}

#[test]
fn no_file_to_read_is_bad_usage() {
    assert_eq!(run(&[]).0, Some(2));
    assert_eq!(run(&[("missing.lua", None)]).0, Some(2));
}
