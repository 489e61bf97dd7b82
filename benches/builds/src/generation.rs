//! The unoptimised generator beside rustc's check of what it wrote, each as a whole process.
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::usage::Usage;
use crate::{Options, Result, root, shapes};

const SIZES: [usize; 2] = [300, 3000];

/// What a build script does. A warning would mean that a part of the grammar is not measured.
pub fn generate(grammar: &str, output: &str) -> Result {
    fl_gen::Builder::new(grammar).out_dir(".").out_file(output).cargo_directives(false).deny_warnings(true).try_build()?;
    Ok(())
}

/// A folder with the runtime's metadata, which also serves as `OUT_DIR`.
struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Result<Self> {
        let folder = Self(tempfile::tempdir()?);
        Usage::of(folder.rustc(&root().join("fl-runtime/src/lib.rs")).args(["--crate-name", "fl_runtime"]))?;
        Ok(folder)
    }

    fn file(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// As `cargo check` runs it, but not incrementally, which would take longer.
    fn rustc(&self, library: &Path) -> Command {
        let mut rustc = Command::new(Path::new(env!("CARGO")).with_file_name("rustc"));
        rustc.args(["--edition=2024", "--crate-type=lib", "--emit=metadata"]).arg(library);
        rustc.current_dir(&self.0).env("OUT_DIR", self.0.path());
        rustc
    }

    fn check(&self, library: &Path) -> Result<Usage> {
        Usage::of(self.rustc(library).args(["--extern", "fl_runtime=libfl_runtime.rmeta"]))
    }

    fn generate(&self, grammar: &Path, output: &str) -> Result<Usage> {
        let _ = fs::remove_file(self.file(output));
        Usage::of(Command::new(std::env::current_exe()?).arg("generate").arg(grammar).arg(self.file(output)))
    }
}

pub fn lua(options: &Options<'_>) -> Result {
    let (folder, example) = (Folder::new()?, root().join("examples/lua/src"));
    let steps: [&dyn Fn() -> Result<Usage>; 2] =
        [&|| folder.generate(&example.join("lua.fl"), "lua.rs"), &|| folder.check(&example.join("lib.rs"))];
    let usages = Usage::medians(options.rounds, &steps, |step| step())?;
    println!("| Step | Elapsed ms | CPU ms | Share of the check's CPU time |\n|{}", " --- |".repeat(4));
    for (step, Usage { elapsed, cpu, .. }) in ["Generating", "Checking"].iter().zip(&usages) {
        println!("| {step} | {:.0} | {:.0} | {:.2} |", elapsed * 1e3, cpu * 1e3, cpu / usages[1].cpu);
    }
    Ok(())
}

pub fn grammars(options: &Options<'_>) -> Result {
    let folder = Folder::new()?;
    println!("| Shape | Generating, CPU s | Peak MB | Code, MB | Checking, CPU s |\n|{}", " --- |".repeat(5));
    for shape in shapes::ALL.iter().filter(|shape| options.wants(shape.name)) {
        let (grammar, code) = (|rules| folder.file(&format!("g{rules}.fl")), |rules| format!("g{rules}.rs"));
        SIZES.iter().try_for_each(|&rules| fs::write(grammar(rules), (shape.grammar)(rules)))?;
        let made = Usage::medians(options.rounds, &SIZES, |&rules| folder.generate(&grammar(rules), &code(rules)))?;
        let checked = Usage::medians(1, &SIZES, |&rules| folder.check(&folder.file(&code(rules))))?;
        let bytes = SIZES.map(|rules| fs::metadata(folder.file(&code(rules))).map_or(f64::NAN, |file| file.len() as f64));
        let cell = |digits, figure: &dyn Fn(usize) -> f64| {
            format!("{:.digits$}, {:.digits$} ({:.1})", figure(0), figure(1), figure(1) / figure(0))
        };
        let (time, memory) = (cell(2, &|size| made[size].cpu), cell(0, &|size| made[size].megabytes));
        let (size, check) = (cell(2, &|size| bytes[size] / 1e6), cell(1, &|size| checked[size].cpu));
        println!("| {} | {time} | {memory} | {size} | {check} |", shape.name);
    }
    Ok(())
}
