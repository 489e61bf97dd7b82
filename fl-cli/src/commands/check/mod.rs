//! `fl check`. Each group of questions has a file, which adds its answers to the [`Findings`].

mod findings;
mod generator;
mod language;
mod ll;

use self::findings::Findings;
use crate::context::Context;
use crate::failure::Failure;
use crate::input::Operand;
use crate::output::Answer;

/// Say what a grammar is, what lookahead it needs, and whether the generator accepts it
#[derive(Debug, clap::Args)]
pub(crate) struct Check {
    #[command(flatten)]
    operand: Operand,
}

impl Check {
    pub(super) fn run(&self, cx: &mut Context) -> Result<Answer, Failure> {
        let grammar = self.operand.grammar(cx)?;
        let mut findings = Findings::new(self.operand.name());
        language::check(&grammar, &mut findings);
        ll::check(cx, &grammar, &mut findings);
        let status = generator::check(cx, grammar, &mut findings);
        Ok(findings.into_answer(cx, status))
    }
}
