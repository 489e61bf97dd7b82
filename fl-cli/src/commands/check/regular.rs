//! The questions about a regular language and about an automaton, each answered with a witness.

use fl_core::theory::{CodeFault, Fa, RegularLanguage, ShapeFault, Working};
use fl_core::{Diagnostic, Limit, LimitExceeded, Limits};
use serde_json::{Map, Value, json};

use super::Findings;
use super::question::Question;
use crate::context::Context;
use crate::failure::Status;
use crate::output::words::count;

/// Beside a grammar's own questions, these get this fraction of each limit that no flag sets.
const SHARE_BESIDE_A_GRAMMAR: usize = 20;

/// An answer, with its reason in words and its witness for the JSON.
struct Reply {
    is_yes: bool,
    reason: String,
    witness: Value,
}

impl Reply {
    fn yes() -> Self {
        Self { is_yes: true, reason: String::new(), witness: Value::Null }
    }

    fn no(reason: String, witness: Value) -> Self {
        Self { is_yes: false, reason, witness }
    }
}

/// An automaton, and its language unless a limit was met.
pub(super) struct Regular<'a> {
    fa: &'a Fa,
    language: Result<RegularLanguage, LimitExceeded>,
    limits: Limits,
    working: Working,
}

impl<'a> Regular<'a> {
    pub(super) fn new(cx: &Context, fa: &'a Fa, limits: Limits) -> Self {
        let mut working = cx.working();
        Self { fa, language: RegularLanguage::of(fa, &limits, &mut working), limits, working }
    }

    /// Adds the answers that a regular grammar's own fields lack, with little work.
    pub(super) fn beside_grammar(cx: &Context, fa: &'a Fa, findings: &mut Findings) {
        let mut limits = Limits::new();
        for limit in [Limit::States, Limit::WitnessWork, Limit::MonoidSize] {
            limits.set(limit, limit.default_value() / SHARE_BESIDE_A_GRAMMAR);
        }
        limits.override_with(&cx.limits);
        let questions =
            Question::of_language().filter(|it| !matches!(it, Question::Empty | Question::Finite));
        let regular = Self::new(cx, fa, limits);
        regular.size(findings);
        regular.answer(questions, findings);
    }

    /// Adds the alphabet and the size of the minimal automaton, or gives the limit that was met.
    pub(super) fn size(&self, findings: &mut Findings) -> Option<LimitExceeded> {
        let letters = self.fa.alphabet();
        findings.fact("Alphabet", if letters.is_empty() { "none".to_owned() } else { letters.join(", ") });
        findings.field("alphabet", letters);
        let states = self.language.as_ref().map(RegularLanguage::state_count);
        findings.field("states", states.ok());
        match states {
            Ok(states) => {
                findings.fact("Minimal DFA", format!("{}, with no dead state", count(states, "state")))
            }
            Err(&exceeded) => findings.verdict("Minimal DFA", None, unknown(exceeded)),
        }
        states.err().copied()
    }

    /// Answers only these questions: no if any is refused, else undecided if any meets a limit.
    pub(super) fn gate(self, cx: &mut Context, questions: &[Question], findings: &mut Findings) -> Status {
        findings.field("states", self.language.as_ref().map(RegularLanguage::state_count).ok());
        let answers = self.answer(questions.iter().copied(), findings);
        cx.diagnostics.extend(answers.iter().find_map(|it| it.err()).map(Diagnostic::from));
        match answers.iter().all(Result::is_ok) {
            _ if answers.contains(&Ok(false)) => Status::No,
            true => Status::Yes,
            false => Status::Undecided,
        }
    }

    /// Adds a line and fields for each question, and then the working.
    pub(super) fn answer(
        mut self,
        questions: impl Iterator<Item = Question>,
        findings: &mut Findings,
    ) -> Vec<Result<bool, LimitExceeded>> {
        let (mut answers, mut code, mut witnesses) = (Vec::new(), Map::new(), Map::new());
        for question in questions {
            let reply = self.reply(question);
            let answer = reply.as_ref().map(|it| it.is_yes).map_err(|&exceeded| exceeded);
            let text = match &reply {
                Ok(Reply { is_yes, reason, .. }) => {
                    let colon = if reason.is_empty() { "" } else { ": " };
                    format!("{}{colon}{reason}", if *is_yes { "yes" } else { "no" })
                }
                Err(_) if self.language.is_err() => "unknown".to_owned(),
                Err(exceeded) => unknown(*exceeded),
            };
            findings.verdict(&question.title(), answer.ok(), text);
            match question {
                Question::Code(kind) => drop(code.insert(kind.name().to_owned(), answer.ok().into())),
                Question::StarFree => findings.field("star_free", answer.ok()),
                _ => findings.field(question.name(), answer.ok()),
            }
            let witness = reply.ok().map(|it| it.witness).filter(|it| !it.is_null());
            witnesses.extend(witness.map(|it| (question.name().to_owned(), it)));
            answers.push(answer);
        }
        findings.field("code", code);
        findings.field("witnesses", witnesses);
        findings.working(self.working);
        answers
    }

    fn reply(&mut self, question: Question) -> Result<Reply, LimitExceeded> {
        let language = self.language.as_ref().map_err(|&exceeded| exceeded);
        Ok(match question {
            Question::Deterministic => shape(self.fa, self.fa.nondeterminism()),
            Question::Complete => shape(self.fa, self.fa.missing_move()),
            Question::Minimal => {
                self.fa.check_table(&self.limits)?;
                shape(self.fa, self.fa.redundancy())
            }
            Question::Empty => unless(language?, "it has", language?.shortest_word()),
            Question::Universal => unless(language?, "it lacks", language?.shortest_rejected()),
            Question::Finite => finite(language?, &self.limits),
            Question::StarFree => {
                let language = language?;
                language.counter(&self.limits)?.map_or_else(Reply::yes, |counter| {
                    let (word, period) = (language.spell(&counter.word), counter.cycle.len());
                    let witness = json!({ "word": letters(language, &counter.word), "period": period });
                    Reply::no(format!("it counts `{word}` modulo {period}"), witness)
                })
            }
            Question::Code(kind) => {
                let language = language?;
                let fault = language.code_fault(kind, &self.limits, &mut self.working)?;
                fault.map_or_else(Reply::yes, |fault| code(language, &fault))
            }
        })
    }
}

fn unknown(exceeded: LimitExceeded) -> String {
    let (value, limit) = (exceeded.value, exceeded.limit);
    format!("unknown: over {value} {}; raise it with `{} N`", limit.unit(), limit.flag())
}

fn letters(language: &RegularLanguage, word: &[usize]) -> Value {
    word.iter().map(|&letter| &*language.letters()[letter]).collect()
}

/// Yes, unless there is a word.
fn unless(language: &RegularLanguage, verb: &str, word: Option<Vec<usize>>) -> Reply {
    let no =
        |word: Vec<_>| Reply::no(format!("{verb} `{}`", language.spell(&word)), letters(language, &word));
    word.map_or_else(Reply::yes, no)
}

fn finite(language: &RegularLanguage, limits: &Limits) -> Reply {
    match language.shortest_pumpable(limits) {
        Ok(None) => Reply { is_yes: true, ..unless(language, "a longest word is", language.longest_word()) },
        Ok(Some(split)) => {
            let (word, part) = (language.spell(&split.pumped(1)), language.spell(&split.y));
            let place = split.x.len() + 1;
            let witness = [&split.x, &split.y, &split.z].map(|it| letters(language, it));
            Reply::no(format!("in `{word}`, the `{part}` at letter {place} can be repeated"), json!(witness))
        }
        Err(exceeded) => Reply::no(format!("a shortest witness is {}", unknown(exceeded)), Value::Null),
    }
}

fn code(language: &RegularLanguage, fault: &CodeFault) -> Reply {
    let pair = |short: &[usize], verb: &str, long: &[usize]| {
        let reason = format!("`{}` {verb} `{}`", language.spell(short), language.spell(long));
        Reply::no(reason, json!([letters(language, short), letters(language, long)]))
    };
    match fault {
        CodeFault::Factorisations(left, right) => {
            let cut = |words: &[Vec<usize>]| {
                words.iter().map(|it| language.spell(it)).collect::<Vec<_>>().join("·")
            };
            let witness =
                [left, right].map(|it| it.iter().map(|word| letters(language, word)).collect::<Value>());
            let text = language.spell(&left.concat());
            Reply::no(format!("`{text}` is {} and {}", cut(left), cut(right)), json!(witness))
        }
        CodeFault::Part(word, place) => {
            let verb = match place.start {
                0 => "begins",
                _ if place.end == word.len() => "ends",
                _ => "is inside",
            };
            pair(&word[place.clone()], verb, word)
        }
        CodeFault::Lengths(short, long) => pair(short, "is shorter than", long),
    }
}

fn shape(fa: &Fa, fault: Option<ShapeFault>) -> Reply {
    let (name, on) = (|state| fa.state_name(state), |letter| fa.letter_name(letter));
    let reason = match fault {
        None => return Reply::yes(),
        Some(ShapeFault::Starts(starts)) => format!("it has {starts} start states"),
        Some(ShapeFault::Epsilon(state)) => format!("{} has an ε-move", name(state)),
        Some(ShapeFault::Choice(state, letter)) => {
            format!("{} has two moves on `{}`", name(state), on(letter))
        }
        Some(ShapeFault::Missing(state, letter)) => {
            format!("{} has no move on `{}`", name(state), on(letter))
        }
        Some(ShapeFault::Unreachable(state)) => format!("no word leads to {}", name(state)),
        Some(ShapeFault::Dead(state)) => format!("no word is accepted from {}", name(state)),
        Some(ShapeFault::Equivalent(a, b)) => format!("{} and {} accept the same words", name(a), name(b)),
    };
    Reply::no(reason.clone(), reason.into())
}
