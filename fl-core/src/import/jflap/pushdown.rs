//! Pushdown automata. JFLAP's stack starts as `Z`, and its files do not say how an automaton accepts.

use super::graph::Graph;
use super::names;
use super::sheet::{Sheet, field};
use super::xml::{Element, Reader};
use crate::theory::{Acceptance, Pda, PdaMove, StackSymbolId};
use crate::{Diagnostic, Diagnostics};

const BOTTOM: char = 'Z';

pub(super) fn read(reader: &mut Reader) -> Result<Pda, Diagnostic> {
    let graph = Graph::read(reader)?;
    let (letters, stack) = (reader.alphabet(&["input_alph"]), reader.alphabet(&["stack_alph"]));
    let mut pda = Pda::new(&graph.states[0].name);
    for state in &graph.states[1..] {
        pda.add_state(&state.name);
    }
    pda.states().zip(&graph.states).for_each(|(id, state)| pda.set_accepting(id, state.is_final));
    pda.set_start(graph.start);
    let bottom = reader.body.members("BOS_symbol").map(Element::text).find(|name| !name.is_empty());
    let bottom = pda.stack_symbol(&bottom.unwrap_or_else(|| BOTTOM.into()));
    pda.set_initial_stack(vec![bottom]);
    for arrow in &graph.arrows {
        let read = reader.string(arrow.element, graph.input_tag, &letters);
        let read = read.iter().map(|name| pda.letter(name)).collect();
        let [pop, push] = ["pop", "push"].map(|tag| {
            reader.string(arrow.element, tag, &stack).iter().map(|name| pda.stack_symbol(name)).collect()
        });
        pda.add_move(PdaMove { from: arrow.from, read, pop, push, to: arrow.to });
    }
    if !graph.states.iter().any(|state| state.is_final) {
        pda.set_acceptance(Acceptance::EmptyStack);
        let message = "no state is final, so the automaton accepts by empty stack";
        reader.warn(reader.body, message, "to accept by final state, mark one");
    }
    Ok(pda)
}

/// An automaton that accepts the same words by final state. Unless the stack starts as one symbol, which can
/// be called `Z`, that is a marker under the automaton's own stack, which shows when that is empty.
pub(super) fn write(pda: &Pda, warnings: &mut Diagnostics) -> Result<String, Diagnostic> {
    let acceptance = pda.acceptance();
    let bottom = match pda.initial_stack() {
        &[only] if !acceptance.needs_empty_stack() => Some(only.index()),
        _ => None,
    };
    let mut names: Vec<_> = pda.stack_alphabet().iter().map(String::as_str).collect();
    if let Some(name) = bottom.map(|index| names.remove(index)).filter(|&name| name != "Z") {
        warnings.push(Diagnostic::warning(
            "renamed",
            format!("`{name}` is renamed `Z`, with which JFLAP's stack starts"),
        ));
    }
    let mut symbols = names::characters(&names, |c| c != BOTTOM, "stack symbols", warnings)?;
    bottom.into_iter().for_each(|index| symbols.insert(index, BOTTOM));
    let string = |ids: &[StackSymbolId]| ids.iter().map(|id| symbols[id.index()]).collect::<String>();
    let label =
        |read: &str, pop: &str, push: &str| field("read", read) + &field("pop", pop) + &field("push", push);

    let mut sheet = Sheet::default();
    for state in pda.states() {
        sheet.add_state(&pda.state_name(state), pda.is_accepting(state) && !acceptance.needs_empty_stack());
    }
    sheet.start = pda.start().index();
    if bottom.is_none() && !pda.initial_stack().is_empty() {
        sheet.start = sheet.add_state("begin", false);
        let push = format!("{}{BOTTOM}", string(pda.initial_stack()));
        sheet.add_transition(sheet.start, pda.start().index(), label("", "Z", &push));
    }
    for step in pda.moves() {
        let read =
            step.read.iter().map(|&id| names::letter(pda.letter_name(id))).collect::<Result<String, _>>()?;
        sheet.add_transition(
            step.from.index(),
            step.to.index(),
            label(&read, &string(&step.pop), &string(&step.push)),
        );
    }
    if acceptance.needs_empty_stack() {
        let end = sheet.add_state("end", true);
        for state in pda.states().filter(|&state| pda.is_accepting(state) || !acceptance.needs_final_state())
        {
            sheet.add_transition(state.index(), end, label("", "Z", ""));
        }
    } else if !pda.states().any(|state| pda.is_accepting(state)) {
        // Without a final state the file would be taken to accept by empty stack.
        sheet.add_state("end", true);
    }
    Ok(sheet.finish("pda", None))
}
