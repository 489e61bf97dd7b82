//! `fl convert`: a family of forms to a file. A new form needs a variant and an arm here.

mod stratified;

use fl_core::bnf::Bnf;

use crate::context::Context;
use crate::failure::{Failure, Status};
use crate::input::Operand;
use crate::output::{Answer, Document, grammar_json};

/// Rewrite a grammar in another form, for the same language
#[derive(Debug, clap::Args)]
pub(crate) struct Convert {
    #[command(flatten)]
    operand: Operand,
    /// The form to give it
    #[arg(long, value_name = "FORM")]
    to: Form,
}

#[derive(Debug, Clone, Copy, clap::ValueEnum)]
enum Form {
    /// With at most one precedence relation between two symbols
    Stratified,
}

impl Convert {
    pub(super) fn run(&self, cx: &mut Context) -> Result<Answer, Failure> {
        match self.to {
            Form::Stratified => stratified::run(&self.operand, cx),
        }
    }
}

/// A grammar as the result, in the notation of a .cfg file.
fn grammar_answer(cx: &Context, bnf: &Bnf) -> Answer {
    cx.answer(Status::Yes, || grammar_json(bnf), || Document::new().verbatim(bnf.to_string()))
}
