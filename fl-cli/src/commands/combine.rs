//! `fl combine`.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use fl_core::bnf::{Bnf, Side};
use fl_core::theory::combine::{automata, grammars};
use fl_core::theory::{Fa, Working, compare, regular_grammar};
use fl_core::{Diagnostic, Limits};

use crate::context::Context;
use crate::failure::{Failure, Status};
use crate::input::Operand;
use crate::output::{Answer, Document, Object, automaton_answer, write_atomically};

/// Make a language of others: their union, intersection and so on
#[derive(Debug, clap::Args)]
pub(crate) struct Combine {
    /// What to make
    #[arg(value_name = "OP")]
    operation: Operation,
    /// A grammar, an automaton, `re:PATTERN`, `book:EXPRESSION`, or `-` for standard input
    #[arg(value_name = "A")]
    left: PathBuf,
    /// Another, if the operation takes two
    #[arg(value_name = "B")]
    right: Option<PathBuf>,
    /// Write to this file, which is left as it was on any error [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Operation {
    /// The sentences of A or B
    Union,
    /// A sentence of A, then one of B
    #[value(alias = "concatenation")]
    Concat,
    /// Any number of sentences of A
    Star,
    /// The sentences of A, backwards
    #[value(alias = "reversal")]
    Reverse,
    /// The sentences of both; one must be regular
    #[value(alias = "intersection")]
    Intersect,
    /// The words that are not in A, which must be regular
    Complement,
    /// The sentences of A that are not in B, which must be regular
    Difference,
}

enum Made {
    Automaton(Fa),
    Grammar(Bnf),
}

/// An operand, in the forms that it has.
pub(super) enum Language {
    Automaton(Fa),
    RegularGrammar(Bnf, Fa),
    Grammar(Bnf),
}

impl Language {
    pub(super) fn of(operand: &Operand, cx: &mut Context) -> Result<Self, Failure> {
        Ok(match (!operand.is_automaton_or_expression(cx)?, operand.is_regular(cx)?) {
            (false, _) => Language::Automaton(operand.automaton(cx)?),
            (true, true) => Language::RegularGrammar(operand.bnf(cx)?, operand.automaton(cx)?),
            (true, false) => Language::Grammar(operand.bnf(cx)?),
        })
    }

    pub(super) fn borrowed(&self) -> compare::Language<'_> {
        match self {
            Language::Automaton(fa) | Language::RegularGrammar(_, fa) => compare::Language::Regular(fa),
            Language::Grammar(bnf) => compare::Language::ContextFree(bnf),
        }
    }

    fn automaton(&self) -> Option<&Fa> {
        match self {
            Language::Automaton(fa) | Language::RegularGrammar(_, fa) => Some(fa),
            Language::Grammar(_) => None,
        }
    }

    fn grammar(&self) -> Cow<'_, Bnf> {
        match self {
            Language::Automaton(fa) => Cow::Owned(fa.to_right_grammar()),
            Language::RegularGrammar(bnf, _) | Language::Grammar(bnf) => Cow::Borrowed(bnf),
        }
    }
}

/// The limits that the operands' files set, with the flags' on top.
pub(super) fn limits_of(operands: &[Operand], cx: &mut Context) -> Result<Limits, Failure> {
    let mut limits = Limits::new();
    for operand in operands {
        limits.override_with(&operand.limits(cx)?);
    }
    Ok(limits)
}

/// Warns where an expression seems to spell out in characters what a grammar has as terminals.
pub(super) fn warn_of_unknown_letters(languages: [&Language; 2], cx: &mut Context) {
    let (fa, bnf) = match languages {
        [Language::Automaton(fa), Language::Grammar(bnf) | Language::RegularGrammar(bnf, _)]
        | [Language::Grammar(bnf) | Language::RegularGrammar(bnf, _), Language::Automaton(fa)] => (fa, bnf),
        _ => return,
    };
    let mut names = bnf.terminals().map(|id| bnf.name(id));
    let Some(word) = names.find(|name| name.chars().count() > 1 && fa.find_letter(name).is_none()) else {
        return;
    };
    if let Some(letter) =
        fa.alphabet().iter().find(|it| it.chars().count() == 1 && bnf.find_terminal(it).is_none())
    {
        let help = format!("write it in quotes, as in `book:{word:?}`");
        let warning =
            Diagnostic::warning("unknown-letter", format!("`{letter}` is not a terminal of the grammar"));
        cx.diagnostics.push(
            warning
                .with_help(help)
                .with_note(format!("a terminal such as `{word}` is one letter, and not its characters")),
        );
    }
}

impl Combine {
    pub(super) fn run(&self, cx: &mut Context) -> Result<Answer, Failure> {
        let is_unary = matches!(self.operation, Operation::Star | Operation::Reverse | Operation::Complement);
        if is_unary == self.right.is_some() {
            let name = format!("{:?}", self.operation).to_lowercase();
            let (count, form) = if is_unary { ("one operand", "A") } else { ("two operands", "A B") };
            return Err(Failure::usage(
                format!("`{name}` takes {count}"),
                format!("write `fl combine {name} {form}`"),
            ));
        }
        let operands: Vec<_> =
            [&self.left].into_iter().chain(&self.right).cloned().map(Operand::new).collect();
        for operand in &operands {
            let Some(machine) = operand.machine(cx)? else { continue };
            if let Some(answer) = machine.combine(cx, self.operation, &operands)? {
                return match self.output.as_deref().filter(|&path| path != Path::new("-")) {
                    Some(path) => answer.save(cx, path),
                    None => Ok(answer),
                };
            }
        }
        let limits = limits_of(&operands, cx)?;
        let languages = operands.iter().map(|it| Language::of(it, cx)).collect::<Result<Vec<_>, _>>()?;
        // An operation on one operand sees it on both sides.
        let (left, right) = (&languages[0], &languages[languages.len() - 1]);
        if matches!(self.operation, Operation::Intersect | Operation::Difference) {
            warn_of_unknown_letters([left, right], cx);
        }
        let working = &mut cx.working();
        let made = match (left, right, left.automaton().zip(right.automaton())) {
            (Language::RegularGrammar(a, _), Language::RegularGrammar(b, _), Some(both)) => {
                Made::Grammar(self.of_regular_grammars(a, b, both, &limits, working)?)
            }
            (.., Some(both)) => Made::Automaton(self.of_automata(both, &limits, working)?),
            (.., None) => Made::Grammar(self.of_grammars(left, right, &operands, &limits, working)?),
        };
        let answer = || match &made {
            Made::Automaton(fa) => automaton_answer(cx, fa),
            Made::Grammar(bnf) => super::convert::grammar_answer(cx, bnf),
        };
        let Some(path) = self.output.as_deref().filter(|&path| path != Path::new("-")) else {
            return Ok(answer().with_commented_working(cx, working, "#"));
        };
        let text = match &made {
            Made::Automaton(fa) => fa.to_string(),
            Made::Grammar(bnf) => bnf.to_string(),
        };
        write_atomically(path, &text)?;
        Ok(if cx.json { answer() } else { cx.answer(Status::Yes, Object::new, Document::new) }
            .with_working(working))
    }

    fn of_automata(&self, (a, b): (&Fa, &Fa), limits: &Limits, working: &mut Working) -> Result<Fa, Failure> {
        Ok(match self.operation {
            Operation::Union => automata::union(a, b, working),
            Operation::Concat => automata::concat(a, b, working),
            Operation::Star => automata::star(a, working),
            Operation::Reverse => automata::reverse(a, working),
            Operation::Intersect => automata::intersect(a, b, limits, working)?,
            Operation::Complement => automata::complement(a, limits, working)?,
            Operation::Difference => automata::difference(a, b, limits, working)?,
        })
    }

    fn of_regular_grammars(
        &self,
        a: &Bnf,
        b: &Bnf,
        automata: (&Fa, &Fa),
        limits: &Limits,
        working: &mut Working,
    ) -> Result<Bnf, Failure> {
        let by_rules = match self.operation {
            Operation::Union => Some(regular_grammar::union(a, b, limits, working)),
            Operation::Concat => Some(regular_grammar::concat(a, b, limits, working)),
            Operation::Star => Some(regular_grammar::star(a, limits, working)),
            Operation::Reverse => Some(Ok(grammars::reverse(a, working))),
            Operation::Intersect | Operation::Complement | Operation::Difference => None,
        };
        match by_rules {
            Some(Ok(bnf)) => Ok(bnf),
            Some(Err(regular_grammar::Error::Limit(exceeded))) => Err(exceeded.into()),
            _ => {
                let fa = self.of_automata(automata, limits, working)?;
                let is_left = a.reduced().linear_side() == Some(Side::Left);
                Ok(if is_left { fa.to_left_grammar() } else { fa.to_right_grammar() }.reduced())
            }
        }
    }

    /// At least one operand is not regular.
    fn of_grammars(
        &self,
        left: &Language,
        right: &Language,
        operands: &[Operand],
        limits: &Limits,
        working: &mut Working,
    ) -> Result<Bnf, Failure> {
        let not_closed = |operation: &str, needed: &str| {
            let name = operands[operands.len() - 1].name();
            Failure::usage(
                format!(
                    "context-free languages are not closed under {operation}, and {name} is not a regular grammar"
                ),
                format!(
                    "{needed} must be an expression, a finite automaton, or a left- or right-linear grammar"
                ),
            )
        };
        Ok(match (self.operation, left.automaton(), right.automaton()) {
            (Operation::Union, ..) => grammars::union(&left.grammar(), &right.grammar(), working),
            (Operation::Concat, ..) => grammars::concat(&left.grammar(), &right.grammar(), working),
            (Operation::Star, ..) => grammars::star(&left.grammar(), working),
            (Operation::Reverse, ..) => grammars::reverse(&left.grammar(), working),
            (Operation::Intersect, _, Some(fa)) => grammars::intersect(&left.grammar(), fa, limits, working)?,
            (Operation::Intersect, Some(fa), _) => {
                grammars::intersect(&right.grammar(), fa, limits, working)?
            }
            (Operation::Intersect, ..) => return Err(not_closed("intersection", "one operand")),
            (Operation::Difference, _, Some(fa)) => {
                grammars::difference(&left.grammar(), fa, limits, working)?
            }
            (Operation::Difference, ..) => return Err(not_closed("difference", "the second operand")),
            (Operation::Complement, ..) => return Err(not_closed("complement", "the operand")),
        })
    }
}
