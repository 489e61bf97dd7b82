//! The method of equations. Each state is an unknown, the words that lead from it to acceptance.
//!
//! By Arden's lemma the least solution of `X = αX ∨ β` is `α*β`. The unknowns are solved for from the
//! last to the first, those of start states at the end, and each is substituted in those that remain.

use super::graph::Graph;
use crate::theory::{Expression, Fa, Step, Working};
use crate::{LimitExceeded, Limits};

pub(super) fn solve(fa: &Fa, limits: &Limits, working: &mut Working) -> Result<Expression, LimitExceeded> {
    let mut graph = Graph::new(fa, limits)?;
    let (start, end) = (graph.start, graph.end);
    let mut order: Vec<_> = fa.states().collect();
    order.sort_by_key(|state| (fa.starts().contains(state), std::cmp::Reverse(*state)));
    let names: Vec<String> = fa.states().map(|state| fa.state_name(state).into_owned()).collect();
    let equations = |graph: &Graph<'_>, states: &mut dyn Iterator<Item = usize>| {
        Step::Listing(states.map(|state| equation(graph, &names, state)).collect())
    };
    working.add(|| Step::Stage("Equations".to_owned()));
    working.add(|| Step::Note("Each state stands for the words that lead from it to acceptance.".to_owned()));
    working.add(|| equations(&graph, &mut (0..start)));

    for state in order.into_iter().map(|state| state.index()) {
        if graph.out[state].contains_key(&state) {
            let star = graph.terms.star(graph.label(state, state));
            for (to, label) in graph.take_out(state).into_iter().filter(|&(to, _)| to != state) {
                let label = graph.terms.concat(&[star, label]);
                graph.add(state, label, to)?;
            }
            working.add(|| Step::Note(format!("Solve for {} by Arden's lemma:", names[state])));
            working.add(|| equations(&graph, &mut [state].into_iter()));
        }
        let (users, solution) = (graph.take_into(state), graph.take_out(state));
        graph.join(&users, graph.terms.epsilon, &solution)?;
        if users.keys().any(|&user| user != start) {
            working.add(|| Step::Note(format!("Substitute {}:", names[state])));
            working.add(|| equations(&graph, &mut users.keys().copied().filter(|&user| user != start)));
        }
    }
    let result = graph.label(start, end);
    Ok(graph.terms.finish(result))
}

/// A line such as `A = a B ∨ (a ∨ b) C ∨ ε`.
fn equation(graph: &Graph<'_>, names: &[String], state: usize) -> String {
    let terms = graph.out[state].iter().map(|(&to, &label)| match names.get(to) {
        None => graph.terms.text(label),
        Some(name) if label == graph.terms.epsilon => name.clone(),
        Some(name) => format!("{} {name}", graph.terms.factor_text(label)),
    });
    format!("{} = {}\n", names[state], terms.collect::<Vec<_>>().join(" ∨ "))
}
