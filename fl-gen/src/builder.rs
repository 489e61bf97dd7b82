//! The way in from a build script: from a grammar file to a Rust file.

use std::path::{Path, PathBuf};
use std::{env, fs};

use fl_core::grammar::Grammar;
use fl_core::plan::Plan;
use fl_core::{Diagnostic, Diagnostics, Limit, Limits, Sources, Span};

use crate::emit::{self, Target};
use crate::imports::Imports;
use crate::{Error, Report, Style, files, tree};

/// Generates the parser of a grammar file, from a build script: `src/json.fl` gives
/// `$OUT_DIR/json.rs`.
///
/// On an error it prints the diagnostics and ends the process, which fails the build.
/// [`Builder`] has the options.
pub fn build(grammar: impl AsRef<Path>) {
    Builder::new(grammar).build();
}

/// Generates a parser, with options.
///
/// ```
/// use fl_gen::{Builder, Limit};
///
/// # let folder = std::env::temp_dir().join(format!("fl-builder-{}", std::process::id()));
/// # std::fs::create_dir_all(&folder)?;
/// let grammar = folder.join("nested.fl");
/// std::fs::write(&grammar, r#"pub Nested = "(" Nested* ")";"#)?;
///
/// let builder = Builder::new(grammar).limit(Limit::Depth, 1000).deny_warnings(true);
/// assert_eq!(builder.out_dir(&folder).try_build()?, folder.join("nested.rs"));
/// # std::fs::remove_dir_all(folder)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone)]
#[must_use = "nothing is generated until `build`, `try_build` or `generate` is called"]
pub struct Builder {
    grammar: PathBuf,
    out_dir: Option<PathBuf>,
    out_file: Option<PathBuf>,
    limits: Limits,
    lossless: bool,
    deny_warnings: bool,
    cargo_directives: bool,
}

/// The source of a parser.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Generated {
    /// Rust items, to be included in a module.
    pub code: String,
    /// The warnings about the grammar, often none.
    pub warnings: Report,
}

impl Builder {
    /// The defaults, for the grammar file at this path. A build script runs in its crate's root.
    pub fn new(grammar: impl AsRef<Path>) -> Self {
        Self {
            grammar: grammar.as_ref().to_owned(),
            out_dir: None,
            out_file: None,
            limits: Limits::new(),
            lossless: false,
            deny_warnings: false,
            cargo_directives: true,
        }
    }

    /// The directory to write to, which is made if need be. The default is `$OUT_DIR`.
    pub fn out_dir(mut self, directory: impl AsRef<Path>) -> Self {
        self.out_dir = Some(directory.as_ref().to_owned());
        self
    }

    /// The file to write, within the output directory unless the path is absolute. The default is
    /// the name of the grammar file with the extension `rs`.
    pub fn out_file(mut self, file: impl AsRef<Path>) -> Self {
        self.out_file = Some(file.as_ref().to_owned());
        self
    }

    /// Sets a limit, whatever the grammar file sets it to.
    pub fn limit(mut self, limit: Limit, value: usize) -> Self {
        self.limits.set(limit, value);
        self
    }

    /// Whether to add the `parse_*_lossless` functions even if the grammar has no `#![lossless]`.
    pub fn lossless(mut self, add: bool) -> Self {
        self.lossless = add;
        self
    }

    /// Whether a warning fails the build. By default it does not.
    pub fn deny_warnings(mut self, deny: bool) -> Self {
        self.deny_warnings = deny;
        self
    }

    /// Whether to print the `cargo::` lines that track the grammar and show its warnings. By
    /// default they are printed; turn them off outside a build script.
    pub fn cargo_directives(mut self, print: bool) -> Self {
        self.cargo_directives = print;
        self
    }

    /// Writes the parser. On an error it prints the diagnostics and ends the process with status 1.
    pub fn build(&self) {
        if let Err(error) = self.try_build() {
            let colored = env::var_os("CARGO_TERM_COLOR").is_some_and(|choice| choice == "always");
            let style = if colored { Style::Colored } else { Style::Plain };
            match error {
                Error::Grammar(report) => eprintln!("{}", report.render(style)),
                other => eprintln!("error: {other}"),
            }
            std::process::exit(1);
        }
    }

    /// Writes the parser and gives the path of its file.
    ///
    /// # Errors
    ///
    /// If the grammar is unreadable or refused, or the file cannot be written. An older file is
    /// then left as it was.
    pub fn try_build(&self) -> Result<PathBuf, Error> {
        if self.cargo_directives {
            println!("cargo::rerun-if-changed={}", self.grammar.display());
        }
        let mut imports = self.imports();
        let generated = self.generate_with(&mut imports);
        if self.cargo_directives {
            imports
                .paths()
                .iter()
                .for_each(|(path, _)| println!("cargo::rerun-if-changed={}", path.display()));
        }
        let generated = generated?;
        if self.cargo_directives {
            generated.warnings.to_string().lines().for_each(|line| println!("cargo::warning={line}"));
        }
        let path = self.output_path()?;
        let write = || {
            if fs::canonicalize(&path)
                .is_ok_and(|path| fs::canonicalize(&self.grammar).is_ok_and(|g| g == path))
            {
                return Err(std::io::Error::other("it is the grammar file"));
            }
            path.parent().map_or(Ok(()), fs::create_dir_all)?;
            files::write_if_changed(&path, &generated.code)
        };
        match write() {
            Ok(()) => Ok(path),
            Err(source) => Err(Error::Write { path, source }),
        }
    }

    /// Gives the parser as a string. It writes and prints nothing.
    ///
    /// # Errors
    ///
    /// If the grammar is unreadable or refused.
    pub fn generate(&self) -> Result<Generated, Error> {
        self.generate_with(&mut self.imports())
    }

    fn imports(&self) -> Imports {
        Imports::new(Path::new(""), Some(&self.grammar))
    }

    fn generate_with(&self, imports: &mut Imports) -> Result<Generated, Error> {
        let text = files::read_text(&self.grammar, &self.limits);
        let text = text.map_err(|source| Error::Read { path: self.grammar.clone(), source })?;
        let name = self.grammar.display().to_string();
        let generated = compile_with(name, text, imports, &self.limits, &Target::Module, self.lossless)
            .map_err(Error::Grammar)?;
        if self.deny_warnings && !generated.warnings.is_empty() {
            let mut report = generated.warnings;
            let error = Diagnostic::error("denied-warnings", "the grammar has warnings");
            report.diagnostics.push(error.with_note("`Builder::deny_warnings` is on"));
            return Err(Error::Grammar(report));
        }
        Ok(generated)
    }

    fn output_path(&self) -> Result<PathBuf, Error> {
        let default = || Path::new(self.grammar.file_name().unwrap_or_default()).with_extension("rs");
        let file = self.out_file.clone().unwrap_or_else(default);
        if file.is_absolute() {
            return Ok(file);
        }
        let directory = self.out_dir.clone().or_else(|| env::var_os("OUT_DIR").map(PathBuf::from));
        Ok(directory.ok_or(Error::NoOutDir)?.join(file))
    }
}

/// The whole pipeline, for the grammar `text` that messages call `name`.
pub fn compile(
    name: String,
    text: String,
    imports: &mut Imports,
    limits: &Limits,
    target: &Target,
) -> Result<Generated, Report> {
    compile_with(name, text, imports, limits, target, false)
}

fn compile_with(
    name: String,
    text: String,
    imports: &mut Imports,
    limits: &Limits,
    target: &Target,
    lossless: bool,
) -> Result<Generated, Report> {
    let (mut sources, mut diagnostics) = (Sources::new(), Diagnostics::new());
    let file = sources.add(name, text);
    let code = fl_core::read::fl_with_imports(&mut sources, file, imports, limits, &mut diagnostics)
        .and_then(|mut grammar| {
            grammar.lossless = grammar.lossless.or(lossless.then(|| Span::new(file, 0..0)));
            source(grammar, &sources, target, &mut diagnostics)
        });
    diagnostics.sort();
    let report = Report { sources, diagnostics };
    match code {
        Some(code) => Ok(Generated { code, warnings: report }),
        None => Err(report),
    }
}

/// The parser of `grammar` and the types of its tree, or `None` if that added errors to `diagnostics`.
pub fn source(
    mut grammar: Grammar,
    sources: &Sources,
    target: &Target,
    diagnostics: &mut Diagnostics,
) -> Option<String> {
    let types = tree::add_types(&mut grammar, target, diagnostics);
    emit::check_size(&grammar, types.as_ref().map_or(0, String::len), diagnostics)?;
    let plan = Plan::build(grammar, diagnostics)?;
    let code = emit::module(&plan, sources, target, diagnostics)? + &types?;
    emit::check_size(plan.grammar(), code.len(), diagnostics)?;
    Some(code)
}
