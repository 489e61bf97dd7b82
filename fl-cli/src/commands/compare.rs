//! `fl compare`.

use std::path::PathBuf;

use fl_core::theory::compare::{self, Comparison, Inclusion, Relation};
use serde_json::{Value, json};

use super::combine::{Language, limits_of, warn_of_unknown_letters};
use crate::context::Context;
use crate::failure::{Failure, Status};
use crate::input::Operand;
use crate::output::{Answer, Document, Object, Text, Tone};

/// Say whether two languages are equal, or one is within the other, with shortest sentences that show it
#[derive(Debug, clap::Args)]
pub(crate) struct Compare {
    /// A grammar, an automaton, `re:PATTERN`, `book:EXPRESSION`, or `-` for standard input
    #[arg(value_name = "A")]
    left: PathBuf,
    /// Another
    #[arg(value_name = "B")]
    right: PathBuf,
    /// Let the exit status say whether A is within B, and not whether they are equal
    #[arg(long)]
    subset: bool,
}

impl Compare {
    pub(super) fn run(&self, cx: &mut Context) -> Result<Answer, Failure> {
        let operands = [&self.left, &self.right].map(|path| Operand::new(path.clone()));
        for operand in &operands {
            let Some(machine) = operand.machine(cx)? else { continue };
            if let Some(answer) = machine.compare(cx, &operands)? {
                return Ok(answer);
            }
        }
        let limits = limits_of(&operands, cx)?;
        let (left, right) = (Language::of(&operands[0], cx)?, Language::of(&operands[1], cx)?);
        warn_of_unknown_letters([&left, &right], cx);
        let mut working = cx.working();
        let comparison = compare::compare(left.borrowed(), right.borrowed(), &limits, &mut working);
        let status = match (self.subset, &comparison.left_in_right, comparison.relation()) {
            (true, Inclusion::Holds, _) | (false, _, Relation::Equal) => Status::Yes,
            (true, Inclusion::Unknown { .. }, _) | (false, _, Relation::Unknown) => Status::Undecided,
            _ => Status::No,
        };
        let names = operands.each_ref().map(Operand::name);
        Ok(cx.answer(status, || object(&comparison), || document(&comparison, &names)).with_working(&working))
    }
}

fn word(relation: Relation) -> (&'static str, Tone) {
    match relation {
        Relation::Equal => ("equal", Tone::Good),
        Relation::Subset => ("subset", Tone::Bad),
        Relation::Superset => ("superset", Tone::Bad),
        Relation::Different => ("different", Tone::Bad),
        Relation::Unknown => ("unknown", Tone::Unsure),
    }
}

fn object(comparison: &Comparison) -> Object {
    let details = |inclusion: &Inclusion| match inclusion {
        Inclusion::Holds => json!({ "holds": true }),
        Inclusion::Fails(_) => json!({ "holds": false }),
        Inclusion::Unknown { shorter_than, limit } => {
            json!({ "holds": null, "up_to": shorter_than.checked_sub(1), "limit": limit.limit.name() })
        }
    };
    let witness = |inclusion: &Inclusion| inclusion.witness().map_or(Value::Null, |it| json!(it));
    Object::new()
        .with("relation", word(comparison.relation()).0)
        .with("only_left", witness(&comparison.left_in_right))
        .with("only_right", witness(&comparison.right_in_left))
        .with("left_in_right", details(&comparison.left_in_right))
        .with("right_in_left", details(&comparison.right_in_left))
}

fn document(comparison: &Comparison, [left, right]: &[String; 2]) -> Document {
    let line = |inclusion: &Inclusion, name: &str| match inclusion {
        Inclusion::Holds => format!("only in {name}: nothing"),
        Inclusion::Fails(witness) => format!("only in {name}: {}", compare::sentence_text(witness)),
        Inclusion::Unknown { shorter_than, limit } => {
            let flag = format!("`{} {}`", limit.limit.flag(), limit.value);
            match shorter_than.checked_sub(1) {
                Some(length) => {
                    format!("only in {name}: nothing up to length {length}, where {flag} ends the search")
                }
                None => format!("only in {name}: unknown, since {flag} ends the search"),
            }
        }
    };
    let (relation, tone) = word(comparison.relation());
    let document = Document::new().paragraph(Text::new(relation, tone));
    if comparison.relation() == Relation::Equal {
        return document;
    }
    document.verbatim(format!(
        "{}\n{}\n",
        line(&comparison.left_in_right, left),
        line(&comparison.right_in_left, right)
    ))
}
