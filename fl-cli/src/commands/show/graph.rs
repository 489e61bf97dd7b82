//! `fl show graph`.

use std::path::PathBuf;

use fl_core::theory::{Diagram, Fa};
use serde_json::json;

use crate::context::Context;
use crate::failure::{Failure, Status};
use crate::input::{Content, Operand};
use crate::output::{Answer, Document, Format, Object};
use crate::picture;

/// The state diagram of an automaton, a machine or a grammar's lexer, as DOT or SVG
#[derive(Debug, clap::Args)]
pub(crate) struct GraphView {
    #[command(flatten)]
    operand: Operand,
    /// Write it to this file; as SVG if the name ends in .svg
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl GraphView {
    pub(super) fn run(&self, cx: &mut Context) -> Result<Answer, Failure> {
        let diagram = diagram(&self.operand, cx)?;
        let is_svg_file =
            self.output.as_ref().is_some_and(|path| path.extension().is_some_and(|it| it == "svg"));
        let text = match cx.format {
            _ if cx.json => String::new(),
            Format::Svg => picture::graph_svg(&diagram, &cx.limits)?,
            Format::Text if is_svg_file => picture::graph_svg(&diagram, &cx.limits)?,
            _ => picture::dot(&diagram),
        };
        let answer = cx.answer(Status::Yes, || json(&diagram), || Document::new().verbatim(text));
        match &self.output {
            Some(path) => answer.save(cx, path),
            None => Ok(answer),
        }
    }
}

/// The diagram of a machine or an automaton, or of a grammar's lexer.
pub(crate) fn diagram(operand: &Operand, cx: &mut Context) -> Result<Diagram, Failure> {
    let diagram = match operand.content(cx)? {
        Content::Machine(machine) => machine.graph(),
        Content::Fl(grammar) => Some(super::lexer::diagram(grammar, &cx.lexer(grammar)?)),
        _ => Some(automaton_diagram(&operand.automaton(cx)?)),
    };
    diagram.ok_or_else(|| Failure::usage("this has no state diagram", "draw an automaton or machine"))
}

fn automaton_diagram(automaton: &Fa) -> Diagram {
    let mut diagram = Diagram::new();
    for state in automaton.states() {
        diagram.add_state(
            automaton.state_name(state),
            automaton.starts().contains(&state),
            automaton.is_accepting(state),
        );
    }
    for edge in automaton.edges() {
        diagram.add_move(
            edge.from.index(),
            edge.to.index(),
            edge.letter.map_or("ε", |it| automaton.letter_name(it)),
        );
    }
    diagram
}

fn json(diagram: &Diagram) -> Object {
    let states = diagram
        .states()
        .iter()
        .map(|it| json!({ "label": it.label, "start": it.is_start, "accept": it.is_accepting }));
    Object::new().with_list("states", states).with_list("arrows", diagram.arrows().map(|arrow| json!(arrow)))
}
