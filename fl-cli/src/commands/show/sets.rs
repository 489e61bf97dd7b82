//! `fl show first` and `fl show follow`.

use fl_core::bnf::{Bnf, LookaheadSet, NonterminalId};
use serde_json::Value;

use super::lookahead::{LookaheadArgs, strings_json, strings_text};
use crate::context::Context;
use crate::failure::{Failure, Status};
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
    pub(super) fn first(&self, cx: &mut Context) -> Result<Answer, Failure> {
        let (bnf, limits) = self.args.read(cx)?;
        let first = bnf.first_sets(self.args.k, &limits)?;
        self.answer(cx, &bnf, "FIRST", 0, |id| first.of(id))
    }

    pub(super) fn follow(&self, cx: &mut Context) -> Result<Answer, Failure> {
        let (bnf, limits) = self.args.read(cx)?;
        let follow = bnf.follow_sets(&bnf.first_sets(self.args.k, &limits)?)?;
        self.answer(cx, &bnf, "FOLLOW", self.args.k, |id| follow.of(id))
    }

    fn answer<'a>(
        &self,
        cx: &mut Context,
        bnf: &Bnf,
        title: &str,
        ends_below: usize,
        set: impl Fn(NonterminalId) -> &'a LookaheadSet,
    ) -> Result<Answer, Failure> {
        let all = self.helpers || !self.args.has_helpers(cx)?;
        let shown = || bnf.nonterminals().filter(|&id| all || bnf.rule(id).is_some());
        let json = || {
            let sets: Value = shown().map(|id| (bnf.name(id), strings_json(bnf, set(id)))).collect();
            Object::new().with("k", self.args.k).with("sets", sets)
        };
        let document = || {
            let mut table = Table::new(["Rule", &format!("{title}_{}", self.args.k)]);
            for id in shown() {
                table.row([bnf.name(id), &strings_text(bnf, set(id), ends_below)]);
            }
            Document::new().table(table)
        };
        Ok(cx.answer(Status::Yes, json, document))
    }
}
