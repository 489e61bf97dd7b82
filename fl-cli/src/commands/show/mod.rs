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
mod railroad;
mod relation_tables;
mod rounds;
mod sentence_split;
mod sets;

pub(super) use self::graph::diagram;
use crate::context::Context;
use crate::failure::Failure;
use crate::input::Operand;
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
    Railroad(railroad::RailroadView),
    Monoid(monoid::MonoidView),
    Pumping(pumping::PumpingView),
}

impl View {
    /// The views that a report ends with, each after its title and its name.
    pub(super) fn tables(operand: &Operand) -> [(&'static str, &'static str, View); 6] {
        let it = || operand.clone();
        [
            ("FIRST", "first", View::First(sets::Sets::new(it()))),
            ("FOLLOW", "follow", View::Follow(sets::Sets::new(it()))),
            ("LL table", "ll-table", View::LlTable(ll_table::LlTableView::new(it()))),
            ("Precedence", "precedence", View::Precedence(precedence::PrecedenceView::new(it()))),
            ("Functions", "functions", View::Functions(functions::FunctionsView::new(it()))),
            ("Lexer", "lexer", View::Lexer(lexer::LexerView::new(it()))),
        ]
    }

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
            View::Railroad(view) => view.run(cx),
            View::Monoid(view) => view.run(cx),
            View::Pumping(view) => view.run(cx),
        }
    }
}
