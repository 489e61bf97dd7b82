//! Which classes a grammar is in, and why not the others: the checks of `fl check`.
//!
//! A grammar is judged as it is written, less its useless symbols. Each analysis runs when an answer
//! first needs it, and later answers share it. The [parsing](Class::PARSING) classes are judged here, and
//! the others in `language`, which a user's build leaves out.
//!
//! ```
//! use fl_core::classify::{Class, Classifier, Verdict};
//! use fl_core::{Limits, Span, bnf::Bnf};
//!
//! let mut bnf = Bnf::new("S");
//! let (s, a) = (bnf.start(), bnf.terminal("a"));
//! bnf.add_production(s, vec![a.into(), s.into()], Span::default());
//! bnf.add_production(s, vec![a.into()], Span::default());
//! let classifier = Classifier::new(&bnf, &Limits::new());
//! assert_eq!(classifier.verdict(Class::Ll(None)), Verdict::Yes { k: Some(2) });
//! assert_eq!(classifier.verdict("ll(1)".parse()?).member(), Some(false));
//! # Ok::<(), fl_core::classify::ParseClassError>(())
//! ```

mod class;
#[cfg(feature = "theory")]
mod form;
#[cfg(feature = "theory")]
mod language;

use std::cell::{OnceCell, RefCell};

pub use self::class::{Class, ParseClassError};
#[cfg(feature = "theory")]
pub use self::form::by_form;
use crate::bnf::Bnf;
use crate::grammar::Grammar;
use crate::lr::{self, Method};
use crate::plan::{LlVerdict, Strength, least_k};
use crate::precedence::{self, Violation};
use crate::{Diagnostic, Limit, LimitExceeded, Limits};

/// Whether a grammar is in a class.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Verdict {
    /// It is.
    Yes {
        /// The least k, for the LL classes.
        k: Option<usize>,
    },
    /// It is not, for this reason.
    No(Diagnostic),
    /// The analysis stopped, at the [limit](Diagnostic::limit) that this names.
    Unknown(Diagnostic),
}

impl Verdict {
    const YES: Verdict = Verdict::Yes { k: None };

    /// Yes, no, or `None` for unknown.
    pub fn member(&self) -> Option<bool> {
        match self {
            Verdict::Yes { .. } => Some(true),
            Verdict::No(_) => Some(false),
            Verdict::Unknown(_) => None,
        }
    }

    /// Why it is not a yes.
    pub fn reason(&self) -> Option<&Diagnostic> {
        match self {
            Verdict::Yes { .. } => None,
            Verdict::No(reason) | Verdict::Unknown(reason) => Some(reason),
        }
    }

    fn unless(reason: Option<Diagnostic>) -> Self {
        match reason {
            None => Verdict::YES,
            Some(reason) if reason.limit.is_some() => Verdict::Unknown(reason),
            Some(reason) => Verdict::No(reason),
        }
    }
}

/// A context-free grammar, and what has been found out about it.
#[derive(Debug)]
pub struct Classifier<'g> {
    /// The EBNF that the grammar came from, in whose words LL conflicts are told.
    source: Option<&'g Grammar>,
    bnf: Bnf,
    limits: Limits,
    verdicts: RefCell<Vec<(Class, Verdict)>>,
    #[cfg(feature = "theory")]
    language: language::Findings,
}

impl<'g> Classifier<'g> {
    /// For a plain grammar.
    pub fn new(bnf: &Bnf, limits: &Limits) -> Self {
        Self {
            source: None,
            bnf: bnf.reduced(),
            limits: limits.clone(),
            verdicts: RefCell::default(),
            #[cfg(feature = "theory")]
            language: language::Findings::new(bnf),
        }
    }

    /// For a grammar with EBNF, under its own limits. Attributes that settle conflicts are ignored.
    pub fn from_grammar(grammar: &'g Grammar) -> Self {
        Self { source: Some(grammar), ..Self::new(&Bnf::from_grammar(grammar), &grammar.limits) }
    }

    /// The grammar less its useless symbols, which the ids in a witness refer to.
    pub fn bnf(&self) -> &Bnf {
        &self.bnf
    }

    /// The limits in force.
    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    /// Whether it is in a class.
    pub fn verdict(&self, class: Class) -> Verdict {
        self.remembered(class, &OnceCell::new())
    }

    /// A verdict for each class. The LR classes among them share one automaton.
    pub fn verdicts(&self, classes: &[Class]) -> Vec<Verdict> {
        let automaton = OnceCell::new();
        classes.iter().map(|&class| self.remembered(class, &automaton)).collect()
    }

    fn remembered<'a>(&'a self, class: Class, automaton: &OnceCell<lr::Classes<'a>>) -> Verdict {
        self.known(class).unwrap_or_else(|| {
            let verdict = self.judge(class, automaton);
            self.verdicts.borrow_mut().push((class, verdict.clone()));
            verdict
        })
    }

    fn known(&self, class: Class) -> Option<Verdict> {
        self.verdicts.borrow().iter().find(|it| it.0 == class).map(|it| it.1.clone())
    }

    fn judge<'a>(&'a self, class: Class, automaton: &OnceCell<lr::Classes<'a>>) -> Verdict {
        match class {
            Class::Ll(k) => self.ll(Strength::Full, k),
            Class::StrongLl(k) => match self.known(Class::Ll(k)) {
                // Strong LL(k) lies within LL(k), and LL(1) is strong LL(1).
                Some(same @ (Verdict::Yes { k: Some(1) } | Verdict::No(_))) => same,
                _ => self.ll(Strength::Strong, k),
            },
            Class::SimplePrecedence => self.precedence(precedence::simple),
            Class::WeakPrecedence => self.precedence(precedence::weak),
            Class::OperatorPrecedence => self.precedence(precedence::operator),
            Class::Lr0 => self.lr(Method::Lr0, automaton),
            Class::Slr1 => self.lr(Method::Slr1, automaton),
            Class::Lalr1 => self.lr(Method::Lalr1, automaton),
            Class::Lr1 => self.lr(Method::Lr1, automaton),
            #[cfg(feature = "theory")]
            _ => self.judge_language(class),
            #[cfg(not(feature = "theory"))]
            _ => Verdict::Unknown(Diagnostic::error("undecided", "this class needs the feature `theory`")),
        }
    }

    fn ll(&self, strength: Strength, k: Option<usize>) -> Verdict {
        let mut grammar = self.source.cloned().unwrap_or_else(|| self.bnf.to_grammar());
        grammar.limits = self.limits.clone();
        if let Some(k) = k {
            grammar.limits.set(Limit::K, k);
        }
        match least_k(&grammar, strength) {
            LlVerdict::Yes(k) => Verdict::Yes { k: Some(k) },
            LlVerdict::Unknown(reason) => Verdict::Unknown(reason),
            // The generator's advice is to settle the conflict or to try a higher k. The first does not
            // change the class, and nothing here says that the second would.
            LlVerdict::No(reason) => Verdict::No(Diagnostic { help: Vec::new(), ..reason }),
        }
    }

    fn precedence(
        &self,
        judge: impl FnOnce(&Bnf, &Limits) -> Result<Result<(), Violation>, LimitExceeded>,
    ) -> Verdict {
        Verdict::unless(match judge(&self.bnf, &self.limits) {
            Ok(answer) => answer.err().map(|violation| violation.diagnostic(&self.bnf)),
            Err(limit) => Some(limit.into()),
        })
    }

    fn lr<'a>(&'a self, method: Method, automaton: &OnceCell<lr::Classes<'a>>) -> Verdict {
        match automaton.get_or_init(|| lr::Classes::new(&self.bnf, &self.limits)).verdict(method) {
            lr::Verdict::Yes => Verdict::YES,
            lr::Verdict::No(conflict, example) => {
                Verdict::No(conflict.diagnostic(&self.bnf, example.as_ref()))
            }
            lr::Verdict::Unknown(limit) => Verdict::Unknown(limit.into()),
        }
    }
}
