//! The `console` blocks of the manual print what they show.

use fl_core::Limit;

use crate::support::Sandbox;

const MANUAL: &str = include_str!("../../../docs/cli.md");

/// The words of a command line. Single quotes hold a word together.
fn words(line: &str) -> Vec<&str> {
    let parts = line.split('\'').enumerate();
    parts
        .flat_map(|(index, part)| if index % 2 == 1 { vec![part] } else { part.split_whitespace().collect() })
        .collect()
}

#[test]
fn the_examples_print_what_the_manual_shows() {
    let sandbox = Sandbox::new();
    let blocks = MANUAL.split("```console\n").skip(1).map(|rest| rest.split_once("```").unwrap().0);
    let examples: Vec<&str> = blocks.flat_map(|block| block.split("$ fl ").skip(1)).collect();
    assert!(!examples.is_empty());
    for example in examples {
        let (line, shown) = example.split_once('\n').unwrap();
        let run = sandbox.run(&words(line));
        assert_eq!(run.stderr + &run.stdout, shown, "fl {line}");
    }
}

#[test]
fn the_manual_gives_every_limit_with_its_default() {
    for limit in Limit::ALL {
        let row = format!("| `{}` | {} |", limit.flag(), limit.default_value());
        assert!(MANUAL.contains(&row), "docs/cli.md lacks {row}");
    }
}
