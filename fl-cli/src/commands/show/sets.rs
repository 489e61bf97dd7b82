//! `fl show first` and `fl show follow`.

use fl_core::Limits;
use fl_core::bnf::{Bnf, LookaheadSet, NonterminalId};
use serde_json::Value;

use super::lookahead::{LookaheadArgs, strings_json};
use super::rounds::{Rounds, SetKind};
use crate::context::Context;
use crate::failure::{Failure, Status};
use crate::input::Operand;
use crate::output::{Answer, Document, Object, Table};

#[derive(Debug, clap::Args)]
pub(crate) struct Sets {
    #[command(flatten)]
    args: LookaheadArgs,
    /// List the helper rules that stand for groups, options and lists too
    #[arg(long)]
    helpers: bool,
}

impl Sets {
    /// The view with no options.
    pub(super) fn new(operand: Operand) -> Self {
        Self { args: LookaheadArgs::new(operand), helpers: false }
    }

    pub(super) fn first(&self, cx: &mut Context) -> Result<Answer, Failure> {
        let (bnf, limits) = self.args.read(cx)?;
        let first = bnf.first_sets(self.args.k, &limits)?;
        self.answer(cx, &bnf, &limits, SetKind::First, |id| first.of(id))
    }

    pub(super) fn follow(&self, cx: &mut Context) -> Result<Answer, Failure> {
        let (bnf, limits) = self.args.read(cx)?;
        let follow = bnf.follow_sets(&bnf.first_sets(self.args.k, &limits)?)?;
        self.answer(cx, &bnf, &limits, SetKind::Follow, |id| follow.of(id))
    }

    fn answer<'a>(
        &self,
        cx: &mut Context,
        bnf: &Bnf,
        limits: &Limits,
        kind: SetKind,
        set: impl Fn(NonterminalId) -> &'a LookaheadSet,
    ) -> Result<Answer, Failure> {
        let (k, all) = (self.args.k, self.helpers || !self.args.has_helpers(cx)?);
        let rounds = cx.steps.then(|| Rounds::new(bnf, kind, k, limits)).transpose()?;
        let shown = || bnf.nonterminals().filter(|&id| all || bnf.rule(id).is_some());
        let json = || {
            let sets: Value = shown().map(|id| (bnf.name(id), strings_json(bnf, set(id)))).collect();
            let object = Object::new().with("k", k).with("sets", sets);
            rounds.iter().fold(object, |object, rounds| object.with("steps", rounds.json()))
        };
        let document = || {
            let mut table = Table::new(["Rule", &kind.title(k)]);
            for id in shown() {
                table.row([bnf.name(id), &kind.text(bnf, set(id), k)]);
            }
            rounds.iter().fold(Document::new(), |document, rounds| rounds.add_to(document)).table(table)
        };
        Ok(cx.answer(Status::Yes, json, document))
    }
}
