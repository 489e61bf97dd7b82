//! Removing left recursion, by Paull's algorithm or by the left-corner transform.
//!
//! Both look only at the first symbol of a rule, so ε-rules go first if they hide a recursion, and
//! unit rules if they form a cycle. Both leave alone the nonterminals that are not left-recursive.
//!
//! Paull's algorithm, the textbook's, substitutes rules into each other and can take exponential
//! space. The left-corner transform of Rosenkrantz and Lewis is quadratic: `A_B` derives what is
//! left of an `A` once a `B` has been read at its left edge.

use rustc_hash::FxHashMap;

use super::draft::{Draft, Sides, attempt, conclude, leader, set_text, sides_of};
use super::simplify::{tidy, without_epsilon_rules, without_unit_rules};
use crate::bnf::{Bnf, Dependencies, NonterminalId};
use crate::theory::{Step, Working};
use crate::{LimitExceeded, Limits};

/// A grammar with no derivation A ⇒⁺ Aγ. It may have ε-rules.
pub fn without_left_recursion(
    bnf: &Bnf,
    limits: &Limits,
    working: &mut Working,
) -> Result<Bnf, LimitExceeded> {
    let mut bnf = tidy(bnf, working);
    if has_hidden_recursion(&bnf) {
        working.add(|| {
            Step::Note("Nullable symbols take part in a left recursion, so ε-rules go first.".into())
        });
        bnf = without_epsilon_rules(&bnf, limits, working)?;
    }
    if let Some(cycle) = bnf.cycle() {
        working
            .add(|| Step::Note(format!("There is a cycle, {}, so unit rules go first.", cycle.text(&bnf))));
        bnf = without_unit_rules(&bnf, limits, working)?;
    }
    if let Some(result) = attempt(&bnf, limits, working, |limits, working| paull(&bnf, limits, working)) {
        return Ok(result);
    }
    let graph = corner_graph(&bnf);
    left_corner(&bnf, |goal, corner| graph.component(goal) == graph.component(corner), limits, working)
}

/// Has an edge to each nonterminal that only nullable symbols precede.
pub(super) fn corner_graph(bnf: &Bnf) -> Dependencies {
    let nullable = bnf.nullable();
    Dependencies::new(bnf, |production| production.left_corners(&nullable))
}

/// Whether a left recursion passes a nullable symbol, or there is a cycle and a nullable symbol.
fn has_hidden_recursion(bnf: &Bnf) -> bool {
    let (nullable, graph) = (bnf.nullable(), corner_graph(bnf));
    let is_hidden = bnf.productions().iter().any(|production| {
        let later = production.rhs[production.left_corners(&nullable)].iter().skip(1);
        later
            .filter_map(|it| it.nonterminal())
            .any(|id| graph.component(id) == graph.component(production.lhs))
    });
    is_hidden || nullable.iter().next().is_some() && bnf.cycle().is_some()
}

/// Paull's algorithm, on a grammar with no cycle and no hidden left recursion.
pub(super) fn paull(bnf: &Bnf, limits: &Limits, working: &mut Working) -> Result<Bnf, LimitExceeded> {
    working.add(|| Step::Stage("Left recursion".to_owned()));
    let graph = corner_graph(bnf);
    let recursive: Vec<_> = bnf.nonterminals().filter(|&id| graph.returning(id).next().is_some()).collect();
    if recursive.is_empty() {
        working.add(|| Step::Note("There is none.".to_owned()));
        return Ok(bnf.clone());
    }
    working.add(|| Step::Note(format!("Left-recursive, in order: {}.", set_text(bnf, recursive.clone()))));
    let mut draft = Draft::of(bnf, limits);
    for id in recursive {
        let is_earlier = |&other: &NonterminalId| other < id && graph.component(other) == graph.component(id);
        while let Some(earlier) = draft.sides(id).iter().filter_map(|it| leader(it)).filter(is_earlier).min()
        {
            let mut sides = Sides::new();
            for side in draft.sides(id).clone() {
                match leader(&side) == Some(earlier) {
                    true => draft.substitute(earlier, &side[1..], &mut sides)?,
                    false => sides.push(draft.join(&side, &[])?),
                }
            }
            draft.set(id, sides);
            draft.show(&[id], working, || format!("Replace a leading {}:", bnf.symbol_text(earlier)));
        }
        let (loops, exits): (Sides, Sides) =
            draft.sides(id).iter().cloned().partition(|it| leader(it) == Some(id));
        if !loops.is_empty() {
            let tail = draft.primed(id);
            let exits = exits.iter().map(|it| draft.join(it, &[tail.into()])).collect::<Result<_, _>>()?;
            let loops = loops.iter().map(|it| draft.join(&it[1..], &[tail.into()]));
            let loops = loops.chain([Ok(Vec::new())]).collect::<Result<_, _>>()?;
            draft.set(id, exits);
            draft.set(tail, loops);
            draft.show(&[id, tail], working, || {
                format!("Remove the direct recursion of {}:", bnf.symbol_text(id))
            });
        }
    }
    Ok(conclude(&draft.finish(), working))
}

/// The left-corner transform, on a grammar with no cycle and no hidden left recursion. The rules of a
/// goal no longer begin with a corner for which `follows(goal, corner)` holds.
pub(super) fn left_corner(
    bnf: &Bnf,
    follows: impl Fn(NonterminalId, NonterminalId) -> bool,
    limits: &Limits,
    working: &mut Working,
) -> Result<Bnf, LimitExceeded> {
    working.add(|| Step::Stage("Left-corner transform".to_owned()));
    let why = "Substituting rules into each other grows too fast here. Instead, A_B derives the rest of an A \
               that begins with a B.";
    working.add(|| Step::Note(why.to_owned()));
    let mut draft = Draft::blank(bnf, limits);
    let (mut goals, mut is_done) = (vec![bnf.start()], vec![false; bnf.nonterminals().len()]);
    while let Some(goal) = goals.pop() {
        if std::mem::replace(&mut is_done[goal.index()], true) {
            continue;
        }
        let corner_of = |side| leader(side).filter(|&corner| follows(goal, corner));
        if sides_of(bnf, goal).all(|side| corner_of(side).is_none()) {
            goals.extend(sides_of(bnf, goal).flatten().filter_map(|it| it.nonterminal()));
            draft.set(goal, sides_of(bnf, goal).map(<[_]>::to_vec).collect());
            continue;
        }
        let name = |corner| format!("{}_{}", bnf.name(goal).trim_end_matches('\''), bnf.name(corner));
        // Each corner, the nonterminal for what follows it, and the right sides of that.
        let mut rests = vec![(goal, draft.fresh(&name(goal)), vec![Vec::new()])];
        let (mut places, mut sides, mut next) = (FxHashMap::from_iter([(goal, 0)]), Sides::new(), 0);
        while let Some(&(parent, after, _)) = rests.get(next) {
            next += 1;
            for side in sides_of(bnf, parent) {
                let corner = corner_of(side);
                let body = &side[usize::from(corner.is_some())..];
                goals.extend(body.iter().filter_map(|it| it.nonterminal()));
                let written = draft.join(body, &[after.into()])?;
                let Some(corner) = corner else {
                    sides.push(written);
                    continue;
                };
                let place = *places.entry(corner).or_insert_with(|| {
                    rests.push((corner, draft.fresh(&name(corner)), Sides::new()));
                    rests.len() - 1
                });
                rests[place].2.push(written);
            }
        }
        draft.set(goal, sides);
        rests.into_iter().for_each(|(_, rest, sides)| draft.set(rest, sides));
    }
    Ok(conclude(&draft.finish(), working))
}
