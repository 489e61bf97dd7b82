//! What docs/stability.md promises of the command, on the frozen files in `tests/stable`.

use std::fs;
use std::path::PathBuf;

use serde_json::Value;

use crate::docs::markdown::{root, words};
use crate::support::Sandbox;

fn frozen(name: &str) -> PathBuf {
    root().join("tests/stable").join(name)
}

/// A sandbox with the stored files, and their names.
fn stored_files() -> (Sandbox, Vec<String>) {
    let entries = fs::read_dir(frozen("files")).unwrap();
    let names: Vec<String> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    let copy =
        |sandbox: Sandbox, name: &String| sandbox.with(name, fs::read(frozen("files").join(name)).unwrap());
    (names.iter().fold(Sandbox::new(), copy), names)
}

/// Each `fl ...` line of a frozen list, without `fl`, and the lines below it.
fn paragraphs(name: &str) -> Vec<(String, Vec<String>)> {
    let text = fs::read_to_string(frozen(name)).unwrap();
    let mut paragraphs: Vec<(String, Vec<String>)> = Vec::new();
    for line in text.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
        match line.split(' ').next() {
            Some("fl") => paragraphs.push((line["fl".len()..].to_owned(), Vec::new())),
            _ => paragraphs.last_mut().unwrap().1.push(line.to_owned()),
        }
    }
    assert!(!paragraphs.is_empty());
    paragraphs
}

#[test]
fn stored_files_open_and_mean_the_same() {
    let (sandbox, names) = stored_files();
    let tried: Vec<&str> = names.iter().filter_map(|name| name.strip_suffix(".cases")).collect();
    for file in &tried {
        let run = sandbox.run(&["parse", file, "--cases", &format!("{file}.cases"), "--json"]);
        assert_eq!(run.status, 0, "{file}: {run:?}");
        assert!(run.json()["passed"].as_u64() >= Some(2), "{file}: {run:?}");
    }
    for kind in [".fl", ".cfg", ".fa", ".pda", ".tm", ".mealy", ".moore"] {
        assert!(tried.iter().any(|file| file.ends_with(kind)), "no {kind} file");
    }
}

#[test]
fn every_flag_and_value_is_still_taken() {
    let sandbox = Sandbox::new();
    // Arguments are checked from the left, up to `--help`.
    let is_taken = |arguments: &str| sandbox.run(&words(&format!("{arguments} --help"))).status == 0;
    assert!(!is_taken("convert --to nothing") && !is_taken("check --nothing") && !is_taken("show nothing"));
    for (command, lines) in paragraphs("flags.txt") {
        assert!(is_taken(&command), "fl{command}");
        for line in lines {
            let (names, values) = line.split_once(' ').unwrap_or((&line, ""));
            for (name, value) in names.split('|').flat_map(|name| values.split('|').map(move |it| (name, it)))
            {
                assert!(is_taken(&format!("{command} {name} {value}")), "fl{command} {name} {value}");
            }
        }
    }
}

fn has_field(value: &Value, path: &str) -> bool {
    match (value, path.split_once('.')) {
        (Value::Array(elements), _) => elements.iter().any(|element| has_field(element, path)),
        (_, Some((name, rest))) => has_field(&value[name], rest),
        (_, None) => value.get(path).is_some(),
    }
}

#[test]
fn answers_keep_their_status_and_fields() {
    let (sandbox, _) = stored_files();
    for (command, lines) in paragraphs("answers.txt") {
        let run = sandbox.run(&words(&format!("{command} --json")));
        let mut expected = lines.iter().flat_map(|line| line.split(' '));
        assert_eq!(run.status.to_string(), expected.next().unwrap(), "fl{command}: {run:?}");
        let json = run.json();
        let missing: Vec<&str> =
            expected.chain(["diagnostics"]).filter(|path| !has_field(&json, path)).collect();
        assert!(missing.is_empty(), "fl{command} lacks {missing:?}");
    }
}

/// Which fields are boxed is up to a heuristic, and users' patterns and constructors depend on it.
#[test]
fn a_generated_tree_keeps_its_types() {
    let code = stored_files().0.run(&["gen", "large_tree.fl"]).exits(0).stdout;
    let (mut declared, mut is_inside) = (String::new(), false);
    for line in code.lines().filter(|line| !line.trim_start().starts_with(['/', '#'])) {
        is_inside |= line.starts_with("pub struct ") || line.starts_with("pub enum ");
        if is_inside {
            is_inside = line != "}";
            declared += &line.trim().replace("__rt::", "").replace("::core::ops::", "");
            declared.push(if is_inside { ' ' } else { '\n' });
        }
    }
    let frozen = fs::read_to_string(frozen("large_tree.txt")).unwrap();
    assert_eq!(declared.lines().collect::<Vec<_>>(), frozen.lines().collect::<Vec<_>>());
}
