//! Turing machines.

use std::collections::BTreeSet;

use fl_core::Limits;
use fl_core::theory::turing::{self, EncodeError, Read, Tape, TapeSymbol, Transition};
use fl_core::theory::{Diagram, Pda, Step, Tm, Working};
use serde_json::{Value, json};

use super::{Ending, Machine, Outcome, split_input};
use crate::commands::{Findings, Form};
use crate::context::Context;
use crate::failure::{Failure, Status};
use crate::input::Operand;
use crate::output::words::count;
use crate::output::{Answer, Document, Object};

impl Machine for Tm {
    fn kind(&self) -> &'static str {
        "tm"
    }

    fn noun(&self) -> &'static str {
        "a Turing machine"
    }

    fn check(&self, _: &mut Context, findings: &mut Findings) -> Result<(), Failure> {
        let sizes =
            [(self.state_count(), "state"), (self.transitions().len(), "move"), (self.tape_count(), "tape")];
        findings.fact("Turing machine", sizes.map(|(size, noun)| count(size, noun)).join(", "));
        findings.fact("Symbols", self.symbols().join(" "));
        findings.fact("Blank", self.symbol_name(TapeSymbol::BLANK).to_owned());
        findings.field("states", self.state_count());
        findings.field("tapes", self.tape_count());
        findings.field("symbols", self.symbols());
        let choice = self.choice().map(|(one, other)| {
            format!("no: `{}` and `{}`", self.transition_line(one), self.transition_line(other))
        });
        findings.field("deterministic", choice.is_none());
        findings.verdict("Deterministic", Some(choice.is_none()), choice.unwrap_or_else(|| "yes".to_owned()));
        Ok(())
    }

    fn is_deterministic(&self) -> bool {
        self.is_deterministic()
    }

    fn own_input(&self) -> Option<String> {
        self.input().map(|input| names(self, input).join(" "))
    }

    fn run(&self, input: &str, limits: &Limits, working: &mut Working) -> Outcome {
        // With no alphabet given, any character is a symbol.
        let others = input.matches(|c: char| !c.is_whitespace()).collect::<BTreeSet<_>>();
        let any = || self.symbols().iter().map(String::as_str).chain(others).collect();
        let alphabet: Vec<_> = self.input_alphabet().map_or_else(any, |letters| names(self, letters));
        let run = match split_input(input, &alphabet) {
            Ok(letters) => {
                self.run(letters.iter().map(|&(letter, _)| alphabet[letter]), working.is_on(), limits)
            }
            Err(ending) => return Outcome::new(ending),
        };
        add_trace(self, &run, working);
        let (state, tapes) = (self.state_name(run.last.state), &run.last.tapes);
        let ending = match run.accepted {
            Ok(true) => Ending::Accepted,
            Ok(false) if self.is_deterministic() => {
                let under_head =
                    |(cells, head): (&[TapeSymbol], usize)| format!("{:?}", run.symbols[cells[head].index()]);
                let read: Vec<_> = tapes.iter().map(Tape::window).map(under_head).collect();
                Ending::Rejected(format!("{state} has no move on {}", read.join(" ")), None)
            }
            Ok(false) => Ending::Rejected("no run accepts".to_owned(), None),
            Err(exceeded) => {
                return Outcome { steps: Some(run.steps as u64), ..Outcome::new(Ending::Limit(exceeded)) };
            }
        };
        let texts: Vec<_> = tapes.iter().map(|tape| tape_text(&run.symbols, tape.content(), None)).collect();
        let nonblank: usize = tapes.iter().map(Tape::nonblank).sum();
        let more =
            texts.iter().zip(1..).skip(1).map(|(text, number)| (format!("Tape {number}"), text.clone()));
        Outcome {
            steps: Some(run.steps as u64),
            tape: Some(texts[0].clone()),
            facts: more.chain([("Non-blank".to_owned(), nonblank.to_string())]).collect(),
            fields: vec![("tapes", json!(texts)), ("nonblank", json!(nonblank)), ("state", json!(state))],
            ..Outcome::new(ending)
        }
    }

    fn convert(&self, cx: &mut Context, form: Form) -> Result<Option<Answer>, Failure> {
        match form {
            Form::Tm => Ok(Some(answer(cx, self, &Working::off()))),
            Form::TmCode => encoded(cx, self).map(Some),
            _ => Ok(None),
        }
    }

    fn graph(&self) -> Option<Diagram> {
        Some(self.diagram())
    }
}

/// `fl convert --to tm` or `--to tm-code`, for what is not a Turing machine yet.
pub(crate) fn convert(operand: &Operand, cx: &mut Context, form: Form) -> Result<Answer, Failure> {
    let (working, limits) = (&mut cx.working(), operand.limits(cx)?);
    let tm = if let Some(pda) = operand.machine(cx)?.and_then(|machine| machine.downcast::<Pda>()) {
        Tm::from_pda(pda, &limits, working)?
    } else if operand.is_automaton_or_expression(cx)? {
        Tm::from_fa(&operand.automaton_with(cx, working)?, &limits, working)?
    } else {
        Tm::from_grammar(&operand.bnf(cx)?, &limits, working)?
    };
    if matches!(form, Form::TmCode) { encoded(cx, &tm) } else { Ok(answer(cx, &tm, working)) }
}

fn answer(cx: &mut Context, tm: &Tm, working: &Working) -> Answer {
    let answer = cx.answer(Status::Yes, || object(tm), || Document::new().verbatim(tm.to_string()));
    answer.with_commented_working(cx, working, "#")
}

fn encoded(cx: &Context, tm: &Tm) -> Result<Answer, Failure> {
    let code = tm.encode(&cx.limits).map_err(|error| match error {
        EncodeError::Limit(exceeded) => exceeded.into(),
        _ => Failure::usage(
            error.to_string(),
            "use one tape, inputs of `a` and `b`, and no other symbol but `∇` and the blank",
        ),
    })?;
    Ok(cx.answer(
        Status::Yes,
        || Object::new().with("code", &*code),
        || Document::new().verbatim(format!("{code}\n")),
    ))
}

fn names<'a>(tm: &'a Tm, symbols: &[TapeSymbol]) -> Vec<&'a str> {
    symbols.iter().map(|&symbol| tm.symbol_name(symbol)).collect()
}

/// Cells side by side, with spaces if a symbol has several characters, and brackets around the head's.
fn tape_text(symbols: &[String], cells: &[TapeSymbol], head: Option<usize>) -> String {
    let is_spaced = cells.iter().any(|cell| symbols[cell.index()].chars().nth(1).is_some());
    let mut text = String::new();
    for (at, cell) in cells.iter().enumerate() {
        let (open, close) = if head == Some(at) { ("[", "]") } else { ("", "") };
        text.extend([if is_spaced && at > 0 { " " } else { "" }, open, &symbols[cell.index()], close]);
    }
    text
}

fn add_trace(tm: &Tm, run: &turing::Outcome, working: &mut Working) {
    working.add(|| {
        let title = |number| if number == 1 { "tape".to_owned() } else { format!("tape {number}") };
        let head =
            ["step".to_owned(), "state".to_owned()].into_iter().chain((1..=tm.tape_count()).map(title));
        let rows = run.trace.iter().enumerate().map(|(step, at)| {
            let tapes = at
                .tapes
                .iter()
                .map(Tape::window)
                .map(|(cells, head)| tape_text(&run.symbols, cells, Some(head)));
            [step.to_string(), tm.state_name(at.state).to_owned()].into_iter().chain(tapes).collect()
        });
        Step::Table([head.collect()].into_iter().chain(rows).collect())
    });
    if run.trace.len() <= run.steps {
        working.add(|| {
            Step::Note(format!("The configurations after the first {} are left out.", run.trace.len()))
        });
    }
}

fn object(tm: &Tm) -> Object {
    let transition = |transition: &Transition| {
        let actions = transition.actions.iter();
        let reads = actions.clone().map(|action| match action.read {
            Read::Symbol(symbol) => json!(tm.symbol_name(symbol)),
            Read::Any => Value::Null,
            Read::Not(symbol) => json!({ "not": tm.symbol_name(symbol) }),
        });
        let writes = actions.clone().map(|action| action.write.map(|symbol| tm.symbol_name(symbol)));
        json!({
            "from": tm.state_name(transition.from),
            "read": reads.collect::<Value>(),
            "to": tm.state_name(transition.to),
            "write": writes.collect::<Value>(),
            "move": actions.map(|action| action.movement.letter()).collect::<Value>(),
        })
    };
    let accepting = tm.states().filter(|&state| tm.is_accepting(state));
    Object::new()
        .with("kind", "tm")
        .with("tapes", tm.tape_count())
        .with("blank", tm.symbol_name(TapeSymbol::BLANK))
        .with("alphabet", tm.input_alphabet().map(|letters| names(tm, letters)))
        .with("input", tm.input().map(|input| names(tm, input)))
        .with("start", tm.state_name(tm.start()))
        .with_list("accept", accepting.map(|state| json!(tm.state_name(state))))
        .with_list("transitions", tm.transitions().iter().map(transition))
}
