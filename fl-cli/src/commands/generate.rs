//! `fl gen`.

use std::fs;
use std::path::{Path, PathBuf};

use fl_core::plan::Plan;

use crate::context::Context;
use crate::failure::{Failure, Status};
use crate::input::Operand;
use crate::output::{Answer, Document, Object, write_atomically};

/// Generate a parser as readable Rust
#[derive(Debug, clap::Args)]
pub(crate) struct Gen {
    #[command(flatten)]
    operand: Operand,
    /// Write to this file, which is left as it was on any error [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Gen {
    pub(super) fn run(&self, cx: &mut Context) -> Result<Answer, Failure> {
        let output = self.output.as_deref().filter(|&path| path != Path::new("-"));
        if output.is_some_and(|path| is_same_file(path, self.operand.path())) {
            let message = format!("the parser would overwrite its grammar, {}", self.operand.name());
            return Err(Failure::usage(message, "give `-o` a file that ends in .rs"));
        }
        let grammar = self.operand.grammar(cx)?;
        let plan = cx.plan(grammar)?;
        let code = source(cx, &plan)?;
        let Some(path) = output else {
            return Ok(cx.answer(
                Status::Yes,
                || Object::new().with("code", &*code),
                || Document::new().verbatim(&code),
            ));
        };
        write_atomically(path, &code)?;
        Ok(cx.answer(Status::Yes, || Object::new().with("file", path.display().to_string()), Document::new))
    }
}

/// The Rust source of a plan's parser.
pub(super) fn source(cx: &mut Context, plan: &Plan) -> Result<String, Failure> {
    fl_gen::__private::module_source(plan, &cx.sources, &mut cx.diagnostics).ok_or(Failure::Refused)
}

fn is_same_file(one: &Path, other: &Path) -> bool {
    matches!((fs::canonicalize(one), fs::canonicalize(other)), (Ok(one), Ok(other)) if one == other)
}
