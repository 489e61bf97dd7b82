//! Which method parses: the one that was asked for, or else the fastest that applies.

use fl_core::earley::Interpreter;
use fl_core::grammar::{self, Grammar};
use fl_core::import::yacc::{self, Precedence};
use fl_core::plan::Plan;
use fl_core::{Diagnostic, Diagnostics, Limit, Limits};

use crate::context::Context;
use crate::failure::{Failure, Status};

/// What a method may spend on textbook rules when nobody asked for it and Earley's can take over.
const TRIAL_LIMITS: [(Limit, usize); 2] = [(Limit::K, 3), (Limit::LookaheadWork, 20_000)];

/// A way to parse.
#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum Method {
    /// Recursive descent, for LL(k) grammars and operators
    #[value(alias = "descent")]
    Ll,
    /// Shift and reduce by the matrix of precedence relations
    Precedence,
    /// Shift and reduce by precedence functions
    Functions,
    /// The LALR(1) table, with conflicts settled as Bison does
    #[value(name = "lalr1", alias = "lalr")]
    Lalr,
    /// Earley's algorithm, for any context-free grammar
    Earley,
    /// The table of Cocke, Younger and Kasami, on the grammar's Chomsky normal form
    Cyk,
}

impl Method {
    pub(super) fn name(self) -> &'static str {
        match self {
            Method::Ll => "ll",
            Method::Precedence => "precedence",
            Method::Functions => "functions",
            Method::Lalr => "lalr1",
            Method::Earley => "earley",
            Method::Cyk => "cyk",
        }
    }

    /// The method of its plan, if it has one.
    fn planned(self) -> Option<grammar::Method> {
        match self {
            Method::Ll => Some(grammar::Method::Descent),
            Method::Precedence => Some(grammar::Method::Precedence),
            Method::Functions => Some(grammar::Method::Functions),
            Method::Lalr | Method::Earley | Method::Cyk => None,
        }
    }

    fn of(grammar: &Grammar) -> Method {
        match grammar.method {
            grammar::Method::Precedence => Method::Precedence,
            grammar::Method::Functions => Method::Functions,
            _ => Method::Ll,
        }
    }
}

/// A grammar that is ready to parse with.
#[derive(Debug)]
pub(super) enum Parser {
    Planned(Box<Plan>),
    Lalr(Box<yacc::Parser>),
    Earley(Box<Interpreter>),
}

impl Parser {
    pub(super) fn method(&self) -> Method {
        match self {
            Parser::Planned(plan) => Method::of(plan.grammar()),
            Parser::Lalr(_) => Method::Lalr,
            Parser::Earley(_) => Method::Earley,
        }
    }

    pub(super) fn grammar(&self) -> &Grammar {
        match self {
            Parser::Planned(plan) => plan.grammar(),
            Parser::Lalr(parser) => parser.grammar(),
            Parser::Earley(interpreter) => interpreter.grammar(),
        }
    }

    /// For a grammar that names its own method, as a .fl file does.
    pub(super) fn for_generator(
        cx: &mut Context,
        grammar: Grammar,
        wanted: Option<Method>,
    ) -> Result<Self, Failure> {
        let method = wanted.unwrap_or(Method::of(&grammar));
        let obstacles = match Self::plan(cx, grammar.clone(), method) {
            Ok(parser) => return Ok(parser),
            Err(obstacles) => obstacles,
        };
        // The faults that these two find stop every method. Any others are the method's own.
        grammar.validate(&mut cx.diagnostics);
        let parser = Self::earley(cx, grammar)?;
        if let Some(first) = obstacles.errors().next() {
            if wanted.is_some() {
                return Err(refusal(cx, method, &obstacles));
            }
            let message = format!("parsing with `earley`, since `{}` does not apply", method.name());
            let mut warning = Diagnostic::warning("method", message);
            match first.span() {
                Some(span) => warning = warning.with_label(span, &first.message),
                None => warning = warning.with_note(&first.message),
            }
            cx.diagnostics.push(warning.with_help("`fl check` shows why no parser can be generated"));
        }
        parser.warn_of_ignored_attributes(cx, Method::Earley);
        Ok(parser)
    }

    /// For a method that takes any context-free grammar.
    pub(super) fn warn_of_ignored_attributes(&self, cx: &mut Context, method: Method) {
        if let Some(span) = self.grammar().settling_attribute() {
            let message = format!("`{}` ignores the attributes that settle conflicts", method.name());
            let warning = Diagnostic::warning("ignored-attribute", message).with_label(span, "such as this");
            cx.diagnostics.push(warning.with_note("its verdict and tree are those of the bare rules"));
        }
    }

    /// For a yacc file that is parsed as Bison would, and for `--method lalr1`.
    pub(super) fn for_bison(
        cx: &mut Context,
        grammar: Grammar,
        precedence: &Precedence,
        wanted: Option<Method>,
    ) -> Result<Self, Failure> {
        let parser = yacc::Parser::build(grammar, precedence, &mut cx.diagnostics).ok_or(Failure::Refused)?;
        let counts = parser.conflict_counts();
        let (shift, reduce) = (counts.shift_reduce, counts.reduce_reduce);
        if shift + reduce > 0 && precedence.is_glr() && wanted.is_none() {
            let message = "parsing with `earley`, since the file asks for a GLR parser";
            let warning = Diagnostic::warning("method", message);
            cx.diagnostics.push(match precedence.span() {
                Some(span) => warning.with_label(span, "precedence is left out"),
                None => warning,
            });
            return Self::earley(cx, parser.grammar().clone());
        }
        if shift + reduce > 0 && precedence.expected() != Some((shift, reduce)) {
            let message =
                format!("{shift} shift/reduce and {reduce} reduce/reduce conflicts are settled by default");
            cx.diagnostics.push(
                Diagnostic::warning("conflict", message)
                    .with_note("a shift wins, or else the earlier rule, so a sentence may be rejected")
                    .with_help(
                        "`fl show lr --conflicts` lists them, and `--method earley` follows the bare rules",
                    ),
            );
        }
        Ok(Parser::Lalr(Box::new(parser)))
    }

    /// For rules that ask for no method.
    pub(super) fn for_textbook(
        cx: &mut Context,
        grammar: Grammar,
        wanted: Option<Method>,
    ) -> Result<Self, Failure> {
        match wanted {
            Some(Method::Earley) => Self::earley(cx, grammar),
            Some(method) => {
                Self::plan(cx, grammar, method).map_err(|obstacles| refusal(cx, method, &obstacles))
            }
            None => {
                let mut trial = grammar.clone();
                trial.limits = with_defaults(&grammar.limits, &TRIAL_LIMITS);
                let mut fast = [Method::Ll, Method::Precedence].into_iter();
                let planned = fast.find_map(|method| Self::plan(cx, trial.clone(), method).ok());
                planned.map_or_else(|| Self::earley(cx, grammar), Ok)
            }
        }
    }

    /// For rules that ask for no method, and whose operators hold under every one.
    pub(super) fn for_antlr(
        cx: &mut Context,
        grammar: Grammar,
        wanted: Option<Method>,
    ) -> Result<Self, Failure> {
        Ok(match Self::for_textbook(cx, grammar, wanted)? {
            Parser::Earley(bare) => Parser::Earley(Box::new(bare.with_operators()?)),
            planned => planned,
        })
    }

    /// The plan for `method`, or else what stands in its way, which for Earley's is nothing.
    fn plan(cx: &mut Context, mut grammar: Grammar, method: Method) -> Result<Self, Diagnostics> {
        let mut found = Diagnostics::new();
        grammar.method = method.planned().ok_or_else(Diagnostics::new)?;
        let Some(plan) = Plan::build(grammar, &mut found) else { return Err(found) };
        cx.diagnostics.extend(found);
        Ok(Parser::Planned(Box::new(plan)))
    }

    pub(super) fn earley(cx: &mut Context, grammar: Grammar) -> Result<Self, Failure> {
        let interpreter =
            Interpreter::build(grammar, &mut cx.diagnostics).filter(|_| !cx.diagnostics.has_errors());
        interpreter.map(|it| Parser::Earley(Box::new(it))).ok_or(Failure::Refused)
    }
}

/// `limits`, with other defaults for those that nobody set.
fn with_defaults(limits: &Limits, defaults: &[(Limit, usize)]) -> Limits {
    let mut merged = Limits::new();
    defaults.iter().for_each(|&(limit, value)| merged.set(limit, value));
    merged.override_with(limits);
    merged
}

/// Says why a method that was asked for does not apply.
fn refusal(cx: &mut Context, method: Method, obstacles: &Diagnostics) -> Failure {
    cx.diagnostics.extend(obstacles.errors().cloned());
    if Status::of(obstacles) == Status::Undecided {
        return Failure::Refused;
    }
    let message = format!("the method `{}` does not apply to this grammar", method.name());
    Failure::usage(message, "`--method earley` parses with any context-free grammar")
}
