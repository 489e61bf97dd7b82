//! What every command works with.

use fl_core::grammar::Grammar;
use fl_core::lexer::Lexer;
use fl_core::plan::Plan;
use fl_core::theory::Working;
use fl_core::{Diagnostics, Limits, Sources};

use crate::failure::{Failure, Status};
use crate::input::ReadOptions;
use crate::output::{Answer, Body, Document, Format, Object};

/// The global options, the texts read so far, and what there is to say about them.
#[derive(Debug, Default)]
pub(crate) struct Context {
    /// The limits that were given as flags.
    pub(crate) limits: Limits,
    pub(crate) json: bool,
    /// Whether to show the working as well as the result.
    pub(crate) steps: bool,
    pub(crate) format: Format,
    /// The value of `--width`.
    pub(crate) width: Option<usize>,
    pub(crate) reading: ReadOptions,
    pub(crate) sources: Sources,
    /// Printed when the command ends, however it ends.
    pub(crate) diagnostics: Diagnostics,
    /// Whether an operand or input has consumed standard input.
    pub(crate) stdin_taken: bool,
}

impl Context {
    /// A result in the form that was asked for. The other form is never built.
    pub(crate) fn answer(
        &self,
        status: Status,
        json: impl FnOnce() -> Object,
        document: impl FnOnce() -> Document,
    ) -> Answer {
        Answer { status, body: if self.json { Body::Json(json()) } else { Body::Document(document()) } }
    }

    /// A working that keeps its steps if `--steps` asks for them.
    pub(crate) fn working(&self) -> Working {
        Working::new(self.steps)
    }

    pub(crate) fn lexer(&mut self, grammar: &Grammar) -> Result<Lexer, Failure> {
        Lexer::build(grammar, &mut self.diagnostics).ok_or(Failure::Refused)
    }

    pub(crate) fn plan(&mut self, grammar: Grammar) -> Result<Plan, Failure> {
        Plan::build(grammar, &mut self.diagnostics).ok_or(Failure::Refused)
    }
}
