//! `fl check`. Each group of questions has a file, which adds its answers to the [`Findings`].

mod ambiguity;
mod bison;
mod classes;
mod findings;
mod generator;
mod language;
mod question;
mod regular;

use fl_core::bnf::Bnf;
use fl_core::classify::{Class, Classifier, Verdict, by_form};
use fl_core::grammar::Grammar;
use fl_core::phrase::PhraseGrammar;
use fl_core::{Diagnostic, Diagnostics, Severity};

pub(crate) use self::findings::Findings;
use self::question::{Asked, Question};
use self::regular::Regular;
use crate::context::Context;
use crate::failure::{Failure, Status};
use crate::input::{Content, Operand};
use crate::machines::Machine;
use crate::output::Answer;
use crate::output::words::count;

/// Say what a grammar, expression or automaton is, which classes it is in, and why not the others
#[derive(Debug, clap::Args)]
pub(crate) struct Check {
    #[command(flatten)]
    operand: Operand,
    /// Ask only for this class, such as ll(1), lalr1, unambiguous or prefix, and answer with the
    /// status. Repeat it to ask for several
    #[arg(long = "class", value_name = "CLASS")]
    asked: Vec<Asked>,
}

impl Check {
    /// The command with no `--class`.
    pub(super) fn everything(operand: Operand) -> Self {
        Self { operand, asked: Vec::new() }
    }

    pub(super) fn run(&self, cx: &mut Context) -> Result<Answer, Failure> {
        let (findings, status) = self.findings(cx)?;
        Ok(findings.into_answer(cx, status))
    }

    pub(super) fn findings(&self, cx: &mut Context) -> Result<(Findings, Status), Failure> {
        let mut findings = Findings::new(self.operand.name());
        // A class is judged on the bare rules, so `--class` leaves the precedence out.
        let precedence = if self.asked.is_empty() { self.operand.precedence(cx)? } else { None };
        let status = match self.operand.content(cx)? {
            Content::Fl(_) if self.operand.is_yacc() => {
                findings.field("kind", "grammar");
                let rules = (&self.operand.bnf(cx)?).into();
                let mut status = self.textbook(cx, &rules, &mut findings);
                if let Some(precedence) = precedence {
                    status =
                        status_of_both(status, bison::check(cx, &self.operand, precedence, &mut findings)?);
                }
                status_of_both(status, self.language_of_grammar(cx, &mut findings)?)
            }
            Content::Fl(grammar) => {
                findings.field("kind", "grammar");
                let status = self.fl(cx, grammar.clone(), &mut findings);
                status_of_both(status, self.language_of_grammar(cx, &mut findings)?)
            }
            Content::Textbook(grammar) => {
                findings.field("kind", "grammar");
                let status = self.textbook(cx, grammar, &mut findings);
                status_of_both(status, self.language_of_grammar(cx, &mut findings)?)
            }
            Content::Machine(machine) => self.machine(cx, &**machine, &mut findings)?,
            content => self.regular(cx, matches!(content, Content::Automaton(_)), &mut findings)?,
        };
        Ok((findings, status))
    }

    fn classes(&self) -> Vec<Class> {
        self.asked.iter().filter_map(|&it| if let Asked::Class(it) = it { Some(it) } else { None }).collect()
    }

    /// The questions that were asked, of which only an automaton takes those about its shape.
    fn questions(&self, is_automaton: bool) -> Result<Vec<Question>, Failure> {
        let question = |&it| if let Asked::Question(it) = it { Some(it) } else { None };
        let questions: Vec<_> = self.asked.iter().filter_map(question).collect();
        match questions.iter().find(|it| !is_automaton && Question::SHAPE.contains(it)) {
            Some(question) => Err(Failure::usage(
                format!(
                    "`{}` is said of an automaton, and {} is not one",
                    question.name(),
                    self.operand.name()
                ),
                "make one with `fl convert --to nfa`",
            )),
            None => Ok(questions),
        }
    }

    fn machine(
        &self,
        cx: &mut Context,
        machine: &dyn Machine,
        findings: &mut Findings,
    ) -> Result<Status, Failure> {
        if self.asked.iter().any(|&asked| asked != Asked::Question(Question::Deterministic)) {
            let message =
                format!("{} is {}, of which this class is not asked", self.operand.name(), machine.noun());
            return Err(Failure::usage(message, "ask for `deterministic`, or leave `--class` out"));
        }
        findings.field("kind", machine.kind());
        findings.field("deterministic", machine.is_deterministic());
        machine.check(cx, findings)?;
        Ok(if self.asked.is_empty() || machine.is_deterministic() { Status::Yes } else { Status::No })
    }

    /// An expression or an automaton.
    fn regular(
        &self,
        cx: &mut Context,
        is_automaton: bool,
        findings: &mut Findings,
    ) -> Result<Status, Failure> {
        findings.field("kind", if is_automaton { "automaton" } else { "expression" });
        let mut questions = self.questions(is_automaton)?;
        for class in self.classes() {
            match class {
                Class::Finite => questions.push(Question::Finite),
                Class::Regular | Class::ContextFree | Class::ContextSensitive => {
                    classes::gate(cx, &[class], |_| Verdict::Yes { k: None }, findings);
                }
                _ => {
                    let message =
                        format!("`{class}` is said of a grammar, and {} is not one", self.operand.name());
                    return Err(Failure::usage(message, "make one with `fl convert --to right-regular`"));
                }
            }
        }
        let fa = self.operand.automaton(cx)?;
        let regular = Regular::new(cx, &fa, cx.limits.clone());
        if !self.asked.is_empty() {
            return Ok(regular.gate(cx, &questions, findings));
        }
        if is_automaton {
            findings.fact(
                "Automaton",
                format!("{}, {}", count(fa.state_count(), "state"), count(fa.edges().len(), "move")),
            );
        }
        let exceeded = regular.size(findings);
        let shape = Question::SHAPE.into_iter().filter(|_| is_automaton);
        regular.answer(shape.chain(Question::of_language()), findings);
        cx.diagnostics.extend(exceeded.map(Diagnostic::from));
        Ok(if exceeded.is_some() { Status::Undecided } else { Status::Yes })
    }

    /// The questions about a grammar's language. Only emptiness does not need a regular grammar.
    fn language_of_grammar(&self, cx: &mut Context, findings: &mut Findings) -> Result<Status, Failure> {
        let questions = self.questions(false)?;
        if self.asked.is_empty() && self.operand.is_regular(cx)? {
            match self.operand.automaton(cx) {
                Ok(fa) => Regular::beside_grammar(cx, &fa, findings),
                Err(Failure::Limit(_)) => findings.field("states", ()),
                Err(failure) => return Err(failure),
            }
        }
        if questions.is_empty() {
            return Ok(Status::Yes);
        }
        if questions == [Question::Empty] && !self.operand.is_regular(cx)? {
            let is_empty = self.operand.bnf(cx)?.is_empty_language();
            findings.verdict("Empty", Some(is_empty), if is_empty { "yes" } else { "no" }.to_owned());
            return Ok(if is_empty { Status::Yes } else { Status::No });
        }
        let (fa, limits) = (self.operand.automaton(cx)?, self.operand.limits(cx)?);
        Ok(Regular::new(cx, &fa, limits).gate(cx, &questions, findings))
    }

    fn fl(&self, cx: &mut Context, grammar: Grammar, findings: &mut Findings) -> Status {
        let bnf = Bnf::from_grammar(&grammar);
        let classifier = Classifier::from_grammar(&grammar);
        if !self.asked.is_empty() {
            // The generator, which otherwise warns of useless rules, is not asked.
            let mut found = Diagnostics::new();
            grammar.validate(&mut found);
            cx.diagnostics.extend(found.into_iter().filter(|it| it.severity == Severity::Warning));
            return self.gate(cx, &bnf, &classifier, findings);
        }
        language::fl_size(&grammar, &bnf, findings);
        everything(cx, &bnf, &classifier, findings);
        generator::check(cx, grammar, findings)
    }

    fn textbook(&self, cx: &mut Context, grammar: &PhraseGrammar, findings: &mut Findings) -> Status {
        let Some(bnf) = grammar.as_context_free() else {
            return self.beyond_context_free(cx, grammar, findings);
        };
        let classifier = Classifier::new(&bnf, &cx.limits);
        if !self.asked.is_empty() {
            return self.gate(cx, &bnf, &classifier, findings);
        }
        language::textbook_size(grammar, findings);
        everything(cx, &bnf, &classifier, findings);
        Status::Yes
    }

    fn beyond_context_free(
        &self,
        cx: &mut Context,
        grammar: &PhraseGrammar,
        findings: &mut Findings,
    ) -> Status {
        for field in ["empty", "finite", "useless", "ambiguous", "ambiguous_sentence"] {
            findings.field(field, ());
        }
        if !self.asked.is_empty() {
            findings.field("chomsky", grammar.chomsky().kind.number());
            return classes::gate(cx, &self.classes(), |class| by_form(grammar, class), findings);
        }
        language::textbook_size(grammar, findings);
        language::chomsky(&grammar.chomsky(), findings);
        for &class in Class::PARSING {
            classes::record(cx, class, &by_form(grammar, class), findings);
        }
        Status::Yes
    }

    fn gate(
        &self,
        cx: &mut Context,
        bnf: &Bnf,
        classifier: &Classifier<'_>,
        findings: &mut Findings,
    ) -> Status {
        // These take linear time, so the JSON has them whatever is asked.
        language::fields(bnf, findings);
        findings.field("chomsky", classifier.chomsky().kind.number());
        let status = classes::gate(cx, &self.classes(), |class| classifier.verdict(class), findings);
        let asked = self.classes().contains(&Class::Unambiguous);
        ambiguity::fields(classifier.bnf(), asked.then(|| classifier.ambiguity()), findings);
        status
    }
}

fn everything(cx: &Context, bnf: &Bnf, classifier: &Classifier<'_>, findings: &mut Findings) {
    language::chomsky(&classifier.chomsky(), findings);
    language::check(bnf, classifier, findings);
    classes::check(cx, classifier, findings);
    ambiguity::check(classifier, findings);
}

/// A no outweighs an unknown, which outweighs a yes.
fn status_of_both(first: Status, second: Status) -> Status {
    if first == Status::Yes || second == Status::No { second } else { first }
}
