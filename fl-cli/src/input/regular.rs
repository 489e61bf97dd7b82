//! Expressions and finite automata as operands, and any regular operand as an automaton.

use fl_core::Diagnostic;
use fl_core::theory::{Fa, Working};

use super::{Content, Operand};
use crate::context::Context;
use crate::failure::Failure;

/// The letters that `--alphabet` names.
#[derive(Debug, Clone)]
pub(super) struct Alphabet(pub(super) Vec<String>);

impl Alphabet {
    /// Words between commas or spaces if there are several, and else characters.
    pub(super) fn parse(text: &str) -> Result<Self, std::convert::Infallible> {
        let is_gap = |c: char| c == ',' || c == ' ';
        let is_set = text.contains(',') && text.starts_with('{') && text.ends_with('}');
        let text = if is_set { &text[1..text.len() - 1] } else { text };
        let words: Vec<_> = text.split(is_gap).filter(|word| !word.is_empty()).map(str::to_owned).collect();
        let letters = if words.len() > 1 { words } else { text.chars().map(String::from).collect() };
        Ok(Self(Fa::over(letters).alphabet().to_vec()))
    }
}

/// What a reader gave, or its error among the diagnostics.
pub(crate) fn or_report<T>(read: Result<T, Diagnostic>, cx: &mut Context) -> Result<T, Failure> {
    read.map_err(|error| {
        let failure = if error.limit.is_some() { Failure::Refused } else { Failure::Unreadable };
        cx.diagnostics.push(error);
        failure
    })
}

impl Operand {
    /// Whether the operand is an expression or an automaton, and not a grammar.
    pub(crate) fn is_automaton_or_expression(&self, cx: &mut Context) -> Result<bool, Failure> {
        Ok(matches!(self.content(cx)?, Content::Automaton(_) | Content::Expression(_)))
    }

    /// Whether the operand is an expression, a finite automaton, or a left- or right-linear grammar.
    pub(crate) fn is_regular(&self, cx: &mut Context) -> Result<bool, Failure> {
        Ok(self.is_automaton_or_expression(cx)? || self.linear_automaton(cx)?.is_some())
    }

    /// A regular operand as an automaton, over `--alphabet` if that is given.
    pub(crate) fn automaton(&self, cx: &mut Context) -> Result<Fa, Failure> {
        self.automaton_with(cx, &mut Working::off())
    }

    /// The same, with the working of its construction.
    pub(crate) fn automaton_with(&self, cx: &mut Context, working: &mut Working) -> Result<Fa, Failure> {
        let fa = match self.content(cx)? {
            Content::Automaton(fa) => fa.clone(),
            Content::Expression(expression) => expression.thompson(&cx.limits, working)?,
            Content::Machine(machine) => {
                return Err(Failure::usage(
                    format!("{} is {}, which gives no finite automaton", self.name(), machine.noun()),
                    "give an expression, a .fa file, or a left- or right-linear grammar",
                ));
            }
            Content::Fl(_) | Content::Textbook(_) => self.linear_automaton(cx)?.ok_or_else(|| {
                Failure::usage(
                    format!("{} is neither left-linear nor right-linear, so it gives no finite automaton", self.name()),
                    "give an expression, a .fa file, or a grammar whose rules are all like `A -> a B` or all like `A -> B a`",
                )
            })?,
        };
        self.over_alphabet(cx, fa)
    }

    /// An automaton for the operand over `--alphabet`, which must have every letter that it reads.
    pub(crate) fn over_alphabet(&self, cx: &Context, fa: Fa) -> Result<Fa, Failure> {
        let Some(alphabet) = cx.reading.alphabet() else { return Ok(fa) };
        let fa = fa.with_alphabet(alphabet);
        match fa.alphabet().get(alphabet.len()) {
            None => Ok(fa),
            Some(letter) => Err(Failure::usage(
                format!("{} has the letter `{letter}`, which is not in `--alphabet`", self.name()),
                "list every letter, as in `--alphabet abc` or `--alphabet if,then,else`",
            )),
        }
    }

    fn linear_automaton(&self, cx: &mut Context) -> Result<Option<Fa>, Failure> {
        let bnf = match self.content(cx)? {
            Content::Textbook(rules) => rules.as_context_free(),
            Content::Machine(_) => None,
            _ => Some(self.bnf(cx)?),
        };
        Ok(bnf.and_then(|bnf| Fa::from_grammar(&bnf).or_else(|| Fa::from_grammar(&bnf.reduced()))))
    }
}
