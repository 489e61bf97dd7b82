//! Decisions as Rust: a test of the next token's kind where that is enough, and else a function for
//! each state of the lookahead automaton.

use fl_core::grammar::{RuleId, TokenId};
use fl_core::plan::detail::{DecisionId, GO_ON, LookaheadId, Outcome};
use fl_core::sort::Sort;
use rustc_hash::FxHashSet;

use super::Parser;
use crate::emit::writer::{Writer, put};

/// The pieces of a `match` that makes a decision.
pub(super) struct Switch {
    pub(super) subject: String,
    /// In the order in which they must be written.
    pub(super) cases: Vec<Case>,
    /// Whether the last case takes whatever is left.
    pub(super) is_total: bool,
    /// Whether the subject is the kind of the next token.
    pub(super) is_by_kind: bool,
}

pub(super) struct Case {
    pub(super) arm: usize,
    pub(super) pattern: String,
    /// The kinds that the pattern names, if it is about kinds and not the default.
    pub(super) tokens: Vec<TokenId>,
    /// The token that is then known to be next.
    pub(super) known: Option<TokenId>,
}

impl Switch {
    pub(super) fn new(parser: &Parser<'_>, rule: RuleId, decision: DecisionId) -> Self {
        let descent = parser.descent;
        let automata: Vec<_> =
            (0..descent.contexts(rule)).map(|context| descent.decide(decision, context)).collect();
        let Some(&Some(first)) = automata.first() else {
            return Self {
                subject: "__p.cursor.kind".to_string(),
                cases: Vec::new(),
                is_total: false,
                is_by_kind: true,
            };
        };
        let state = descent.lookahead(first);
        let uniform = automata.iter().all(|&automaton| automaton == Some(first));
        if uniform && state.depth == 1 && state.guarded.is_empty() {
            let case = |(tokens, outcome): &(Vec<TokenId>, Outcome)| {
                let Outcome::Arm(arm) = *outcome else { return None };
                Some(Case {
                    arm,
                    pattern: parser.pattern(tokens),
                    tokens: tokens.clone(),
                    known: (tokens.len() == 1).then(|| tokens[0]),
                })
            };
            let default = state.otherwise.map(|arm| Case {
                arm,
                pattern: "_".to_string(),
                tokens: Vec::new(),
                known: None,
            });
            let cases = state.branches.iter().filter_map(case).chain(default).collect();
            return Self {
                subject: "__p.cursor.kind".to_string(),
                cases,
                is_total: state.otherwise.is_some(),
                is_by_kind: true,
            };
        }
        parser.used.borrow_mut().lookaheads.extend(automata.iter().flatten());
        let looks: Vec<String> =
            automata.iter().flatten().map(|id| format!("__p.look_{}(0)", id.index())).collect();
        let subject = if uniform { looks[0].clone() } else { by_context(&looks) };
        let mut arms = Vec::new();
        automata.iter().flatten().for_each(|&id| arms.extend(descent.chosen_arms(id)));
        arms.arrange();
        arms.dedup();
        let cases = arms
            .into_iter()
            .map(|arm| Case { arm, pattern: arm.to_string(), tokens: Vec::new(), known: None })
            .collect();
        Self { subject, cases, is_total: false, is_by_kind: false }
    }

    /// For the decision of a repetition: a condition that holds if it goes on, and the token that is
    /// then known to be next. A wrong token fails either way.
    pub(super) fn goes_on(&self) -> (String, Option<TokenId>) {
        let test = |case: &Case| format!("::core::matches!({}, {})", self.subject, case.pattern);
        match (
            self.cases.iter().find(|case| case.arm == GO_ON),
            self.cases.iter().find(|case| case.arm != GO_ON),
        ) {
            (None, _) => ("false".to_string(), None),
            (Some(go), _) if go.pattern != "_" => (test(go), go.known),
            (_, Some(stop)) => (format!("!{}", test(stop)), None),
            (_, None) => ("true".to_string(), None),
        }
    }
}

/// An expression that has `values[n]` in context n.
pub(super) fn by_context(values: &[String]) -> String {
    match values {
        [] => "0".to_string(),
        [first, rest @ ..] if rest.iter().all(|value| value == first) => first.clone(),
        [rest @ .., last] => {
            let cases: String =
                rest.iter().enumerate().map(|(context, it)| format!("{context} => {it}, ")).collect();
            format!("match __context {{ {cases}_ => {last} }}")
        }
    }
}

/// Writes the functions of the automata in use. Each gives the number of an arm.
pub(super) fn emit_lookaheads(w: &mut Writer, parser: &Parser<'_>) {
    let mut seen = FxHashSet::default();
    let mut pending: Vec<LookaheadId> = parser.used.borrow().lookaheads.clone();
    pending.retain(|id| seen.insert(id.index()));
    pending.arrange();
    pending.reverse();
    while let Some(id) = pending.pop() {
        let state = parser.descent.lookahead(id);
        put!(
            w,
            "
            #[inline]
            fn look_{}(&mut self, __ahead: __rt::usize) -> __rt::usize {{",
            id.index()
        );
        for (tokens, guard, arm) in &state.guarded {
            let (tokens, guard) = (parser.pattern(tokens), guard.index());
            put!(
                w,
                "if ::core::matches!(self.cursor.kind, {tokens}) && Self::guard_{guard}(self) {{\nreturn {arm};\n}}"
            );
        }
        w.line("match if __ahead == 0 { self.cursor.kind } else { self.cursor.peek(__ahead) } {");
        for (tokens, outcome) in &state.branches {
            let value = match *outcome {
                Outcome::Arm(arm) => arm.to_string(),
                Outcome::Further(next) => {
                    pending.extend(seen.insert(next.index()).then_some(next));
                    format!("self.look_{}(__ahead + 1)", next.index())
                }
            };
            put!(w, "{} => {value},", parser.pattern(tokens));
        }
        put!(w, "_ => {},\n}}\n}}", state.otherwise.map_or("!0".to_string(), |arm| arm.to_string()));
    }
}

/// Writes a function for each guard. It sees the text of the next token and the user's state.
pub(super) fn emit_guards(w: &mut Writer, parser: &Parser<'_>) {
    for (guard, condition) in parser.descent.guards() {
        put!(
            w,
            "
            fn guard_{}(__p: &mut Self) -> __rt::bool {{
                let (__from, __to) = (__p.cursor.start, __p.cursor.current_end());
                let next = __p.cursor.input.get(__from..__to).unwrap_or_default();",
            guard.index()
        );
        if parser.plan.grammar().state_type.is_some() {
            w.line("let state = &*__p.state;");
        }
        parser.actions.quote(w, condition, "let __holds: __rt::bool = { ", " };");
        put!(w, "__p.guard.note(__from, {}, __holds)\n}}", guard.index());
    }
}
