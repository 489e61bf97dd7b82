//! `fl check`. Each group of questions has a file, which adds its answers to the [`Findings`].

mod ambiguity;
mod classes;
mod findings;
mod generator;
mod language;

use fl_core::bnf::Bnf;
use fl_core::classify::{Class, Classifier, by_form};
use fl_core::grammar::Grammar;
use fl_core::phrase::PhraseGrammar;
use fl_core::{Diagnostics, Severity};

use self::findings::Findings;
use crate::context::Context;
use crate::failure::{Failure, Status};
use crate::input::{Content, Operand};
use crate::output::Answer;

/// Say what a grammar is, which classes it is in, and why not the others
#[derive(Debug, clap::Args)]
pub(crate) struct Check {
    #[command(flatten)]
    operand: Operand,
    /// Ask only for this class, such as ll(1), lalr1, regular or unambiguous, and answer with the
    /// status. Repeat it to ask for several
    #[arg(long = "class", value_name = "CLASS")]
    classes: Vec<Class>,
}

impl Check {
    pub(super) fn run(&self, cx: &mut Context) -> Result<Answer, Failure> {
        let mut findings = Findings::new(self.operand.name());
        findings.field("kind", "grammar");
        let status = match self.operand.content(cx)? {
            Content::Fl(grammar) => self.fl(cx, grammar.clone(), &mut findings),
            Content::Textbook(grammar) => self.textbook(cx, grammar, &mut findings),
            Content::Automaton(_) | Content::Expression(_) => {
                let grammar = self.operand.grammar(cx)?;
                self.fl(cx, grammar, &mut findings)
            }
        };
        Ok(findings.into_answer(cx, status))
    }

    fn fl(&self, cx: &mut Context, grammar: Grammar, findings: &mut Findings) -> Status {
        let bnf = Bnf::from_grammar(&grammar);
        let classifier = Classifier::from_grammar(&grammar);
        if !self.classes.is_empty() {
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
        if !self.classes.is_empty() {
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
        if !self.classes.is_empty() {
            findings.field("chomsky", grammar.chomsky().kind.number());
            return classes::gate(cx, &self.classes, |class| by_form(grammar, class), findings);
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
        let status = classes::gate(cx, &self.classes, |class| classifier.verdict(class), findings);
        let asked = self.classes.contains(&Class::Unambiguous);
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
