//! `fl show railroad`.

use std::path::PathBuf;

use fl_core::grammar::RuleId;

use crate::context::Context;
use crate::failure::{Failure, Status};
use crate::input::Operand;
use crate::output::{Answer, Document, Format, Object};
use crate::picture::railroad;

/// Railroad diagrams of the rules, as SVG
#[derive(Debug, clap::Args)]
pub(crate) struct RailroadView {
    #[command(flatten)]
    operand: Operand,
    /// Draw only this rule. Repeat it to draw several
    #[arg(long = "rule", value_name = "NAME")]
    rules: Vec<String>,
    /// Write it to this file
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl RailroadView {
    pub(super) fn run(&self, cx: &mut Context) -> Result<Answer, Failure> {
        if !matches!(cx.format, Format::Text | Format::Svg) {
            return Err(Failure::usage("railroad diagrams are drawn only as SVG", "leave `--format` out"));
        }
        let grammar = self.operand.grammar(cx)?;
        let all = || (0..grammar.rules.len()).map(RuleId::new);
        let find = |name: &String| {
            all().find(|&rule| grammar.rule(rule).name.text == *name).ok_or_else(|| {
                Failure::usage(format!("there is no rule `{name}`"), "leave `--rule` out to draw them all")
            })
        };
        let rules: Vec<_> = if self.rules.is_empty() {
            all().collect()
        } else {
            self.rules.iter().map(find).collect::<Result<_, _>>()?
        };
        let svg = railroad::svg(&grammar, &rules);
        let answer =
            cx.answer(Status::Yes, || Object::new().with("svg", &*svg), || Document::new().verbatim(&svg));
        match &self.output {
            Some(path) => answer.save(cx, path),
            None => Ok(answer),
        }
    }
}
