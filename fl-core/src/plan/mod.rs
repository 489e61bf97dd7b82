//! A grammar made ready to parse with: its lexer and every parsing decision, with no Rust in it.

mod conflict;
mod contexts;
mod cycles;
mod decide;
mod descent;
mod explore;
mod factor;
mod first;
mod guards;
#[cfg(feature = "theory")]
mod interpret;
mod lookahead;
#[cfg(feature = "theory")]
mod lossless;
mod network;
mod program;
mod shape;
mod shift_reduce;
mod tokens;
mod witness;
mod word;

/// The parts of a plan that the emitter reads. They change with it and are not for other users.
#[doc(hidden)]
pub mod detail {
    pub use super::descent::Descent;
    pub use super::lookahead::{Lookahead, LookaheadId, Outcome};
    pub use super::shape::{Body, DecisionId, GO_ON, Loop, Operand, SiteId, Step, Tail};
    pub use super::shift_reduce::{List, Lowered, Origin, Recipe, ShiftReduce};
}

#[cfg(feature = "theory")]
pub use self::shift_reduce::{Move, Trace, TraceStep};

use self::descent::{Descent, Purpose};
use self::shift_reduce::ShiftReduce;
pub(crate) use self::tokens::Tokens;
use crate::grammar::{Grammar, Method, RuleId};
use crate::lexer::Lexer;
use crate::{Diagnostic, Diagnostics, Span};

/// A grammar that was proved free of conflicts, with all that a parser for it needs.
#[derive(Debug, Clone)]
pub struct Plan {
    grammar: Grammar,
    lexer: Lexer,
    parser: Parser,
}

#[derive(Debug, Clone)]
enum Parser {
    Descent(Box<Descent>),
    ShiftReduce(Box<ShiftReduce>),
}

/// A place where the parser chooses: between alternatives, or whether an option or list goes on.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Decision {
    /// The option, list or group, or the name of the rule.
    pub span: Span,
    /// The rule that holds it.
    pub rule: RuleId,
    /// The least number of tokens that it must see.
    pub k: usize,
    /// Whether it also depends on where the rule was called.
    pub needs_context: bool,
    /// Whether `#[greedy]` or `#[prefer]` settles a conflict in it.
    pub settled: bool,
}

impl Plan {
    /// Checks a grammar and plans its parser, by its [`Method`]. `None` if that added errors to `diagnostics`.
    pub fn build(grammar: Grammar, diagnostics: &mut Diagnostics) -> Option<Plan> {
        let known_errors = diagnostics.errors().count();
        if !Tokens::can_number(&grammar, diagnostics) {
            return None;
        }
        grammar.validate(diagnostics);
        check_lossless(&grammar, diagnostics);
        let lexer = Lexer::build(&grammar, diagnostics);
        let parser = if grammar.method == Method::Descent {
            Descent::new(&grammar, Purpose::Parser(lexer.as_ref()), diagnostics)
                .map(|it| Parser::Descent(it.into()))
        } else {
            ShiftReduce::new(&grammar, diagnostics).map(|it| Parser::ShiftReduce(it.into()))
        };
        let failed = diagnostics.errors().count() > known_errors;
        grammar.merge_instance_messages(diagnostics);
        let plan = Plan { lexer: lexer?, parser: parser?, grammar };
        (!failed).then_some(plan)
    }

    /// The grammar.
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// Its lexer.
    pub fn lexer(&self) -> &Lexer {
        &self.lexer
    }

    /// Its decisions, rule by rule. A shift-reduce parser has none.
    pub fn decisions(&self) -> &[Decision] {
        match &self.parser {
            Parser::Descent(descent) => &descent.decisions,
            Parser::ShiftReduce(_) => &[],
        }
    }

    #[doc(hidden)]
    pub fn shift_reduce(&self) -> Option<&ShiftReduce> {
        let Parser::ShiftReduce(plan) = &self.parser else { return None };
        Some(plan)
    }

    /// Only for a plan that is not [`shift_reduce`](Self::shift_reduce).
    #[doc(hidden)]
    pub fn descent(&self) -> &Descent {
        let Parser::Descent(descent) = &self.parser else { panic!("the method is not recursive descent") };
        descent
    }
}

/// Reports what keeps a grammar that asks for lossless trees from having them.
fn check_lossless(grammar: &Grammar, diagnostics: &mut Diagnostics) {
    let Some(span) = grammar.lossless else { return };
    let (need, remedy) = if grammar.method != Method::Descent {
        ("recursive descent", format!("`#![method({})]`", grammar.method.name()))
    } else if grammar.token_type.is_some() {
        ("the grammar's own lexer", "`#![tokens(...)]`".to_string())
    } else {
        return;
    };
    let error = Diagnostic::error("lossless", format!("lossless trees need {need}"));
    diagnostics.push(error.with_label(span, "").with_help(format!("do without them, or without {remedy}")));
}

/// Which LL(k) is meant. They differ from k = 2.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Strength {
    /// Canonical LL(k): a decision may depend on what was read before.
    Full,
    /// Strong LL(k): a decision depends on FOLLOW_k alone.
    Strong,
}

/// The answer of [`least_k`].
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum LlVerdict {
    /// The grammar is LL(k) for this k and no smaller positive one.
    Yes(usize),
    /// It is not, for any k up to the limit, and this is why.
    No(Diagnostic),
    /// The analysis stopped at the limit that this names.
    Unknown(Diagnostic),
}

/// The least k, up to [`Limit::K`](crate::Limit::K), for which the grammar is LL(k) as it is written,
/// less its useless symbols. Attributes that settle conflicts are ignored.
pub fn least_k(grammar: &Grammar, strength: Strength) -> LlVerdict {
    let mut diagnostics = Diagnostics::new();
    let descent = Descent::new(grammar, Purpose::Class(strength), &mut diagnostics);
    match diagnostics.into_iter().next() {
        Some(reason) if reason.limit.is_some() => LlVerdict::Unknown(reason),
        Some(reason) => LlVerdict::No(reason),
        None => LlVerdict::Yes(descent.iter().flat_map(|it| &it.decisions).map(|it| it.k).max().unwrap_or(1)),
    }
}
