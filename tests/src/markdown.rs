//! The examples in the README and in `docs/`, for the tests that run them.
//!
//! A fenced block is an example by the words after its fence:
//!
//! | Fence | What is tested |
//! | --- | --- |
//! | `fl` | The grammar has no error and no warning. With `fl faulty`, it has one |
//! | `rust` | It compiles and runs, inside a `main` if it has none. `no_run` only compiles; `ignore` is skipped |
//! | `console` | Each `$ fl ...` prints what follows it, where a line `...` stands for any lines |
//! | any, with `file=PATH` | It is also saved at that path, for the commands and Rust of its page |
//!
//! The files of a page form one crate. If it has a `src/main.rs`, each `$ cargo run` is tested too.

use std::fs;
use std::path::{Path, PathBuf};

/// A Markdown file.
pub struct Page {
    /// Its path from the root of the repository.
    pub name: String,
    /// Its fenced blocks, in order.
    pub blocks: Vec<Block>,
}

/// A fenced block.
pub struct Block {
    /// The line of its opening fence, from 1.
    pub line: usize,
    /// The words after the fence.
    words: Vec<String>,
    /// What is between the fences.
    pub text: String,
}

/// The root of the repository.
pub fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("every crate is in the root").to_owned()
}

/// The README and every page in `docs/`.
pub fn pages() -> Vec<Page> {
    let files = fs::read_dir(root().join("docs")).unwrap().map(|entry| entry.unwrap().file_name());
    let mut names: Vec<String> = files.map(|file| format!("docs/{}", file.display())).collect();
    names.retain(|name| name.ends_with(".md"));
    names.push("README.md".to_owned());
    names.sort();
    let page = |name: String| Page { blocks: blocks(&fs::read_to_string(root().join(&name)).unwrap()), name };
    names.into_iter().map(page).collect()
}

fn blocks(markdown: &str) -> Vec<Block> {
    let mut blocks = Vec::new();
    let mut lines = markdown.lines().zip(1..);
    while let Some((opening, line)) = lines.next() {
        let info = opening.trim_start_matches('`');
        let fence = &opening[..opening.len() - info.len()];
        if fence.len() >= 3 {
            let words = info.split([' ', ',']).map(str::to_owned).collect();
            let inside = lines.by_ref().take_while(|(text, _)| *text != fence);
            blocks.push(Block { line, words, text: inside.flat_map(|(text, _)| [text, "\n"]).collect() });
        }
    }
    blocks
}

impl Block {
    /// Whether `word` stands after the fence.
    pub fn is(&self, word: &str) -> bool {
        self.words.iter().any(|own| own == word)
    }

    /// The `PATH` of `file=PATH`.
    pub fn file(&self) -> Option<&str> {
        self.words.iter().find_map(|word| word.strip_prefix("file="))
    }

    /// The commands of a `console` block, each with the output that is shown for it.
    pub fn commands(&self) -> Vec<(&str, Vec<&str>)> {
        let mut commands: Vec<(&str, Vec<&str>)> = Vec::new();
        for line in self.text.lines().filter(|_| self.is("console")) {
            // A shift-reduce trace also begins its lines with `$`.
            let command =
                line.strip_prefix("$ ").filter(|it| it.starts_with("fl ") || it.starts_with("cargo "));
            match (command, commands.last_mut()) {
                (Some(command), _) => commands.push((command, Vec::new())),
                (None, Some((_, output))) => output.push(line),
                (None, None) => {}
            }
        }
        commands
    }
}

/// Whether `output` is as `shown`, but for white space at the ends of lines and of the whole.
pub fn shows(shown: &[&str], output: &str) -> bool {
    fn fits(shown: &[&str], output: &[&str]) -> bool {
        match (shown, output) {
            (["...", rest @ ..], _) => (0..=output.len()).any(|skipped| fits(rest, &output[skipped..])),
            ([line, shown @ ..], [real, output @ ..]) => {
                line.trim_end() == real.trim_end() && fits(shown, output)
            }
            _ => shown.iter().chain(output).all(|line| line.trim().is_empty()),
        }
    }
    fits(shown, &output.lines().collect::<Vec<_>>())
}

/// The words of a command line. Quotes of either kind hold a word together.
pub fn words(line: &str) -> Vec<&str> {
    let (mut words, mut rest) = (Vec::new(), line.trim_start());
    while let Some(first) = rest.chars().next() {
        let (text, end) = if matches!(first, '\'' | '"') { (&rest[1..], first) } else { (rest, ' ') };
        let (word, after) = text.split_once(end).unwrap_or((text, ""));
        words.push(word);
        rest = after.trim_start();
    }
    words
}
