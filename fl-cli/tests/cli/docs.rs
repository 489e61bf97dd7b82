//! The `console` blocks of the manual print what they show.

use fl_core::Limit;

use self::markdown::{pages, shows, words};
use crate::support::Sandbox;

#[allow(unreachable_pub)]
#[path = "../../../tests/src/markdown.rs"]
pub(crate) mod markdown;

const MANUAL: &str = include_str!("../../../docs/cli.md");

#[test]
fn the_examples_print_what_the_manual_shows() {
    let mut examples = 0;
    for page in pages() {
        let mut sandbox = Sandbox::new();
        for block in &page.blocks {
            if let Some(file) = block.file() {
                std::fs::create_dir_all(sandbox.path(file).parent().unwrap()).unwrap();
                sandbox = sandbox.with(file, &block.text);
            }
            for (line, shown) in block.commands() {
                let Some(arguments) = line.strip_prefix("fl ") else { continue };
                let run = sandbox.run(&words(arguments));
                let output = run.stderr + &run.stdout;
                assert!(shows(&shown, &output), "{}:{}: `{line}` printed:\n{output}", page.name, block.line);
                examples += 1;
            }
        }
    }
    assert!(examples > 0);
}

#[test]
fn the_manual_gives_every_limit_with_its_default() {
    for limit in Limit::ALL {
        let row = format!("| `{}` | {} |", limit.flag(), limit.default_value());
        assert!(MANUAL.contains(&row), "docs/cli.md lacks {row}");
    }
}
