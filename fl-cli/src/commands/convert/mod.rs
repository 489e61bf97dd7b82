//! `fl convert`: a family of forms to a file. A new form needs a variant and an arm here.

mod automaton;
mod context_free;
mod ebnf;
mod jflap;
mod regex;
mod regular_grammar;
mod stratified;
mod yacc;

use std::path::{Path, PathBuf};

use fl_core::bnf::{Bnf, Side};
use fl_core::theory::{self, ExpressionMethod, Fa};

use crate::context::Context;
use crate::failure::{Failure, Status};
use crate::input::Operand;
use crate::output::{Answer, Document, Object, grammar_json};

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
    /// The notation of `--to regex` [default: book]
    #[arg(long)]
    syntax: Option<regex::Syntax>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Method {
    /// Expression to automaton by Thompson's construction (the default)
    Thompson,
    /// Expression to automaton by marking places
    #[value(alias = "place-marking", alias = "glushkov")]
    Places,
    /// Automaton to expression by removing states
    Elimination,
    /// Automaton to expression by equations
    #[value(alias = "equations")]
    Arden,
    /// Automaton to expression by removing edges
    EdgeRemoval,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Form {
    /// A finite automaton, perhaps with ε-moves
    Nfa,
    /// A deterministic automaton, by the subset construction
    Dfa,
    /// A deterministic automaton with no move missing
    CompleteDfa,
    /// The least deterministic automaton, with no dead state; or the least Mealy or Moore machine
    #[value(alias = "minimal")]
    MinDfa,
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
    /// A file for JFLAP 7
    Jff,
    /// A file for Bison
    #[value(alias = "y", alias = "bison")]
    Yacc,
    /// EBNF in the style of the W3C
    Ebnf,
    /// A simplified regular expression
    Regex,
    /// A grammar with rules like `A -> a B` and `A -> a`
    RightRegular,
    /// A grammar with rules like `A -> B a` and `A -> a`
    LeftRegular,
    /// Plain rules; for an automaton, one for each move
    Grammar,
    /// A regular grammar with `A -> ε` in place of rules like `A -> a`
    NoFinalRules,
    /// A regular grammar with its start symbol on no right side
    NoStartOnRight,
    /// With at most one precedence relation between two symbols
    Stratified,
    /// A pushdown automaton
    Pda,
    /// A Turing machine
    Tm,
    /// A Turing machine as a string of `a` and `b`
    TmCode,
    /// A machine that writes on its moves
    Mealy,
    /// A machine that writes in its states
    Moore,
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
        let expression_method = self.expression_method()?;
        if matches!(self.to, Form::Yacc | Form::Fl) {
            // These forms keep the precedence, which the operand must know before it is read.
            self.operand.precedence(cx)?;
        }
        if let Some(machine) = self.operand.machine(cx)?
            && !matches!(self.to, Form::Jff)
            && let Some(answer) = machine.convert(cx, self.to)?
        {
            return Ok(answer);
        }
        match self.to {
            Form::Pda => crate::machines::pushdown::from_grammar(&self.operand, cx),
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
            Form::Reduced => context_free::reduced(&self.operand, cx),
            Form::EpsilonFree => context_free::run(&self.operand, cx, theory::without_epsilon_rules),
            Form::UnitFree => context_free::run(&self.operand, cx, theory::without_unit_rules),
            Form::NoLeftRecursion => context_free::run(&self.operand, cx, theory::without_left_recursion),
            Form::LeftFactored => context_free::run(&self.operand, cx, theory::left_factored),
            Form::Cnf => context_free::run(&self.operand, cx, theory::chomsky_normal_form),
            Form::Gnf => context_free::run(&self.operand, cx, theory::greibach_normal_form),
            Form::Fl => context_free::fl(&self.operand, cx),
            Form::Ebnf => ebnf::run(&self.operand, cx),
            Form::Jff => jflap::run(&self.operand, cx),
            Form::Yacc => yacc::run(&self.operand, cx),
            Form::Regex => regex::run(&self.operand, expression_method, self.syntax, cx),
            Form::RightRegular => regular_grammar::regular(&self.operand, Side::Right, cx),
            Form::LeftRegular => regular_grammar::regular(&self.operand, Side::Left, cx),
            Form::Grammar if self.operand.is_automaton_or_expression(cx)? => {
                regular_grammar::plain(&self.operand, cx)
            }
            Form::Grammar => context_free::plain(&self.operand, cx),
            Form::NoFinalRules => regular_grammar::without_final_rules(&self.operand, cx),
            Form::NoStartOnRight => regular_grammar::without_start_on_right(&self.operand, cx),
            Form::Tm | Form::TmCode => crate::machines::turing::convert(&self.operand, cx, self.to),
            Form::Stratified => stratified::run(&self.operand, cx),
            Form::Mealy | Form::Moore => Err(self.no_such_form("a Mealy or a Moore machine")),
        }
    }

    fn no_such_form(&self, needed: &str) -> Failure {
        Failure::usage(format!("{} cannot be given this form", self.operand.name()), format!("give {needed}"))
    }

    /// The method for `--to regex`, if the options and the form go together.
    fn expression_method(&self) -> Result<Option<ExpressionMethod>, Failure> {
        let method = match self.method {
            Some(Method::Elimination) => Some(ExpressionMethod::Elimination),
            Some(Method::Arden) => Some(ExpressionMethod::Arden),
            Some(Method::EdgeRemoval) => Some(ExpressionMethod::EdgeRemoval),
            _ => None,
        };
        match self.to {
            Form::Regex if self.method.is_some() && method.is_none() => Err(Failure::usage(
                "this `--method` makes no expression",
                "choose `elimination`, `arden` or `edge-removal`",
            )),
            Form::Regex => Ok(method),
            _ if method.is_some() || self.syntax.is_some() => {
                let option = if method.is_some() { "this `--method`" } else { "`--syntax`" };
                Err(Failure::usage(format!("{option} goes only with `--to regex`"), "leave it out"))
            }
            _ => Ok(None),
        }
    }
}

/// A grammar as the result, in the notation of a .cfg file.
pub(crate) fn grammar_answer(cx: &Context, bnf: &Bnf) -> Answer {
    cx.answer(Status::Yes, || grammar_json(bnf), || Document::new().verbatim(bnf.to_string()))
}

/// A file in another notation as a result.
fn text_answer(cx: &Context, text: &str) -> Answer {
    cx.answer(Status::Yes, || Object::new().with("text", text), || Document::new().verbatim(text))
}
