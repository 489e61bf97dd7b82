//! `fl completions`.

use clap_complete::Shell;

use crate::context::Context;
use crate::failure::{Failure, Status};
use crate::output::{Answer, Document, Object};

/// Print a script that completes fl's commands and flags in a shell
#[derive(Debug, clap::Args)]
pub(crate) struct Completions {
    /// The shell
    shell: Shell,
}

impl Completions {
    pub(super) fn run(&self, cx: &mut Context) -> Result<Answer, Failure> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut crate::command(), "fl", &mut script);
        let script = String::from_utf8_lossy(&script);
        Ok(cx.answer(
            Status::Yes,
            || Object::new().with("script", &*script),
            || Document::new().verbatim(&*script),
        ))
    }
}
