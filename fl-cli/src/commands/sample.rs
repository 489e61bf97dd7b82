//! `fl sample`.

use fl_core::bnf::{Bnf, TerminalId};
use fl_core::plan::Plan;
use fl_core::theory::{RandomSentences, Sentences, Speller, covering_sentences};
use fl_core::{Diagnostic, Diagnostics, Limit, LimitExceeded};
use serde_json::json;

use crate::context::Context;
use crate::failure::{Failure, Status};
use crate::input::{Content, Operand};
use crate::output::words::count;
use crate::output::{Answer, Document, Object};

/// How many sentences are given where no flag says.
const DEFAULT_COUNT: usize = 10;
/// The search stops after this many sentences in a row that cannot be given.
const MOST_MISSES: usize = 1_000;

/// List sentences: shortest first, at random, or enough to use every rule
#[derive(Debug, clap::Args)]
pub(crate) struct Sample {
    #[command(flatten)]
    operand: Operand,
    /// How many [default: 10, or all of them with --cover or --max-length]
    #[arg(short = 'n', long, value_name = "N")]
    count: Option<usize>,
    /// Draw them at random
    #[arg(long, conflicts_with = "cover")]
    random: bool,
    /// Draw them at random from this seed [default: 0]
    #[arg(long, value_name = "N", conflicts_with = "cover")]
    seed: Option<u64>,
    /// Draw them at random, with up to this many tokens [default: 20]
    #[arg(long, value_name = "N", conflicts_with = "cover")]
    size: Option<usize>,
    /// Give a set that uses every rule
    #[arg(long)]
    cover: bool,
}

type Source<'a> = Box<dyn Iterator<Item = Result<Vec<TerminalId>, LimitExceeded>> + 'a>;

impl Sample {
    pub(super) fn run(&self, cx: &mut Context) -> Result<Answer, Failure> {
        let (bnf, limits) = (self.operand.bnf(cx)?, self.operand.limits(cx)?);
        let (source, default_count): (Source<'_>, _) = if self.cover {
            (Box::new(covering_sentences(&bnf, &limits)?.into_iter().map(Ok)), usize::MAX)
        } else if self.random || self.seed.is_some() || self.size.is_some() {
            let size = self.size.unwrap_or(20);
            (Box::new(RandomSentences::new(&bnf, self.seed.unwrap_or(0), size, &limits)), DEFAULT_COUNT)
        } else if cx.limits.is_set(Limit::Length) {
            (Box::new(Sentences::new(&bnf, &limits).up_to(limits.get(Limit::Length))), usize::MAX)
        } else {
            (Box::new(Sentences::new(&bnf, &limits)), DEFAULT_COUNT)
        };
        let wanted = self.count.unwrap_or(default_count);
        let samples = if let Content::Fl(grammar) = self.operand.content(cx)? {
            // A grammar with conflicts has no parser to ask, but it has sentences.
            let (lexer, plan) = (cx.lexer(grammar)?, Plan::build(grammar.clone(), &mut Diagnostics::new()));
            let speller = Speller::new(grammar, &lexer);
            collect(cx, source, wanted, |sentence| {
                let text = speller.spell(&Vec::from_iter(sentence.iter().filter_map(|&it| bnf.token(it))))?;
                let accepts =
                    |plan: &Plan| grammar.entries.iter().any(|&it| plan.parse(it, text.as_bytes()).is_ok());
                plan.as_ref().is_none_or(accepts).then_some(text)
            })
        } else {
            let gap = if bnf.terminals().all(|it| bnf.name(it).chars().count() == 1) { "" } else { " " };
            collect(cx, source, wanted, |sentence| Some(names(&bnf, sentence).join(gap)))
        };
        if bnf.is_empty_language() {
            cx.diagnostics.push(Diagnostic::warning("empty-language", "the language is empty"));
        }
        let is_textbook = !matches!(self.operand.content(cx)?, Content::Fl(_));
        let json = || {
            Object::new()
                .with_list("sentences", samples.iter().map(|sample| json!(names(&bnf, &sample.0))))
                .with_list("texts", samples.iter().map(|sample| json!(sample.1)))
        };
        let line = |(_, text): &(_, String)| {
            format!("{}\n", if text.is_empty() && is_textbook { "ε" } else { text })
        };
        let document = || Document::new().verbatim(samples.iter().map(line).collect::<String>());
        Ok(cx.answer(Status::of(&cx.diagnostics), json, document))
    }
}

fn names<'a>(bnf: &'a Bnf, sentence: &[TerminalId]) -> Vec<&'a str> {
    sentence.iter().map(|&terminal| bnf.name(terminal)).collect()
}

/// The first `wanted` sentences that have a text. A limit ends the list, and is reported.
fn collect(
    cx: &mut Context,
    mut source: Source<'_>,
    wanted: usize,
    text: impl Fn(&[TerminalId]) -> Option<String>,
) -> Vec<(Vec<TerminalId>, String)> {
    let (mut samples, mut missed, mut in_a_row) = (Vec::new(), 0, 0);
    while samples.len() < wanted && in_a_row < MOST_MISSES {
        let Some(next) = source.next() else { break };
        match cx.limits.check(Limit::SetSize, samples.len() + 1).and(next).map(|it| (text(&it), it)) {
            Ok((Some(text), sentence)) => {
                samples.push((sentence, text));
                in_a_row = 0;
            }
            Ok((None, _)) => (missed, in_a_row) = (missed + 1, in_a_row + 1),
            Err(exceeded) => {
                cx.diagnostics.push(exceeded.into());
                break;
            }
        }
    }
    if missed > 0 {
        let warning =
            Diagnostic::warning("left-out", format!("left out {} of the rules", count(missed, "sentence")));
        cx.diagnostics
            .push(warning.with_note("no text was found that lexes that way and that the parser accepts"));
    }
    samples
}
