//! Mealy and Moore machines.

use std::collections::BTreeSet;

use fl_core::Limits;
use fl_core::automata::StateId;
use fl_core::theory::compare::sentence_text;
use fl_core::theory::{Diagram, LetterId, Transducer, TransducerKind, Working};
use serde_json::{Map, Value, json};

use super::{Ending, Machine, Outcome, split_input};
use crate::commands::{Findings, Form};
use crate::context::Context;
use crate::failure::{Failure, Status};
use crate::input::Operand;
use crate::output::words::count;
use crate::output::{Answer, Document, Object, Text, Tone};

impl Machine for Transducer {
    fn kind(&self) -> &'static str {
        self.kind().name()
    }

    fn noun(&self) -> &'static str {
        match self.kind() {
            TransducerKind::Mealy => "a Mealy machine",
            TransducerKind::Moore => "a Moore machine",
        }
    }

    fn check(&self, cx: &mut Context, findings: &mut Findings) -> Result<(), Failure> {
        let size = format!("{}, {}", count(self.state_count(), "state"), count(self.move_count(), "move"));
        findings.fact(self.noun().trim_start_matches("a "), size);
        let of_state = |state| self.moves(state).map(|(.., output)| output).chain([self.state_output(state)]);
        let outputs: BTreeSet<_> = self.states().flat_map(of_state).filter(|it| !it.is_empty()).collect();
        let outputs = Vec::from_iter(outputs);
        findings.fact("Reads", self.alphabet().join(" "));
        findings.fact("Writes", outputs.join(" "));
        findings.field("alphabet", self.alphabet());
        findings.field("outputs", outputs);
        let gap = self.missing_move().map(|(state, letter)| format!("no: {}", no_move(self, state, letter)));
        let least = self.minimize(&cx.limits, &mut Working::off())?.state_count();
        let excess = (least < self.state_count()).then(|| format!("no: {} would do", count(least, "state")));
        for (question, field, fault) in [("Complete", "complete", gap), ("Minimal", "minimal", excess)] {
            findings.field(field, fault.is_none());
            findings.verdict(question, Some(fault.is_none()), fault.unwrap_or_else(|| "yes".to_owned()));
        }
        findings.field("states", least);
        Ok(())
    }

    fn is_deterministic(&self) -> bool {
        true
    }

    fn run(&self, input: &str, _: &Limits, working: &mut Working) -> Outcome {
        let letters = match split_input(input, self.alphabet()) {
            Ok(letters) => letters,
            Err(ending) => return Outcome::new(ending),
        };
        let word: Vec<_> = letters.iter().map(|&(letter, _)| LetterId::new(letter)).collect();
        let translation = self.translate(&word, working);
        let ending = letters.get(translation.read).map_or(Ending::Accepted, |(letter, place)| {
            Ending::Rejected(no_move(self, translation.state, LetterId::new(*letter)), Some(place.clone()))
        });
        Outcome {
            steps: Some(translation.read as u64),
            output: Some(translation.output),
            ..Outcome::new(ending)
        }
    }

    fn convert(&self, cx: &mut Context, form: Form) -> Result<Option<Answer>, Failure> {
        let working = &mut cx.working();
        let made = match form {
            Form::Mealy => self.to_mealy(working),
            Form::Moore => self.to_moore(&cx.limits, working)?,
            Form::MinDfa => self.minimize(&cx.limits, working)?,
            _ => {
                let message = format!("{} cannot be given this form", self.noun());
                return Err(Failure::usage(message, "choose `mealy`, `moore` or `minimal`"));
            }
        };
        let answer = cx.answer(Status::Yes, || object(&made), || Document::new().verbatim(made.to_string()));
        Ok(Some(answer.with_commented_working(cx, working, "#")))
    }

    fn compare(&self, cx: &mut Context, operands: &[Operand; 2]) -> Result<Option<Answer>, Failure> {
        let (left, right) = (transducer(&operands[0], cx)?, transducer(&operands[1], cx)?);
        let difference = left.difference(right, &cx.limits)?;
        let (status, relation, tone) = match difference {
            None => (Status::Yes, "equal", Tone::Good),
            Some(_) => (Status::No, "different", Tone::Bad),
        };
        let json = || {
            let output = |side: usize| difference.as_ref().and_then(|it| it.outputs[side].as_deref());
            Object::new()
                .with("relation", relation)
                .with("only_left", ())
                .with("only_right", ())
                .with("input", difference.as_ref().map(|it| &it.input[..]))
                .with("left_output", output(0))
                .with("right_output", output(1))
        };
        let document = || {
            let document = Document::new().paragraph(Text::new(relation, tone));
            let Some(difference) = &difference else { return document };
            let line = |side: usize| match difference.outputs[side].as_deref() {
                None => format!("{} rejects it", operands[side].name()),
                Some("") => format!("{} writes nothing", operands[side].name()),
                Some(output) => format!("{} writes {output}", operands[side].name()),
            };
            document.verbatim(format!(
                "input: {}\n{}\n{}\n",
                sentence_text(&difference.input),
                line(0),
                line(1)
            ))
        };
        Ok(Some(cx.answer(status, json, document)))
    }

    fn graph(&self) -> Option<Diagram> {
        Some(self.diagram())
    }
}

fn transducer<'a>(operand: &'a Operand, cx: &mut Context) -> Result<&'a Transducer, Failure> {
    operand.machine(cx)?.and_then(|machine| machine.downcast()).ok_or_else(|| {
        Failure::usage(
            format!("{} has no outputs to compare", operand.name()),
            "give two Mealy or Moore machines",
        )
    })
}

fn no_move(machine: &Transducer, state: StateId, letter: LetterId) -> String {
    format!("{} has no move on {:?}", machine.state_name(state), machine.alphabet()[letter.index()])
}

fn object(machine: &Transducer) -> Object {
    let (names, is_mealy) = (&machine.distinct_names(), machine.kind() == TransducerKind::Mealy);
    let moves = |from: StateId| {
        machine.moves(from).map(move |(letter, to, output)| {
            let fields = [&*names[from.index()], &machine.alphabet()[letter.index()], &names[to.index()]];
            fields.into_iter().chain(is_mealy.then_some(output)).collect::<Value>()
        })
    };
    let object = Object::new()
        .with("kind", machine.kind().name())
        .with("alphabet", machine.alphabet())
        .with("states", &names[..])
        .with("start", &*names[machine.start().index()])
        .with_list("transitions", machine.states().flat_map(moves));
    let output = |state: StateId| (names[state.index()].clone(), json!(machine.state_output(state)));
    if is_mealy {
        object
    } else {
        object.with("outputs", machine.states().map(output).collect::<Map<_, _>>())
    }
}
