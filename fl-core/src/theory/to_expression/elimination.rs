//! State elimination: a state goes, and an edge `x y* z` stands for each path that went through it.
//!
//! The order decides the length of the result. Next is always the state whose removal adds least to the
//! labels, by the weight of Delgado and Morais.

use std::collections::BTreeSet;

use super::graph::Graph;
use crate::automata::StateId;
use crate::theory::{Expression, Fa, Step, Working};
use crate::{LimitExceeded, Limits};

/// This many edges are weighed in the time that making a term takes.
const EDGES_PER_STEP: usize = 32;

pub(super) fn solve(fa: &Fa, limits: &Limits, working: &mut Working) -> Result<Expression, LimitExceeded> {
    let mut graph = Graph::new(fa, limits)?;
    let (start, end) = (graph.start, graph.end);
    let name = |state: usize| match state {
        _ if state == start => "(start)".to_owned(),
        _ if state == end => "(end)".to_owned(),
        _ => fa.state_name(StateId::new(state)).into_owned(),
    };
    let table = |graph: &Graph<'_>, edges: &mut dyn Iterator<Item = (usize, usize)>| {
        let rows =
            edges.map(|(from, to)| vec![name(from), name(to), graph.terms.text(graph.label(from, to))]);
        Step::Table([["From", "To", "Label"].map(String::from).to_vec()].into_iter().chain(rows).collect())
    };
    working.add(|| Step::Stage("State elimination".to_owned()));
    working.add(|| Step::Note("A new start and a new end are joined to the automaton by ε.".to_owned()));
    working.add(|| {
        let from = [start].into_iter().chain(0..start);
        table(&graph, &mut from.flat_map(|from| graph.out[from].keys().map(move |&to| (from, to))))
    });

    let mut weights: Vec<_> = (0..start).map(|state| weight(&graph, state)).collect();
    let mut queue: BTreeSet<_> = weights.iter().copied().zip(0..).collect();
    while let Some((_, state)) = queue.pop_first() {
        let mut after = graph.take_out(state);
        let before = graph.take_into(state);
        let round = after.remove(&state);
        let middle = graph.terms.star(round.unwrap_or(graph.terms.empty));
        graph.join(&before, middle, &after)?;
        working.add(|| {
            let round = round.map(|_| format!(", whose loop gives {}", graph.terms.text(middle)));
            Step::Note(format!("Remove {}{}:", name(state), round.unwrap_or_default()))
        });
        working.add(|| {
            table(&graph, &mut before.keys().flat_map(|&from| after.keys().map(move |&to| (from, to))))
        });
        for &other in before.keys().chain(after.keys()).filter(|&&other| other < start) {
            graph.terms.spend((graph.into[other].len() + graph.out[other].len()) / EDGES_PER_STEP);
            queue.remove(&(weights[other], other));
            weights[other] = weight(&graph, other);
            queue.insert((weights[other], other));
        }
    }
    let result = graph.label(start, end);
    Ok(graph.terms.finish(result))
}

/// How much longer the labels get if the state goes, and how long its own are.
fn weight(graph: &Graph<'_>, state: usize) -> (usize, usize) {
    let width = |from, to| match graph.label(from, to) {
        label if label == graph.terms.epsilon || label == graph.terms.empty => 0,
        label => graph.terms.width(label),
    };
    let tally = |(count, sum): (usize, usize), width| (count + 1, sum + width);
    let before = graph.into[state].iter().filter(|&&from| from != state);
    let (ins, in_width) = before.map(|&from| width(from, state)).fold((0, 0), tally);
    let after = graph.out[state].keys().filter(|&&to| to != state);
    let (outs, out_width) = after.map(|&to| width(state, to)).fold((0, 0), tally);
    let copies = [(in_width, outs), (out_width, ins), (width(state, state), ins * outs)];
    let added = copies.map(|(width, times)| width.saturating_mul(times.saturating_sub(1)));
    (added.into_iter().fold(0, usize::saturating_add), in_width + out_width)
}
