//! Help, completions, colour, closed pipes and the width of tables.

use std::collections::BTreeSet;

use crate::docs::markdown::words;
use crate::support::{Sandbox, fl};

/// Holds the files that the examples name.
fn sandbox() -> Sandbox {
    Sandbox::new()
        .with("sum.cfg", "E -> E + T | T\nT -> ( E ) | a\n")
        .with("nested.cfg", "S -> a S b | c\n")
        .with("sum.y", "%token NUM\n%left '+'\n%%\ne: e '+' e | NUM ;\n")
        .with("ends.fa", "start p\naccept r\np a b -> p\np a -> q\nq b -> r\n")
        .with("table.txt", "a < b\nb > b\n")
        .with("words.txt", "ab accept\nba reject\n")
        .with("data.json", "[1, 2]\n")
}

/// The words after `fl` of every command and view, each with its help.
fn helps(sandbox: &Sandbox, command: &str) -> Vec<(String, String)> {
    let help = sandbox.run(&words(&format!("{command}--help"))).exits(0).stdout;
    let list = help.lines().skip_while(|line| !matches!(*line, "Commands:" | "Views:")).skip(1);
    let names = list.map_while(|line| line.split_whitespace().next()).filter(|&name| name != "help");
    let mut all: Vec<_> = names.flat_map(|name| helps(sandbox, &format!("{command}{name} "))).collect();
    all.push((command.to_owned(), help));
    all
}

fn examples(help: &str) -> impl Iterator<Item = &str> {
    let lines = help.lines().skip_while(|&line| line != "Examples:");
    lines.filter_map(|line| line.strip_prefix("  fl ")?.split("   ").next())
}

#[test]
fn every_help_has_examples_that_run_and_are_silent_on_a_closed_pipe() {
    let (sandbox, mut all) = (sandbox(), BTreeSet::new());
    let helps = helps(&sandbox, "");
    assert!(helps.iter().any(|(command, _)| command == "show first "));
    for (command, help) in &helps {
        assert!(examples(help).any(|it| it.starts_with(command)), "`fl {command}--help` has no example");
        all.extend(examples(help));
    }
    for example in all {
        let run = sandbox.run(&words(example));
        assert!(run.status == 0 && !run.stdout.contains('\x1b'), "fl {example}: {run:?}");
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let closed = sandbox.command(&words(example)).stdout(writer).output().unwrap();
        assert_eq!((closed.status.code(), closed.stderr), (Some(0), run.stderr.into()), "fl {example}");
    }
}

#[test]
fn a_closed_standard_error_keeps_the_status() {
    for args in [&["check", "none.fl"][..], &["check", "--no-such-flag"]] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        assert_eq!(sandbox().command(args).stderr(writer).output().unwrap().status.code(), Some(2));
    }
}

#[test]
fn completions_know_the_commands_views_and_flags() {
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        fl(&["completions", shell]).exits(0).prints("encoding").prints("combine").prints("ll-table");
    }
}

#[test]
fn colour_follows_the_flag_and_then_the_environment() {
    let sandbox = sandbox();
    let (force, no) = (("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1"));
    for (variables, flag, is_colored) in [
        (&[][..], "", false),
        (&[force], "", true),
        (&[force, no], "", false),
        (&[force, ("NO_COLOR", "")], "", true),
        (&[force], "--color never", false),
        (&[no], "--color=always", true),
    ] {
        for command in ["check json.fl", "check none.fl", "check --help", "check --no-such-flag"] {
            let line = format!("{command} {flag}");
            let output = sandbox.command(&words(&line)).envs(variables.iter().copied()).output().unwrap();
            let has_color = output.stdout.contains(&0x1b) || output.stderr.contains(&0x1b);
            assert_eq!(has_color, is_colored, "{variables:?} fl {line}");
        }
    }
    for line in ["check json.fl --json", "gen json.fl", "convert sum.cfg --to cnf", "show graph ends.fa"] {
        assert!(!sandbox.run(&words(&format!("{line} --color always"))).stdout.contains('\x1b'), "{line}");
    }
}

/// The row, column and content of each cell of some grids whose cells are single words, less the dots.
fn entries<'a>(grids: impl Iterator<Item = &'a str>) -> BTreeSet<[&'a str; 3]> {
    let mut all = BTreeSet::new();
    for grid in grids {
        let rows: Vec<Vec<_>> = grid.lines().map(|line| line.split_whitespace().collect()).collect();
        for row in &rows[1..] {
            all.extend(rows[0].iter().zip(&row[1..]).map(|(&column, &cell)| [row[0], column, cell]));
        }
    }
    all.retain(|entry| entry[2] != ".");
    all
}

#[test]
fn bands_hold_the_entries_of_the_whole_grid() {
    let whole = fl(&["show", "precedence", "json.fl"]).stdout;
    let banded = fl(&["show", "precedence", "json.fl", "--width", "50"]).stdout;
    let grids = |text| str::split(text, "\n\n").filter(|block| block.starts_with(' '));
    assert!(grids(&whole).count() == 1 && grids(&banded).count() > 2, "{banded}");
    assert!(grids(&banded).flat_map(str::lines).all(|line| line.chars().count() <= 50), "{banded}");
    assert_eq!(entries(grids(&banded)), entries(grids(&whole)));
}

#[test]
fn wrapped_cells_lose_nothing_at_any_width() {
    let letters = |text: &str| {
        let mut letters: Vec<_> = text.chars().filter(|c| !c.is_whitespace()).collect();
        letters.sort_unstable();
        letters
    };
    let whole = fl(&["show", "first", "json.fl", "-k", "2"]).stdout;
    for width in [1, 4, 12, 30, 60] {
        let wrapped = fl(&["show", "first", "json.fl", "-k", "2", "--width", &width.to_string()]).stdout;
        assert!(wrapped.lines().all(|line| line.chars().count() <= width.max(4)), "{wrapped}");
        assert_eq!(letters(&wrapped), letters(&whole));
    }
}

#[test]
fn columns_gives_the_width_unless_the_flag_does() {
    let sandbox = Sandbox::new();
    let shown = |columns, flags| {
        let line = format!("show precedence json.fl {flags}");
        sandbox.command(&words(&line)).env("COLUMNS", columns).output().unwrap().stdout
    };
    assert_eq!(shown("40", ""), shown("200", "--width 40"));
    assert_ne!(shown("40", ""), shown("", ""));
    assert_eq!(shown("40", "--width 0"), shown("", ""));
    assert_eq!(shown("40", "--format markdown"), shown("", "--format markdown"));
}
