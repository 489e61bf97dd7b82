//! The grammars and the Rust in the manual; see `fl_tests::markdown`. The tests of `fl-cli` run its
//! `fl` commands.

use fl_tests::markdown::{Block, pages, shows};
use fl_tests::scratch::{Ran, Scratch};

#[test]
fn grammars_are_clean_unless_shown_as_faulty() {
    for page in pages() {
        for block in page.blocks.iter().filter(|block| block.is("fl")) {
            let messages = fl_tests::check(&block.text).rendered();
            assert_eq!(!messages.is_empty(), block.is("faulty"), "{}:{}\n{messages}", page.name, block.line);
        }
    }
}

fn is_program(block: &Block) -> bool {
    block.is("rust") && !matches!(block.file(), Some("build.rs" | "src/main.rs")) && !block.is("ignore")
}

#[test]
fn rust_compiles_and_runs() {
    let scratch = Scratch::new(env!("CARGO_TARGET_TMPDIR"));
    let mut runs = Vec::new();
    for page in pages().iter().filter(|page| page.blocks.iter().any(|it| it.is("rust") && !it.is("ignore"))) {
        let name = page.name.to_lowercase().replace(['/', '.'], "-");
        scratch.add_crate(&name, "2024");
        for block in &page.blocks {
            if let Some(file) = block.file() {
                scratch.write(&name, file, &block.text);
            }
            if is_program(block) {
                let (binary, text) = (format!("{name}-{}", block.line), &block.text);
                let text =
                    if text.contains("fn main(") { text.clone() } else { format!("fn main() {{\n{text}}}") };
                scratch.write(&name, &format!("src/bin/{binary}.rs"), &text);
                runs.extend((!block.is("no_run")).then(|| (scratch.program(&name, &binary), None)));
            }
        }
        let has_main = page.blocks.iter().any(|block| block.file() == Some("src/main.rs"));
        for (line, shown) in page.blocks.iter().flat_map(Block::commands).filter(|_| has_main) {
            if let Some(rest) = line.strip_prefix("cargo run") {
                let mut program = scratch.program(&name, &name);
                program.args(fl_tests::markdown::words(rest.split_once("-- ").unwrap_or_default().1));
                runs.push((program, Some(shown.join("\n"))));
            }
        }
    }
    let output = scratch.cargo("build").passed();
    assert!(!output.contains("warning"), "{output}");
    for (mut program, shown) in runs {
        let Ran { success, output } = Ran::of(&mut program);
        let right = shown.map_or(success, |shown| shows(&shown.lines().collect::<Vec<_>>(), &output));
        assert!(right, "{program:?} printed:\n{output}");
    }
}
