//! The `console` blocks of the manual print what they show.

use fl_core::Limit;

use self::markdown::{pages, shows, words};
use crate::support::Sandbox;

#[allow(unreachable_pub)]
#[path = "../../../tests/src/markdown.rs"]
pub(crate) mod markdown;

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
fn the_page_of_limits_gives_each_with_its_default_and_ceiling() {
    let rows = include_str!("../../../docs/limits.md").lines().filter(|line| line.starts_with("| `max_"));
    let rows: Vec<_> = rows.map(|row| row.replace(',', "")).collect();
    assert_eq!(rows.len(), Limit::ALL.len());
    for limit in Limit::ALL {
        assert_eq!(limit.name().replace('_', ""), format!("max{limit:?}").to_lowercase());
        let start = format!("| `{}` | {} |", limit.name(), limit.default_value());
        let row = rows.iter().find(|row| row.starts_with(&start));
        let row = row.unwrap_or_else(|| panic!("docs/limits.md lacks {start}"));
        let has_low_ceiling = limit.ceiling() < i32::MAX as usize;
        assert_eq!(row.contains(&format!("At most {}", limit.ceiling())), has_low_ceiling, "{row}");
    }
}
