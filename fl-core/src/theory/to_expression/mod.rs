//! From an automaton to a short expression for its language.

mod arden;
mod edge_removal;
mod elimination;
mod graph;
mod regex_syntax;
mod terms;

use super::combine::automata::reverse;
use super::{Expression, Fa, Step, Working};
use crate::{Limit, LimitExceeded, Limits};

/// A way to find the expression of an automaton.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ExpressionMethod {
    /// Removing states, and labelling edges with expressions.
    Elimination,
    /// Solving an equation for each state by Arden's lemma.
    Arden,
    /// Induction on the edges.
    EdgeRemoval,
}

impl Fa {
    /// A simplified expression for its language, by one method on its useful states.
    pub fn to_expression(
        &self,
        method: ExpressionMethod,
        limits: &Limits,
        working: &mut Working,
    ) -> Result<Expression, LimitExceeded> {
        let fa = self.trim(&mut Working::off());
        if fa.state_count() < self.state_count() {
            working.add(|| {
                Step::Note("States on no path from the start to acceptance are left out.".to_owned())
            });
        }
        if !fa.states().any(|state| fa.is_accepting(state)) {
            return Ok(Expression::new());
        }
        let solve = match method {
            ExpressionMethod::Elimination => elimination::solve,
            ExpressionMethod::Arden => arden::solve,
            ExpressionMethod::EdgeRemoval => edge_removal::solve,
        };
        // Labels are written out only once it is known that they stay within the limit.
        let expression = solve(&fa, limits, &mut Working::off())?;
        if working.is_on() { solve(&fa, limits, working) } else { Ok(expression) }
    }

    /// The shortest expression that state elimination finds: from this automaton, from its minimal DFA,
    /// or from the minimal automaton that is deterministic when read backwards.
    pub fn to_short_expression(
        &self,
        limits: &Limits,
        working: &mut Working,
    ) -> Result<Expression, LimitExceeded> {
        let method = ExpressionMethod::Elimination;
        // An automaton that is much larger will not give a shorter expression.
        let mut small = limits.clone();
        small.set(Limit::States, limits.get(Limit::States).min(2 * self.state_count() + 16));
        let minimal = |fa: &Fa| fa.minimize(&small, &mut Working::off()).ok();
        let reversed = |fa: &Fa| reverse(fa, &mut Working::off());
        let others = [
            ("The minimal DFA", minimal(self)),
            (
                "The reversed minimal DFA of the reversed language",
                minimal(&reversed(self)).map(|fa| reversed(&fa)),
            ),
        ];
        let mut best = self.to_expression(method, limits, &mut Working::off());
        let mut source = None;
        for (title, fa) in others.iter().filter_map(|(title, fa)| Some((title, fa.as_ref()?))) {
            let Ok(found) = fa.to_expression(method, limits, &mut Working::off()) else { continue };
            let length =
                |expression: &Expression| expression.to_string().chars().filter(|&c| c != ' ').count();
            if best.as_ref().ok().is_none_or(|best| length(&found) < length(best)) {
                (best, source) = (Ok(found), Some((title, fa)));
            }
        }
        if best.is_err() || !working.is_on() {
            return best;
        }
        let Some((title, fa)) = source else { return self.to_expression(method, limits, working) };
        working.add(|| Step::Note(format!("{title} gives a shorter expression:")));
        working.add(|| fa.table_step());
        fa.to_expression(method, limits, working)
    }
}
