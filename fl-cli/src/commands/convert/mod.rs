//! `fl convert`: a family of forms to a file. A new form needs a variant and an arm here.

mod automaton;
mod stratified;

use fl_core::bnf::Bnf;
use fl_core::theory::Fa;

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
    /// The construction, where there are several
    #[arg(long)]
    method: Option<Method>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Method {
    /// Expression to automaton by Thompson's construction (the default)
    Thompson,
    /// Expression to automaton by marking places
    #[value(alias = "place-marking", alias = "glushkov")]
    Places,
}

#[derive(Debug, Clone, Copy, clap::ValueEnum)]
enum Form {
    /// A finite automaton, perhaps with ε-moves
    Nfa,
    /// A deterministic automaton, by the subset construction
    Dfa,
    /// A deterministic automaton with no move missing
    CompleteDfa,
    /// The least deterministic automaton, with no dead state
    MinDfa,
    /// With at most one precedence relation between two symbols
    Stratified,
}

impl Convert {
    pub(super) fn run(&self, cx: &mut Context) -> Result<Answer, Failure> {
        let by_places = self.method == Some(Method::Places);
        match self.to {
            Form::Nfa => automaton::run(&self.operand, cx, by_places, |fa, _, _| Ok(fa.clone())),
            Form::Dfa => automaton::run(&self.operand, cx, by_places, Fa::determinize),
            Form::CompleteDfa => automaton::run(&self.operand, cx, by_places, Fa::complete),
            Form::MinDfa => automaton::run(&self.operand, cx, by_places, Fa::minimize),
            Form::Stratified => stratified::run(&self.operand, cx),
        }
    }
}

/// A grammar as the result, in the notation of a .cfg file.
pub(super) fn grammar_answer(cx: &Context, bnf: &Bnf) -> Answer {
    cx.answer(Status::Yes, || grammar_json(bnf), || Document::new().verbatim(bnf.to_string()))
}
