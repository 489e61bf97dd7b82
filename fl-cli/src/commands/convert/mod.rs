//! `fl convert`: a family of forms to a file. A new form needs a variant and an arm here.

mod automaton;
mod context_free;
mod stratified;

use std::path::{Path, PathBuf};

use fl_core::bnf::Bnf;
use fl_core::theory::{self, Fa};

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
    /// Write to this file, which is left as it was on any error [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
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
    /// Plain rules, in textbook notation
    Grammar,
    /// With no useless symbols or states
    Reduced,
    /// With no ε-rules or ε-moves
    EpsilonFree,
    /// With no rules `A -> B`
    UnitFree,
    /// With no left recursion, direct or not
    NoLeftRecursion,
    /// With no two right sides of a nonterminal that begin alike
    LeftFactored,
    /// Chomsky normal form
    Cnf,
    /// Greibach normal form
    Gnf,
    /// A .fl file for the generator
    Fl,
    /// With at most one precedence relation between two symbols
    Stratified,
}

impl Convert {
    pub(super) fn run(&self, cx: &mut Context) -> Result<Answer, Failure> {
        let answer = self.convert(cx)?;
        match self.output.as_deref().filter(|&path| path != Path::new("-")) {
            Some(path) if answer.status == Status::Yes => answer.save(cx, path),
            _ => Ok(answer),
        }
    }

    fn convert(&self, cx: &mut Context) -> Result<Answer, Failure> {
        let by_places = self.method == Some(Method::Places);
        match self.to {
            Form::Nfa => automaton::run(&self.operand, cx, by_places, |fa, _, _| Ok(fa.clone())),
            Form::Dfa => automaton::run(&self.operand, cx, by_places, Fa::determinize),
            Form::CompleteDfa => automaton::run(&self.operand, cx, by_places, Fa::complete),
            Form::MinDfa => automaton::run(&self.operand, cx, by_places, Fa::minimize),
            Form::EpsilonFree if self.operand.is_automaton_or_expression(cx)? => {
                automaton::run(&self.operand, cx, by_places, Fa::remove_epsilon)
            }
            Form::Reduced if self.operand.is_automaton_or_expression(cx)? => {
                automaton::run(&self.operand, cx, by_places, |fa, _, working| Ok(fa.trim(working)))
            }
            Form::Grammar => context_free::plain(&self.operand, cx),
            Form::Reduced => context_free::reduced(&self.operand, cx),
            Form::EpsilonFree => context_free::run(&self.operand, cx, theory::without_epsilon_rules),
            Form::UnitFree => context_free::run(&self.operand, cx, theory::without_unit_rules),
            Form::NoLeftRecursion => context_free::run(&self.operand, cx, theory::without_left_recursion),
            Form::LeftFactored => context_free::run(&self.operand, cx, theory::left_factored),
            Form::Cnf => context_free::run(&self.operand, cx, theory::chomsky_normal_form),
            Form::Gnf => context_free::run(&self.operand, cx, theory::greibach_normal_form),
            Form::Fl => context_free::fl(&self.operand, cx),
            Form::Stratified => stratified::run(&self.operand, cx),
        }
    }
}

/// A grammar as the result, in the notation of a .cfg file.
pub(super) fn grammar_answer(cx: &Context, bnf: &Bnf) -> Answer {
    cx.answer(Status::Yes, || grammar_json(bnf), || Document::new().verbatim(bnf.to_string()))
}
