//! Edge removal: induction on the number of edges.
//!
//! Take away an edge from P to Q with the label a. A path either avoids it, or goes to P, takes it and
//! comes back any number of times, and takes it a last time: `L = L1 ∨ L2 (a L3)* a L4`, where the four
//! languages are paths of the smaller graph. Removing the edges in one fixed order lets all the smaller
//! problems share their answers, which are worked out here by putting the edges back, the last first.

use std::collections::BTreeMap;

use super::graph::Graph;
use crate::automata::StateId;
use crate::theory::{Expression, Fa, Step, Working};
use crate::{LimitExceeded, Limits};

pub(super) fn solve(fa: &Fa, limits: &Limits, working: &mut Working) -> Result<Expression, LimitExceeded> {
    // Here a label holds all the paths between two states over the edges that are back.
    let mut paths = Graph::without_edges(fa, limits);
    let (end, epsilon) = (paths.end, paths.terms.epsilon);
    for state in fa.states() {
        paths.add(state.index(), epsilon, state.index())?;
        if fa.is_accepting(state) {
            paths.add(state.index(), epsilon, end)?;
        }
    }
    let is_start = |state: usize| fa.starts().contains(&StateId::new(state));
    let mut edges: Vec<_> = paths.moves(fa).into_iter().collect();
    edges.sort_by_key(|&((from, to), _)| (!is_start(from), from, from == to));
    let (mut leaving, mut entering) = (vec![0_usize; end], vec![0_usize; end]);
    for &((from, to), _) in &edges {
        leaving[from] += 1;
        entering[to] += 1;
    }

    let head = ["P", "a", "Q", "L1", "L2", "L3", "L4", "L"];
    let mut table = vec![head.map(String::from).to_vec()];
    for ((from, to), label) in edges.into_iter().rev() {
        let parts = [(from, end), (from, from), (to, from), (to, end)].map(|(p, q)| paths.label(p, q));
        let round = paths.terms.concat(&[label, parts[2]]);
        let rounds = paths.terms.star(round);
        let middle = paths.terms.concat(&[rounds, label]);
        let before: BTreeMap<_, _> = paths.into[from].iter().map(|&p| (p, paths.label(p, from))).collect();
        paths.join(&before, middle, &paths.out[to].clone())?;
        if working.is_on() {
            let name = |state| fa.state_name(StateId::new(state)).into_owned();
            let languages = parts.into_iter().chain([paths.label(from, end)]);
            let edge = [name(from), paths.terms.text(label), name(to)];
            table.push(edge.into_iter().chain(languages.map(|term| paths.terms.text(term))).collect());
        }

        // Paths that no edge still to come can extend are dropped.
        leaving[from] -= 1;
        entering[to] -= 1;
        if leaving[from] == 0 {
            paths.take_into(from);
        }
        for state in [from, to] {
            if leaving[state] + entering[state] == 0 && !is_start(state) {
                paths.take_out(state);
            }
        }
    }
    working.add(|| Step::Stage("Edge removal".to_owned()));
    working.add(|| {
        let note = "Each row removes the edge from P to Q, and leaves those of the rows above. Without it, \
                    L1 leads from P to acceptance, L2 from P to P, L3 from Q to P and L4 from Q to \
                    acceptance. With it, L = L1 ∨ L2 (a L3)* a L4 leads from P to acceptance.";
        Step::Note(note.to_owned())
    });
    working.add(|| Step::Table(table));
    let from_starts: Vec<_> = fa.starts().iter().map(|state| paths.label(state.index(), end)).collect();
    let result = paths.terms.union(&from_starts);
    let result = paths.terms.checked(result)?;
    Ok(paths.terms.finish(result))
}
