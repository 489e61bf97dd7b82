//! Pushdown automata.

use fl_core::Limits;
use fl_core::automata::StateId;
use fl_core::bnf::Bnf;
use fl_core::theory::{Diagram, LetterId, Pda, PdaRun, StackSymbolId, Step, Working};
use serde_json::{Value, json};

use super::{Ending, MOST_ROWS, Machine, Outcome, split_input};
use crate::commands::{Findings, Form, Operation, grammar_answer};
use crate::context::Context;
use crate::failure::{Failure, Status};
use crate::input::Operand;
use crate::output::{Answer, Document, Object, Table};

/// The most letters or stack symbols in one of its cells.
const MOST_SYMBOLS: usize = 40;

impl Machine for Pda {
    fn kind(&self) -> &'static str {
        "pda"
    }

    fn noun(&self) -> &'static str {
        "a pushdown automaton"
    }

    fn check(&self, _cx: &mut Context, findings: &mut Findings) -> Result<(), Failure> {
        findings.fact("States", self.state_count().to_string());
        findings.fact("Moves", self.moves().len().to_string());
        findings.fact("Alphabet", self.alphabet().join(" "));
        findings.fact("Stack alphabet", self.stack_alphabet().join(" "));
        findings.fact("Acceptance", self.acceptance().to_string());
        findings.field("states", self.state_count());
        findings.field("moves", self.moves().len());
        findings.field("alphabet", self.alphabet());
        findings.field("stack_alphabet", self.stack_alphabet());
        findings.field("acceptance", self.acceptance().to_string());
        let clash = self.clash().map(|(a, b)| [a, b].map(|index| self.move_text(&self.moves()[index])));
        let answer = if clash.is_none() { "yes" } else { "no" };
        findings.verdict("Deterministic", Some(clash.is_none()), answer.to_owned());
        findings.field("clash", json!(clash));
        if let Some(moves) = clash {
            let mut table = Table::without_header();
            moves.into_iter().for_each(|step| table.row([step]));
            findings.detail("Moves that clash", table);
        }
        Ok(())
    }

    fn is_deterministic(&self) -> bool {
        self.clash().is_none()
    }

    fn run(&self, input: &str, limits: &Limits, working: &mut Working) -> Outcome {
        let letters = match split_input(input, self.alphabet()) {
            Ok(letters) => letters,
            Err(ending) => return Outcome::new(ending),
        };
        let word: Vec<_> = letters.iter().map(|&(letter, _)| LetterId::new(letter)).collect();
        Outcome::new(match Pda::run(self, &word, limits) {
            Err(exceeded) => Ending::Limit(exceeded),
            Ok(run) if run.is_accepting() => {
                working.add(|| Step::Stage("Accepting run".to_owned()));
                working.add(|| run_table(self, &run, &word));
                Ending::Accepted
            }
            Ok(run) => match letters.get(run.letters_read()) {
                Some((_, place)) => {
                    let message = format!("no run gets past this {:?}", &input[place.clone()]);
                    Ending::Rejected(message, Some(place.clone()))
                }
                None => Ending::Rejected(why_unaccepted(self), Some(input.len()..input.len())),
            },
        })
    }

    fn grammar(&self, cx: &mut Context) -> Result<Option<Bnf>, Failure> {
        Ok(Some(self.to_grammar(&cx.limits, &mut Working::off())?))
    }

    fn convert(&self, cx: &mut Context, form: Form) -> Result<Option<Answer>, Failure> {
        let working = &mut cx.working();
        let answer = match form {
            Form::Pda => answer(cx, self),
            Form::Grammar => grammar_answer(cx, &self.to_grammar(&cx.limits, working)?),
            _ => return Ok(None),
        };
        Ok(Some(answer.with_commented_working(cx, working, "#")))
    }

    fn combine(
        &self,
        cx: &mut Context,
        operation: Operation,
        operands: &[Operand],
    ) -> Result<Option<Answer>, Failure> {
        for operand in operands {
            if operation == Operation::Intersect && operand.is_regular(cx)? {
                let (fa, working) = (operand.automaton(cx)?, &mut cx.working());
                let product = self.intersect(&fa, &cx.limits, working)?;
                return Ok(Some(answer(cx, &product).with_commented_working(cx, working, "#")));
            }
        }
        Ok(None)
    }

    fn graph(&self) -> Option<Diagram> {
        Some(self.diagram())
    }
}

/// `fl convert --to pda` for what has a grammar.
pub(crate) fn from_grammar(operand: &Operand, cx: &mut Context) -> Result<Answer, Failure> {
    let working = &mut cx.working();
    let pda = Pda::from_grammar(&operand.bnf(cx)?, working);
    Ok(answer(cx, &pda).with_commented_working(cx, working, "#"))
}

fn why_unaccepted(pda: &Pda) -> String {
    let state = if pda.acceptance().needs_final_state() { " in an accepting state" } else { "" };
    let stack = if pda.acceptance().needs_empty_stack() { " with an empty stack" } else { "" };
    format!("no run ends{state}{stack}")
}

fn run_table(pda: &Pda, run: &PdaRun, word: &[LetterId]) -> Step {
    fn cell<T>(symbols: &[T], text: impl Fn(&[T]) -> String) -> String {
        if symbols.len() > MOST_SYMBOLS { text(&symbols[..MOST_SYMBOLS]) + " ..." } else { text(symbols) }
    }
    let mut rows = vec![["state", "input", "stack", "after the move"].map(String::from).to_vec()];
    for now in run.configurations() {
        if rows.len() > MOST_ROWS {
            rows.push(vec!["...".to_owned(); 4]);
            break;
        }
        rows.push(vec![
            pda.state_name(now.state).into_owned(),
            cell(&word[now.read..], |letters| pda.word_text(letters)),
            cell(&now.stack, |symbols| pda.stack_text(symbols)),
            now.by.map_or_else(String::new, |index| pda.move_text(&pda.moves()[index])),
        ]);
    }
    Step::Table(rows)
}

/// An automaton in the notation of a .pda file, or as JSON.
fn answer(cx: &Context, pda: &Pda) -> Answer {
    let json = || {
        let name = |state: StateId| Value::from(pda.state_name(state));
        let stack = |symbols: &[StackSymbolId]| -> Value {
            symbols.iter().map(|&symbol| pda.stack_symbol_name(symbol)).collect()
        };
        let moves = pda.moves().iter().map(|step| {
            let read: Value = step.read.iter().map(|&letter| pda.letter_name(letter)).collect();
            let (pop, push) = (stack(&step.pop), stack(&step.push));
            json!({ "from": name(step.from), "read": read, "pop": pop, "to": name(step.to), "push": push })
        });
        Object::new()
            .with("alphabet", pda.alphabet())
            .with_list("states", pda.states().map(name))
            .with("start", name(pda.start()))
            .with_list("accept", pda.states().filter(|&state| pda.is_accepting(state)).map(name))
            .with("acceptance", pda.acceptance().to_string())
            .with("stack", stack(pda.initial_stack()))
            .with_list("transitions", moves)
    };
    cx.answer(Status::Yes, json, || Document::new().verbatim(pda.to_string()))
}
