//! Mealy and Moore machines. JFLAP 8 keeps their outputs apart, in an output function.

use rustc_hash::FxHashMap;

use super::graph::Graph;
use super::names;
use super::sheet::{Sheet, field};
use super::xml::{Element, Reader};
use crate::Diagnostic;
use crate::automata::StateId;
use crate::theory::{Transducer, TransducerKind};

pub(super) fn read(reader: &mut Reader, kind: TransducerKind) -> Result<Transducer, Diagnostic> {
    let (graph, alphabet) = (Graph::read(reader)?, reader.alphabet(&["input_alph"]));
    let text = |parent: Element, tag| parent.child(tag).map(Element::text);
    let mut function = FxHashMap::default();
    for entry in reader.body.members("output_set") {
        let cause = (graph.state(entry.required("state")?)?, text(entry, "input"));
        function.insert(cause, text(entry, "output").unwrap_or_default());
    }
    let output = |element, tag, cause| {
        text(element, tag).or_else(|| function.get(&cause).cloned()).unwrap_or_default()
    };
    let mut machine = Transducer::new(kind);
    for (index, state) in graph.states.iter().enumerate() {
        machine.add_state(&state.name, output(state.element, "output", (StateId::new(index), None)));
    }
    machine.set_start(graph.start);
    for arrow in &graph.arrows {
        let input = text(arrow.element, graph.input_tag).unwrap_or_default();
        let refusal = |feature, help| {
            let place = arrow.element.child(graph.input_tag).unwrap_or(arrow.element);
            place.unsupported(&format!("Mealy and Moore machines with {feature}"), help)
        };
        let letter = match &alphabet.split(&input)[..] {
            [letter] => machine.letter(letter),
            [] => return Err(refusal("ε-moves", "let every transition read one symbol")),
            _ => return Err(refusal("moves that read a string", "let every transition read one symbol")),
        };
        if !machine.add_move(
            arrow.from,
            letter,
            arrow.to,
            &output(arrow.element, "transout", (arrow.from, Some(input))),
        ) {
            return Err(refusal("a choice of moves", "keep one transition for each state and symbol"));
        }
    }
    Ok(machine)
}

pub(super) fn write(machine: &Transducer) -> Result<String, Diagnostic> {
    let output = |tag, text: &str| match text.chars().all(names::is_xml) {
        true => Ok(field(tag, text)),
        false => Err(names::cannot_hold(
            &format!("the output {text:?}"),
            "XML has no such character",
            "use another",
        )),
    };
    let mut sheet = Sheet::default();
    for state in machine.states() {
        let fields = match machine.kind() {
            TransducerKind::Mealy => String::new(),
            TransducerKind::Moore => output("output", machine.state_output(state))?,
        };
        sheet.add_state_with(machine.state_name(state), fields);
        for (letter, to, written) in machine.moves(state) {
            let read = names::letter(&machine.alphabet()[letter.index()])?.to_string();
            sheet.add_transition(
                state.index(),
                to.index(),
                field("read", &read) + &output("transout", written)?,
            );
        }
    }
    sheet.start = machine.start().index();
    Ok(sheet.finish(machine.kind().name(), None))
}
