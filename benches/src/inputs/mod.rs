//! The inputs: made from a fixed seed, or read from a folder.
mod c;
mod expr;
mod json;

use std::fs;
use std::path::{Path, PathBuf};

/// The size of a generated input, before scaling.
pub const BYTES: usize = 2_000_000;

/// What an input is written in.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Language {
    Json,
    C,
    Rust,
    Expr,
}

enum Origin {
    Generated(fn(usize) -> String),
    File(PathBuf),
    /// The Rust files of this folder of the project, one after another.
    Sources(&'static str),
}

pub struct Input {
    pub name: String,
    pub language: Language,
    origin: Origin,
}

impl Input {
    /// The text. A generated one is `scale` times its usual size.
    pub fn load(&self, scale: usize) -> Result<String, String> {
        match &self.origin {
            Origin::Generated(generate) => Ok(generate(BYTES * scale)),
            Origin::File(path) => fs::read_to_string(path).map_err(|e| format!("{}: {e}", path.display())),
            Origin::Sources(folder) => {
                let (folder, mut text) = (Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(folder), String::new());
                join_sources(&folder, &mut text).map_err(|e| format!("{}: {e}", folder.display()))?;
                Ok(text)
            }
        }
    }
}

/// The `.json` and `.c` files of `folder` or else generated ones, generated expressions and fl's own sources.
pub fn list(folder: Option<&Path>) -> Result<Vec<Input>, String> {
    let generated = |name: &str, language, f| Input { name: name.into(), language, origin: Origin::Generated(f) };
    let mut inputs = match folder {
        Some(folder) => files(folder).map_err(|e| format!("{}: {e}", folder.display()))?,
        None => vec![
            generated("messages.json", Language::Json, json::messages),
            generated("catalog.json", Language::Json, json::catalog),
            generated("points.json", Language::Json, json::points),
            generated("declarations.c", Language::C, c::declarations),
            generated("functions.c", Language::C, c::functions),
        ],
    };
    inputs.push(generated("expressions", Language::Expr, expr::program));
    inputs.push(Input { name: "fl-core".into(), language: Language::Rust, origin: Origin::Sources("fl-core/src") });
    Ok(inputs)
}

fn join_sources(folder: &Path, text: &mut String) -> std::io::Result<()> {
    let mut paths = fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<std::io::Result<Vec<_>>>()?;
    paths.sort();
    for path in paths {
        if path.is_dir() {
            join_sources(&path, text)?;
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            // The tokens have no raw strings with several hashes.
            text.extend(Some(fs::read_to_string(&path)?).filter(|source| !source.contains("r##")));
        }
    }
    Ok(())
}

fn files(folder: &Path) -> std::io::Result<Vec<Input>> {
    let mut inputs = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let language = match entry.path().extension().and_then(|extension| extension.to_str()) {
            Some("json") => Language::Json,
            Some("c") => Language::C,
            _ => continue,
        };
        let name = entry.file_name().to_string_lossy().into_owned();
        inputs.push(Input { name, language, origin: Origin::File(entry.path()) });
    }
    if inputs.is_empty() {
        return Err(std::io::Error::other("no .json or .c file here"));
    }
    inputs.sort_by_key(|input| (input.language as u8, input.name.clone()));
    Ok(inputs)
}

/// A linear congruential generator.
struct Rng(u64);

impl Rng {
    fn below(&mut self, n: u64) -> u64 {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) % n
    }

    fn pick<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        choices[self.below(choices.len() as u64) as usize]
    }

    /// Up to `most` small letters.
    fn word(&mut self, most: u64) -> String {
        (0..=self.below(most)).map(|_| char::from(b'a' + self.below(26) as u8)).collect()
    }

    /// Up to `most` words.
    fn sentence(&mut self, most: u64) -> String {
        (0..=self.below(most)).map(|_| self.word(9)).collect::<Vec<_>>().join(" ")
    }
}
