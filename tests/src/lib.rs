//! What the cross-crate tests share: random grammars, an oracle, and parsers compiled by `build.rs`.
#![forbid(unsafe_code)]

pub mod compiled;
pub mod markdown;
pub mod oracle;
pub mod random;
pub mod random_precedence;
pub mod rng;
pub mod scratch;

use fl_core::grammar::Grammar;
use fl_core::plan::Plan;
use fl_core::{Diagnostics, Limits, Sources};

/// The parser of each `grammars/NAME.fl`, as the module `NAME`.
pub mod grammars {
    include!(concat!(env!("OUT_DIR"), "/grammars.rs"));
}

/// The tree that `grammars/json.fl` builds.
#[derive(Debug, Clone, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Value<'input> {
    Null,
    Bool(bool),
    Num(&'input str),
    Str(&'input str),
    Array(Vec<Value<'input>>),
    Object(Vec<(&'input str, Value<'input>)>),
}

/// What became of a `.fl` text, which messages call `test.fl`.
pub struct Checked {
    /// The plan, unless there were errors.
    pub plan: Option<Plan>,
    /// The errors and warnings.
    pub diagnostics: Diagnostics,
    /// The text.
    pub sources: Sources,
}

impl Checked {
    /// The diagnostics as a user sees them.
    pub fn rendered(&self) -> String {
        fl_gen::__private::render(&self.sources, &self.diagnostics, fl_gen::Style::Plain)
    }

    /// The codes of the diagnostics.
    pub fn codes(&self) -> Vec<&'static str> {
        self.diagnostics.iter().map(|diagnostic| diagnostic.code).collect()
    }
}

/// Reads and plans a `.fl` text.
pub fn check(text: &str) -> Checked {
    let (grammar, mut diagnostics, sources) = read(text);
    let plan = grammar.and_then(|grammar| Plan::build(grammar, &mut diagnostics));
    diagnostics.sort();
    Checked { plan, diagnostics, sources }
}

/// The grammar of a `.fl` text that must be readable.
#[track_caller]
pub fn grammar(text: &str) -> Grammar {
    let (grammar, diagnostics, sources) = read(text);
    let Some(grammar) = grammar else {
        panic!("{}", Checked { plan: None, diagnostics, sources }.rendered())
    };
    grammar
}

/// The plan of a `.fl` text that must have no errors.
#[track_caller]
pub fn plan(text: &str) -> Plan {
    let mut checked = check(text);
    let Some(plan) = checked.plan.take() else { panic!("{}", checked.rendered()) };
    plan
}

fn read(text: &str) -> (Option<Grammar>, Diagnostics, Sources) {
    let (mut sources, mut diagnostics) = (Sources::new(), Diagnostics::new());
    let file = sources.add("test.fl", text);
    (fl_core::read::fl(&mut sources, file, &Limits::new(), &mut diagnostics), diagnostics, sources)
}

/// The tree that `grammars/operators.fl` builds: an operator and its operands.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Term(pub String, pub Vec<Term>);

impl Term {
    fn new(operator: &str, operands: impl IntoIterator<Item = Term>) -> Self {
        Self(operator.to_string(), operands.into_iter().collect())
    }
}
