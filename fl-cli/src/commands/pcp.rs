//! `fl pcp`.

use std::path::PathBuf;

use fl_core::theory::turing::TapeSymbol;
use fl_core::theory::{PostInstance, PostOutcome, Tm, Working};
use serde_json::json;

use super::convert::grammar_answer;
use crate::context::Context;
use crate::failure::{Failure, Status, flag_limit};
use crate::input::{Operand, read_pairs};
use crate::machines::split_input;
use crate::output::words::count;
use crate::output::{Answer, Document, Object, Table};

/// A solution with more pairs than this is too wide to lay out.
const MOST_COLUMNS: usize = 20;

/// Search for a shortest solution of Post's correspondence problem
#[derive(Debug, clap::Args)]
#[command(group = clap::ArgGroup::new("instance").required(true))]
pub(crate) struct Pcp {
    /// The pairs of words, or `-` to read them from standard input
    #[arg(value_name = "TOP/BOTTOM", group = "instance")]
    pairs: Vec<String>,
    /// Read the pairs from this file
    #[arg(long, value_name = "FILE", group = "instance")]
    file: Option<PathBuf>,
    /// Take the modified instance that has a solution exactly when this Turing machine accepts `--text`
    #[arg(long, value_name = "FILE", group = "instance")]
    machine: Option<PathBuf>,
    /// The machine's input [default: its `input` line, or the empty word]
    #[arg(long, value_name = "WORD", conflicts_with_all = ["pairs", "file"], allow_hyphen_values = true)]
    text: Option<String>,
    /// A solution must begin with the first pair
    #[arg(long)]
    modified: bool,
    /// Print a construction in place of searching
    #[arg(long, value_enum, value_name = "FORM")]
    to: Option<Form>,
}

#[derive(Debug, Clone, Copy, clap::ValueEnum)]
enum Form {
    /// The instance itself
    Instance,
    /// A plain instance that has a solution exactly when this one has
    Plain,
    /// A grammar that shares a sentence with `mirror-grammar` exactly when there is a solution
    PairGrammar,
    /// The grammar of a word, a mark and the word reversed
    MirrorGrammar,
    /// A grammar that is ambiguous exactly when there is a solution
    AmbiguityGrammar,
}

impl Pcp {
    pub(super) fn run(&self, cx: &mut Context) -> Result<Answer, Failure> {
        let mut working = cx.working();
        let mut instance = match &self.machine {
            Some(path) => self.of_machine(&Operand::new(path.clone()), cx, &mut working)?,
            None => self.read(cx)?,
        };
        instance.set_modified(self.modified || instance.is_modified());
        let grammar = match self.to {
            None => return Ok(solve(cx, &instance, working)),
            Some(Form::Instance) => return Ok(instance_answer(cx, &instance, &working)),
            Some(Form::Plain) => return Ok(instance_answer(cx, &instance.to_plain(&mut working), &working)),
            Some(Form::PairGrammar) => instance.to_grammar_pair(&mut working)[0].clone(),
            Some(Form::MirrorGrammar) => instance.to_grammar_pair(&mut working)[1].clone(),
            Some(Form::AmbiguityGrammar) => instance.to_ambiguity_grammar(&mut working),
        };
        Ok(grammar_answer(cx, &grammar).with_commented_working(cx, &working, "#"))
    }

    fn of_machine(
        &self,
        operand: &Operand,
        cx: &mut Context,
        working: &mut Working,
    ) -> Result<PostInstance, Failure> {
        let unfit = |fault| {
            Failure::usage(
                format!("{} {fault}", operand.name()),
                "`--machine` takes a Turing machine with one tape",
            )
        };
        let tm = operand.machine(cx)?.and_then(|machine| machine.downcast::<Tm>());
        let mut tm = tm.ok_or_else(|| unfit("is not a Turing machine"))?.clone();
        let word = match &self.text {
            Some(text) => symbols(&mut tm, text),
            None => tm.input().unwrap_or_default().to_vec(),
        };
        tm.to_post_instance(&word, &cx.limits, working)?.ok_or_else(|| unfit("has several tapes"))
    }

    fn read(&self, cx: &mut Context) -> Result<PostInstance, Failure> {
        let path = self.file.clone().or_else(|| (self.pairs == ["-"]).then(|| "-".into()));
        read_pairs(path.as_deref(), &self.pairs, cx)
    }
}

/// A word as a machine reads it. A character that is none of its symbols becomes a new one.
fn symbols(tm: &mut Tm, text: &str) -> Vec<TapeSymbol> {
    let mut names = match tm.input_alphabet() {
        Some(alphabet) => alphabet.iter().map(|&symbol| tm.symbol_name(symbol).to_owned()).collect(),
        None => tm.symbols().to_vec(),
    };
    names.extend(text.matches(|c: char| !c.is_whitespace()).map(str::to_owned));
    let letters = split_input(text, &names).expect("every character is a letter or white space");
    letters.into_iter().map(|(index, _)| tm.symbol(&names[index])).collect()
}

fn solve(cx: &mut Context, instance: &PostInstance, mut working: Working) -> Answer {
    let (status, solution, proof) = match instance.solve(&cx.limits, &mut working) {
        Ok(PostOutcome::Solved(solution)) => (Status::Yes, Some(solution), None),
        Ok(PostOutcome::Impossible(proof)) => (Status::No, None, Some(proof.join(" "))),
        Err(exceeded) => {
            cx.diagnostics.push(flag_limit(exceeded).with_note("a solution is neither found nor ruled out"));
            (Status::Undecided, None, None)
        }
    };
    let pairs = instance.pairs();
    let numbers = solution.as_ref().map(|it| it.iter().map(|index| index + 1).collect::<Vec<_>>());
    let word = solution.as_ref().map(|it| it.iter().map(|&index| &*pairs[index][0]).collect::<String>());
    let json = || {
        Object::new()
            .with("solution", numbers.clone())
            .with("solvable", status.verdict())
            .with("word", word.clone())
            .with("reason", proof.clone())
    };
    let document = || match (&numbers, &word, &proof) {
        (Some(numbers), Some(word), _) => {
            let list = numbers.iter().map(usize::to_string).collect::<Vec<_>>().join(" ");
            let document = Document::new()
                .paragraph(format!("A shortest solution has {}: {list}", count(numbers.len(), "pair")))
                .verbatim(format!("{word}\n"));
            if numbers.len() > MOST_COLUMNS {
                return document;
            }
            let mut table = Table::without_header();
            for (side, title) in ["top", "bottom"].into_iter().enumerate() {
                table.row([title].into_iter().chain(numbers.iter().map(|number| &*pairs[number - 1][side])));
            }
            document.table(table)
        }
        (_, _, Some(proof)) => Document::new().paragraph("There is no solution.").paragraph(proof),
        _ => Document::new(),
    };
    cx.answer(status, json, document).with_working(&working)
}

fn instance_answer(cx: &Context, instance: &PostInstance, working: &Working) -> Answer {
    let json =
        || Object::new().with("modified", instance.is_modified()).with("pairs", json!(instance.pairs()));
    let answer = cx.answer(Status::Yes, json, || Document::new().verbatim(instance.to_string()));
    answer.with_commented_working(cx, working, "//")
}
