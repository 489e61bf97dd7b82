//! A finite automaton as a result.

use fl_core::automata::StateId;
use fl_core::theory::Fa;
use serde_json::json;

use super::{Answer, Document, Object};
use crate::context::Context;
use crate::failure::Status;

/// An automaton in the notation of a .fa file, or as JSON.
pub(crate) fn automaton_answer(cx: &Context, fa: &Fa) -> Answer {
    cx.answer(Status::Yes, || automaton_json(fa), || Document::new().verbatim(fa.to_string()))
}

/// `start` is one state, so several start states get a new one before them.
fn automaton_json(fa: &Fa) -> Object {
    let &[start] = fa.starts() else { return automaton_json(&fa.clone().with_one_start()) };
    let names = fa.distinct_names();
    let name = |state: StateId| &*names[state.index()];
    let letter = |letter| fa.letter_name(letter);
    Object::new()
        .with("alphabet", fa.alphabet())
        .with_list("states", fa.states().map(|state| name(state).into()))
        .with("start", name(start))
        .with_list(
            "accept",
            fa.states().filter(|&state| fa.is_accepting(state)).map(|state| name(state).into()),
        )
        .with_list(
            "transitions",
            fa.edges().iter().map(|edge| json!([name(edge.from), edge.letter.map(letter), name(edge.to)])),
        )
}
