//! Machines other than finite automata, as the commands see them.
//!
//! A new kind is a file here that implements [`Machine`], a variant of `Kind` with its content test,
//! and an arm in `Operand::content`.

pub(crate) mod pushdown;
mod transducer;
pub(crate) mod turing;

use std::any::Any;
use std::collections::HashMap;
use std::fmt::Debug;
use std::ops::Range;

use fl_core::bnf::Bnf;
use fl_core::theory::{Diagram, Working};
use fl_core::{LimitExceeded, Limits};
use serde_json::Value;

use crate::commands::{Findings, Form, Operation};
use crate::context::Context;
use crate::failure::Failure;
use crate::input::Operand;
use crate::output::Answer;

/// Why an input that is not text is rejected.
pub(crate) const NOT_UTF8: &str = "the input is not UTF-8";

/// The most rows in the table of a run that `--steps` shows.
pub(crate) const MOST_ROWS: usize = 2_000;

/// What the commands ask of a machine. Where a method gives `None`, the command goes on with
/// [`Machine::grammar`].
pub(crate) trait Machine: Any + Debug {
    /// Its `kind` in JSON, such as `pda`.
    fn kind(&self) -> &'static str;

    /// What messages call it, such as `a pushdown automaton`.
    fn noun(&self) -> &'static str;

    /// Describes it for `fl check`.
    fn check(&self, cx: &mut Context, findings: &mut Findings) -> Result<(), Failure>;

    /// The answer to `--class deterministic`.
    fn is_deterministic(&self) -> bool;

    /// The input to run on where none is given, if its file has one.
    fn own_input(&self) -> Option<String> {
        None
    }

    /// Runs it on an input, with its configurations as the working.
    fn run(&self, input: &str, limits: &Limits, working: &mut Working) -> Outcome;

    /// A context-free grammar for its language, if its kind has one.
    fn grammar(&self, _cx: &mut Context) -> Result<Option<Bnf>, Failure> {
        Ok(None)
    }

    /// The result of `fl convert`.
    fn convert(&self, _cx: &mut Context, _form: Form) -> Result<Option<Answer>, Failure> {
        Ok(None)
    }

    /// The result of `fl compare`, where it is one of the operands.
    fn compare(&self, _cx: &mut Context, _operands: &[Operand; 2]) -> Result<Option<Answer>, Failure> {
        Ok(None)
    }

    /// The result of `fl combine`, where it is one of the operands.
    fn combine(
        &self,
        _cx: &mut Context,
        _operation: Operation,
        _operands: &[Operand],
    ) -> Result<Option<Answer>, Failure> {
        Ok(None)
    }

    /// Its state diagram.
    fn graph(&self) -> Option<Diagram> {
        None
    }
}

impl dyn Machine {
    /// The machine itself, if it is an `M`.
    pub(crate) fn downcast<M: Machine>(&self) -> Option<&M> {
        (self as &dyn Any).downcast_ref()
    }
}

/// How a run ends.
#[derive(Debug, Clone)]
pub(crate) enum Ending {
    Accepted,
    /// Why, and at which bytes of the input if that is known.
    Rejected(String, Option<Range<usize>>),
    Limit(LimitExceeded),
}

/// What a run came to.
#[derive(Debug, Clone)]
pub(crate) struct Outcome {
    pub(crate) ending: Ending,
    /// The number of moves made.
    pub(crate) steps: Option<u64>,
    /// What is left on the tape, or on the first of several.
    pub(crate) tape: Option<String>,
    /// What a transducer wrote.
    pub(crate) output: Option<String>,
    /// Further JSON fields.
    pub(crate) fields: Vec<(&'static str, Value)>,
    /// Further lines for people, each a name and a value.
    pub(crate) facts: Vec<(String, String)>,
}

impl Outcome {
    /// An outcome that has only an ending.
    pub(crate) fn new(ending: Ending) -> Self {
        Self { ending, steps: None, tape: None, output: None, fields: Vec::new(), facts: Vec::new() }
    }
}

/// An input as text, or its rejection at the first byte that is not UTF-8.
pub(crate) fn input_text(input: &[u8]) -> Result<&str, Ending> {
    std::str::from_utf8(input).map_err(|error| {
        let at = error.valid_up_to();
        Ending::Rejected(NOT_UTF8.to_owned(), Some(at..at + 1))
    })
}

/// A letter of an input, and its bytes.
pub(crate) type Letter = (usize, Range<usize>);

/// The letters of an input by longest match, as indices of `alphabet`. White space that is no letter is
/// skipped, and any other such character is an error: a message and its bytes.
pub(crate) fn letters(
    input: &str,
    alphabet: &[impl AsRef<str>],
) -> impl Iterator<Item = Result<Letter, (String, Range<usize>)>> {
    let indices: HashMap<_, _> = alphabet.iter().map(AsRef::as_ref).zip(0..).collect();
    let mut lengths: Vec<_> = indices.keys().map(|it| it.len()).filter(|&length| length > 0).collect();
    lengths.sort_unstable_by(|a, b| b.cmp(a));
    lengths.dedup();
    let mut at = 0;
    std::iter::from_fn(move || {
        loop {
            let first = input[at..].chars().next()?;
            let found =
                lengths.iter().find_map(|&length| Some((*indices.get(input.get(at..at + length)?)?, length)));
            let place = at..at + found.map_or(first.len_utf8(), |(_, length)| length);
            at = place.end;
            match found {
                Some((letter, _)) => return Some(Ok((letter, place))),
                None if first.is_whitespace() => {}
                None => return Some(Err((format!("{:?} is not in the alphabet", first.to_string()), place))),
            }
        }
    })
}

/// All the [`letters`] of an input, or its rejection.
pub(crate) fn split_input(input: &str, alphabet: &[impl AsRef<str>]) -> Result<Vec<Letter>, Ending> {
    letters(input, alphabet)
        .collect::<Result<_, _>>()
        .map_err(|(message, place)| Ending::Rejected(message, Some(place)))
}
