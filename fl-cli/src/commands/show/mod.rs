//! `fl show`: the views, one to a file. A new one needs its file and three lines here.

mod functions;
mod graph;
mod lexer;
mod ll_table;
mod lookahead;
mod lr;
mod monoid;
mod precedence;
mod pumping;
mod relation_tables;
mod rounds;
mod sentence_split;
mod sets;

use crate::context::Context;
use crate::failure::Failure;
use crate::output::Answer;

/// Print a set, table or automaton of a grammar
#[derive(Debug, clap::Subcommand)]
#[command(subcommand_value_name = "VIEW", subcommand_help_heading = "Views")]
pub(crate) enum View {
    /// FIRST_k: how the text of each rule can begin
    First(sets::Sets),
    /// FOLLOW_k: what can come after each rule
    Follow(sets::Sets),
    LlTable(ll_table::LlTableView),
    Lr(lr::LrView),
    Precedence(precedence::PrecedenceView),
    Functions(functions::FunctionsView),
    Lexer(lexer::LexerView),
    Graph(graph::GraphView),
    Monoid(monoid::MonoidView),
    Pumping(pumping::PumpingView),
}

impl View {
    pub(super) fn run(&self, cx: &mut Context) -> Result<Answer, Failure> {
        match self {
            View::First(view) => view.first(cx),
            View::Follow(view) => view.follow(cx),
            View::LlTable(view) => view.run(cx),
            View::Lr(view) => view.run(cx),
            View::Precedence(view) => view.run(cx),
            View::Functions(view) => view.run(cx),
            View::Lexer(view) => view.run(cx),
            View::Graph(view) => view.run(cx),
            View::Monoid(view) => view.run(cx),
            View::Pumping(view) => view.run(cx),
        }
    }
}
