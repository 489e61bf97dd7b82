//! The commands, one to a file. A new one needs its file and three lines here.

mod check;
mod combine;
mod compare;
mod completions;
mod convert;
mod generate;
mod lex;
mod parse;
mod pcp;
mod report;
mod sample;
mod show;

pub(crate) use self::check::Findings;
pub(crate) use self::combine::Operation;
pub(crate) use self::convert::Form;
pub(crate) use self::convert::grammar_answer;
use crate::context::Context;
use crate::failure::Failure;
use crate::output::Answer;

#[derive(Debug, clap::Subcommand)]
pub(crate) enum Command {
    Check(check::Check),
    #[command(subcommand)]
    Show(show::View),
    Report(report::Report),
    Lex(lex::Lex),
    Parse(parse::Parse),
    Gen(generate::Gen),
    Completions(completions::Completions),
    Sample(sample::Sample),
    Convert(convert::Convert),
    Combine(combine::Combine),
    Compare(compare::Compare),
    Pcp(pcp::Pcp),
}

impl Command {
    /// Whether the result can be a picture.
    pub(crate) fn draws(&self) -> bool {
        matches!(self, Command::Parse(_) | Command::Show(show::View::Graph(_) | show::View::Railroad(_)))
    }

    pub(crate) fn run(&self, cx: &mut Context) -> Result<Answer, Failure> {
        match self {
            Command::Check(command) => command.run(cx),
            Command::Show(view) => view.run(cx),
            Command::Report(command) => command.run(cx),
            Command::Lex(command) => command.run(cx),
            Command::Parse(command) => command.run(cx),
            Command::Sample(command) => command.run(cx),
            Command::Completions(command) => command.run(cx),
            Command::Gen(command) => command.run(cx),
            Command::Convert(command) => command.run(cx),
            Command::Combine(command) => command.run(cx),
            Command::Compare(command) => command.run(cx),
            Command::Pcp(command) => command.run(cx),
        }
    }
}
